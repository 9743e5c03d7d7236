"""The report's section on what carries the shear across the critical crack."""

from __future__ import annotations

from deepbeam.report.page import figure_source, scene_source
from deepbeam.views.charts.shares import draw_shares
from deepbeam.views.page.scenes import SceneBuilder
from deepbeam.views.paper.panels import NARROW
from deepbeam.views.paper.sheet import Sheet
from deepbeam_base.errors import NotApplicable
from fem.recovery import Recovery
from fem.solution import Solution


def free_body_section(solution: Solution, recovery: Recovery) -> dict[str, str] | None:
    """None if the member has no crack. Both are drawn at about the width of half the page."""
    try:
        chart = draw_shares(solution, recovery, Sheet(title=False, width=NARROW))
    except NotApplicable:
        return None
    step = recovery.default_step
    builder = SceneBuilder(solution, recovery, [step], tallest=300, width=560, title=False)
    scene = builder.scene(["free_body"], step)
    return {"picture": scene_source(scene), "chart": figure_source(chart)}
