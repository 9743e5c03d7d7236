"""The report's section on the strut-and-tie model, at the step that the run is known by."""

from __future__ import annotations

from typing import Any

from deepbeam.report.page import scene_source
from deepbeam.summary.strut_and_tie import concrete_tension_text, member_rows
from deepbeam.units import Units
from deepbeam.views.page.scenes import SceneBuilder
from deepbeam_base.errors import NotApplicable
from fem.recovery import Recovery
from fem.solution import Solution


def truss_section(solution: Solution, recovery: Recovery) -> dict[str, Any]:
    step = recovery.default_step
    try:
        truss = recovery.strut_and_tie(step)
    except NotApplicable as reason:
        return {"refusal": str(reason)}
    scene = SceneBuilder(solution, recovery, [step], tallest=520).scene(["strut_and_tie"], step)
    return {
        "picture": scene_source(scene),
        "tension": concrete_tension_text(truss),
        "rows": member_rows(truss, Units(solution.model.units)),
    }
