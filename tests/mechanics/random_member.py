"""Seeded simple spans, from a/d = 0.5 to 5, and the changes whose effect mechanics knows."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

import deepbeam


@dataclass(frozen=True)
class Member:
    depth: float
    width: float
    slenderness: float  # a/d
    plate: float
    fc: float
    tie: float  # a ratio, as are the next three
    top_bars: float
    stirrups: float
    web_bars: float = 0.0
    fy: float = 600.0
    stirrup_fy: float = 500.0
    two_loads: bool = False
    overhang: float = 0.5  # of the depth
    stirrup_spacing: float | None = None  # of d; smeared if None
    column_bars: bool = False
    small_holes: bool = False
    axial_stress: float = 0.0  # MPa, tension positive

    def scaled(self, name, factor):
        return replace(self, **{name: factor * getattr(self, name)})

    def tables(self):
        h, b, d = self.depth, self.width, 0.9 * self.depth
        left, a = self.overhang * h, self.slenderness * d
        length = 2 * (left + a) + self.two_loads * (self.plate + h / 2)
        supports, loads = (sorted({x, round(length - x, 6)}) for x in np.round([left, left + a], 6))
        bars = [dict(y=h - d, area=self.tie * b * d, fy=self.fy)]
        if self.top_bars:
            bars.append(dict(y=d, area=self.top_bars * b * d, fy=600))
        if self.column_bars:
            places = np.add.outer(supports + loads, [-0.4 * self.plate, 0.4 * self.plate])
            bars += [dict(x=x, area=0.008 * b * h, fy=500) for x in places.ravel()]
        tables = dict(
            units="SI",
            beam=dict(length=length, depth=h, width=b),
            concrete=dict(fc=self.fc),
            bars=bars,
            stirrups=self._web(),
            supports=[dict(x=x, plate=self.plate) for x in supports],
            loads=[dict(name="P", x=x, plate=self.plate) for x in loads],
        )
        if self.small_holes:
            hole = dict(y=0.75 * h, width=h / 12, height=h / 12)
            tables["openings"] = [hole | dict(x=x) for x in (h / 5, length - h / 5)]
        if self.axial_stress:
            force, ends = abs(self.axial_stress) * b * h / 1000, ("left", "right")
            ways = ends if self.axial_stress > 0 else ends[::-1]
            tables["loads"] += [
                dict(name="N", face=end, direction=way, force=force)
                for end, way in zip(ends, ways, strict=True)
            ]
            tables["stages"] = [dict(loads=["N"]), dict(loads=["P"])]
        return tables

    def _web(self):
        d, web = 0.9 * self.depth, []
        if self.stirrup_spacing:
            spacing = self.stirrup_spacing * d
            area = self.stirrups * self.width * spacing
            web.append(dict(area=area, spacing=spacing, fy=self.stirrup_fy))
        elif self.stirrups:
            web.append(dict(ratio=self.stirrups, fy=self.stirrup_fy))
        if self.web_bars:
            web.append(dict(ratio=self.web_bars, fy=500, angle=0, bottom=self.depth - d, top=d))
        return web


def random_member(seed):
    """In turn with no stirrups, light ones and more. Every other one is short, as most are."""
    draw = np.random.default_rng(seed).uniform
    depth = float(np.exp(draw(np.log(300), np.log(3000))))
    slenderness, tie, fc = draw(0.5, 5 if seed % 2 else 2.8), draw(0.01, 0.03), draw(25, 70)
    stirrups = (0.0, draw(0, 0.002), draw(0.002, 0.01))[seed % 3]
    two_loads, plate = draw() < 0.3, draw(0.15, 0.3) * depth
    width, top_bars = max(200.0, depth / 4), 0.2 * tie * bool(stirrups)
    return Member(
        depth, width, slenderness, plate, fc, tie, top_bars, stirrups, two_loads=two_loads
    )


@cache
def _solved(member):
    result = deepbeam.Model(**member.tables()).run()
    assert result.status == "peak", result.reason
    return result.capacity, result.failure.family


def capacity(member):
    return _solved(member)[0]


def fails_in_shear(member):
    return _solved(member)[1] == "shear"


def gain(member, **changes):
    return capacity(replace(member, **changes)) / capacity(member)
