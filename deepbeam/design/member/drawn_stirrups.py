"""The spacing and cover of stirrups that come from a drawing, which their entry does not give."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely

from deepbeam.modelfile.resolve.model import Resolved
from deepbeam_base.arrays import Floats
from mesh.shapes import concrete_shape

WIDEST_SPACING = 600.0  # mm: a longer gap parts two groups of stirrups
COVERS = (5.0, 100.0)  # mm: ends that are nearer a face, or further, say nothing of the cover
DIGITS = 3


def with_drawn_stirrups(resolved: Resolved) -> Resolved:
    """Each drawn stirrup gets the entry that would have placed it."""
    model, entries = resolved.model, list(resolved.bar_entries)
    tables = list(resolved.spec.stirrups)
    for number, table in enumerate(tables):
        own = [index for index, entry in enumerate(entries) if entry is table]
        if table.layer is None or not own:
            continue
        lines = np.array([shapely.LineString(model.bars[index].points) for index in own])
        inset = shapely.distance(lines, concrete_shape(model.geometry).boundary).min()
        cover = round(float(inset) - (model.bars[own[0]].diameter or 0.0) / 2, DIGITS)
        if COVERS[0] <= cover <= COVERS[1]:
            tables[number] = table.model_copy(update={"cover": cover})
        for row, index in enumerate(own):
            entries[index] = tables[number].model_copy(update={"spacing": _spacing(lines, row)})
    spec = resolved.spec.model_copy(update={"stirrups": tables})
    return replace(resolved, spec=spec, bar_entries=tuple(entries))


def _spacing(lines: np.ndarray, row: int) -> float:
    """The wider of the gaps beside a bar's middle: along x, or along y for a level bar."""
    left, bottom, right, top = lines[row].bounds
    axis = int(top - bottom < 0.1 * (right - left))
    middle = shapely.get_coordinates(lines[row].interpolate(0.5, normalized=True))[0]
    reach = np.ptp(shapely.total_bounds(lines)[axis::2]) + 1
    ray = shapely.LineString(middle + np.outer([-reach, reach], np.eye(2)[axis]))
    crossings = shapely.get_coordinates(shapely.intersection(np.delete(lines, row), ray))
    offsets: Floats = crossings[:, axis] - middle[axis]
    gaps = [side.min() for side in (offsets[offsets > 1], -offsets[offsets < -1]) if len(side)]
    close = [gap for gap in gaps if gap <= WIDEST_SPACING]
    return round(float(max(close) if close else min(gaps, default=WIDEST_SPACING)), DIGITS)
