"""Captions for a run's steps and events, and the choice of steps to show."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from deepbeam.units import Units, milliseconds
from fem.recovery import Recovery
from fem.recovery.records import Event
from fem.recovery.solved_member import SolvedMember
from fem.solution import Solution

STALLED = "STALLED: this run has no capacity"
EVENT_NAMES = {
    "flexural_crack": "first flexural crack",
    "arch": "tie force evens out",
    "yield": "main bars yield",
    "concrete_yield": "concrete strain 0.003",
    "concrete_ultimate": "concrete strain 0.006",
}


def event_name(solution: Solution, key: str) -> str:
    if key == "peak" and solution.is_dynamic:
        return "collapse"
    if key == "yield" and not SolvedMember(solution).is_main_steel.any():
        return "steel yields"
    return EVENT_NAMES.get(key, key.replace("_", " "))


def one_line(name: object) -> str:
    return " ".join("".join(c if c.isprintable() else " " for c in str(name)).split())


def short_name(solution: Solution) -> str:
    """The model's name, on one line that fits a picture."""
    name = one_line(solution.model.name)
    return name if len(name) <= 36 else name[:35] + "…"


def events_of(recovery: Recovery) -> list[Event]:
    found = (event for event in recovery.events.values() if event is not None)
    return sorted(found, key=lambda event: (event.step, event.time, event.deflection))


def when(solution: Solution, event: Event) -> str:
    """Its load; in a dynamic run, its time."""
    if solution.is_dynamic:
        return milliseconds(event.time)
    return Units(solution.model.units).text(event.load, "force", 4 if event.name == "peak" else 3)


def event_label(solution: Solution, event: Event) -> str:
    return f"{event_name(solution, event.name)}, {when(solution, event)}"


def describe_step(solution: Solution, step: int) -> str:
    curve, units = solution.curve, Units(solution.model.units)
    last = len(curve.load) - 1
    parts = [
        f"load {units.text(curve.load[step], 'force')}",
        f"deflection {units.text(curve.deflection[step], 'length', 3)}",
        f"step {step} of {last}",
    ]
    shot = curve.stage[step] + 1 - len(solution.model.analysis.stages)
    if (dynamics := solution.model.analysis.dynamics) and len(dynamics.pulses) > 1 and shot > 0:
        parts.append(f"shot {shot} of {len(dynamics.pulses)}")
    elif len(solution.model.stages) > 1:
        parts.append(f"stage {curve.stage[step] + 1} of {len(solution.model.stages)}")
    if solution.is_dynamic:
        parts.insert(0, f"time {milliseconds(curve.time[step])}")
    elif solution.status == "peak" and step >= solution.peak_step:
        parts.insert(0, "at the peak" if step == solution.peak_step else "after the peak")
    elif solution.model.analysis.type == "linear":
        parts.insert(0, "linear analysis")
    text = "  ·  ".join(parts)
    return text[0].upper() + text[1:]


def state_of(solution: Solution, step: int) -> str:
    """The few words that tell one panel or line of a figure from the others."""
    curve, units = solution.curve, Units(solution.model.units)
    if solution.is_dynamic:
        return milliseconds(curve.time[step], 3)
    load = units.text(curve.load[step] * (abs(curve.load[step]) > 1e-6), "force")
    if solution.status == "peak" and step >= solution.peak_step:
        return f"{load}, {'peak' if step == solution.peak_step else 'after the peak'}"
    if (curve.load[:step] > curve.load[step]).any():  # the load alone does not say when this is
        return f"{load} at {units.text(curve.deflection[step], 'length', 3)}"
    return load


def representative_steps(
    solution: Solution, count: int, including: Iterable[int] = ()
) -> list[int]:
    """About `count` stored steps, evenly spread along the curve."""
    curve, stored = solution.curve, np.array(solution.steps)
    columns = (curve.time if solution.is_dynamic else curve.load, curve.deflection)
    moves = [np.diff(column, prepend=column[0]) / (np.ptp(column) or 1.0) for column in columns]
    travelled = np.cumsum(np.linalg.norm(moves, axis=0))[stored]
    wanted = np.linspace(0, travelled[-1], count)[1:]
    nearest = stored[np.abs(travelled - wanted[:, None]).argmin(axis=1)]
    return sorted({*nearest.tolist(), *including, int(stored[-1])})
