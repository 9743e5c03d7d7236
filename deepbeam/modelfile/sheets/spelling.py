"""Headings and numbers, however a paper, LaTeX or a country's spreadsheets spell them."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable

from deepbeam.modelfile.quantities import split
from deepbeam.modelfile.sheets.spreadsheet import UNCALCULATED, Number
from deepbeam_base.errors import InputError

BLANKS = ("", "-", "--", "–", "—", "n/a", "na", "none", "null")  # cells with no value
SUMMARIES = ("total", "sum", "mean", "average", "median", "minimum", "maximum")
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")  # thousands, or three decimals
_PRIME = re.compile(r"[\u2018\u2019\u201b\u2032\u2035\u00b4\u02b9\u02bc\u02ca`]|\\prime")
# LaTeX and HTML, the marks of footnotes, and the point in a product.
_MARKUP = re.compile(
    r"\\(?:math[a-z]+|text[a-z]*|rm|it|bf|cdot|left|right)(?![a-z])|\\var(?=rho)|\\[,;! ]"
    r"|</?su[bp]>|[\\${}^*†‡·⋅\u00ad]"
)


def plain(heading: str) -> str:
    """In its own letter case, with subscripts and italics as ordinary letters."""
    text = unicodedata.normalize("NFKC", _PRIME.sub("'", heading[:200]))
    text = _MARKUP.sub(lambda found: " " * (found[0][1:] in (",", ";", " ")), text)
    return text.replace("\u03c1", "rho").replace("\u03c9", "omega").strip()


def words(heading: str) -> str:
    """In lower case, joined by underscores."""
    text = plain(heading).lower().replace("\u03c1", "rho").replace("%", " % ")
    text = re.sub(r"(?<![a-z])([kmg]) (n|pa)\b", r"\1\2", text)  # "k N" is not newtons
    return re.sub(r"[\s_()\[\],:~./\u200b\ufeff\u2010-\u2014\u2212-]+", "_", text).strip("_")


def decimal_marks(texts: Iterable[str]) -> set[str]:
    """Those that some cell proves to be in use."""
    typed = (text for text in texts if not isinstance(text, Number))
    found = (re.fullmatch(r"([+-]?\d*([.,])\d+) ?%?", text) for text in typed)
    return {match[2] for match in found if match and not _EITHER.fullmatch(match[1])}


def number_and_unit(text: str, marks: set[str]) -> tuple[float, str]:
    """Of a cell, by the decimal marks that its table uses."""
    if text == UNCALCULATED:
        raise InputError(
            "its formula was never calculated. Open the workbook in a spreadsheet program, "
            "recalculate it (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice) and save it."
        )
    return split(text if isinstance(text, Number) else _with_point(text, marks))


def _with_point(text: str, marks: set[str]) -> str:
    plain = unicodedata.normalize("NFKC", text[:100]).replace("\u200b", "").lstrip("'")
    plain = re.sub(r"(?<=\d)[ '’](?=\d{3}(?!\d))", "", plain)
    digits = re.split(r"[^\d.,+-]", plain)[0]
    if marks == {","}:
        if re.fullmatch(r"[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?", digits):
            plain = plain.replace(".", "")
        return plain.replace(",", ".")
    if _EITHER.fullmatch(digits):
        if marks == {"."}:
            return plain.replace(",", "")
        if marks:
            raise InputError(
                f"{digits} could be thousands or decimals, as the table has both decimal points "
                "and decimal commas. Use one kind throughout."
            )
    return plain
