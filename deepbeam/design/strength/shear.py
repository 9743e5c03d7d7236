"""The code's rules for shear, section by section along each part.

They limit the slope of the struts where stirrups carry the shear, and give the concrete its share
where the code does. A load near a support goes to it by a strut, which the stress field checks.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import shapely

from deepbeam.design.codes.web_shear import (
    BY_TRUSS_ALONE,
    Web,
    near_load_factor,
    shear_limit,
    shear_strength,
)
from deepbeam.design.field import Field
from deepbeam.design.member.basis import Basis
from deepbeam.design.records import Check, worst_of
from fem.member.parts import Kind, Part
from fem.member.spans import is_concentrated

IDLE = 0.02  # of the largest force on the member: a smaller shear is left to the stress field


def shear_checks(basis: Basis, field: Field) -> Iterator[Check]:
    """The worst of each kind, in each part."""
    for part in basis.member.parts:
        shear = _Shear(basis, field, part)
        found = (check for row in shear.rows for check in shear.checks_at(int(row)))
        yield from sorted(worst_of(found), key=lambda check: check.kind)


class _Shear:
    def __init__(self, basis: Basis, field: Field, part: Part) -> None:
        self.basis, self.part, self.webs = basis, part, basis.webs[part.name]
        self.forces, self.field = field.forces(self.webs.sections), field
        # The concentrated loads across the part: their near and far edges, their forces, and
        # whether they press on it.
        rows, along = [], part.along
        for load in field.model.loads:
            contact, way = load.contact, np.array(load.direction)
            edges = sorted((contact.start[along], contact.end[along]))
            is_on = part.shape.distance(shapely.Point(contact.centre)) < 1
            if (
                is_on
                and is_concentrated(load, part.depth)
                and part.start < sum(edges) / 2 <= part.end
            ):
                presses = shapely.contains_xy(basis.member.shape, *(contact.centre + way))
                rows.append((*edges, -load.force * way[1 - along], presses))
        self.loads = np.reshape(rows, (-1, 4)).astype(float)
        stations = self.webs.stations
        under = (self.loads[:, :1] - 1 < stations) & (stations < self.loads[:, 1:2] + 1)
        self.rows = np.flatnonzero(self.webs.is_clear & ~under.any(axis=0))

    def checks_at(self, row: int) -> Iterator[Check]:
        rules, units, section = self.basis.rules, self.basis.units, self.webs.sections[row]
        face = min(self.part.faces, key=lambda own: abs(own - section.station))
        is_truss = self.part.kind in BY_TRUSS_ALONE
        beyond = row if is_truss else self._at_least_d_from(face, row)
        web = self.webs.web(beyond, self._bending(beyond), self.forces.axial[beyond])
        whole, d = abs(float(self.forces.shear[row])), web.effective_depth
        sizes = f"b = {units.text(section.width, 'length')} and d = {units.text(d, 'length')}."

        def check(kind: str, shear: float, limit: float, clause: str, note: str) -> Check:
            name, limit, note = self.part.name, limit * section.width, f"{sizes} {note}"
            return Check(kind, name, shear, limit, "force", clause, section.at(), note)

        most = shear_limit(rules, web, self.part.kind)
        if most and (not is_truss or self.webs.stations[row] == face):
            note = f"The most is {units.text(most[0], 'stress', 3)} on b d."
            yield check("shear_limit", whole, most[0] * d, most[1], note)
        shear, strength = self._shear(row, beyond, web), shear_strength(rules, web, units)
        if not is_truss and shear > IDLE * np.abs(self.field.contact_forces).max():
            # An opening takes its height from the depth over which concrete carries shear.
            limit = strength.stress * d - strength.concrete * min(section.depth - section.solid, d)
            note = (
                f" The whole shear there is {units.text(whole, 'force')}. Some of it comes from "
                "load near the support, which a strut carries straight to it."
            )
            note = strength.working + (note if shear < 0.99 * whole else "")
            yield check("shear", shear, limit, strength.clause, note)

    def _bending(self, row: int) -> float:
        """The moment; or where it is too small to tell the tie, one that stretches the heavier."""
        section, moment = self.webs.sections[row], float(self.forces.moment[row])
        is_small = abs(moment) < abs(self.forces.shear[row]) * section.depth / 4
        return section.ties[0].area - section.ties[1].area if is_small else moment

    def _at_least_d_from(self, face: float, row: int) -> int:
        """The nearest section that is, short of the middle of the span."""
        ties, distance = self.webs.sections[row].ties, np.abs(self.webs.stations - face)
        d = min((tie.effective_depth for tie in ties if tie.area), default=0.0)
        reach = min(d, self.part.clear / len(self.part.faces))
        within = self.rows[distance[self.rows] <= reach]
        return row if distance[row] >= reach else int(within[distance[within].argmax()])

    def _shear(self, row: int, beyond: int, web: Web) -> float:
        """Spread loads within d of the face go straight to the support (EN 1992-1-1, 6.2.1(8);
        ACI 318-19, 9.4.3.2). So do concentrated ones near it, or part of them."""
        stations, (low, high, force, _) = self.webs.stations, self.loads.T

        def passed(row: int) -> float:
            return force @ np.clip((stations[row] - low) / np.maximum(high - low, 1e-9), 0.0, 1.0)

        found = float(self.forces.shear[beyond] + passed(beyond) - passed(row))
        relief = sum(self._by_struts(face, stations[row], web) for face in self.part.faces)
        return max(abs(found) - max(relief * np.sign(found), 0.0), 0.0)

    def _by_struts(self, face: float, station: float, web: Web) -> float:
        """The shear at a station that struts take from near loads to the support at this face."""
        part, rules, found = self.part, self.basis.rules, 0.0
        if part.kind == Kind.COLUMN or (rules.is_aci and part.kind == Kind.SLENDER_BEAM):
            return found
        way = -1 if face == part.end else 1
        half_bearing = max(part.span - part.clear, 0.0) / len(part.faces)
        for low, high, force, presses in self.loads:
            gap, middle = (
                min(way * (low - face), way * (high - face)),
                way * ((low + high) / 2 - face),
            )
            is_near = middle <= 2 * part.depth if rules.is_aci else gap <= 2 * web.effective_depth
            if presses and is_near and gap >= way * (station - face):
                arm = middle + half_bearing
                kept = 0.0 if web.holds_struts else near_load_factor(rules, web, gap, arm)
                found += (
                    way * force * (1 - kept) * (1.0 if part.is_cantilever else 1 - arm / part.span)
                )
        return float(found)
