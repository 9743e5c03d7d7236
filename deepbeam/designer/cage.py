"""The bars of a whole member: what each place needs, and what it gets."""

from __future__ import annotations

from collections.abc import Container
from dataclasses import replace
from math import inf

import numpy as np
import shapely

from deepbeam.design.codes.columns import widest_column_links
from deepbeam.design.member.basis import Basis
from deepbeam.designer.choices import Bars, Need, catalogue, length_of
from deepbeam.designer.places import BAND, Place, Role
from deepbeam.designer.stock import Stock
from deepbeam_base.arrays import Floats
from fem.member.cuts import PARALLEL
from fem.member.parts import Kind
from mesh.geometry import Point

PER_DIAMETER = 0.02  # of all the steel: what one more diameter must save
HOOKED_LAYERS = 3  # more layers of thin bars are worse than end plates
SKIN = 900.0  # mm: a deeper beam has side bars (EN 1992-1-1, 7.3.3(3); ACI 318-19, 9.7.2.3)
Needs = dict[str, Need]


class Cage:
    def __init__(self, basis: Basis, stock: Stock, places: list[Place]) -> None:
        self.basis, self.stock, self.places = basis, stock, places
        self.named = {place.name: place for place in reversed(places)}
        self.options = {name: catalogue(basis, stock, own) for name, own in self.named.items()}
        self.length = dict.fromkeys((place.name for place in places), 0.0)
        for place in places:
            self.length[place.name] += length_of(basis, place)
        self._drawn = [(bar, shapely.LineString(bar.points)) for bar in basis.model.bars]
        self.served = {place.name for place in places if self._is_served(place)}

    def _is_served(self, place: Place) -> bool:
        """Whether the user has drawn bars along most of this face, or any web steel in this zone."""
        if place.role == Role.MESH:
            lines = (line & place.shape for bar, line in self._drawn if bar.stirrup)
            runs = (np.ptp(shapely.get_coordinates(own), axis=0) for own in lines if own.length)
            ways = [
                *runs,
                *((np.cos(w.angle), np.sin(w.angle)) for w in self.basis.model.web_steel),
            ]
            return any(np.abs(way).argmax() == place.axis for way in ways)
        if place.role == Role.DRAWN:
            return False
        band = place.shape.buffer(BAND * place.part.depth / 2, cap_style="flat")
        lines = [line & band for bar, line in self._drawn if not bar.stirrup or place.is_link]
        reach = (np.ptp(shapely.get_coordinates(own) @ place.way) for own in lines if own.length)
        return bool(max(reach, default=0.0) > place.shape.length / 2)

    def volume(self, needs: Needs) -> float:
        return sum(need.has * self.length[name] for name, need in needs.items())

    def effort(self, needs: Needs) -> float:
        """The volume, with what the choices count against many bars, layers and diameters."""
        chosen = {name: need.bars for name, need in needs.items() if need.bars}
        diameters = len({bars.size for bars in chosen.values()})
        volume = sum(bars.effort * self.length[name] for name, bars in chosen.items())
        return volume * (1 + PER_DIAMETER * diameters)

    def nearest(self, at: Point, way: Floats, roles: Container[Role]) -> Place | None:
        found = [p for p in self.places if p.role in roles and abs(p.way @ way) > PARALLEL]
        return min(found, key=lambda own: own.shape.distance(shapely.Point(at)), default=None)

    def owner(self, name: str, at: Point) -> str:
        """One entry may serve several zones of stirrups."""
        place = self.named.get(name)
        zone = (
            place
            and place.role == Role.MESH
            and place.is_link
            and self.nearest(at, place.way, [Role.MESH])
        )
        return zone.name if zone and place and zone.part.along == place.part.along else name

    def chosen(self, needs: Needs, afresh: Container[str] = ()) -> Needs:
        """Bars that still meet their need stay, so that one change does not upset the others."""
        heavy = sorted(needs, key=lambda name: -needs[name].area * self.length[name])
        needs = {
            name: replace(own, bars=None) if name in afresh or not self._suits(name, needs) else own
            for name, own in needs.items()
        }
        for name in heavy * 2:  # the webs and the bars that hold them depend on each other
            if not self._suits(name, needs):
                needs |= (
                    self._alike(name, needs)
                    or self._alike(name, needs, largest=inf)
                    or self._alone(name, needs)
                )
        return needs

    def _alone(self, name: str, needs: Needs) -> Needs:
        bars = self.best(name, needs) or self.best(name, needs, largest=inf)
        need = self._with_nominal(self.named[name], needs)[0]
        bars = bars or (self.fullest(name, need) if need.is_some else None)
        return {name: needs[name].given(bars)}

    def _alike(self, name: str, needs: Needs, largest: float | None = None) -> Needs | None:
        """The zones of stirrups differ only in their spacing."""
        zones = [n for n, own in self.named.items() if own.role == Role.MESH and own.is_link]
        zones = [
            n
            for n in zones
            if not self.named[n].part.along and self._with_nominal(self.named[n], needs)[0].is_some
        ]
        if name not in zones:
            return None
        is_thin, found = any(needs[n].is_thin for n in zones), []
        trial = needs | {
            n: replace(needs[n], bars=None, is_thin=is_thin, largest=largest or needs[n].largest)
            for n in zones
        }
        costs = {n: self._costs(n, trial) for n in zones}
        for kind in dict.fromkeys(bars[:2] for _, bars in costs[name]):
            picks = [
                min((own for own in costs[n] if own[1][:2] == kind), default=None) for n in zones
            ]
            if len(fit := [own for own in picks if own]) == len(zones):
                found.append((sum(cost for cost, _ in fit), [bars for _, bars in fit]))
        if not found:
            return None
        return {n: needs[n].given(bars) for n, bars in zip(zones, min(found)[1], strict=True)}

    def _suits(self, name: str, needs: Needs) -> bool:
        need, each = self._with_nominal(self.named[name], needs)
        return bool(
            need.bars and need.is_some and need.allows(need.bars) and need.bars.per_row >= each
        )

    def lightest(self, name: str) -> float:
        return min((bars.area for bars in self.options[name]), default=0.0)

    def fullest(self, name: str, need: Need) -> Bars | None:
        any_area = replace(need, area=0, least=0, grip=0, largest=inf)
        return max(
            filter(any_area.allows, self.options[name]), key=lambda own: own.area, default=None
        )

    def best(self, name: str, needs: Needs, largest: float | None = None) -> Bars | None:
        need = replace(needs[name], largest=largest or needs[name].largest)
        return min(self._costs(name, needs | {name: need}), default=(0.0, None))[1]

    def _costs(self, name: str, needs: Needs) -> list[tuple[float, Bars]]:
        """Of each option that meets the need."""
        place, length = self.named[name], self.length[name]
        need, each = self._with_nominal(place, needs)
        sizes = {own.bars.size for other, own in needs.items() if own.bars and other != name}
        penalty = PER_DIAMETER * self.volume(needs)
        layers = HOOKED_LAYERS if need.largest < inf and place.role == Role.TIE else inf
        return [
            (cost * bars.size.diameter**need.is_thin, bars)
            for bars in self.options[name]
            if need.is_some and need.allows(bars) and bars.per_row >= each and bars.rows <= layers
            for cost in [bars.effort * length + penalty * (bars.size not in sizes)]
        ]

    def _with_nominal(self, place: Place, needs: Needs) -> tuple[Need, float]:
        """Its need with what any cage has, and the least area of one row of its bars.

        Links have a bar in each corner, and a row that takes the place of the mesh's is no lighter.
        """
        need, part = needs[place.name], place.part
        near = [
            (own, bars)
            for own in self.places
            if (bars := needs[own.name].bars) and own.shape.dwithin(place.shape, 1)
        ]
        if place.role == Role.MESH and part.kind == Kind.COLUMN:
            bar = min((b.size.diameter for own, b in near if own.role == Role.TIE), default=inf)
            side = min(part.depth, self.basis.model.thickness)
            widest = min(need.widest, widest_column_links(self.basis.rules, bar, side))
            return replace(
                need, least=max(need.least, 1.0 * (place.name not in self.served)), widest=widest
            ), 0.0
        if place.role == Role.MESH:
            links = (own for own, _ in near if own.role == Role.MESH and own.is_link)
            is_caged = any(not own.part.along and own.name != place.name for own in links)
            is_needed = is_caged and not part.along and (place.is_link or part.depth > SKIN)
            is_needed = is_needed and place.name not in self.served
            return replace(need, least=max(need.least, 1.0 * is_needed)), 0.0
        if place.role == Role.DRAWN or place.name in self.served:
            return replace(need, least=max(need.least, 1.0 * bool(place.entry))), 0.0
        legs = [bars.count for own, bars in near if own.is_link and own.axis != place.axis]
        legs += [2 for bar, line in self._drawn if bar.stirrup and line.intersects(part.shape)]
        is_needed = place.trims or place.role == Role.HANGERS or part.along or legs
        rows = (b.per_row for own, b in near if own.role == Role.MESH and own.axis == place.axis)
        fewest = max(need.across[0], *legs, 1) if place.role == Role.TIE else need.across[0]
        least = max(need.least, 1.0 * bool(is_needed))
        return replace(need, least=least, across=(fewest, need.across[1])), max(rows, default=0.0)
