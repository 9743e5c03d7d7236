"""Keys as people type them: any letter case is read, and a misspelling gets a suggestion."""

from __future__ import annotations

import copy
import difflib
import functools
import os
import typing
from collections.abc import Mapping
from typing import Any, NamedTuple

from deepbeam.modelfile.migration import RENAMED, RETIRED, refuse_both_names
from deepbeam.modelfile.schema import Constants, ModelFile, Table
from deepbeam_base.errors import InputError

MAX_ENTRIES = {"bars": 2000}
MAX_OTHER_ENTRIES = 200
_FUNCTION = "law.compression_softening"  # the one key that takes a Python function

# Other words for our keys. They are only ever suggested.
_OTHER_WORDS = {
    "width": "thickness b bw t breadth length",
    "depth": "height h",
    "height": "depth h",
    "length": "span l",
    "fc": "f'c fcm strength",
    "fck": "class grade",
    "ft": "fct fctm",
    "fy": "yield",
    "fyk": "class grade",
    "stiffness": "spring k",
    "drawing": "dxf cad",
    "E": "ec es ecm modulus",
    "nu": "poisson",
    "area": "as av",
    "ratio": "rho",
    "spacing": "s",
    "count": "n number legs",
    "legs": "count",
    "diameter": "radius d",
    "force": "p load magnitude value",
    "intensity": "w q pressure",
    "plate": "width bearing",
    "pad": "elastomer neoprene column",
    "from": "start",
    "to": "end",
    "x": "position at",
    "fix": "type",
    "uniform": "type",
    "bars": "rebar rebars reinforcement steel",
    "stirrups": "links ties",
    "openings": "holes",
    "pulses": "shots blast",
    "gauges": "gages sensors instruments",
    "measured": "test experiment measurements",
    "deflection": "displacement",
    "file": "path csv xlsx",
    "shape": "type",
    "factor": "peak",
    "beam": "geometry wall member",
}


class Key(NamedTuple):
    name: str
    table: type[Table] | None
    many: bool


@functools.cache
def keys_of(table: type[Table]) -> dict[str, Key]:
    """By lower-case name."""
    keys = {}
    for name, field in table.model_fields.items():
        kinds = (field.annotation, *typing.get_args(field.annotation))
        inner = next((k for k in kinds if isinstance(k, type) and issubclass(k, Table)), None)
        many = typing.get_origin(field.annotation) is list
        keys[(field.alias or name).lower()] = Key(field.alias or name, inner, many)
    return keys


def tidy(data: Any, table: type[Table] = ModelFile, where: str = "") -> dict[str, Any]:
    """A copy in plain Python values, with every key spelt as in the schema."""
    if not isinstance(data, Mapping):
        raise InputError(
            f"{where or 'the model'} must be a table of keys and values, not {str(data)[:40]!r}."
        )
    refuse_both_names(f"{where}.{typed}".lstrip(".") for typed in data)
    tidied: dict[str, Any] = {}
    for typed, value in data.items():
        key = _find(typed, table, where)
        path = f"{where}.{key.name}".lstrip(".")
        if key.name in tidied:
            raise InputError(f"{path} is given twice. Remove one.")
        if value is None:
            continue
        if key.table is None:
            tidied[key.name] = _plain(value, path)
        elif key.many:
            tidied[key.name] = _tidy_list(value, key.table, path)
        else:
            lone = isinstance(value, list) and len(value) == 1
            tidied[key.name] = tidy(value[0] if lone else value, key.table, path)
    return tidied


def _tidy_list(value: Any, table: type[Table], path: str) -> list[dict[str, Any]]:
    entries = value if isinstance(value, list | tuple) else [value]
    limit = MAX_ENTRIES.get(path, MAX_OTHER_ENTRIES)
    if len(entries) > limit:
        raise InputError(f"{path}: {len(entries)} entries are over the limit of {limit}.")
    return [tidy(entry, table, f"{path}[{number}]") for number, entry in enumerate(entries, 1)]


def _plain(value: Any, path: str, depth: int = 0) -> Any:
    if hasattr(value, "magnitude") and hasattr(value, "units"):  # a pint quantity
        return f"{value.magnitude} {value.units:~C}"
    if hasattr(value, "tolist"):  # from numpy
        value = value.tolist()
    if isinstance(value, list | tuple) and depth < 2:
        return [_plain(item, path, depth + 1) for item in value]
    if isinstance(value, Mapping) and not depth and path.endswith((".factors", ".sustained")):
        return {str(case): _plain(item, f"{path}.{case}", 2) for case, item in value.items()}
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, str | int | float) or (callable(value) and path == _FUNCTION):
        return value
    raise InputError(
        f"{path}: it must be a number, a word or a list, not a {type(value).__name__}."
    )


def _find(typed: Any, table: type[Table], where: str) -> Key:
    word = str(typed).strip().lower().rstrip("_")[:60]  # Python spells `from` as `from_`
    word, keys = RENAMED.get(word, word), keys_of(table)
    if word in keys:
        return keys[word]
    if table is Constants and word in RETIRED:
        return Key(word, None, False)
    path = f"{where}.{str(typed)[:60]}".lstrip(".")
    raise InputError(f"{path} is not a known key. {_suggest(word, keys)}")


def _suggest(word: str, keys: dict[str, Key]) -> str:
    if word in ("cover", "effective_depth") and "bond" in keys:
        return "Give y, the height of the bars' centre above the soffit."
    if "constants" in keys and word in keys_of(Constants):
        return f"It belongs under [law.constants], as law.constants.{word}."
    for key in keys.values():
        if word in _OTHER_WORDS.get(key.name, "").split():
            return f"Did you mean {key.name}?"
    top = keys_of(ModelFile)
    homes = [key for key in top.values() if key.table and word in keys_of(key.table)]
    homes = [key for key in homes if key.name != "scatter"] or homes  # its fc and fy are COVs
    close = difflib.get_close_matches(word, keys, n=1, cutoff=0.8 if homes else 0.6)
    if word in top and top[word].table is None:
        return "It belongs at the top of the file, above the first [heading]."
    if close:
        return f"Did you mean {keys[close[0]].name}?"
    known = f"The keys here are {', '.join(key.name for key in keys.values())}."
    if not homes:
        return known
    headings = " or ".join(f"[[{key.name}]]" if key.many else f"[{key.name}]" for key in homes)
    return f"It belongs under {headings}. {known}"


def tables_with_files(data: Mapping[str, Any]) -> list[dict[str, Any]]:
    """Those tables of tidy data whose `file` is another file of the user's."""
    tables = [data.get(name, {}) for name in ("mesh", "drawing", "measured")]
    tables += [gauge.get("measured", {}) for gauge in data.get("gauges", [])]
    return [table for table in tables if "file" in table]


def has_function(data: Mapping[str, Any]) -> bool:
    """Whether tidy data hold a Python function, which no file or JSON can."""
    return callable(data.get("law", {}).get("compression_softening"))


def with_value(data: dict[str, Any], dotted: str, value: Any) -> dict[str, Any]:
    """A copy of tidy data with "bars.1.area" (or "bars[1].area") set; None removes the key."""
    changed = copy.deepcopy(data)
    _assign(changed, ModelFile, _parts(dotted), value, "")
    return changed


def value_at(data: Any, dotted: str) -> Any:
    """What tidy data hold at such a key, or None. For "bars.*.area" it is the first entry's."""
    parts = _parts(dotted)
    while parts and isinstance(data, list | dict):
        if isinstance(data, list):
            numbers, parts = _entries(data, parts)
            data = data[numbers[0] - 1] if numbers else None
        else:
            data = {key.lower(): value for key, value in data.items()}.get(parts.pop(0).lower())
    return data


def _parts(dotted: str) -> list[str]:
    return dotted.replace("[", ".").replace("]", "").split(".")


def _name(entry: Any) -> str:
    return " ".join(str(entry.get("name", "")).split()) if isinstance(entry, dict) else ""


def _entries(entries: list[Any], parts: list[str]) -> tuple[list[int], list[str]]:
    """The numbers of those entries that the parts start with, and the parts that are left."""
    numbers = range(1, len(entries) + 1)
    if parts[0] == "*":
        return list(numbers), parts[1:]
    names = [".".join(_parts(_name(entry))) for entry in entries]
    for count in range(len(parts), 0, -1):  # a name may have dots, as "No. 8" has
        typed = ".".join(parts[:count]).strip()
        if typed.isdecimal() and int(typed) in numbers:
            return [int(typed)], parts[count:]
        spelt = str if typed in names else str.casefold  # "A" is "a" only where there is no "A"
        if typed and (found := [n for n in numbers if spelt(names[n - 1]) == spelt(typed)]):
            return found, parts[count:]
    return [], []


def _assign(node: Any, table: type[Table] | None, parts: list[str], value: Any, where: str) -> None:
    part, rest = parts[0], parts[1:]
    if isinstance(node, list):
        numbers, rest = _entries(node, parts)
        if not numbers:
            names = ", ".join(dict.fromkeys(filter(None, map(_name, node))))
            raise InputError(
                f"{where}.{part}: the model has {len(node)} in {where}. Say which, "
                + f"by its name ({names[:200]}) or " * bool(names)
                + f"counting from 1, as in {where}.1, or all of them with {where}.*"
            )
        for number in numbers:
            if rest:
                _assign(node[number - 1], table, rest, value, f"{where}[{number}]")
            else:
                node[number - 1] = value
    elif table is None or not isinstance(node, dict):
        raise InputError(f"{where} has no part called {part}.")
    else:
        key = _find(part, table, where)
        if rest:
            inner = node.setdefault(key.name, [] if key.many else {})
            _assign(inner, key.table, rest, value, f"{where}.{key.name}".lstrip("."))
        else:
            node[key.name] = value
