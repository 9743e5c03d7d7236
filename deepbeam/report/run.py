"""report.html: everything about one run, in one offline file."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from deepbeam.files import write_text
from deepbeam.report.free_body import free_body_section
from deepbeam.report.loads import load_rows
from deepbeam.report.page import figure_source, render
from deepbeam.report.second_core import on_second_core
from deepbeam.report.strut_and_tie import truss_section
from deepbeam.summary import captions
from deepbeam.summary.convergence import Check, verdict
from deepbeam.summary.criteria_table import common_refusal, criteria_table
from deepbeam.summary.ending import reason_of
from deepbeam.summary.run import headline, summarise
from deepbeam.summary.targets import load_factor_text
from deepbeam.units import Units, milliseconds
from deepbeam.views.charts.drawing import draw_model
from deepbeam.views.charts.span import draw_span
from deepbeam.views.export import run_charts
from deepbeam.views.marks import Scene
from deepbeam.views.page import inset_curve
from deepbeam.views.page.scenes import SceneBuilder
from deepbeam.views.paper.scene import to_frame
from fem.model import AnalysisModel
from fem.recovery import Recovery
from fem.solution import Solution

STEPS = 8  # besides those of the events; each costs a tenth of a second or more
INSET_WIDTH = 640
VIEWS = {
    "Cracks": ["cracks"],
    "Trajectories": ["trajectories"],
    "Arch": ["arch"],
    "Compression": ["stress_min"],
    "Tensile strain": ["strain_max"],
    "Steel": ["bars"],
    "Deformed": ["cracks", "deformed"],
}


def write_report(
    solution: Solution,
    recovery: Recovery,
    path: Path,
    checks: Sequence[Check] = (),
    meanwhile: Callable[[], Mapping[str, Figure]] | None = None,
) -> Path:
    """`meanwhile` is the caller's own drawing, and gives the run's charts for use here too."""
    builder = _slider_builder(solution, recovery)
    # The caller's pictures trace the cracks, so those views stay in this process.
    here = [name for name, layers in VIEWS.items() if "cracks" in layers]

    def the_rest() -> tuple[dict[str, list[str]], dict[str, Any]]:
        return _frames(builder, VIEWS.keys() - here), truss_section(solution, recovery)

    with on_second_core(the_rest) as rest:
        drawn = meanwhile() if meanwhile else run_charts(solution, recovery)
        context, frames = _context(builder, drawn, checks), _frames(builder, here)
        others, context["truss"] = rest()
    frames |= others
    slider = _slider(builder, {name: frames[name] for name in VIEWS})
    write_text(path, render("run.html", solution.model.name, **context, **slider))
    return path


def _context(
    builder: SceneBuilder, drawn: Mapping[str, Figure], checks: Sequence[Check]
) -> dict[str, Any]:
    solution, recovery = builder.solution, builder.recovery
    model, outcome = solution.model, headline(solution)
    summary = summarise(solution, recovery)
    criteria = criteria_table(model, summary)
    failure, units = recovery.failure, Units(model.units)
    return dict(
        solution=solution,
        reason=reason_of(solution),
        outcome=outcome[0].upper() + outcome[1:],
        factor=load_factor_text(solution),
        cautions=summary["warnings"],
        trust=summary["trust"]["statement"],
        failure=failure,
        place=failure and _place(failure.place, units),
        dynamic=solution.is_dynamic,
        motion=_motion(drawn, summary["dynamic"], units) if solution.is_dynamic else None,
        units=units,
        event_names={key: captions.event_name(solution, key) for key in recovery.events},
        events=recovery.events,
        milliseconds=milliseconds,
        drawing=figure_source(draw_model(model, solution.layout)),
        curve=figure_source(drawn["curve"]),
        gauges=figure_source(drawn["gauges"]) if model.gauges else None,
        steel=recovery.steel(),
        checks=checks,
        convergence=checks and verdict(checks),
        criteria=criteria,
        assumed=_assumed(model),
        refusal=common_refusal(criteria),
        span=figure_source(draw_span(solution, recovery)) if builder.applies("arch") else None,
        free_body=free_body_section(solution, recovery),
        loads=load_rows(solution, recovery.default_step),
        shown_step=captions.describe_step(solution, recovery.default_step),
    )


def _motion(drawn: Mapping[str, Figure], dynamic: dict[str, Any], units: Units) -> dict[str, Any]:
    from deepbeam.summary.dynamic import dynamic_rows

    charts = {
        name: figure_source(drawn[name]) for name in ("modes", "pressure_impulse") if name in drawn
    }
    return {"rows": dynamic_rows(dynamic, units), "charts": charts}


def _assumed(model: AnalysisModel) -> dict[tuple[str, str, str], list[str]]:
    """The keys that took each default, by its name, value and source."""
    keys: dict[tuple[str, str, str], list[str]] = {}
    for default in model.assumed:
        name = default.key.rpartition(".")[2]
        keys.setdefault((name, default.value, default.source), []).append(default.key)
    return keys


def _place(point: tuple[float, float], units: Units) -> str:
    x, y = (units.text(along, "length", 3) for along in point)
    return f"x = {x}, y = {y}"


def _slider_builder(solution: Solution, recovery: Recovery) -> SceneBuilder:
    events, start = captions.events_of(recovery), recovery.default_step
    steps = captions.representative_steps(
        solution, STEPS, [start, *(event.step for event in events)]
    )
    return SceneBuilder(solution, recovery, steps, tallest=440)


def _frames(builder: SceneBuilder, names: Iterable[str]) -> dict[str, list[str]]:
    return {
        name: [figure_source(to_frame(scene)) for scene in builder.series(VIEWS[name])]
        for name in names
    }


def _slider(builder: SceneBuilder, views: dict[str, list[str]]) -> dict[str, Any]:
    solution, recovery, steps = builder.solution, builder.recovery, builder.steps
    events, start = captions.events_of(recovery), recovery.default_step
    first = "Cracks" if builder.applies("cracks") else "Trajectories"
    curve = inset_curve.InsetCurve(solution, recovery, 0, INSET_WIDTH)
    size = INSET_WIDTH, inset_curve.HEIGHT
    chart = to_frame(Scene(size, np.zeros(2), 1.0, 0, [], curve.marks()))
    return {
        "data": {
            "views": views,
            "labels": [captions.describe_step(solution, step) for step in steps],
            "markers": (100 * curve.points[steps] / size).round(2).tolist(),
        },
        "first_view": first,
        "first_position": steps.index(start),
        "first_picture": views[first][steps.index(start)],
        "inset": figure_source(chart),
        "jumps": [
            (captions.event_name(solution, event.name), steps.index(event.step)) for event in events
        ],
    }
