"""The arrangements of bars that fit in a place, and the best of them for a need."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from math import ceil, inf
from typing import NamedTuple

import numpy as np
import shapely

from constitutive.properties import BarEnd
from deepbeam.design.codes.web_shear import BY_TRUSS_ALONE
from deepbeam.design.detailing.clear_spacing import least_gap
from deepbeam.design.detailing.cover import least_cover
from deepbeam.design.member.basis import Basis
from deepbeam.design.records import point
from deepbeam.designer.places import BAND, Place, Role
from deepbeam.designer.stock import Size, Stock
from deepbeam.modelfile import schema
from fem.member.parts import Kind

USUAL_TIE = 12.0  # mm, at least
USUAL_LINK = 12.0  # mm: room for links so thick is left beside a tie
WIDEST, CLOSE = 12, 4  # inches or 25 mm: the most between bars, and where fixing them gets slow
HANGERS_BAND = 0.3  # of the depth: links further off are too far from their corner
MOST_LAYERS, MOST_HANGERS, MOST_RATIO = 6, 8, 0.03
# What is worth a little more steel. Each is a share of the mass.
PER_LAYER, PER_PAIR_OF_LEGS, IF_CLOSE = 0.06, 0.08, 0.1
THICKNESS = 0.4  # the power of the diameter in `grip`
PER_BAR, PER_LINK = 4.0, 1.0  # mm, over the diameter


class Bars(NamedTuple):
    size: Size
    count: int  # of a tie, in all; or the legs of one link
    rows: float  # layers of a tie; or links, of which a mesh has its breadth over their spacing
    spacing: float
    area: float  # of them all
    effort: float  # the area, with the shares above

    @property
    def per_row(self) -> float:
        return self.across * self.size.area

    @property
    def grip(self) -> float:
        """What cracks depend on: thin bars do more for their area."""
        return float(self.area / self.size.diameter**THICKNESS)

    @property
    def across(self) -> int:
        """Side by side, in the fullest row."""
        return self.count if self.spacing else ceil(self.count / self.rows)


@dataclass(frozen=True)
class Need:
    """What the checks have asked of a place so far, and the bars that it has."""

    area: float = 0.0  # by the stresses, which change as other bars do
    least: float = 0.0  # by the rules, which do not
    grip: float = 0.0  # by the cracks
    is_thin: bool = False  # it is crossed by wide cracks that other steel controls
    largest: float = inf  # diameter
    widest: float = inf  # spacing
    across: tuple[int, float] = (1, inf)  # the fewest side by side, and the most
    rows: float = inf  # the most for which there is room
    spared: float = 1.0  # the factor on its area that has gone to lower the stress in its hooks
    ends: BarEnd = "hooked"  # where it stops at a face
    reach: float = 1.0  # times its anchorage length, where it stops inside the concrete
    bars: Bars | None = None

    @property
    def has(self) -> float:
        return self.bars.area if self.bars else 0.0

    @property
    def is_some(self) -> bool:
        return max(self.area, self.least, self.grip) > 0

    def given(self, bars: Bars | None) -> Need:
        """They may be thicker than was asked, if no thinner ones fit."""
        return replace(
            self, bars=bars, largest=max(self.largest, bars.size.diameter if bars else 0)
        )

    def allows(self, bars: Bars) -> bool:
        return (
            bars.area >= max(self.area, self.least) * (1 - 1e-9)
            and bars.grip >= self.grip * (1 - 1e-9)
            and bars.size.diameter <= self.largest
            and bars.spacing <= self.widest * (1 + 1e-9)
            and self.across[0] <= bars.across <= self.across[1]
            and bars.rows <= self.rows
        )


def width_of(basis: Basis, place: Place) -> float:
    """The least of the concrete that its bars lie in."""
    if place.role == Role.TIE:
        lines = place.shape.offset_curve(0)
        lines = shapely.transform(lines, lambda xy: xy + 2 * basis.rules["cover"] * place.inward)
    elif place.role == Role.DRAWN:
        lines = place.shape
    else:
        section = basis.member.typical_section(place.part)
        return section.width
    shares = np.linspace(0.05, 0.95, 10)
    xy = shapely.get_coordinates(shapely.line_interpolate_point(lines, shares, normalized=True))
    return float(basis.member.widths(xy).min())


def breadth_of(place: Place) -> float:
    """Of a mesh's zone, across its bars."""
    return float(np.ptp(place.shape.bounds[1 - place.axis :: 2]))


def length_of(basis: Basis, place: Place) -> float:
    """Of its bars, roughly."""
    if place.role == Role.MESH:
        return float((place.shape & basis.member.shape).area) / breadth_of(place)
    if place.role == Role.HANGERS:
        return place.part.depth
    return float(place.shape.length) + sum(own + 500 for own in place.run_on if own is not None)


def gap_of(basis: Basis, place: Place, size: Size) -> float:
    """Clear, between bars and between layers. It lets aggregate of 20 mm pass in any case."""
    at = point(shapely.get_coordinates(place.shape.centroid)[0])
    return max(least_gap(basis, size.diameter, at, place.way, True)[0], basis.inches(1.1))


def side_of(basis: Basis, size: Size, link: float) -> float:
    """From a face to the side of a main bar."""
    return max(basis.rules["cover"] + link, least_cover(basis, (0, 0), size.diameter)[0])


def catalogue(basis: Basis, stock: Stock, place: Place) -> list[Bars]:
    is_web = place.role in (Role.MESH, Role.HANGERS) or isinstance(place.entry, schema.Stirrups)
    sizes, entry = stock.ties, place.entry
    if is_web:
        sizes = stock.links if _is_closed(place) else stock.sizes
    if entry and (given := entry.size or entry.diameter):
        sizes = [stock.size(given)]
    found = (_webs if is_web else _layers)(basis, stock, place, sizes)
    each = PER_LINK if is_web else PER_BAR
    count = getattr(entry, "legs" if is_web else "count", None)
    return [
        own._replace(effort=own.effort * (1 + each / own.size.diameter + _is_slight(own)))
        for own in found
        if count in (None, own.count)
    ]


def _is_closed(place: Place) -> bool:
    """Whether web steel is bent round the section, and not laid along each side."""
    return bool(place.is_link or place.entry or place.part.kind == Kind.CORBEL)


def _is_slight(bars: Bars) -> bool:
    """Such main bars are only for a short anchorage."""
    return not bars.spacing and bars.size.diameter < USUAL_TIE


def _layers(basis: Basis, stock: Stock, place: Place, sizes: list[Size]) -> Iterator[Bars]:
    width, link = width_of(basis, place), max(USUAL_LINK, stock.links[0].diameter)
    for size in sizes:
        gap, room = gap_of(basis, place, size), width - 2 * side_of(basis, size, link)
        pitch = size.diameter + gap
        fewest, most = ceil(room / (WIDEST * stock.inch)) + 1, int((room + gap) // pitch)
        layers = np.clip(1 + (BAND * place.part.depth - stock.cover) // pitch, 1, MOST_LAYERS)
        if place.entry:
            fewest, layers = getattr(place.entry, "count", None) or fewest, 1
        for rows in range(
            1, int(layers) + 1 if size.diameter >= min(USUAL_TIE, sizes[-1].diameter) else 2
        ):
            for count in range(rows * min(fewest, max(most, 1)), rows * most + 1):
                area = count * size.area
                yield Bars(size, count, rows, 0.0, area, area * (1 + PER_LAYER * (rows - 1) ** 2))


def _webs(basis: Basis, stock: Stock, place: Place, sizes: list[Size]) -> Iterator[Bars]:
    width, inch, entry = width_of(basis, place), stock.inch, place.entry
    room = width - 2 * stock.cover
    legs = range(2, max(int(room // (CLOSE * inch)) + 1, 2) + 1, 2) if _is_closed(place) else [2]
    if isinstance(entry, schema.Stirrups):
        rows = len(place.shape.geoms)
        legs, ways = [entry.legs] if entry.legs else legs, [(rows, entry.spacing or inch)]
    elif place.role == Role.HANGERS:
        close = stock.rounded_up(2.4 * inch)
        most = np.clip(1 + HANGERS_BAND * place.part.depth // close, 3, MOST_HANGERS)
        ways = [(rows, close) for rows in range(2, int(most) + 1)]
    else:  # a corbel or a nib has three links at least
        widest = place.part.depth / 3 / inch if place.part.kind in BY_TRUSS_ALONE else WIDEST
        steps = range(2, int(np.clip(widest, CLOSE, WIDEST)) + 1)
        ways = [(breadth_of(place) / (n * inch), n * inch) for n in steps]
    for size, count, (rows, spacing) in product(sizes, legs, ways):
        count = count if room >= 4 * size.diameter + inch else 1  # a thin web has one layer
        area, gap = count * size.area, spacing - size.diameter
        is_light = place.role != Role.MESH or area <= MOST_RATIO * width * spacing
        if is_light and room > size.diameter and (entry or gap >= gap_of(basis, place, size)):
            slow = IF_CLOSE * max(CLOSE - spacing / inch, 0) ** 3 + PER_PAIR_OF_LEGS * (
                count / 2 - 1
            )
            yield Bars(size, count, rows, spacing, rows * area, rows * area * (1 + slow))
