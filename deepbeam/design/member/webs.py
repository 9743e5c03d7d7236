"""The sections along a part at which shear and detailing are checked."""

from __future__ import annotations

from math import sqrt

import numpy as np

from deepbeam.design.codes.materials import ACI_WEB_RATIO, fyd_of, fyk_of, least_stirrups
from deepbeam.design.codes.rules import Rules
from deepbeam.design.codes.web_shear import LEVER_ARM, Web
from deepbeam_base.arrays import Floats
from fem.member.cuts import chords
from fem.member.description import CrossSection, Member
from fem.member.parts import Part
from mesh.geometry import Point

STATIONS, MOST_STATIONS = 8, 160  # in a length equal to the depth, and in a part
TIP = 100.0  # mm: so near the end of a cantilever, its bars have stopped for their cover
SLACK = 1.001  # for stirrups that are the least but for round-off


class Webs:
    """A part's sections, and the stirrups about each."""

    def __init__(self, member: Member, part: Part, rules: Rules, fck: float) -> None:
        self._member, self._rules, self._fck = member, rules, fck
        count = int(min(np.ceil(STATIONS * part.clear / part.depth), MOST_STATIONS))
        self.stations = np.linspace(part.start, part.end, count + 1)
        self.sections = [member.section(part, float(at)) for at in self.stations]
        found = np.array([self._stirrups(section) for section in self.sections])
        # A shear crack is at least as long as the lever arm.
        near = np.abs(self.stations - self.stations[:, None]) <= LEVER_ARM * part.depth / 2
        near &= np.isfinite(found[:, 0])
        self._steel = near @ np.nan_to_num(found) / np.maximum(near.sum(axis=1), 1)[:, None]
        tips = np.array([part.start, part.end])[~np.array(part.held)]
        self._at_tip = (np.abs(self.stations[:, None] - tips) < TIP).any(axis=1)
        # In the joint of a column, the section runs on into a beam.
        whole = (chords(member.outline, part.along, own.station) for own in self.sections)
        self.is_clear = np.array(
            [
                all(b - a < 1.05 * own.depth for a, b in cuts if a <= own.low + own.depth / 2 <= b)
                for own, cuts in zip(self.sections, whole, strict=True)
            ]
        )

    def _stirrups(self, section: CrossSection) -> Floats:
        """Beside an opening, those of the chord that has least. NaN if no chord has a web."""
        member, along = self._member, section.along
        middles = np.mean(
            chords(member.shape, along, section.station) or [(np.nan, np.nan)], axis=1
        )
        places = map(section.at, (middles - section.low) / section.depth)
        found = [
            self._layers(section, xy)
            for xy in places
            if section.low < xy[1 - along] < section.high and member.is_in_web(xy)
        ]
        return min(found, key=lambda own: own[0], default=np.full(4, np.nan))

    def _layers(self, section: CrossSection, xy: Point) -> Floats:
        """The two strengths of a Web; the ratio; and that over the least."""
        rules, found = self._rules, np.zeros(4)
        for layer in self._member.web_steel(xy, 1 - section.along):
            if (layer.spacing or 0.0) <= max(tie.effective_depth for tie in section.ties):
                strength = layer.ratio * fyd_of(rules, layer.steel, is_web=True)
                least = least_stirrups(rules, self._fck, fyk_of(layer.steel))
                sine, ratio = sqrt(max(1 - layer.cosine**2, 0.0)), layer.ratio / layer.cosine
                found += strength * layer.cosine, strength * sine, ratio, ratio / least
        return found

    def web(self, index: int, moment: float, axial: float = 0.0) -> Web:
        """The tie counts only as far as it runs on for a depth to each side."""
        section = self.sections[index]
        stirrups, leaning, of_web, of_least = self._steel[index] * [1, 1, SLACK, SLACK]
        d = section.tie(moment).effective_depth
        near = np.flatnonzero((np.abs(self.stations - section.station) <= d) & ~self._at_tip)
        area = min((self.sections[row].tie(moment).area for row in near), default=0.0)
        ratio, pressure = area / (section.width * d), -axial / (section.width * section.depth)
        holds = of_web >= ACI_WEB_RATIO if self._rules.is_aci else of_least >= 1
        return Web(
            self._fck, d, ratio, pressure, stirrups, leaning, bool(of_least >= 1), bool(holds)
        )
