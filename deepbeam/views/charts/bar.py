"""Along one bar: its stress, its strain and any slip, at one step or at several."""

from __future__ import annotations

from collections.abc import Sequence

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from deepbeam.summary import captions
from deepbeam.units import Units, rounded
from deepbeam.views import style
from deepbeam.views.charts.figures import rule
from deepbeam.views.layers.steel import stress_unit
from deepbeam.views.paper.panels import Panels
from deepbeam.views.paper.sheet import Sheet
from deepbeam_base.arrays import Floats
from fem.recovery import Recovery
from fem.solution import Solution

BEND = np.radians(15)  # a smaller turn is part of a curve, as in a draped tendon


def draw_bar(
    solution: Solution, recovery: Recovery, index: int, steps: Sequence[int], sheet: Sheet
) -> Figure:
    """`index` is into model.bars."""
    bar, units = solution.model.bars[index], Units(solution.model.units)
    profiles, (unit, size) = [recovery.bar(index, step) for step in steps], stress_unit(units)
    length = units.label("length")
    rows = {
        f"Stress ({unit})": [profile.stress / size for profile in profiles],
        "Strain (‰)": [1e3 * profile.strain for profile in profiles],
    }
    if any(profile.slip.any() for profile in profiles):
        rows[f"Slip ({length})"] = [units.value(profile.slip, "length") for profile in profiles]
    panels = Panels(sheet, (8, 2.4 * len(rows)), len(rows), share="x")
    distance = units.value(profiles[0].distance, "length")
    colours = matplotlib.colormaps["viridis"](np.linspace(0.1, 0.8, len(steps)))[::-1]
    legs = units.value(np.diff(bar.points, axis=0), "length")
    for axes, (title, lines) in zip(panels.axes, rows.items(), strict=True):
        for step, values, colour in zip(steps, lines, colours, strict=True):
            axes.plot(
                distance, values, color=colour, lw=1.5, label=captions.state_of(solution, step)
            )
        axes.axhline(0, color=style.MUTED, linewidth=0.8)
        axes.set(ylabel=title, xlim=(0, np.hypot(*legs.T).sum()))
        _mark_bends(axes, legs)
        rule(axes)

    stress, strain, *_ = rows.values()
    limit = "rupture" if bar.steel.is_frp else "yield"
    label = f"{limit}, {rounded(bar.steel.fy / size)} {unit}"
    _mark_limit(panels.axes[0], stress, bar.steel.fy / size, label)
    # Far from yield, this panel is left to show the shape that the other flattens.
    if (at_limit := 1e3 * bar.steel.fy / bar.steel.E) < 2 * np.abs(strain).max():
        _mark_limit(panels.axes[1], strain, at_limit, label)
    start = units.point(bar.points[0], 4).removesuffix(f" {length}")
    panels.axes[-1].set_xlabel(f"Distance ({length}) from {start}")
    panels.legend(panels.axes[-1], panels.axes[0].get_legend_handles_labels()[0], place="below")
    count = sum(other.name == bar.name for other in solution.model.bars)
    name = f"{captions.short_name(solution)}: {captions.one_line(bar.name)}"
    stalled = solution.status == "stalled"
    note = captions.STALLED if stalled else f"One of the {count} with this name" * (count > 1)
    panels.heading(name, note, stalled)
    return panels.finish()


def _mark_limit(axes: Axes, lines: list[Floats], limit: float, label: str) -> None:
    """On the side where the bar works hardest, and on the other if it comes near there."""
    reach = np.array([np.max(lines), -np.min(lines)])
    for sign in np.array([1, -1])[(reach == reach.max()) | (reach > limit / 2)]:
        axes.axhline(sign * limit, color=style.TENSION, ls="--", lw=1, label=label, zorder=1.9)
        label = ""


def _mark_bends(axes: Axes, legs: Floats) -> None:
    turns = np.abs(np.diff(np.unwrap(np.arctan2(legs[:, 1], legs[:, 0]))))
    for number, at in enumerate(np.cumsum(np.hypot(*legs.T))[:-1][turns > BEND]):
        axes.axvline(at, color=style.MUTED, ls=":", lw=1, label="bend" * (number == 0))
