"""Supports that push against each other along the span, and so act as a tie or a strut."""

from __future__ import annotations

from dataclasses import dataclass

from fem.model import Support
from fem.recovery.solved_member import SolvedMember


@dataclass(frozen=True)
class Thrust:
    supports: tuple[str, ...]
    force: float
    share: float  # of the load


def find_thrust(member: SolvedMember, step: int) -> Thrust | None:
    """The largest between any two supports; None if statics alone gives the reactions."""
    model, curve, along = member.model, member.solution.curve, member.along
    if sum(map(_restraints, model.supports)) <= 3:
        return None
    held = [
        (support.contact.name, support.contact.centre[along], float(reaction[along]))
        for support, reaction in zip(model.supports, curve.reactions[step], strict=True)
        if any(direction[along] for direction in support.fixed)
    ]
    load = member.total_load(step)
    thrusts = [
        Thrust(tuple(sorted({name, other})), min(push, -back), min(push, -back) / load)
        for name, place, push in held
        for other, there, back in held
        # Supports that are only apart across the member make a couple, as at a cantilever's root.
        if push > 0 > back and load > 0 and abs(there - place) > member.depth / 2
    ]
    return max(thrusts, key=lambda thrust: thrust.force, default=None)


def _restraints(support: Support) -> int:
    contact = support.contact
    one_point = contact.is_bearing or (contact.start == contact.end and not contact.is_scattered)
    return len(support.fixed) * (1 if one_point else 2)
