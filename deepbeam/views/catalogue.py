"""Every picture of a run, by name. The command, the run's files and the tests all read this."""

from __future__ import annotations

from collections.abc import Callable

from matplotlib.figure import Figure

from deepbeam.views.charts.curve import draw_curve
from deepbeam.views.charts.drawing import draw_model
from deepbeam.views.charts.dynamic import draw_modes, draw_pressure_impulse
from deepbeam.views.charts.gauges import draw_gauges
from deepbeam.views.charts.shares import draw_shares
from deepbeam.views.charts.span import draw_span
from deepbeam.views.layers.contours import FIELDS
from deepbeam.views.page.scenes import TITLES
from deepbeam.views.paper.sheet import Sheet
from deepbeam_base.errors import NotApplicable
from fem.recovery import Recovery
from fem.solution import Solution


def _dynamic(solution: Solution) -> Solution:
    if not solution.is_dynamic:
        raise NotApplicable('This run has no time: it needs analysis.type = "dynamic".')
    return solution


VIEWS = (*TITLES, *FIELDS)
SOLID = "solid"  # the one view that needs OpenGL
# A chart raises NotApplicable where the run has no such thing to show.
CHARTS: dict[str, Callable[[Solution, Recovery, Sheet], Figure]] = {
    "curve": draw_curve,
    "span": draw_span,
    "shares": draw_shares,
    "gauges": lambda run, _, sheet: draw_gauges(run, sheet),
    "model": lambda run, _, sheet: draw_model(run.model, run.layout, sheet),
    "modes": lambda run, _, sheet: draw_modes(_dynamic(run), sheet),
    "pressure_impulse": lambda run, _, sheet: draw_pressure_impulse(
        _dynamic(run).model, "pushover", sheet
    ),
}
