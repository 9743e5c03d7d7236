"""A dynamic analysis from step 0: the static stages, then each shot on the same damaged member."""

from __future__ import annotations

from dataclasses import replace
from time import perf_counter

import numpy as np

from fem.assembly.structure import Structure
from fem.dynamics.instruments import Instruments
from fem.dynamics.modes import natural_modes
from fem.dynamics.shot import Shot
from fem.dynamics.strain_rates import RateEffects
from fem.dynamics.time_integration import Motion
from fem.ending import Ending
from fem.recorder import Recorder
from fem.solution import Solution
from fem.static.preload import self_weight
from fem.static.pushover import push

MOST_FRAMES = 120  # evenly spaced steps; the histories keep every step


class DynamicAnalysis:
    def __init__(self, structure: Structure, recorder: Recorder) -> None:
        self.structure, self.recorder = structure, recorder
        self.model, self.instruments = structure.discretisation.model, Instruments(structure)
        self.modes = natural_modes(self.model)
        recorder.read_histories, recorder.most_frames = self.instruments.read, MOST_FRAMES

    def run(self) -> Ending:
        structure, recorder, dynamics = self.structure, self.recorder, self.model.analysis.dynamics
        assert dynamics
        if self.model.analysis.stages:
            ending = push(structure, recorder)
            if ending.status != "limit":
                return ending
        static = recorder.rows[-1]["forces"] / recorder.forces
        held = self_weight(structure) + static @ structure.load_vectors()
        motion = Motion(structure, held, self.instruments.energy)
        rates = RateEffects(structure) if dynamics.rate_effects else None
        count = len(dynamics.pulses)
        for index, pulse in enumerate(dynamics.pulses):
            stage = len(self.model.analysis.stages) + index
            recorder.key_steps[f"start {stage}"] = len(recorder.rows) - 1
            shot = Shot(stage, pulse, motion, recorder, self.instruments, rates)
            ending = shot.follow(dynamics.damping, then_rest=index + 1 < count)
            if ending.status != "limit":
                break
        return replace(ending, stage=stage)

    def complete(self, solution: Solution) -> Solution:
        """Add the modes and the step of failure, and what the static steps could not read."""
        curve, histories = solution.curve, solution.curve.histories
        static = curve.time == 0
        histories["resistance"][static] = curve.load[static]
        histories["period"][static] = np.r_[histories["period"][~static], self.modes.periods][0]
        collapsed = solution.status == "peak" and solution.is_dynamic
        failure = self.recorder.key_steps.get("intact", len(static) - 1) if collapsed else None
        seconds = perf_counter() - self.recorder.started
        return replace(solution, modes=self.modes, failure_step=failure, seconds=seconds)
