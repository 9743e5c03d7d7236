"""The links of a corbel."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from deepbeam.design.codes.materials import ACI_STIRRUP_FY, fyk_of
from deepbeam.design.codes.rules import GIVEN
from deepbeam.design.codes.web_shear import LEVER_ARM, shear_strength
from deepbeam.design.detailing.stations import Stations
from deepbeam.design.records import Check
from fem.member.description import AXES, STEEPEST
from fem.member.parts import gaps_to_loads

FRICTION = 1.4  # of concrete that is cast in one piece (ACI 318-19, Table 22.9.4.2)
NEAR_TIE = 2 / 3  # of d: where the links along the tie count


def corbel_links(along: Stations) -> Iterator[Check]:
    basis, row, text = along.basis, along.root, along.basis.units.text
    section, worst = along.sections[row], int(np.abs(along.shear[:, row]).argmax())
    side = int(along.moment[worst, row] <= 0)
    tie, shear = section.ties[side], abs(float(along.shear[worst, row]))
    arm = max(gaps_to_loads(basis.model, along.part), default=along.part.clear / 2)
    name, area = along.names[worst], section.width * tie.effective_depth
    sizes = f"ac = {text(arm, 'length')} and hc = {text(section.depth, 'length')}"
    way, has = "horizontal", _along_tie(along, side)
    if basis.rules.web_ratio is not None:
        needed, clause, why = basis.rules.web_ratio * area, GIVEN, "The least is web_ratio of b d."
    elif basis.rules.is_aci:
        needed, clause = _aci_tie(along, side) / 2, "ACI 318-19, 16.5.5.2 and 16.5.6.6"
        why = (
            f"The corbel needs Asc − An = {text(2 * needed, 'area')}. Links of half that area must "
            f"lie within 2 d / 3 = {text(NEAR_TIE * tie.effective_depth, 'length')} of the tie."
        )
    elif arm <= section.depth / 2:
        needed, clause = tie.area / 4, "EN 1992-1-1, J.3(2)"
        why = f"With {sizes}, the links need a quarter of the tie's {text(tie.area, 'area')}."
    else:
        web = along.webs.web(row, along.moment[worst, row], along.axial[worst, row])
        web = replace(web, tie_ratio=tie.area / area, has_least=False)
        plain = area * shear_strength(basis.rules, web, basis.units).concrete
        way, (has, fyk) = "vertical", _across_tie(along, side, arm)
        needed = shear / 2 * basis.rules["gamma_s"] / fyk if shear > plain else 0.0
        clause = "EN 1992-1-1, J.3(3)"
        why = (
            f"With {sizes}, and FEd = {text(shear, 'force')} over VRd,c = {text(plain, 'force')}, "
            "the links between the load and the column need 0.5 FEd / fyd."
        )
    if needed:
        place = section.at()
        yield Check("web_steel", f"{way} links", needed, has, "area", clause, place, why, name)


def _along_tie(along: Stations, side: int) -> float:
    """The area of the links that cross the column's face. Bars along the soffit are none."""
    section = along.sections[along.root]
    tie, steel = section.ties[side], along.crossing(section, side)
    reach = NEAR_TIE * tie.effective_depth
    counts = steel.inside <= section.depth - tie.effective_depth + reach + 1
    if not along.basis.rules.is_aci:
        counts |= along.cuts.is_stirrup[steel.bars]
        reach = tie.effective_depth
    smeared = along.smeared(section, side, reach, section.along) * section.width * reach
    return float(steel.areas @ (counts & ~np.isin(steel.bars, tie.bars))) + smeared


def _across_tie(along: Stations, side: int, arm: float) -> tuple[float, float]:
    """The area of the links between the column's face and the load, and their strength."""
    part, model, root = along.part, along.basis.model, along.sections[along.root]
    section = along.basis.member.section(part, root.station + (arm if part.held[0] else -arm) / 2)
    cut = along.cuts.cut(np.array(section.at(abs(side - 0.3))), AXES[1 - part.along], STEEPEST)
    within = np.abs(cut.offsets) <= arm / 2 + 1
    steels = [model.bars[index].steel for index in cut.bars[within]]
    smeared = along.smeared(section, side, section.depth, 1 - part.along) * section.width * arm
    steels += [web.steel for web in model.web_steel if smeared]
    fyk = min(map(fyk_of, steels), default=along.fyk(root.ties[side]))
    return float(along.cuts.area[cut.bars] * cut.cosines @ within) + smeared, fyk


def _aci_tie(along: Stations, side: int) -> float:
    """Asc - An by 16.5.5.1: for the moment, for two thirds of the shear friction, or the least."""
    row, phi = along.root, along.basis.rules["phi"]
    section = along.sections[row]
    tie, pull = section.ties[side], np.maximum(along.axial[:, row], 0.0)
    d, fy = tie.effective_depth, along.fyk(tie)
    moment = np.abs(along.moment[:, row]) - pull * (d - section.depth / 2)
    areas = (
        moment / (phi * fy * LEVER_ARM * d),
        2 / 3 * np.abs(along.shear[:, row]) / (phi * FRICTION * min(fy, ACI_STIRRUP_FY)),
        (0.04 * along.basis.most_fck * section.width * d - pull / phi) / fy,
    )
    return min(float(np.max(areas)), tie.area or np.inf)  # a truss may have needed less
