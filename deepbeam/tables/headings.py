"""A heading of a table of tests as a stem and a unit."""

from __future__ import annotations

import re
from collections.abc import Sequence

from deepbeam.modelfile.sheets.spelling import words
from deepbeam.tables.member_kinds import KINDS
from deepbeam.units import SIZES

_PERCENT = dict.fromkeys(("pct", "percent", "per_cent"), 0.01)


def unit_sizes(kind: str) -> dict[str, float]:
    """By the units' words."""
    return _SIZES[kind]


_SIZES = {
    kind: {words(unit): size for unit, size in SIZES[kind].items()}
    | (_PERCENT if kind == "ratio" else {})
    for kind in dict.fromkeys(KINDS.values())
}
_KIND_OF_UNIT = {unit: kind for kind, sizes in _SIZES.items() for unit in sizes}
_UNITS = sorted(filter(None, _KIND_OF_UNIT), key=len, reverse=True)


def stem_and_unit(heading: str) -> tuple[str, str]:
    text = words(heading)
    unit = next((unit for unit in _UNITS if text.endswith(f"_{unit}")), "")
    return text.removesuffix(f"_{unit}"), unit


def symbol(stem: str) -> str:
    """The same for f'c, f_c' and f'_c: its letters, and then its prime."""
    return re.sub("[_']", "", stem) + "'" * (stem.find("'") > 0)


def kind_of(heading: str) -> str:
    """Of its unit. Without one, it is a ratio."""
    return _KIND_OF_UNIT[stem_and_unit(heading)[1]]


def has_unit(heading: str) -> bool:
    return bool(stem_and_unit(heading)[1])


def is_percentage(heading: str) -> bool:
    return stem_and_unit(heading)[1] in ("%", *_PERCENT)


def is_note(heading: str) -> bool:
    """Whether the user has marked the column as one to leave unread."""
    return words(heading).startswith("note")


def is_row_of_units(cells: Sequence[str]) -> bool:
    numbers = any(cell[:1].isdigit() for cell in cells)
    return not numbers and sum(words(cell) in _UNITS for cell in cells) >= 3


def example(name: str, unit: str = "") -> str:
    """Our name with this unit if it fits, and otherwise with its SI unit."""
    known = SIZES[KINDS[name]]
    spelt = next((own for own in known if words(own) == unit), next(iter(known)))
    in_percent = "%" in known and unit in ("%", *_PERCENT)
    return f"{name}_{'percent' if in_percent else spelt}".rstrip("_")
