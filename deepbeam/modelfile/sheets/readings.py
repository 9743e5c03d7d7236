"""The wanted columns of a laboratory's file, whatever else stands round them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import chain, islice
from pathlib import Path
from typing import Any

import numpy as np

from deepbeam.modelfile.sheets import spreadsheet
from deepbeam.modelfile.sheets.column import (
    GAPS,
    Column,
    Wanted,
    may_be_a_name,
    name_and_unit,
    unit_in,
)
from deepbeam.modelfile.sheets.spelling import SUMMARIES, decimal_marks, words
from deepbeam.modelfile.sheets.spreadsheet import DELIMITERS, MAX_COLUMNS, UNCALCULATED, Cells
from deepbeam_base.errors import InputError, naming

MAX_BYTES = 500_000_000
MAX_SHEET_ROWS = 1_048_576
PREAMBLE = 200  # the headings are among the first so many rows that are not empty
_NUMBER = re.compile(r"'?[+\u2212-]?[.,]?\d[\d.,' ’\u00a0\u202f]*([eE][+-]?\d+)?( ?[^\d\s;|]+)?")
_SUMMARIES = {*SUMMARIES, "min", "max", "avg"}

Rows = Iterable[tuple[int, list[str]]]


def read_columns(path: Path, wanted: Sequence[Wanted], sheet: str | None) -> dict[str, Column]:
    """By role. Their cells are still text."""
    if spreadsheet.is_workbook(path):
        with naming(path):
            return _tabulate(_sheet(path, wanted, sheet), wanted)
    text = spreadsheet.read_table_text(path, MAX_BYTES)
    with naming(path):
        if sheet is not None:
            raise InputError("only an xlsx file has sheets. Leave sheet out.")
        marks = (*reversed(DELIMITERS), " ")  # in a tie, a comma is more likely a decimal mark
        delimiter = max(marks, key=lambda mark: _likeness(text, mark, wanted))
        return _tabulate(spreadsheet.split_text(text, delimiter), wanted, delimiter == " ")


def given_columns(table: Mapping[Any, Any], wanted: Sequence[Wanted]) -> dict[str, Column]:
    """The same, of arrays by their headings, such as a pandas DataFrame."""
    keys = list(table)
    headings, found = list(map(str, keys)), {}
    for one, index in _places(headings, wanted).items():
        try:
            cells = np.ravel(table[keys[index]])
        except (ValueError, IndexError):
            raise InputError(f"{one.role}: give one array of numbers.") from None
        is_text = cells.dtype.kind not in "iuf"
        cells = list(map(str, cells)) if is_text else cells.astype(float)  # type: ignore[assignment]
        unit, lines = name_and_unit(headings[index])[1], 1 + np.arange(len(cells))
        found[one.role] = Column(one, headings[index], unit, cells, lines, {"."})
    if len({len(column.cells) for column in found.values()}) > 1:
        counts = ", ".join(f"{role} has {len(own.cells)}" for role, own in found.items())
        raise InputError(f"give as many values of each: {counts}.")
    return found


def _likeness(text: str, delimiter: str, wanted: Sequence[Wanted]) -> tuple[int, int]:
    lines = text[:200_000].replace('"', "").split("\n")[:PREAMBLE]
    rows = [[cell.strip() for cell in line.split(delimiter)] for line in lines if delimiter in line]
    numbers = sum(bool(_NUMBER.fullmatch(cell)) for row in rows for cell in row)
    if delimiter == " ":  # which may also stand beside the true delimiter, or before a unit
        numbers -= sum(line.count(mark) for line in lines for mark in ";\t|") + 1
        numbers -= sum(line.count(", ") for line in lines)
    return _heading_row(rows, wanted)[0] * (numbers >= 0), numbers


def _heading_row(rows: Sequence[list[str]], wanted: Sequence[Wanted]) -> tuple[int, int]:
    """The count of the wanted headings in the row that has most, and its position."""
    counts = [
        0 if _is_readings(row) else sum(bool(one.places(row[:MAX_COLUMNS])) for one in wanted)
        for row in rows
    ]
    return (max(counts), counts.index(max(counts))) if counts else (0, 0)


def _is_readings(row: Sequence[str]) -> bool:
    """Whether it has more numbers than words."""
    cells = [cell for cell in row[:MAX_COLUMNS] if cell.lower() not in GAPS]
    return 2 * sum(bool(_NUMBER.fullmatch(cell)) for cell in cells) > len(cells)


@lru_cache(maxsize=1)  # each gauge has its column in the same workbook
def _workbook(path: Path, *_version: int) -> dict[str, Cells]:
    return dict(spreadsheet.read_sheets(path, MAX_SHEET_ROWS))


def _sheet(path: Path, wanted: Sequence[Wanted], name: str | None) -> Cells:
    sheets = _workbook(path, path.stat().st_mtime_ns, path.stat().st_size)
    if name is None:
        counts = {
            name: _heading_row([row for _, row in cells[:PREAMBLE]], wanted)[0]
            for name, cells in sheets.items()
            if cells
        }
        best = [name for name, count in counts.items() if count == max(counts.values())]
        if len(best) > 1:
            raise InputError(f"say which sheet has the readings, with sheet: {', '.join(best)}.")
        return sheets[best[0]] if best else []
    if str(name) not in sheets:
        raise InputError(f'there is no sheet "{name}". Choose from {", ".join(sheets)}.')
    return sheets[str(name)]


def _places(headings: Sequence[str], wanted: Sequence[Wanted]) -> dict[Wanted, int]:
    found = {}
    for one in wanted:
        places = one.places(headings) or ([one.number - 1] if one.number else [])
        if len(places) > 1:
            numbers = " and ".join(f'{place + 1} ("{headings[place]}")' for place in places)
            raise InputError(f"columns {numbers} could each be {one.role}. Give its number.")
        if places:
            found[one] = places[0]
        elif not one.optional:
            known = ", ".join(f'"{text[:40]}"' for text in headings[:30] if text)
            raise InputError(
                (f'there is no column "{one.name}". ' if one.name else "")
                + f"Say which column is {one.role}, by its heading or its number. "
                + (f"The headings are {known}." if known else "No headings were found.")
            )
    return found


def _tabulate(rows: Rows, wanted: Sequence[Wanted], spaced: bool = False) -> dict[str, Column]:
    rows = iter(rows)
    head = list(islice(rows, PREAMBLE))
    count, start = _heading_row([row for _, row in head], wanted)
    if not count:  # the columns go by number, under at most a row of headings and one of units
        first = next((i for i, (_, row) in enumerate(head) if _is_readings(row)), 0)
        above = range(max(first - 2, 0), first)
        start = next((i for i in above if len(head[i][1]) >= len(head[first][1])), first - 1)
        if start < 0 or len(head[start][1]) < len(head[first][1]):
            head, start = [(0, []), *head[first:]], 0
    headings = head[start][1][head[start][1][:1] == ["#"] and spaced :]
    places, body = _places(headings, wanted), head[start + 1 :]
    names = {i: headings[i] if i < len(headings) else "" for i in places.values()}
    units = {index: name_and_unit(name)[1] for index, name in names.items()}
    while body and not any(_NUMBER.fullmatch(c) for c in _picked(body[0][1], places.values())):
        row = body.pop(0)[1]  # of units, or of remarks
        if UNCALCULATED in row:
            body.insert(0, (head[start][0] + 1, row))
            break
        for index, below in zip(units, map(unit_in, _picked(row, units)), strict=True):
            own = "" if may_be_a_name(names[index]) else unit_in(units[index])
            if below and own and words(own) != words(below):
                raise InputError(f'"{names[index]}" has "{below}" below it. Keep the right unit.')
            units[index] = below or units[index]
    lines, cells = [], []
    for line, row in _readings(chain(body, rows), headings, spaced):
        lines.append(line)
        cells += _picked(row, places.values())
    if not lines:
        raise InputError("there are no readings below the headings.")
    marks = decimal_marks(cells[:5000] + cells[:: 1 + len(cells) // 5000])
    marks = marks or decimal_marks(cell for _, row in body for cell in row)
    return {
        one.role: Column(
            one, names[i] or str(i + 1), units[i], cells[k :: len(places)], np.array(lines), marks
        )
        for k, (one, i) in enumerate(places.items())
    }


def _picked(row: list[str], places: Iterable[int]) -> list[str]:
    with suppress(IndexError):
        return [row[index] for index in places]
    return [row[index] if index < len(row) else "" for index in places]


def _readings(rows: Rows, headings: list[str], spaced: bool) -> Iterator[tuple[int, list[str]]]:
    """Without repeated headings, totals and remarks."""
    width = len(headings)
    for line, row in rows:
        if row == headings or row[0].lower().rstrip(":.") in _SUMMARIES or row[0][:2] == "# ":
            continue
        if not any(row[1:]) and row[0].lower() not in GAPS and not _NUMBER.fullmatch(row[0]):
            continue
        if width and (any(row[width:]) or (spaced and not all(_picked(row, range(width))))):
            raise InputError(
                f"line {line} has {len(row)} cells under {width} headings. Give each column a "
                "heading, and part the columns by semicolons."
            )
        yield line, row
