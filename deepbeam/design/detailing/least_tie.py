"""The least steel at a face that the moments stretch, so that it does not break as it cracks."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from deepbeam.design.codes.materials import ACI_TIE_FY, mean_tensile_strength, root_of
from deepbeam.design.detailing.stations import Stations
from deepbeam.design.records import Check
from deepbeam_base.constants import PSI
from fem.member.parts import Kind

FIXITY = 2 / 3  # of a span's free moment: w l2 / 12 at a continuous support
WALL_ARM = 0.6  # of the span: the longest lever arm of a deep beam (Leonhardt and Walther 1966)


def least_tie(along: Stations) -> Iterator[Check]:
    part, rules = along.part, along.basis.rules
    if along.kind == Kind.WALL and (part.along or not part.is_cantilever):
        return
    # The Eurocode gives a deep beam its mesh in place of a beam's least steel, until it cracks.
    has_mesh = along.kind == Kind.DEEP_BEAM and not rules.is_aci and rules.web_ratio is None
    for side in (0, 1):
        rows = along.cracked(side) if has_mesh and not part.is_cantilever else along.critical(side)
        yield from (_at(along, side, row) for row in rows)


def _at(along: Stations, side: int, row: int) -> Check:
    basis, section, text = along.basis, along.sections[row], along.basis.units.text
    tie, half, is_aci = section.ties[side], section.depth / 2, basis.rules.is_aci
    area, which = tie.area, "The tie has"
    if not area or (along.kind == Kind.DEEP_BEAM and not is_aci):
        steel = along.crossing(section, side)
        smeared = along.smeared(section, side, half, along.part.along)
        area = float(steel.areas @ (steel.inside < half)) + smeared * section.width * half
        which = "The stretched half of the depth has"
    widths, width = along.widths(section, side, half), section.width
    if not is_aci:
        width = float(widths.mean())
    elif along.part.is_cantilever or len(basis.member.parts) == 1:  # a flange in tension
        width = min(float(widths.max()), 2 * width)
    size = width * tie.effective_depth
    needed, clause, working = (_aci if is_aci else _eurocode)(along, side, row, size)
    note = (
        f"{working} With b = {text(width, 'length')} and d = {text(tie.effective_depth, 'length')}"
        f", that is {text(needed * size, 'area')}. {which} {text(area, 'area')}."
    )
    clause, place = f"{basis.rules.code}, {clause}", section.at(side)
    face, name = along.part.sides[side], along.names[int(along.stress[side, :, row].argmax())]
    return Check("tension_steel", face, needed, area / size, "ratio", clause, place, note, name)


def _eurocode(along: Stations, side: int, row: int, size: float) -> tuple[float, str, str]:
    fctm = mean_tensile_strength(along.basis.most_fck)
    fyk = along.fyk(along.sections[row].ties[side])
    text = along.basis.units.text
    working = (
        f"The least is 0.26 fctm / fyk of b d, and 0.13%, with fctm = {text(fctm, 'stress', 3)} "
        f"and fyk = {text(fyk, 'stress')}."
    )
    return max(0.26 * fctm / fyk, 0.0013), "9.2.1.1(1)", working


def _aci(along: Stations, side: int, row: int, size: float) -> tuple[float, str, str]:
    section, text = along.sections[row], along.basis.units.text
    tie = section.ties[side]
    fc, fy = along.basis.most_fck, min(along.fyk(tie), ACI_TIE_FY)
    strengths = f"with f'c = {text(fc, 'stress')} and fy = {text(fy, 'stress')}"
    if along.kind == Kind.PILE_CAP:
        working = f"The least is 0.18% of b h, with h = {text(section.depth, 'length')}."
        return 0.0018 * section.depth / tie.effective_depth, "13.3.2.1 and 7.6.1.1", working
    if along.kind == Kind.CORBEL:
        return 0.04 * fc / fy, "16.5.5.1", f"The least is 0.04 f'c / fy of b d, {strengths}."
    least = max(3 * root_of(fc), 200 * PSI) / fy
    working = f"The least is 3 √f'c / fy of b d, and 200 psi / fy, {strengths}."
    deep = "9.9.3.2 and " * (along.kind == Kind.DEEP_BEAM)
    needed = _for_strength(along, side, row, fy)
    if tie.area >= least * size or 4 / 3 * needed >= least * size:
        return least, f"{deep}9.6.1.2", working
    working = (
        f"A third more than the {text(needed, 'area')} that strength needs may replace the usual "
        f"least of {text(least * size, 'area')}."
    )
    return 4 / 3 * needed / size, f"{deep}9.6.1.3", working


def _for_strength(along: Stations, side: int, row: int, fy: float) -> float:
    """The area that the section's moment and axial force need, by the rectangular stress block."""
    section, part, is_slender = along.sections[row], along.part, along.kind == Kind.SLENDER_BEAM
    phi = along.basis.rules["phi_flexure" if is_slender else "phi"]
    d = section.ties[side].effective_depth
    pull = np.maximum(along.axial[:, row], 0.0)
    moment = np.maximum((1 - 2 * side) * along.moment[:, row] - pull * (d - section.depth / 2), 0.0)
    if row in along.continuous(side):  # the field may have shed this moment to the span
        moment = np.maximum(moment, FIXITY * np.ptp(along.moment, axis=1))
    block = 2 * moment / (phi * 0.85 * along.basis.least_fck * section.width * d**2)
    arm = d * (1 + np.sqrt(np.maximum(1 - block, 0.0))) / 2
    arm = np.minimum(arm, WALL_ARM * (1 + part.is_cantilever) * part.span)
    return float((moment / arm + pull).max() / (phi * fy))
