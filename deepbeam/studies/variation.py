"""The values that a sweep gives to a model's keys."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

from deepbeam.batch.batch import MAX_BEAMS
from deepbeam.modelfile.keys import with_value
from deepbeam.modelfile.migration import refuse_both_names
from deepbeam.modelfile.quantities import split
from deepbeam.modelfile.resolve.law import name_of
from deepbeam.units import as_text
from deepbeam_base.errors import InputError


def parse_options(options: Iterable[str], flag: str = "--vary") -> dict[str, list[Any]]:
    """From "concrete.fc=20,30,40" or "concrete.fc=20:40:10" (from, to and step)."""
    vary: dict[str, list[Any]] = {}
    for option in options:
        key, _, text = (part.strip() for part in option.partition("="))
        words = [word.strip() for word in text.split(",")]
        if not key or not all(words):
            raise InputError(f"{flag} {option}: give a key and values, as in concrete.fc=20,30,40.")
        if key.lower() in map(str.lower, vary):
            raise InputError(f"{flag} {key} is given twice. Put all its values in one.")
        try:
            vary[key] = [value for word in words for value in _values(word)]
        except InputError as error:
            raise InputError(f"{flag} {option}: {error}") from None
    return vary


def parse_law(options: Iterable[str] | None) -> dict[str, Any] | None:
    """A [law] table, from "confinement=none" or "constants.interlock=0.5"."""
    data: dict[str, Any] = {}
    paths = []
    for option in options or ():
        key, _, text = (part.strip() for part in option.partition("="))
        if not key or not text or "," in text:
            raise InputError(f"--law {option}: give a key and one value, as in confinement=none.")
        paths.append(f"law.{key.removeprefix('law.')}")
        data = with_value(data, paths[-1], _typed(text.strip("\"'")))
    refuse_both_names(paths)
    return data.get("law")


def labelled(case: dict[str, Any]) -> dict[str, Any]:
    """In plain values, and with a function's name in its place."""
    return {key: name_of(one) if callable(one) else _plain(one) for key, one in case.items()}


def in_words(case: Mapping[str, Any]) -> str:
    return ", ".join(f"{key} = {as_text(value)}" for key, value in case.items())


def _values(word: str) -> list[Any]:
    if word.count(":") == 0:
        return [_typed(word.strip("\"'"))]
    if word.count(":") != 2:
        raise InputError("a range is from:to:step, as in 20:60:10.")
    (start, stop, step), units = zip(*map(split, word.split(":")), strict=True)
    if len(set(units) - {""}) > 1:
        raise InputError("use one unit in a range.")
    if step == 0 or (stop - start) / step < 0:
        raise InputError(f"steps of {step:g} never lead from {start:g} to {stop:g}.")
    _check_count((stop - start) / step + 1)
    count = math.floor((stop - start) / step + 1e-9) + 1
    return [_typed(f"{start + i * step:.12g} {max(units)}".strip()) for i in range(count)]


def _typed(word: str) -> Any:
    for kind in (int, float):
        with suppress(ValueError):
            return kind(word)
    return {"true": True, "false": False}.get(word.lower(), word)


def cases_of(vary: Mapping[str, Iterable[Any]], together: bool) -> list[dict[str, Any]]:
    """Every combination, with the first key changing fastest; or the values in step."""
    if not vary:
        raise InputError("nothing is varied. Give a key, as in --vary concrete.fc=20,30,40.")
    refuse_both_names(vary)
    lists = [several(values) for values in vary.values()]
    for key, values in zip(vary, lists, strict=True):
        if not values:
            raise InputError(f"{key} has no values. Give at least one.")
    if together and len(set(map(len, lists))) > 1:
        counts = ", ".join(f"{k} has {len(v)}" for k, v in zip(vary, lists, strict=True))
        raise InputError(f"--together needs as many values of each key, but {counts}.")
    _check_count(len(lists[0]) if together else math.prod(map(len, lists)))
    crossed = (values[::-1] for values in itertools.product(*lists[::-1]))
    combinations = zip(*lists, strict=True) if together else crossed
    return [dict(zip(vary, values, strict=True)) for values in combinations]


def several(values: Any) -> list[Any]:
    """One value or several, as a list."""
    if isinstance(values, str | Mapping) or not isinstance(values, Iterable):
        values = [values]
    return list(itertools.islice(values, MAX_BEAMS + 1))


def listed(values: Any) -> list[Any]:
    """Those as plain numbers and strings."""
    return [*map(_plain, several(values))]


def _plain(value: Any) -> Any:
    if hasattr(value, "magnitude"):  # a pint quantity
        return f"{value.magnitude} {value.units:~C}"
    return value.tolist() if hasattr(value, "tolist") else value


def _check_count(count: float) -> None:
    if count > MAX_BEAMS:
        raise InputError(f"the sweep is over the limit of {MAX_BEAMS} runs. Give fewer values.")
