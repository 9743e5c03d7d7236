"""Static loading, stage by stage, with automatic steps through the peak."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from deepbeam_base.arrays import Floats
from deepbeam_base.errors import InputError
from fem.assembly.structure import Structure
from fem.ending import Cause, Ending
from fem.model import Stage
from fem.newton import TOLERANCE, Outcome, Step, equilibrate
from fem.recorder import Recorder
from fem.static.preload import LINEAR_TOLERANCE, elastic_displacement, self_weight
from fem.static.verdict import FAILED, StageCurve, Verdict, never_pushed

# A step is this part of the displacement so far. It is smaller while cracks open fast, because
# the material curves are updated only between steps.
LEAST_GROWTH, MOST_GROWTH = 0.01, 0.10
WANTED_LAG = 0.04  # the relative growth of crack strain to aim for in one step
# Of the displacement at which concrete first leaves its linear range. Four such steps stop just
# short of it, so that round-off does not decide whether a point has cracked.
LEAST_STEP = 0.2499
SUDDEN_FALL = 0.04  # of the peak: a step that loses more is halved ...
HALVINGS = 3  # ... up to this many times
PATIENCE = 200  # iterations: a step that needs more is halved, if it still can be
MOST_STEPS = 5000
JUST_PAST = 1.002  # the utilisation of the critical shear crack at which a run aims to end
LEAST_SHARE = 0.1  # of a step: a shorter one would predict the next badly


def push(structure: Structure, recorder: Recorder) -> Ending:
    """Run all the stages, from step 0."""
    model = structure.discretisation.model
    stages = model.stages
    factors, origin = np.zeros(len(recorder.forces)), structure.u
    for index, stage in enumerate(stages):
        run = _StageRun(structure, recorder, index, stage, factors)
        ending = replace(run.finish(origin), stage=index)
        if ending.status == "peak" and never_pushed(model, index):
            return Ending(Cause.FAILED_BEFORE_LAST_STAGE, index, run.curve.peak / (run.offset + 1))
        if ending.status != "limit":
            break
        factors = run.factors
    return ending


class _StageRun:
    """Loads stand at start + level * change. Steps advance the displacement they work through."""

    def __init__(
        self, structure: Structure, recorder: Recorder, index: int, stage: Stage, start: Floats
    ) -> None:
        self.structure, self.recorder, self.index, self.stage = structure, recorder, index, stage
        self.analysis = structure.discretisation.model.analysis
        self.start, self.change, driven = start, np.zeros(len(start)), list(stage.loads)
        if stage.factor is not None:
            self.change[driven] = stage.factor - start[driven]
        elif stage.deflection is not None and stage.deflection < recorder.deflection(structure.u):
            self.change[driven] = -1.0
        else:
            self.change[driven] = 1.0
        vectors = structure.load_vectors()
        self.held, self.pattern = self_weight(structure) + start @ vectors, self.change @ vectors
        self.held_force, self.pattern_force = map(structure.total_force, (self.held, self.pattern))
        # Earlier stages left residuals in proportion to their loads, even if those are now off.
        earlier = np.array([row["forces"] for row in recorder.rows]) / recorder.forces
        self.earlier_force = structure.total_force(np.abs(earlier).max(axis=0) @ vectors)
        # The driven loads' own size, which is what has a peak, is offset + level.
        weights = self.change * recorder.forces
        self.offset = float(weights @ start) / max(float(weights @ self.change), 1e-300)
        self.level, self.curve = 0.0, StageCurve([self.offset])
        self.verdict = Verdict(recorder, stage, self.curve, start[self.change == 0].any())

    @property
    def factors(self) -> Floats:
        return self.start + self.level * self.change

    def finish(self, origin: Floats) -> Ending:
        if not self.pattern.any():
            return Ending(Cause.LOAD_REACHED)
        structure = self.structure
        structure.internal_forces(structure.u)
        elastic = elastic_displacement(structure, self.pattern)
        if self.analysis.type == "linear":
            return self._linear(elastic)
        compliance = float(self.pattern @ elastic)
        least = LEAST_STEP * compliance * _linear_limit(structure, self.pattern, elastic)
        if self.stage.factor is not None:
            least = min(least, compliance / 5)
        earlier = abs(float(self.pattern @ (structure.u - origin)))
        slope, halvings, growth, loose = elastic / compliance, 0, MOST_GROWTH, False
        for _ in range(MOST_STEPS):
            so_far = max(self.curve.travel, earlier, least / MOST_GROWTH)
            size = self.analysis.step_scale * growth * so_far
            outcome, halvings = self._advance(slope * size, max(halvings - 1, 0))
            if not outcome.converged and not loose:
                # Detached concrete moves erratically, so predict elastically from here on.
                slope, loose = elastic / compliance, True
                retried, halvings = self._advance(slope * size, 0)
                outcome = replace(retried, iterations=outcome.iterations + retried.iterations)
            outcome, reached = self._land(outcome)
            if not outcome.converged:
                break
            travelled = float(self.pattern @ (outcome.u - structure.u))
            # A sudden drop would predict the next step badly, so keep the earlier direction.
            snapped = self.level - outcome.factor > SUDDEN_FALL * abs(self.curve.peak)
            if travelled > 0 and not snapped and not loose:
                slope = (outcome.u - structure.u) / travelled
            self._accept(outcome, travelled)
            if ending := self.verdict.after_step(reached):
                return ending
            growth = self._next_growth(growth, travelled / so_far)
        return self.verdict.without_equilibrium(outcome, self.level)

    def _next_growth(self, planned: float, taken: float) -> float:
        if self.curve.remaining < FAILED:
            return MOST_GROWTH / 2  # the peak is behind, and the way down matters less
        wanted = taken * WANTED_LAG / max(self.structure.concrete.lag, 1e-9)
        return max(min(wanted, 1.5 * planned, MOST_GROWTH), LEAST_GROWTH)

    def _step(self, update: Floats) -> Step:
        moved = self.pattern_force * (self.curve.peak - self.offset)
        scale = max(moved, self.held_force, self.earlier_force)
        return Step(self.held, scale, self.structure.largest_move(update), self.pattern)

    def _advance(self, update: Floats, halvings: int) -> tuple[Outcome, int]:
        """One step, halved while it fails or hides where the peak is."""
        step, most, spent = self._step(update), self.analysis.max_iterations, 0
        guarded = step
        if self.curve.peak > 0 and self.curve.remaining > 1 - SUDDEN_FALL:
            guarded = replace(step, least_factor=self.level - SUDDEN_FALL * self.curve.peak)
        while True:
            guess, last = self.structure.u + update / 2**halvings, halvings == HALVINGS
            if last:
                outcome = equilibrate(self.structure, step, guess, most)
            else:
                outcome = equilibrate(self.structure, guarded, guess, min(most, PATIENCE))
            spent += outcome.iterations
            if outcome.converged or last:
                return replace(outcome, iterations=spent), halvings
            halvings += 1

    def _land(self, outcome: Outcome) -> tuple[Outcome, Cause | None]:
        """If the step went past the stage's end or the crack's strength, take it again, shorter."""
        u, stage = self.structure.u, self.stage
        shares: dict[Cause | None, float] = {}
        if outcome.converged and stage.factor is not None and outcome.factor >= 1:
            shares[Cause.LOAD_REACHED] = (1 - self.level) / (outcome.factor - self.level)
        if outcome.converged and stage.deflection is not None:
            before, after = self.recorder.deflection(u), self.recorder.deflection(outcome.u)
            if (before - stage.deflection) * (after - stage.deflection) <= 0 and after != before:
                shares[Cause.DEFLECTION_REACHED] = (stage.deflection - before) / (after - before)
        crack = outcome.converged and self.analysis.critical_crack and self.structure.trial_crack
        if crack and crack.utilisation > JUST_PAST:
            before = self.structure.crack_utilisation
            shares[None] = max((JUST_PAST - before) / (crack.utilisation - before), LEAST_SHARE)
        if not shares:
            return outcome, None
        reached = min(shares, key=shares.__getitem__)
        step, guess = self._step(outcome.u - u), u + shares[reached] * (outcome.u - u)
        if reached == Cause.LOAD_REACHED:
            scale = max(step.force_scale, float(np.abs(self.pattern).sum()))
            step = replace(step, held=self.held + self.pattern, pattern=None, force_scale=scale)
        landed = equilibrate(self.structure, step, guess, self.analysis.max_iterations)
        factor = 1.0 if reached == Cause.LOAD_REACHED else landed.factor
        spent = landed.iterations + outcome.iterations
        return replace(landed, factor=factor, iterations=spent), reached

    def _linear(self, elastic: Floats) -> Ending:
        level = 1.0
        if self.stage.deflection is not None:
            gap = self.stage.deflection - self.recorder.deflection(self.structure.u)
            level = gap / float(self.recorder.gauge @ elastic)
            level = level if self.stage.factor is None else min(level, 1.0)
        held = self.held + level * self.pattern
        scale = float(np.abs(self.held).sum() + np.abs(level * self.pattern).sum())
        step = Step(held, scale, np.inf, tolerance=LINEAR_TOLERANCE)
        outcome = equilibrate(self.structure, step, self.structure.u + level * elastic, 50)
        if outcome.residual > TOLERANCE:
            return self.verdict.without_equilibrium(outcome, self.level)
        self._accept(replace(outcome, factor=level, iterations=outcome.iterations + 1), 0.0)
        return Ending(Cause.LOAD_REACHED)

    def _accept(self, outcome: Outcome, travelled: float) -> None:
        self.structure.commit(outcome.u)
        self.level = outcome.factor
        self.curve.extend(self.offset + self.level, travelled)
        self.recorder.record(outcome, self.factors, self.index)


def _linear_limit(structure: Structure, pattern: Floats, elastic: Floats) -> float:
    """The multiple of a load at which its elastic stresses alone would leave the linear range."""
    layout, given = structure.discretisation.solved, structure.concrete.properties
    typical = np.abs(pattern).sum() / (given["E"].min() * layout.thickness.max())
    if np.abs(elastic).max() < 1e-6 * typical:
        raise InputError("loads: they go straight into the supports; move them into the span.")
    own = elastic[structure.tables.cells["dofs"]][layout.point_cell]
    exx, eyy, gxy = np.einsum("pij,pj->ip", layout.point_strain_matrix, own)
    mean = given["E"] / (1 - given["nu"]) * (exx + eyy) / 2
    radius = given["E"] / (1 + given["nu"]) * np.hypot(exx - eyy, gxy) / 2
    use = np.maximum((radius + mean) / given["ft"], 3 * (radius - mean) / given["fc"])
    return 1 / float(use[~structure.concrete.law["elastic"]].max())
