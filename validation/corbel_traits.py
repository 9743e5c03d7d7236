"""Whether a member is a corbel on a column, and its numbers if it is."""

from __future__ import annotations

import math

import shapely

from fem.model import AnalysisModel

TIE_ZONE = 0.3  # of the depth, below the top: where the tie and the bearing lie


def corbel_numbers(model: AnalysisModel) -> list[dict[str, float]]:
    """For each loaded corbel, by the keys of TRAITS. Empty unless the member is a column that
    stands on its foot, with one bearing on top of each corbel."""
    outline = shapely.Polygon(model.geometry.outline)
    _, bottom, _, top = outline.bounds
    foot = [x for x, y in model.geometry.outline if y < bottom + 1e-6 * (top - bottom)]
    left, right = min(foot), max(foot)
    if not all(left <= support.contact.centre[0] <= right for support in model.supports):
        return []
    found = []
    for face, outward in ((left, -1), (right, 1)):
        loads = [load for load in model.loads if outward * (load.contact.centre[0] - face) > 0]
        pressing = {load.contact.centre for load in loads if load.direction[1] < 0}
        if not loads:
            continue
        beside = face + outward * 1e-6 * (right - left)
        section = outline & shapely.LineString([(beside, bottom), (beside, top)])
        if len(pressing) != 1 or section.is_empty:
            return []
        ((x, y),), (_, under, _, over) = pressing, section.bounds
        column, numbers = (
            shapely.box(left, bottom, right, over),
            _section(model, beside, under, over),
        )
        is_solid = (column - outline).area < 1e-3 * column.area
        if not (numbers and is_solid and under - bottom > (over - under) / 4):
            return []
        if y < over - TIE_ZONE * (over - under):  # it hangs from the corbel
            return []
        d, strength = numbers.pop("effective_depth"), numbers.pop("strength")
        pull = sum(outward * load.force * load.direction[0] for load in loads)
        found.append(numbers | {"slenderness": abs(x - face) / d, "pull": pull / strength})
    return found


def _section(model: AnalysisModel, x: float, bottom: float, top: float) -> dict[str, float]:
    """Of the upright section beside the column; empty if it has no tie."""
    line = shapely.LineString([(x, bottom), (x, top)])
    crossed = [
        (bar, y)
        for bar in model.bars
        for _, y in shapely.get_coordinates(line & shapely.LineString(bar.points)).tolist()[:1]
    ]
    lowest = top - TIE_ZONE * (top - bottom)
    tie = [(bar, y) for bar, y in crossed if not bar.stirrup and y > (bottom + top) / 2]
    tie = [(bar, y) for bar, y in tie if y > lowest] or tie
    if not tie:
        return {}
    area, strength = sum(b.area for b, _ in tie), sum(b.area * b.steel.fy for b, _ in tie)
    d = sum(bar.area * y for bar, y in tie) / area - bottom
    hoops = sum(bar.area for bar, y in crossed if y > bottom + d / 4) - area
    for web in model.web_steel:
        covered = shapely.Polygon(web.polygon) & line if web.polygon else line
        hoops += web.ratio * model.thickness * covered.length * round(math.cos(web.angle) ** 2, 9)
    return {
        "depth": top - bottom,
        "effective_depth": d,
        "fc": model.concrete.fc,
        "tie": area / (model.thickness * d),
        "fy": strength / area,
        "strength": strength,
        "level": round(hoops / (model.thickness * d), 9),
        "prestress": max(bar.prestress for bar in model.bars),
    }
