"""Means over a neighbourhood that is the same on every mesh."""

from __future__ import annotations

import numpy as np

from deepbeam_base.arrays import Floats, Ints
from deepbeam_base.kernel_cache import cached
from deepbeam_base.simd.compiled import OPTIONS
from fem.linalg import make_factoriser
from fem.solution import Layout
from mesh.cells import corner_shares
from mesh.mesh import PLATE


class Average:
    """The solution of mean - div(length^2 grad(mean)) = value (Peerlings and others 1996).

    It stays inside the concrete: it does not reach across a notch or an opening.
    """

    def __init__(self, layout: Layout, length: Floats) -> None:
        """`length` is given for each cell."""
        cells, count = layout.cells, len(layout.nodes)
        self._volume = layout.point_volume * (layout.region[layout.point_cell] != PLATE)
        self._bounds = np.searchsorted(layout.point_cell, np.arange(len(cells) + 1))
        self._corners, self._nodes = (cells.astype(np.uint32), corner_shares(cells)), count
        node_volume = self._at_nodes(self._totals(np.ones((1, len(self._volume)))))[0]

        row, col = np.tril_indices(4)
        d_dx, d_dy = layout.point_strain_matrix[:, 0, 0::2], layout.point_strain_matrix[:, 1, 1::2]
        diffusion = d_dx[:, row] * d_dx[:, col] + d_dy[:, row] * d_dy[:, col]
        diffusion = np.add.reduceat(diffusion * self._volume[:, None], self._bounds[:-1])
        every = np.arange(count)
        matrix = self._matrix = make_factoriser(
            np.r_[cells[:, row].ravel(), every], np.r_[cells[:, col].ravel(), every], layout.nodes
        )
        diagonal = np.where(node_volume > 0, node_volume, 1.0)
        entries = np.r_[(diffusion * length[:, None] ** 2).ravel(), diagonal]
        matrix.values[:] = np.bincount(matrix.slots, entries, len(matrix.values))
        matrix.factorise()

    def of_points(self, values: Floats | list[Floats]) -> Floats:
        """(rows, cells) from (rows, points)."""
        return self.of_totals(self._totals(values))

    def of_totals(self, totals: Floats) -> Floats:
        """(rows, cells) per unit volume, from the amount in each cell."""
        means = np.empty(totals.shape)
        _interpolate(self._matrix.solve(self._at_nodes(totals)), *self._corners, means)
        return means

    def _totals(self, values: Floats | list[Floats]) -> Floats:
        totals = np.empty((len(values), len(self._bounds) - 1))
        for row, total in zip(values, totals, strict=True):
            _integrate(row, self._volume, self._bounds, total)
        return totals

    def _at_nodes(self, totals: Floats) -> Floats:
        at_nodes = np.zeros((len(totals), self._nodes))
        _distribute(totals, *self._corners, at_nodes)
        return at_nodes


@cached(**OPTIONS)
def _integrate(values: Floats, volume: Floats, bounds: Ints, totals: Floats) -> None:
    for cell in range(len(totals)):
        total, point = 0.0, np.uintp(bounds[cell])
        while point < np.uintp(bounds[cell + 1]):  # too short a loop to be worth vectorising
            total += values[point] * volume[point]
            point += np.uintp(1)
        totals[cell] = total


@cached(**OPTIONS)
def _distribute(totals: Floats, cells: Ints, shares: Floats, at_nodes: Floats) -> None:
    for cell in range(len(cells)):
        for row in range(len(totals)):
            for corner in range(4):
                at_nodes[row, cells[cell, corner]] += shares[cell, corner] * totals[row, cell]


@cached(**OPTIONS)
def _interpolate(at_nodes: Floats, cells: Ints, shares: Floats, means: Floats) -> None:
    for row in range(len(means)):
        for cell in range(len(cells)):
            mean = 0.0
            for corner in range(4):
                mean += shares[cell, corner] * at_nodes[row, cells[cell, corner]]
            means[row, cell] = mean
