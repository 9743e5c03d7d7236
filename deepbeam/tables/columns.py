"""The columns of a table of tests: their names, the field's symbols, and misspellings of them."""

from __future__ import annotations

import difflib
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from deepbeam.modelfile.quantities import usual_units
from deepbeam.modelfile.sheets.spelling import plain, words
from deepbeam.tables.headings import example, is_note, stem_and_unit, symbol, unit_sizes
from deepbeam.tables.lookalikes import resembled, steel_subscript
from deepbeam.tables.member_kinds import KINDS, WALL, MemberKind, member_of
from deepbeam_base.errors import InputError

# The field's symbols, where papers agree on them. One is read unless our own name is there too.
_SYMBOLS = {
    "depth": "h",
    "effective_depth": "d deff",
    "width": "b bw tw",
    "shear_span": "a",
    "length": "lw",
    "load_height": "hw",
    "aggregate": "ag dg",
    "fc": "fc'",
    "ft": "ft'",
    "rho": "rhol rhosl",
    "As": "asl",
    "fy": "fyl",
    "rho_top": "rho'",
    "As_top": "as'",
    "fy_top": "fy'",
    "rho_v": "rhosv rhowv",
    "fyv": "fyw fywv",
    "rho_v_fy": "rhovfyv",
    "rho_h": "rhosh rhowh",
    "fyh": "fywh",
    "V_test": "vu vexp vuexp vutest",
}
_OURS = {name.lower(): name for name in KINDS}
# A symbol may follow our name, as in "Shear span, a".
_NAMES = {symbol(stem): name for stem, name in _OURS.items()} | {
    before + one: name
    for name, symbols in _SYMBOLS.items()
    for one in symbols.split()
    for before in ("", symbol(name.lower()) if KINDS[name] == "length" else "")
}
# Other words for our columns. They are only ever suggested.
_OTHER_WORDS = {
    "depth": "h height total_depth overall_depth",
    "effective_depth": "d",
    "width": "thickness",
    "shear_span": "av a_v",
    "fc": "fck fcm",
    "fy": "fyk",
    "rho": "rho_s rho_w",
    "V_test": "v",
    "rho_v": "rho_w",
    "load_height": "h height shear_span",
    "N": "p axial axial_load",
}
# How Greek letters, primes and powers in UTF-8 look when they are read as Windows-1252.
_GARBLED = re.compile("[ÂÎÏâ][\\x80-\\xbf€]")
_SHORTEST_WORD = 5  # a shorter ending that is no unit is read as a mistyped unit


@dataclass(frozen=True)
class Column:
    name: str  # a key of KINDS
    size: float  # of its unit, in N, mm and MPa


def recognise(heading: str, symbols: bool = True) -> Column | None:
    """ "fc_MPa", "FC (mpa)" and "fc [ksi]" are all fc; and so, with `symbols`, is "f'c (psi)"."""
    stem, unit = stem_and_unit(heading)
    for name in (_OURS.get(stem), _NAMES.get(symbol(stem)) if symbols else None):
        if name and unit in (sizes := unit_sizes(KINDS[name])):
            return None if _is_quotient(heading) else Column(name, sizes[unit])
    return None


def _is_quotient(heading: str) -> bool:
    """As h/w is, which is not hw. In fc/MPa, the slash leads only to the unit."""
    before, slash, _ = plain(heading).partition("/")
    return bool(slash) and len(words(before)) < len(stem_and_unit(heading)[0])


def interpret(headings: Sequence[str]) -> tuple[MemberKind, dict[int, Column]]:
    """What the table lists, and our columns by position.

    The rest are the user's own, unless they look like typing errors.
    """
    columns = _columns(headings)
    member = member_of([column.name for column in columns if column])
    found: dict[int, Column] = {}
    seen: dict[str, str] = {}
    for index, (heading, column) in enumerate(zip(headings, columns, strict=True)):
        if column and column.name in member.columns:
            if column.name in seen:
                raise InputError(
                    f'the columns "{seen[column.name]}" and "{heading}" both give {column.name}. '
                    "Remove or rename one."
                )
            found[index], seen[column.name] = column, heading
    others = [text for i, text in enumerate(headings) if i not in found and not is_note(text)]
    absent = [name for name in member.columns if name not in seen]
    _check_letters(others)
    _check_symbols(others, member, seen)
    _check_typing_errors(others, absent)
    for group in member.required:
        if all(name in absent for name in group):
            alike = (text for text in others if group[0] in (resembled(text, member, seen) or ()))
            cure = next((f'Add it, or rename "{text}" if that is it.' for text in alike), "Add it.")
            if member is not WALL and any(one and one.name == "length" for one in columns):
                cure += " A table of walls has load_height_mm instead."
            raise InputError(f"there is no column {' or '.join(map(example, group))}. {cure}")
    return member, found


def _columns(headings: Sequence[str]) -> list[Column | None]:
    """By our names, and then by the field's symbols for what is still lacking."""
    columns = [recognise(heading, symbols=False) for heading in headings]
    named = {column.name for column in columns if column}
    symbols = {index: found for index, text in enumerate(headings) if (found := recognise(text))}
    names = [column.name for column in symbols.values()]
    is_wall = _is_wall(named, names)
    for index, column in symbols.items():
        if columns[index]:
            continue
        if _is_capital_d(headings[index]) and "depth" not in names:
            if names.count("effective_depth") < 2:
                continue  # D alone may be either depth
            column = Column("depth", column.size)
        fits = column.name in WALL.columns if is_wall else column.name != "load_height"
        if fits and column.name not in named:
            columns[index] = column
    return columns


def _is_wall(named: Collection[str], with_symbols: Collection[str]) -> bool:
    """A wall may have a d, and a beam's web may have an hw."""
    if "effective_depth" in named:
        return False
    by_size = {"length", "load_height"} <= {*with_symbols} and "shear_span" not in with_symbols
    return by_size or WALL in (member_of(named), member_of(with_symbols))


def _is_capital_d(heading: str) -> bool:
    return stem_and_unit(heading)[0] == "d" and "D" in plain(heading)


def _check_letters(others: Sequence[str]) -> None:
    """A heading that lost its letters may have been a known one, so it is not passed over."""
    for heading in filter(_GARBLED.search, others):
        raise InputError(
            f"the column {heading!r} has garbled letters, as happens when a file mixes two "
            "encodings. Type the heading again, and save the table as CSV UTF-8."
        )


def _check_symbols(others: Sequence[str], member: MemberKind, seen: dict[str, str]) -> None:
    """Refuse one without a unit, if it is needed or if the table goes by symbols."""
    by_symbols = any(not recognise(heading, symbols=False) for heading in seen.values())
    for heading in others:
        name = _NAMES.get(symbol(words(heading)), "")
        wanted = (name,) in member.required or (by_symbols and name in member.columns)
        if wanted and name not in seen and words(heading) != name.lower() and "/" not in heading:
            unit = example(name).removeprefix(f"{name}_")
            raise InputError(
                f'the column "{heading}" needs a unit of {KINDS[name]}, as in "{heading} ({unit})".'
                " Add one to each such heading, or a row of units below them."
            )


def _check_typing_errors(others: Sequence[str], absent: list[str]) -> None:
    for heading in filter(_is_capital_d, others):
        if {"depth", "effective_depth"} <= {*absent}:
            unit = stem_and_unit(heading)[1]
            raise InputError(
                f'the column "{heading}" is not known. Which depth is it? Call it '
                f"{example('effective_depth', unit)} if it reaches to the tension steel. If it is "
                f"the overall depth, add that column beside it."
            )
    mistyped = {heading: meant for heading in others if (meant := _meant(heading, absent))}
    if mistyped:
        (heading, meant), *more = mistyped.items()
        rest = ", ".join(f'{name} for "{typed}"' for typed, name in more)
        raise InputError(
            f'the column "{heading}" is not known. Did you mean {meant}? '
            f'If not, call it "note {heading}", and it is copied to the results but not used.'
            + (f" You may also have meant {rest}." if more else "")
        )


def with_units(headings: Sequence[str], units: Sequence[str]) -> list[str]:
    """Headings, joined to the units that stand below them."""
    joined = list(headings)
    for index, (heading, unit) in enumerate(zip(headings, units, strict=False)):
        own, below = stem_and_unit(heading)[1], words(unit)
        if heading and below and not own:
            joined[index] = f"{heading}_{unit.strip('()[] ')}"
        elif below and below != own and recognise(heading):
            raise InputError(f'the column "{heading}" has "{unit}" below it. Keep the right unit.')
    return joined


def _meant(heading: str, absent: list[str]) -> str | None:
    """The column that was probably meant. A heading that only lacks its unit is refused."""
    stem, unit = stem_and_unit(heading)
    names = {name.lower(): name for name in absent}
    start, _, ending = stem.rpartition("_")
    mistyped_unit = not unit and len(ending) < _SHORTEST_WORD and start in names
    meant = [name for name in absent if stem in _OTHER_WORDS.get(name, "").split()]
    if not meant and (stem in names or mistyped_unit):
        name = names.get(stem) or names[start]
        if KINDS[name] != "ratio":
            units = usual_units(KINDS[name])
            raise InputError(
                f'the column "{heading}" needs a unit of {KINDS[name]} in its name ({units}). '
                f"Did you mean {example(name)}?"
            )
    # A short symbol for other steel is not a typing error: Asv does not mean As.
    if steel_subscript(heading) is None or len(stem) > _SHORTEST_WORD:
        meant += [names[close] for close in difflib.get_close_matches(stem, names, cutoff=0.8)]
        meant += [name for lower, name in names.items() if sorted(lower) == sorted(stem)]
    for name in meant:
        if unit in unit_sizes(KINDS[name]) or len(stem) >= _SHORTEST_WORD:
            return example(name, unit)
    return None
