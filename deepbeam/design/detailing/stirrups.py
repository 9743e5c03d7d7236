"""The stirrups of a slender beam: the least, their spacing along it, and that of their legs."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import sqrt

import numpy as np

from deepbeam.design.codes.materials import fyk_of, least_stirrups, root_of
from deepbeam.design.codes.web_shear import shear_strength
from deepbeam.design.detailing.meshes import Demand, web_checks, web_layers
from deepbeam.design.detailing.stations import Stations
from deepbeam.design.member.basis import THICK_COVER
from deepbeam.design.records import Check
from deepbeam_base.constants import INCH
from fem.member.description import AXES, STEEPEST
from fem.member.parts import Kind
from mesh.geometry import Point

LEVELS = (0.5, 0.25, 0.75)  # of the depth


@dataclass(frozen=True)
class _Need:
    """What one section asks of its stirrups."""

    least: bool  # whether the code asks for the least stirrups
    for_strength: bool  # whether the concrete alone is too weak
    along: float  # the widest spacing of upright stirrups
    across: float  # and of their legs
    why: tuple[str, str, str]  # of the least, and of those two
    combination: str | None


def beam_stirrups(along: Stations) -> Iterator[Check]:
    basis, part, given = along.basis, along.part, along.basis.rules.web_ratio
    links = [
        *(b.steel for b in basis.model.bars if b.stirrup),
        *(w.steel for w in basis.model.web_steel),
    ]
    cite = basis.rules.cite
    clauses = cite("9.2.2(5)", "9.6.3.1 and 9.6.3.4"), cite("9.2.2(6)", "9.7.6.2.2")
    for row, section in enumerate(along.sections):
        need = _need(along, row)
        # The first stirrup may stand half a spacing from the support.
        is_at_end = min(section.station - part.start, part.end - section.station) < need.along / 2
        if not along.webs.is_clear[row] or (is_at_end and row != len(along.sections) // 2):
            continue
        for place in filter(basis.member.is_in_web, map(section.at, LEVELS)):
            layers = web_layers(basis, place, 1 - part.along, section.width)
            steels = [layer.steel for layer in layers] or links
            fyk = min(map(fyk_of, steels), default=along.fyk(along.main_tie(row)))
            least = need.least * least_stirrups(basis.rules, along.basis.most_fck, fyk)
            has_links = any(
                own.bar is not None and basis.model.bars[own.bar].stirrup for own in layers
            )
            sine = min((layer.cosine for layer in layers), default=1.0)
            leaning = sqrt(max(1 - sine**2, 0.0)) / sine
            strengths = (basis.units.text(own, "stress") for own in (along.basis.most_fck, fyk))
            slope = f" Their slope adds {leaning:.0%}." * (leaning > 0.01)
            why = need.why[0].format(*strengths), need.why[1] + slope
            demand = Demand(
                least,
                need.along * (1 + leaning),
                clauses,
                why,
                need.combination,
                is_relied_on=need.for_strength and has_links,
                is_shear=True,
            )
            yield from web_checks(basis, place, 1 - part.along, layers, demand)
            if demand.is_relied_on or (least if given is None else given):
                yield from _legs(along, place, section.width, need)


def _need(along: Stations, row: int) -> _Need:
    rules, text, section = along.basis.rules, along.basis.units.text, along.sections[row]
    d = along.main_tie(row).effective_depth
    depth, shears = f"d = {text(d, 'length')}", _design_shears(along, row, d)
    worst = int(shears.argmax())
    shear = float(shears[worst])
    web = along.webs.web(row, along.moment[worst, row], along.axial[worst, row])
    web = replace(web, effective_depth=d, tie_ratio=along.main_tie(row).area / (section.width * d))
    plain, linked = (
        section.width * d * shear_strength(rules, own, along.basis.units).concrete
        for own in (replace(web, has_least=False), replace(web, has_least=rules.is_aci))
    )
    if not rules.is_aci:
        why = (
            "The least is 0.08 √fck / fyk, with fck = {} and fyk = {}.",
            f"The most is 0.75 d, with {depth}.",
            f"The most is 0.75 d, with {depth}, and {text(600, 'length', 3)}.",
        )
        return _Need(True, shear > plain, 0.75 * d, min(0.75 * d, 600), why, None)
    unit = rules["phi"] * root_of(along.basis.least_fck) * section.width * d
    free = plain if section.depth <= 10 * INCH + 1e-6 else unit  # Table 9.6.3.1
    halved, steel = 1 + (shear - linked > 4 * unit), max(shear - linked, 0.0) / rules["phi"]
    high = (
        f"The stirrups must take Vs = {text(steel, 'force')}, which is {'not ' * (halved == 1)}"
        f"over 4 √f'c b d = {text(4 * unit / rules['phi'], 'force')}. With {depth}, the most is"
    )
    cap = 24 * INCH / halved
    why = (
        f"Vu = {text(shear, 'force')}, and stirrups are needed above {text(free, 'force')}. The "
        "least is 0.75 √f'c / fyt, and 50 psi / fyt, with f'c = {} and fyt = {}, up to 60 ksi.",
        f"{high} d / {2 * halved}, and {text(cap, 'length', 3)}.",
        f"{high} {('d', 'd / 2')[halved - 1]}, and {text(cap, 'length', 3)}.",
    )
    limits = min(d / 2 / halved, cap), min(d / halved, cap)
    return _Need(shear > free, shear > plain, *limits, why, along.names[worst])


def _design_shears(along: Stations, row: int, d: float) -> np.ndarray:
    """Of each combination. Within d of a support it is that at d, unless a column stands there."""
    part, stations = along.part, along.webs.stations
    reach = min(d, part.clear / 2) * (part.kind == Kind.SLENDER_BEAM)
    at = np.clip(stations[row], part.start + reach * part.held[0], part.end - reach * part.held[1])
    return np.abs([np.interp(at, stations, own) for own in along.shear])


def _legs(along: Stations, place: Point, width: float, need: _Need) -> Iterator[Check]:
    """Evenly spread. Entries add up, as an inner link does to an outer one."""
    basis, text = along.basis, along.basis.units.text
    cut = along.cuts.cut(np.array(place), AXES[1 - along.part.along], STEEPEST)
    near = along.cuts.is_stirrup[cut.bars] & (np.abs(cut.offsets) <= need.along / 2)
    bars = cut.bars[near].tolist()
    if not bars or not all(basis.model.bars[index].diameter for index in bars):
        return
    together: Counter[tuple[str, float]] = Counter()
    for index, offset in zip(bars, cut.offsets[near].round(), strict=True):
        together[basis.model.bars[index].name, offset] += basis.bars[index].count
    legs = sum({name: count for (name, _), count in together.most_common()[::-1]}.values())
    side = min(
        (own.cover if own.has_cover else THICK_COVER) + own.diameter / 2
        for own in (basis.bars[index] for index in bars)
    )
    note = (
        f"The {legs} legs are taken as evenly spread, {text(side, 'length', 3)} from the faces of "
        f"a web {text(width, 'length')} wide. {need.why[2]}"
    )
    gap = max(width - 2 * side, 0.0) / max(legs - 1, 1)
    name, clause = basis.model.bars[bars[0]].name, basis.rules.cite("9.2.2(8)", "9.7.6.2.2")
    under = need.combination
    yield Check("leg_spacing", name, gap, need.across, "length", clause, place, note, under)
