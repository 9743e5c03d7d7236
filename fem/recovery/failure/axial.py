"""Whether a member failed along its load, as a prism, a column or a tie does, not across a span."""

from __future__ import annotations

import numpy as np

from fem.recovery.failure import parts
from fem.recovery.failure.giving_way import GivingWay
from fem.recovery.limbs import is_column
from fem.recovery.solved_member import SolvedMember
from fem.solution import Frame

WHOLE = 2 / 3  # of a section's strength: what a plastic one carries with its load at the kern


def axial_failure(
    member: SolvedMember, peak: Frame, giving: GivingWay
) -> tuple[str, str, str] | None:
    """The mode, what gave way, and a sentence of evidence on the section square to the load."""
    offset = np.abs(member.layout.point_xy - giving.place)[:, member.across]
    area = member.layout.point_volume * (member.point_region >= 0) * (offset < member.element_size)
    section = np.flatnonzero(area)
    if giving.leading_steel or not len(section):
        return None
    stress = peak.stress[section, member.across]

    def use(strength: str) -> float:
        shares = stress / member.concrete_property(strength)[section]
        return float(np.average(shares, weights=area[section]))

    carried = "At the peak, the section square to the load carried a mean stress of"
    if crushed := giving.crushed:
        # An eccentric load crushes one side of a column, and leaves the mean lower.
        mean = -use("fc")
        if mean >= WHOLE or (is_column(member) and crushed.kind == parts.CHORD):
            return "axial compression", "the concrete crushed", f"{carried} {mean:.2f} fc."
    elif is_column(member) and (mean := use("ft")) >= WHOLE:
        return "axial tension", "a crack cut through the section", f"{carried} {mean:.2f} ft."
    return None
