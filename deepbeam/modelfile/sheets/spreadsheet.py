"""The cells of a CSV or xlsx file as text, in each of the ways that the file might be read."""

from __future__ import annotations

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import Any

from deepbeam.modelfile.sheets.number_formats import percentage
from deepbeam.modelfile.sheets.uncalculated import Place, awaits_calculation, uncalculated
from deepbeam_base.errors import InputError
from deepbeam_base.text import read_text

MAX_FILE_BYTES = 20_000_000
MAX_UNPACKED_BYTES = 50_000_000
DELIMITERS = ",;\t|"
MAX_COLUMNS = 200
TITLE_ROWS = 50  # the headings are among the first so many rows that are not empty
UNCALCULATED = "a formula never calculated"

Cells = list[tuple[int, list[str]]]  # the rows that are not empty, each with its line's number


class Number(str):
    """The text of a spreadsheet's true number, whose point is a decimal point in any country."""


def is_workbook(path: Path) -> bool:
    return path.is_file() and zipfile.is_zipfile(path)


def too_many_rows(most: int) -> InputError:
    return InputError(f"the table is over the limit of {most} rows. Split it.")


def read_table_text(path: Path, max_bytes: int = MAX_FILE_BYTES) -> str:
    if path.suffix.lower() in (".xls", ".xlsx") and path.is_file():
        raise InputError(
            f"{path}: this workbook is damaged, encrypted or in the old .xls format. "
            "Save it again as .xlsx or CSV."
        )
    return read_text(path, max_bytes)


def split_text(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """The rows of `Cells`, one at a time, since there may be millions."""
    lines = chain((found[0] for found in re.finditer(r".*\n|.+", text)), ["\0"])
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if cells == ["\0"]:
                return
            if any(stripped := list(map(str.strip, cells))):
                yield line, stripped
            start, line = line, reader.line_num + 1
    except csv.Error:  # a cell of over 128 kB
        start = line
    # The end mark was swallowed by a cell.
    raise InputError(f'line {start} opens a quotation mark (") that is never closed. Remove it.')


def read_sheets(path: Path, most_rows: int) -> Iterator[tuple[str, Cells]]:
    """By name, those that are not hidden."""
    import openpyxl

    try:
        has_formulas, awaited = _inspect(path, most_rows)
        content = path.read_bytes()
        with warnings.catch_warnings(action="ignore"):  # of styles and charts, which we skip
            values = openpyxl.load_workbook(io.BytesIO(content), data_only=True)
            typed = openpyxl.load_workbook(io.BytesIO(content)) if has_formulas else values
    except InputError:
        raise
    except Exception:  # openpyxl raises whatever its parsers do
        raise InputError("the workbook cannot be read. Save it again as .xlsx or CSV.") from None
    for sheet in values.worksheets:
        if sheet.sheet_state == "visible":
            last = min(sheet.max_row, most_rows + TITLE_ROWS), MAX_COLUMNS
            yield sheet.title, _cells(sheet, uncalculated(sheet, typed[sheet.title], awaited, last))


def _inspect(path: Path, most_rows: int) -> tuple[bool, bool]:
    """Refuse one too large to parse. Whether it has formulas, and whether they lack answers."""
    with zipfile.ZipFile(path) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked > MAX_UNPACKED_BYTES or path.stat().st_size > MAX_FILE_BYTES:
            raise InputError(
                f"the workbook is over the limit of {MAX_FILE_BYTES / 1e6:g} MB "
                f"({MAX_UNPACKED_BYTES / 1e6:g} MB unpacked). Save the one sheet as CSV."
            )
        sheets = [archive.read(name) for name in archive.namelist() if "worksheets/" in name]
        books = [archive.read(name) for name in archive.namelist() if name.endswith("workbook.xml")]
    for sheet in sheets:
        filled = sum(b"</v>" in row or b"</is>" in row for row in sheet.split(b"</row>"))
        if filled > most_rows + TITLE_ROWS:
            raise too_many_rows(most_rows)
    return any(b"f>" in sheet for sheet in sheets), awaits_calculation(b"".join(books))


def _cells(sheet: Any, unanswered: set[Place]) -> Cells:
    # Only the cells that exist: `iter_rows` would create every one up to a stray far corner.
    texts = {place: _text(cell) for place, cell in sheet._cells.items()}
    texts |= dict.fromkeys(unanswered, UNCALCULATED)
    for merged in sheet.merged_cells.ranges:  # a value merged downward holds for each row
        for row in range(merged.min_row, merged.max_row + 1):
            texts[row, merged.min_col] = texts.get((merged.min_row, merged.min_col), "")
    rows: dict[int, list[str]] = {}
    for (row, column), text in sorted(texts.items()):
        if text:
            cells = rows.setdefault(row, [])
            cells += [*[""] * (min(column, MAX_COLUMNS + 1) - len(cells) - 1), text]
    return list(rows.items())


def _text(cell: Any) -> str:
    if cell.value is None:
        return ""
    if cell.data_type != "n":
        return str(cell.value).strip()
    shown = percentage(cell.value, cell.number_format)
    return Number(f"{cell.value:.15g}" if shown is None else f"{shown:.15g}%")
