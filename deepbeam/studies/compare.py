"""`compare`: the FE model and every criterion on a table of tests."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from deepbeam.batch.batch import Batch
from deepbeam.modelfile.sheets.spreadsheet import is_workbook
from deepbeam.report.ranking import ranking_grid
from deepbeam.report.study import Study
from deepbeam.studies import compare_report
from deepbeam.studies.formulas import Formulas, own_formulas
from deepbeam.studies.reporting import publish
from deepbeam.studies.tested import TableSource, Tested, fe_shear, row_message, task_of
from deepbeam.summary.criteria_table import STRENGTHS
from deepbeam.summary.law import law_notes
from deepbeam.tables.entries import under_law
from validation.cases.case import Outcome
from validation.criteria import CRITERIA
from validation.scoring import FE, Method, Scores
from validation.statistics import kilonewtons

OUTPUTS = ("results.csv", "results.xlsx", "statistics.csv", "bias.csv", "pairs.csv")


def compare(
    table: TableSource,
    out: str | Path | None = None,
    *,
    formulas: Formulas = (),
    law: Mapping[str, Any] | None = None,
    sheet: str | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    pictures: bool = True,
    progress: bool = True,
) -> Study:
    """Predict each member of a table by finite elements and by each criterion, and rank them.

    `table` is a CSV or xlsx file, a list of dictionaries or a pandas DataFrame. `sheet` names a
    sheet of a workbook. Each of your own `formulas` takes a `Beam` in mm and MPa, and returns its
    shear strength in N, or None. `law` is the `[law]` table of a model file, for every member.
    """
    own = own_formulas(formulas)
    tested = Tested(table, sheet, own, progress)
    entries = under_law(tested.entries, law)
    if own:
        tested.require_beams("Leave the formula out.")
    folder = tested.folder(out, OUTPUTS)
    outcomes = Batch(folder, jobs, scheduler, progress).solve([*map(task_of, entries)])

    fe = Method(FE, "Finite elements", [*map(fe_shear, entries, outcomes)])
    for_beams = [c for c in CRITERIA.values() if c.quantity in STRENGTHS]
    methods = tested.methods(own, for_beams if tested.has_beams else [])
    ranked = [m for m in methods if m.own or CRITERIA[m.key].quantity == "shear"]
    scores = Scores(fe.values, ranked, "FE", tested.series())
    if any(tested.measured):
        scores = Scores(tested.measured, [fe, *ranked], "test", tested.series())
    rows, statistics = _rows(tested, outcomes, fe, methods), scores.statistics()
    notes = compare_report.notes(tested, rows, scores, own)
    notes += law_notes(*(entry.model.resolve().law for entry in entries if entry.model))
    headline = compare_report.headline(tested.table, rows, scores)
    study = Study(rows, headline, ranking_grid(scores, statistics), statistics, notes)
    variables = compare_report.variables(tested.table, entries)
    bias = scores.bias(variables)
    sections = compare_report.sections(tested.table, study, scores, variables, bias)
    workbook = rows if tested.source and is_workbook(tested.source) else []
    tables = dict(zip(OUTPUTS, (rows, workbook, statistics, bias, scores.pairs()), strict=True))
    publish(study, tested.name, sections, tables, folder, pictures)
    return study


def _rows(
    tested: Tested, outcomes: list[Outcome], fe: Method, methods: list[Method]
) -> list[dict[str, Any]]:
    rows = []
    for index, (entry, outcome) in enumerate(zip(tested.entries, outcomes, strict=True)):
        ours = {
            "V_fe_kN": kilonewtons(fe.values[index]),
            "status": outcome["status"],
            **{f"V_{m.key}_kN": kilonewtons(m.values[index]) for m in methods},
            "mode_fe": outcome.get("failure_mode"),
            "message": row_message(entry, outcome, fe.values[index]),
        }
        rows.append(tested.joined(entry.row, ours))
    return rows
