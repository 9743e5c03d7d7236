"""Choosing the bars of a whole member, for the least steel that is still simple to fix."""

from __future__ import annotations

from collections.abc import Container
from dataclasses import replace
from math import inf

from deepbeam.design.member.basis import Basis
from deepbeam.designer.steel.choices import Bars, Needs, options_of
from deepbeam.designer.steel.nominal import SOME, Nominal
from deepbeam.designer.steel.places import Place, Role
from deepbeam.designer.steel.stock import Stock
from deepbeam_base.arrays import Floats
from fem.member.cuts import PARALLEL
from mesh.geometry import Point

PER_DIAMETER = 0.02  # of all the steel: what one more diameter must save
STOUT = 15.0  # mm: three hooked layers of thinner bars, or four of any, are worse than end plates


class Cage:
    def __init__(self, basis: Basis, stock: Stock, places: list[Place]) -> None:
        self.basis, self.stock, self.places = basis, stock, places
        self.named, self.nominal = {own.name: own for own in places[::-1]}, Nominal(basis, places)
        self.options = {name: options_of(basis, stock, own) for name, own in self.named.items()}
        self.length = dict.fromkeys(self.named, 0.0)
        for place in places:
            self.length[place.name] += place.length(basis)

    def volume(self, needs: Needs) -> float:
        return sum(need.has * self.length[name] for name, need in needs.items())

    def effort(self, needs: Needs) -> float:
        """The volume, with what is counted against many bars, layers and diameters."""
        chosen = {name: need.bars for name, need in needs.items() if need.bars}
        volume = sum(bars.effort * self.length[name] for name, bars in chosen.items())
        return volume * (1 + PER_DIAMETER * len({bars.size for bars in chosen.values()}))

    def nearest(self, at: Point, way: Floats, *roles: Role) -> Place | None:
        found = (own for own in self.places if own.role in roles and abs(own.way @ way) > PARALLEL)
        return min(found, key=lambda own: own.distance(at), default=None)

    def owner(self, name: str, at: Point) -> str:
        """One entry may serve several zones of stirrups."""
        if name not in self.named or not self.named[name].is_zone:
            return name
        return min((own for own in self.places if own.is_zone), key=lambda z: z.distance(at)).name

    def lightest(self, name: str) -> float:
        return min((bars.area for bars in self.options[name]), default=0.0)

    def fullest(self, name: str, needs: Needs) -> Bars | None:
        fits = filter(self.nominal.need_of(self.named[name], needs).fits, self.options[name])
        return max(fits, key=lambda bars: bars.area, default=None)

    def best(self, name: str, needs: Needs, largest: float | None = None) -> Bars | None:
        need = replace(needs[name], largest=largest or needs[name].largest)
        return min(self._costs(name, needs | {name: need}), default=(0.0, None))[1]

    def chosen(self, needs: Needs, afresh: Container[str] = ()) -> Needs:
        """Bars that still meet their need stay, so that one change does not upset the others."""
        stays = [name for name in needs if name not in afresh and self._is_met(name, needs)]
        needs = {n: own if n in stays else replace(own, bars=None) for n, own in needs.items()}
        heavy = sorted(needs, key=lambda name: -needs[name].area * self.length[name])
        for name in heavy * 2:  # the webs and the bars that hold them depend on each other
            if self._is_met(name, needs):
                continue
            if not self.nominal.need_of(self.named[name], needs).is_some:
                needs[name] = needs[name].given(None)
            elif zones := self._alike(name, needs, None) or self._alike(name, needs, inf):
                needs |= zones
            else:
                bars = self.best(name, needs) or self.best(name, needs, inf)
                needs[name] = needs[name].given(bars or self.fullest(name, needs))
        return needs

    def _is_met(self, name: str, needs: Needs) -> bool:
        need = self.nominal.need_of(self.named[name], needs)
        return bool(need.bars and need.is_some and need.is_met_by(need.bars))

    def _alike(self, name: str, needs: Needs, largest: float | None) -> Needs:
        """For all the zones of stirrups, which differ only in their spacing."""
        zones = (own.name for own in self.named.values() if own.is_zone)
        names = [own for own in zones if needs[own].is_some or own not in self.nominal.served]
        if name not in names:
            return {}
        is_thin, trial = any(needs[own].is_thin for own in names), dict(needs)
        for own, need in ((own, needs[own]) for own in names):
            least, most = max(need.least, SOME), largest or need.largest
            trial[own] = replace(need, bars=None, least=least, largest=most, is_thin=is_thin)
        # For each zone, the cheapest of each kind of link.
        cheapest = [
            {(b.size, b.count): (cost, b) for cost, b in sorted(self._costs(own, trial))[::-1]}
            for own in names
        ]
        kinds = sorted(set(cheapest[0]).intersection(*cheapest))
        if not kinds:
            return {}
        kind = min(kinds, key=lambda kind: sum(own[kind][0] for own in cheapest))
        return {n: needs[n].given(own[kind][1]) for n, own in zip(names, cheapest, strict=True)}

    def _costs(self, name: str, needs: Needs) -> list[tuple[float, Bars]]:
        """Of each option that meets the need."""
        place, length = self.named[name], self.length[name]
        need = self.nominal.need_of(place, needs)
        fits = filter(need.is_met_by, self.options[name])
        if need.largest < inf and place.role == Role.TIE:
            fits = filter(lambda bars: bars.rows <= 2 + (bars.size.diameter >= STOUT), fits)
        sizes = {own.bars.size for other, own in needs.items() if own.bars and other != name}
        new_size = PER_DIAMETER * self.volume(needs)
        return [
            (cost * bars.size.diameter**need.is_thin, bars)
            for bars in fits
            for cost in [bars.effort * length + new_size * (bars.size not in sizes)]
        ]
