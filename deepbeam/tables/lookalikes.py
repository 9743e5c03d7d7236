"""Columns that are not ours, but look like steel or geometry that the member would then lack.

One is harmless if our own columns say the same already, as a spacing is beside rho_v.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence

from deepbeam.tables.headings import (
    BLANKS,
    example,
    is_note,
    is_percentage,
    kind_of,
    stem_and_unit,
    symbol,
)
from deepbeam.tables.member_kinds import KINDS, WALL, MemberKind

# What a test showed, or what is in the concrete.
_NEITHER = re.compile(
    r"crack|defl|displ|strain|slip|drift|mode|fail|neutral|fib(re|er)|densit|kg_m|pcf|lb_ft3"
)
_PROPORTION = re.compile(r"(a|a_?v|l\w?|h\w?)_[dhl](_?w)?")
_QUOTIENT = re.compile(r"/|_to_|_over_|ratio|slender|type|shape")
# Steel that a subscript qualifies. A rho that lost its font or encoding becomes p, r or ?.
_STEEL_SYMBOL = re.compile(
    r"\d*(?:rho|omega|\?+|\u00ef\W?|\ufffd+)(.*)|[pr]([vhwlts]|s[vhw]|w[vh]|')"
    r"|fs?y(.{0,4})|as(['12bchlptvw]{0,2}|tot)|a([vwh][vhfs]?|[pf]s?)"
)
_SPACINGS = dict.fromkeys(("s", "sv", "sw", "s1"), "v") | dict.fromkeys(("sh", "s2"), "h")
_STEEL_WORD = re.compile(
    r"stirrup|hoop|steel|reinf|rebar|spacing|yield|rho|frp|transverse|longitudinal|skin"
    r"|(^|_)(bars?|links|link(?=_)|ties?|mesh|fy|as[vwh]?|a[vh])(_|$)"
    r"|(web|vert|horiz).*(ratio|area)"
)
_WEB_WORD = re.compile(r"web|vert|horiz|shear_ratio")  # steel too, if its unit is % or an area
# Which steel: its subscripts, its words, and our columns for its amount and for its strength.
_STEELS = (
    ("", "diag|inclin|bent|frp", "", ""),
    ("[vsw]?h.*|v2", "horiz|hor_|skin|side|(^|_)a?s?h(_|$)", "rho_h", "fyh"),
    (".*'|s?[c2]", "(^|_)top|compr|hanger", "rho_top", "fy_top"),
    ("w", "", "rho rho_v", "fyv"),  # ACI's rho_w is the tie, and Eurocode's the stirrups
    ("s?[vw].*|y|z", "vert|stirrup|link|hoop|web|transv|shear|spacing|^as?[vw]_", "rho_v", "fyv"),
    ("x", "", "rho rho_h", "fy fyh"),
    ("s|s?t", "", "rho rho_v", "fy fyv"),
    ("be?|e|end", "bound|(^|_)end", "rho As_end", "fy fy_end"),
    ("[lk1]?|sl|min|max|bal", "tens|long|main|bot|flex|bar|tie|yield", "rho As_end", "fy fy_end"),
    ("", "^(steel|reinforcement|reinf)(_(ratio|area|grade|type))?$", "rho As_end", "fy fy_end"),
)
_WALL_STEELS = (
    ("s?t", "transv|hoop", "rho_h", "fyh"),
    ("s?l", "long", "rho_v", "fyv"),
    ("w", "^web(?!.*(vert|hor))", "rho_v rho_h", "fyv fyh"),
)
# Its symbols, its words, and our columns for it. A table has none for the first.
_GEOMETRY = (
    ("[bht]f[a-z12]?|beff", "flange|opening|hole|(^|_)duct|haunch|taper|barbell|notch", ""),
    ("", "bound.*(width|thick)", ""),
    ("lbe|lc", "bound", "end_length"),
    ("[lw]b[a-z12]?|[lwb]p[a-z12]?|wt|wtp", "plate|bearing|(^|_)pad", "load_plate support_plate"),
    ("", "column|(support|load(ing)?)_(width|length|size)", "load_plate support_plate"),
    ("d'|d2", "top_cover", "top_depth"),
    ("da|dmax", "^(max.*)?agg.*(size|max|diam)|^max.*agg", "aggregate"),
    ("av?", "shear_span", "shear_span load_height"),
    ("d[01e]", "effective_depth", "effective_depth"),
    ("d|dt|dtot", "cover", "depth"),
    ("h[0-9otbew]?|htot|heff|hload", "depth|height", "depth load_height"),
    ("t|b[0-9o]", "width|breadth|thick", "width"),
    ("l[0-9osntew]?|leff|ltot", "span|^((beam|wall|total|overall|clear)_)?length", "span length"),
    ("", "overhang", "overhang"),
)
_AXIAL_SYMBOL = re.compile(r"n(u|uc|ed|0)?|hu?")
_AXIAL_WORD = re.compile(r"axial|^alr$|^[np]_(a_?g?_f|f'?_?c)|horizontal_(load|force)")
_PRESTRESS = re.compile(r"prestr|tendon|strand|post_tens|^f_?(p[euyi]|se)$")
_SMALL = re.compile(r"[0-3]?[.,]\d+ ?%?")
_SAYS_TOO = {"As": ("rho",), "As_top": ("rho_top",), "rho_v_fy": ("rho_v", "fyv")}


def resembled(heading: str, member: MemberKind, seen: Mapping[str, str]) -> list[str] | None:
    """Those of our columns that the table lacks and that this may stand for.

    `seen` has the headings of ours, by name. The list is empty for something that no table can
    give; None is for a harmless column.
    """
    names = _names(heading, member)
    if names is None:
        return None
    given = _given(seen)
    # A wall's height or a flange's width is read only for want of something better.
    given -= {name for name, text in seen.items() if symbol(stem_and_unit(text)[0]) in ("hw", "b")}
    possible = [name for name in names.split() if name in member.columns]
    if not possible:
        return [] if not names or KINDS[names.split()[0]] != "length" else None
    return [name for name in possible if name not in given] or None


def _names(heading: str, member: MemberKind) -> str | None:
    (stem, unit), kind = stem_and_unit(heading), kind_of(heading)
    letters = symbol(stem)
    if _NEITHER.search(stem) or _PROPORTION.fullmatch(stem) or (letters == "d" and unit):
        return None
    if _PRESTRESS.search(stem):
        return ""
    if _AXIAL_WORD.search(stem) or (kind == "force" and _AXIAL_SYMBOL.fullmatch(letters)):
        return "N H" if member is not WALL or letters[0] != "h" else None
    if kind == "force":
        return None
    if (subscript := steel_subscript(heading)) is not None:
        return _steel(subscript, stem, kind == "stress" and "rho" not in stem, member)
    is_web = _WEB_WORD.search(stem) and unit and kind in ("ratio", "area")
    if is_web or (_STEEL_WORD.search(stem) and (letters != "av" or kind != "length")):
        return _steel(None, stem, kind == "stress", member)
    if kind == "length" or (not unit and not _QUOTIENT.search(f"{stem} {heading}")):
        for symbols, its_words, names in _GEOMETRY:
            if _has(letters, stem, symbols, its_words):
                return names
    return None


def steel_subscript(heading: str) -> str | None:
    """If this is a symbol for a ratio, an area, a strength or a spacing of steel."""
    letters = symbol(stem_and_unit(heading)[0])
    if kind_of(heading) == "length":
        return _SPACINGS.get(letters)
    if letters == "p":
        return "" if is_percentage(heading) else None
    found = _STEEL_SYMBOL.fullmatch(letters)
    return "".join(filter(None, found.groups())) if found else _SPACINGS.get(letters)


def _steel(subscript: str | None, stem: str, is_strength: bool, member: MemberKind) -> str:
    for subscripts, its_words, amount, strength in (*_WALL_STEELS * (member is WALL), *_STEELS):
        if _has(subscript, stem, subscripts, its_words):
            return strength if is_strength else amount
    return ""


def _has(letters: str | None, stem: str, symbols: str, its_words: str) -> bool:
    by_symbol = symbols and letters is not None and re.fullmatch(symbols, letters)
    return bool(by_symbol or (its_words and re.search(its_words, stem)))


def doubt(
    heading: str, cells: Sequence[str], member: MemberKind, seen: Mapping[str, str]
) -> list[str] | None:
    """As `resembled`, but by the cells too."""
    filled = [cell for cell in cells if cell.lower() not in BLANKS and cell.strip("0.,% ")]
    if is_note(heading) or not filled:
        return None
    names = resembled(heading, member, seen)
    unexplained = kind_of(heading) == "ratio" and not _QUOTIENT.search(heading)
    if names is None and unexplained and all(map(_SMALL.fullmatch, filled)):
        return _orphaned(seen) or None  # in any language, this may be the missing ratio
    return names


def _orphaned(seen: Collection[str]) -> list[str]:
    """Ratios of web steel that the table lacks although it gives their strength."""
    pairs = (("fyv", "rho_v"), ("fyh", "rho_h"))
    return [ratio for strength, ratio in pairs if strength in seen and ratio not in _given(seen)]


def _given(seen: Collection[str]) -> set[str]:
    return {*seen, *(other for name in seen for other in _SAYS_TOO.get(name, ()))}


def refusal(doubts: Mapping[str, list[str]]) -> str:
    """For these headings, each with what it resembles."""
    (heading, names), *others = doubts.items()
    if not names:
        cure = "No column of ours stands for it, so write model files for these members."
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
        + (f" Likewise {rest}." if others else "")
    )


def _either(heading: str, names: list[str]) -> str:
    if kind_of(heading) == "area":
        names = [{"rho": "As", "rho_top": "As_top"}.get(name, name) for name in names]
    return " or ".join(example(name, stem_and_unit(heading)[1]) for name in names)
