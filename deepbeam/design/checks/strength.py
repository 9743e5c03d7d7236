"""The design resistance to a combination."""

from __future__ import annotations

import numpy as np

from deepbeam.design.basis import Basis
from deepbeam.design.combinations import Combination
from deepbeam.design.records import Check, Strength
from deepbeam.design.runs import Pushed
from deepbeam.design.safety import design_resistance, model_error
from deepbeam.summary.ending import reason_of
from deepbeam_base.constants import GRAVITY
from fem.recovery.solved_member import SolvedMember
from fem.solution import Solution

CLAUSES = {
    "ecov": "fib Model Code 2010, 7.11.3, ECOV method",
    "partial": "fib Model Code 2010, 7.11.3, partial factors",
    "global": "fib Model Code 2010, 7.11.3, global factor",
    "specified": "ACI 318-19, 4.6.2 and 21.2",
}


def judge_strength(basis: Basis, combination: Combination, runs: dict[str, Pushed]) -> Strength:
    first = next(iter(runs.values()))
    error, load = model_error(first.trust), total_load(first.solution)
    capacities = [run.capacity for run in runs.values() if run.capacity]
    resistance, place = None, None
    if len(capacities) == len(runs):
        resistance, note = design_resistance(basis.rules, capacities, error), ""
        if failure := first.failure:
            place, note = failure.place, f"At failure: {failure.mode}; {failure.gave_way}."
    else:
        name, run = next((name, run) for name, run in runs.items() if not run.capacity)
        note = f"The run with {name} strengths found no capacity. {reason_of(run.solution)}"
    limit = resistance.design * load if resistance else None
    name, clause = combination.name, CLAUSES[basis.rules.safety_format]
    check = Check("strength", name, load, limit, "force", clause, name, place, note)
    return Strength(combination, runs, error, resistance, check)


def total_load(solution: Solution) -> float:
    """The resultant of the combination with its self-weight; of opposed loads, half their sum."""
    loads, mass = solution.model.loads, SolvedMember(solution).point_mass.sum()
    weight = GRAVITY * mass * sum(load.self_weight for load in loads)
    forces = np.array([*(load.force * np.array(load.direction) for load in loads), (0, -weight)])
    resultant, every = np.hypot(*forces.sum(axis=0)), np.hypot(*forces.T).sum()
    return float(resultant if resultant > 1e-3 * every else every / 2)
