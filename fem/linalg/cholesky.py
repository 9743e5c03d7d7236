"""Cholesky factorisation A = L L' and substitution, on a sparse pattern of 8 x 8 tiles.

Each tile on the diagonal ends up holding the inverse of its L', which makes solving a chain of
products. Tiles are addressed by their first index in the flat array `factor`.
"""

from typing import Any

import numpy as np
from numba.extending import register_jitable

from deepbeam_base.kernel_cache import cached
from deepbeam_base.simd.compiled import OPTIONS
from deepbeam_base.simd.lanes import LANES, total
from fem.linalg.tiles import TILE, column, entry, set_column

_OPTIONS: dict[str, Any] = OPTIONS | {"fastmath": False}
_inlined = register_jitable(forceinline=True, no_cfunc_wrapper=True, **_OPTIONS)


@_inlined
def _subtract_product(factor: np.ndarray, target: int, left: int, right: int) -> None:
    """target -= left right'. Four columns at a time fit the registers of any processor."""
    for j in (0, 4):
        sum0, sum1 = column(factor, target, j), column(factor, target, j + 1)
        sum2, sum3 = column(factor, target, j + 2), column(factor, target, j + 3)
        for k in range(LANES):
            shared = column(factor, left, k)
            sum0 -= shared * entry(factor, right, k, j)
            sum1 -= shared * entry(factor, right, k, j + 1)
            sum2 -= shared * entry(factor, right, k, j + 2)
            sum3 -= shared * entry(factor, right, k, j + 3)
        set_column(factor, target, j, sum0)
        set_column(factor, target, j + 1, sum1)
        set_column(factor, target, j + 2, sum2)
        set_column(factor, target, j + 3, sum3)


@_inlined
def _factorise_diagonal(factor: np.ndarray, diagonal: int, lower: np.ndarray) -> bool:
    """Put the tile's L in `lower`, its diagonal inverted, and leave the identity in its place."""
    for k in range(LANES):
        pivot = entry(factor, diagonal, k, k)
        if not 0.0 < pivot < np.inf:
            return False
        pivot_column, inverse = column(factor, diagonal, k), 1.0 / pivot
        for j in range(k + 1, LANES):
            ratio = entry(factor, diagonal, k, j) * inverse
            reduced = column(factor, diagonal, j) - pivot_column * ratio
            set_column(factor, diagonal, j, reduced)
        scale = np.sqrt(inverse)
        set_column(lower, 0, k, pivot_column * scale)
        lower[k * LANES + k] = scale
        set_column(factor, diagonal, k, 0.0)
        factor[diagonal + k * LANES + k] = 1.0
    return True


@_inlined
def _divide(factor: np.ndarray, target: int, lower: np.ndarray) -> None:
    """target = target inverse(L'), by substitution."""
    for j in range(LANES):
        rest = column(factor, target, j)
        for k in range(LANES):  # a fixed count, so that the compiler unrolls it
            if k < j:
                rest -= column(factor, target, k) * entry(lower, 0, k, j)
        set_column(factor, target, j, rest * entry(lower, 0, j, j))


@cached(nogil=True, **_OPTIONS)
def factorise_tiles(
    values: np.ndarray,
    value_start: np.ndarray,
    value_place: np.ndarray,
    unknown_at: np.ndarray,
    column_start: np.ndarray,
    tile_row: np.ndarray,
    row_start: np.ndarray,
    row_tiles: np.ndarray,
    factor: np.ndarray,
    lower: np.ndarray,
    tile_in_row: np.ndarray,
    start: int,
    stop: int,
) -> bool:
    """Fill these columns of tiles of `factor`, each from the finished columns to its left.

    See `TilePattern` for the index arrays. `lower` and `tile_in_row` are work space.
    """
    for j in range(start, stop):
        first, end = column_start[j], column_start[j + 1]
        for tile in range(first, end):
            tile_in_row[tile_row[tile]] = tile
            for k in range(LANES):
                set_column(factor, tile * TILE, k, 0.0)
        for slot in range(value_start[j], value_start[j + 1]):
            factor[value_place[slot]] = values[slot]
        for k in range(LANES):
            if unknown_at[j * LANES + k] < 0:
                factor[first * TILE + k * LANES + k] = 1.0

        for link in range(row_start[j], row_start[j + 1]):
            right, column_end = row_tiles[link, 0], row_tiles[link, 1]
            for left in range(right, column_end):
                target = tile_in_row[tile_row[left]]
                _subtract_product(factor, target * TILE, left * TILE, right * TILE)

        if not _factorise_diagonal(factor, first * TILE, lower):
            return False
        for tile in range(first, end):
            _divide(factor, tile * TILE, lower)
    return True


@_inlined
def _forward(
    factor: np.ndarray, first: int, end: int, tile_row: np.ndarray, work: np.ndarray, at: int
) -> None:
    """One column of tiles' share of solving L y = b, in place in the vector at `at`."""
    j = tile_row[first]
    load = column(work, at, j)
    for k in range(LANES):
        work[at + j * LANES + k] = total(column(factor, first * TILE, k) * load)
    for tile in range(first + 1, end):
        rest = column(work, at, tile_row[tile])
        for k in range(LANES):
            rest -= column(factor, tile * TILE, k) * entry(work, at, j, k)
        set_column(work, at, tile_row[tile], rest)


@_inlined
def _backward(
    factor: np.ndarray, first: int, end: int, tile_row: np.ndarray, work: np.ndarray, at: int
) -> None:
    """One column of tiles' share of solving L' x = y, in place in the vector at `at`."""
    j = tile_row[first]
    zero = solution = column(factor, first * TILE, 0) * 0.0
    for k in range(0, LANES, 2):
        even = odd = zero
        for tile in range(first + 1, end):
            known = column(work, at, tile_row[tile])
            even -= column(factor, tile * TILE, k) * known
            odd -= column(factor, tile * TILE, k + 1) * known
        rest = entry(work, at, j, k) + total(even)
        solution -= column(factor, first * TILE, k) * -rest
        rest = entry(work, at, j, k + 1) + total(odd)
        solution -= column(factor, first * TILE, k + 1) * -rest
    set_column(work, at, j, solution)


@cached(nogil=True, **_OPTIONS)
def solve_tiles(
    factor: np.ndarray,
    unknown_at: np.ndarray,
    column_start: np.ndarray,
    tile_row: np.ndarray,
    vectors: np.ndarray,
    work: np.ndarray,
) -> None:
    """Replace each row of `vectors`, a load, by its solution. All share one pass over L."""
    count, size, columns = len(vectors), len(unknown_at), len(column_start) - 1
    for case in range(count):
        for place in range(size):
            unknown = unknown_at[place]
            work[case * size + place] = vectors[case, unknown] if unknown >= 0 else 0.0
    for j in range(columns):
        for case in range(count):
            _forward(factor, column_start[j], column_start[j + 1], tile_row, work, case * size)
    for j in range(columns - 1, -1, -1):
        for case in range(count):
            _backward(factor, column_start[j], column_start[j + 1], tile_row, work, case * size)
    for case in range(count):
        for place in range(size):
            if unknown_at[place] >= 0:
                vectors[case, unknown_at[place]] = work[case * size + place]
