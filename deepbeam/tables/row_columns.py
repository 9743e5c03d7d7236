"""A row's cells by heading, as a user's formula reads them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from deepbeam.modelfile.sheets.spelling import decimal_marks
from deepbeam.tables.cells import read_own_cell
from deepbeam.tables.headings import is_percentage
from deepbeam.tables.table import Table


class RowColumns(Mapping[str, Any]):
    """A number in its heading's own unit, or text, or None for a blank."""

    def __init__(self, cells: dict[str, Any], read: set[str]) -> None:
        """`read` gains each heading that is asked for."""
        self.cells, self.read = cells, read

    def __getitem__(self, heading: str) -> Any:
        if heading not in self.cells:
            raise NoColumn(f"there is no column {heading!r}. Choose from {', '.join(self.cells)}")
        self.read.add(heading)
        return self.cells[heading]

    def __iter__(self) -> Iterator[str]:
        return iter(self.cells)

    def __len__(self) -> int:
        return len(self.cells)

    def __repr__(self) -> str:
        return repr(self.cells)


class NoColumn(KeyError):
    def __str__(self) -> str:
        return str(self.args[0])  # a KeyError would put it in quotes


def columns_of(table: Table) -> list[RowColumns]:
    """For each row. All share one record of what was read."""
    texts = (cell for row in table.rows for cell in row.cells if isinstance(cell, str))
    marks = table.marks or decimal_marks(texts)
    percentages = [*map(is_percentage, table.headings)]
    read: set[str] = set()

    def value(index: int, cell: Any) -> Any:
        if isinstance(cell, str):
            return read_own_cell(cell, marks, percentages[index])
        return cell and float(cell)

    def by_heading(cells: list[Any]) -> dict[str, Any]:
        return {table.headings[index]: value(index, cell) for index, cell in enumerate(cells)}

    return [RowColumns(by_heading(row.cells), read) for row in table.rows]
