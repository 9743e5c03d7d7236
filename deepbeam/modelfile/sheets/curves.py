"""A measured curve from two columns of readings, with our units and signs."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path

import numpy as np

from deepbeam.modelfile.sheets.column import Column, Wanted, size_of
from deepbeam.modelfile.sheets.readings import read_columns
from deepbeam.modelfile.values import MAX_READINGS
from deepbeam.units import Units
from deepbeam_base.arrays import Floats
from deepbeam_base.errors import InputError, naming
from fem.model import Readings

KINDS = {"load": "force", "time": "time", "deflection": "length"}
KINDS |= {"strain": "strain", "microstrain": "strain"}
USUAL = {
    "load": ("load", "total load", "applied load", "force", "P", "F"),
    "time": ("time", "t"),
    "deflection": ("deflection", "midspan deflection", "displacement", "δ", "delta"),
}
LARGEST = {"force": 1e10, "time": 1e6, "length": 1e4, "strain": 0.5}
LARGEST_BARE_STRAIN = 0.05  # above it, a column without a unit may well be in % or ‰


def wanted(role: str, given: str | int | None, optional: bool = False) -> Wanted:
    return Wanted(role, given, USUAL.get(role, (role,)), optional)


def read_curve(
    path: Path, sheet: str | None, pair: tuple[Wanted, Wanted], gauge: int | None, units: Units
) -> tuple[Readings, ...]:
    """`pair` is the load or time, and what was read against it. If that is absent, none."""
    version = (path.stat().st_mtime_ns, path.stat().st_size) if path.is_file() else None
    return _read(path.absolute(), sheet, pair, gauge, units, version)


@lru_cache(maxsize=64)  # a sweep resolves the same model many times
def _read(
    path: Path,
    sheet: str | None,
    pair: tuple[Wanted, Wanted],
    gauge: int | None,
    units: Units,
    _version: object,
) -> tuple[Readings, ...]:
    columns = read_columns(path, pair, sheet)
    with naming(path):
        return (curve_of(columns, gauge, units, from_file=True),) if len(columns) > 1 else ()


def curve_of(
    columns: Mapping[str, Column], gauge: int | None, units: Units, from_file: bool
) -> Readings:
    """Arrays, unlike a file, are taken to have the model's units and signs."""
    against, read = (column.parsed() for column in columns.values())
    both = np.column_stack([_internal(one, units, from_file) for one in (against, read)])
    both = both[np.isfinite(both).all(axis=1)]
    if not len(both):
        raise InputError(f'no row has both "{against.heading}" and "{read.heading}".')
    if from_file:
        both *= _signs(against, read, both, gauge)
    at, values = (_thinned(both) + 0.0).T.tolist()
    return Readings(gauge, tuple(at), tuple(values))


def _internal(column: Column, units: Units, from_file: bool) -> Floats:
    role, numbers = column.wanted.role, np.asarray(column.cells)
    kind, unit = KINDS[role], column.unit or "microstrain" * (role == "microstrain")
    largest = np.nanmax(np.abs(numbers), initial=0)
    usual = "microstrain" if kind == "strain" else units.label(kind)
    example = f'{role} = "{column.wanted.name or column.heading} [{usual}]"'
    if not unit and (largest > LARGEST_BARE_STRAIN if kind == "strain" else from_file):
        cure = f"Add it to the heading, or to its name here, as in {example}."
        if not from_file:
            cure = "Give plain strains, such as 0.002."
        raise InputError(f'the column "{column.heading}" has no unit. {cure}')
    with naming(f'the column "{column.heading}"'):
        size = size_of(unit, kind) if unit or kind == "strain" else units.size(kind)
    if size * largest > LARGEST[kind]:
        row = np.nanargmax(np.abs(numbers))
        raise InputError(
            f'line {column.lines[row]}, "{column.heading}": {numbers[row]:g} {unit} is too large '
            f"for a {role}. Check the unit, and leave a failed reading blank."
        )
    return size * numbers


def _signs(against: Column, read: Column, both: Floats, gauge: int | None) -> Floats:
    """A load and the member's deflection are positive, whichever way the laboratory counts."""
    unstated = np.array([column.wanted.factor is None for column in (against, read)])
    backward = unstated & (-both.min(axis=0) > 5 * both.max(axis=0))
    is_static = against.wanted.role == "load"
    signs = np.where(backward & [is_static, gauge is None], -1.0, 1.0)
    if gauge is None:
        in_doubt = is_static and unstated.all() and (signs * both).prod(axis=1).sum() < 0
    else:  # it may truly move against its direction, but a negative strain is a compression
        in_doubt = backward[1] and read.wanted.role == "deflection"
    if in_doubt:
        name, sense = read.wanted.name or read.heading, "load" if gauge is None else "gauge"
        raise InputError(
            f'the column "{read.heading}" runs against the {sense}. Name it as "-{name}" to '
            f'reverse it, or as "+{name}" to keep its sign.'
        )
    return signs


def _thinned(both: Floats) -> Floats:
    """Of a logger's long record, its ends and the extremes of each short stretch."""
    if len(both) <= MAX_READINGS:
        return both
    stretches = np.array_split(np.arange(len(both)), MAX_READINGS // 4 - 1)
    kept = [rows[find(both[rows], axis=0)] for rows in stretches for find in (np.argmin, np.argmax)]
    return both[np.unique([[0, len(both) - 1], *kept])]
