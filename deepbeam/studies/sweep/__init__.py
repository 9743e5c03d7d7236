"""`sweep`: models over a range of their keys, or of a function's arguments."""

from __future__ import annotations

import warnings
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from deepbeam.batch.batch import Batch
from deepbeam.batch.task import Task, unsolved
from deepbeam.files import prepare_folder
from deepbeam.model import Model
from deepbeam.report.study import Section, Study
from deepbeam.result import Result
from deepbeam.studies.formulas import Formulas, own_formulas
from deepbeam.studies.reporting import problems, publish
from deepbeam.studies.sweep import report
from deepbeam.studies.sweep.measures import Measure, Measures
from deepbeam.studies.sweep.members import Members, Source, members_of
from deepbeam.studies.variation import in_words
from deepbeam.summary.criteria_table import STRENGTHS
from deepbeam.summary.law import law_notes
from deepbeam_base.errors import InputError
from fem.solution import Solution
from validation.cases.case import Outcome
from validation.criteria import CRITERIA, Criterion, evaluate
from validation.statistics import kilonewtons, trimmed

TIME = "time_of_failure_s"


def sweep(
    model: Source,
    vary: Mapping[str, Iterable[Any]] | None = None,
    out: str | Path | None = None,
    *,
    together: bool = False,
    formulas: Formulas = (),
    measure: Measure | None = None,
    keep: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    pictures: bool = True,
    progress: bool = True,
) -> Study:
    """Run a model with each combination of values such as `{"concrete.fc": [20, 30]}`.

    `model` is a `Model`, a model file or a specimen's name. Bare numbers in `vary` are in the
    model's units. `model` may also be a function that returns a `Model`, and then the keys of
    `vary` are its arguments. Or it may be a list of models, or a dictionary of them by name, and
    then `vary` is optional. With `together`, the keys change in step with each other.

    `measure` adds your own columns. It is a dictionary of functions of a `Result`, by name, or one
    function that returns a dictionary. `keep=True` gives the study its `results`. `formulas` is as
    for `compare`.
    """
    members = members_of(model, vary, together)
    keys, own = list(members.cases[0]), own_formulas(formulas)
    yours = [formula.criterion for formula in own]
    criteria = [*yours, *(c for c in CRITERIA.values() if c.quantity in STRENGTHS)]
    ours = [*_row("", unsolved("", ""), criteria), TIME]
    if clash := [key for key in keys if key in ours]:
        raise InputError(f'vary: the table has a column "{clash[0]}" already. Rename yours.')
    measures = Measures(measure, [*keys, *ours])
    folder = None if out is None else prepare_folder(out)
    outcomes, results = _solve(members, Batch(folder, jobs, scheduler, progress), measures, keep)

    columns = measures.columns
    rows = [
        case | _row(variant, outcome, criteria)
        for case, variant, outcome in zip(members.cases, members.variants, outcomes, strict=True)
    ]
    dynamic = any("dynamic" in outcome for outcome in outcomes)
    for run, (row, outcome) in enumerate(zip(rows, outcomes, strict=True)):
        if dynamic:
            row[TIME] = trimmed(outcome.get("dynamic", {}).get(TIME))
        row |= dict.fromkeys(columns) | measures.of(run)

    blanks = measures.complaints(lambda run: in_words(members.cases[run]))
    for complaint in blanks:  # a script may never print the notes
        warnings.warn(complaint, stacklevel=2)
    notes = problems(rows, keys) + blanks
    if any(results) and not keep:
        notes.append("Those runs are in study.results, so you need not solve them again.")
    notes += [text for formula in own for text in formula.complaints()]
    notes += law_notes(*(one.resolve().law for one in members.models))
    if members.mixed_units and (members.keys or columns):
        notes.append("The models mix SI and US units. Bare numbers and measures follow each model.")
    counts = Counter(row["status"] for row in rows)
    tally = ", ".join(f"{count} {status}" for status, count in counts.items())
    headline = f"{len(rows)} {'run' if len(rows) == 1 else 'runs'}, by status: {tally}."
    study = Study(rows, headline, report.overview(keys, columns, rows, members.units), notes=notes)
    if keep or any(results):
        study._results.extend(results)
    parts, single = report.pictures(members, rows, outcomes, together, criteria, columns)
    study._columns.update(single)
    if not together:
        parts += report.ratio_map(members, rows, outcomes, [one.key for one in yours])
    sections = [Section("Plots", parts), Section("The runs", [study.overview])]
    title = f"{members.name}: {', '.join(keys)}"
    publish(study, title, sections, {"results.csv": rows}, folder, pictures, [report.MEASURES])
    return study


def _solve(
    members: Members, batch: Batch, measures: Measures, keep: bool
) -> tuple[list[Outcome], list[Result | None]]:
    """Each result is measured as it comes, so a long sweep need not hold them all."""
    results: list[Result | None] = [None] * len(members.variants)

    def receive(run: int, solution: Solution) -> None:
        variant = members.variants[run]
        assert isinstance(variant, Model)
        result = variant._result(solution)
        sound = measures.take(run, result)
        if keep or not (sound or batch.folder):  # a faulty measure must not cost the run
            results[run] = result

    tasks = [
        Task(variant.to_dict(), curve=True)
        if isinstance(variant, Model)
        else unsolved("invalid", variant)
        for variant in members.variants
    ]
    return batch.solve(tasks, receive if keep or measures.functions else None), results


def _row(variant: Model | str, outcome: Outcome, criteria: list[Criterion]) -> dict[str, Any]:
    estimates = evaluate(variant.resolve(), criteria) if isinstance(variant, Model) else []
    loads = {found.key: found.load for found in estimates}
    numbers = ("peak_load_kN", "deflection_at_peak_mm")
    load = deflection = None
    if outcome["status"] == "limit":  # a stalled run's largest load might pass for a capacity
        load, deflection = (max(map(abs, outcome[name])) for name in ("load", "deflection"))
    if dynamic := outcome.get("dynamic"):  # the pulse's peak says nothing of the member
        resistance = dynamic["peak_resistance_kN"]
        load = resistance and 1000 * resistance
    return {
        "status": outcome["status"],
        **{name: trimmed(outcome.get(name)) for name in numbers},
        "largest_load_kN": kilonewtons(load),
        "largest_deflection_mm": trimmed(deflection),
        "failure_mode": outcome.get("failure_mode"),
        **{f"P_{c.key}_kN": kilonewtons(loads.get(c.key)) for c in criteria},
        "message": None if outcome["status"] in ("peak", "limit") else outcome["reason"],
    }
