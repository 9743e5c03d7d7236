"""When a member first cracks, arches, yields and peaks."""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from deepbeam_base.arrays import Floats
from deepbeam_base.errors import NotApplicable
from fem.dynamics.response import CRITICAL_STRAINS, reaching
from fem.recovery.failure.gauges import (
    DIAGONAL_CRACK_GAUGES,
    DISTINCT,
    HAIRLINE,
    Gauge,
    arch_gauge,
    crack_gauge,
    yield_gauge,
)
from fem.recovery.records import EVENTS, Event
from fem.recovery.solved_member import SolvedMember, principal
from fem.solution import Curve
from mesh.mesh import PLATE

COLLAPSED = 0.8  # of the peak: by this load the failure has shown itself


def diagonal_crack_by(member: SolvedMember, gauge: str) -> Event | None:
    """As a laboratory read it, by this one of DIAGONAL_CRACK_GAUGES."""
    return find_events(member, DIAGONAL_CRACK_GAUGES[gauge](member))["diagonal_crack"]


def find_events(member: SolvedMember, diagonal: Gauge | None = None) -> dict[str, Event | None]:
    """`diagonal` tells a diagonal crack in another way than ours."""
    solution = member.solution
    events: dict[str, Event | None] = dict.fromkeys(EVENTS)
    if member.model.analysis.type == "linear":
        return events
    gauges: dict[str, Gauge] = {
        "flexural_crack": crack_gauge(member, diagonal=False, visible=HAIRLINE),
        "diagonal_crack": diagonal or crack_gauge(member, diagonal=True, visible=DISTINCT),
        "yield": yield_gauge(member),
    }
    with suppress(NotApplicable):
        gauges["arch"] = arch_gauge(member)
    has_peak = solution.status == "peak"
    last = collapse_step(member) if has_peak else member.steps[-1]
    before = dict.fromkeys(gauges, 0.0)
    for position, step in enumerate(member.steps):
        if has_peak and step > solution.peak_step:
            # Only a crack that opens as the load falls counts: it is what set the peak.
            gauges = {name: gauge for name, gauge in gauges.items() if name.endswith("crack")}
        if step > last or not gauges:
            break
        frame = member.frame(step)
        for name, gauge in list(gauges.items()):
            reading, (x, y) = gauge(frame)
            if reading >= 1:
                share = (1 - before[name]) / (reading - before[name])
                state = state_before(member, position, share)
                events[name] = Event(name, *state, step, (float(x), float(y)))
                del gauges[name]
            before[name] = reading
    if has_peak:
        curve, step = solution.curve, solution.peak_step
        state = float(carried(curve)[step]), float(curve.deflection[step]), float(curve.time[step])
        events["peak"] = Event("peak", *state, step, None)
        if (crack := solution.ending.crack) and not events["diagonal_crack"]:
            x, y = np.mean([crack.foot, crack.head], axis=0).tolist()
            events["diagonal_crack"] = Event("diagonal_crack", *state, step, (x, y))
    if member.is_dynamic:
        events |= {name: _critical_strain(member, name) for name in CRITICAL_STRAINS}
    return events


def carried(curve: Curve) -> Floats:
    """The load that the stresses balance: in a dynamic run the resistance, not the pulse."""
    return curve.histories.get("resistance", curve.load)


def _critical_strain(member: SolvedMember, name: str) -> Event | None:
    curve, at = member.solution.curve, reaching(member.solution, CRITICAL_STRAINS[name])
    if at is None:
        return None
    step = next(step for step in member.steps if step >= at)
    strain = member.frame(step).strain.T
    shortening = -principal(strain[0], strain[1], strain[2] / 2)[1] * (member.point_region != PLATE)
    x, y = member.layout.point_xy[shortening.argmax()]
    return Event(name, *_state_at(curve, at), step, (float(x), float(y)))


def _state_at(curve: Curve, step: float) -> tuple[float, float, float]:
    load, deflection, time = (
        float(np.interp(step, np.arange(len(column)), column))
        for column in (carried(curve), curve.deflection, curve.time)
    )
    return load, deflection, time


def state_before(member: SolvedMember, position: int, share: float) -> tuple[float, float, float]:
    """Load, deflection and time, `share` of the way to a stored step from the one before it.

    In a dip of a static curve the load is the largest so far, which a test would have been holding.
    """
    curve, step = member.solution.curve, member.steps[position]
    previous = member.steps[max(position - 1, 0)]
    at, steps = previous + share * (step - previous), np.arange(len(curve.load))
    load, deflection, time = _state_at(curve, at)
    if not member.is_dynamic and curve.deflection[step] > curve.deflection[previous]:
        earlier = curve.load[(steps <= at) & (curve.stage == curve.stage[step])]
        load = float(earlier.max(initial=load))
    return load, deflection, time


def collapse_step(member: SolvedMember) -> int:
    """The first stored step after the peak by which the load has clearly fallen, or the last."""
    load, peak = carried(member.solution.curve), member.solution.peak_step
    load = load * np.sign(load[peak])
    fallen = (step for step in member.steps if step > peak and load[step] < COLLAPSED * load[peak])
    return next(fallen, member.steps[-1])
