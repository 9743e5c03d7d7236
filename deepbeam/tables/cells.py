"""The number in a table's cell, read by the decimal mark that the table as a whole uses."""

from __future__ import annotations

import re

from deepbeam.modelfile.quantities import unit_size
from deepbeam.modelfile.sheets.spelling import BLANKS, number_and_unit
from deepbeam.tables.columns import Column
from deepbeam.tables.member_kinds import KINDS
from deepbeam_base.errors import InputError

# Without its sign, each of these would be another member.
_NEGATIVE = {
    "N": "N is a compression. For tension, write a model file.",
    "H": "H pulls outward. For an inward force, write a model file.",
}
_TRACE = 0.03  # per cent: a smaller number under such a heading is likely a plain ratio


class Typed(float):
    """A cell's number, which is written back just as it was typed if that is plain enough."""

    text: str

    @classmethod
    def of(cls, number: float, text: str) -> Typed:
        typed = cls(f"{number:.15g}")
        plain = re.fullmatch(r"[0-9]+(\.[0-9]+)?", text) and float(text) == typed
        typed.text = text if plain else f"{number:.15g}"
        return typed


def read_cell(text: str, column: Column, marks: set[str]) -> float | None:
    """In N, mm and MPa; None if it is blank. A unit in the cell overrules the column's."""
    if text.lower() in BLANKS:
        return None
    number, unit = number_and_unit(text, marks)
    if number < 0:
        cure = _NEGATIVE.get(column.name, "Correct it, or if it is unknown leave it blank.")
        raise InputError(f"{text} is negative. {cure}")
    if column.name.startswith("rho") and column.size == 0.01 and not unit and 0 < number < _TRACE:
        raise InputError(
            f"{number:g}% is almost no steel. If it is a plain ratio, take the % out of the "
            f"heading; if not, write {number:g}% in the cell."
        )
    return number * (unit_size(unit, KINDS[column.name]) if unit else column.size)


def read_own_cell(text: str, marks: set[str], percentage: bool) -> float | str | None:
    """Of a column that is not ours: its number as typed, or else its text."""
    if text.lower() in BLANKS:
        return None
    try:
        number, unit = number_and_unit(text, marks)
    except InputError:
        return str(text)
    if unit == "%":
        return number if percentage else number / 100
    return str(text) if unit else number
