"""What the solved fields say of each member of a finished truss."""

from __future__ import annotations

import numpy as np
import shapely

from deepbeam_base.arrays import Floats
from fem.recovery.records import Fields
from fem.recovery.smoothing import Smoother
from fem.recovery.truss.search.truss import Truss
from fem.recovery.truss.setting.grid import along, directions, nearest, normal
from fem.recovery.truss.setting.setting import Setting
from fem.recovery.truss.setting.steel import GATHERS, STATIONS, BarLine

ALIGNED = 0.3  # the square of the cosine, below which web steel is no help to a tie
AXIS = 0.08  # of the depth: a strut's stress is the greatest this near its axis
NAMED = 0.15  # of the depth: a resultant is named after the stirrups this near it


def steel_along(setting: Setting, truss: Truss) -> Floats:
    """Per tie: the most force in its bars, and in the web steel for which it is the nearest tie."""
    found, ties = np.zeros(len(truss.size)), np.flatnonzero(truss.kind >= 0)
    for index in ties[setting.is_bar(truss.kind[ties])]:
        bar = setting.bars[truss.kind[index]]
        found[index] = bar.force_at(along(truss.ends[[index]], STATIONS)).max()
    unit = directions(truss.ends)
    for web in setting.webs:
        helps = (unit @ web.direction) ** 2
        own = ties[helps[ties] > ALIGNED]
        if not len(own):
            continue
        places, amounts = web.grid.xy.reshape(-1, 2), web.flow.ravel() * web.grid.pixel**2
        gaps = np.linalg.norm(nearest(places, truss.ends[own])[1], axis=2) / helps[own] ** 2
        for column, index in enumerate(own):
            near = (gaps.argmin(axis=1) == column) & (gaps[:, column] < 2 * GATHERS * setting.depth)
            stations = (places[near] - along(truss.ends[[index]], 7)[0, :, None]) @ unit[index]
            blur = 1.5 * web.grid.pixel
            crossing = np.exp(-0.5 * (stations / blur) ** 2) / (np.sqrt(2 * np.pi) * blur)
            found[index] += helps[index] * (crossing @ amounts[near]).max()
    return found


def tie_steel(
    setting: Setting, truss: Truss, index: int, steel: Floats
) -> tuple[tuple[str, ...], float]:
    """The names of a tie's own steel, and the most force in it. `steel` is from `steel_along`."""
    own, ends = setting.steel[truss.kind[index]], truss.ends[index]
    if isinstance(own, BarLine):
        return own.names, float(own.force_at(along(ends[None], STATIONS)).max())
    gaps = shapely.distance(own.parts, shapely.LineString(ends))
    near = np.flatnonzero(gaps <= gaps.min() + NAMED * setting.depth)
    return tuple(dict.fromkeys(own.names[part] for part in near)), float(steel[index])


def strut_sections(smoother: Smoother, fields: Fields, truss: Truss, depth: float) -> Floats:
    """(members, 2): the width over which each strut's force has the stress that is solved at its
    middle, or all the concrete there if that is less; and the stress on that width, over fc."""
    member, count = smoother.member, len(truss.size)
    unit = directions(truss.ends)
    offsets = np.linspace(-0.5, 0.5, 51) * depth
    places = truss.ends.mean(axis=1)[:, None] + offsets[:, None] * normal(unit)[:, None]
    matrix, cell = smoother.interpolation(places.reshape(-1, 2))
    xx, yy, xy = (matrix @ fields.stress).reshape(count, -1, 3).transpose(2, 0, 1)
    cell, (dx, dy) = cell.reshape(count, -1), unit.T[..., None]
    pressure = -(xx * dx**2 + yy * dy**2 + 2 * xy * dx * dy)
    inside = np.where(cell >= 0, pressure, -np.inf)
    core = np.argmax(np.where(np.abs(offsets) <= AXIS * depth, inside, -np.inf), axis=1)
    rows = np.arange(count)
    runs = np.cumsum(cell < 0, axis=1)  # equal along one stretch of concrete
    room = ((runs == runs[rows, core, None]) & (cell >= 0)).sum(axis=1) * (offsets[1] - offsets[0])
    thickness = member.layout.thickness[cell[rows, core]]
    strength = member.model.concrete_property("fc", member.layout.region[cell[rows, core]])
    flow = truss.size / thickness
    room = np.maximum(room, 0.02 * depth)
    width = np.minimum(flow / np.maximum(pressure[rows, core], 1e-9), room)
    return np.column_stack([width, flow / width / strength])
