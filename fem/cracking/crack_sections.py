"""The member's section along each path of a crack: its concrete, its steel and its resultants."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely
from scipy.sparse import csr_matrix

from deepbeam_base.arrays import Floats, Ints
from fem.cracking.crack_paths import CutCells, crack_paths, cut_cells
from fem.cracking.crossing_steel import crossing_steel, steel_directions
from fem.discretisation.discretise import Discretisation
from fem.discretisation.reinforcement import direction_tensors
from fem.model import AnalysisModel
from fem.solution import Layout
from mesh.cells import cross, project
from mesh.shapes import concrete_shape, faces

SLOPES = np.array([1.0, 0.75, 0.5])  # of the flattest: a steep crack can pass between stirrups
TINY = 1e-9


@dataclass(frozen=True)
class CrackSections:
    """Each array has an entry for each path that crosses steel and is no flatter than a crack."""

    ends: Floats  # (paths, 2 ends, 2)
    slope: Floats  # run along the tie, over rise
    at_opening: np.ndarray  # it ends there, so it does not part the member
    rise: Floats
    depth: Floats  # the part of the rise that is in concrete
    area: Floats  # of the concrete, square to the tie
    fc: Floats
    aggregate: Floats
    stirrups: Floats  # the strength of the steel square to the tie
    clamping: Floats  # and of that along it
    stiffness: Floats  # (2, paths): of the tie, with the crack's head at either end
    prestress: Floats  # likewise
    # From the forces at the cells' corners: the shears, then the moments about either end.
    resultants: csr_matrix


def crack_sections(discretisation: Discretisation) -> CrackSections:
    model, layout = discretisation.model, discretisation.solved
    directions = steel_directions(discretisation)
    turns = np.arctan2(1, SLOPES * model.law.crack_slope)
    paths = crack_paths(discretisation, np.add.outer(directions, [*turns, *-turns]).ravel())
    cut = cut_cells(discretisation, paths)
    steel = crossing_steel(discretisation, paths, cut)

    def of_steel(values: Floats) -> Floats:
        return np.bincount(steel.path, values, len(paths)).astype(float)

    def along_path(values: Floats) -> Floats:
        return np.bincount(cut.path, values[cut.cell] * cut.length, len(paths)).astype(float)

    # The tie runs the way in which the steel that the path crosses is strongest.
    tensor = np.array([of_steel(steel.strength * row) for row in direction_tensors(steel.angle)])
    tie = directions[(tensor.T @ direction_tensors(directions)).argmax(axis=1)]
    chord, across = paths[:, 1] - paths[:, 0], np.column_stack([-np.sin(tie), np.cos(tie)])
    run, rise = cross(chord, across), np.abs((chord * across).sum(axis=1)) + TINY
    slope, length = np.abs(run) / rise, along_path(np.ones(len(layout.cells)))
    at_opening, face = _chords(model, paths)
    # A chord with only links across it has no tie. It is plain, and sheds its force as it cracks.
    is_tied = (tensor.T * direction_tensors(face).T).sum(axis=1) > TINY * tensor[0]
    is_tied = np.where(np.isnan(face), tensor[0] > 0, is_tied)
    kept = np.flatnonzero(is_tied & (length > 0) & (slope < 1.001 * model.law.crack_slope))

    turn = steel.angle - tie[steel.path]
    upright, level = np.abs(np.sin(turn)), np.cos(turn) ** 2
    inside = np.minimum(steel.embedment / rise[steel.path], 0.5)
    # A bar of the tie counts in proportion to its distance from the head.
    shares = level * [steel.position, 1 - steel.position]
    length, depth = length[kept], (length / np.hypot(1, slope))[kept]
    fc, aggregate = (model.concrete_property(name, layout.region) for name in ("fc", "aggregate"))
    return CrackSections(
        ends=paths[kept],
        slope=slope[kept],
        at_opening=at_opening[kept],
        rise=rise[kept],
        depth=depth,
        # The harmonic mean of the width, so that a flange adds little.
        area=depth * length / along_path(1 / layout.thickness)[kept],
        fc=along_path(fc)[kept] / length,
        aggregate=along_path(aggregate)[kept] / length,
        stirrups=of_steel(steel.strength * upright * _effective(inside))[kept],
        clamping=of_steel(steel.strength * level * _effective(steel.position))[kept],
        stiffness=np.array([of_steel(steel.stiffness * share)[kept] + TINY for share in shares]),
        prestress=np.array([of_steel(steel.prestress * share)[kept] for share in shares]),
        resultants=_resultants(layout, paths, across * np.sign(run)[:, None], cut, kept),
    )


def _chords(model: AnalysisModel, paths: Floats) -> tuple[np.ndarray, Floats]:
    """Whether each path ends at an opening; and if its other end is on the outline, the angle of
    that face. It is NaN for the rest."""
    outside = concrete_shape(model.geometry).exterior
    is_inner = shapely.distance(shapely.points(paths), outside) > 1e-3
    across, sides = is_inner.sum(axis=1) == 1, faces(shapely.Polygon(outside))
    outer = paths[across][~is_inner[across]]
    nearest = project(outer[:, None], sides[:, 0], sides[:, 1])[1].argmin(axis=1)
    run, angles = sides[nearest, 1] - sides[nearest, 0], np.full(len(paths), np.nan)
    angles[across] = np.arctan2(run[:, 1], run[:, 0])
    return is_inner.any(axis=1), angles


def _effective(position: Floats) -> Floats:
    """Steel counts in full where a crack crosses it at mid-depth, and not at all at a face."""
    return 4 * position * (1 - position)


def _resultants(
    layout: Layout, paths: Floats, across: Floats, cut: CutCells, kept: Ints
) -> csr_matrix:
    """The forces on the corners that are left of a path are those that the solver balanced, so
    their sums agree with statics on any mesh. Each resultant is positive if it opens the crack."""
    entry, corner = np.nonzero(cut.on_left & np.isin(cut.path, kept)[:, None])
    path, cell = cut.path[entry], cut.cell[entry]
    arms = layout.nodes[layout.cells[cell, corner]] - paths[path].transpose(1, 0, 2)
    weights = np.array([across[path], arms[0, :, ::-1] * [-1, 1], arms[1, :, ::-1] * [1, -1]])
    rows = len(kept) * np.arange(3)[:, None, None] + np.searchsorted(kept, path)[:, None]
    columns = (8 * cell + 2 * corner)[:, None] + np.arange(2)
    places = tuple(np.broadcast_to(index, weights.shape).ravel() for index in (rows, columns))
    return csr_matrix((weights.ravel(), places), shape=(3 * len(kept), 8 * len(layout.cells)))
