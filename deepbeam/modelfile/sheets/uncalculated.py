"""The formulas of a workbook that nothing has calculated.

A library that writes a formula leaves no answer, or a zero. A true zero looks the same in its
cell, so the rest of the workbook must tell them apart.
"""

from __future__ import annotations

import re
from typing import Any

Place = tuple[int, int]  # row and column

_PLACEHOLDERS = (None, 0, "0")
_OPERAND = re.compile(r"\$?[A-Z]{1,3}\$?\d+|\d*\.?\d+|PI\(\)")


def awaits_calculation(workbook_xml: bytes) -> bool:
    """A spreadsheet program records its calculation. A library does not, or asks for one."""
    asks = rb"""fullCalcOnLoad=["'](1|true)|calcCompleted=["'](0|false)"""
    return b"calcPr" not in workbook_xml or re.search(asks, workbook_xml) is not None


def uncalculated(answers: Any, typed: Any, awaited: bool, last: Place) -> set[Place]:
    """Of one sheet, as read with its answers and as typed, up to the `last` place."""
    formulas = {place: cell.value for place, cell in typed._cells.items() if cell.data_type == "f"}
    # LibreOffice may save a library's zeros again as they are, and then says nothing of it.
    stale = awaited or any(
        answers.cell(*place).value == 0 and _is_positive(formula, answers)
        for place, formula in formulas.items()
    )
    found = set()
    for first, formula in formulas.items():
        for place in _filled_by(formula, first, last):
            cell = answers.cell(*place)
            # A formula whose answer is "" has the type "str"; one without any answer has none.
            missing = cell.value is None and cell.data_type != "str"
            if missing or (stale and cell.value in _PLACEHOLDERS):
                found.add(place)
    return found


def _is_positive(formula: Any, answers: Any) -> bool:
    """Whether it only adds, multiplies and divides positive numbers."""
    if not isinstance(formula, str) or not re.fullmatch(r"=[*/+^% ()]*", _OPERAND.sub("", formula)):
        return False
    if re.search(r"\d\(", formula):  # LOG10( is no cell
        return False
    from openpyxl.utils.cell import coordinate_to_tuple

    def value(operand: str) -> Any:
        if operand[0] in ".0123456789" or operand == "PI()":
            return 1 if operand.strip("0.") else 0
        cell = answers._cells.get(coordinate_to_tuple(operand.replace("$", "")))
        return cell and cell.value

    values = [*map(value, _OPERAND.findall(formula))]
    return bool(values) and all(isinstance(one, int | float) and one > 0 for one in values)


def _filled_by(formula: Any, first: Place, last: Place) -> list[Place]:
    """An array formula stands in the first cell of its range."""
    from openpyxl.utils.cell import range_boundaries

    if not getattr(formula, "ref", None):
        return [first]
    _, _, right, bottom = range_boundaries(formula.ref)
    rows = range(first[0], max(first[0], min(bottom or last[0], last[0])) + 1)
    columns = range(first[1], max(first[1], min(right or last[1], last[1])) + 1)
    return [(row, column) for row in rows for column in columns]
