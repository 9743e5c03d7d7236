"""What the runs for strength and for service share: the loaded model, and its solution."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from deepbeam.design.loading.combinations import Combination
from deepbeam.design.member.basis import DEAD, Basis
from deepbeam.summary.trust import Trust, trust_in
from deepbeam_base.constants import GRAVITY
from fem.ending import Cause
from fem.model import AnalysisModel, Load, Stage
from fem.recovery.solved_member import SolvedMember
from fem.solution import Solution
from fem.solve import solve

TOKEN = 1e-3  # N: the force of a load that is only there to bring the self-weight with it


def loaded(basis: Basis, combination: Combination) -> tuple[AnalysisModel, list[str]]:
    """The mean member under a combination and its factored weight, and the case of each load."""
    loads = combination.loads(basis)
    if weight := basis.self_weight * combination.factors.get(DEAD, 0.0):
        if all(case != DEAD for case, _ in loads):
            # Copies of them all, so that a symmetric member stays so.
            others: Sequence[Load] = [load for _, load in loads] or basis.model.loads
            largest = max(load.force for load in others)
            loads += [(DEAD, replace(o, force=TOKEN * o.force / largest)) for o in others]
        first = [case for case, _ in loads].index(DEAD)
        loads[first] = DEAD, replace(loads[first][1], self_weight=weight)
    analysis = replace(basis.model.analysis, stages=(), self_weight=False, gauge=None)
    model = replace(basis.model, loads=tuple(load for _, load in loads), analysis=analysis)
    return model, [case for case, _ in loads]


def solve_or_retry(model: AnalysisModel) -> Solution:
    """One stall among many runs would cost the verdict, so it has a second try in smaller steps."""
    for scale in (model.analysis.step_scale, model.analysis.step_scale / 2):
        solution = solve(replace(model, analysis=replace(model.analysis, step_scale=scale)))
        if solution.ending.cause == Cause.INTERRUPTED:  # Ctrl-C is meant for all the runs
            raise KeyboardInterrupt
        if solution.status != "stalled":
            break
    return solution


def total_load(solution: Solution) -> float:
    """The resultant of the combination with its self-weight; of opposed loads, half their sum."""
    loads, mass = solution.model.loads, SolvedMember(solution).point_mass.sum()
    weight = GRAVITY * mass * sum(load.self_weight for load in loads)
    forces = np.array([*(load.force * np.array(load.direction) for load in loads), (0, -weight)])
    resultant, every = np.hypot(*forces.sum(axis=0)), np.hypot(*forces.T).sum()
    return float(resultant if resultant > 1e-3 * every else every / 2)


def trust_of(solution: Solution, mean: AnalysisModel) -> Trust:
    """A wall is known by its being pushed sideways last, as in its tests."""
    sideways = tuple(i for i, load in enumerate(mean.loads) if abs(load.direction[0]) > 0.99)
    analysis = replace(mean.analysis, stages=(Stage(sideways),) if sideways else ())
    return trust_in(replace(solution, model=replace(mean, analysis=analysis)), warned=False)
