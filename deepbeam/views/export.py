"""A picture of a result as a file, a figure or a pyvista plotter; a step as a pyvista mesh."""

from __future__ import annotations

import math
from collections.abc import Sequence
from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.figure import Figure

from deepbeam.units import Units
from deepbeam.views.catalogue import CHARTS, VIEWS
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
from mesh.cells import is_triangle

if TYPE_CHECKING:
    import pyvista

RUN_VIEWS = ("cracks", "trajectories", "arch")
SCALE_ROOM = 0.6  # inches under a user's axes, for the numbers and the label


def check_deformed(deformed: bool | float) -> None:
    if not isinstance(deformed, Real) or not 0 <= deformed < math.inf:
        raise InputError(f"deformed = {deformed!r}: give True, False or a positive factor.")


def colours_for(view: str, cmap: Any, clim: Any) -> Colours:
    """Refuses a view that does not exist, or that has no colours to choose."""
    if view not in VIEWS:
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
) -> pyvista.Plotter | Figure | None:
    check_deformed(deformed)
    if isinstance(file, Real):
        raise InputError(f"{file!r} is not a file name. To choose a step, write step={file!r}.")
    suffix, step = suffix_of(file), recovery.stored_step(step)
    if sheet.axes or sheet.width:
        return save_figure(
            draw_view(solution, recovery, view, step, deformed, sheet, colours), file
        )
    builder = SceneBuilder(solution, recovery, [step], deformed, title=sheet.title, colours=colours)
    scene, units = builder.scene([view, "deformed"], step), Units(solution.model.units)
    if file is not None:
        save_figure(to_figure(scene, units, sheet), file)
    if suffix in (".svg", ".pdf"):
        return None
    from deepbeam.views.window.canvas import canvas_of

    canvas = canvas_of(scene, units.size("length"))
    canvas.refit_on_resize()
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
    builder = SceneBuilder(
        solution, recovery, [step], deformed, tallest, width, sheet.title, colours
    )
    if not sheet.axes:
        return to_figure(builder.scene(layers, step), units, sheet)
    height = PIXELS_PER_INCH * (sheet.headroom - SCALE_ROOM)
    return into_axes(builder.within(layers, step, height), units, sheet)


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


def run_figures(solution: Solution, recovery: Recovery) -> dict[str, Figure]:
    """Those that a run leaves in its folder, by the name of their file."""
    step = recovery.default_step
    views = filter(SceneBuilder(solution, recovery, [step]).applies, RUN_VIEWS)
    drawn = {view: draw_view(solution, recovery, view, step) for view in views}
    return drawn | run_charts(solution, recovery)


def run_charts(solution: Solution, recovery: Recovery) -> dict[str, Figure]:
    names = ("curve", "gauges") if solution.model.gauges else ("curve",)
    charts = {name: CHARTS[name](solution, recovery, PLAIN) for name in names}
    return charts | dynamic_charts(solution)


def to_grid(solution: Solution, recovery: Recovery, step: int | None) -> pyvista.UnstructuredGrid:
    import pyvista

    units = Units(solution.model.units)
    fields = recovery.fields(step)
    triangle = is_triangle(fields.cells)
    blocks = {
        pyvista.CellType.QUAD: fields.cells[~triangle],
        pyvista.CellType.TRIANGLE: fields.cells[triangle, :3],
    }

    def in_space(xy: np.ndarray) -> np.ndarray:
        return np.pad(units.value(xy, "length"), ((0, 0), (0, 1)))

    grid = pyvista.UnstructuredGrid(
        {shape: cells for shape, cells in blocks.items() if len(cells)}, in_space(fields.xy)
    )
    for name, quantity in FIELDS.items():
        grid.point_data[name] = quantity.values(fields, units)
    grid.point_data["displacement"] = in_space(fields.displacement)  # a vector, to warp by
    return grid
