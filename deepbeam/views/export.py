"""A picture of a result as a file, a figure or a pyvista plotter."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial
from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING, Any

from matplotlib.figure import Figure

from deepbeam.units import Units
from deepbeam.views.catalogue import CHARTS, SOLID, VIEWS
from deepbeam.views.charts.dynamic import dynamic_charts
from deepbeam.views.colours import OURS, Colours
from deepbeam.views.layers.contours import FIELDS
from deepbeam.views.page.layout import WIDTH
from deepbeam.views.page.scenes import SceneBuilder
from deepbeam.views.page.side_by_side import Panel, side_by_side
from deepbeam.views.paper.figure import save_figure, suffix_of
from deepbeam.views.paper.scene import into_axes, to_figure, with_panels
from deepbeam.views.paper.sheet import PLAIN, Sheet
from deepbeam.views.style import PIXELS_PER_INCH
from deepbeam_base.errors import InputError
from fem.recovery import Recovery
from fem.solution import Solution

if TYPE_CHECKING:
    import pyvista

RUN_VIEWS = ("cracks", "trajectories", "arch")
SCALE_ROOM = 0.6  # inches under a user's axes, for the numbers and the label


def check_deformed(deformed: bool | float) -> None:
    if not isinstance(deformed, Real) or not 0 <= deformed < math.inf:
        raise InputError(f"deformed = {deformed!r}: give True, False or a positive factor.")


def colours_for(view: str, cmap: Any, clim: Any, solid: bool = False) -> Colours:
    """Refuses a view that does not exist, or that has no colours to choose."""
    if view not in VIEWS and not (solid and view == SOLID):
        raise InputError(f"There is no view {view!r}. Choose from {', '.join(VIEWS)}.")
    if view not in (*FIELDS, "bars") and (cmap is not None or clim is not None):
        raise InputError(f"cmap and clim are for a field or for bars, not for {view}.")
    return Colours.of(cmap, clim)


def plot(
    solution: Solution,
    recovery: Recovery,
    view: str,
    file: str | Path | None,
    step: int | None,
    deformed: bool | float,
    sheet: Sheet = PLAIN,
    colours: Colours = OURS,
    plotter: pyvista.Plotter | None = None,
) -> pyvista.Plotter | Figure | None:
    check_deformed(deformed)
    if isinstance(file, Real):
        raise InputError(f"{file!r} is not a file name. To choose a step, write step={file!r}.")
    suffix, step = suffix_of(file), recovery.stored_step(step)
    build = partial(
        _builder(view), solution, recovery, [step], deformed, title=sheet.title, colours=colours
    )
    if plotter is not None:
        from deepbeam.views.window.subplot import into_subplot

        into_subplot(plotter, build, [view, "deformed"], step, sheet)
        if file is not None:
            save_figure(draw_view(solution, recovery, view, step, deformed, sheet, colours), file)
        return plotter
    if sheet.axes or sheet.width:
        return save_figure(
            draw_view(solution, recovery, view, step, deformed, sheet, colours), file
        )
    scene, units = build().scene([view, "deformed"], step), Units(solution.model.units)
    if file is not None:
        save_figure(_figure(view, scene, units, sheet), file)
    if suffix in (".svg", ".pdf"):
        return None
    from deepbeam.views.window.canvas import canvas_of

    canvas = canvas_of(scene, units.size("length"))
    canvas.stage.refit_on_resize()
    return canvas


def draw_view(
    solution: Solution,
    recovery: Recovery,
    view: str,
    step: int,
    deformed: bool | float = False,
    sheet: Sheet = PLAIN,
    colours: Colours = OURS,
) -> Figure:
    """Laid out afresh for the sheet's width, so that its type keeps its size."""
    units, layers = Units(solution.model.units), [view, "deformed"]
    if len(sheet.axes) > 1:
        raise InputError(f"ax: give one set of axes for this view, not {len(sheet.axes)}.")
    inches = sheet.room[0] if sheet.axes else sheet.width
    width = PIXELS_PER_INCH * inches if inches else WIDTH
    tallest = 620 * max(width / WIDTH, min(width / 700, 1))
    builder = _builder(view)(
        solution, recovery, [step], deformed, tallest, width, sheet.title, colours
    )
    if not sheet.axes:
        return _figure(view, builder.scene(layers, step), units, sheet)
    height = PIXELS_PER_INCH * (sheet.headroom - SCALE_ROOM)
    return _figure(view, builder.within(layers, step, height), units, sheet)


def _builder(view: str) -> type[SceneBuilder]:
    if view != SOLID:
        return SceneBuilder
    from deepbeam.views.window.solid import SolidBuilder

    return SolidBuilder


def _figure(view: str, scene: Any, units: Units, sheet: Sheet) -> Figure:
    if view != SOLID:
        return (into_axes if sheet.axes else to_figure)(scene, units, sheet)
    from deepbeam.views.window.printing import solid_figure

    return solid_figure(scene, units, sheet)


def draw_side_by_side(
    panels: Sequence[Panel],
    view: str,
    deformed: bool | float,
    colours: Colours,
    columns: int | None,
    sheet: Sheet,
) -> Figure:
    check_deformed(deformed)
    width = PIXELS_PER_INCH * sheet.width if sheet.width else WIDTH
    spread = side_by_side(panels, view, deformed, colours, width, columns, sheet.title)
    units = Units(panels[0].recovery.solution.model.units)
    return with_panels(spread.page, spread.panels, units, sheet)


def chart(
    solution: Solution, recovery: Recovery, name: str, file: str | Path | None, sheet: Sheet
) -> Figure:
    suffix_of(file)
    return save_figure(CHARTS[name](solution, recovery, sheet), file)


def run_charts(solution: Solution, recovery: Recovery) -> dict[str, Figure]:
    """Those that a run leaves in its folder, by the name of their file."""
    names = ("curve", "gauges") if solution.model.gauges else ("curve",)
    charts = {name: CHARTS[name](solution, recovery, PLAIN) for name in names}
    return charts | dynamic_charts(solution)
