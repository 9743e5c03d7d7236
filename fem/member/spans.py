"""What holds the member up, and the spans and overhangs between."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise
from math import dist

import shapely

from fem.member.columns import TOUCH, Column, Stretch, columns, stubs
from fem.member.cuts import outline_of
from fem.model import AnalysisModel, Load, Support, Y
from mesh.shapes import concrete_shape

# Of the next span, and of the depth: a shorter overhang with no column on it is only a span's end.
STUB, DEEP_STUB = 0.15, 0.5
TALL = 1.5  # times its width: a taller member that is held in one place stands upright
HAIR = 5e-4  # mm: so much is cut away beside a column, or rounding would leave slivers


@dataclass(frozen=True)
class Span:
    left: float  # the middle of its support, or its tip
    right: float
    faces: Stretch  # of its supports, or its tip
    held: tuple[bool, bool] = (True, True)  # whether it is supported on the left, and the right

    @property
    def is_overhang(self) -> bool:
        return not all(self.held)

    @property
    def clear(self) -> float:
        return self.faces[1] - self.faces[0]


def beams_of(
    model: AnalysisModel, carrying: list[Column], carried: list[Column]
) -> shapely.Geometry:
    """The outline less its columns, and less any opening that reaches from column to column."""
    body = outline_of(model)
    for column in carrying + carried:
        body -= column.shape.buffer(HAIR, join_style="mitre")
    for hole in map(shapely.Polygon, concrete_shape(model.geometry).interiors if carrying else ()):
        if sum(column.shape.dwithin(hole, TOUCH) for column in carrying) > 1:
            body -= hole
    return body


def bearings(model: AnalysisModel) -> list[Stretch]:
    """The left and right edges of what holds the member up; supports in one place count once."""
    found = columns(model)
    edges = [column.faces for column in found]
    for own in (support.contact for support in model.supports if Y in support.fixed):
        if not any(column.shape.dwithin(shapely.Point(own.centre), TOUCH) for column in found):
            edges.append((own.start[0], own.end[0]))
    return merged(edges)


def merged(stretches: list[Stretch]) -> list[Stretch]:
    found: list[Stretch] = []
    for left, right in sorted(map(sorted, stretches)):
        if found and left <= found[-1][1] + TOUCH:
            left, right = found[-1][0], max(found.pop()[1], right)
        found.append((left, right))
    return found


def is_concentrated(load: Load, depth: float) -> bool:
    """Whether it acts as a column does, on a member of this depth."""
    contact = load.contact
    return contact.is_bearing or dist(contact.start, contact.end) <= depth


def is_built_in(support: Support) -> bool:
    """Whether it holds a whole stretch, as a footing does that the model leaves out."""
    return not support.contact.is_bearing and support.contact.start != support.contact.end


def spans_of(model: AnalysisModel, edges: list[Stretch] | None = None) -> list[Span]:
    """From left to right, between the bearings or these `edges`. A wall on its base has none."""
    edges, carrying = edges or bearings(model), columns(model)
    body = beams_of(model, carrying, stubs(model, carrying))
    if not edges or body.is_empty or (len(edges) == 1 and not carrying and _stands(model, body)):
        return []
    left, _, right, _ = outline_of(model).bounds
    spans = [Span(sum(a) / 2, sum(b) / 2, (a[1], b[0])) for a, b in pairwise(edges)]
    depth = min(max(p.bounds[3] - p.bounds[1] for p in shapely.get_parts(body)), right - left)
    loads = [
        (o.contact.centre[0], o.direction[1]) for o in model.loads if is_concentrated(o, depth)
    ]
    places = [x for x, upward in loads if upward or left + TOUCH < x < right - TOUCH]
    first, last = edges[0], edges[-1]
    least = [STUB * (right - left)] * 2
    if spans:
        least = [max(STUB * spans[end].clear, DEEP_STUB * depth) for end in (0, -1)]
    if first[0] - left > least[0] or any(x < first[0] - TOUCH for x in places):
        spans.insert(0, Span(left, sum(first) / 2, (left, first[0]), (False, True)))
    if right - last[1] > least[1] or any(x > last[1] + TOUCH for x in places):
        spans.append(Span(sum(last) / 2, right, (last[1], right), (True, False)))
    return spans


def _stands(model: AnalysisModel, body: shapely.Geometry) -> bool:
    """As a column on a plate does, but not a short corbel that is fixed along its side."""
    left, bottom, right, top = body.bounds
    sides = (abs(s.contact.end[1] - s.contact.start[1]) for s in model.supports if Y in s.fixed)
    return bool(top - bottom > max(TALL * (right - left), 2 * sum(sides)))
