"""The least web steel and its widest spacing; and the meshes of deep beams and walls."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from deepbeam.design.codes.materials import ACI_STIRRUP_FY, fyk_of, root_of
from deepbeam.design.codes.rules import ACI, GIVEN
from deepbeam.design.detailing.main_bars import share_of_area
from deepbeam.design.detailing.stations import Stations
from deepbeam.design.member.basis import Basis
from deepbeam.design.records import Check
from deepbeam_base.constants import INCH, PSI
from fem.member.cuts import width_at
from fem.member.description import CrossSection, WebLayer
from mesh.geometry import Point

DIRECTIONS = ("horizontal", "vertical")
LEVELS = np.linspace(0.2, 0.8, 7)  # of the depth: nearer a face, the ties take the mesh's place
STEP, MOST_STEPS = 150.0, 40  # mm, between the places along a part at which it is looked at
FAR_APART = 24 * INCH  # main bars with such a gap add nothing to smeared steel
SLIGHT_PULL = 5.0  # psi: less tension over a wall's section is only the field's error


@dataclass(frozen=True)
class Demand:
    """Of the web steel in one direction, at one place."""

    ratio: float
    spacing: float
    clauses: tuple[str, str]  # of each of those
    why: tuple[str, str]
    combination: str | None = None
    is_relied_on: bool = False  # then its spacing is limited, even with no least ratio
    is_shear: bool = False  # then inclined bars count as in EN 1992-1-1, Eq. 9.4


def web_layers(basis: Basis, place: Point, axis: int, width: float) -> list[WebLayer]:
    """Their ratios are of the web's `width`, in a flange too."""
    layers = basis.member.web_steel(place, axis)
    scale = width_at(basis.model, np.array(place)) / width
    kept = (own for own in layers if (own.spacing or 0.0) <= FAR_APART or len(layers) == 1)
    return [replace(own, ratio=scale * own.ratio) for own in kept]


def web_checks(
    basis: Basis, place: Point, axis: int, layers: list[WebLayer], demand: Demand
) -> Iterator[Check]:
    name, given, text = DIRECTIONS[axis], basis.rules.web_ratio, basis.units.text
    needed, clause, why, under = demand.ratio, demand.clauses[0], demand.why[0], demand.combination
    if given is not None:
        needed, clause, why = given, GIVEN, "The least is design.web_ratio."
    if needed:
        ratio = sum(own.ratio * own.cosine ** (-1 if demand.is_shear else 1) for own in layers)
        has = " and ".join(
            f"{own.name} at {text(own.spacing, 'length')}" if own.spacing else own.name
            for own in layers
        )
        note = f"{why} Here the web has {has or 'none'}."
        yield Check("web_steel", name, needed, ratio, "ratio", clause, place, note, under)
    if (needed or demand.is_relied_on) and len(layers) == 1 and (gap := layers[0].spacing):
        clause, why = demand.clauses[1], demand.why[1]
        yield Check("web_spacing", name, gap, demand.spacing, "length", clause, place, why, under)


def _places(along: Stations) -> Iterator[tuple[int, Point]]:
    """In the web between the supports, each with the nearest section."""
    part, member = along.part, along.basis.member
    count = int(np.clip(part.clear // STEP, 2, MOST_STEPS))
    for station in np.linspace(part.start, part.end, count + 1)[1:-1]:
        row = int(np.abs(along.webs.stations - station).argmin())
        places = map(member.section(part, float(station)).at, LEVELS)
        yield from ((row, place) for place in places if member.is_in_web(place))


def deep_beam_mesh(along: Stations) -> Iterator[Check]:
    basis, text = along.basis, along.basis.units.text
    clauses = basis.rules.cite("9.7(1)", "9.9.3.1"), basis.rules.cite("9.7(2)", "9.9.4.3")
    for row, place in _places(along):
        width, d = along.sections[row].width, along.main_tie(row).effective_depth
        if basis.rules.is_aci:
            spacing = f"The most is d / 5, with d = {text(d, 'length')}, and 12 in."
            demand = Demand(
                0.0025, min(d / 5, 12 * INCH), clauses, ("The least is 0.25%.", spacing)
            )
        else:
            why = (
                f"Each face needs 0.1% of b = {text(width, 'length')}, and 150 mm2/m.",
                f"The most is twice b = {text(width, 'length')}, and 300 mm.",
            )
            demand = Demand(max(0.002, 0.3 / width), min(2 * width, 300), clauses, why)
        for axis in (1, 0):
            yield from web_checks(basis, place, axis, web_layers(basis, place, axis, width), demand)


def given_mesh(along: Stations) -> Iterator[Check]:
    """Where the code asks for none, design.web_ratio may."""
    if along.basis.rules.web_ratio:
        yield from (check for check in deep_beam_mesh(along) if check.kind == "web_steel")


def wall_mesh(along: Stations) -> Iterator[Check]:
    basis = along.basis
    demands_of = _aci_wall if basis.rules.is_aci else _eurocode_wall
    for row, place in _places(along):
        layers = [web_layers(basis, place, axis, along.sections[row].width) for axis in (0, 1)]
        demands = demands_of(along, along.sections[row], layers)
        for axis in (1, 0):
            yield from web_checks(basis, place, axis, layers[axis], demands[axis])
    if not basis.rules.is_aci and along.part.along:
        yield from (_most_in_wall(along, section) for section in along.sections[1:-1])


def _eurocode_wall(
    along: Stations, section: CrossSection, layers: list[list[WebLayer]]
) -> tuple[Demand, Demand]:
    # The bars at a wall's ends are its ties, and no part of the mesh.
    vertical = sum(own.ratio for own in layers[1] if (own.spacing or 0.0) <= FAR_APART)
    thickness = along.basis.units.text(section.width, "length")
    across = (
        f"The least is a quarter of the vertical {vertical:.3%}, and 0.1%.",
        "The most is 400 mm.",
    )
    up = ("The least is 0.2%.", f"The most is 3 times the thickness of {thickness}, and 400 mm.")
    clause = "EN 1992-1-1, 9.6.{}({})".format
    return (
        Demand(max(vertical / 4, 0.001), 400.0, (clause(3, 1), clause(3, 2)), across),
        Demand(0.002, min(3 * section.width, 400), (clause(2, 1), clause(2, 3)), up),
    )


def _most_in_wall(along: Stations, section: CrossSection) -> Check:
    smeared = along.smeared(section, 0, section.depth, 1) * section.width * section.depth
    steel = along.crossing(section, 0).areas.sum() + smeared
    return share_of_area(along, section, "vertical", steel, "EN 1992-1-1, 9.6.2(1)", section.at())


def _aci_wall(
    along: Stations, section: CrossSection, layers: list[list[WebLayer]]
) -> tuple[Demand, Demand]:
    basis, text, phi = along.basis, along.basis.units.text, along.basis.rules["phi"]
    shears, area = np.abs(along.shear).max(axis=1), section.width * section.depth
    slender, pull = along.part.clear / section.depth, along.axial.max(axis=1) / (area * PSI)
    in_tension = np.maximum(2 * (1 - pull / 500), 0.0)  # Eq. 11.5.4.4
    alpha = np.where(pull > SLIGHT_PULL, in_tension, np.interp(slender, (1.5, 2), (3, 2)))
    concretes = phi * alpha * root_of(along.basis.least_fck) * area
    worst = int(np.lexsort((shears - concretes, shears > concretes / 2))[-1])
    shear, concrete = float(shears[worst]), float(concretes[worst])
    fy = min([ACI_STIRRUP_FY, *(fyk_of(own.steel) for own in layers[0])])
    for_strength, has = (shear - concrete) / (phi * fy * area), sum(own.ratio for own in layers[0])
    upright = min(0.0025 + 0.5 * max(2.5 - slender, 0.0) * (has - 0.0025), for_strength)
    is_high, found = shear > concrete / 2, []
    why = (
        f"Vu = {text(shear, 'force')} is {'not ' * (not is_high)}over half of φ αc √f'c Acv = "
        f"{text(concrete, 'force')}, with hw / lw = {slender:.2f} and αc = {alpha[worst]:.2f}."
    )
    for axis, (small, large, parts) in enumerate(((0.002, 0.0025, 5), (0.0012, 0.0015, 3))):
        sizes = [
            basis.model.bars[own.bar].diameter or 0.0 for own in layers[axis] if own.bar is not None
        ]
        is_weak = any(fyk_of(own.steel) < ACI_STIRRUP_FY - 1 for own in layers[axis])
        ratio = large if is_weak or max(sizes, default=0.0) > 16 else small  # No. 5 bars
        widest = min(3 * section.width, 18 * INCH)
        spacing = (
            f"The most is 3 times the thickness of {text(section.width, 'length')}, and 18 in."
        )
        if for_strength > 0:
            widest = min(widest, section.depth / parts)
            spacing += f" The shear needs steel, so it is also lw / {parts}."
        clauses = f"{ACI}, 11.6.{1 + is_high}", f"{ACI}, 11.7.{3 - axis}.1"
        ratio = max(0.0025, axis * upright) if is_high else ratio
        found.append(Demand(ratio, widest, clauses, (why, spacing), along.names[worst]))
    return found[0], found[1]
