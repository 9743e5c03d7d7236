"""Why no steel will do, and what to enlarge."""

from __future__ import annotations

from math import dist

from deepbeam.design.records import Check, Findings, worst
from deepbeam.design.verdict.wording import KINDS, sentence
from deepbeam.designer.cage import Cage

SPARE = 1.05  # a larger member is also heavier
OF_CONCRETE = ("bearing", "node", "shear_limit")


def advice(cage: Cage, findings: Findings) -> str:
    basis, failed = findings.basis, [check for check in findings.checks if not check.passed]
    checks = [check for check in failed if check.kind in OF_CONCRETE]
    by_name = {own.name: worst(c for c in checks if c.name == own.name) for own in checks}
    lines = [
        f"  {KINDS[check.kind]}, {sentence(check, basis.units)}\n    {_cure(cage, findings, check)}"
        for check in by_name.values() or [findings.governing]
    ]
    return "\n".join([f"{basis.model.name}: no steel will do, to {basis.rules.code}.", *lines])


def _cure(cage: Cage, findings: Findings, check: Check) -> str:
    basis, factor = findings.basis, SPARE * (check.utilisation or 1.5)

    def larger(length: float, power: float = 1.0) -> str:
        wanted = 2 * cage.stock.rounded_up(length * factor**power / 2)
        return f"from {basis.units.text(length, 'length')} to about {basis.units.text(wanted, 'length')}"

    if check.name in {bar.name for bar in cage.basis.model.bars}:
        return f"Change {check.name}, which you drew, or leave it out."
    if check.kind in ("bearing", "node") and not check.is_made:
        return "The design needs its size."
    if check.kind in ("bearing", "node"):
        own = min(basis.model.contacts, key=lambda own: dist(own.centre, check.place or (0, 0)))
        return (
            f"Lengthen that bearing {larger(dist(own.start, own.end))}, or use stronger concrete."
        )
    part = basis.member.part_at(check.place) if check.place else basis.member.parts[0]
    if check.kind == "deflection":
        return f"Deepen {part.name} {larger(part.depth, 1 / 2)}."
    width = basis.member.section(
        part, check.place[part.along] if check.place else part.middle
    ).width
    return f"Widen {part.name} {larger(width)}, or deepen it, or use stronger concrete."
