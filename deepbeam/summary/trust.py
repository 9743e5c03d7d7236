"""How far to trust an answer: how the model did on tests like this member, or that none is."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Annotated, Any

import numpy as np

from constitutive.concrete.law import REVISION
from deepbeam.summary.targets import listed
from deepbeam.units import Units, rounded
from deepbeam_base.errors import NotApplicable
from deepbeam_base.records import Record
from fem.model import AnalysisModel
from fem.solution import Solution
from validation.families import FEWEST, Family, nearest
from validation.parameters import PARAMETERS, Parameters, parameters_of, untested_features

COARSER = 1.5  # times the elements of the tests' own runs


@dataclass(frozen=True)
class Trust(Record):
    """How well the analysis predicted the family of tests that this member resembles.

    If it resembles none, the family and the numbers are None.
    """

    statement: str
    """All of this in words."""
    family: str | None = None
    """The name of the family."""
    count: int | None = None
    """The number of tests in it."""
    mean: float | None = None
    """The mean ratio of tested to predicted strength. A ratio under 1 is unsafe."""
    cov: float | None = None
    """The coefficient of variation of that ratio, as a fraction."""
    load_95: Annotated[float | None, "force"] = None
    """The capacity times the ratio that 95% of the tests reached. With fewer than 20 tests, the
    lowest ratio is used. It is not a design strength.
    """
    untested: tuple[str, ...] = ()
    """The reasons why the member resembles no family."""

    def summary(self) -> dict[str, Any]:
        """As in summary.json."""
        entries = {key: value for key, value in vars(self).items() if key != "load_95"}
        load = None if self.load_95 is None else self.load_95 / 1000
        return entries | {"load_95_kN": load, "untested": list(self.untested)}


def trust_in(solution: Solution, warned: bool) -> Trust:
    model, reasons = _as_loaded(solution), untested_features(solution.model)
    if (law := solution.model.law).stored is not None:
        which = "a later" if law.revision > REVISION else "an earlier"
        reasons = [f"it was solved with {which} concrete law, so run it again"]
    try:
        ends = [(parameters, nearest(parameters)) for parameters in parameters_of(model)]
    except NotApplicable as refusal:
        return _untested(reasons or [str(refusal).partition(";")[0]])
    matches = []
    for parameters, family in ends:
        if family is None:
            return _untested([*reasons, f"no {parameters.kind} has been scored"])
        if misfits := _misfits(solution, parameters, family):
            near = f" The nearest are {family.count} {family.name}: {_score(family)}."
            return _untested(reasons + misfits, "" if reasons else near)
        matches.append(family)
    if reasons:
        return _untested(reasons)
    return _tested(solution, min(matches, key=lambda family: family.exceeded), warned)


def rows_across(model: AnalysisModel, element_size: float) -> float:
    """Elements across the member's smaller side."""
    return float(np.ptp(model.geometry.outline, axis=0).min()) / element_size


def _as_loaded(solution: Solution) -> AnalysisModel:
    """With the loads that it carried at the peak, which stages may have put in any proportion."""
    model, forces = solution.model, solution.curve.forces[solution.peak_step]
    if solution.is_dynamic or not (forces > 0).all():
        return model
    loads = (replace(load, force=float(f)) for load, f in zip(model.loads, forces, strict=True))
    return replace(model, loads=tuple(loads))


def _misfits(solution: Solution, parameters: Parameters, family: Family) -> list[str]:
    units, clauses = Units(solution.model.units), []
    for key in family.outside(parameters):
        name, kind = PARAMETERS[key]
        value, low, high = (
            f"{rounded(100 * number, 3)}%" if kind == "percent" else units.text(number, kind, 3)
            for number in (parameters.numbers[key], *family.ranges[key])
        )
        tested = f"{low} to {high}" if low != high else low if family.ranges[key][1] else "none"
        clauses.append(f"its {name} is {value} (tested: {tested})")
    rows = rows_across(solution.model, solution.element_size)
    if rows < family.rows / COARSER:
        clauses.append(
            f"its mesh is {rows:.0f} elements across (tested: {family.rows:.0f} or more)"
        )
    return clauses


def _score(family: Family) -> str:
    return f"test/FE has a mean of {family.mean:.2f} and a COV of {family.cov:.0%}"


def _untested(reasons: list[str], more: str = "") -> Trust:
    statement = (
        "Nothing like this member has been tested in the families that the model is scored on: "
        f"{listed(reasons)}. The error of this result is not known.{more}"
    )
    return Trust(statement, untested=tuple(reasons))


def _tested(solution: Solution, family: Family, warned: bool) -> Trust:
    sentences = [f"This member resembles {family.count} tests of {family.name}: {_score(family)}."]
    load = None if solution.capacity is None else family.exceeded * solution.capacity
    level = f"{family.exceeded:.2f} times the FE capacity"
    if load is not None:
        level += f", which here is {Units(solution.model.units).text(load, 'force', 3)}"
    if family.count >= FEWEST:
        sentences.append(f"95% of them exceeded {level}.")
    else:
        sentences.append(f"They are too few to give a 95% load; the lowest reached {level}.")
    if any(contact.pad for contact in solution.model.contacts):
        sentences.append("They bore on steel plates, not pads.")
    if warned:
        sentences.append("These figures do not allow for what the cautions say.")
    return Trust(" ".join(sentences), family.name, family.count, family.mean, family.cov, load)
