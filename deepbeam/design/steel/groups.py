"""The group of layers about a place on one bar, with its covers and spacings.

Bond and cracks depend on a bar's near neighbours, wherever it lies. The tie of a whole section,
which gives its effective depth, is in fem/member/description.py.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from deepbeam.design.member.basis import Basis
from deepbeam_base.arrays import Floats
from fem.member.cuts import Cut

LAYER_GAP = 100.0  # mm, or 4 diameters: bars no further apart are layers of one group
NEAR_EDGE = 200.0  # mm: a bar further from every edge is governed by the side faces


@dataclass(frozen=True)
class Group:
    """A bar with its neighbouring layers, seen from the nearer edge."""

    section: Cut
    inward: Floats  # from that edge
    own: float  # the distance from that edge of the bar itself
    outer: float  # of the outermost layer
    inner: float
    centroid: float
    area: float
    diameter: float  # the equivalent one (EN 1992-1-1, Eq. 7.12)
    outer_count: int  # of bars in the outermost layer
    own_count: int  # of bars in the bar's own
    gap: float  # to the next layer, or infinite

    @property
    def is_at_edge(self) -> bool:
        return self.outer <= NEAR_EDGE

    def across(self, width: float, count: int, cover: float) -> tuple[float, float]:
        """The distance of a layer's bars from the side faces, and between their centres."""
        side = self.outer if self.is_at_edge else cover + self.diameter / 2
        if count == 1:
            return width / 2, width
        side = min(side, width / (count + 1) if side > width / 4 else side)
        return side, (width - 2 * side) / (count - 1)


def group_at(basis: Basis, bar: int, xy: Floats, direction: Floats) -> Group:
    cuts = basis.member.through_concrete
    section = cuts.cut(xy, direction)
    others = ~cuts.is_stirrup[section.bars] & (section.bars != bar)
    offsets, bars = np.r_[0.0, section.offsets[others]], np.r_[bar, section.bars[others]]
    order = np.argsort(offsets)
    most = min(max(LAYER_GAP, 4 * basis.bars[bar].diameter), section.depth / 3)
    group = np.empty(len(order), np.int64)
    group[order] = np.cumsum(np.r_[0, np.diff(offsets[order]) > most])
    offsets, bars = offsets[group == group[0]], bars[group == group[0]]
    area = cuts.area[bars]
    count, diameter = np.transpose([(basis.bars[i].count, basis.bars[i].diameter) for i in bars])
    from_low = np.average(offsets, weights=area) <= (section.low + section.high) / 2
    inside = offsets - section.low if from_low else section.high - offsets
    beside = np.abs(offsets) < diameter[0]
    return Group(
        section=section,
        inward=section.normal if from_low else -section.normal,
        own=float(inside[0]),
        outer=float(inside.min()),
        inner=float(inside.max()),
        centroid=float(np.average(inside, weights=area)),
        area=float(area.sum()),
        diameter=float((count * diameter**2).sum() / (count * diameter).sum()),
        outer_count=int(count[inside < inside.min() + diameter.max()].sum()),
        own_count=int(count[beside].sum()),
        gap=float(np.abs(offsets[~beside]).min(initial=np.inf)),
    )
