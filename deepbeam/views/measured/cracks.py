"""Observed cracks with ours, on the member or on its photograph."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely
from matplotlib.figure import Figure

from deepbeam.summary import captions
from deepbeam.views import style
from deepbeam.views.layers.loads_and_supports import loads_and_supports
from deepbeam.views.layers.pose import Elevation, Pose
from deepbeam.views.marks import Key, Label, Layer, Strokes
from deepbeam.views.measured.page import Photo, page, room
from deepbeam.views.page.labels import place_labels
from deepbeam.views.page.layout import WIDTH, Viewport
from deepbeam.views.paper.sheet import Sheet
from deepbeam_base.arrays import Floats


def draw_cracks(
    member: Elevation,
    step: int,
    observed: list[Floats],
    computed: list[Floats],
    region: shapely.Geometry,
    photo: Photo | None,
    score: str,
    sheet: Sheet,
) -> Figure:
    pose, nodes = Pose(member, step, 0.0), member.layout.nodes
    width, tallest = room(sheet, 0.6)
    sideways = any(abs(load.direction[0]) > 0.3 for load in member.model.loads)
    side = (0.18 if sideways else 0.05) * width
    viewport = Viewport(nodes.min(axis=0), nodes.max(axis=0), side, tallest, width)
    weight = 2.6 * min(width / WIDTH, 1) ** 0.5
    layer = pose.concrete() if photo is None else Layer()
    layer.marks.append(pose.outline())
    if region.area < 0.98 * member.shape.area:
        rings = shapely.get_parts(region.boundary)
        edges = list(map(shapely.get_coordinates, rings))
        layer += Layer(
            [Strokes(edges, style.GREEN, 1.4)], [Key("region compared", style.GREEN, 1.4)]
        )
    # On a photograph, a black line would pass for a real crack.
    seen = style.INK if photo is None else style.YIELDED
    ours = style.tint(style.COMPRESSION, 0.6 if photo is None else 1.0)
    patterns = Layer()
    for name, lines, colour, share in (
        ("computed", computed, ours, 1.25 if photo is None else 1.0),
        ("observed", observed, seen, 0.55 if photo is None else 0.8),
    ):
        if lines:
            strokes = Strokes(lines, colour, share * weight)
            patterns += Layer([strokes], [Key(name, colour, share * weight)])
    layer = Layer(layer.marks + patterns.marks, patterns.keys + layer.keys)
    layer.marks = place_labels(
        layer.marks + loads_and_supports(pose, viewport.zoom).marks, viewport
    )
    if photo is not None:
        layer.marks = [replace(m, backed=True) if isinstance(m, Label) else m for m in layer.marks]
    layer.notes.append(f"{score[0].upper()}{score[1:]}.")
    words = "observed and computed cracks", captions.describe_step(member.solution, step)
    return page(member, layer, [] if photo is None else [_paler(photo)], words, viewport, sheet)


def _paler(photo: Photo) -> Photo:
    """So that lines and labels can be read over it."""
    colours = photo.colours.copy()
    colours[..., :3] = np.uint8(64) + colours[..., :3] // 4 * 3
    return Photo(colours, photo.corners)
