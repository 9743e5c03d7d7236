"""Why no steel will do, and what to enlarge."""

from __future__ import annotations

from math import dist

import numpy as np

from deepbeam.design.member.basis import Basis
from deepbeam.design.records import Check, Findings, worst
from deepbeam.design.verdict.wording import KINDS, sentence
from deepbeam.designer.steel.cage import Cage
from deepbeam.designer.steel.choices import USUAL_LINK, side_of
from deepbeam.designer.steel.places import SQUARE, Role
from deepbeam_base.errors import NoDesign
from mesh.shapes import faces

SPARE = 1.05  # a larger member is also heavier
FOR_NODE = 1.15  # a node's limit falls once it is large enough for its tie to work
UNLIKELY = 10.0  # a member is seldom so many times too small
OF_CONCRETE = ("bearing", "node", "shear_limit")


def require_room(cage: Cage) -> None:
    basis, size = cage.basis, cage.stock.ties[0]
    least = 2 * (side_of(basis, size, USUAL_LINK) + size.diameter) + cage.stock.inch
    for name, place in cage.named.items():
        if not cage.options[name] and (place.entry or place.role == Role.TIE):
            width, wanted = (
                basis.units.text(own, "length", 3) for own in (place.width(basis), least)
            )
            raise NoDesign(
                f"{basis.model.name}: there is no room for {name} in a width of {width}. Widen it "
                f"to about {wanted}, or use less cover or thinner bars."
            )


def advice(cage: Cage, findings: Findings) -> str:
    """Every bearing and web that is too small; or if there is none, the governing check."""
    basis = findings.basis
    small = [check for check in findings.checks if check.kind in OF_CONCRETE and not check.passed]
    checks = {own.name: worst(c for c in small if c.name == own.name) for own in small}
    verdict = "no steel will do" if small else "no steel was found that passes"
    lines = [f"{basis.model.name}: {verdict}, to {basis.rules.code}."]
    for check in checks.values() or [findings.governing]:
        lines.append(f"  {KINDS[check.kind]}, {sentence(check, basis.units)}")
        lines.append(f"    {_cure(cage, check)}")
    if not small and has_bare_slope(basis):
        lines.append(
            "    If a sloping face is in tension, first draw bars without a size along it."
        )
    return "\n".join(lines)


def has_bare_slope(basis: Basis) -> bool:
    """Whether a face slopes, and no bar does."""
    runs = np.abs(np.diff(faces(basis.member.outline), axis=1)[:, 0])
    is_sloping = runs.max(axis=1) < SQUARE * np.linalg.norm(runs, axis=1)
    return is_sloping.any() and not any(np.ptp(b.points, axis=0).all() for b in basis.model.bars)


def _cure(cage: Cage, check: Check) -> str:
    basis, factor = cage.basis, SPARE * (check.utilisation or 1.0)
    factor *= FOR_NODE if check.kind == "node" else 1.0

    def larger(length: float, power: float = 1.0) -> str:
        lengths = length, 2 * cage.stock.rounded_up(length * factor**power / 2)
        return "from {} to about {}".format(*(basis.units.text(own, "length") for own in lengths))

    if check.name in {bar.name for bar in basis.model.bars}:
        return f"Change {check.name}, which you drew, or leave it out."
    if check.kind in ("bearing", "node") and not check.is_made:
        return "It cannot be designed without that."
    if factor > UNLIKELY and check.kind in OF_CONCRETE:
        return f"That is {check.severity:.0f} times too much. Check the units of the loads."
    if not check.utilisation:
        return "Draw the main bars yourself, without a size, or change the shape."
    at = check.place or basis.member.shape.centroid.coords[0]
    if check.kind in ("bearing", "node"):
        own = min(basis.model.contacts, key=lambda own: dist(own.centre, at))
        wider = f", and widen it {larger(own.width)}" if own.width else ""
        length = larger(dist(own.start, own.end))
        return f"Lengthen that bearing {length}{wider}, or use stronger concrete."
    part = basis.member.part_at(at)
    if check.kind == "deflection":
        return f"Deepen {part.name} {larger(part.depth, 1 / 2)}."
    width = basis.member.section(part, at[part.along]).width
    return f"Widen {part.name} {larger(width)}, or deepen it, or use stronger concrete."
