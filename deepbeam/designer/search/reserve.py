"""A second opinion on a design: the best-estimate run must carry a third more than the design load.

The codes' factors give about that much. A design that gets less leans on something that the stress
field allows and the run does not, such as light stirrups across one wide crack.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

from deepbeam.design.records import Findings
from deepbeam.design.runs import loaded, solve_or_retry
from deepbeam.parallel import run_all
from fem.model import Stage
from fem.solution import Solution

WANTED = 4 / 3


@dataclass(frozen=True)
class Reserve:
    factor: float  # on the design load. The run goes no further than WANTED.
    run: Solution


def reserve_of(findings: Findings, jobs: int | None) -> Reserve:
    """The lesser, under the weakest combination and under the heaviest."""
    heaviest = max(findings.strength, key=lambda found: found.check.demand or 0.0)
    models = []
    for one in {
        own.combination.name: own.combination for own in (findings.weakest, heaviest)
    }.values():
        model = loaded(findings.basis, one)[0]
        stages = (Stage(tuple(range(len(model.loads))), WANTED),)
        models.append(replace(model, analysis=replace(model.analysis, stages=stages)))
    runs = run_all([(solve_or_retry, (model,)) for model in models], jobs)
    return min((Reserve(_factor(run), run) for run in runs), key=lambda own: own.factor)


def _factor(run: Solution) -> float:
    whole = sum(load.force for load in run.model.loads)
    return WANTED if run.status == "limit" else float(run.curve.forces.sum(axis=1).max() / whole)
