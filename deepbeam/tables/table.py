"""A table of tests, as people save it: finding its headings, and reading each row's numbers."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any

from deepbeam.batch.batch import MAX_BEAMS
from deepbeam.modelfile.sheets import spreadsheet
from deepbeam.modelfile.sheets.spelling import SUMMARIES, decimal_marks
from deepbeam.modelfile.sheets.spreadsheet import DELIMITERS, MAX_COLUMNS, TITLE_ROWS, Cells, Number
from deepbeam.tables.cells import Typed, read_cell
from deepbeam.tables.columns import Column, interpret, recognise, with_units
from deepbeam.tables.headings import example, is_row_of_units
from deepbeam.tables.lookalikes import doubt, refusal
from deepbeam.tables.member_kinds import BEAM, WALL, MemberKind
from deepbeam_base.errors import InputError, naming

_MAY_BE_ZERO = (
    *("rho_v", "rho_h", "rho_top", "As_top", "fyv", "fyh", "fy_top", "top_depth"),
    *("N", "As_end", "end_length", "fy_end", "H", "rho_v_fy"),
)


@dataclass
class Row:
    line: int
    cells: list[Any]  # under each heading: the text, or in our columns the number it stands for
    values: dict[str, float] = field(default_factory=dict)  # by column name, in N, mm and MPa
    problem: str = ""


@dataclass(frozen=True)
class Table:
    headings: list[str]
    columns: dict[int, Column]  # ours, by position
    rows: list[Row]
    notes: list[str]
    member: MemberKind
    marks: set[str]  # the decimal marks of our columns
    doubts: dict[str, list[str]]  # other headings that look like steel or geometry: like which

    def refusing_doubts(self, used: Collection[str] = ()) -> Table:
        if unused := {text: names for text, names in self.doubts.items() if text not in used}:
            raise InputError(refusal(unused))
        return self


def read_table(path: Path, sheet: str | None = None, *, doubtful: bool = False) -> Table:
    """If it may be `doubtful`, the caller must refuse the doubts that it finds no use for."""
    table = _from_file(path, sheet)
    with naming(path):
        return table if doubtful else table.refusing_doubts()


def _from_file(path: Path, sheet: str | None) -> Table:
    if spreadsheet.is_workbook(path):
        with naming(path):
            return _from_workbook(dict(spreadsheet.read_sheets(path, MAX_BEAMS)), sheet)
    text = spreadsheet.read_table_text(path)
    with naming(path):
        delimiter = max(DELIMITERS, key=lambda mark: _likeness(text, mark))
        rows = spreadsheet.split_text(text, delimiter)
        return _tabulate(list(islice(rows, MAX_BEAMS + TITLE_ROWS + 1)), [])


def from_records(records: Any, *, doubtful: bool = False) -> Table:
    """From dictionaries by heading, in which None and NaN (as pandas has it) are blanks."""

    def text(value: Any) -> str:
        if value is None or value != value:
            return ""
        return value.strip() if isinstance(value, str) else Number(value)

    if hasattr(records, "to_dict") and hasattr(records, "columns"):  # a pandas DataFrame
        records = records.to_dict("records")
    rows = list(records) if isinstance(records, Iterable) else [records]
    if not all(isinstance(row, Mapping) for row in rows):
        raise InputError("the table must be a file's name, or a dictionary for each row.")
    headings = list(dict.fromkeys(heading for row in rows for heading in row))
    body = [[text(row.get(heading)) for heading in headings] for row in rows]
    table = _tabulate(list(enumerate([list(map(str, headings)), *body])), [])
    return table if doubtful else table.refusing_doubts()


def _likeness(text: str, delimiter: str) -> int:
    """How many of our headings one of the first lines has, when split at this mark."""
    lines = text[:100_000].replace('"', "").split("\n")
    return _heading_row([(0, line.split(delimiter)) for line in lines if line.strip(" ,;\t")])[0]


def _heading_row(cells: Cells) -> tuple[int, int]:
    """The count of our headings in the row that has most, and its position."""
    counts = [
        sum(bool(recognise(text) or recognise(f"{text}_mm")) for text in row[: MAX_COLUMNS + 1])
        for _, row in cells[:TITLE_ROWS]
    ]
    return (max(counts), counts.index(max(counts))) if counts else (0, 0)


def _from_workbook(found: dict[str, Cells], wanted: str | None) -> Table:
    if wanted is not None:
        if wanted not in found:
            raise InputError(f'there is no sheet "{wanted}". Choose from {", ".join(found)}.')
        return _tabulate(found[wanted], [])
    counts = {name: _heading_row(cells)[0] for name, cells in found.items()}
    tables = [name for name, count in counts.items() if count > len(WALL.required)]
    whole = (name for name in tables if counts[name] >= len(BEAM.required))
    best = next(whole, None) or max(counts, key=counts.__getitem__, default="")
    notes = [f'Only the sheet "{best}" was read; --sheet chooses another.'] * (len(tables) > 1)
    return _tabulate(found.get(best, []), notes)


def _tabulate(cells: Cells, notes: list[str]) -> Table:
    count, start = _heading_row(cells)
    if count == 0:
        needed = ", ".join(example(group[0]) for group in BEAM.required)
        raise InputError(f"no row of headings was found. A table of beams has {needed}.")
    headings = list(cells[start][1])
    body = [(line, row) for line, row in cells[start + 1 :] if row != headings]
    if body and is_row_of_units(body[0][1]):
        headings = with_units(headings, body.pop(0)[1])
    while not headings[-1]:
        headings.pop()
    if len(headings) > MAX_COLUMNS:
        raise InputError(f"the table is over the limit of {MAX_COLUMNS} columns. Remove some.")
    if len(body) > MAX_BEAMS:
        raise spreadsheet.too_many_rows(MAX_BEAMS)
    member, columns = interpret(headings)
    if not body:
        raise InputError(f"there are no rows below the headings. Add one for each {member.noun}.")
    marks = decimal_marks(row[index] for _, row in body for index in columns if index < len(row))
    rows = [_read_row(line, row, headings, columns, marks, member) for line, row in body]
    seen = {column.name: headings[index] for index, column in columns.items()}
    doubts = {
        text: names
        for index, text in enumerate(headings)
        if index not in columns
        if (names := doubt(text, [row.cells[index] for row in rows], member, seen)) is not None
    }
    # A blank margin is no column.
    kept = [i for i, text in enumerate(headings) if text or any(row.cells[i] for row in rows)]
    for row in rows:
        row.cells = [row.cells[index] for index in kept]
    columns = {kept.index(index): column for index, column in columns.items()}
    return Table([headings[index] for index in kept], columns, rows, notes, member, marks, doubts)


def _read_row(
    line: int,
    texts: list[str],
    headings: list[str],
    columns: dict[int, Column],
    marks: set[str],
    member: MemberKind,
) -> Row:
    row = Row(line, [*texts, *[""] * len(headings)][: len(headings)])
    problems = []
    if any(texts[len(headings) :]):
        problems.append("it has more cells than there are headings. Look for a stray comma.")
    if texts[0].lower().rstrip(":.") in SUMMARIES:
        problems.append(
            f'"{texts[0]}" looks like a summary of the other rows, not a {member.noun}.'
        )
    for index, column in columns.items():
        try:
            value = read_cell(row.cells[index], column, marks)
            if value == 0 and column.name not in _MAY_BE_ZERO:
                raise InputError("it is zero. Give a value, or if it is unknown leave it blank.")
        except InputError as error:
            problems.append(f"{headings[index]}: {error}")
            continue
        row.cells[index] = (
            None if value is None else Typed.of(value / column.size, row.cells[index])
        )
        if value:
            row.values[column.name] = value
    for group in member.required:
        if not any(name in row.values for name in group):
            empty = next(headings[i] for i, column in columns.items() if column.name in group)
            problems.append(f"{empty} is blank. Every {member.noun} needs it.")
    row.problem = problems[0] if problems else ""
    return row
