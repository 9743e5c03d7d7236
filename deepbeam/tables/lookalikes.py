"""Unknown columns that look like steel, geometry or a load, which the member would then lack.

Such a column is harmless if a known one says the same already, as rho_v does for a spacing.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from deepbeam.modelfile.sheets.spelling import BLANKS
from deepbeam.tables.headings import example, is_note, is_percentage, kind_of, stem_and_unit, symbol
from deepbeam.tables.member_kinds import KINDS, WALL, MemberKind


class _Clue(NamedTuple):
    """What a heading may stand for, if it matches either pattern."""

    symbols: str  # matches its whole symbol or, for steel, the whole subscript
    words: str  # matches anywhere in it
    columns: str  # empty if a table has no column for such a thing
    strengths: str = ""  # the columns if the heading is a strength of steel

    def fits(self, letters: str | None, stem: str) -> bool:
        by_symbol = self.symbols and letters is not None and re.fullmatch(self.symbols, letters)
        return bool(by_symbol or (self.words and re.search(self.words, stem)))


# In each list, the first clue that fits is used.
_STEELS = (
    _Clue("", "diag|inclin|bent|frp", ""),
    _Clue("[vsw]?h.*|v2", "horiz|hor_|skin|side|(^|_)a?s?h(_|$)", "rho_h", "fyh"),
    _Clue(".*'|s?[c2]", "(^|_)top|compr|hanger", "rho_top", "fy_top"),
    _Clue("w", "", "rho rho_v", "fyv"),  # ACI's rho_w is the tie, and Eurocode's the stirrups
    _Clue(
        "s?[vw].*|y|z", "vert|stirrup|link|hoop|web|transv|shear|spacing|^as?[vw]_", "rho_v", "fyv"
    ),
    _Clue("x", "", "rho rho_h", "fy fyh"),
    _Clue("s|s?t", "", "rho rho_v", "fy fyv"),
    _Clue("be?|e|end", "bound|(^|_)end", "rho As_end", "fy fy_end"),
    _Clue(
        "[lk1]?|sl|min|max|bal", "tens|long|main|bot|flex|bar|tie|yield", "rho As_end", "fy fy_end"
    ),
    _Clue(
        "", "^(steel|reinforcement|reinf)(_(ratio|area|grade|type))?$", "rho As_end", "fy fy_end"
    ),
)
_WALL_STEELS = (
    _Clue("s?t", "transv|hoop", "rho_h", "fyh"),
    _Clue("s?l", "long", "rho_v", "fyv"),
    _Clue("w", "^web(?!.*(vert|hor))", "rho_v rho_h", "fyv fyh"),
    *_STEELS,
)
_GEOMETRY = (
    _Clue("[bht]f[a-z12]?|beff", "flange|opening|hole|(^|_)duct|haunch|taper|barbell|notch", ""),
    _Clue("", "bound.*(width|thick)", ""),
    _Clue("lbe|lc", "bound", "end_length"),
    _Clue(
        "[lw]b[a-z12]?|[lwb]p[a-z12]?|wt|wtp", "plate|bearing|(^|_)pad", "load_plate support_plate"
    ),
    _Clue("", "column|(support|load(ing)?)_(width|length|size)", "load_plate support_plate"),
    _Clue("d'|d2", "top_cover", "top_depth"),
    _Clue("da|dmax", "^(max.*)?agg.*(size|max|diam)|^max.*agg", "aggregate"),
    _Clue("av?", "shear_span", "shear_span load_height"),
    _Clue("d[01e]", "effective_depth", "effective_depth"),
    _Clue("d|dt|dtot", "cover", "depth"),
    _Clue("h[0-9otbew]?|htot|heff|hload", "depth|height", "depth load_height"),
    _Clue("t|b[0-9o]", "width|breadth|thick", "width"),
    _Clue(
        "l[0-9osntew]?|leff|ltot", "span|^((beam|wall|total|overall|clear)_)?length", "span length"
    ),
    _Clue("", "overhang", "overhang"),
)

_RESULT_OR_MIX = re.compile(  # what a test showed, or what is in the concrete
    r"crack|defl|displ|strain|slip|drift|mode|fail|neutral|fib(re|er)|densit|kg_m|pcf|lb_ft3"
)
_PROPORTION = re.compile(r"(a|a_?v|l\w?|h\w?)_[dhl](_?w)?")  # such as a/d and hw/lw
_QUOTIENT = re.compile(r"/|_to_|_over_|ratio|slender|type|shape")
_STEEL_SYMBOL = re.compile(  # The group that matches is the subscript.
    r"""\d*(?:rho|omega|\?+|\u00ef\W?|\ufffd+)(.*)  # a ratio; saving may have spoilt its rho
    | [pr]([vhwlts]|s[vhw]|w[vh]|')        # a ratio whose rho lost its font
    | fs?y(.{0,4})                         # a yield strength
    | as(['12bchlptvw]{0,2}|tot)           # an area, such as Asc
    | a([vwh][vhfs]?|[pf]s?)               # an area, such as Av
    """,
    re.VERBOSE,
)
_SPACINGS = {
    "s": "v",
    "sv": "v",
    "sw": "v",
    "s1": "v",
    "sh": "h",
    "s2": "h",
}  # and their subscripts
_STEEL_WORD = re.compile(
    r"stirrup|hoop|steel|reinf|rebar|spacing|yield|rho|frp|transverse|longitudinal|skin"
    r"|(^|_)(bars?|links|link(?=_)|ties?|mesh|fy|as[vwh]?|a[vh])(_|$)"
    r"|(web|vert|horiz).*(ratio|area)"
)
_WEB_WORD = re.compile(r"web|vert|horiz|shear_ratio")  # steel too, if its unit is % or an area
_AXIAL_SYMBOL = re.compile(r"n(u|uc|ed|0)?|hu?")
_AXIAL_WORD = re.compile(r"axial|^alr$|^[np]_(a_?g?_f|f'?_?c)|horizontal_(load|force)")
_PRESTRESS = re.compile(r"prestr|tendon|strand|post_tens|^f_?(p[euyi]|se)$")
_SMALL_NUMBER = re.compile(r"[0-3]?[.,]\d+ ?%?")
_ALSO_GIVES = {"As": ("rho",), "As_top": ("rho_top",), "rho_v_fy": ("rho_v", "fyv")}


def doubt(
    heading: str, cells: Sequence[str], member: MemberKind, seen: Mapping[str, str]
) -> list[str] | None:
    """As `resembled`, but a column that is empty, zero or marked as a note is harmless."""
    filled = [cell for cell in cells if cell.lower() not in BLANKS and cell.strip("0.,% ")]
    if is_note(heading) or not filled:
        return None
    names = resembled(heading, member, seen)
    may_be_ratio = kind_of(heading) == "ratio" and not _QUOTIENT.search(heading)
    if names is None and may_be_ratio and all(map(_SMALL_NUMBER.fullmatch, filled)):
        # If web steel has a strength but no ratio, this may be that ratio, in any language.
        webs = {"rho_v": "fyv", "rho_h": "fyh"}
        return [rho for rho, fy in webs.items() if fy in seen and rho not in _given(seen)] or None
    return names


def resembled(heading: str, member: MemberKind, seen: Mapping[str, str]) -> list[str] | None:
    """The known columns that the table lacks and that this heading may stand for.

    `seen` has the headings of the known columns, by name. The list is empty for something that no
    table can give. None means that the column is harmless.
    """
    names = _meanings(heading, member)
    if names is None:
        return None
    possible = [name for name in names if name in member.columns]
    if not possible:
        is_length = names and KINDS[names[0]] == "length"  # of another kind of member
        return None if is_length else []
    # hw may not reach to the load, and b may be a flange's, so a column like them still counts.
    unsure = {name for name, text in seen.items() if symbol(stem_and_unit(text)[0]) in ("hw", "b")}
    given = _given(seen) - unsure
    return [name for name in possible if name not in given] or None


def steel_subscript(heading: str) -> str | None:
    """The subscript, if this is a symbol for a ratio, area, strength or spacing of steel."""
    letters = symbol(stem_and_unit(heading)[0])
    if kind_of(heading) == "length":
        return _SPACINGS.get(letters)
    if letters == "p":
        return "" if is_percentage(heading) else None
    found = _STEEL_SYMBOL.fullmatch(letters)
    return "".join(filter(None, found.groups())) if found else _SPACINGS.get(letters)


def _meanings(heading: str, member: MemberKind) -> list[str] | None:
    """The columns, of any kind of member, that this heading may stand for."""
    (stem, unit), kind = stem_and_unit(heading), kind_of(heading)
    letters = symbol(stem)
    if _RESULT_OR_MIX.search(stem) or _PROPORTION.fullmatch(stem) or (letters == "d" and unit):
        return None
    if _PRESTRESS.search(stem):
        return []
    if _AXIAL_WORD.search(stem) or (kind == "force" and _AXIAL_SYMBOL.fullmatch(letters)):
        is_lateral_load = member is WALL and letters[0] == "h"
        return None if is_lateral_load else ["N", "H"]
    if kind == "force":
        return None

    subscript = steel_subscript(heading)
    is_web_steel = _WEB_WORD.search(stem) and unit and kind in ("ratio", "area")
    is_shear_span = letters == "av" and kind == "length"
    if subscript is not None or is_web_steel or (_STEEL_WORD.search(stem) and not is_shear_span):
        clue = _first(_WALL_STEELS if member is WALL else _STEELS, subscript, stem)
        is_product = subscript is not None and "rho" in stem  # such as rho times fy
        is_strength = kind == "stress" and not is_product
        return (clue.strengths if is_strength else clue.columns).split() if clue else []

    may_be_length = kind == "length" or not (unit or _QUOTIENT.search(f"{stem} {heading}"))
    clue = _first(_GEOMETRY, letters, stem) if may_be_length else None
    return clue.columns.split() if clue else None


def _first(clues: Iterable[_Clue], letters: str | None, stem: str) -> _Clue | None:
    return next((clue for clue in clues if clue.fits(letters, stem)), None)


def _given(seen: Collection[str]) -> set[str]:
    return {*seen, *(other for name in seen for other in _ALSO_GIVES.get(name, ()))}


def refusal(doubts: Mapping[str, list[str]]) -> str:
    """The message for these headings, each of which comes with the columns that it resembles."""
    (heading, names), *others = doubts.items()
    if not names:
        cure = "A table cannot describe it, so write model files for these members."
    elif kind_of(heading) in (KINDS[name] for name in names):
        cure = f"Did you mean {_either(heading, names)}? Rename it, or add that column."
    else:
        cure = f"Did you mean {_either(heading, names)}? Work that out, and add it as a column."
    if "column" in stem_and_unit(heading)[0] and "support_plate" in names:
        cure += " Corbels have column_mm, and no span or support_plate."
    rest = ", ".join(
        f'"{text}"' + (f" ({_either(text, its)}?)" if its else "") for text, its in others
    )
    return (
        f'the column "{heading}" looks like steel, geometry or a load, but would not be used. '
        f'{cure} To go on without it, call it "note {heading}".'
        + (f" The same holds for {rest}." if others else "")
    )


def _either(heading: str, names: list[str]) -> str:
    if kind_of(heading) == "area":
        names = [{"rho": "As", "rho_top": "As_top"}.get(name, name) for name in names]
    return " or ".join(example(name, stem_and_unit(heading)[1]) for name in names)
