"""What to change in the steel when a check fails. A remedy only ever asks for more."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from math import dist

import numpy as np
import shapely

from deepbeam.design.codes.columns import least_column_bars
from deepbeam.design.codes.materials import least_stirrups
from deepbeam.design.field import Field
from deepbeam.design.member.basis import Basis
from deepbeam.design.records import Check, Findings, Strength
from deepbeam.designer.cage import Cage, Needs
from deepbeam.designer.choices import Need, breadth_of, width_of
from deepbeam.designer.cracks import OWN, THINNER, causes
from deepbeam.designer.laying import Laid
from deepbeam.designer.places import Place, Role
from deepbeam.designer.work import margin, shares
from deepbeam_base.arrays import Floats
from fem.member.description import AXES, CrossSection
from fem.member.parts import Kind
from mesh.geometry import Point

MOST_GROWTH, BLIND_GROWTH = 1.6, 1.3  # in one step; and where a run has no answer to go by
NEARLY_BEST = 0.5  # of the best gain for its weight: an entry that gives so much grows too
LONGER, MOST_SPARED = 1.3, 1.5  # on an anchorage in one step; and on an area, to keep its hooks
SPARE = 1.03  # on a crack that is too wide, so that the next trial does not just fail


class Remedies:
    """`basis` is that of the trial, which was laid from `needs`."""

    def __init__(self, cage: Cage, needs: Needs, laid: Laid, basis: Basis) -> None:
        self.cage, self.laid, self.basis = cage, laid, basis
        self.before, self.needs = needs, dict(needs)
        self.fyk = basis.design.steel.fyk if basis.design.steel else 0.0

    def for_findings(self, findings: Findings) -> Needs:
        for found in findings.strength:
            if found.field is None:
                self._all(BLIND_GROWTH, *Role)
            elif margin(found.field) < 1:
                self._strength(found.field)
        self._keep_cracks(findings)
        return self.for_checks(findings.checks, findings)

    def for_checks(self, checks: Iterable[Check], findings: Findings | None = None) -> Needs:
        for check in (own for own in checks if not own.passed):
            if check.kind == "deflection" and findings:
                self._deflection(check, findings)
            elif check.kind == "crack_width" and check.place and findings:
                self._cracks(check, findings)
            elif check.kind == "steel_stress" and check.place:
                self._scale(check.name, check.place, check.severity)
            elif check.kind == "crack_width":  # a run in service failed, as a bare web may
                self._all(BLIND_GROWTH, Role.MESH)
            elif (
                check.is_made
                and check.place
                and (remedy := getattr(self, f"_{check.kind}_check", None))
            ):
                remedy(check, check.place, check.demand, check.limit)
        return self.needs

    def for_columns(self, strength: list[Strength]) -> None:
        fields, basis = [found.field for found in strength if found.field], self.basis
        for place in self.cage.places:
            is_ours = place.role == Role.TIE and place.name not in self.cage.served
            if is_ours and place.part.kind == Kind.COLUMN and fields:
                sections = basis.webs[place.part.name].sections
                force = max(-field.forces(sections).axial.min() for field in fields)
                area = place.part.depth * width_of(basis, place)
                least = least_column_bars(basis.rules, area, force, basis.least_fck, self.fyk)
                self._set(place.name, least=max(self.needs[place.name].least, least / 2))

    def _set(self, name: str, **changes: object) -> None:
        self.needs[name] = replace(self.needs[name], **changes)  # type: ignore[arg-type]

    def _at_least(self, place: Place | None, area: float) -> None:
        """By a rule, which holds whatever the other bars become."""
        if place:
            has = self.before[place.name].has
            self._set(place.name, least=max(self.needs[place.name].least, area, 1.001 * has, 1.0))

    def _has(self, place: Place | None) -> float:
        return self.before[place.name].has if place else 0.0

    def _grow(self, name: str, area: float) -> None:
        """By one step at least."""
        self._set(name, area=max(self.needs[name].area, area, 1.001 * self.before[name].has, 1.0))

    def _keep_cracks(self, findings: Findings) -> None:
        """They must be no worse, or still pass, if their bars are chosen again."""
        used = {c.name: min(c.severity, 1.0) for c in findings.checks if c.kind == "crack_width"}
        for name, need in self.before.items():
            if need.bars and (share := used.get(self.laid.names.get(name, name))):
                self._set(name, grip=need.bars.grip * share ** (2 * OWN))
                if name in self.laid.names:
                    self._set(name, largest=need.bars.size.diameter / share ** (1 / THINNER))

    def _cracks(self, check: Check, findings: Findings) -> None:
        """Thinner bars come first, as they cost nothing."""
        crossed, left = self.cage.owner(check.name, check.place or (0, 0)), SPARE
        if (bars := self.before.get(crossed, Need()).bars) and bars.spacing:
            self._set(crossed, is_thin=True, bars=None)
            if not any(cause.is_crossed for cause in causes(check, findings)):
                thinner = self.cage.best(crossed, self.needs) or bars
                left *= min(thinner.size.diameter / bars.size.diameter, 1.0) ** THINNER
        for name, at, factor, is_crossed in causes(check, findings, left):
            if factor > 1 and is_crossed and bars and self.can_grow(crossed):
                self._set(crossed, grip=max(self.needs[crossed].grip, min(factor, 2) * bars.grip))
            elif factor > 1:
                self._scale(name, at, min(factor, 2.0))

    def can_grow(self, name: str) -> bool:
        need = self.before.get(name)
        fullest = need and self.cage.fullest(name, need)
        return bool(need and fullest and fullest.area > need.has)

    def _scale(self, name: str, at: Point, factor: float) -> None:
        """The user's bars, and those that can grow no more, are helped by the nearest of ours."""
        if self.can_grow(owner := self.cage.owner(name, at)):
            self._grow(owner, factor * self.before[owner].has)
            return
        bars = [index for index, bar in enumerate(self.basis.model.bars) if bar.name == name]
        webs = [web for web in self.basis.model.web_steel if web.name == name]
        bar = self.basis.model.bars[bars[0]] if bars else None
        run = (
            np.subtract(*bar.points[:2])
            if bar
            else np.array([np.cos(webs[0].angle), np.sin(webs[0].angle)])
        )
        way = AXES[np.abs(run).argmax()]
        tie = self.cage.nearest(at, way, (Role.TIE, Role.HANGERS))
        is_main = bar and not bar.stirrup and tie and tie.name != name
        if is_main and bar and tie and _distance(tie, at) < 0.3 * tie.part.depth:
            self._grow(tie.name, factor * self._has(tie) + (factor - 1) * bar.area)
        elif mesh := self.cage.nearest(at, way, (Role.MESH,)):
            self._grow(mesh.name, max(factor * self._has(mesh), self._lightest(mesh)))

    def _lightest(self, mesh: Place) -> float:
        ratio = least_stirrups(self.basis.rules, self.basis.most_fck, self.fyk)
        return ratio * width_of(self.basis, mesh) * breadth_of(mesh)

    def _all(self, factor: float, *roles: Role) -> None:
        for name, place in self.cage.named.items():
            if place.role in roles:
                lightest = self._lightest(place) if place.role == Role.MESH else 0.0
                self._grow(name, max(factor * self.before[name].has, lightest))

    def _strength(self, field: Field) -> None:
        found = shares(field)
        able = {n: own for n, own in found.items() if n not in self.before or self.can_grow(n)}
        best = max((own.per_volume for own in able.values()), default=0.0)
        chosen = {n: own for n, own in able.items() if own.per_volume >= NEARLY_BEST * best}
        share = sum(own.share for own in chosen.values())
        factor = min(1 + (1 / margin(field) - 1) / max(share, 1e-6), MOST_GROWTH)
        for name, own in chosen.items():
            if own.slip and name in self.before and self.before[name].ends != "plated":
                self._anchor(name, own.slip, 1.0)
            else:
                self._scale(name, own.place, factor)
        if factor == MOST_GROWTH and share < 0.1:  # what gives way has no steel in it
            for name, place in self.cage.named.items():
                if place.role == Role.MESH and not self.before[name].bars:
                    self._grow(name, self._lightest(place))

    def _deflection(self, check: Check, findings: Findings) -> None:
        """The ties that are stressed most hold most of the curvature."""
        ties = {own.name for found in findings.service for own in found.long_term if not own.is_web}
        stresses = [c for c in findings.checks if c.kind == "steel_stress" and c.name in ties]
        most = max((own.severity for own in stresses), default=0.0)
        for own in stresses:
            if own.place and own.severity >= NEARLY_BEST * most:
                self._scale(own.name, own.place, min(check.severity**2, MOST_GROWTH))

    def _anchor(self, name: str, at: Point, severity: float) -> None:
        """In turn: a longer bar, hooks, thinner bars, more of them, and at last end plates."""
        need = self.before[name]
        if not need.bars:
            return
        tips = [
            t
            for bar in self.basis.model.bars
            if bar.name == name
            for t in (bar.points[0], bar.points[-1])
        ]
        tip = min(tips, key=lambda own: dist(own, at))
        if any(dist(tip, own) < 1 for own in self.laid.open_ends):
            self._set(name, reach=LONGER * need.reach)
        elif need.ends == "free":
            self._set(name, ends="hooked")
        elif need.ends == "hooked":
            thinner = need.bars.size.diameter - 0.1
            spared = need.spared * max(severity, 1.1)
            for largest in (thinner / severity**0.5, thinner):
                if self.cage.best(name, self.before, largest):
                    self._set(name, largest=largest)
                    return
            if not self.basis.rules.is_aci and spared <= MOST_SPARED and self.can_grow(name):
                self._grow(name, need.has * spared / need.spared)
                self._set(name, spared=spared)
            else:
                self._set(name, ends="plated", largest=np.inf, bars=None)

    def _section(self, at: Point) -> CrossSection:
        part = self.basis.member.part_at(at)
        return self.basis.member.section(part, at[part.along])

    def _mesh(self, at: Point, way: Floats) -> Place | None:
        return self.cage.nearest(at, way, (Role.MESH,))

    def _links(self, at: Point) -> Place | None:
        return self._mesh(at, AXES[1 - self.basis.member.part_at(at).along])

    def _tie(self, at: Point, section: CrossSection) -> Place | None:
        way = AXES[section.along]
        drawn, ours = (self.cage.nearest(at, way, (role,)) for role in (Role.DRAWN, Role.TIE))
        is_theirs = drawn and _distance(drawn, at) < section.depth / 4 and self.can_grow(drawn.name)
        return drawn if is_theirs and drawn and drawn.key.startswith("bars") else ours

    # One method for each kind of check, which `for_checks` finds by its name.

    def _anchorage_check(self, check: Check, at: Point, demand: float, limit: float) -> None:
        if check.name in self.before:
            self._anchor(check.name, at, check.severity)
        elif not self.basis.rules.is_aci and check.severity < MOST_GROWTH:
            self._scale(check.name, at, check.severity)  # more bars beside it lower its stress

    _lap_check = _anchorage_check

    def _shear_check(self, check: Check, at: Point, demand: float, limit: float) -> None:
        if links := self._links(at):
            factor = min(check.severity, MOST_GROWTH)
            self._at_least(links, max(factor * self._has(links), self._lightest(links)))

    def _shear_limit_check(self, check: Check, at: Point, demand: float, limit: float) -> None:
        """The Eurocode allows a web with links more, and a node that they confine."""
        links = self._links(at)
        if links and not self.basis.rules.is_aci and self._has(links) < self._lightest(links):
            self._at_least(links, self._lightest(links))

    _node_check = _shear_limit_check

    def _web_steel_check(self, check: Check, at: Point, demand: float, limit: float) -> None:
        if mesh := self._mesh(at, AXES[int("vertical" in check.name)]):
            size = width_of(self.basis, mesh) * breadth_of(mesh) if check.quantity == "ratio" else 1
            self._at_least(mesh, self._has(mesh) + (demand - limit) * size * (1 - 1e-9))

    def _web_spacing_check(self, check: Check, at: Point, demand: float, limit: float) -> None:
        if mesh := self._mesh(at, AXES[int("vertical" in check.name)]):
            need, bars = self.needs[mesh.name], self.before[mesh.name].bars
            widest = min(need.widest, limit, bars.spacing - 1 if bars else np.inf)
            self._set(mesh.name, widest=widest, least=max(need.least, 1.0))

    def _leg_spacing_check(self, check: Check, at: Point, demand: float, limit: float) -> None:
        links = self._links(at)
        name = (
            check.name
            if check.name in self.before and not self._has(links)
            else links and links.name
        )
        if name and (bars := self.before[name].bars):
            self._set(name, across=(bars.count + 1, np.inf))

    def _tension_steel_check(self, check: Check, at: Point, demand: float, limit: float) -> None:
        section = self._section(at)
        tie, side = self._tie(at, section), int(check.name in ("top", "right"))
        lack = (demand - limit) * section.width * section.ties[side].effective_depth
        if not tie or _distance(tie, at) > section.depth / 4:  # a sloping face has no bars
            tie, lack = self._mesh(at, AXES[section.along]), 2 * lack
        self._at_least(tie, self._has(tie) + lack)

    def _support_steel_check(self, check: Check, at: Point, demand: float, limit: float) -> None:
        tie = self.cage.nearest(at, AXES[self._section(at).along], (Role.TIE,))
        self._at_least(tie, self._has(tie) + demand - limit)

    def _most_steel_check(self, check: Check, at: Point, demand: float, limit: float) -> None:
        """ACI's limit is on ductility, which bars at the other face restore."""
        if self.basis.rules.is_aci:
            section = self._section(at)
            tie = self._tie(section.at(int(check.name in ("bottom", "left"))), section)
            self._at_least(tie, self._has(tie) + demand - limit)

    def _fit_check(self, check: Check, at: Point, demand: float, limit: float) -> None:
        if bars := self.before.get(check.name, Need()).bars:
            self._set(check.name, across=(1, bars.across - 1))

    def _cover_check(self, check: Check, at: Point, demand: float, limit: float) -> None:
        if bars := self.before.get(check.name, Need()).bars:
            self._set(check.name, largest=bars.size.diameter - 0.1)

    _bar_spacing_check = _cover_check


def _distance(place: Place, at: Point) -> float:
    return float(place.shape.distance(shapely.Point(at)))
