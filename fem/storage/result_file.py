"""result.h5: a Solution written whole, and read back."""

from __future__ import annotations

import io
import json
from dataclasses import fields, replace
from operator import index
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from pydantic import TypeAdapter
from pydantic_core import from_json

from deepbeam_base.errors import InputError
from fem.ending import Ending
from fem.model import AnalysisModel
from fem.solution import Curve, Frame, Layout, Mirror, Modes, Solution
from fem.storage.checks import check_result
from fem.storage.migrations import migrate_ending, migrate_law
from mesh.child_process import read_in_child
from mesh.files.hdf5 import read_tree
from mesh.geometry import NamedOnly

FORMAT = 2
KIND = "deepbeam result"
SCALARS = ("unknowns", "element_size", "seconds")
_NUMBERS = (np.float32, np.float64, np.int32, np.int64, np.bool_)
_SECONDS_TO_OPEN = 30.0
_SLOWEST_DISK = 1e6  # bytes a second
# What the worker, numpy and pydantic raise when a file is not as we wrote it.
_DAMAGE = OSError, LookupError, ValueError, TypeError, AttributeError, ArithmeticError, MemoryError


def write_result(solution: Solution, path: str | Path) -> None:
    """Built in memory: HDF5 crashes the process when a disk fills up under it."""
    image = io.BytesIO()
    with h5py.File(image, "w") as file:
        file.attrs.update(kind=KIND, format=FORMAT, units="N, mm, MPa, s")
        file.attrs.update({name: getattr(solution, name) for name in SCALARS})
        file.attrs["ending"] = TypeAdapter(Ending).dump_json(solution.ending).decode()
        file["model"] = TypeAdapter(AnalysisModel).dump_json(solution.model).decode()
        _write(file.create_group("layout"), vars(solution.layout))
        _write(file.create_group("curve"), vars(solution.curve))
        if solution.mirror:
            _write(file.create_group("mirror"), vars(solution.mirror))
        if solution.modes:
            _write(file.create_group("modes"), vars(solution.modes))
        if solution.failure_step:
            file.attrs["failure_step"] = solution.failure_step
        if solution.source:
            file.attrs["source"] = solution.source
        file["steps"] = solution.steps
        frames = file.create_group("frames")
        for field in fields(Frame):  # one at a time, to spare the memory
            stacked = np.stack(
                [getattr(solution.stored[step], field.name) for step in solution.steps]
            )
            _write(frames, {field.name: stacked})
    Path(path).write_bytes(image.getbuffer())


def read_result(path: str | Path) -> Solution:
    """The file may be anyone's: nothing that it names is opened, and nothing in it is trusted."""
    try:
        seconds = _SECONDS_TO_OPEN + Path(path).stat().st_size / _SLOWEST_DISK
        attributes, tree = read_in_child(read_tree, Path(path), seconds)
        kind, version = str(attributes.get("kind")), int(attributes.get("format", 0))
        if kind == KIND and version <= FORMAT:
            solution = _result(attributes, tree)
            check_result(solution)
            return solution
    except _DAMAGE as error:
        fault = f" ({error})" if isinstance(error, InputError) else ""
        raise InputError(
            f"{path}: missing, damaged or not a deepbeam result{fault}; run the model again."
        ) from error
    if kind != KIND:
        raise InputError(f"{path}: not a deepbeam result; open the result.h5 of a run.")
    raise InputError(
        f"{path}: format {version} is newer than this deepbeam reads ({FORMAT}); upgrade deepbeam."
    )


def _result(attributes: dict[str, Any], tree: dict[str, Any]) -> Solution:
    model = _model(tree.pop("model"))
    _check_numbers(tree)
    frames, steps = tree["frames"], tree["steps"].tolist()
    if any(len(values) != len(steps) for values in frames.values()):
        raise InputError("its frames are not one for each step")
    scalars = {name: np.asarray(attributes[name]).item() for name in SCALARS}
    scalars["unknowns"] = index(scalars["unknowns"])
    return Solution(
        model=model,
        layout=Layout(**tree["layout"]),
        curve=Curve(**tree["curve"]),
        stored={
            index(step): Frame(**{name: values[row] for name, values in frames.items()})
            for row, step in enumerate(steps)
        },
        ending=_ending(attributes),
        mirror=Mirror(**tree["mirror"]) if "mirror" in tree else None,
        modes=Modes(**tree["modes"]) if "modes" in tree else None,
        failure_step=int(attributes.get("failure_step", 0)) or None,
        source=str(attributes.get("source", "")),
        **scalars,
    )


def _ending(attributes: dict[str, Any]) -> Ending:
    if attributes["format"] < 2:
        return migrate_ending(str(attributes["status"]), str(attributes["reason"]))
    return TypeAdapter(Ending).validate_json(attributes["ending"])


def _check_numbers(tree: dict[str, Any]) -> None:
    for name, values in tree.items():
        if isinstance(values, dict):
            _check_numbers(values)
        elif np.asarray(values).dtype not in _NUMBERS:
            raise InputError(f"{name[:80]!r} does not hold plain numbers")


def _model(text: bytes) -> AnalysisModel:
    data = from_json(text)
    data["law"] = migrate_law(data.get("law"))
    model = TypeAdapter(AnalysisModel).validate_json(json.dumps(data))
    if (file := model.geometry.file) is None:
        return model
    return replace(model, geometry=replace(model.geometry, file=NamedOnly(**vars(file))))


def _write(group: h5py.Group, arrays: dict[str, Any]) -> None:
    for name, values in arrays.items():
        if isinstance(values, dict):
            _write(group.create_group(name, track_order=True), values)
        else:
            group[name] = values
