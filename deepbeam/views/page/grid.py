"""Rows and columns for members of different sizes, all drawn to one scale."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from deepbeam_base.arrays import Floats
from deepbeam_base.errors import InputError

# In pixels:
SYMBOLS = 24  # round a member, for its small arrows and supports
SIDE = 10  # to its left and right, where it has none there
CAPTION = 25
NARROWEST = 100  # a column, for the sake of its captions
SMALLEST = 40  # the width of a member


@dataclass(frozen=True)
class Grid:
    zoom: float  # pixels to the mm
    widths: Floats  # of the columns, which fill the page
    merit: float  # large members on a short page, with few empty places

    @classmethod
    def of(cls, sizes: Floats, side: float, width: float, columns: int | None) -> Grid:
        """For members of these (width, height) in mm, with `side` pixels beside each.

        Unless `columns` says, it is the grid of most merit.
        """
        count, most = len(sizes), int(width // max(NARROWEST, 2 * side + SMALLEST))
        tallest = 440 + 0.32 * width  # half a page for one column of a journal, 2/3 for two
        if columns is None:
            grids = (
                _fitted(sizes, side, width, n, tallest) for n in range(1, min(count, most) + 1)
            )
            return max(grids, key=lambda grid: grid.merit)
        if not isinstance(columns, int | np.integer) or columns < 1 or min(columns, count) > most:
            raise InputError(
                f"columns = {columns!r}: give a whole number from 1 to {most} for this width."
            )
        return _fitted(sizes, side, width, min(columns, count), 1.4 * tallest)


def _fitted(sizes: Floats, side: float, width: float, columns: int, tallest: float) -> Grid:
    cells = np.pad(sizes, ((0, -len(sizes) % columns), (0, 0))).reshape(-1, columns, 2)
    wide, high = cells[..., 0].max(axis=0), cells[..., 1].max(axis=1)
    # Very many rows make a taller page rather than vanish.
    between = len(high) * (2 * SYMBOLS + CAPTION)
    room = max(tallest - between, tallest / 3)
    zooms = np.linspace(0, min(width / wide.sum(), room / high.sum()), 1000)
    widths = np.maximum(np.outer(zooms, wide) + 2 * side, NARROWEST)
    best = np.flatnonzero(widths.sum(axis=1) <= width)[-1]
    zoom, spare = float(zooms[best]), (width - widths[best].sum()) / columns
    merit = zoom / (len(high) * columns) / (zoom * high.sum() + between) ** 0.4
    return Grid(zoom, widths[best] + spare, merit)
