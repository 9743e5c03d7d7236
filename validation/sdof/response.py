"""The single-degree-of-freedom (SDOF) answers to a run's pulses, in N, mm and s."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from deepbeam_base.arrays import Floats
from deepbeam_base.errors import InputError, NotApplicable
from deepbeam_base.records import Columns
from fem.dynamics.pulses import is_held, without_jumps
from fem.dynamics.response import shot_steps
from fem.model import AnalysisModel, Pulse
from fem.recovery.records import Force, Forces, Length, Lengths
from fem.solution import Solution
from validation.sdof.equivalent import from_keenan, from_pushover
from validation.sdof.oscillator import Oscillator

SOURCES = {"pushover": "SDOF, our pushover", "keenan": "SDOF, Keenan's formulas"}
MOST_STEPS = 1_000_000


@dataclass(frozen=True)
class Sdof(Columns):
    """The response of a single-degree-of-freedom model. Its history stops where it fails."""

    time: Floats
    """The times of its history, in seconds."""
    deflection: Lengths
    """The deflection at each time."""
    peak_deflections: tuple[Length, ...]
    """The largest deflection in each pulse that it survived, from the start of that pulse."""
    time_of_failure: float | None
    """The time at which it failed, in seconds, or None if it survived."""
    period: float
    """The natural period once it is cracked, in seconds."""
    resistance: Force
    """The largest resistance, in addition to the static loads."""
    yield_deflection: Length
    """The deflection at which it yields."""
    failure_deflection: Length
    """The deflection at which it fails."""


@dataclass(frozen=True)
class PressureImpulse(Columns):
    """A curve of the pulses that just reach one deflection."""

    impulse: Forces
    """The impulse of each pulse, in this unit times seconds."""
    load: Forces
    """The peak total load of each pulse."""
    deflection: Length
    """The deflection that they reach."""


def oscillator_of(model: AnalysisModel, source: str) -> Oscillator:
    if source not in SOURCES:
        raise InputError(f'resistance: {source!r} is not known; use "pushover" or "keenan".')
    found = _oscillator_or_reason(model, source)
    if isinstance(found, str):
        raise NotApplicable(f"There is no SDOF model: {found.rstrip('.')}.")
    return found


@lru_cache(maxsize=8)
def _oscillator_or_reason(model: AnalysisModel, source: str) -> Oscillator | str:
    """Kept, because the summary, the pictures and the report all ask for this one pushover."""
    try:
        return from_pushover(model) if source == "pushover" else from_keenan(model)
    except (NotApplicable, InputError) as refusal:
        return str(refusal)


def total_load(model: AnalysisModel, pulse: Pulse) -> tuple[Floats, Floats]:
    """The times of the pulse's corners, and the resultant of its loads at each."""
    times, factors = without_jumps(pulse, 1e-3)
    forces = [np.multiply(model.loads[i].force, model.loads[i].direction) for i in pulse.loads]
    return times, factors * np.linalg.norm(np.sum(forces, axis=0))


def follow(solution: Solution, source: str) -> Sdof:
    """Each shot starts when it does in the finite-element run, so that the two can be overlaid."""
    model, curve, shots = solution.model, solution.curve, shot_steps(solution)
    if not (model.analysis.dynamics and shots) or solution.status == "stalled":
        raise NotApplicable("There is no SDOF model: it needs a dynamic run that did not stall.")
    oscillator = oscillator_of(model, source)
    dt, furthest, failed = oscillator.time_step, 0.0, None
    times, deflections, peaks = [], [], []
    for pulse, steps in zip(model.analysis.dynamics.pulses, shots, strict=False):
        start, corners = curve.time[steps[0]], total_load(model, pulse)
        until = curve.time[steps[-1]] - start
        if solution.status == "peak" and steps is shots[-1]:
            until = max(until, pulse.end_time or corners[0][-1] + 6 * oscillator.period)
        if until > MOST_STEPS * dt:
            raise NotApplicable("There is no SDOF model: the pulse is so slow as to be static.")
        moved = np.fromiter(oscillator.swing(*corners, until, furthest), float)
        times.append(start + dt * np.arange(len(moved)))
        deflections.append(moved + curve.deflection[shots[0][0]])
        furthest = max(furthest, float(moved.max()))
        if furthest > oscillator.failure_deflection:
            failed = float(times[-1][-1])
            break
        peaks.append(float(moved.max() - moved[0]))
    return Sdof(
        np.concatenate(times),
        np.concatenate(deflections),
        tuple(peaks),
        failed,
        oscillator.period,
        max(oscillator.resistances),
        oscillator.yield_deflection,
        oscillator.failure_deflection,
    )


def all_that_apply(solution: Solution, sources: Iterable[str] = SOURCES) -> dict[str, Sdof | str]:
    """By source: the answer, or a sentence on why there is none."""
    answers: dict[str, Sdof | str] = {}
    for source in sources:
        try:
            answers[source] = follow(solution, source)
        except NotApplicable as refusal:
            answers[source] = str(refusal)
    return answers


def iso_damage(
    model: AnalysisModel, source: str, deflection: float | None = None
) -> PressureImpulse:
    """For the shape of the first pulse, or a sudden triangle if that is held. None is failure."""
    from validation.sdof.pressure_impulse import SUDDEN_TRIANGLE, pressure_impulse

    oscillator = oscillator_of(model, source)
    assert model.analysis.dynamics
    first, limit = model.analysis.dynamics.pulses[0], oscillator.failure_deflection
    if deflection is not None and not 0 < deflection <= limit * (1 + 1e-9):
        raise InputError(
            "pressure_impulse: give a deflection above zero and up to sdof().failure_deflection."
        )
    deflection = min(deflection or limit, limit)
    shape = SUDDEN_TRIANGLE if is_held(first) else total_load(model, first)
    return PressureImpulse(*pressure_impulse(oscillator, deflection, shape), deflection)
