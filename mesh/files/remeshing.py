"""Mesh a user's member again, with its groups, where their own elements would give a wrong load.

Subdividing would cure a coarse mesh, but the parts of a triangle still lock once they crack.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely
from scipy.spatial import KDTree

from deepbeam_base.arrays import Floats, Ints
from mesh.cells import NEXT, areas, centres, corner_sines
from mesh.files.cleaning import CleanMesh
from mesh.files.raw import Group
from mesh.generation.body import mesh_body
from mesh.geometry import Contact, Geometry, MeshOptions, Polygon, Region
from mesh.locate import Locator
from mesh.shapes import extent, rings

COARSEST = 1.5  # times the size that suits the member; at twice, capacities are up to 8% higher
SKEW = np.sin(np.radians(62))  # a cell with a sharper corner is skew, as every triangle is
MOST_SKEW = 0.4  # of the cells
MOST_MISFIT = 0.05  # of the area of a zone, or of the rest
MOST_MARKS = 50  # points of one group that are given a node each


def typical_size(mesh: CleanMesh) -> float:
    """The longest side of the cells that cover most of the member."""
    corners = mesh.nodes[mesh.cells]
    longest = np.linalg.norm(corners[:, NEXT] - corners, axis=2).max(axis=1)
    return float(np.average(longest, weights=areas(mesh.nodes, mesh.cells)))


def locks(mesh: CleanMesh) -> bool:
    return bool((corner_sines(mesh.nodes, mesh.cells).min(axis=1) < SKEW).mean() > MOST_SKEW)


def cuts_across(mesh: CleanMesh, region: Region) -> bool:
    """Whether whole cells make a poor likeness of this polygon, or of what it leaves."""
    if region.group is not None:
        return False
    whole, cells = areas(mesh.nodes, mesh.cells), shapely.polygons(mesh.nodes[mesh.cells])
    inside = shapely.area(shapely.intersection(cells, shapely.Polygon(region.polygon)))
    wrong = np.minimum(inside, whole - inside).sum()
    smaller = min(inside.sum(), (whole - inside).sum())
    return bool(wrong > MOST_MISFIT * smaller + 1e-6 * whole.sum())


class Remeshed:
    """`body` has the old mesh's shape, and an edge or node wherever its groups and regions end."""

    def __init__(
        self,
        old: CleanMesh,
        regions: Sequence[Region],
        contacts: Sequence[Contact],
        groups: Sequence[Group],
        size: float,
    ) -> None:
        self._old, self._size = old, size
        patches = [group.elements[:, 0] for group in groups if group.dimension == 2]
        edges = [Region("a zone", ring) for cells in patches for ring in self._rings_of(cells)]
        edges += [region for region in regions if region.group is None]
        marks = [Contact("a group", at, at) for group in groups for at in self._ends_of(group)]
        outline, *holes = self._corners(old.shape)
        geometry = Geometry(outline, tuple(holes))
        new = self.body = mesh_body(geometry, MeshOptions(), edges, [*contacts, *marks], size)
        self._parent = Locator(old.nodes, old.cells).locate(centres(new.nodes, new.cells))[0]

    def moved(self, group: Group) -> Group:
        """The group, with the points, lines or cells of the new mesh."""
        return replace(group, elements=self._elements_of(group))

    def _elements_of(self, group: Group) -> Ints:
        if group.dimension == 2:
            return np.flatnonzero(np.isin(self._parent, group.elements))[:, None]
        places, nearest = self._old.nodes[group.elements], KDTree(self.body.nodes)
        if group.dimension == 0:
            return nearest.query(places)[1]
        count = int(10 * np.linalg.norm(np.diff(places, axis=1), axis=2).max() / self._size) + 2
        along = nearest.query(np.linspace(places[:, 0], places[:, 1], count))[1]
        lines = np.column_stack([along[:-1].ravel(), along[1:].ravel()])
        return np.unique(np.sort(lines[lines[:, 0] != lines[:, 1]], axis=1), axis=0)

    def _rings_of(self, chosen: np.ndarray) -> list[Polygon]:
        cells = shapely.polygons(self._old.nodes[self._old.cells[chosen]])
        parts = shapely.get_parts(shapely.union_all(cells))
        return [ring for part in parts for ring in self._corners(part)]

    def _corners(self, shape: shapely.Polygon) -> list[Polygon]:
        plain = shape.simplify(1e-6 * extent(self._old.shape))
        return [_points(ring) for ring in rings(plain)]

    def _ends_of(self, group: Group) -> Polygon:
        nodes, uses = np.unique(group.elements, return_counts=True)
        ends = nodes[uses == 1]
        if group.dimension == 2 or len(ends) > MOST_MARKS:
            return ()
        return _points(self._old.nodes[ends])


def _points(xy: Floats) -> Polygon:
    return tuple(map(tuple, xy.tolist()))
