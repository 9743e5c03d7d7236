"""The design resistance in one of the fib's formats, from best-estimate runs to failure."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from deepbeam.design.codes.materials import strut_strengths
from deepbeam.design.codes.safety import (
    design_resistance,
    model_error,
    strengths_for,
    with_strengths,
)
from deepbeam.design.field import Field
from deepbeam.design.loading.combinations import Combination
from deepbeam.design.member.basis import Basis
from deepbeam.design.records import Check, Strength
from deepbeam.design.runs import solve_or_retry, total_load, trust_of
from deepbeam.design.strength.anchorage import anchorage_checks
from deepbeam.design.strength.nodes import node_checks
from deepbeam.design.strength.resistance import FIELD_CLAUSES, NO_FIELD
from deepbeam.design.strength.stress_field import stress_field
from deepbeam.design.strength.ties_and_struts import mechanism
from deepbeam.summary.cautions import warnings_of
from deepbeam.summary.ending import reason_of
from fem.member.parts import Kind
from fem.model import AnalysisModel
from fem.recovery import Recovery
from fem.solution import Solution

CLAUSES = {
    "ecov": "fib Model Code 2010, 7.11.3, ECOV method",
    "partial": "fib Model Code 2010, 7.11.3, partial factors",
    "global": "fib Model Code 2010, 7.11.3, global factor",
}


def by_assessment(basis: Basis, combination: Combination, model: AnalysisModel) -> Strength:
    """Its stresses are those of the first run, at its peak."""
    solved = {
        own.name: solve_or_retry(with_strengths(model, own)) for own in strengths_for(basis.rules)
    }
    first, multiples = next(iter(solved.values())), [_capacity(own) for own in solved.values()]
    name, load, trust = combination.name, total_load(first), trust_of(first, model)
    check = Check("strength", name, load, None, "force", CLAUSES[basis.rules.safety_format])
    capacities = {key: own and own * load for key, own in zip(solved, multiples, strict=True)}
    error = model_error(trust)
    found = Strength(combination, None, check, [], trust, [], capacities, None, error)
    if stalled := [key for key, own in capacities.items() if not own]:
        why = reason_of(solved[stalled[0]])
        note = f"The run with {stalled[0]} strengths found no capacity. {why}"
        return replace(found, check=replace(check, note=note))
    reached = [own for own in multiples if own]
    resistance = design_resistance(basis.rules, reached, error)
    check = replace(check, limit=resistance.design * load)
    if failure := Recovery(first).failure:
        check = replace(
            check, place=failure.place, note=f"At failure: {failure.mode}; {failure.gave_way}."
        )
    field = _as_field(basis, first, reached[0])
    checks = [own for own in node_checks(basis, field) if own.kind == "bearing"]
    checks += [*_cantilever_checks(basis, model, load), *anchorage_checks(basis, field)]
    return replace(
        found,
        field=field,
        check=check,
        checks=checks,
        warnings=warnings_of(first),
        resistance=resistance,
    )


def _capacity(solution: Solution) -> float | None:
    """As a multiple of the loads. Only a run that passed its peak has one."""
    found = float(solution.curve.forces[solution.peak_step, 0] / solution.model.loads[0].force)
    return found if solution.status == "peak" and found > 0 else None


def _as_field(basis: Basis, solution: Solution, multiple: float) -> Field:
    layout, rules, peak = solution.layout, basis.rules, solution.peak_step
    struts = np.array([strut_strengths(rules, own)[0] for own in basis.model.concretes] + [np.inf])
    kept = replace(solution, stored={peak: solution.stored[peak]})
    return Field(basis, kept, multiple, struts[layout.region[layout.point_cell]])


def _cantilever_checks(basis: Basis, model: AnalysisModel, load: float) -> list[Check]:
    """A nib, a corbel or a cantilever has no second way to carry its load once it cracks."""
    parts = [
        p for p in basis.member.parts if p.is_cantilever and p.kind not in (Kind.WALL, Kind.COLUMN)
    ]
    if not parts:
        return []
    field, name = stress_field(basis, model, parts)[1], ", ".join(part.name for part in parts)
    clause = basis.rules.cite(*FIELD_CLAUSES)
    check = Check("cantilever", name, load, None, "force", clause, note=NO_FIELD)
    if field is None:
        return [check]
    what, place = mechanism(basis, field)
    note = f"With no tension in its concrete, it is limited by {what}."
    return [replace(check, limit=field.multiple * load, place=place, note=note)]
