"""A member divided into its parts, by its outline, supports and loads."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import shapely

from fem.member.columns import TOUCH, Column, columns, stubs
from fem.member.cuts import outline_of
from fem.member.nibs import without_nibs
from fem.member.parts import IsDeep, Kind, Part, gaps_to_loads
from fem.member.spans import Span, beams_of, bearings, is_concentrated, merged, spans_of
from fem.model import AnalysisModel, Y

LONGEST_CORBEL = 2.0  # times its depth
# A pile cap is at least so wide, in mm and over its depth, and spans at most so many depths.
CAP_WIDTH, CAP_SHARE, CAP_SPAN = 600.0, 0.5, 2.5


def parts_of(model: AnalysisModel, is_deep: IsDeep) -> list[Part]:
    """The horizontal ones from left to right, and then the upright ones. No two share a name."""
    carrying = columns(model)
    carried = stubs(model, carrying)
    body = beams_of(model, carrying, carried)
    beams, nibs = [], []
    left, _, right, _ = body.bounds
    for whole in _pieces(body, spans_of(model) or _on_the_ground(model, body, carried)):
        reach = whole.shape.bounds[0] - left, right - whole.shape.bounds[2]
        rest, own = without_nibs(model, whole, [end for end in (0, 1) if reach[end] < TOUCH])
        beams.append(replace(rest, kind=Kind.DEEP_BEAM) if is_deep(model, rest) else rest)
        nibs += own
    if not beams:
        outline = outline_of(model)
        levels = (support.contact.centre[1] for support in model.supports if Y in support.fixed)
        only = Column(outline.bounds[::2], min(levels, default=outline.bounds[1]), outline)
        return [_upright(model, only)]
    is_fixed = bool(carrying) or [high - low < TOUCH for low, high in bearings(model)] == [True]
    beams = [_overhang(model, p, beams, is_fixed) if p.is_cantilever else p for p in beams]
    if _is_pile_cap(model, beams, carrying):
        beams = [replace(part, kind=Kind.PILE_CAP) for part in beams]
    level = sorted(beams + nibs, key=lambda part: (round(part.start), part.shape.bounds[1]))
    return _numbered(level + [_upright(model, column) for column in carrying + carried])


def _pieces(body: shapely.Geometry, spans: list[Span]) -> Iterator[Part]:
    """Each span has one at each level. One that does not reach across the span is a cantilever."""
    left, bottom, right, top = body.bounds
    for index, span in enumerate(spans):
        low, high = span.left if index else left, right if span is spans[-1] else span.right
        for shape in shapely.get_parts(body & shapely.box(low, bottom, high, top)):
            first, _, last, _ = shape.bounds
            held = (
                span.held[0] and first < span.faces[0] + TOUCH,
                span.held[1] and last > span.faces[1] - TOUCH,
            )
            start, end = span.faces[0] if held[0] else first, span.faces[1] if held[1] else last
            length = (span.right if held[1] else end) - (span.left if held[0] else start)
            if shape.area and any(held) and min(end, last) - max(start, first) > 1:
                yield Part(
                    f"span {index + 1}", Kind.SLENDER_BEAM, shape, 0, start, end, held, length
                )


def _numbered(parts: list[Part]) -> list[Part]:
    names, found = [part.name for part in parts], []
    for index, part in enumerate(parts):
        number = names[: index + 1].count(part.name)
        name = f"{part.name} ({number})" if part.name[-1].isdigit() else f"{part.name} {number}"
        found.append(replace(part, name=name) if names.count(part.name) > 1 else part)
    return found


def _upright(model: AnalysisModel, column: Column) -> Part:
    (left, right), base, shape = column.faces, column.base, column.shape
    _, bottom, _, top = shape.bounds
    kind = Kind.COLUMN if right - left < 4 * model.thickness else Kind.WALL  # EN 1992-1-1, 9.6.1
    hangs = base > (bottom + top) / 2
    start, end = (bottom, base) if hangs else (base, top)
    places = (shapely.Point(support.contact.centre) for support in model.supports)
    propped = any(
        abs(at.y - base) > (end - start) / 2 and shape.dwithin(at, TOUCH) for at in places
    )
    held = (propped, True) if hangs else (True, propped)
    return Part(str(kind), kind, shape, 1, start, end, held, end - start)


def _on_the_ground(model: AnalysisModel, body: shapely.Geometry, on: list[Column]) -> list[Span]:
    """A footing on springs or on an even pressure spans between its columns, upside down."""
    left, bottom, right, top = body.bounds
    under = [support for support in model.supports if Y in support.fixed]
    is_bedded = bool(under) and all(own.stiffness or own.contact.is_bearing for own in under)
    loads = [load.contact for load in model.loads if is_concentrated(load, top - bottom)]
    plates = [(own.start[0], own.end[0]) for own in loads if own.start[1] == own.end[1]]
    edges = merged([*plates, *(column.faces for column in on)])
    is_long = right - left > 2 * (top - bottom) and not columns(model)
    return spans_of(model, edges) if is_long and is_bedded and edges else []


def _overhang(model: AnalysisModel, part: Part, beams: list[Part], is_fixed: bool) -> Part:
    """It may be a corbel, or only the end of the span that it continues."""
    _, bottom, _, top = part.shape.bounds
    spans = [own for own in beams if not own.is_cantilever]
    level = [own for own in spans if own.shape.bounds[1] < top and bottom < own.shape.bounds[3]]
    depth, gaps = part.depth, gaps_to_loads(model, part)
    if level:
        return part if gaps else replace(part, kind=level[0 if part.held[1] else -1].kind)
    is_short = max(gaps, default=part.clear) <= depth and part.clear <= LONGEST_CORBEL * depth
    if is_fixed and is_short:
        return replace(part, name=f"{'right' if part.held[0] else 'left'} corbel", kind=Kind.CORBEL)
    return part


def _is_pile_cap(model: AnalysisModel, parts: list[Part], piles: list[Column]) -> bool:
    """A thick block under a column. Its piles may be drawn, but no longer than it is deep."""
    if model.thickness < CAP_WIDTH or all(part.is_cantilever for part in parts):
        return False
    depth, soffit = max(p.depth for p in parts), min(p.shape.bounds[1] for p in parts)
    edges = bearings(model)
    places = (load.contact.centre[0] for load in model.loads if is_concentrated(load, depth))
    return (
        model.thickness >= CAP_SHARE * depth
        and all(part.span <= CAP_SPAN * depth for part in parts)
        and all(soffit - pile.base <= depth for pile in piles)
        and any(edges[0][1] < x < edges[-1][0] for x in places)
    )
