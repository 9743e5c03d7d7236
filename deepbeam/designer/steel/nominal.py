"""The steel that a detailer would draw whatever the stresses, and that verify does not ask for."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely

from deepbeam.design.codes.columns import widest_column_links
from deepbeam.design.member.basis import Basis
from deepbeam.designer.steel.choices import Bars, Need, Needs
from deepbeam.designer.steel.places import BAND, Place, Role
from fem.member.parts import Kind

SKIN = 900.0  # mm: a deeper beam has side bars (EN 1992-1-1, 7.3.3(3); ACI 318-19, 9.7.2.3)
SOME = 1.0  # mm2: an area that the lightest bars have


class Nominal:
    def __init__(self, basis: Basis, places: list[Place]) -> None:
        self.basis, self._near = basis, dict[str, list[Place]]()
        self._drawn = [(bar, shapely.LineString(bar.points)) for bar in basis.model.bars]
        self.served = {place.name for place in places if self._is_served(place)}
        links = shapely.union_all([line for bar, line in self._drawn if bar.stirrup])
        self._has_users_links = {own.name for own in places if links.intersects(own.part.shape)}
        for place in places:
            near = (own for own in places if own.shape.dwithin(place.shape, 1))
            self._near.setdefault(place.name, []).extend(o for o in near if o.name != place.name)

    def _is_served(self, place: Place) -> bool:
        """Whether the user has drawn bars along most of this face, or a mesh in this zone."""
        if place.role == Role.MESH:
            lines = (line & place.shape for bar, line in self._drawn if bar.stirrup)
            ways = [np.ptp(shapely.get_coordinates(own), axis=0) for own in lines if own.length]
            ways += [(np.cos(web.angle), np.sin(web.angle)) for web in self.basis.model.web_steel]
            return any(np.abs(way).argmax() == place.axis for way in ways)
        band = place.shape.buffer(BAND * place.part.depth / 2, cap_style="flat")
        parts = [line & band for bar, line in self._drawn if place.is_link or not bar.stirrup]
        reach = (np.ptp(shapely.get_coordinates(own) @ place.way) for own in parts if own.length)
        return not place.entry and max(reach, default=0.0) > place.shape.length / 2

    def need_of(self, place: Place, needs: Needs) -> Need:
        need = needs[place.name]
        near = [(own, bars) for own in self._near[place.name] if (bars := needs[own.name].bars)]
        if place.entry:
            return replace(need, least=max(need.least, SOME))
        if place.name in self.served:
            return need
        return (self._of_mesh if place.role == Role.MESH else self._of_face)(place, need, near)

    def _of_face(self, place: Place, need: Need, near: list[tuple[Place, Bars]]) -> Need:
        """Each leg of a link has a bar to go round, and each inner corner is trimmed. A row that
        stands in for one of the mesh is no lighter."""
        legs = [bars.count for own, bars in near if own.is_link and own.axis != place.axis]
        is_held = bool(legs) or place.name in self._has_users_links
        is_needed = is_held or place.corners or place.is_link or place.part.along
        rows = [b.per_row for own, b in near if own.role == Role.MESH and own.axis == place.axis]
        return replace(
            need,
            least=max(need.least, SOME * bool(is_needed)),
            fewest=max([need.fewest, *legs * (not place.is_link)]),
            per_row=max(rows, default=0.0),
        )

    def _of_mesh(self, place: Place, need: Need, near: list[tuple[Place, Bars]]) -> Need:
        """A beam with stirrups has them all along, and a column's bars are always held."""
        part, widest = place.part, need.widest
        for own, bars in near:
            if own.role == Role.TIE and own.part.kind == Kind.COLUMN and not place.axis:
                size, side = bars.size.diameter, min(own.part.depth, self.basis.model.thickness)
                widest = min(widest, widest_column_links(self.basis.rules, size, side))
        has_skin = not part.along and part.depth > SKIN and part.kind != Kind.PILE_CAP
        is_caged = any(own.is_zone for own, _ in near) and (place.is_zone or has_skin)
        least = SOME * (is_caged or part.kind == Kind.COLUMN)
        return replace(need, least=max(need.least, least), widest=widest)
