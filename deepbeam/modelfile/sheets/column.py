"""One column of readings: how a user names it, its unit, and its numbers."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import product

import numpy as np

from deepbeam.modelfile.quantities import unit_size
from deepbeam.modelfile.sheets.spelling import BLANKS, number_and_unit, plain, words
from deepbeam.units import SIZES
from deepbeam_base.arrays import Floats, Ints
from deepbeam_base.errors import InputError

GAPS = frozenset((*BLANKS, "nan", "-nan", "#n/a", "#nv", "<na>", "inf", "-inf"))
PIXELS = ("px", "pix", "pixel", "pixels")
_MICRO = "microstrain microstrains μstrain ustrain με μe ue μm_m um_m μin_in uin_in μ"
_STRAINS = {
    **dict.fromkeys(("", "1", "strain", "mm_mm", "m_m", "in_in"), 1.0),
    **dict.fromkeys(("%", "percent"), 1e-2),
    **dict.fromkeys(("‰", "mm_m", "permille", "millistrain", "mε"), 1e-3),
    **dict.fromkeys(_MICRO.split(), 1e-6),
}
_BARE = [unit for kind in ("length", "force", "time") for unit in SIZES[kind]]
_BARE += [*PIXELS, "μm", "um", *(unit for unit in _STRAINS if unit not in ("", "1", "strain"))]
_IN_BRACKETS = re.compile(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]")
_AT_THE_END = re.compile(
    rf"(.+?)(?: in |[\s_/,]+)({'|'.join(_BARE).replace('_', '[_/]')})", re.IGNORECASE
)
_FACTOR = re.compile(r"([+-]?\d*\.?\d+)\s*\*\s*(.+)|([+-])\s*(.+)")


def name_and_unit(heading: str) -> tuple[str, str]:
    text = plain(heading).lstrip("#% ")  # the mark of a comment
    found = _IN_BRACKETS.fullmatch(text) or _AT_THE_END.fullmatch(text)
    is_unit = found and found[2] not in ("M", "S")  # middle and south
    return (found[1], found[2].strip()) if found and is_unit else (text, "")


@lru_cache(maxsize=1024)
def _key(name: str) -> str:
    return words(name).replace("_", "")


def may_be_a_name(heading: str) -> bool:
    """Whether its unit is a lone letter, as in LVDT_N. A unit stated elsewhere overrules that."""
    return bool(re.search(r"[\s_][mnNs]$", heading))


def size_of(unit: str, kind: str) -> float:
    """One such unit in N, mm and s, or as a plain strain."""
    if kind != "strain":
        return unit_size(unit, kind)
    if words(unit) not in _STRAINS:
        raise InputError(f'"{unit}" is not a unit of strain. Use microstrain, ‰, % or mm/mm.')
    return _STRAINS[words(unit)]


def unit_in(cell: str) -> str:
    """The unit that is all that this cell says; or none."""
    text = plain(cell).strip("()[] ")
    if text.lower() in (*GAPS, *PIXELS):
        return text * (text.lower() in PIXELS)
    for kind in ("strain", "length", "force", "time"):
        with suppress(InputError):
            return text * bool(size_of(text, kind))
    return ""


@dataclass(frozen=True)
class Wanted:
    """A column as the user names it, such as "LVDT 1", 3 or "-2 * Jack [kN]"."""

    role: str
    given: str | int | None = None
    usual: tuple[str, ...] = ()  # headings to look for if none is given, the best first
    optional: bool = False

    @cached_property
    def _parts(self) -> tuple[float | None, str]:
        text = "" if self.given is None else str(self.given).strip()
        if found := _FACTOR.fullmatch(text):
            return float(found[1] or found[3] + "1"), found[2] or found[4]
        return None, text

    @property
    def factor(self) -> float | None:
        """None unless the user has stated one, if only by its sign."""
        return self._parts[0]

    @property
    def name(self) -> str:
        return self._parts[1]

    @cached_property
    def stem_and_unit(self) -> tuple[str, str]:
        """What ends a name in brackets may be its unit, or only more of the name."""
        found = _IN_BRACKETS.fullmatch(self.name)
        return (found[1], unit) if found and (unit := unit_in(found[2])) else (self.name, "")

    @property
    def number(self) -> int | None:
        stem = self.stem_and_unit[0]
        return int(stem) if stem.isdecimal() and int(stem) else None

    def places(self, headings: Sequence[str]) -> list[int]:
        """Of the headings that fit best. Letter case only settles a tie, as between X and x."""
        if self.number:
            return []
        stems = [name_and_unit(heading)[0] for heading in headings]
        tries = product((self.name, self.stem_and_unit[0]), (headings, stems))
        for name, texts in tries if self.name else product(self.usual, [stems]):
            if fit := [i for i, text in enumerate(texts) if text and _key(text) == _key(name)]:
                return [i for i in fit if texts[i] == name] or fit
        return []


@dataclass(frozen=True)
class Column:
    wanted: Wanted
    heading: str
    unit: str  # as the file has it; empty if it has none
    cells: Sequence[str] | Floats
    lines: Ints  # the number of each cell's line
    marks: set[str]  # the decimal marks of its table

    def parsed(self) -> Column:
        """With numbers for cells and NaN for gaps, times the user's factor, and with their unit."""
        numbers, units = self._numbers()
        others = [self.wanted.stem_and_unit[1], *units]
        is_own = not any(others) or (unit_in(self.unit) and not may_be_a_name(self.heading))
        named = {words(unit): unit for unit in (self.unit * bool(is_own), *others) if unit}
        if len(named) > 1:
            both = " and ".join(f'"{unit}"' for unit in named.values())
            raise InputError(f'the column "{self.heading}" is said to be in {both}. Keep one.')
        factor = 1 if self.wanted.factor is None else self.wanted.factor
        cells = np.where(np.isfinite(numbers), factor * numbers, np.nan)
        return replace(self, cells=cells, unit=next(iter(named.values()), ""))

    def _numbers(self) -> tuple[Floats, set[str]]:
        if isinstance(self.cells, np.ndarray):
            return self.cells, set()
        whole = "\n".join("nan" if cell.lower() in GAPS else cell for cell in self.cells)
        comma = self.marks == {","}
        if ("." if comma else ",") not in whole:  # plain numbers, which are quick to read
            with suppress(ValueError):
                texts = whole.replace(",", ".").split("\n")
                return np.array(texts, float).reshape(len(self.cells)), set()
        numbers, units = np.full(len(self.cells), np.nan), set()
        for row, cell in enumerate(self.cells):
            try:
                if cell.lower() not in GAPS:
                    numbers[row], unit = number_and_unit(cell, self.marks)
                    if unit and unit not in units and not unit_in(unit):
                        raise InputError(f'"{cell[:40]}" is not a number.')
                    units.add(unit)
            except InputError as error:
                raise InputError(f'line {self.lines[row]}, "{self.heading}": {error}') from None
        return numbers, units - {""}
