"""Asking more of the places of a trial. Nothing here ever asks for less."""

from __future__ import annotations

from dataclasses import replace
from math import dist, inf
from typing import Any

import numpy as np
import shapely

from deepbeam.design.codes.materials import least_stirrups
from deepbeam.design.member.basis import Basis
from deepbeam.designer.steel.cage import Cage
from deepbeam.designer.steel.choices import Bars
from deepbeam.designer.steel.laying import Laid
from deepbeam.designer.steel.nominal import SOME
from deepbeam.designer.steel.places import BAND, Place, Role
from deepbeam_base.arrays import Floats
from fem.member.description import AXES
from mesh.geometry import Point

MOST_GROWTH, STEP = 1.6, 1.001  # of an area at once; and to get the next bars, whatever they are
LONGER, MOST_SPARED = 1.3, 1.5  # on an anchorage at once; and on an area in all, to keep its hooks


class Asking:
    """`basis` is the member with the steel of `laid`. `needs` gathers what is asked."""

    def __init__(self, cage: Cage, laid: Laid, basis: Basis) -> None:
        self.cage, self.laid, self.basis, self.needs = cage, laid, basis, dict(laid.needs)

    def bars(self, name: str) -> Bars | None:
        """None also for steel that the user sized."""
        return self.laid.needs[name].bars if name in self.needs else None

    def has(self, name: str) -> float:
        return self.laid.needs[name].has

    def can_grow(self, name: str) -> bool:
        fullest = self.cage.fullest(name, self.laid.needs) if name in self.needs else None
        return fullest is not None and fullest.area > self.has(name)

    def set(self, name: str, **changes: Any) -> None:
        self.needs[name] = replace(self.needs[name], **changes)

    def grow(
        self, place: Place | None, factor: float, more: float = 0.0, key: str = "area"
    ) -> None:
        """By one step at least. The key "least" is for a rule, which holds from then on."""
        if place:
            area = max(max(factor, STEP) * self.has(place.name), self.has(place.name) + more, SOME)
            self.set(place.name, **{key: max(getattr(self.needs[place.name], key), area)})
            bars = self.bars(place.name)
            if bars and place.role == Role.MESH and place.name in self.cage.nominal.served:
                # Between the user's links, only a closer spacing is sure to add any.
                self.set(place.name, widest=min(self.needs[place.name].widest, bars.spacing - 1))

    def grow_mesh(self, mesh: Place | None, factor: float, key: str = "area") -> None:
        """To the least stirrups, if it has less."""
        if mesh:
            self.grow(mesh, factor, self.least_mesh(mesh) - self.has(mesh.name), key)

    def least_mesh(self, mesh: Place) -> float:
        ratio = least_stirrups(self.basis.rules, self.basis.most_fck, self.cage.stock.fyk)
        return ratio * mesh.width(self.basis) * mesh.breadth

    def grow_entry(self, name: str, at: Point, factor: float) -> None:
        """The user's steel, and any that can grow no more, is helped by the nearest of ours."""
        if self.can_grow(owner := self.cage.owner(name, at)):
            self.grow(self.cage.named[owner], factor)
            return
        model = self.basis.model
        bar = next((own for own in model.bars if own.name == name), None)
        angle = next((web.angle for web in model.web_steel if web.name == name), 0.0)
        run = np.ptp(bar.points, axis=0) if bar else np.array([np.cos(angle), np.sin(angle)])
        way = AXES[np.abs(run).argmax()]
        tie = self.cage.nearest(at, way, Role.TIE, Role.HANGERS)
        is_beside = tie and tie.name != name and tie.distance(at) < BAND * tie.part.depth
        if bar and not bar.stirrup and tie and is_beside:
            self.grow(tie, 1.0, (factor - 1) * (bar.area + self.has(tie.name)))
        else:
            self.grow_mesh(self.cage.nearest(at, way, Role.MESH), factor)

    def anchor(self, name: str, at: Point, severity: float) -> None:
        """In turn: a longer bar, hooks, thinner bars, more of them, and at last end plates."""
        need, bars = self.laid.needs[name], self.bars(name)
        tips = [b.points[end] for b in self.basis.model.bars if b.name == name for end in (0, -1)]
        tip = min(tips, key=lambda own: dist(own, at), default=at)
        if any(dist(tip, own) < 1 for own in self.laid.open_ends):
            self.set(name, reach=LONGER * need.reach)
        elif need.ends == "free":
            self.set(name, ends="hooked")
        elif need.ends == "hooked" and bars:
            thinner, factor = bars.size.diameter - 0.1, max(severity, 1.1)
            sizes = (thinner / severity**0.5, thinner)
            # ACI's lengths are for the full strength, so more bars do not shorten them.
            can_spare = not self.basis.rules.is_aci and need.spared * factor <= MOST_SPARED
            if largest := next((s for s in sizes if self.cage.best(name, self.needs, s)), None):
                self.set(name, largest=largest)
            elif can_spare and self.can_grow(name):
                self.grow(self.cage.named[name], factor)
                self.set(name, spared=need.spared * factor)
            else:
                self.set(name, ends="plated", largest=inf, bars=None)

    def mesh(self, at: Point, way: Floats) -> Place | None:
        """The user's own comes first, if it is to be sized."""
        own = self.cage.nearest(at, way, Role.USERS_WEB)
        if own and own.shape.envelope.dwithin(shapely.Point(at), 100) and self.can_grow(own.name):
            return own
        return self.cage.nearest(at, way, Role.MESH)

    def links(self, at: Point) -> Place | None:
        return self.mesh(at, AXES[1 - self.basis.member.part_at(at).along])

    def tie(self, at: Point) -> Place | None:
        """At this face, if it has one. Again the user's own comes first."""
        part = self.basis.member.part_at(at)
        for role in (Role.USERS_BARS, Role.TIE):
            own = self.cage.nearest(at, AXES[part.along], role)
            if own and own.distance(at) < BAND * part.depth and self.can_grow(own.name):
                return own
        return None
