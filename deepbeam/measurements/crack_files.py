"""Observed cracks as lines on the member, from a drawing, a table or arrays."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from deepbeam.measurements.placing import Placing, Points, columns_of, file_of, named
from deepbeam.modelfile.sheets.column import Column
from deepbeam.views.layers.pose import Elevation
from deepbeam_base.errors import InputError, naming

USUAL = {
    "x": ("x", "x coordinate", "coordinate x", "position x"),
    "y": ("y", "y coordinate", "coordinate y", "position y"),
    "crack": (
        *("crack", "crack id", "crack no", "crack number", "crack name"),
        *("line", "polyline", "name", "label", "id"),
    ),
}


def from_drawing(
    path: Path, layer: str | None, placing: Placing, member: Elevation
) -> list[Points]:
    """The origin may be the name of the layer that has the member's outline."""
    from deepbeam.modelfile.dxf.document import read_dxf

    if not path.is_file():
        raise InputError(f"{path}: there is no such file. Check the name and folder.")
    drawing = read_dxf(path)

    def lines_on(name: str) -> list[Points]:
        shapes = (one.points.T for one in drawing.shapes(str(name)) if not one.is_fill)
        return [x + 1j * y for x, y in shapes]

    with naming(path):
        if layer is None:
            raise InputError('say which layer has the cracks, as in layer="CRACKS".')
        if not (unit := placing.unit or drawing.unit):
            label = member.units.label("length")
            raise InputError(f'the drawing states no unit. Give it, as in unit="{label}".')
        was_moved = any(one.key == "drawing origin" for one in member.model.assumed)
        if placing.origin is None and was_moved:
            raise InputError(
                "the model is measured from the corner of its outline, not from the zero of its "
                'drawing. Name the layer of the outline, as in origin="OUTLINE", or give (x, y).'
            )
        if not isinstance(placing.origin, str):
            return [placing.place(line, unit) for line in lines_on(layer)]
        unmoved = replace(placing, origin=None)
        outline = unmoved.place(np.concatenate([[], *lines_on(placing.origin)]), unit)
        size = (np.ptp(outline.real), np.ptp(outline.imag)) if len(outline) else (0.0, 0.0)
        if not np.allclose(size, member.extent, rtol=0.02):
            drawn, real = (member.units.point((x, y)) for x, y in (size, member.extent))
            raise InputError(
                f'layer "{placing.origin}" has the size {drawn}, but the member {real}. '
                "Check the layer, and give unit=."
            )
        shift = complex(*member.shape.bounds[:2]) - complex(outline.real.min(), outline.imag.min())
        return [unmoved.place(line, unit) + shift for line in lines_on(layer)]


def from_table(
    data: Any, placing: Placing, columns: Any, sheet: str | None, has_photo: bool
) -> list[Points]:
    """A column names each point's crack, or else an empty row ends a crack."""
    if not file_of(data) and not hasattr(data, "keys"):
        data = _by_heading(data)
    found = columns_of(data, named(USUAL, columns, 2), sheet)
    with naming(file_of(data)):
        points, unit = placing.pair(found["x"], found["y"], has_photo)
        points = placing.place(points, unit)
        if "crack" in found:
            groups = _by_name(points, found["crack"])
        else:
            skips = np.diff(found["x"].lines)
            groups = np.split(points, 1 + np.flatnonzero(skips > skips.min(initial=2)))
        runs = (run for own in groups for run in np.split(own, np.flatnonzero(np.isnan(own))))
        lines = [line for run in runs if len(line := run[np.isfinite(run)]) > 1]
        if "crack" not in found and len(lines) == 1 and _jumps_back(lines[0]):
            raise InputError(
                'the points make one line that jumps back. Add a column "crack" with the name '
                "of each point's crack, or an empty row after each crack."
            )
        return lines


def _by_heading(lines: Any) -> dict[str, Any]:
    try:
        arrays = [np.array(getattr(line, "points", line), float) for line in lines]
        arrays = [np.array(arrays)] if arrays[0].ndim == 1 else arrays  # one crack alone
        x, y = np.vstack(arrays).T
    except (TypeError, ValueError, IndexError):
        raise InputError("give a file, or a list of cracks, each a list of (x, y).") from None
    return {"x": x, "y": y, "crack": np.repeat(range(len(arrays)), list(map(len, arrays)))}


def _by_name(points: Points, names: Column) -> list[Points]:
    """A name that is left blank is that of the row above."""
    groups: dict[str, list[complex]] = {}
    name = ""
    for own, point in zip(map(str, names.cells), points, strict=True):
        name = name if own in ("", "nan") else own
        groups.setdefault(name, []).append(point)
    return [np.array(group) for group in groups.values()]


def _jumps_back(line: Points) -> bool:
    """As from the tip of one crack to the root of the next."""
    steps = np.diff(line)
    steps = steps[steps != 0]
    is_long = np.abs(steps) > 0.1 * np.abs(line - line[0]).max()
    turns = (steps[1:] / steps[:-1]).real < 0
    return bool((turns & (is_long[1:] | is_long[:-1])).any())
