"""Warnings: what is legal in a model, but more often a slip than meant, or flatters its result."""

from __future__ import annotations

from deepbeam.summary.law import law_cautions
from deepbeam.summary.targets import listed, missed_targets
from deepbeam.units import Units
from fem.model import AnalysisModel, Y
from fem.recovery.solved_member import SolvedMember
from fem.recovery.thrust import find_thrust
from fem.solution import Solution

THRUST_SHARE = 0.05  # of the load


def warnings_of(solution: Solution) -> list[str]:
    """Those of the model, and those that show in its most heavily loaded step."""
    member = SolvedMember(solution)
    step = member.default_step
    if solution.status != "peak" and not solution.is_dynamic:
        step = max(member.steps, key=member.total_load)
    return [
        *_false_arch(solution),
        *missed_targets(solution),
        *cautions(solution.model),
        *_thrust(member, step),
    ]


def cautions(model: AnalysisModel) -> list[str]:
    """Those that need no solution."""
    return [*_no_tie(model), *law_cautions(model.law)]


def _no_tie(model: AnalysisModel) -> list[str]:
    heights = [(min(y for _, y in bar.points), bar.name) for bar in model.bars if not bar.stirrup]
    levels = [y for _, y in model.geometry.outline]
    if not heights or not levels or not _sags(model):
        return []
    lowest, name = min(heights, key=lambda pair: pair[0])
    if lowest <= (min(levels) + max(levels)) / 2:
        return []
    height = Units(model.units).text(lowest - min(levels), "length")
    return [
        f"The span has no tie: the lowest bar, {name}, is {height} above the soffit. "
        "y is measured up from the soffit, and is not the effective depth."
    ]


def _sags(model: AnalysisModel) -> bool:
    """Whether every load is downward and between two supports."""
    bearings = [support.contact.centre[0] for support in model.supports if Y in support.fixed]
    return len(bearings) > 1 and all(
        load.direction[1] < -0.9 and min(bearings) < load.contact.centre[0] < max(bearings)
        for load in model.loads
    )


def _false_arch(solution: Solution) -> list[str]:
    if not solution.is_upper_bound:
        return []
    carried = solution.curve.load[: (solution.critical_step or 0) + 1].max()
    return [
        "This result is only an upper bound. A critical shear crack reached its strength at "
        f"{Units(solution.model.units).text(carried, 'force', 3)}, where tests fail, and "
        "analysis.critical_crack = false let the run go on to an arch that seldom forms."
    ]


def _thrust(member: SolvedMember, step: int) -> list[str]:
    thrust = find_thrust(member, step)
    if thrust is None or thrust.share < THRUST_SHARE:
        return []
    force, axis = Units(member.model.units).text(thrust.force, "force", 3), "xy"[member.along]
    return [
        f"{listed(list(thrust.supports))} are both pins. They make a thrust of {force} along "
        f"{axis} ({thrust.share:.0%} of the load), which changes the force in the tie and the "
        f'capacity. Unless they are rigid abutments, give one fix = "{"xy"[member.across]}".'
    ]
