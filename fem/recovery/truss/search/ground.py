"""The ground structure: the nodes and the many members from which the first truss is chosen."""

from __future__ import annotations

import numpy as np
import shapely

from deepbeam_base.arrays import Floats, Ints
from fem.recovery.truss.search.truss import CONCRETE_TIE, FREE, STRUT, Truss
from fem.recovery.truss.setting.grid import lengths, meetings, nearest
from fem.recovery.truss.setting.setting import COVER, Setting

NEIGHBOURS = 7  # a node has a strut and a concrete tie to so many, so that some truss exists
CHEAPEST = 16  # and a strut to so many more
JOINT = 0.3  # added to the cost of a unit of force in each: one long strut is better than several


def ground_structure(setting: Setting) -> Truss:
    xy = _nodes(setting)
    edge = np.full(len(xy), FREE)
    for index, ends in reversed(list(enumerate(setting.held))):
        edge[_on_line(xy, ends)] = index
    loaded = np.linalg.norm(xy - setting.entries[:, None], axis=2).argmin(axis=1)

    pairs = np.column_stack(np.triu_indices(len(xy), 1))
    length = lengths(xy[pairs])
    price = setting.compression.price(xy[pairs]) + JOINT * setting.depth / length
    near = _among_least(pairs, length, NEIGHBOURS) | (length < setting.spacing)
    kept = near | _among_least(pairs, price, CHEAPEST)
    kept[kept] = setting.is_clear(xy[pairs[kept]])
    truss = Truss(xy, edge, loaded, pairs[kept], np.full(kept.sum(), STRUT), np.zeros(kept.sum()))
    truss = truss.with_members(pairs[kept & near], CONCRETE_TIE)
    for index, ends in zip(setting.tie_steel.tolist(), setting.tie_lines, strict=True):
        chain = _on_line(xy, ends)
        links = np.column_stack([chain[:-1], chain[1:]])
        truss = truss.with_members(links[setting.holds(xy[links], np.array(index))], index)
    return truss


def _nodes(setting: Setting) -> Floats:
    """Where lines cross, along them, clear of each corner, and on the axes of the compression."""
    spacing, cover, room = setting.spacing, COVER * setting.depth, setting.rooms[0]
    xy = np.unique(setting.entries, axis=0)

    def add(places: Floats, others: Floats, clear: float, apart: float = 1e-4) -> Floats:
        """Those in the concrete that are `clear` of `others`, and `apart` from each other."""
        free = places[shapely.intersects_xy(room, *places.T)] @ [1, 1j]
        free = free[np.abs(free[:, None] - others @ [1, 1j]).min(axis=1, initial=np.inf) > clear]
        chosen = []
        while len(free):
            chosen.append([free[0].real, free[0].imag])
            free = free[np.abs(free - free[0]) > apart]
        return np.vstack([xy, *chosen])

    rays = np.stack([setting.entries, setting.entries + setting.depth * setting.inward], axis=1)
    lines = np.vstack([setting.held, setting.tie_lines, rays])
    share = meetings(lines, lines)
    within = np.abs(share - 0.5) < 0.5 + 1e-6
    within[-len(rays) :, len(setting.held) + len(setting.bars) :] = False  # too many
    line, other = np.nonzero(np.triu(within & within.T))
    xy = add(
        lines[line, 0] + share[line, other, None] * (lines[line, 1] - lines[line, 0]), xy, 1e-4
    )
    for index, (ends, length) in enumerate(zip(lines, lengths(lines), strict=True)):
        step = spacing / (2 if index < len(setting.held) else 1)
        stations = np.linspace(cover, length - cover, int(length / step) + 2)
        places = ends[0] + np.outer(stations / length, ends[1] - ends[0])
        xy = add(places[[0, -1]], xy[_on_line(xy, ends)], step / 4)
        xy = add(places, xy[_on_line(xy, ends)], 0.55 * step)
    xy = add(shapely.get_coordinates(setting.core), xy, spacing / 4, spacing / 4)
    order = np.argsort(-setting.compression.flow, axis=None, kind="stable")
    pixels = setting.compression.grid.xy.reshape(-1, 2)[order]
    return add(
        pixels[shapely.contains_xy(setting.core, *pixels.T)], xy, 0.45 * spacing, 0.8 * spacing
    )


def _among_least(pairs: Ints, values: Floats, count: int) -> np.ndarray:
    """Whether each pair has one of the least values at either of its nodes."""
    table = np.full((pairs.max() + count + 1,) * 2, np.inf)
    table[pairs[:, 0], pairs[:, 1]] = table[pairs[:, 1], pairs[:, 0]] = values
    return values <= np.sort(table)[:, count][pairs].max(axis=1)


def _on_line(xy: Floats, ends: Floats) -> Ints:
    """The nodes on it, in order."""
    share, away = nearest(xy, ends[None])
    on = np.flatnonzero(np.hypot(*away[:, 0].T) < 1e-3)
    return on[np.argsort(share[on, 0])]
