"""A dynamic run in numbers (the "dynamic" part of summary.json) and in words."""

from __future__ import annotations

from functools import partial
from typing import Any

from deepbeam.units import Units, milliseconds
from fem.dynamics.response import ShotResponse, energy_error, shot_responses
from fem.ending import Cause
from fem.recovery import Recovery
from fem.solution import Solution
from validation.sdof.response import SOURCES, Sdof, all_that_apply

_time_text = partial(milliseconds, digits=3)

CRITICAL_STRAIN_NAMES = {
    "concrete_yield": "strain 0.003",
    "concrete_ultimate": "strain 0.006",
}
DOUBTFUL_BALANCE = 0.02


def summarise_dynamic(solution: Solution, recovery: Recovery, pushover: bool) -> dict[str, Any]:
    """A run that collapsed has no peak deflection, and one that stalled has no answer at all."""
    assert solution.modes
    curve, shots = solution.curve, shot_responses(solution)
    survived, collapsed = solution.status == "limit", solution.status == "peak"
    time, deflection = (
        float(column[solution.peak_step]) for column in (curve.time, curve.deflection)
    )
    answers = all_that_apply(solution, SOURCES if pushover else ["keenan"])
    resistance = max((shot.peak_resistance for shot in shots), key=abs)
    return {
        "collapsed": collapsed if survived or collapsed else None,
        "time_of_failure_s": time if collapsed else None,
        "deflection_at_failure_mm": deflection if collapsed else None,
        "peak_deflection_mm": deflection if survived else None,
        "time_of_peak_s": time if survived else None,
        "peak_resistance_kN": resistance / 1000 if survived or collapsed else None,
        "events_s": {
            name: event.time if event else None
            for name, event in recovery.events.items()
            if name != "peak"
        },
        "periods_s": solution.modes.periods.tolist(),
        "energy_error": energy_error(solution),
        "shots": [_shot(shot) for shot in shots],
        "sdof": {source: _sdof(answer) for source, answer in answers.items()},
    }


def _shot(shot: ShotResponse) -> dict[str, float | None]:
    return {
        "start_s": shot.start_time,
        "applied_peak_kN": shot.peak_load / 1000,
        "peak_deflection_mm": shot.peak_deflection,
        "time_to_peak_s": shot.time_to_peak,
        "permanent_deflection_mm": shot.permanent_deflection,
        "peak_resistance_kN": shot.peak_resistance / 1000,
        "peak_shear_kN": shot.peak_shear and shot.peak_shear / 1000,
        "period_s": shot.period,
    }


def _sdof(answer: Sdof | str) -> dict[str, Any]:
    if isinstance(answer, str):
        return {"not_applicable": answer}
    return {
        "peak_deflections_mm": list(answer.peak_deflections),
        "time_of_failure_s": answer.time_of_failure,
        "resistance_kN": answer.resistance / 1000,
        "period_s": answer.period,
    }


def dynamic_headline(solution: Solution) -> str:
    curve, units = solution.curve, Units(solution.model.units)
    step = -1 if solution.status == "stalled" else solution.peak_step
    time, moved = _time_text(curve.time[step]), units.text(curve.deflection[step], "length", 3)
    if solution.status == "stalled":
        return f"STALLED at {time}, so whether it survives is not known"
    if solution.status == "peak":
        return f"COLLAPSED: it gave way at {time}, at a deflection of {moved}"
    if solution.ending.cause == Cause.STILL_MOVING:
        return f"still deflecting when the run ended, at {moved} after {time}"
    outcome = "survived" if solution.ending.share is None else "standing but weakened"
    return f"{outcome}, with a peak deflection of {moved} at {time}"


def event_rows(dynamic: dict[str, Any]) -> dict[str, str]:
    times = [(time, name) for name, time in dynamic["events_s"].items() if time is not None]
    return {
        CRITICAL_STRAIN_NAMES.get(name, name.replace("_", " ")): _time_text(time)
        for time, name in sorted(times)
    }


def dynamic_rows(dynamic: dict[str, Any], units: Units) -> dict[str, str]:
    """Labels and lines of text, for the terminal and the report."""
    rows, many = {}, len(dynamic["shots"]) > 1
    if dynamic["peak_resistance_kN"] is not None:
        rows["resistance"] = f"at most {units.text(1000 * dynamic['peak_resistance_kN'], 'force')}"
    for number, shot in enumerate(dynamic["shots"], 1):
        rows[f"shot {number}" if many else "response"] = _shot_text(shot, units)
    for source, answer in dynamic["sdof"].items():
        if "not_applicable" not in answer:
            rows[f"SDOF {source}"] = _sdof_text(answer, units)
        elif source == next(iter(SOURCES)):
            rows["SDOF"] = answer["not_applicable"]
    rows["periods"] = ", ".join(map(_time_text, dynamic["periods_s"][:4])) + ", uncracked"
    rows["energy balance"] = f"closes within {max(dynamic['energy_error'], 1e-3):.1%}"
    if dynamic["energy_error"] > DOUBTFUL_BALANCE:
        rows["energy balance"] += " only: check the answer with analysis.step_scale = 0.25"
    return rows


def _shot_text(shot: dict[str, Any], units: Units) -> str:
    parts = [f"{units.text(1000 * shot['applied_peak_kN'], 'force', 3)} applied"]
    if shot["peak_deflection_mm"] is not None:
        peak = units.text(shot["peak_deflection_mm"], "length", 3)
        parts.append(f"deflects {peak} after {_time_text(shot['time_to_peak_s'])}")
    if shot["permanent_deflection_mm"] is not None:
        left = round(shot["permanent_deflection_mm"], 2)
        parts.append(f"permanent {units.text(left, 'length', 2)}")
    if shot["peak_shear_kN"] is not None:
        parts.append(f"support shear {units.text(1000 * shot['peak_shear_kN'], 'force', 3)}")
    return ", ".join(parts)


def _sdof_text(answer: dict[str, Any], units: Units) -> str:
    parts = [units.text(peak, "length", 3) for peak in answer["peak_deflections_mm"]]
    if parts:
        parts[0] = f"deflects {parts[0]}"
    if answer["time_of_failure_s"] is not None:
        parts.append(f"fails at {_time_text(answer['time_of_failure_s'])}")
    return ", ".join(parts)
