"""How results show themselves: on a screen, and in pandas, which is never imported.

A dataclass that users meet inherits `Record`, or `Columns` if its arrays have a row for each point.
"""

from __future__ import annotations

from collections import UserDict
from collections.abc import Mapping, Sequence
from dataclasses import fields, is_dataclass
from textwrap import fill
from typing import Any, TypeVar

import numpy as np

Item = TypeVar("Item")

WIDTH, HEIGHT = 100, 36  # of a screen, in characters and lines
LONGEST_CELL, LONGEST_FIELD = 24, 600
_PLACES = ("xy", "points")
_COMPONENTS = {2: ("x", "y"), 3: ("xx", "yy", "xy")}


class Record:
    """Its repr fits a screen."""

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if "__repr__" not in vars(cls):  # `dataclass` would put its own over an inherited one
            cls.__repr__ = Record.__repr__  # type: ignore[method-assign]

    def __repr__(self) -> str:
        return brief(self)


class Columns(Record, dict[str, Any]):
    """Also a dictionary of columns, which is what pandas takes for a table.

    Its first array sets the rows. Each component of a vector is a column, such as `stress_xx`,
    and a single value is the same in every row. So a list of them is a table too.
    """

    def __post_init__(self) -> None:
        arrays = {name: v for name, v in vars(self).items() if isinstance(v, np.ndarray)}
        first = next(iter(arrays), "")
        rows = np.shape(arrays.get(first, ()))[: -1 if first in _PLACES else None]
        for name, value in vars(self).items():
            if name not in arrays:
                if value is None or np.isscalar(value):
                    self[name] = value
            elif value.shape == rows:
                self[name] = value
            elif value.shape[:-1] == rows:
                parts = _COMPONENTS.get(value.shape[-1], ())
                parts = ("major", "minor") if name.startswith("principal") else parts
                for part, column in zip(parts, value.T, strict=False):
                    self[part if name in _PLACES else f"{name}_{part}"] = column


class Listed(Record, list[Item]):
    """A list of records, or of dictionaries, that prints as a table."""


class Grouped(Record, tuple[Item, ...]):
    """A tuple of them."""


class Named(Record, dict[str, Item]):
    """A dictionary that prints briefly. In pandas, each key is a column."""


class NamedRows(Record, UserDict[str, Item]):
    """Records by name. In pandas, each that is not None is a row, which no true dict can be."""

    def __array__(self, dtype: Any = None, copy: Any = None) -> np.ndarray:
        return np.fromiter((item for item in self.values() if item is not None), object)


def brief(shown: Any) -> str:
    """A table for a list of records. Otherwise a line for each field, unless one line holds all."""
    if isinstance(shown, Sequence):
        return "\n".join(_fitted(_table(shown), f"{len(shown)} rows")) if shown else _short(shown)
    opening, form, closing = "{", "{!r}: {}", "}"
    if is_dataclass(shown):
        opening, form, closing = f"{type(shown).__name__}(", "{}={}", ")"
    parts = [form.format(name, _short(value)) for name, value in _entries(shown).items()]
    if len(line := opening + ", ".join(parts) + closing) <= WIDTH:
        return line
    indents: dict[str, Any] = {"initial_indent": " " * 4, "subsequent_indent": " " * 8}
    text = "\n".join(fill(_cut(part, LONGEST_FIELD) + ",", WIDTH, **indents) for part in parts)
    return "\n".join([opening, *_fitted(text.splitlines(), f"{len(parts)} entries"), closing])


def _entries(record: Any) -> Mapping[str, Any]:
    if is_dataclass(record):
        return {field.name: getattr(record, field.name) for field in fields(record) if field.repr}
    return record if isinstance(record, Mapping) else {"": record}


def _short(value: Any) -> str:
    if isinstance(value, np.ndarray | np.generic):
        if value.size > 3:
            return f"<{' x '.join(map(str, value.shape))} array>"
        value = value.tolist()
    if isinstance(value, float):
        return f"{value:.6g}"
    if is_dataclass(value):
        parts = (f"{name}={_short(one)}" for name, one in _entries(value).items())
        return _cut(f"{type(value).__name__}({', '.join(parts)})", WIDTH - 26)
    if isinstance(value, Mapping):
        parts = (f"{name!r}: {_short(one)}" for name, one in value.items())
        return f"{{{', '.join(parts)}}}" if len(value) <= 8 else f"<{len(value)} entries>"
    if isinstance(value, list | tuple):
        if value and (is_dataclass(value[0]) or isinstance(value[0], Mapping)):
            return f"<{len(value)} x {type(value[0]).__name__}>"
        comma = "," * (isinstance(value, tuple) and len(value) == 1)
        return ("[{}]" if isinstance(value, list) else "({})").format(
            ", ".join(map(_short, value)) + comma
        )
    return repr(value)


def _table(records: Sequence[Any]) -> list[str]:
    """With an index. Where it is too wide, long texts go first, and then the last columns."""
    rows = [_entries(record) for record in records]
    index = ["", *map(str, range(len(rows)))]
    columns = [
        [_cell(value) for value in (name, *(row.get(name) for row in rows))]
        for name in dict.fromkeys(name for row in rows for name in row)
    ]

    def lines(shown: list[list[str]]) -> list[str]:
        widths = [max(map(len, column)) for column in shown]
        return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in zip(*shown, strict=True)]

    whole = lines([index, *columns])
    if len(columns) == 1 or max(map(len, whole)) <= WIDTH:
        return [_cut(line, WIDTH) for line in whole]
    first, *others = columns
    kept = [index, [_cut(cell, 2 * LONGEST_CELL) for cell in first]]
    kept += [column for column in others if max(map(len, column)) <= LONGEST_CELL]
    while sum(max(map(len, column)) + 2 for column in kept) + 3 > WIDTH:
        kept.pop()
    return lines([*kept, ["..."] * len(index)])


def _cell(value: Any) -> str:
    return " ".join(value.split()) if isinstance(value, str) else _short(value)


def _fitted(lines: list[str], count: str) -> list[str]:
    if len(lines) > HEIGHT - 2:
        lines[HEIGHT - 8 : -5] = [f"... ({count} in all)"]
    return lines


def _cut(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 3] + "..."
