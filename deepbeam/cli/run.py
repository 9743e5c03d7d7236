"""`deepbeam run`."""

from __future__ import annotations

import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from deepbeam.batch.progress import tell_if_compiling
from deepbeam.cli.options import STALLED, Jobs, ModelFile, Scheduler
from deepbeam.cli.study import Request, run_study
from deepbeam.files import prepare_folder
from deepbeam_base.errors import InputError

if TYPE_CHECKING:
    from deepbeam.result import Result
    from deepbeam.units import Units


def run(
    model_file: ModelFile,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR",
            help="The folder for the results; an earlier run in it is replaced. "
            "Default: out/ and the model file's name.",
        ),
    ] = None,
    no_pictures: Annotated[
        bool, typer.Option("--no-pictures", help="Write the numbers only, which is faster.")
    ] = False,
    convergence: Annotated[
        bool,
        typer.Option(
            "--convergence",
            help="Then solve again with half the element size, another mesh and half the step, "
            "and say how far the answer moves.",
        ),
    ] = False,
    scatter: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            help="Then solve N members with random strengths, for the spread of the capacity "
            "and how often each failure mode occurs.",
        ),
    ] = None,
    seed: Annotated[
        int | None, typer.Option(metavar="N", help="Of the draws of --scatter. Default: 0.")
    ] = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Analyse a model and write its results."""
    from deepbeam.specimens import open_model
    from deepbeam.units import Units

    model = open_model(model_file)
    if scatter is not None:
        from deepbeam.model import naming
        from deepbeam.studies.scatter import check_request

        with naming(model_file):
            check_request(model.resolve(), scatter, seed or 0)
    elif seed is not None or jobs or scheduler:
        raise InputError("--seed, --jobs and --scheduler go with --scatter N. One run needs none.")
    folder = prepare_folder(out or Path("out", model_file.stem))
    tell_if_compiling()
    with _progress(Units(model.resolve().units)) as on_step:
        result = model.run(on_step)
    with _needing_a_second_interrupt():
        try:
            print(_describe(result), flush=True)
        finally:  # a closed pipe must not lose the run
            notes = result.save(folder, pictures=not no_pictures)
    print(*notes, f"Results are in {folder}", sep="\n")
    if result.status == "stalled":
        raise typer.Exit(STALLED)
    if convergence:
        _check_convergence(result, folder, report=not no_pictures)
    if scatter is not None:
        from deepbeam.output.folder import remember
        from deepbeam.studies import scatter as study

        print("\nScatter", flush=True)
        # The next run removes these, but not the journal of finished members.
        remember(folder, (folder / "scatter" / name for name in study.OUTPUTS))
        draws = partial(study.scatter, model, scatter, seed=seed or 0)
        run_study(Request(draws, "scatter"), folder / "scatter", jobs, scheduler, no_pictures)


def _check_convergence(result: Result, folder: Path, report: bool) -> None:
    from deepbeam.output.folder import write_checks
    from deepbeam.summary.convergence import check_convergence, describe, verdict

    print("Convergence", flush=True)
    checks = []
    for check in check_convergence(result.raw):
        checks.append(check)
        print(describe(check), flush=True)
    write_checks(checks, folder)
    print(verdict(checks))
    if report and (folder / "report.html").is_file():  # again, now with the checks in it
        result._checks = checks
        result.report(folder / "report.html")


@contextmanager
def _progress(units: Units) -> Iterator[Callable[[int, float, float], None] | None]:
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TimeElapsedColumn

    columns = (BarColumn(20), TimeElapsedColumn(), "{task.description}")
    force, length = units.label("force"), units.label("length")
    with Progress(*columns, console=Console(stderr=True), transient=True) as progress:
        task = progress.add_task("meshing", total=None)

        def show(step: int, load: float, deflection: float) -> None:
            text = f"step {step}: {load:,.1f} {force} at {deflection:.3f} {length}"
            progress.update(task, description=text)

        yield show


@contextmanager
def _needing_a_second_interrupt() -> Iterator[None]:
    """A Ctrl-C meant for the solver, but a moment late, must not lose its work."""

    def warn(*_: object) -> None:
        signal.signal(signal.SIGINT, previous)
        print("Saving the results. Press Ctrl-C again to abandon them.", file=sys.stderr)

    previous = signal.signal(signal.SIGINT, warn)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)


def _describe(result: Result) -> str:
    from deepbeam.summary.run import headline
    from deepbeam.summary.targets import load_factor_text
    from deepbeam.units import Units
    from fem.model import MESH_NOTE

    raw, summary = result.raw, result.summary
    units = Units(raw.model.units)
    rows = {"status": f"{raw.status}. {result.reason}"}
    if factor := load_factor_text(raw):
        rows["load factor"] = factor
    if summary["failure_mode"]:
        place = units.point(summary["failure_place_mm"], 3)
        evidence = (f"\n{'':18}{sentence}" for sentence in summary["failure_evidence"])
        rows["failure mode"] = f"{summary['failure_mode']}, near {place}{''.join(evidence)}"
        rows["what gave way"] = summary["failure_gave_way"]
    if raw.is_dynamic:
        from deepbeam.summary.dynamic import dynamic_rows, event_rows

        rows |= event_rows(summary["dynamic"]) | dynamic_rows(summary["dynamic"], units)
    for event, load in summary["events_kN"].items():
        if load is not None and not raw.is_dynamic:
            rows[event.replace("_", " ")] = units.text(1000 * load, "force", 3)
    rows["trust"] = summary["trust"]["statement"]
    rows |= {a.key: f"{a.value}: {a.source}" for a in raw.model.assumed if a.key == MESH_NOTE}
    rows["solution"] = (
        f"{raw.unknowns} unknowns, elements of {units.text(raw.element_size, 'length', 3)}, "
        f"{summary['steps']} steps, {summary['iterations']} iterations, {raw.seconds:.2f} s"
    )
    lines = (f"  {label:<16}{text}" for label, text in rows.items())
    warnings = (f"Caution. {caution}" for caution in summary["warnings"])
    return "\n".join([f"{raw.model.name}: {headline(raw)}", *lines, *warnings])
