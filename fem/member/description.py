"""A member as an engineer describes it: parts, and in each the sections, ties and web steel."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from constitutive.properties import Steel
from deepbeam_base.arrays import Floats, Ints
from fem.member.columns import TOUCH
from fem.member.cuts import Cuts, chords, outline_of, width_at
from fem.member.division import parts_of
from fem.member.parts import IsDeep, Part, spans_under_three_depths
from fem.model import AnalysisModel
from mesh.geometry import Point
from mesh.shapes import concrete_shape

OUTER_LAYERS = 0.2  # of the depth: a bar this far inside another is not of the same tie
BARE_DEPTH = 0.8  # of the depth: the effective depth of a face with no tie, as of a wall
STEEPEST = 0.7  # the cosine of 45 degrees: flatter steel does not count for a direction
COVER = 0.1  # of the least depth: stirrups may stop so far from a face or an opening
WEB = (0.2, 0.35, 0.5, 0.65, 0.8)  # of the depth: where the web is sampled
AXES = np.eye(2)


@dataclass(frozen=True)
class Tie:
    """The main bars along one face."""

    bars: tuple[int, ...]  # indices into model.bars
    area: float  # resolved along the axis
    effective_depth: float  # from the other face to their centroid


@dataclass(frozen=True)
class CrossSection:
    along: int
    station: float
    low: float  # its faces, across the axis
    high: float
    solid: float  # its depth less any openings
    width: float  # of the web
    ties: tuple[Tie, Tie]  # at its low face, and at its high one

    @property
    def depth(self) -> float:
        return self.high - self.low

    def at(self, share: float = 0.5) -> Point:
        """The point that is this part of the way from the low face to the high."""
        level = self.low + share * self.depth
        return (level, self.station) if self.along else (self.station, level)

    def strips(self, side: int, count: int, reach: float | None = None) -> Floats:
        """The middles of equal strips, from the low face (0) or the high (1) to `reach` from it."""
        shares = (np.arange(count) + 0.5) / count * (1.0 if reach is None else reach / self.depth)
        return np.array([self.at(abs(side - share)) for share in shares])

    def tie(self, moment: float) -> Tie:
        """The one that a moment stretches. A positive moment stretches the low face."""
        return self.ties[int(moment < 0)]


@dataclass(frozen=True)
class WebLayer:
    """Parallel bars in the web, at one place."""

    name: str
    ratio: float  # their area over the width and their spacing along the member
    cosine: float  # with the direction asked for
    steel: Steel
    spacing: float | None  # None if they are smeared
    bar: int | None = None  # the nearest, as an index into model.bars


class Member:
    """`is_deep` tells a deep beam from a slender one, which each code does in its own way."""

    def __init__(self, model: AnalysisModel, is_deep: IsDeep = spans_under_three_depths) -> None:
        self.model, self._is_deep = model, is_deep
        self.outline, self.shape = outline_of(model), concrete_shape(model.geometry)
        self._sections: dict[tuple[str, float], CrossSection] = {}

    @cached_property
    def parts(self) -> list[Part]:
        return parts_of(self.model, self._is_deep)

    @property
    def along(self) -> int:
        """The axis of the member as a whole: 0 for a beam along x, 1 for a wall along y."""
        return self.parts[0].along

    def part_at(self, xy: Floats | Point) -> Part:
        return min(self.parts, key=lambda part: round(part.shape.distance(shapely.Point(xy)), 2))

    def section(self, part: Part, station: float) -> CrossSection:
        key = part.name, station
        if key not in self._sections:
            inside = np.clip(station, part.start + 1e-3, part.end - 1e-3)
            self._sections[key] = self._section(part, float(inside))
        return self._sections[key]

    def typical_section(self, part: Part) -> CrossSection:
        """At the root of a cantilever, and in the middle of a span."""
        return self.section(part, part.faces[0] if part.is_cantilever else part.middle)

    def widths(self, places: Floats) -> Floats:
        """Of the concrete at each place."""
        return np.array([width_at(self.model, xy) for xy in places])

    def _section(self, part: Part, station: float) -> CrossSection:
        along = part.along
        low, high = max(chords(part.shape, along, station), key=lambda own: own[1] - own[0])
        solid = np.clip(chords(self.shape, along, station) or [(low, low)], low, high)
        points = (
            np.outer(low + np.array(WEB) * (high - low), AXES[1 - along]) + station * AXES[along]
        )
        bars, areas, covers = self.ties_at(along, *np.array([[station], [low], [high]]))
        ties = []
        for area, inside in zip(areas[:, 0], covers[:, 0], strict=True):
            cover = inside @ area / area.sum() if area.any() else (1 - BARE_DEPTH) * (high - low)
            own = tuple(bars[area > 0].tolist())
            ties.append(Tie(own, float(area.sum()), float(high - low - cover)))
        width = float(self.widths(points).min())
        net = float(np.diff(solid).sum())
        return CrossSection(along, station, low, high, net, width, (ties[0], ties[1]))

    def ties_at(
        self, along: int, stations: Floats, low: Floats, high: Floats
    ) -> tuple[Ints, Floats, Floats]:
        """The outer layers of bars in each half of many sections, with faces at `low` and `high`.

        For each straight length of bar: its bar; then, as (2 faces, stations, lengths), the area
        that it gives to the tie, and its distance from the face.
        """
        bars, areas, levels = self.through_outline.main_bars(along, stations)
        depth = (high - low)[:, None]
        inside = np.array([levels - low[:, None], high[:, None] - levels])
        near = (areas > 0) & (inside >= -TOUCH) & (inside < depth / 2 + TOUCH)
        outermost = inside.min(axis=2, where=near, initial=np.inf, keepdims=True)
        return bars, areas * (near & (inside <= outermost + OUTER_LAYERS * depth)), inside

    def is_in_web(self, xy: Floats | Point) -> bool:
        """Whether web steel can be expected there, and not only its cover."""
        return bool(shapely.contains_xy(self._through_web.shape, *xy))

    def web_steel(self, xy: Floats | Point, axis: int) -> list[WebLayer]:
        """What runs along x (0) or y (1) at a place: the smeared layers, then the separate bars."""
        model, place, direction = self.model, np.array(xy), AXES[axis]
        width, found = width_at(model, place), []
        for web in model.web_steel:
            cosine = float(abs(direction @ (np.cos(web.angle), np.sin(web.angle))))
            within = not web.polygon or shapely.intersects_xy(shapely.Polygon(web.polygon), *xy)
            if within and cosine > STEEPEST:
                ratio = web.ratio * cosine * model.thickness / width
                found.append(WebLayer(web.name, ratio, cosine, web.steel, None))
        cut = self._through_web.cut(place, direction, STEEPEST)
        if not len(cut.bars):
            return found
        # Bars that lie together are one, and beyond the last bar its mirror image stands in.
        offsets, first, which = np.unique(cut.offsets.round(3), True, True)
        areas = np.bincount(which, self._through_web.area[cut.bars])
        offsets = np.r_[2 * cut.low - offsets[0], offsets, 2 * cut.high - offsets[-1]]
        after = int(np.clip(np.searchsorted(offsets, 0.0), 1, len(offsets) - 1))
        gap = max(float(offsets[after] - offsets[after - 1]), 1.0)
        if after in (1, len(offsets) - 1):  # stirrups may end one whole spacing from an edge
            gap /= 2
        beside = np.clip([after - 2, after - 1], 0, len(areas) - 1)
        lighter = beside[areas[beside].argmin()]
        index, cosine = int(cut.bars[first[lighter]]), float(cut.cosines[first[lighter]])
        bar, ratio = model.bars[index], float(areas[lighter]) / (width * gap)
        return [*found, WebLayer(bar.name, ratio, cosine, bar.steel, gap, index)]

    @cached_property
    def through_concrete(self) -> Cuts:
        """Cuts that stop at an opening."""
        return Cuts(self.model, self.shape)

    @cached_property
    def through_outline(self) -> Cuts:
        """Cuts that pass through openings."""
        return Cuts(self.model, self.outline)

    @cached_property
    def _through_web(self) -> Cuts:
        """Stirrups stop at their cover, and the strip that they leave by an opening is no gap."""
        tips = [
            tip for bar in self.model.bars if bar.stirrup for tip in (bar.points[0], bar.points[-1])
        ]
        gaps = shapely.distance(shapely.points(np.reshape(tips, (-1, 2))), self.shape.boundary)
        least = min(part.depth for part in self.parts)
        inset = gaps[gaps <= max(COVER * least, min(75.0, least / 4))].max(initial=0.0)
        core = self.shape.buffer(-inset - 1e-3, join_style="mitre")
        return Cuts(self.model, self.shape if core.is_empty else core)
