"""Why a run ended, in words."""

from __future__ import annotations

from fem.ending import Cause
from fem.model import AnalysisModel
from fem.solution import Solution

_WEAKENED = "It may be close to collapse: concrete had crushed, and its resistance had fallen to"
_CURES = {
    Cause.NO_EQUILIBRIUM: "; try a larger analysis.max_iterations or another mesh.size",
    Cause.TOO_MANY_STEPS: "; try an earlier end_time, more damping or a longer analysis.time_step",
}


def reason_of(solution: Solution, cure: bool = True) -> str:
    """Without `cure` it names no key of a model file."""
    ending, analysis = solution.ending, solution.model.analysis
    if ending.stored_words:
        return ending.stored_words
    stages, pulses = len(analysis.stages), analysis.dynamics.pulses if analysis.dynamics else ()
    in_shot = bool(pulses) and ending.stage >= stages
    words = f"{_sentence(solution, in_shot)}{_CURES.get(ending.cause, '') * cure}."
    if ending.status == "limit" or ending.cause in (Cause.INTERRUPTED, Cause.UNSTABLE_UNLOADED):
        return words
    if in_shot:
        return words + _during("shot", ending.stage - stages, len(pulses))
    if ending.cause != Cause.FAILED_BEFORE_LAST_STAGE:
        words += _during("stage", ending.stage, stages)
    return f"The run ended under its static loads, before any pulse. {words}" if pulses else words


def _preloads(model: AnalysisModel) -> str:
    acts = {
        "self-weight": model.analysis.self_weight,
        "prestress": any(bar.prestress for bar in model.bars),
        "settlement": any(support.settlement for support in model.supports),
    }
    return " and ".join(name for name, does in acts.items() if does)


def _during(part: str, index: int, count: int) -> str:
    return f" This was in {part} {index + 1} of {count}." if count > 1 else ""


def _sentence(solution: Solution, in_shot: bool) -> str:
    ending, model, curve = solution.ending, solution.model, solution.curve
    share, steps = ending.share or 0.0, len(curve.load) - 1
    fall, now = f"to {share:.0%} of it" if share >= 0 else "below zero", 1000 * curve.time[-1]
    linear = " in a linear analysis" * (model.analysis.type == "linear")
    standing = "The member was standing at the end of the time followed"
    if ending.share is not None:
        standing += f". {_WEAKENED} {share:.0%} of the largest"
    return {
        Cause.LOAD_REACHED: f"The requested load was reached{linear}",
        Cause.DEFLECTION_REACHED: "The requested deflection was reached",
        Cause.STANDING: standing,
        Cause.STILL_MOVING: (
            f"{standing}. It had not yet stopped deflecting: a later end_time may show it collapse"
        ),
        Cause.LOAD_FELL: f"The load passed its maximum and fell {fall}",
        Cause.SNAPPED: "The member broke, and its load fell away within the shortest step",
        Cause.SHEAR_CRACK: (
            f"{'The member collapsed. ' * in_shot}The critical shear crack reached its strength"
        ),
        Cause.COLLAPSED_UNDER_HELD_LOADS: (
            "The load passed its maximum, and the held loads then brought collapse"
        ),
        Cause.RESISTANCE_FELL: (
            f"The member collapsed: its resistance fell to {share:.0%} of the largest"
        ),
        Cause.KEPT_MOVING: (
            "The member collapsed: it had moved a tenth of its size and had not stopped"
        ),
        Cause.NO_EQUILIBRIUM: "The solver found no equilibrium "
        + (
            f"after {now:.4g} ms, so whether the member survives is not known"
            if in_shot
            else f"in step {steps + 1}, before the load was known to have passed its peak"
        ),
        Cause.UNSTABLE_UNLOADED: (
            f"The member found no equilibrium under {_preloads(model)}, and may be too weak"
        ),
        Cause.FAILED_UNLOADED: "The member gives way under its own weight and any held loads",
        Cause.FAILED_BEFORE_LAST_STAGE: (
            f"The member failed in stage {ending.stage + 1} of {len(model.stages)}, under "
            f"{share:.0%} of the loads it was to hold; lower them, or make that stage the last to "
            "find their capacity"
        ),
        Cause.NO_PEAK: "The member moved a quarter of its size, and the load had not fallen",
        Cause.TOO_MANY_STEPS: f"The run was stopped at {now:.4g} ms, after {steps} steps",
        Cause.INTERRUPTED: f"Interrupted after step {steps}",
    }[ending.cause]
