"""The main bars: the most that a beam may have, how many reach its supports, and their size."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from deepbeam.design.codes.materials import ACI_BAR_FY, fyk_of
from deepbeam.design.detailing.stations import Stations
from deepbeam.design.records import Check
from deepbeam_base.constants import PSI
from fem.member.description import CrossSection
from fem.member.parts import Kind
from mesh.geometry import Point

MOST_RATIO = 0.04  # of the concrete's area
CRUSHING_STRAIN = 0.003
END_COVER = 75.0  # mm: a bar cannot be asked to run nearer to the member's end


def most_steel(along: Stations) -> Iterator[Check]:
    for side in (0, 1):
        if not along.basis.rules.is_aci:
            fullest = max(along.sections, key=lambda own: along.main_steel(own, side) / own.depth)
            if fullest.ties[side].area:
                name, steel = along.part.sides[side], along.main_steel(fullest, side)
                clause = "EN 1992-1-1, 9.2.1.1(3)"
                yield share_of_area(along, fullest, name, steel, clause, fullest.at(side))
            continue
        for row in along.critical(side):
            section = along.sections[row]
            squash = along.basis.most_fck * section.width * section.depth
            is_beam = -along.axial[:, row].max() < 0.1 * squash
            if is_beam and along.main_steel(section, side):
                yield _tension_controlled(along, side, section)


def share_of_area(
    along: Stations, section: CrossSection, name: str, steel: float, clause: str, place: Point
) -> Check:
    """The Eurocode's most steel, in a beam or a wall."""
    concrete = along.widths(section, 0, section.depth).mean() * section.depth
    note = f"The most, outside laps, is 4% of Ac = {along.basis.units.text(concrete, 'area')}."
    return Check("most_steel", name, steel, MOST_RATIO * concrete, "area", clause, place, note)


def _tension_controlled(along: Stations, side: int, section: CrossSection) -> Check:
    """The tie that balances the compression when its outer layer is at its yield strain + 0.003."""
    bars, fc, text = along.basis.model.bars, along.basis.least_fck, along.basis.units.text
    steel = along.crossing(section, 1 - side)
    in_tie = ~along.cuts.is_stirrup[steel.bars] & (steel.inside >= section.depth / 2 - 1)
    fy = np.minimum([fyk_of(bars[index].steel) for index in steel.bars], ACI_BAR_FY)
    modulus = np.array([bars[index].steel.E for index in steel.bars])
    # Grade 60 may be taken to yield at 0.002 (21.2.2.1).
    yielding = np.where(np.abs(fy - 417) < 4, 0.002, fy / modulus)[in_tie].max()
    outer, strain = steel.inside[in_tie].max(), yielding + 0.003
    axis = outer * CRUSHING_STRAIN / (CRUSHING_STRAIN + strain)
    block = axis * float(np.clip(0.85 - 0.05 * (fc / PSI - 4000) / 1000, 0.65, 0.85))
    stress = np.clip(modulus * CRUSHING_STRAIN * (1 - steel.inside / axis), -fy, fy)
    forces = steel.areas * (stress - 0.85 * fc * (steel.inside < block))
    concrete = 0.85 * fc * block * along.widths(section, 1 - side, block).mean()
    pressed, area = forces[forces > 0].sum(), steel.areas[in_tie].sum()
    note = (
        f"At a strain of {strain:.4f}, dt = {text(outer, 'length')} gives c = "
        f"{text(axis, 'length')}. The concrete then takes {text(concrete, 'force')}, and the "
        f"compression steel {text(pressed, 'force')}. The limit is the tie that balances them."
    )
    limit = area * (concrete + pressed) / -forces[in_tie].sum()
    face, clause = along.part.sides[side], "ACI 318-19, 9.3.3.1"
    return Check("most_steel", face, area, limit, "area", clause, section.at(side), note)


def steel_at_supports(along: Stations) -> Iterator[Check]:
    """A share of the span's steel runs on into each support. The anchorage has its own check."""
    basis, part, text = along.basis, along.part, along.basis.units.text
    side, is_aci = along.span_side, basis.rules.is_aci
    if part.is_cantilever or not along.critical(side):
        return
    peak = along.sections[along.critical(side)[0]]
    in_span = along.main_steel(peak, side)
    nibs = [own for own in basis.member.parts if own.kind == Kind.DAPPED_END]
    for end, (way, face) in enumerate(((-1, part.start), (1, part.end))):
        if not in_span or any(abs((own.end, own.start)[end] - face) < 1 for own in nibs):
            continue
        is_simple, section = not basis.continuity(part)[end], along.sections[-end]
        room = abs(basis.member.outline.bounds[part.along + 2 * end] - face) - END_COVER
        reach = max(min(basis.inches(6) if is_aci else 1.0, room), 0.0)
        runs_on = along.main_steel(section, side, face + way * (reach - 0.01))
        share, words = (1 / 3, "A third") if is_aci and is_simple else (1 / 4, "A quarter")
        if is_aci and not is_simple and along.kind == Kind.DEEP_BEAM:
            share, words = max(share, min(peak.ties[side].area / in_span, 1.0)), "Its whole tie"
        clauses = ("9.2.1.4(1)", "9.7.3.8.1") if is_simple else ("9.2.1.5(1)", "9.7.3.8.2")
        if along.kind == Kind.DEEP_BEAM:
            clauses = f"9.7(3) and {clauses[0]}", f"9.9.4.{5 if is_simple else 6} and {clauses[1]}"
        far = f"{text(reach, 'length', 2)} " * is_aci
        note = f"The span has {text(in_span, 'area')}. {words} must run {far}into the support."
        needed, clause, place = share * in_span, basis.rules.cite(*clauses), section.at(side)
        yield Check("support_steel", part.name, needed, runs_on, "area", clause, place, note)


def pile_cap_sizes(along: Stations) -> Iterator[Check]:
    basis, row = along.basis, len(along.sections) // 2
    tie, place = along.main_tie(row), along.sections[row].at()
    clause = basis.rules.cite("9.8.1(3)", "13.4.6.1")
    if basis.rules.is_aci:
        d, note = tie.effective_depth, "The least effective depth."
        yield Check("size", along.part.name, basis.inches(12), d, "length", clause, place, note)
        return
    note = "The least diameter of a tie's bars."
    for bar in (basis.model.bars[index] for index in tie.bars):
        if bar.diameter:
            yield Check("size", bar.name, 8.0, bar.diameter, "length", clause, place, note)
