"""Whether each bar has the length to develop its tension, at every place along it, and in a lap.

Over a bearing the length is counted from the bearing's inner face. Elsewhere, what a curtailed bar
cannot develop may pass to the bars beside it, if they have it to spare.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import dist

import numpy as np

from deepbeam.design.codes.bond import Development
from deepbeam.design.codes.materials import fyk_of
from deepbeam.design.codes.web_shear import LEVER_ARM
from deepbeam.design.field import Field
from deepbeam.design.member.basis import Basis
from deepbeam.design.records import Check, point
from deepbeam.design.steel.bar_ends import BondedEnd, bonded_ends, developed, development
from fem.member.cuts import PARALLEL
from mesh.cells import cross

BESIDE = 200.0  # mm: bars so near can take over from each other
SLACK = 0.1  # of the design strength: a bar with less tension at a bearing is no tie there
TIE = 0.25  # of the same: a hooked bar with less anywhere is not there for its tension
Demand = tuple[float, float, float]  # a stress, the length that it needs, and the length it has


def anchorage_checks(basis: Basis, field: Field) -> Iterator[Check]:
    anchorage, rules, units = _Anchorage(basis, field), basis.rules, basis.units
    for end in anchorage.ends:
        needs, kind = development(rules, end, anchorage.pressure(end)), "anchorage"
        demands, clause = anchorage.of_end(end, needs), rules.cite("8.4.4", "25.4.2 and 25.4.3")
        if anchorage.is_lap(end):
            kind, demands, clause = (
                "lap",
                anchorage.of_lap(end, needs),
                rules.cite("8.7.3", "25.5.2"),
            )
        elif simple := anchorage.at_simple_support(end, needs):
            demands, clause = iter([simple]), "ACI 318-19, 9.7.3.8.3"
        stress, needed, available = max(demands, key=lambda own: own[1] / max(own[2], 1e-9))
        full = end.embedment.fyk / (1.0 if rules.is_aci else rules["gamma_s"])
        note = (
            f"It develops {units.text(stress, 'stress', 3)}. The length for "
            f"{units.text(full, 'stress', 3)} is {units.text(full * needs.per_stress, 'length', 3)}"
            f", in {'good' if end.embedment.good_bond else 'poor'} bond, and the least is "
            f"{units.text(needs.least, 'length', 3)}."
        )
        name = field.model.bars[end.bar].name
        yield Check(kind, name, needed, available, "length", clause, point(end.tip), note)


class _Anchorage:
    def __init__(self, basis: Basis, field: Field) -> None:
        self.basis, self.field, self.layout = basis, field, field.layout
        self.pieces, self.is_aci = field.pieces, basis.rules.is_aci
        self.ends, strength = bonded_ends(basis, field.model, field.layout), field.bar_strength
        # ACI's lengths are for the nominal stress.
        fyk = np.array([fyk_of(bar.steel) for bar in basis.model.bars])[self.layout.piece_bar]
        nominal = fyk / strength if self.is_aci else 1.0
        self.used = np.clip(field.bar_stress / strength, 0.0, 1.0)
        self.stress = self.used * strength * nominal
        self.developed = developed(basis.rules, self.ends, strength, with_bearings=True) * nominal

    def is_lap(self, end: BondedEnd) -> bool:
        """In tension. The bars may be slack there, so it is the concrete that tells."""
        if end.overlap is None:
            return False
        piece = end.piece_at(end.overlap / 2)
        strain = self.field.at_limit.strain[self.layout.point_cell == self.layout.piece_cell[piece]]
        c, s = end.inward
        return bool(strain.mean(axis=0) @ [c * c, s * s, c * s] > 0)

    def pressure(self, end: BondedEnd) -> float:
        """Of its bearing, spread over the anchorage."""
        if end.contact is None:
            return 0.0
        contacts, forces = self.field.model.contacts, self.field.contact_forces
        centre = contacts[end.contact].centre
        force = forces[[own.centre == centre for own in contacts]].sum(axis=0)
        piece = end.piece_at(end.face)
        direction, width = self.pieces.direction[piece], self.pieces.width[piece]
        side = np.sign(cross(direction, self.pieces.middle[piece] - centre))
        return max(float(side * cross(direction, force)), 0.0) / (width * end.face)

    def of_lap(self, end: BondedEnd, needs: Development) -> Iterator[Demand]:
        """ACI allows no shorter lap for spare steel (25.5.1.4)."""
        overlap = end.overlap or 0.0
        stress = float(np.interp(overlap, end.along, self.stress[end.pieces]))
        stress = end.embedment.fyk if self.is_aci else stress
        yield stress, max(stress * needs.per_stress, needs.least), overlap
        yield from self.of_end(end, needs)

    def at_simple_support(self, end: BondedEnd, needs: Development) -> Demand | None:
        """ACI lets a slender beam's bars develop over 1.3 Mn / Vu from the support's middle."""
        if not self.is_aci or end.contact is None or end.contact >= len(self.field.reactions):
            return None
        basis, bearing = self.basis, self.field.model.contacts[end.contact]
        inside = self.pieces.middle[end.piece_at(end.face + self.field.solution.element_size)]
        part, reaction = basis.member.part_at(inside), self.field.reactions[end.contact, 1]
        if not (basis.is_slender(part) and reaction > 0):
            return None
        tie, fy = basis.member.section(part, inside[0]).ties[0], end.embedment.fyk
        moment = LEVER_ARM * tie.effective_depth * tie.area * fy
        beyond = end.face - dist(bearing.start, bearing.end) / 2
        return fy, max(fy * needs.per_stress, needs.least), 1.3 * moment / reaction + beyond

    def of_end(self, end: BondedEnd, needs: Development) -> Iterator[Demand]:
        stress, has = self.stress[end.pieces], end.available(needs)
        # Within the shortest anchorage of its tip, a bar only strains with its element.
        available = np.maximum(has, needs.least)
        left = stress * ((end.along >= end.face) | (end.along <= end.back))
        for row in np.flatnonzero(left * needs.per_stress > available):
            spare = self._spare_beside(end.pieces[row]) / self.pieces.area[end.pieces[row]]
            left[row] = max(stress[row] - spare, 0.0)
        at = int(np.argmax(left / available))
        yield float(left[at]), float(left[at] * needs.per_stress), float(available[at])
        # ACI allows no shorter length for spare steel at an end support, or in a hook (25.4.10.2).
        critical = [] if end.contact is None else [end.face]
        peak = int(stress.argmax())
        if needs.is_hook and end.along[peak] >= needs.least and self.used[end.pieces[peak]] > TIE:
            critical.append(float(end.along[peak]))
        for along in critical:
            if np.interp(along, end.along, self.used[end.pieces]) > SLACK:
                there = end.embedment.fyk if self.is_aci else np.interp(along, end.along, stress)
                length = max(float(np.interp(along, end.along, has)), 1.0)
                yield float(there), max(there * needs.per_stress, needs.least), length

    def _spare_beside(self, piece: int) -> float:
        """The further force that the neighbouring bars could carry there."""
        pieces, owner = self.pieces, self.pieces.bar
        offset = pieces.middle[piece] - pieces.middle
        along = (offset * pieces.direction).sum(axis=1)
        beside = (along >= -pieces.length / 2) & (along < pieces.length / 2)
        beside &= np.abs(cross(offset, pieces.direction)) <= BESIDE
        beside &= np.abs(pieces.direction @ pieces.direction[piece]) > PARALLEL
        beside &= ~pieces.is_stirrup & (owner != owner[piece])
        rows = list({owner[row]: row for row in np.flatnonzero(beside)}.values())
        spare = (self.developed[rows] - self.stress[rows]) @ pieces.area[rows]
        return max(float(spare), 0.0)
