"""One part of a member as plain arrays, in N, mm and MPa. This needs neither pyvista nor VTK."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from deepbeam.units import Units
from deepbeam_base.arrays import Floats, Ints


@dataclass(frozen=True)
class Data:
    """A row for each point, or for each cell."""

    values: np.ndarray
    kind: str = "ratio"  # of unit
    names: tuple[str, ...] = ()  # if there are any, the values are indices into them

    def in_units(self, units: Units) -> np.ndarray:
        return self.values if self.kind == "ratio" else units.value(self.values, self.kind)


@dataclass(frozen=True)
class Block:
    """A cell has two points for a line, four for a face, or eight for a back and a front face.

    A triangular face repeats its third point. A block without cells is a part that is absent.
    """

    points: Floats = field(default_factory=lambda: np.empty((0, 3)))
    cells: Ints = field(default_factory=lambda: np.empty((0, 2), np.int64))
    point_data: dict[str, Data] = field(default_factory=dict)
    cell_data: dict[str, Data] = field(default_factory=dict)

    def rebuilt(self, points: Floats, cells: Ints, point_rows: Ints, cell_rows: Ints) -> Block:
        """With other points and cells, which take their data from these rows."""
        return Block(
            points, cells, rows_of(self.point_data, point_rows), rows_of(self.cell_data, cell_rows)
        )


def rows_of(table: dict[str, Data], rows: Ints) -> dict[str, Data]:
    return {name: replace(data, values=data.values[rows]) for name, data in table.items()}


def words(texts: Any, every: tuple[str, ...] = ()) -> Data:
    """A text for each row, numbered by its place in `every`, or else as it first comes."""
    names = every or tuple(dict.fromkeys(texts))
    return Data(np.array([names.index(text) for text in texts], np.int64), names=names)


def in_space(xy: Any) -> Floats:
    """Points or vectors of the plane z = 0."""
    return np.pad(np.reshape(xy, (-1, 2)).astype(float), ((0, 0), (0, 1)))
