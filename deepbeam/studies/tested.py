"""A table of tests made ready for a study, and what the formulas say about its rows."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path
from typing import Any

from deepbeam.batch.progress import tracked
from deepbeam.batch.task import Task, unsolved
from deepbeam.files import prepare_folder
from deepbeam.studies.formulas import OwnFormula
from deepbeam.tables.entries import Entry, entries_of
from deepbeam.tables.row_columns import columns_of
from deepbeam.tables.table import Row, from_records, read_table
from deepbeam_base.errors import InputError, NotApplicable
from validation.cases.case import Outcome
from validation.criteria import Beam, Criterion
from validation.criteria.from_model import describe_ends
from validation.scoring import Method

SUSPECT = 5  # a test this many times the FE answer, or that fraction of it, is likely mistyped

TableSource = str | Path | Iterable[Mapping[str, Any]]
Ends = tuple[Beam, ...]  # a beam as seen from each support; none if no formula covers it


class Tested:
    def __init__(
        self,
        given: TableSource,
        sheet: str | None,
        own: Sequence[OwnFormula] = (),
        progress: bool = False,
    ) -> None:
        """A column that one of the user's `own` formulas reads has a use, whatever it is like."""
        self.source = Path(given) if isinstance(given, str | os.PathLike) else None
        self.name = self.source.name if self.source else "Table"
        if self.source:
            self.table = read_table(self.source, sheet, doubtful=bool(own))
        else:
            self.table = from_records(given, doubtful=bool(own))
        self.progress = progress
        self.entries = entries_of(self.table, partial(tracked, doing="Reading", shown=progress))
        if not any(entry.model for entry in self.entries):
            first = self.entries[0]
            raise self.error(f"no row can be used. Row {first.row.line}: {first.problem}")
        self.measured = [entry.measured for entry in self.entries]
        self.columns = columns_of(self.table)
        if self.table.doubts:
            self._refuse_unread(own)

    def _refuse_unread(self, own: Sequence[OwnFormula]) -> None:
        for formula in own:  # a copy, which keeps its failures to itself
            self.predict(OwnFormula(formula.criterion.key, formula.function).criterion)
        try:
            self.table.refusing_doubts(self.columns[0].read)
        except InputError as error:
            raise self.error(str(error)) from None

    def error(self, message: str) -> InputError:
        return InputError(f"{self.source or 'the table'}: {message}")

    @property
    def has_beams(self) -> bool:
        return self.table.member.noun == "beam"

    def require_beams(self, cure: str) -> None:
        if not self.has_beams:
            noun = self.table.member.noun
            raise self.error(f"a formula is given a beam, and these are {noun}s. {cure}")

    def series(self, heading: str | None = None) -> list[str]:
        """Of each row, from this column or else from `series`; empty if there is neither."""
        known = [text.lower() for text in self.table.headings]
        wanted = str("series" if heading is None else heading).lower()
        if wanted in known:
            return [str(row.cells[known.index(wanted)] or "") for row in self.table.rows]
        if heading is None:
            return []
        choices = ", ".join(self.table.headings)
        raise self.error(f'--series: there is no column "{heading}". Choose from {choices}.')

    def folder(self, out: str | Path | None, outputs: Iterable[str]) -> Path | None:
        if out is None:
            return None
        folder = prepare_folder(out)
        for path in (folder / name for name in outputs):
            if self.source and path.exists() and path.samefile(self.source):
                raise self.error("the results would replace this table. Choose another --out.")
        return folder

    @cached_property
    def ends(self) -> list[Ends]:
        return [*map(ends_of, tracked(self.entries, "Describing", self.progress), self.columns)]

    def predict(self, criterion: Criterion, own: bool = False) -> Method:
        found = [criterion.weakest(ends) if ends else None for ends in self.ends]
        pairs = zip(self.entries, found, strict=True)
        return Method(
            criterion.key,
            "Your formula" if own else criterion.title,
            [entry.shear(estimate.load) if estimate else None for entry, estimate in pairs],
            [estimate is not None and not estimate.warnings for estimate in found],
            own,
        )

    def methods(self, own: list[OwnFormula], criteria: Sequence[Criterion]) -> list[Method]:
        theirs = [self.predict(one.criterion, True) for one in own]
        if criteria:
            _ = self.ends  # now, because only one bar can show at a time
        return [*theirs, *map(self.predict, tracked(criteria, "Scoring", self.progress))]

    def joined(self, row: Row, ours: dict[str, Any]) -> dict[str, Any]:
        """The user's cells, and then ours."""
        theirs: dict[str, Any] = {}
        for heading, cell in zip(self.table.headings, row.cells, strict=True):
            while heading in ours or heading in theirs:
                heading = f"{heading}_input"
            theirs[heading] = cell
        return theirs | ours


def ends_of(entry: Entry, columns: Mapping[str, Any]) -> Ends:
    try:
        ends = describe_ends(entry.model) if entry.model else ()
    except NotApplicable:
        return ()
    return tuple(replace(beam, columns=columns) for beam in ends)


def task_of(entry: Entry) -> Task | Outcome:
    return Task(entry.model.to_dict()) if entry.model else unsolved("invalid", entry.problem)


def fe_shear(entry: Entry, outcome: Outcome) -> float | None:
    load = outcome.get("peak_load_kN")
    return entry.shear(load and 1000 * load)


def row_message(entry: Entry, outcome: Outcome, fe: float | None) -> str | None:
    if fe is None:
        # A stalled run's advice is about keys that only a model file has.
        return f"Row {entry.row.line}: {outcome.get('reason_alone', outcome['reason'])}"
    if entry.measured and not 1 / SUSPECT < entry.measured / fe < SUSPECT:
        return (
            f"Row {entry.row.line}: the test is {entry.measured / fe:.3g} times the FE capacity. "
            "Check its value and unit."
        )
    return None
