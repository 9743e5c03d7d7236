"""The page of a comparison: marks as in any view, over pictures that are made of pixels."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from matplotlib.transforms import Affine2D, Bbox, TransformedBbox

from deepbeam.summary import captions
from deepbeam.views.layers.pose import Elevation
from deepbeam.views.marks import Layer
from deepbeam.views.page.layout import WIDTH, Heading, Viewport, compose
from deepbeam.views.paper.scene import into_axes, to_figure
from deepbeam.views.paper.sheet import Sheet
from deepbeam.views.style import PIXELS_PER_INCH
from deepbeam_base.arrays import Floats
from deepbeam_base.errors import InputError

UNDER_MARKS = 0.5
AROUND = 260  # pixels of a user's figure that the heading and the legend need


@dataclass(frozen=True)
class Photo:
    colours: np.ndarray  # (rows from the top, columns, RGBA)
    corners: Floats  # on the member, in mm, anticlockwise from its bottom left


def room(sheet: Sheet, tallest: float) -> tuple[float, float]:
    """The page's width and the drawing's greatest height, in pixels. `tallest` is a share of it."""
    if len(sheet.axes) > 1:
        raise InputError(f"ax: give one set of axes for this view, not {len(sheet.axes)}.")
    inches = sheet.room[0] if sheet.axes else sheet.width
    width = PIXELS_PER_INCH * inches if inches else WIDTH
    free = PIXELS_PER_INCH * sheet.headroom - AROUND if sheet.axes else np.inf
    return width, min(tallest * width, max(free, 0.3 * width))


def page(
    member: Elevation,
    layer: Layer,
    photos: Iterable[Photo],
    words: tuple[str, str],
    viewport: Viewport,
    sheet: Sheet,
) -> Figure:
    """`words` are the subject and the state of the member."""
    solution, units = member.solution, member.units
    title = f"{captions.short_name(solution)}: {words[0]}"
    warning = captions.STALLED * (solution.status == "stalled")
    scene = compose(layer, Heading(title * sheet.title, words[1] * sheet.title, warning), viewport)
    figure = (into_axes if sheet.axes else to_figure)(scene, units, sheet)
    axes = sheet.axes[0] if sheet.axes else figure.axes[0]
    for photo in photos:
        start, right, _, top = units.value(photo.corners, "length")
        onto = Affine2D.from_values(*(right - start), *(top - start), *start) + axes.transData
        image = AxesImage(axes, extent=(0, 1, 0, 1), origin="upper", zorder=UNDER_MARKS)
        image.set(data=photo.colours, transform=onto, in_layout=False)
        # A photograph may show much of the laboratory, and must keep off the words.
        window = (
            np.array([[0, scene.floor], [scene.size[0], scene.ceiling]]) - scene.origin
        ) / scene.zoom
        axes.add_image(image)
        image.set_clip_box(TransformedBbox(Bbox(units.value(window, "length")), axes.transData))
    return figure
