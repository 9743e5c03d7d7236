"""Figures that compare several runs, or several steps of one."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from deepbeam.result.outcome import Outcome
from deepbeam.result.pictures import File, Steps, Width, listed_steps
from deepbeam.summary.captions import one_line, short_name
from deepbeam_base.errors import InputError
from fem.recovery import Recovery

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from deepbeam.result.pictures import Ax, Clim, Cmap

Results = Outcome | Iterable[Outcome] | Mapping[Any, Outcome]


def plot_side_by_side(
    results: Results,
    view: str = "cracks",
    file: File = None,
    *,
    step: int | None = None,
    steps: Steps = None,
    columns: int | None = None,
    deformed: bool | float = False,
    cmap: Cmap = None,
    clim: Clim = None,
    title: bool = True,
    width: Width = None,
) -> Figure:
    """Draw one view of several results, on one scale of length, colour and line weight.

    `results` is a list, a dictionary of results by their labels, or a single result. `view` is a
    field, or the name after `plot_`, such as "cracks". "curve" gives `plot_curves`. Everything is
    shown in the units of the first result.

    Each result is drawn at its peak, or at `step`. `steps` lists several steps of a single result,
    or one step for each of several results. `columns` is the number of panels in a row; by default
    it suits their shapes. The other arguments are those of `Result.plot_field`.

    The matplotlib figure has a set of axes for each panel, in the member's coordinates (mm or in).
    """
    from deepbeam.views.export import colours_for, draw_side_by_side
    from deepbeam.views.page.side_by_side import Panel
    from deepbeam.views.paper.figure import save_figure, suffix_of
    from deepbeam.views.paper.sheet import Sheet

    if view == "curve":
        if deformed or any(given is not None for given in (step, steps, columns, cmap, clim)):
            raise InputError("The curves share one set of axes: give only file, title and width.")
        return plot_curves(results, file, title=title, width=width)
    runs, colours = _labelled(results), colours_for(view, cmap, clim)
    suffix_of(file)
    sheet = Sheet.of(title, width, None, runs[0][1].solution.model.units)
    chosen = listed_steps(step, steps) * (len(runs) if steps is None else 1)
    if len(runs) == 1:  # the heading names it
        runs = [(runs[0][0] * isinstance(results, Mapping), runs[0][1])] * len(chosen)
    if len(chosen) != len(runs):
        raise InputError(
            f"steps: give one step for each of the {len(runs)} results, not {len(chosen)}. "
            "For the same step of all, write step=."
        )
    panels = []
    for (label, recovery), wanted in zip(runs, chosen, strict=True):
        try:
            panels.append(Panel(label, recovery, recovery.stored_step(wanted)))
        except InputError as fault:
            raise InputError(f"{label}: " * bool(label) + str(fault)) from None
    return save_figure(draw_side_by_side(panels, view, deformed, colours, columns, sheet), file)


def plot_curves(
    results: Results, file: File = None, *, title: bool = True, width: Width = None, ax: Ax = None
) -> Figure:
    """Draw load against deflection for several results, with their peaks and measured curves.

    `results` is a list, or a dictionary of results by their labels. All are shown in the units of
    the first. For dynamic runs, draw deflection against time. The other arguments are those of
    `Result.plot_curve`.
    """
    from deepbeam.views.charts.curves import draw_curves
    from deepbeam.views.paper.figure import save_figure, suffix_of
    from deepbeam.views.paper.sheet import Sheet

    runs = [(label, recovery.solution) for label, recovery in _labelled(results)]
    suffix_of(file)
    sheet = Sheet.of(title, width, ax, runs[0][1].model.units)
    return save_figure(draw_curves(runs, sheet), file)


def _labelled(results: Results) -> list[tuple[str, Recovery]]:
    """All in the units of the first, which only changes how they are shown."""
    labels = list(results) if isinstance(results, Mapping) else None
    found: Any = results.values() if isinstance(results, Mapping) else results
    found = list(found) if isinstance(found, Iterable) else [found]
    strays = [type(one).__name__ for one in found if not isinstance(one, Outcome)]
    if strays or not found:
        raise InputError(
            "results: give what Model.run or deepbeam.load returns, in a list or a dictionary; "
            f"{f'this has a {strays[0]}' if strays else 'this one is empty'}."
        )
    units = found[0].units
    recoveries = [
        one._recovery
        if one.units == units
        else Recovery(replace(one.raw, model=replace(one.raw.model, units=units)))
        for one in found
    ]
    names = map(one_line, labels) if labels else (short_name(one.raw) for one in found)
    return list(zip(names, recoveries, strict=True))
