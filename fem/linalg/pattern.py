"""Which 8 x 8 tiles of the Cholesky factor are not empty, and where each matrix entry goes."""

from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import chain, pairwise

import numpy as np

from deepbeam_base.simd.lanes import LANES
from fem.linalg.tiles import TILE


@dataclass(frozen=True)
class TilePattern:
    """Tiles of the lower triangle, numbered column by column, each from the diagonal down."""

    slots: np.ndarray  # for each listed entry, its index among the distinct values
    value_start: np.ndarray  # first value of each column of tiles, and one past the last
    value_place: np.ndarray  # index of each value in the factor
    unknown_at: np.ndarray  # the unknown in each row of the factor; -1 in rows of padding
    column_start: np.ndarray  # first tile of each column, and one past the last
    tile_row: np.ndarray  # row of each tile
    row_start: np.ndarray  # where each row's part of row_tiles starts
    row_tiles: np.ndarray  # row by row left of the diagonal: (tile, end of its column)

    @property
    def products(self) -> float:
        """Tile products in one factorisation."""
        return count_products(np.diff(self.column_start))

    def halves(self) -> tuple[int, int]:
        """(middle, end): the columns before `middle` put no tile in those from there to `end`, so
        the two runs can be factorised at once. They are the pair that shares the most work."""
        starts, links = self.column_start.astype(int), self.row_tiles.astype(int)
        work = np.append(0, np.cumsum(links[:, 1] - links[:, 0]))[self.row_start].tolist()
        below = self.tile_row[np.minimum(starts[:-1] + 1, starts[1:] - 1)].tolist()
        waiting, best = [len(below)], (0, 0, 0)  # the rows that finished columns have tiles in
        for middle, row in enumerate(below, start=1):
            heappush(waiting, row)
            while waiting[0] < middle:
                heappop(waiting)
            end = waiting[0]
            best = max(best, (min(work[middle], work[end] - work[middle]), middle, end))
        return best[1:]


def count_products(heights: np.ndarray) -> float:
    """Tile products needed by columns that hold these numbers of tiles."""
    return float((heights * (heights + 1)).sum() / 2)


def find_pattern(rows: np.ndarray, cols: np.ndarray, place: np.ndarray) -> TilePattern:
    """The pattern when unknown i is eliminated in row place[i]. Rows may be left unused."""
    size = int(place.max()) // LANES + 1
    unknown_at = np.full(size * LANES, -1)
    unknown_at[place] = np.arange(len(place))

    # An entry's key is its index in a full matrix of tiles, so sorting keys gives storage order.
    tile, lane = np.divmod(place, LANES)
    as_row, as_col = tile * TILE + lane, tile * size * TILE + lane * LANES
    keys = np.minimum(as_row[rows] + as_col[cols], as_row[cols] + as_col[rows])
    keys, slots = np.unique(keys, return_inverse=True)
    tile_keys, within_tile = keys // TILE, keys % TILE

    columns = _fill_in(tile_keys[np.diff(tile_keys, prepend=-1) > 0], size)
    heights = np.array([len(column) for column in columns])
    column_start = np.append(0, np.cumsum(heights))
    tile_row = np.fromiter(chain.from_iterable(columns), np.intp)
    tile_col = np.repeat(np.arange(size), heights)
    by_row = np.argsort(tile_row, kind="stable")
    by_row = by_row[tile_row[by_row] != tile_col[by_row]]
    value_place = np.searchsorted(tile_col * size + tile_row, tile_keys) * TILE + within_tile

    # Unsigned indices spare the kernels numba's test for negative ones.
    return TilePattern(
        slots=slots.reshape(rows.shape),
        value_start=np.searchsorted(tile_keys, np.arange(size + 1) * size).astype(np.uint32),
        value_place=value_place.astype(np.uintp),
        unknown_at=unknown_at,
        column_start=column_start.astype(np.uint32),
        tile_row=tile_row.astype(np.uint32),
        row_start=np.searchsorted(tile_row[by_row], np.arange(size + 1)).astype(np.uint32),
        row_tiles=np.column_stack([by_row, column_start[tile_col[by_row] + 1]]).astype(np.uint32),
    )


def _fill_in(tile_keys: np.ndarray, size: int) -> list[list[int]]:
    """Rows of each column of the factor: eliminating a column passes its rows on to the first."""
    rows = (tile_keys % size).tolist()
    starts = np.searchsorted(tile_keys, np.arange(size + 1) * size).tolist()
    inherited: dict[int, set[int]] = {}
    columns = []
    for j, (start, end) in enumerate(pairwise(starts)):
        column = sorted(inherited.pop(j, {j}).union(rows[start:end]))
        if len(column) > 1:
            inherited.setdefault(column[1], set()).update(column[1:])
        columns.append(column)
    return columns
