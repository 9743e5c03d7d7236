"""The line of a cut: along a crack, and on to the faces."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely

from deepbeam_base.arrays import Floats
from deepbeam_base.errors import InputError
from fem.recovery.solved_member import SolvedMember
from mesh.geometry import Contact

BESIDE = 1e-4  # of an element: a cut passes so far from the edge of a load or a support
PARALLEL = 0.05  # the slope to the axis, below which a drawn line runs along it


@dataclass(frozen=True)
class Path:
    """From face to face, so that it divides the member in two."""

    points: Floats  # evenly spaced
    normals: Floats  # at each point, out of the free body
    across: int  # the direction of the shear: 0 for x or 1 for y
    line: shapely.LineString
    body: shapely.Polygon  # the smaller part
    rest: shapely.Polygon

    def distances(self, xy: Floats) -> Floats:
        """From the line: positive on the side of the free body."""
        places = shapely.points(xy)
        is_near = shapely.distance(self.body, places) < shapely.distance(self.rest, places)
        return (shapely.distance(self.line, places) + 1e-9) * np.where(is_near, 1, -1)


def path_along(member: SolvedMember, line: Floats, is_traced: bool) -> Path:
    whole = shapely.Polygon(member.shape.exterior)
    inside = shapely.LineString(line) & whole
    # What is drawn along a face cuts nothing.
    line = _longest(inside if is_traced else inside - whole.exterior or inside)
    across = member.along if _cuts_limb(member, line) else member.across
    line = _between_contacts(member, line, 1 - across) if is_traced else line
    line = line if line[-1, across] >= line[0, across] else line[::-1]
    way = np.eye(2)[across]
    foot, head = _exit(member, line[0], -way, is_traced), _exit(member, line[-1], way, is_traced)
    cut = shapely.LineString([foot, *line, head])
    if not cut.is_simple:
        raise InputError("free_body: the line turns back on itself; draw it from face to face.")
    slit = cut.buffer(1e-6 * member.element_size)
    parts = sorted(
        shapely.get_parts(whole - slit), key=lambda part: -round(part.area / whole.area, 4)
    )
    if len(parts) < 2:
        raise InputError("free_body: the line runs along a face; draw it through the member.")
    if not is_traced:
        _check_drawn(cut, parts[1], across, member.element_size)
    count = int(np.ceil(2 * cut.length / member.element_size)) + 2
    along = np.linspace(0, cut.length, count)
    points = shapely.get_coordinates(shapely.line_interpolate_point(cut, along))
    normals = np.gradient(points, axis=0) @ [[0, -1], [1, 0]]
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    beside = points + 0.1 * along[1] * normals
    if shapely.contains_xy(parts[1], *beside.T).mean() > 0.5:
        normals = -normals
    return Path(points, normals, across, cut, parts[1], parts[0])


def _cuts_limb(member: SolvedMember, line: Floats) -> bool:
    """A line on the face of a column cuts off what the column carries, so both sides count."""
    xy = shapely.get_coordinates(shapely.segmentize(shapely.LineString(line), member.element_size))
    middles, aside = (xy[1:] + xy[:-1]) / 2, 0.01 * np.diff(xy, axis=0) @ [[0, -1], [1, 0]]
    inside = member.axes.in_limb(middles + aside) & member.axes.in_limb(middles - aside)
    return bool(np.average(inside, weights=np.hypot(*aside.T)) > 0.5)


def _check_drawn(cut: shapely.LineString, body: shapely.Polygon, across: int, size: float) -> None:
    """Refuse a line whose V would be a number, but not a shear."""
    extent = np.ptp(shapely.get_coordinates(cut), axis=0)
    if extent[across] < PARALLEL * extent[1 - across]:
        raise InputError(
            "free_body: the line runs along the member's axis; draw it across the member, "
            "or use cut() for the forces on this line."
        )
    if body.buffer(-size / 4).is_empty:
        raise InputError(
            "free_body: the line cuts off less than an element; check its points and their unit."
        )


def _longest(lines: shapely.Geometry) -> Floats:
    parts = shapely.get_parts(shapely.line_merge(lines, directed=True))
    if not len(parts):
        raise InputError("free_body: the line misses the concrete; draw it through the member.")
    return shapely.get_coordinates(parts[shapely.length(parts).argmax()])


def _undivided(member: SolvedMember) -> list[Contact]:
    """The supports, and the loads that are not spread."""
    loads = (load.contact for load in member.model.loads)
    single = [load for load in loads if load.is_bearing or load.start == load.end]
    return [*single, *(s.contact for s in member.model.supports if not s.contact.is_scattered)]


def _between_contacts(member: SolvedMember, line: Floats, along: int) -> Floats:
    """A crack without the ends that run on past the edge of a load or a support."""
    middle, gap = line[:, along].mean(), 2 * BESIDE * member.element_size
    low, high = member.low - 1, member.high + 1
    for contact in _undivided(member):
        start, end = sorted([contact.start[along], contact.end[along]])
        if end + gap < middle:
            low[along] = max(low[along], end + gap)
        elif start - gap > middle:
            high[along] = min(high[along], start - gap)
    return _longest(shapely.clip_by_rect(shapely.LineString(line), *low, *high))


def _exit(member: SolvedMember, end: Floats, way: Floats, is_traced: bool) -> Floats:
    """The nearest free face within 45° of this way, unless the end is on a face already.

    A drawn line goes straight on, if no load or support is in the way.
    """
    outline, place = member.shape.exterior, shapely.Point(end)
    if outline.dwithin(place, 1e-7 * member.element_size):
        return end
    held = shapely.linestrings([(contact.start, contact.end) for contact in _undivided(member)])
    free = outline - shapely.union_all(shapely.buffer(held, BESIDE * member.element_size))
    ray = shapely.LineString([end, end + outline.length * way])
    straight = shapely.get_coordinates(shapely.shortest_line(place, outline & ray))[1]
    if not is_traced and free.dwithin(shapely.Point(straight), 1e-7 * member.element_size):
        return straight
    corners = end + outline.length * np.array([0 * way, way + way[::-1], way - way[::-1]])
    ahead = shapely.Polygon(corners)
    faces = free & ahead or outline & ahead
    return shapely.get_coordinates(shapely.shortest_line(place, faces))[1]
