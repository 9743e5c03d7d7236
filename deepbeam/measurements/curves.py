"""A test's curves, added to a model that is already solved."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from deepbeam.measurements.placing import file_of
from deepbeam.modelfile.sheets.curves import curve_of, read_curve, wanted
from deepbeam.modelfile.sheets.readings import given_columns
from deepbeam.units import Units
from deepbeam_base.errors import InputError
from fem.model import AnalysisModel


def with_curves(
    model: AnalysisModel,
    file: str | Path | None,
    sheet: str | None,
    load: Any,
    time: Any,
    deflection: Any,
    gauges: Mapping[str, Any],
) -> AnalysisModel:
    """Each takes the place of any earlier readings of the same thing."""
    dynamic, units = model.analysis.type == "dynamic", Units(model.units)
    against, at, other = ("time", time, load) if dynamic else ("load", load, time)
    if other is not None:
        raise InputError(f"with_measured: this run's readings go against {against}. Give that.")
    read = _by_gauge(model, gauges)
    if deflection is not None or file is not None or not read:
        read[None] = deflection
    path, found = file_of(file), {readings.gauge: readings for readings in model.measured}
    for gauge, given in read.items():
        kind = "strain" if gauge is not None and model.gauges[gauge].is_strain else "deflection"
        names = [one is None or isinstance(one, str | int) for one in (at, given)]
        if path and all(names):
            pair = wanted(against, at), wanted(kind, given, optional=given is None and bool(gauges))
            found |= {own.gauge: own for own in read_curve(path, sheet, pair, gauge, units)}
        elif file is None and not any(names):
            arrays = {against: at, kind: given}
            columns = given_columns(arrays, [wanted(role, role) for role in arrays])
            found[gauge] = curve_of(columns, gauge, units, from_file=False)
        else:
            raise InputError(
                f"with_measured: give a file and the names of its columns, or arrays of {against} "
                f"and {kind} without a file."
            )
    return replace(model, measured=tuple(found.values()))


def _by_gauge(model: AnalysisModel, gauges: Mapping[str, Any]) -> dict[int | None, Any]:
    names = [gauge.name for gauge in model.gauges]
    if not isinstance(gauges, Mapping):
        raise InputError('gauges: give a column for each name, as in {"tie": "SG 1"}.')
    for name in (name for name in gauges if name not in names):
        known = ", ".join(f'"{own}"' for own in names)
        cure = f"Choose from {known}." if names else "Add it to the model, and run that again."
        raise InputError(f'gauges: there is no gauge "{name}". {cure}')
    return {names.index(name): given for name, given in gauges.items()}
