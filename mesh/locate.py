"""Find the cell that holds a point and its shape functions there, or the nearest of some places."""

from __future__ import annotations

import numpy as np
import shapely

from deepbeam_base.arrays import Floats, Ints
from mesh.cells import NEXT, areas, centres, cross
from mesh.mesh import PLATE, Mesh

REACH = 1e-3  # of its size: how far outside a cell a point still counts as in it
_XI, _ETA = np.array([-1.0, 1, 1, -1]), np.array([-1.0, -1, 1, 1])


class Locator:
    """Built once for a set of cells, then asked about any number of points.

    `among` limits the search to some cells. A point on an edge goes to the cell nearer the middle
    of the member, whose x is `mirror_x` in a half model, so mirrored points get mirrored cells.
    """

    def __init__(
        self, nodes: Floats, cells: Ints, among: Ints | None = None, mirror_x: float | None = None
    ) -> None:
        self.nodes, self.cells = nodes, cells
        self.sizes = np.sqrt(np.abs(areas(nodes, cells)))
        among = np.arange(len(cells)) if among is None else among
        corners = nodes[cells[among]]
        low, high = corners.min(axis=1), corners.max(axis=1)
        middle = (low.min(axis=0) + high.max(axis=0)) / 2
        if mirror_x is not None:
            middle[0] = mirror_x
        remoteness = np.linalg.norm(centres(nodes, cells[among]) - middle, axis=1)
        order = np.argsort((remoteness / self.sizes.mean()).round(6), kind="stable")
        self._ranked = among[order]
        margin = 2 * REACH * self.sizes[among, None]
        self._boxes = np.array([(low - margin)[order], (high + margin)[order]])
        self._tree = shapely.STRtree(shapely.box(*self._boxes[0].T, *self._boxes[1].T))

    @classmethod
    def of_concrete(cls, mesh: Mesh) -> Locator:
        return cls(mesh.nodes, mesh.cells, np.flatnonzero(mesh.region != PLATE), mesh.mirror_x)

    def locate(self, points: Floats) -> tuple[Ints, Floats]:
        """Each point's cell and shape functions (points, 4); outside, -1 and zeros."""
        points = np.asarray(points, dtype=float).reshape(-1, 2)
        cell = self.cells_at(points)
        shape = np.zeros((len(points), 4))
        shape[cell >= 0] = self.shape_functions(cell[cell >= 0], points[cell >= 0])
        return cell, shape

    def cells_at(self, points: Floats) -> Ints:
        point, rank = self._tree.query(shapely.points(points))
        cell = self._ranked[rank]
        corners = self.nodes[self.cells[cell]]
        sides = corners[:, NEXT] - corners
        margin = REACH * self.sizes[cell, None] * np.linalg.norm(sides, axis=2)
        inside = (cross(sides, points[point, None] - corners) >= -margin).all(axis=1)
        best = np.full(len(points), len(self._ranked))
        np.minimum.at(best, point[inside], rank[inside])
        return np.append(self._ranked, -1)[best]

    def cells_near(self, segments: Floats) -> tuple[Ints, Ints]:
        """Pairs of a segment (of an array: segments, 2 ends, 2) and a cell that it may touch."""
        segment, rank = self._tree.query(shapely.linestrings(segments))
        # As the tree's own test of crossing, which is ten times slower.
        start, run = segments[segment, 0], (segments[:, 1] - segments[:, 0])[segment]
        middle, half = self._boxes.mean(axis=0)[rank], np.ptp(self._boxes, axis=0)[rank] / 2
        crosses = np.abs(cross(run, middle - start)) <= np.abs(run[:, ::-1] * half) @ np.ones(2)
        return segment[crosses], self._ranked[rank[crosses]]

    def shape_functions(self, cell: Ints, points: Floats) -> Floats:
        """Bilinear in a quadrilateral; linear in a triangle, whose fourth is zero."""
        corners = self.nodes[self.cells[cell]] - points[:, None]
        is_triangle = self.cells[cell, 2] == self.cells[cell, 3]
        shape = np.zeros((len(cell), 4))
        shape[~is_triangle] = _bilinear(corners[~is_triangle])
        opposite = cross(corners[is_triangle][:, [1, 2, 0]], corners[is_triangle][:, [2, 0, 1]])
        shape[is_triangle, :3] = opposite / opposite.sum(axis=1, keepdims=True)
        return shape


def nearest_of(places: Floats, points: Floats, reach: float = np.inf) -> Ints:
    """For each point, the nearest place's index. Beyond `reach` of the places' box, it is -1."""
    nearest = np.full(len(points), -1)
    if len(places):
        low, high = places.min(axis=0) - reach, places.max(axis=0) + reach
        near = ((low <= points) & (points <= high)).all(axis=1)
        tree = shapely.STRtree(shapely.points(places))  # scipy's KDTree is slow to import
        nearest[near] = tree.nearest(shapely.points(points[near]))
    return nearest


def _bilinear(corners: Floats) -> Floats:
    """The shape functions at the origin, by Newton's method on the isoparametric map."""
    mean, by_xi, by_eta, twist = (
        np.einsum("k,nkd->nd", signs / 4, corners) for signs in (_XI**2, _XI, _ETA, _XI * _ETA)
    )
    xi, eta = np.zeros((2, len(corners), 1))
    for _ in range(20):
        miss = mean + by_xi * xi + by_eta * eta + twist * xi * eta
        along_xi, along_eta = by_xi + twist * eta, by_eta + twist * xi
        step = np.stack([cross(miss, along_eta), cross(along_xi, miss)]) / cross(
            along_xi, along_eta
        )
        xi, eta = xi - step[0, :, None], eta - step[1, :, None]
        if np.abs(step).max(initial=0) < 1e-10:
            break
    return (1 + xi * _XI) * (1 + eta * _ETA) / 4
