"""A measured field of displacement, ours at the same points, and their difference."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely
from matplotlib import colormaps
from matplotlib.colors import to_hex, to_rgba_array
from matplotlib.figure import Figure
from scipy.spatial import KDTree

from deepbeam.views import style
from deepbeam.views.colours import colour_scale
from deepbeam.views.layers.contours import FIELDS
from deepbeam.views.layers.pose import Elevation, Pose
from deepbeam.views.marks import Key, Label, Layer, Scale, box
from deepbeam.views.measured.page import Photo, page, room
from deepbeam.views.page.layout import NARROW, SYMBOLS, Viewport
from deepbeam.views.paper.sheet import Sheet
from deepbeam_base.arrays import Floats, Ints
from deepbeam_base.errors import InputError
from mesh.mesh import PLATE

PARTS = {
    "displacement": lambda moves: np.hypot(*moves.T),
    "displacement_x": lambda moves: moves[:, 0],
    "displacement_y": lambda moves: moves[:, 1],
}
TITLES = "Measured", "Computed", "Computed − measured"
GAP = style.MESH  # a grey that neither scale has
CAPTION, BETWEEN = 26, 14  # pixels above each panel, and beside it
DENSITY = 2.5  # pixels of a field to one of the page, which makes 300 to the inch
REACH = 0.75  # of the spacing of the points: just past the corners of a square grid's cells
OUTSIDE, NO_POINT = -1, -2


def draw_displacements(
    member: Elevation,
    xy: Floats,
    measured: Floats,
    computed: Floats,
    name: str,
    load: str,
    score: str,
    sheet: Sheet,
) -> Figure:
    """`xy` is in mm, and the fields are in the model's units."""
    if name not in PARTS:
        raise InputError(f"name: there is no field {name!r}. Choose from {', '.join(PARTS)}.")
    fields = [PARTS[name](moves) for moves in (measured, computed, computed - measured)]
    unit, signed = member.units.label("length"), FIELDS[name].signed
    # A few wild points, as at the edge of a gap, do not set the range.
    least, most = np.nanpercentile(fields[:2], [0.1, 99.9])
    shared = colour_scale(f"{FIELDS[name].title} ({unit})", least, most, signed)
    apart = max(np.nanpercentile(np.abs(fields[2]), 99.9), 1e-3 * np.ptp(shared.edges))
    own = _of_difference(unit, apart, signed)
    viewport, shifts = _arranged(member, sheet)
    low, high = np.reshape(member.shape.bounds, (2, 2))
    nearest = _nearest(member, xy, viewport.zoom)
    pose, layer, photos = Pose(member, 0, 0.0), Layer(scales=[shared, own]), []
    plates = pose.patch(np.flatnonzero(member.layout.region == PLATE), style.PLATE)
    outline = pose.outline()
    above = np.array([low[0], member.layout.nodes[:, 1].max() + 0.4 * CAPTION / viewport.zoom])
    for title, values, scale, shift in zip(
        TITLES, fields, (shared, shared, own), shifts, strict=True
    ):
        palette = (255 * to_rgba_array([*scale.colours, GAP, "none"])).round().astype(np.uint8)
        bands = np.r_[np.where(np.isnan(values), NO_POINT, scale.band(values)), NO_POINT, OUTSIDE]
        photos.append(Photo(palette[bands[nearest]], box(*low, *high) + shift))
        layer.marks += [
            replace(plates, nodes=plates.nodes + shift),
            replace(outline, lines=[line + shift for line in outline.lines], width=1.0),
            Label(title, tuple(above + shift), style.INK, 13, "start"),
        ]
    if (bands[nearest] == NO_POINT).any():
        layer.keys.append(Key("not measured", GAP))
    layer.notes.append(f"{score}.")
    for axes in sheet.axes:  # three members share them, so their numbers would mean nothing
        axes.set_axis_off()
    words = "displacements", f"Load {load}{style.DOT}rigid motion removed"
    return page(member, layer, photos, words, viewport, sheet)


def _of_difference(unit: str, largest: float, signed: bool) -> Scale:
    """In colours of its own, so that nobody reads it by the other scale."""
    title = f"{'Difference' if signed else 'Length of the difference'} ({unit})"
    edges = colour_scale(title, -largest * signed, largest, signed).edges
    shares = (edges[1:] + edges[:-1]) / 2 / np.abs(edges).max()
    colours = colormaps["PiYG"](0.5 + 0.5 * shares)
    return Scale(title, edges, tuple(map(to_hex, colours)))


def _arranged(member: Elevation, sheet: Sheet) -> tuple[Viewport, Floats]:
    """The three panels go in as few rows as leaves them nearly as large as they can be."""
    nodes = member.layout.nodes
    width, tallest = room(sheet, 0.62 if room(sheet, 1)[0] >= NARROW else 1.25)
    low, size, side = nodes.min(axis=0), np.ptp(nodes, axis=0), 28 if width >= NARROW else 4
    zooms = {
        across: min(
            ((width - 2 * side + BETWEEN) / across - BETWEEN) / size[0],
            (tallest / -(-3 // across) - CAPTION) / size[1],
        )
        for across in (3, 2, 1)
    }
    least = max(0.85 * max(zooms.values()), style.text_width(TITLES[2], 13) / size[0])
    across = next((across for across, zoom in zooms.items() if zoom >= least), 1)
    zoom = zooms[across]
    places = {
        3: [(0, 0), (1, 0), (2, 0)],
        2: [(0, 0), (1, 0), (0.5, -1)],
        1: [(0, 0), (0, -1), (0, -2)],
    }
    shifts = np.array(places[across]) * (size + np.array([BETWEEN, CAPTION]) / zoom)
    # No arrows are drawn, so the room that a page keeps for them goes to the panels.
    first = low + shifts.min(axis=0) + [0, (SYMBOLS - 14) / zoom]
    last = low + size + shifts.max(axis=0) - [0, (SYMBOLS - CAPTION) / zoom]
    last[1] = max(last[1], first[1] + 1 / zoom)
    return Viewport(first, last, (width - zoom * (last - first)[0]) / 2, np.inf, width), shifts


def _nearest(member: Elevation, xy: Floats, zoom: float) -> Ints:
    """For each pixel, the point that colours it. Nothing is interpolated, so gaps stay gaps."""
    left, bottom, right, top = member.shape.bounds
    across, down = np.ceil(DENSITY * zoom * member.extent).astype(int)
    x, y = np.meshgrid(
        np.linspace(left, right, 2 * across + 1)[1::2], np.linspace(top, bottom, 2 * down + 1)[1::2]
    )
    placed = np.flatnonzero(np.isfinite(xy).all(axis=1))
    tree = KDTree(xy[placed], balanced_tree=False)
    apart = tree.query(tree.data[:: 1 + len(placed) // 2000], min(5, len(placed)))[0]
    reach = REACH * np.median(apart[:, -1])
    found = tree.query(np.stack([x, y], axis=-1), distance_upper_bound=reach)[1]
    return np.where(
        shapely.contains_xy(member.shape, x, y), np.r_[placed, NO_POINT][found], OUTSIDE
    )
