"""Loose lines joined into paths, and the places where paths stand for one bar twice."""

from __future__ import annotations

import math

import numpy as np
import shapely

from deepbeam_base.arrays import Floats
from mesh.geometry import Polyline

GAP = 1e-4  # of a layer's size: ends so near each other were meant to meet
DIGITS = 4  # of a millimetre that are kept, so that what was drawn symmetric stays so
PARALLEL = math.cos(math.radians(15))  # the chords of two arcs on one circle differ by less
SHORTEST_OVERLAP = 0.5  # mm
AT_ONCE = 32  # segments, whose neighbours may be all the others


def joined(lines: list[Floats]) -> list[Polyline]:
    """Lines that meet end to end are one, from its left end. One drawn twice counts once."""
    if not lines:
        return []
    gap = GAP * np.ptp(np.vstack(lines), axis=0).max()
    ends = np.array([line[[0, -1]] for line in lines]).reshape(-1, 2)
    first = [np.argmax(np.linalg.norm(ends - end, axis=1) <= gap) for end in ends]
    distinct = {}
    for line, (start, end) in zip(lines, ends[first].reshape(-1, 2, 2), strict=True):
        path = shapely.LineString(np.vstack([start, line[1:-1], end]).round(DIGITS) + 0.0)
        distinct[path.simplify(10.0**-DIGITS).normalize().wkb] = path
    merged = shapely.line_merge(shapely.MultiLineString(list(distinct.values())))
    parts = shapely.simplify(shapely.get_parts(merged), 10.0**-DIGITS)
    return sorted(min(path, path[::-1]) for path in (tuple(part.coords) for part in parts))


def narrow_loop(paths: list[Polyline], width: float) -> Floats | None:
    """A point of a closed path that is nowhere as wide as this."""
    for path in (path for path in paths if path[0] == path[-1] and len(path) > 3):
        if shapely.make_valid(shapely.Polygon(path)).buffer(-width / 2).is_empty:
            return np.array(path[0])
    return None


def side_by_side(paths: list[Polyline], reach: float) -> tuple[Floats, float] | None:
    """A point where two stretches run together within `reach`, and the distance between them.

    Lines that cross, or that only meet, do not count.
    """
    ends = np.vstack([np.stack([path[:-1], path[1:]], axis=1) for path in paths])
    segments = shapely.linestrings(ends)
    tree, length = shapely.STRtree(segments), shapely.length(segments)
    z = ends @ [1, 1j]
    way = (z[:, 1] - z[:, 0]) / length
    for start in range(0, len(ends), AT_ONCE):
        own, other = tree.query(segments[start : start + AT_ONCE], "dwithin", reach)
        own = own + start
        parallel = (own < other) & (np.abs((way[other] / way[own]).real) > PARALLEL)
        own, other = own[parallel], other[parallel]
        seen = (z[other] - z[own, :1]) / way[own, None]  # along the first, and square to it
        shared = np.clip(seen.real, 0, length[own, None])
        slope = np.diff(seen.imag) / np.diff(seen.real)
        apart = np.abs(seen.imag + slope * (shared - seen.real))
        found = (np.ptp(shared, axis=1) > SHORTEST_OVERLAP) & (apart.max(axis=1) < reach)
        for row in np.flatnonzero(found):
            middle = z[own[row], 0] + way[own[row]] * shared[row].mean()
            return np.array([middle.real, middle.imag]), float(apart[row].mean())
    return None
