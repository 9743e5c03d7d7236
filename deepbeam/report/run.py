"""report.html: everything about one run, in one offline file."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from deepbeam.files import write_text
from deepbeam.report.free_body import free_body_section
from deepbeam.report.loads import load_rows
from deepbeam.report.page import figure_source, render, scene_source, svg_source
from deepbeam.report.second_core import on_two_cores
from deepbeam.report.strut_and_tie import truss_section
from deepbeam.summary import captions
from deepbeam.summary.convergence import Check, verdict
from deepbeam.summary.criteria_table import common_refusal, criteria_table
from deepbeam.summary.dynamic import dynamic_rows
from deepbeam.summary.ending import reason_of
from deepbeam.summary.run import headline, summarise
from deepbeam.summary.targets import load_factor_text
from deepbeam.units import Units, milliseconds
from deepbeam.views.charts.drawing import draw_model
from deepbeam.views.charts.span import draw_span
from deepbeam.views.export import RUN_VIEWS, draw_view, run_charts
from deepbeam.views.marks import Scene
from deepbeam.views.page import inset_curve
from deepbeam.views.page.scenes import SceneBuilder
from deepbeam.views.paper.figure import png_of, settled
from deepbeam.views.paper.frames import Frames, to_frames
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
# Jobs that share a recovery go to one core, so that it is made once.
FIRST_CORE = ("charts", "cracks.png", "Cracks", "Deformed", "free_body")
SECOND_CORE = ("trajectories.png", "Trajectories", "arch.png", "Arch", "span", "truss")


def write_report(
    solution: Solution,
    recovery: Recovery,
    path: Path,
    checks: Sequence[Check] = (),
    save: Callable[[str, bytes], None] | None = None,
) -> Path:
    """`save` is given the name and contents of each PNG of a run, which shares this work."""
    builder = _slider_builder(solution, recovery)
    files = {f"{view}.png": partial(_view_file, builder, view) for view in RUN_VIEWS if save}
    jobs: dict[str, Callable[[], Any]] = {
        "charts": partial(_charts, builder, bool(save)),
        **files,
        **{name: partial(_frames, builder, layers) for name, layers in VIEWS.items()},
        "free_body": partial(free_body_section, solution, recovery),
        "drawing": lambda: figure_source(draw_model(solution.model, solution.layout)),
        "span": lambda: builder.applies("arch") and figure_source(draw_span(solution, recovery)),
        "truss": partial(truss_section, solution, recovery),
    }
    order = sorted(jobs, key=lambda name: (name in SECOND_CORE) - (name in FIRST_CORE))
    answer = on_two_cores({name: jobs[name] for name in order})
    charts, pictures = answer("charts")
    for name, picture in chain(pictures.items(), ((name, answer(name)) for name in files)):
        if save and picture:
            save(name, picture)
    context = _context(builder, charts, checks)
    context |= {name: answer(name) for name in ("free_body", "drawing", "span", "truss")}
    context |= _slider(builder, {name: answer(name) for name in VIEWS})
    write_text(path, render("run.html", solution.model.name, **context))
    return path


def _view_file(builder: SceneBuilder, view: str) -> bytes | None:
    if not builder.applies(view):
        return None
    return png_of(draw_view(builder.solution, builder.recovery, view, builder.reference))


def _charts(builder: SceneBuilder, as_files: bool) -> tuple[dict[str, str], dict[str, bytes]]:
    """For the page, and for the run's folder."""
    charts = run_charts(builder.solution, builder.recovery)
    files = {f"{name}.png": png_of(settled(chart)) for name, chart in charts.items() if as_files}
    return {name: figure_source(chart) for name, chart in charts.items()}, files


def _frames(builder: SceneBuilder, layers: Sequence[str]) -> Frames:
    return to_frames(builder.series(layers))


def _context(
    builder: SceneBuilder, charts: dict[str, str], checks: Sequence[Check]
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
        motion=dynamic_rows(summary["dynamic"], units) if solution.is_dynamic else None,
        units=units,
        event_names={key: captions.event_name(solution, key) for key in recovery.events},
        events=recovery.events,
        milliseconds=milliseconds,
        charts=charts,
        steel=recovery.steel(),
        checks=checks,
        convergence=checks and verdict(checks),
        criteria=criteria,
        assumed=_assumed(model),
        refusal=common_refusal(criteria),
        loads=load_rows(solution, recovery.default_step),
        shown_step=captions.describe_step(solution, recovery.default_step),
    )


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


def _slider(builder: SceneBuilder, views: dict[str, Frames]) -> dict[str, Any]:
    solution, recovery, steps = builder.solution, builder.recovery, builder.steps
    events, start = captions.events_of(recovery), recovery.default_step
    first = "Cracks" if builder.applies("cracks") else "Trajectories"
    curve = inset_curve.InsetCurve(solution, recovery, 0, INSET_WIDTH)
    size = INSET_WIDTH, inset_curve.HEIGHT
    inset = Scene(size, np.zeros(2), 1.0, 0, [], curve.marks())
    return {
        "data": {
            "views": {name: vars(frames) for name, frames in views.items()},
            "labels": [captions.describe_step(solution, step) for step in steps],
            "markers": (100 * curve.points[steps] / size).round(2).tolist(),
        },
        "first_view": first,
        "first_position": steps.index(start),
        "first_picture": svg_source(views[first].svg(steps.index(start))),
        "inset": scene_source(inset),
        "jumps": [
            (captions.event_name(solution, event.name), steps.index(event.step)) for event in events
        ],
    }
