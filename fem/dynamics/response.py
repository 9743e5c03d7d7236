"""What a dynamic result comes to: each shot's peaks, the critical strains and the energy error."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from deepbeam_base.arrays import Floats, Ints
from fem.dynamics.collapse import CollapseWatch
from fem.dynamics.pulses import is_held, peak_factor
from fem.solution import Solution

# Of concrete in compression, static or dynamic: Seabold (ACI SP 42-15), Eq. 3 and 4.
CRITICAL_STRAINS = {"concrete_yield": 0.003, "concrete_ultimate": 0.006}


@dataclass(frozen=True)
class ShotResponse:
    """Deflections and times count from the start of the shot, unless they say otherwise."""

    start_time: float
    peak_load: float  # applied by the pulse; not a capacity
    peak_deflection: float | None  # None if it did not come to a stop: collapsed, or stalled
    time_to_peak: float | None
    permanent_deflection: float | None  # since before the first shot; None while it is loaded
    peak_resistance: float  # static loads included
    peak_shear: float | None
    period: float  # of free vibration, with the cracks as they were at the peak


def shot_steps(solution: Solution) -> list[Ints]:
    """The steps of each shot that began, from the one before its first."""
    curve, first = solution.curve, len(solution.model.analysis.stages)
    shots = []
    for stage in range(first, len(solution.model.stages)):
        steps = np.flatnonzero((curve.stage == stage) & (curve.time > 0))
        if len(steps):
            shots.append(np.r_[steps[0] - 1, steps])
    return shots


def shot_responses(solution: Solution) -> list[ShotResponse]:
    dynamics, curve, shots = solution.model.analysis.dynamics, solution.curve, shot_steps(solution)
    assert dynamics
    shears = [values for name, values in curve.histories.items() if name.startswith("shear")]
    responses = []
    for pulse, steps in zip(dynamics.pulses, shots, strict=False):
        time, moved, load = (
            column[steps] - column[steps[0]]
            for column in (curve.time, curve.deflection, curve.load)
        )
        peak, period = int(np.abs(moved).argmax()), float(curve.histories["period"][steps[-1]])
        stopped = solution.status == "limit" or steps is not shots[-1]
        free = stopped and not is_held(pulse) and time[-1] > pulse.times[-1] + period
        last_swing = curve.deflection[steps][time >= time[-1] - period]
        if steps is not shots[-1]:  # it was brought to rest
            last_swing = last_swing[-1:]
        centre = (last_swing.max() + last_swing.min()) / 2 - curve.deflection[shots[0][0]]
        sign, resistance = float(np.sign(peak_factor(pulse))), curve.histories["resistance"][steps]
        responses.append(
            ShotResponse(
                start_time=float(curve.time[steps[0]]),
                peak_load=float(load[np.abs(load).argmax()]),
                peak_deflection=float(moved[peak]) if stopped else None,
                time_to_peak=float(time[peak]) if stopped else None,
                permanent_deflection=float(centre) if free else None,
                peak_resistance=sign * _peak_resistance(sign * moved, sign * resistance, stopped),
                peak_shear=max(
                    (float(np.abs(shear[steps]).max()) for shear in shears), default=None
                ),
                period=float(curve.histories["period"][steps[peak]]),
            )
        )
    return responses


def _peak_resistance(moved: Floats, resistance: Floats, stopped: bool) -> float:
    """In a collapse this is a strength, so the ringing that would flatter it is averaged out."""
    watch = CollapseWatch(size=np.inf)
    for travel, force in () if stopped else zip(moved, resistance, strict=True):
        watch.see(travel, force)
    return float(watch.best or resistance.max())


def energy_error(solution: Solution) -> float:
    """The largest gap in the energy balance up to any collapse, over the largest input."""
    standing = slice(solution.failure_step + 1 if solution.failure_step else None)
    energy = {name: values[standing] for name, values in solution.curve.histories.items()}
    found = energy["energy_kinetic"] + energy["energy_internal"] + energy["energy_damped"]
    return float(np.abs(energy["energy_input"] - found).max() / energy["energy_input"].max())


def reaching(solution: Solution, strain: float) -> float | None:
    """The step, with its fraction, at which concrete first shortens by this strain."""
    history = solution.curve.histories["concrete_strain"]
    step = int(np.argmax(history >= strain))
    if step == 0:
        return 0.0 if history[0] >= strain else None
    return step - float((history[step] - strain) / (history[step] - history[step - 1]))
