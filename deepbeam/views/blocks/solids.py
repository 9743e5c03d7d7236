"""The plane parts given their third dimension, evenly to both sides of z = 0."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
import shapely

from deepbeam.views.blocks.block import Block, in_space, rows_of
from deepbeam.views.blocks.faces import real_widths
from deepbeam_base.arrays import Floats
from fem.discretisation.reinforcement import bond_diameter
from fem.model import Bar
from fem.solution import Solution
from mesh.cells import project
from mesh.mesh import PLATE

OUT = np.array([0.0, 0.0, 1.0])
SIDE_COVER = 30.0  # mm, or a tenth of the width if that is less
CLOSEST = 1.1  # diameters between the centres of two bars
# A tube's section is an octagon of unit area, which three quadrilaterals fill.
_ANGLES = np.pi / 4 * (np.arange(8) + 0.5)
OCTAGON = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)]) / 8**0.25
QUADS = np.array([[0, 1, 2, 3], [7, 0, 3, 4], [4, 5, 6, 7]])


def extruded(faces: Block) -> Block:
    """Each face through its own width. Faces of different widths must not share a point."""
    if not len(faces.cells):
        return faces
    count = len(faces.points)
    half = np.zeros((count, 1))
    half[faces.cells, 0] = faces.cell_data["width"].values[:, None] / 2
    return faces.rebuilt(
        np.vstack([faces.points - half * OUT, faces.points + half * OUT]),
        np.hstack([faces.cells, faces.cells + count]),
        np.tile(np.arange(count), 2),
        np.arange(len(faces.cells)),
    )


def sheets(lines: Block, solution: Solution) -> Block:
    """Each line as a surface through the concrete, cut where the concrete's width changes."""
    if not len(lines.cells):
        return lines
    layout, widths = solution.layout, real_widths(solution)
    concrete = layout.region != PLATE
    distinct = np.unique(widths[concrete])
    elements = shapely.polygons(layout.nodes[layout.cells])
    areas = [shapely.coverage_union_all(elements[concrete & (widths == w)]) for w in distinct]
    ends = lines.points[lines.cells, :2]
    cut = shapely.intersection(shapely.linestrings(ends)[:, None], areas)
    parts, pair = shapely.get_parts(cut.ravel(), return_index=True)
    long = shapely.length(parts) > 0
    line, width = np.divmod(pair[long], len(distinct))
    corners = shapely.get_coordinates(shapely.get_point(parts[long, None], [0, -1, -1, 0]))
    start, end = np.repeat(lines.cells[line], 4, axis=0).T
    share = project(corners, lines.points[start, :2], lines.points[end, :2])[0]

    def between(values: Floats) -> Floats:
        return values[start] + (share * (values[end] - values[start]).T).T

    return Block(
        np.column_stack([corners, np.outer(distinct[width] / 2, [-1, -1, 1, 1]).ravel()]),
        np.arange(len(corners)).reshape(-1, 4),
        {name: replace(one, values=between(one.values)) for name, one in lines.point_data.items()},
        rows_of(lines.cell_data, line),
    )


def tubes(bars: Block, solution: Solution) -> Block:
    """A tube for each single bar and each leg of a stirrup, with its share of area and force."""
    if not len(bars.cells):
        return bars
    layout, entries = solution.layout, solution.model.bars
    narrowest = np.full(len(entries), np.inf)
    np.minimum.at(narrowest, layout.piece_bar, real_widths(solution)[layout.piece_cell])
    stirrup = max((bond_diameter(bar) for bar in entries if bar.stirrup), default=0.0)
    of_bars = {k: _places(entries[k], narrowest[k], stirrup) for k in np.unique(layout.piece_bar)}
    places = [of_bars[bar] for bar in layout.piece_bar]
    counts = np.array([len(each) for each in places])
    piece = np.repeat(np.arange(len(places)), counts)
    shared = {
        name: replace(bars.cell_data[name], values=bars.cell_data[name].values / counts)
        for name in ("area", "force")
    }
    ends = bars.points[bars.cells[piece]]
    run = ends[:, 1] - ends[:, 0]
    across = in_space(run[:, [1, 0]] * [-1, 1]) / np.linalg.norm(run, axis=1, keepdims=True)
    rims = np.vstack(places)[:, None] + np.sqrt(shared["area"].values)[piece, None, None] * OCTAGON
    offsets = rims[..., :1] * across[:, None] + rims[..., 1:] * OUT
    cells = 16 * np.arange(len(piece))[:, None, None] + np.hstack([QUADS, QUADS + 8])
    return replace(bars, cell_data=bars.cell_data | shared).rebuilt(
        (ends[:, :, None] + offsets[:, None]).reshape(-1, 3),
        cells.reshape(-1, 8),
        np.repeat(bars.cells[piece], 8),
        np.repeat(piece, len(QUADS)),
    )


def _places(bar: Bar, width: float, stirrup: float) -> Floats:
    """(single bars, 2): their offsets in the plane and out of it. Those that do not fit side by
    side go in layers, about the line of the model. Without a diameter, take that of the bond."""
    count = max(round(bar.area / (math.pi * bond_diameter(bar) ** 2 / 4)), 1)
    diameter = math.sqrt(4 * bar.area / count / math.pi)
    cover = min(SIDE_COVER, width / 10) + (0.0 if bar.stirrup else min(stirrup, width / 10))
    reach = max(width / 2 - cover - diameter / 2, 0.0)
    layers = math.ceil(count / (1 + int(2 * reach / (CLOSEST * diameter))))
    places = np.array(
        [
            (CLOSEST * diameter * layer, z * (len(row) > 1))
            for layer, row in enumerate(np.array_split(np.arange(count), layers))
            for z in np.linspace(-reach, reach, len(row))
        ]
    )
    return places - places.mean(axis=0)
