"""The largest multiple of a model's loads that a stress field carries within its limits."""

from __future__ import annotations

from dataclasses import dataclass
from time import perf_counter

import numpy as np

from deepbeam_base.arrays import Floats
from fem.assembly.structure import Structure
from fem.discretisation.discretise import Discretisation
from fem.ending import Cause, Ending
from fem.linalg import one_blas_thread
from fem.newton import Outcome, Step, equilibrate
from fem.recorder import Recorder
from fem.solution import Solution
from fem.static.preload import elastic_displacement
from fem.stress_field.cover import held_down
from fem.stress_field.materials import Limits, Materials

FIRST_STRAIN = 1e-4  # of most of the concrete, in the elastic guess at the first step
GROWTH, MOST_GROWTH = 1.3, 10.0  # of the displacement in a step: once anything yields, and before
SETTLED = 0.003  # the change of load at which the strengths count as found
ROUNDS = 6  # the most tries at that
LEVEL = 0.005  # a step that adds less to the load has found a mechanism
NEAR = 0.1  # a strain this near its limit, or a step this short, ends the search
MOST_STEPS, MOST_FAILURES = 60, 6
PATIENCE = 400  # iterations: a step that needs more is halved


@dataclass(frozen=True)
class LimitLoad:
    """The last step of `solution` is the field at the limit, and the one before is on the way."""

    solution: Solution
    multiple: float | None  # of the model's loads; None if no field was found
    concrete_strength: Floats  # per point of the whole member


@dataclass(frozen=True)
class _State:
    outcome: Outcome
    travel: float  # the work of the loads at a multiple of one
    laws: Floats  # of the concrete, with which it was found
    used: float = 0.0  # of the limits on strain; infinite if it is not in balance


@one_blas_thread()
def limit_load(discretisation: Discretisation, limits: Limits) -> LimitLoad:
    structure = Structure(discretisation)
    materials, recorder = Materials(structure, limits), Recorder(structure, perf_counter(), None)
    path, has_stalled = _Search(structure, materials).path()
    best = max(range(len(path)), key=lambda step: path[step].outcome.factor)
    for state in (path[step] for step in sorted({0, max(best - 1, 0), best})):
        structure.concrete.law.array[:], structure.u = state.laws, state.outcome.u
        structure.internal_forces(structure.u)
        recorder.record(state.outcome, np.full(len(recorder.forces), state.outcome.factor), 0)
    # A field that carries the loads proves the member, even if a stronger one was not found.
    multiple = path[best].outcome.factor
    is_found = multiple >= 1 if has_stalled else multiple > 0
    solution = recorder.solution(Ending(Cause.LOAD_FELL if is_found else Cause.NO_EQUILIBRIUM))
    strength = np.tile(materials.strength, 2 if discretisation.mirror else 1)
    return LimitLoad(solution, multiple if is_found else None, strength)


class _Search:
    """Steps advance the displacement through which the loads work."""

    def __init__(self, structure: Structure, materials: Materials) -> None:
        self.structure, self.materials = structure, materials
        self.pattern = structure.load_vectors().sum(axis=0)

    def path(self) -> tuple[list[_State], bool]:
        """The states in balance and within the limits, and whether the search stalled."""
        guess, beyond, past_limit = self._first_guess(), np.inf, np.inf
        path = [_State(Outcome(True, 0 * guess, 0.0, 0, 0.0), 0.0, self._laws())]
        failures = 0
        for _ in range(MOST_STEPS):
            state, last = self._balance(guess, path[-1]), path[-1]
            if state.used <= 1:
                path.append(state)
                beyond = past_limit  # a step that only failed to converge may be tried again
                # While it is still elastic, go straight on to where something will yield.
                growth = np.clip(self.materials.to_yield(), GROWTH, MOST_GROWTH)
                target = min(growth * state.travel, (state.travel + beyond) / 2)
            else:
                beyond = state.travel
                past_limit = beyond if state.outcome.converged else past_limit
                target = (last.travel + beyond) / 2 if last.travel else beyond / MOST_GROWTH
            failures += not state.outcome.converged
            if failures == MOST_FAILURES:
                break
            gain = state.outcome.factor - last.outcome.factor
            is_level = np.isfinite(state.used) and gain < LEVEL * last.outcome.factor
            if is_level or path[-1].used > 1 - NEAR:
                return path, False
            if past_limit < (1 + NEAR) * path[-1].travel:
                return path, False
            reached = state.outcome.u if np.isfinite(state.used) else guess
            share = (target - last.travel) / (state.travel - last.travel)
            guess = last.outcome.u + share * (reached - last.outcome.u)
        return path, True

    def _first_guess(self) -> Floats:
        structure = self.structure
        structure.internal_forces(np.zeros(structure.size))
        elastic = elastic_displacement(structure, self.pattern)
        # So small that even this concrete stays elastic.
        elastic *= 1e-9 * structure.discretisation.mesh.size / structure.largest_move(elastic)
        structure.internal_forces(elastic)
        self.materials.anchor(held_down(structure, np.isfinite(self.materials.strength)))
        strains = np.abs([structure.concrete.trial[name] for name in ("strain1", "strain2")])
        return elastic * FIRST_STRAIN / np.quantile(strains.max(axis=0), 0.98)

    def _balance(self, guess: Floats, last: _State) -> _State:
        """At the displacement of the guess, with the strengths that go with its own strains."""
        structure, outcome, u = self.structure, last.outcome, guess
        step = Step(0 * guess, 0.0, structure.largest_move(guess - outcome.u), self.pattern)
        most = min(structure.discretisation.model.analysis.max_iterations, PATIENCE)
        structure.internal_forces(guess)
        for count in range(ROUNDS):
            self.materials.update(before := outcome.factor)
            outcome = equilibrate(structure, step, u, most)
            u = outcome.u
            if not outcome.converged or (count and abs(outcome.factor / before - 1) < SETTLED):
                break
        used = self.materials.strain_used() if outcome.converged else np.inf
        return _State(outcome, float(self.pattern @ guess), self._laws(), used)

    def _laws(self) -> Floats:
        return self.structure.concrete.law.array.copy()
