"""A sparse Cholesky factorisation that is set up once and repeated at every iteration."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
from scipy.sparse import csr_matrix

from deepbeam_base.simd.lanes import LANES
from fem.linalg.band import best_sweep
from fem.linalg.cholesky import factorise_tiles, solve_tiles
from fem.linalg.dissection import dissect
from fem.linalg.pattern import TilePattern, find_pattern
from fem.linalg.tiles import TILE

# Tile products per unknown. A band cheaper than this is not beaten by dissection.
NARROW_BAND_COST = 7.0
WORTH_A_THREAD = 200_000  # tile products, which take a few milliseconds


class Factoriser:
    """Factorises, again and again, symmetric matrices that share one pattern of entries.

    The caller zeroes `values` and adds entry k of its list into `values[slots[k]]`. Entries
    (i, j) and (j, i) share a slot, so each pair is added once. The factor is kept elsewhere:
    `factorise` leaves `values` as it is, and `solve` works while `values` is being refilled.
    """

    def __init__(self, pattern: TilePattern) -> None:
        self.pattern = pattern
        self.slots = pattern.slots
        self.values = np.zeros(len(pattern.value_place))
        self._unknowns = int(pattern.unknown_at.max()) + 1
        self._factor = _aligned(len(pattern.tile_row) * TILE)
        self._spaces = [(_aligned(TILE), np.empty_like(pattern.column_start)) for _ in range(2)]
        self._halves = pattern.halves() if pattern.products > WORTH_A_THREAD else (0, 0)
        self._work = _aligned(0)
        self._factorised = False

    def factorise(self) -> bool:
        """Factorise `values`. False if not positive definite; there is then no factor."""
        (middle, end), halves = self._halves, True
        if end:
            with ThreadPoolExecutor(1) as second_core:
                second = second_core.submit(self._factorise, middle, end, self._spaces[1])
                halves = self._factorise(0, middle, self._spaces[0]) & second.result()
        last = len(self.pattern.column_start) - 1
        self._factorised = halves and self._factorise(end, last, self._spaces[0])
        return self._factorised

    def _factorise(self, start: int, stop: int, space: tuple[np.ndarray, np.ndarray]) -> bool:
        pattern = self.pattern
        return factorise_tiles(
            self.values,
            pattern.value_start,
            pattern.value_place,
            pattern.unknown_at,
            pattern.column_start,
            pattern.tile_row,
            pattern.row_start,
            pattern.row_tiles,
            self._factor,
            *space,
            start,
            stop,
        )

    def solve(self, rhs: np.ndarray) -> np.ndarray:
        """Solve with the last factor, for loads of shape (n,) or (k, n), into a new array."""
        if not self._factorised:
            raise RuntimeError("there is no factor to solve with: factorise() has not succeeded")
        solution = np.array(rhs, dtype=np.float64, order="C")
        if solution.shape[-1] != self._unknowns:
            raise ValueError(f"loads of shape {solution.shape} for {self._unknowns} unknowns")
        pattern, vectors = self.pattern, solution.reshape(-1, self._unknowns)
        if len(self._work) < len(vectors) * len(pattern.unknown_at):
            self._work = _aligned(len(vectors) * len(pattern.unknown_at))
        solve_tiles(
            self._factor,
            pattern.unknown_at,
            pattern.column_start,
            pattern.tile_row,
            vectors,
            self._work,
        )
        return solution


def make_factoriser(rows: np.ndarray, cols: np.ndarray, xy: np.ndarray) -> Factoriser:
    """A factoriser for the entries at (rows, cols), in the cheapest order of elimination found.

    Entries may repeat and lie in either triangle. `xy` (n, 2) is the position of each unknown;
    it affects only the speed.
    """
    graph = _neighbours(rows.ravel(), cols.ravel(), len(xy))
    xy = _snapped(xy)
    place, products = best_sweep(graph, xy)
    if products > NARROW_BAND_COST * len(xy):
        dissected = find_pattern(rows, cols, dissect(graph, xy))
        if dissected.products < products:
            return Factoriser(dissected)
    return Factoriser(find_pattern(rows, cols, place))


def _neighbours(rows: np.ndarray, cols: np.ndarray, size: int) -> csr_matrix:
    """The symmetric graph of the entries, with a full diagonal."""
    diagonal = np.arange(size)
    ends = np.concatenate([rows, diagonal]), np.concatenate([cols, diagonal])
    listed = csr_matrix((np.ones(len(ends[0]), bool), ends), shape=(size, size))
    return listed + listed.T


def _snapped(xy: np.ndarray) -> np.ndarray:
    """Positions rounded so that the nodes of one grid line sort together despite round-off."""
    return np.round((xy - xy.min(axis=0)) * (2**20 / (np.ptp(xy, axis=0).max() or 1.0)) + 0.1)


def _aligned(size: int) -> np.ndarray:
    """An empty array in which no column of a tile straddles two cache lines."""
    spare = np.empty(size + LANES)
    skip = -(spare.ctypes.data // spare.itemsize) % LANES
    return spare[skip : skip + size]
