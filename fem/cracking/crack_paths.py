"""The straight paths that a shear crack could take from face to face, and the cells they cut."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import zip_longest

import numpy as np
import shapely

from deepbeam_base.arrays import Floats, Ints
from fem.discretisation.discretise import Discretisation
from mesh.cells import NEXT, cross, project
from mesh.generation.sizing import default_size, stress_raisers
from mesh.locate import Locator
from mesh.shapes import concrete_shape, distance_to_faces, faces

SPACING = 4  # elements of the default mesh, between the places on a face where paths start
BESIDE = 1e-4  # of that spacing: a path starts so far beside a corner or the end of a plate


@dataclass(frozen=True)
class CutCells:
    """An entry for each path, and each cell of concrete that it cuts."""

    path: Ints
    cell: Ints
    length: Floats
    position: Floats  # of the cut's middle along its path, from 0 to 1
    on_left: np.ndarray  # (entries, 4): which of the cell's corners are left of the path


def crack_paths(discretisation: Discretisation, angles: Floats) -> Floats:
    """(paths, 2 ends, 2). They run at these angles, or between corners and the ends of contacts.

    One that meets an opening is there twice: as far as the opening, and on through it.
    """
    geometry, mesh = discretisation.model.geometry, discretisation.mesh
    shape, spacing = concrete_shape(geometry), SPACING * default_size(geometry, ())
    rows = [(footprint.face or footprint).nodes for footprint in mesh.footprints]
    ends = [mesh.nodes[row[[0, -1]]] for row in rows if len(row)]
    marks, found = np.vstack([stress_raisers(shape, ()), *ends]), []
    ways = np.column_stack([np.cos(angles), np.sin(angles)])
    for body in dict.fromkeys([shape, shapely.Polygon(shape.exterior)]):
        beside = _beside(marks, faces(body), BESIDE * spacing)
        starts = np.vstack([beside, _spread(body, spacing)])
        first, second = np.triu_indices(len(beside), 1)
        fans = starts.repeat(2 * len(ways), axis=0), np.tile([*ways, *-ways], (len(starts), 1))
        found.append(_across(body, *fans, BESIDE * spacing))
        found.append(_across(body, beside[first], beside[second] - beside[first], BESIDE * spacing))
    paths = np.concatenate(found)
    is_long = np.linalg.norm(paths[:, 1] - paths[:, 0], axis=1) > spacing / SPACING
    axis = np.inf if mesh.mirror_x is None else mesh.mirror_x
    return paths[is_long & (paths[:, :, 0].max(axis=1) < axis)]


def _across(body: shapely.Polygon, starts: Floats, ways: Floats, least: float) -> Floats:
    """From each start to the next face, unless that leads outside the body or along a face."""
    length = distance_to_faces(starts, ways, faces(body))
    meets = np.isfinite(length)
    paths = np.stack([starts[meets], starts[meets] + length[meets, None] * ways[meets]], axis=1)
    return paths[shapely.contains_xy(body.buffer(-least, join_style="mitre"), paths.mean(axis=1))]


def _beside(marks: Floats, sides: Floats, offset: float) -> Floats:
    """The points of the boundary that are this far from a mark."""
    run = sides[:, 1] - sides[:, 0]
    position, gap = project(marks[:, None], sides[:, 0], sides[:, 1])
    mark, side = np.nonzero(gap < offset)
    step = offset / np.linalg.norm(run[side], axis=1)
    position, side = (position[mark, side] + [-step, step]).ravel(), np.tile(side, 2)
    points = sides[side, 0] + position[:, None] * run[side]
    return np.unique(points[(position > 0) & (position < 1)], axis=0)


def _spread(body: shapely.Polygon, spacing: float) -> Floats:
    """Points spread evenly over each stretch of the boundary, so that a mirror leaves them."""
    plain = shapely.segmentize(body.simplify(spacing / 10), spacing * (1 + 1e-6))
    rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(plain)]
    middles = shapely.points(np.vstack([(ring[1:] + ring[:-1]) / 2 for ring in rings]))
    return shapely.get_coordinates(shapely.shortest_line(middles, body.boundary))[1::2]


def cut_cells(discretisation: Discretisation, paths: Floats) -> CutCells:
    """A path has no entries if it would split a bearing or a fixed stretch, which holds it shut."""
    mesh = discretisation.mesh
    path, cell = Locator.of_concrete(mesh).cells_near(paths)
    run = paths[:, 1] - paths[:, 0]
    length = np.linalg.norm(run, axis=1)[path]
    corners, run = mesh.nodes[mesh.cells[cell]] - paths[path, :1], run[path, None]
    left, along = cross(run, corners), (corners * run).sum(axis=2) / length[:, None] ** 2
    on_left = left > 0
    crossed = on_left != on_left[:, NEXT]
    at = along + left / np.where(crossed, left - left[:, NEXT], 1.0) * (along[:, NEXT] - along)
    low = np.where(crossed, at, np.inf).min(axis=1)
    high = np.where(crossed, at, -np.inf).max(axis=1)
    cut = (low < 1 + 1e-9) & (high > -1e-9)
    held = _held_nodes(discretisation)[mesh.cells[cell]]
    cut &= ~np.isin(path, path[cut & (held & on_left).any(axis=1) & (held & ~on_left).any(axis=1)])
    low, high = np.clip([low[cut], high[cut]], 0.0, 1.0)
    lengths = (high - low) * length[cut]
    return CutCells(path[cut], cell[cut], lengths, (low + high) / 2, on_left[cut])


def _held_nodes(discretisation: Discretisation) -> np.ndarray:
    model, mesh = discretisation.model, discretisation.mesh
    held, fixed = np.zeros(len(mesh.nodes), bool), [not s.stiffness for s in model.supports]
    for contact, footprint, is_fixed in zip_longest(model.contacts, mesh.footprints, fixed):
        if contact.is_bearing or is_fixed:
            held[(footprint.face or footprint).nodes] = True
    return held
