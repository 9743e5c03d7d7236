"""The curves of several runs on one set of axes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any

from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from deepbeam.summary import captions
from deepbeam.units import Units
from deepbeam.views import style
from deepbeam.views.charts.figures import plain, rule
from deepbeam.views.charts.gauges import draw_measured
from deepbeam.views.paper.panels import Panels
from deepbeam.views.paper.sheet import Sheet
from deepbeam_base.errors import InputError
from fem.solution import Solution

DASHES = ("-", "--", "-.", ":", (0, (6, 1.5, 1, 1.5, 1, 1.5)))  # for print without colour
MOST_INSIDE = 6  # entries: a longer legend would hide the curves


def draw_curves(runs: Sequence[tuple[str, Solution]], sheet: Sheet) -> Figure:
    """Each has its label, and all have the same units."""
    units, timed = Units(runs[0][1].model.units), runs[0][1].is_dynamic
    if any(solution.is_dynamic != timed for _, solution in runs):
        raise InputError(
            "results: a static run is drawn against deflection, and a dynamic run against time. "
            "Give runs of one kind."
        )
    panels = Panels(sheet, (8, 4.7))
    axes, keys, symbols = panels.axes[0], [], dict[str, Line2D]()
    repeats = Counter(label for label, _ in runs)
    for index, (label, solution) in enumerate(runs):
        curve, colour = solution.curve, style.SERIES[index % len(style.SERIES)]
        x, y = units.value(curve.deflection, "length"), units.value(curve.load, "force")
        x, y = (1000 * curve.time, x) if timed else (x, y)
        label = plain(label) + f" ({index + 1})" * (repeats[label] > 1)
        keys += axes.plot(x, y, color=colour, ls=DASHES[index % len(DASHES)], lw=1.6, label=label)
        drawn = len(axes.lines)
        draw_measured(axes, solution)
        looks: dict[str, Any] = {"ls": "", "mec": "w", "zorder": 3}
        if solution.status == "peak":
            at, word = solution.peak_step, "collapse" if timed else "peak"
            axes.plot(x[at], y[at], marker="o", ms=6, label=word, **looks)
        elif solution.status == "stalled":
            axes.plot(x[-1], y[-1], marker="X", ms=9, label=captions.STALLED, **looks)
        for line in axes.lines[drawn:]:  # in the colour of their run, and once in the legend
            key = symbols.setdefault(str(line.get_label()), Line2D([], []))
            key.update_from(line)
            key.set_color(style.MUTED)
            line.set(color=colour, label=None)
    moved, load = f"Deflection ({units.label('length')})", f"({units.label('force')})"
    axes.set_xlabel("Time (ms)" if timed else moved)
    axes.set_ylabel(moved if timed else f"Total applied load {load}")
    axes.margins(0.03, 0.07)
    axes.set_xlim(left=0 if axes.dataLim.x0 >= 0 else None)
    axes.set_ylim(bottom=0 if axes.dataLim.y0 >= 0 else None)
    rule(axes)
    keys += symbols.values()
    panels.legend(axes, keys, place="inside" if len(keys) <= MOST_INSIDE else "below")
    panels.heading("Deflection against time" if timed else "Load against deflection")
    return panels.finish()
