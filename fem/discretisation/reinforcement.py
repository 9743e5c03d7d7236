"""Bars as pieces tied to their host cells, and smeared steel as a ratio per cell."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import inf, pi, sqrt

import numpy as np
import shapely

from constitutive.properties import Bond
from deepbeam_base.arrays import Floats, Ints
from fem.model import AnalysisModel, Bar
from mesh.bars import cut_bars
from mesh.mesh import PLATE, Mesh

TRANSFER_DIAMETERS = 50  # over which prestress builds up from a bar's end (ACI 318-19, 21.2.3)
USUAL_DIAMETER = 25.0  # mm: the most that is assumed of a layer given by its area


@dataclass(frozen=True)
class Reinforcement:
    """The pieces of all bars in the solved part, bar by bar and in order along each."""

    bar: Ints
    cell: Ints
    ends: Floats
    shape: Floats
    along: Floats  # the distance of the piece's middle from its bar's first point
    on_axis: np.ndarray  # such a piece is shared with the other half
    bar_length: Floats  # per bar, of the whole member

    @cached_property
    def length(self) -> Floats:
        return np.linalg.norm(self.ends[:, 1] - self.ends[:, 0], axis=1)

    @property
    def angle(self) -> Floats:
        dx, dy = (self.ends[:, 1] - self.ends[:, 0]).T
        return np.arctan2(dy, dx)


def direction_tensors(angle: Floats) -> Floats:
    """(3, n): weights that, with (1, cos, sin) of twice another angle, give cos^2 between them."""
    return np.array([np.ones_like(angle), np.cos(2 * angle), np.sin(2 * angle)]) / 2


def bond_diameter(bar: Bar) -> float:
    return bar.diameter or min(sqrt(2 * bar.area / pi), USUAL_DIAMETER)


def can_slip(model: AnalysisModel, steel: Reinforcement) -> np.ndarray:
    """Which pieces are within the reach of their bar's slip."""

    def reach(bond: Bond | None, end: int) -> float:
        if bond is None:
            return 0.0
        if bond.reach is None:
            return inf
        return 0.0 if bond.ends[end] == "plated" else bond.reach

    first, last = (np.array([reach(b.bond, end) for b in model.bars])[steel.bar] for end in (0, 1))
    beyond = steel.bar_length[steel.bar] - steel.along
    return np.minimum(steel.along - first, beyond - last) < 0.49 * steel.length


def embed_bars(model: AnalysisModel, mesh: Mesh) -> Reinforcement:
    """In a half model, only what lies left of the axis."""
    axis, tolerance = mesh.mirror_x, 1e-6 * mesh.size
    runs = [
        (index, start, tuple(map(tuple, points)))
        for index, whole in enumerate(model.bars)
        for start, points in _runs_left_of(np.array(whole.points, float), axis, tolerance)
    ]
    cut = cut_bars(mesh, [run[2] for run in runs], [model.bars[run[0]].name for run in runs])
    bar, along = [np.empty(0, np.int64)], [np.empty(0)]
    for (index, start, _), pieces in zip(runs, cut, strict=True):
        length = np.linalg.norm(pieces.ends[:, 1] - pieces.ends[:, 0], axis=1)
        bar.append(np.full(len(length), index))
        along.append(start + np.cumsum(length) - length / 2)
    ends = np.concatenate([np.empty((0, 2, 2)), *(pieces.ends for pieces in cut)])
    offset = np.abs(ends[:, :, 0] - (np.inf if axis is None else axis))
    return Reinforcement(
        bar=np.concatenate(bar),
        cell=np.concatenate([np.empty(0, np.int64), *(pieces.cell for pieces in cut)]),
        ends=ends,
        shape=np.concatenate([np.empty((0, 2, 4)), *(pieces.shape for pieces in cut)]),
        along=np.concatenate(along),
        on_axis=offset.max(axis=1) <= tolerance,
        bar_length=np.array([shapely.LineString(b.points).length for b in model.bars]),
    )


def _runs_left_of(
    points: Floats, axis: float | None, tolerance: float
) -> list[tuple[float, list[Floats]]]:
    """The stretches of a polyline on or left of the axis, and how far along it each starts."""
    if axis is None:
        return [(0.0, list(points))]
    points[np.abs(points[:, 0] - axis) <= tolerance, 0] = axis
    runs: list[tuple[float, list[Floats]]] = []
    distance, joined = 0.0, False
    for first, last in pairwise(points):
        start, end = first, last
        if (first[0] - axis) * (last[0] - axis) < 0:
            share = (axis - first[0]) / (last[0] - first[0])
            crossing = np.array([axis, first[1] + share * (last[1] - first[1])])
            start, end = (first, crossing) if first[0] < axis else (crossing, last)
        kept = max(start[0], end[0]) <= axis
        if kept and joined:
            runs[-1][1].append(end)
        elif kept:
            runs.append((distance + float(np.linalg.norm(start - first)), [start, end]))
        joined = kept and end is last
        distance += float(np.linalg.norm(last - first))
    return runs


def prestress_share(model: AnalysisModel, steel: Reinforcement) -> Floats:
    """How much of its bar's prestress each piece has. Bond slip finds its own transfer length."""
    diameter = np.array([bar.diameter or sqrt(4 * bar.area / pi) for bar in model.bars])
    transfer = np.minimum(TRANSFER_DIAMETERS * diameter, steel.bar_length / 3)[steel.bar]
    from_end = np.minimum(steel.along, steel.bar_length[steel.bar] - steel.along)
    slips = np.array([bool(bar.bond) for bar in model.bars])[steel.bar]
    return np.where(slips, 1.0, np.minimum(from_end / transfer, 1.0))


def web_ratios(model: AnalysisModel, mesh: Mesh, thickness: Floats) -> Floats:
    """(layers, cells), each of the cell's own thickness."""
    ratios = np.zeros((len(model.web_steel), len(mesh.cells)))
    for ratio, web in zip(ratios, model.web_steel, strict=True):
        ratio[:] = web.ratio * model.thickness / thickness * (mesh.region != PLATE)
        if web.polygon:
            cells = shapely.polygons(mesh.nodes[mesh.cells])
            covered = shapely.intersection(cells, shapely.Polygon(web.polygon))
            ratio *= shapely.area(covered) / shapely.area(cells)
    return ratios
