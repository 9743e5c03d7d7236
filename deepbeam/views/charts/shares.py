"""What carries the shear across a crack, as the load rises."""

from __future__ import annotations

import numpy as np
from matplotlib.figure import Figure

from deepbeam.summary import captions
from deepbeam.units import Units
from deepbeam.views import style
from deepbeam.views.charts.figures import rule
from deepbeam.views.paper.panels import Panels
from deepbeam.views.paper.sheet import PLAIN, Sheet
from fem.recovery import Recovery
from fem.recovery.history import carried
from fem.solution import Solution

MOST_STEPS = 40


def draw_shares(solution: Solution, recovery: Recovery, sheet: Sheet = PLAIN) -> Figure:
    """Raises NotApplicable if there is no crack and no line."""
    units, steps = Units(solution.model.units), _rising(solution, recovery.default_step)
    bodies = [recovery.free_body(step) for step in steps]
    load = units.value(np.abs(carried(solution.curve)[steps]), "force")
    panels = Panels(sheet, (8, 4.6))
    (axes,) = panels.axes
    shear = units.value(np.array([body.V for body in bodies]), "force")
    axes.plot(load, shear, "--", color=style.INK, linewidth=1.2, label="shear, V")
    for name, colour in style.SHARES.items():
        share = units.value(np.array([body.shares[name] for body in bodies]), "force")
        if np.abs(share).max() > 0.005 * np.abs(shear).max():
            axes.plot(load, share, color=colour, linewidth=1.8, label=name)
    rule(axes)
    axes.axhline(0, color=style.MUTED, linewidth=0.8)
    axes.set_xlim(left=0)
    axes.set_xlabel(f"{'Resistance' if solution.is_dynamic else 'Load'} ({units.label('force')})")
    axes.set_ylabel(f"Shear ({units.label('force')})")
    panels.legend(axes)
    panels.heading(f"{captions.short_name(solution)}: what carries the shear")
    return panels.finish()


def _rising(solution: Solution, last: int) -> list[int]:
    """Steps up to the last in which the load is the largest so far, as in a test."""
    steps = np.array([step for step in solution.steps if step <= last])
    load = np.abs(carried(solution.curve)[steps])
    rising = steps[load >= np.maximum.accumulate(load)]
    return np.unique(rising[np.linspace(0, len(rising) - 1, MOST_STEPS).astype(int)]).tolist()
