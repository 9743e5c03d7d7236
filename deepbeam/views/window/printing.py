"""A solid scene on paper. OpenGL draws the member, and matplotlib the text, which stays text."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from matplotlib.figure import Figure

from deepbeam.units import Units
from deepbeam.views import style
from deepbeam.views.marks import Label, Mark, Strokes
from deepbeam.views.paper.figure import PRINT_DPI
from deepbeam.views.paper.scene import into_axes, to_figure
from deepbeam.views.paper.sheet import Sheet
from deepbeam.views.window.bodies import ON_PAGE, SolidScene, carried
from deepbeam.views.window.canvas import photograph

LARGEST = 4096  # pixels that any OpenGL can draw across


def solid_figure(scene: SolidScene, units: Units, sheet: Sheet) -> Figure:
    size = scene.size[0], scene.ceiling - scene.floor
    drawn: list[Mark] = [mark for mark in scene.member if not isinstance(mark, Label)]
    member = replace(
        scene, size=size, origin=scene.origin - [0, scene.floor], member=drawn, page=[]
    )
    density = min(PRINT_DPI / style.PIXELS_PER_INCH, LARGEST / max(size))
    pixels = photograph(member, units.size("length"), density)

    labels = [carried(mark, ON_PAGE) for mark in scene.member if isinstance(mark, Label)]
    room = Strokes(list(scene.box[:, None, :2]), style.INK)  # single points, which leave no ink
    flat = replace(scene, member=[room, *labels])
    if sheet.axes:
        sheet.axes[0].set_axis_off()  # they would measure neither x nor y
    figure = (into_axes if sheet.axes else to_figure)(flat, units, sheet)
    corners = (np.array([[0, 0], size]) - member.origin) / scene.zoom
    extent = tuple(units.value(corners, "length").T.ravel())
    (sheet.axes or figure.axes)[0].imshow(pixels, origin="upper", extent=extent, aspect="equal")
    return figure
