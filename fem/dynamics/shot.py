"""One pulse, followed until the member has survived it or collapsed."""

from __future__ import annotations

from dataclasses import replace
from math import pi

import numpy as np

from deepbeam_base.arrays import Floats
from fem.dynamics.collapse import FAILED, CollapseWatch
from fem.dynamics.instruments import Instruments
from fem.dynamics.modes import LoadedMode
from fem.dynamics.pulses import is_held, peak_factor
from fem.dynamics.strain_rates import RateEffects
from fem.dynamics.time_integration import Attempt, Motion
from fem.dynamics.time_step import Clock
from fem.ending import Cause, Ending
from fem.model import Pulse
from fem.recorder import Recorder

TRAVEL = 0.04  # the most in one step, over that so far: material curves change between steps
HALVINGS = 8
BOUNCE = 3  # times the shortest step: the longest in which a support may lift or land
SWINGS, HELD_SWINGS, MOST_SWINGS = 2, 6, 50  # periods followed after the pulse's last corner
SETTLING = 1.5  # periods of critical damping, which bring the member to rest for the next shot
SOFTEST = 4  # the period that sets the steps is at most this many times that at the start
FRAME_GROWTH = 1.12  # a frame is kept whenever the deflection has grown so much
MOST_STEPS = 100_000


class Shot:
    """Travel is the mean movement of the pulse's loads since the shot began."""

    def __init__(
        self,
        stage: int,
        pulse: Pulse,
        motion: Motion,
        recorder: Recorder,
        instruments: Instruments,
        rates: RateEffects | None,
    ) -> None:
        self.stage, self.pulse, self.motion, self.rates = stage, pulse, motion, rates
        self.recorder, self.instruments = recorder, instruments
        structure = self.structure = motion.structure
        self.analysis, last = structure.discretisation.model.analysis, recorder.rows[-1]
        self.start_time, self.static = last["time"], last["forces"] / recorder.forces
        self.driven = np.isin(np.arange(len(self.static)), pulse.loads).astype(float)
        self.held, self.pattern = motion.applied, self.driven @ structure.load_vectors()
        self.mode = LoadedMode(structure, motion.masses, self.pattern)
        self.clock = Clock(pulse, self.analysis, self.mode.period)
        extent = np.ptp(structure.discretisation.layout.nodes, axis=0)
        self.watch, self._least_travel = CollapseWatch(extent.max()), 1e-3 * extent.min()
        self._origin, self._peak = structure.u, peak_factor(pulse)
        self._force = np.sign(self._peak) * float(self.driven @ recorder.forces) * structure.share
        self._tangent_period = self.mode.period  # sets the damping, which fades as a hinge flows
        self._speed, self._furthest, self._advanced_at = 0.0, 0.0, 0.0
        self._largest_resistance, self._largest_deflection = 0.0, -1.0
        self._largest_input = self._peak * self._force * self._least_travel / 50

    @property
    def period(self) -> float:
        return min(self.mode.period, SOFTEST * self.mode.first_period)

    @property
    def _crushed(self) -> bool:
        return bool(self.structure.concrete.crushing.max() > 1)

    @property
    def _advancing(self) -> bool:
        """Under a held load it may creep for long, as the strength that speed gave it fades."""
        time, creeping = self.clock.time, is_held(self.pulse)
        return time - self._advanced_at < max(self.period / 2, creeping * (time - self._ended) / 2)

    @property
    def _ended(self) -> float:
        return float(self.clock.times[-1])

    def follow(self, damping: float, then_rest: bool) -> Ending:
        while not self._is_over():
            if ending := self._step(damping):
                return ending
        end = self.clock.time + SETTLING * self.period
        while then_rest and self.clock.time < end:
            if ending := self._step(1.0):
                return ending
        weakened = self._crushed and self.watch.remaining < FAILED
        cause = Cause.STILL_MOVING if self._advancing else Cause.STANDING
        return Ending(cause, share=self.watch.remaining if weakened else None)

    def _is_over(self) -> bool:
        time = self.clock.time
        if self.pulse.end_time:
            return time >= self.pulse.end_time * (1 - 1e-9)
        swings = (time - self._ended) / self.period
        if swings > MOST_SWINGS:
            return True
        return swings > (HELD_SWINGS if is_held(self.pulse) else SWINGS) and not self._advancing

    def _travel(self, u: Floats) -> float:
        return float(self.pattern @ (u - self._origin)) / self._force

    def _step(self, damping: float) -> Ending | None:
        if len(self.recorder.rows) > MOST_STEPS:
            return Ending(Cause.TOO_MANY_STEPS)
        attempt = self._attempt(damping)
        if attempt is None and self.watch.is_failing(self._crushed):
            return Ending(Cause.RESISTANCE_FELL, share=self.watch.remaining)
        if attempt is None:
            return Ending(Cause.NO_EQUILIBRIUM)
        self._accept(attempt)
        self._record(attempt)
        if self.structure.has_slid:
            return Ending(Cause.SHEAR_CRACK, crack=self.structure.crack)
        drift, periods = (
            abs(self._travel(self.structure.u)),
            attempt.duration / self.mode.first_period,
        )
        return self.watch.verdict(self._crushed, drift, periods)

    def _attempt(self, damping: float) -> Attempt | None:
        """A step that converges and does not go too far, or None."""
        clock, most = self.clock, self.analysis.max_iterations
        stride = TRAVEL * max(self._furthest, self._least_travel)
        dt = clock.propose(self.period, stride / max(self._speed, 1e-300))
        viscosity, before = 4 * pi * damping / self._tangent_period, self._travel(self.structure.u)
        spent = failures = 0
        while failures <= HALVINGS:
            factor = clock.factor(clock.time + dt)
            moving = max(abs(factor), self._largest_resistance, 1e-3 * abs(self._peak))
            attempt = self.motion.attempt(
                dt,
                self.held + factor * self.pattern,
                viscosity,
                max(moving * abs(self._force), 0.1 * float(np.abs(self.held).sum())),
                most if failures == HALVINGS else min(most, 60),
            )
            spent += attempt.outcome.iterations
            leap = abs(self._travel(attempt.outcome.u) - before) / self.analysis.step_scale
            is_long = dt > clock.shortest(self.period)
            # A long step into or out of a bounce would create energy.
            bounced = self.motion.bounces and dt > BOUNCE * clock.shortest(self.period)
            if attempt.outcome.converged and not (bounced or (is_long and leap > 2.5 * stride)):
                return replace(attempt, outcome=replace(attempt.outcome, iterations=spent))
            dt, failures = dt / 2, failures + (not is_long)
        return None

    def _accept(self, attempt: Attempt) -> None:
        energy, dt, travel = self.motion.energy, attempt.duration, self._travel(attempt.outcome.u)
        self._speed = abs(travel - self._travel(self.structure.u)) / dt
        self._tangent_period, gap = self.mode.tangent_period(), energy.gap
        if self.rates:
            self.rates.follow(dt, self.mode.first_period)
        self.motion.accept(attempt)
        self.clock.advance(dt, self.mode.load_factor(self.motion.masses * attempt.acceleration))
        self._largest_input = max(self._largest_input, energy.input)
        lost = energy.gap / self._largest_input
        self.clock.weigh_loss(lost - gap / self._largest_input, lost, dt / self.period)
        if travel > 1.005 * self._furthest:
            self._advanced_at, self._furthest = self.clock.time, travel

    def _record(self, attempt: Attempt) -> None:
        recorder, readings, u = self.recorder, self.instruments, attempt.outcome.u
        step, resisted = len(recorder.rows), self.mode.load_factor(attempt.internal - self.held)
        self._largest_resistance = max(self._largest_resistance, abs(resisted))
        if self.watch.see(self.mode.work(u - self._origin) / self._force, resisted / self._peak):
            recorder.key_steps["intact"] = step
        self._mark_frames(step, abs(recorder.deflection(u)))
        loads = (self.static + resisted * self.driven) * recorder.forces
        readings.resistance = float(loads @ recorder.load_shares)
        readings.period, readings.internal = self.period, attempt.internal
        factors = self.static + self.clock.factor(self.clock.time) * self.driven
        recorder.record(attempt.outcome, factors, self.stage, self.start_time + self.clock.time)
        if step % 4 == 0:  # the period changes slowly, and costs as much as an iteration
            self.mode.update()

    def _mark_frames(self, step: int, deflection: float) -> None:
        """Evenly spaced frames would miss the peak, and most of the damage on the way to it."""
        key_steps, rows = self.recorder.key_steps, self.recorder.rows
        if deflection > self._largest_deflection:
            self._largest_deflection, key_steps[f"peak {self.stage}"] = deflection, step
        marked = abs(rows[key_steps.get("advance", 0)]["deflection"])
        if deflection > FRAME_GROWTH * max(marked, self._least_travel / 20):
            key_steps["advance"] = key_steps[f"advance {step}"] = step
