"""The pressure of each load and support: on its node, and as a bearing."""

from __future__ import annotations

from collections.abc import Iterator
from math import dist, prod

import numpy as np
import shapely

from deepbeam.design.codes.materials import fcd_of, fck_of, node_factor
from deepbeam.design.field import Field
from deepbeam.design.member.basis import Basis
from deepbeam.design.records import Check
from deepbeam.design.steel.bar_ends import NODE_DEPTH
from deepbeam.design.steel.pieces import widths_of
from deepbeam.design.strength.anchorage import SLACK
from deepbeam.summary.targets import listed
from deepbeam_base.arrays import Floats
from mesh.cells import cross, project
from mesh.geometry import Contact
from mesh.mesh import PLATE
from mesh.shapes import faces

IDLE = 0.01  # of the largest force on the member: a contact with less is not checked
ACI_BEARING_PHI = 0.65  # Table 21.2.1(d)
# By the number of directions in which ties meet a node:
NODES = ("no tie", "ties in one direction", "ties in more than one direction")
EUROCODE_NODES, ACI_NODES = (1.0, 0.85, 0.75), (1.0, 0.8, 0.6)
CONFINED = 1.1  # EN 1992-1-1, 6.5.4(5), for an even pressure on a node that stirrups confine


def node_checks(basis: Basis, field: Field) -> Iterator[Check]:
    contacts, forces = field.model.contacts, field.contact_forces
    sizes, sides = np.linalg.norm(forces, axis=1), faces(basis.member.shape)
    places: dict[tuple[object, ...], list[int]] = {}
    for index, contact in enumerate(contacts):
        places.setdefault((contact.start, contact.end, contact.width), []).append(index)
    for own in places.values():
        contact, name = contacts[own[0]], listed(list(dict.fromkeys(contacts[i].name for i in own)))
        if sizes[own].sum() < IDLE * sizes.max() or contact.is_half_of_couple:
            continue
        if contact.start == contact.end:
            note = "It acts at a point, so its pressure is not known. Give it a plate or a pad."
            clause = basis.rules.cite("6.7", "22.8")
            yield Check("bearing", name, None, None, "stress", clause, contact.centre, note)
            continue
        side = sides[project(np.array(contact.centre), sides[:, 0], sides[:, 1])[1].argmin()]
        # A stretch that covers its whole face is where the member goes on, or a floor.
        if contact.is_bearing or dist(contact.start, contact.end) < 0.9 * dist(*side):
            yield from _Node(basis, field, contact, side).checks(name)


class _Node:
    def __init__(self, basis: Basis, field: Field, contact: Contact, side: Floats) -> None:
        self.basis, self.field, self.contact, self.side = basis, field, contact, side
        self.start, self.end, layout = np.array(contact.start), np.array(contact.end), field.layout
        self.along = (side[1] - side[0]) / dist(*side)  # with the concrete on its left
        self.length = dist(contact.start, contact.end)
        self.depth = NODE_DEPTH * basis.member.part_at(contact.centre).depth
        points = np.flatnonzero(layout.region[layout.point_cell] != PLATE)
        self.point = points[
            np.linalg.norm(layout.point_xy[points] - contact.centre, axis=1).argmin()
        ]
        cell = layout.point_cell[self.point]
        self.fck = fck_of(basis.model.concrete_of(layout.region[cell]))
        self.width = float(widths_of(basis.model, layout)[cell])
        self.bears = basis.bearing_width(contact.name) or self.width

    def checks(self, name: str) -> Iterator[Check]:
        rules, units, pressure = self.basis.rules, self.basis.units, self._pressure()
        if pressure <= 0:
            return
        gain, ties = self._gain(2.0 if rules.is_aci else 3.0), self._tie_directions()
        size = " by ".join(units.text(own, "length") for own in (self.length, self.bears))
        on = f"{units.text(pressure * self.length * self.bears, 'force')} on {size}"
        if rules.is_aci:
            symbol, strength = "f'c", self.fck
            node = [rules["phi"], 0.85, ACI_NODES[ties]], "ACI 318-19, 23.9.2"
            bearing = [ACI_BEARING_PHI, 0.85], "ACI 318-19, 22.8.3.2"
        else:
            symbol, strength = "fcd", fcd_of(rules, self.fck)
            confined = CONFINED if self._has_stirrups() else 1.0
            node = [EUROCODE_NODES[ties], node_factor(self.fck), confined], "EN 1992-1-1, 6.5.4"
            bearing = [], "EN 1992-1-1, 6.7"
        for kind, (factors, clause) in (("node", node), ("bearing", bearing)):
            terms = "".join(f"{factor:.3g} × " for factor in (*factors, gain) if factor != 1)
            note = (
                f"{on}{f', with {NODES[ties]}' * (kind == 'node')}. The limit is {terms}{symbol}, "
                f"where {symbol} is {units.text(strength, 'stress', 3)}."
            )
            limit = prod(factors) * gain * strength
            yield Check(kind, name, pressure, limit, "stress", clause, self.contact.centre, note)

    def _pressure(self) -> float:
        """At its middle, from every load that covers it."""
        found, centre = 0.0, np.array(self.contact.centre)
        for other, force in zip(self.field.model.contacts, self.field.contact_forces, strict=True):
            length = dist(other.start, other.end)
            if length and project(centre, np.array(other.start), np.array(other.end))[1] < 1e-3:
                width = self.basis.bearing_width(other.name) or self.width
                found += float(cross(self.along, force)) / (length * width)
        return found

    def _gain(self, most: float) -> float:
        """The root of the ratio of the areas, for the largest similar area that fits about it."""
        room = 2 * np.linalg.norm(self.side - self.contact.centre, axis=1).min() / self.length
        return float(np.clip(min(self.width / self.bears, room), 1.0, most))

    def _within(self) -> np.ndarray:
        """Per piece of bar: whether it passes through the node."""
        inward = self.depth * np.array([-self.along[1], self.along[0]])
        node = shapely.Polygon([self.start, self.end, self.end + inward, self.start + inward])
        return shapely.intersects(node, shapely.linestrings(self.field.layout.piece_ends))

    def _tie_directions(self) -> int:
        field = self.field
        pulls = field.at_limit.bar_stress > SLACK * field.bar_strength
        ways = field.pieces.direction[self._within() & ~field.pieces.is_stirrup & pulls]
        return int(len(ways) > 0) + int((np.abs(ways @ ways.T) < np.sqrt(0.5)).any())

    def _has_stirrups(self) -> bool:
        """That stand on the bearing, and so hold the node together across its width."""
        layout, pieces, webs = self.field.layout, self.field.pieces, self.basis.model.web_steel
        upright = np.abs(pieces.direction @ self.along) < np.abs(
            cross(pieces.direction, self.along)
        )
        is_smeared = any(
            ratio and abs(self.along @ (np.cos(web.angle), np.sin(web.angle))) < 0.5
            for web, ratio in zip(
                webs, layout.web_ratio[:, layout.point_cell[self.point]], strict=False
            )
        )
        return is_smeared or bool((self._within() & pieces.is_stirrup & upright).any())
