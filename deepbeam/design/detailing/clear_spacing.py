"""Room for the concrete between the bars: across the width, between layers, and between stirrups.

A bar whose diameter was only assumed is left out. Lapped bars may touch, or lie one above the
other, so a lap counts as its heavier bar.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely

from deepbeam.design.codes.rules import ACI
from deepbeam.design.detailing.cover import least_cover
from deepbeam.design.member.basis import Basis
from deepbeam.design.records import Check, point
from deepbeam.design.steel.laps import CloseLaps
from deepbeam_base.arrays import Floats
from fem.member.cuts import PARALLEL, width_at
from fem.member.parts import Kind
from mesh.geometry import Point

SAME_WAY = 0.999  # the cosine between the bars of a layer; a bent-up bar leaves it
NEXT_LAYER = 150.0  # mm: a wider gap is not worth a line in the calculation


def clear_spacing_checks(basis: Basis, laps: CloseLaps) -> Iterator[Check]:
    bars, cuts = basis.model.bars, basis.member.through_concrete
    sizes = np.array([bar.diameter or 0.0 for bar in bars])
    for index in np.flatnonzero(sizes).tolist():
        bar, spacing = bars[index], basis.bars[index].spacing
        if bar.stirrup:
            if spacing and spacing - sizes[index] < NEXT_LAYER:
                yield _gap(basis, index, spacing - sizes[index], sizes[index], bar.points[0], None)
            continue
        for xy, way in _places(basis, index):
            cut = cuts.cut(xy, way, SAME_WAY)
            kept = (sizes[cut.bars] > 0) & ~cuts.is_stirrup[cut.bars] & laps.counted(cut)
            others, offsets = cut.bars[kept], cut.offsets[kept]
            if index not in others:
                continue
            clear = np.abs(offsets) - (sizes[others] + sizes[index]) / 2
            in_layer = clear < -1e-6
            yield _fit(basis, index, others[in_layer].tolist(), point(xy), way)
            for other, gap in zip(others[~in_layer], clear[~in_layer], strict=True):
                if gap < NEXT_LAYER:
                    yield _gap(basis, index, gap, max(sizes[[index, other]]), point(xy), way)


def _places(basis: Basis, index: int) -> Iterator[tuple[Floats, Floats]]:
    """With the bar's direction: one between each two places where bars or zones begin or end."""
    model = basis.model
    tips = [bar.points[end] for bar in model.bars if not bar.stirrup for end in (0, -1)]
    marks = np.array([*tips, *(corner for zone in model.zones for corner in zone.region.polygon)])
    for start, end in pairwise(np.array(model.bars[index].points)):
        length = float(np.linalg.norm(end - start))
        way = (end - start) / length
        breaks = np.unique(np.r_[0.0, np.clip((marks - start) @ way, 0, length), length].round(1))
        yield from ((start + (a + b) / 2 * way, way) for a, b in pairwise(breaks))


def least_gap(
    basis: Basis, size: float, place: Point, way: Floats | None, in_layer: bool
) -> tuple[float, str, str]:
    """With its clause and its working."""
    aggregate, text = basis.spec.concrete.aggregate, basis.units.text
    stone, inch = aggregate or 0.0, basis.inches(1)
    is_upright = way is not None and abs(way[1]) > PARALLEL
    if not basis.rules.is_aci:
        least, clause, terms = max(size, 20, stone + 5), "8.2(2)", "the diameter, 20 mm, dg + 5 mm"
    elif is_upright and basis.kind_of(basis.member.part_at(place)) == Kind.COLUMN:
        least, clause = max(1.5 * size, 1.5 * inch, stone * 4 / 3), "25.2.3"
        terms = "1.5 db, 1.5 in, 4 dagg / 3"
    elif in_layer or is_upright:
        least, clause, terms = max(size, inch, stone * 4 / 3), "25.2.1", "db, 1 in, 4 dagg / 3"
    else:
        return inch, f"{ACI}, 25.2.2", "Layers need a clear gap of 1 in."
    working = f"The clear gap must be {text(least, 'length', 3)}: the largest of {terms}."
    unknown = " No concrete.aggregate is given, so the last is left out." * (aggregate is None)
    return least, f"{basis.rules.code}, {clause}", working + unknown


def _gap(
    basis: Basis, index: int, gap: float, size: float, place: Point, way: Floats | None
) -> Check:
    """To the next layer; or with no `way`, to the next stirrup."""
    least, clause, note = least_gap(basis, size, place, way, in_layer=way is None)
    name, gap = basis.model.bars[index].name, max(round(gap, 6), 0.0)
    return Check("bar_spacing", name, least, gap, "length", clause, place, note)


def _fit(basis: Basis, index: int, layer: list[int], place: Point, way: Floats) -> Check:
    details, text = [basis.bars[own] for own in layer], basis.units.text
    count, size = sum(own.count for own in details), max(own.diameter for own in details)
    steel = sum(own.count * own.diameter for own in details)
    gap, clause, working = least_gap(basis, size, place, way, in_layer=True)
    side = max(least_cover(basis, place, size)[0], _inside_stirrups(basis, index, place, way))
    note = (
        f"This layer has {count} across: {text(steel, 'length')} of steel and "
        f"{text((count - 1) * gap, 'length')} of gaps. The cover and stirrups take "
        f"{text(side, 'length')} on each side. {working}"
    )
    demand = steel + (count - 1) * gap + 2 * side
    limit = width_at(basis.model, np.array(place))
    return Check("fit", basis.model.bars[index].name, demand, limit, "length", clause, place, note)


def _inside_stirrups(basis: Basis, index: int, place: Point, way: Floats) -> float:
    """From a side face to the inside of the nearest stirrup that goes round the bar, if any."""
    bars, line = basis.model.bars, shapely.LineString(basis.model.bars[index].points)
    links = [
        own
        for own, bar in enumerate(bars)
        if bar.stirrup and basis.bars[own].count > 1 and not _runs_along(bar.points, way)
    ]
    lines = np.array([shapely.LineString(bars[own].points) for own in links], object)
    around = shapely.dwithin(lines, line, basis.bars[index].diameter)
    if not around.any():
        return 0.0
    nearest = links[
        np.where(around, shapely.distance(lines, shapely.Point(place)), np.inf).argmin()
    ]
    detail, size = basis.bars[nearest], bars[nearest].diameter or 0.0
    return size + (detail.cover if detail.has_cover else least_cover(basis, place, size)[0])


def _runs_along(path: tuple[Point, ...], way: Floats) -> bool:
    run = np.subtract(path[-1], path[0])
    return bool(abs(run @ way) > PARALLEL * np.linalg.norm(run))
