"""A view in the active subplot of the user's own plotter."""

from __future__ import annotations

from collections.abc import Callable, Collection

import numpy as np
import pyvista

from deepbeam.views.page.layout import WIDTH
from deepbeam.views.page.scenes import SceneBuilder
from deepbeam.views.paper.sheet import Sheet
from deepbeam.views.window.stage import Stage
from deepbeam_base.errors import InputError

# Pixels. In a subplot between these two sizes, type has its usual size.
SMALLEST, LARGEST = (520, 440), (WIDTH, 800)
FILL = 0.96  # keeps the text off the borders between subplots


def into_subplot(
    plotter: pyvista.BasePlotter,
    builder_for: Callable[[float, float], SceneBuilder],
    layers: Collection[str],
    step: int,
    sheet: Sheet,
) -> None:
    """`builder_for` takes the most pixels that the member may be tall, and the page's width."""
    if not isinstance(plotter, pyvista.BasePlotter):
        raise InputError(f"plotter: give a pyvista Plotter, not {type(plotter).__name__}.")
    if sheet.axes or sheet.width:
        raise InputError("Give plotter without width or ax: those are for matplotlib's figures.")
    if plotter.render_window is None:
        raise InputError("plotter: it is closed, as it is after show(). Make a new Plotter.")
    size = np.maximum(plotter.renderer.GetSize(), 1)
    width, height = size / min(*size / SMALLEST, max(1, min(size / LARGEST)))
    builder = builder_for(height, width)
    scene = builder.within(layers, step, height)
    Stage(plotter.renderer, builder.member.units.size("length"), scene, FILL).refit_on_resize()
    plotter.render()  # only if it is already on show
