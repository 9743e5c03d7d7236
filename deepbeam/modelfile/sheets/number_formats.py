"""Whether a spreadsheet's number format shows a cell as a percentage (ECMA-376, 18.8.31)."""

from __future__ import annotations

import functools
import operator
import re
import unicodedata
from typing import NamedTuple

# Quoted text; an escaped, padding or filling character; a colour, condition or currency; any other.
_TOKEN = re.compile(r'"[^"]*"?|[\\_*].|\[[^\]]*\]|.', re.DOTALL)
_CONDITION = re.compile(r"\[\s*([<>=]{1,2})\s*([+-]?\d*\.?\d+(?:[eE][+-]?\d+)?)\s*\]")
_COMPARISONS = {"<": operator.lt, "=": operator.eq, ">": operator.gt}
_PERCENT_IN_TEXT = re.compile(r"(?<!\d)(%|pct|per ?cent)", re.IGNORECASE)


class _Section(NamedTuple):
    signs: str  # of its condition, such as "<="; empty if it has none
    bound: float
    factor: int | None  # from the cell's value to the percentage that it shows


def percentage(value: float, number_format: str) -> float | None:
    """The percentage shown. A bare % multiplies by 100; one that is quoted or escaped does not."""
    for signs, bound, factor in _sections(number_format):
        if not signs or any(_COMPARISONS[sign](value, bound) for sign in signs):
            return None if factor is None else factor * value
    return None


@functools.lru_cache(maxsize=256)
def _sections(number_format: str) -> list[_Section]:
    """Those that show a number, and not merely a dash or a word."""
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(number_format):
        if token == ";":
            parts.append([])
        else:
            parts[-1].append(token)
    sections = []
    for tokens in parts:
        if re.search("[0#?]|general", "".join(t for t in tokens if len(t) == 1), re.IGNORECASE):
            condition = next(filter(None, map(_CONDITION.fullmatch, tokens)), None)
            signs, bound = condition.groups() if condition else ("", 0)
            sections.append(_Section(signs, float(bound), _factor(tokens)))
    return sections


def _factor(tokens: list[str]) -> int | None:
    if "%" in tokens:
        return 100
    text = "".join(token.lstrip("\\") for token in tokens if token[0] not in "_*0123456789")
    return 1 if _PERCENT_IN_TEXT.search(unicodedata.normalize("NFKC", text)) else None
