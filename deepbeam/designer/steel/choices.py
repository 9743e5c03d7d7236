"""The arrangements of bars that fit in a place, and what the checks ask of them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from math import ceil, inf

import numpy as np

from constitutive.properties import BarEnd
from deepbeam.design.codes.web_shear import BY_TRUSS_ALONE
from deepbeam.design.detailing.clear_spacing import least_gap
from deepbeam.design.detailing.cover import least_cover
from deepbeam.design.member.basis import Basis
from deepbeam.designer.steel.places import BAND, Place, Role
from deepbeam.designer.steel.stock import Size, Stock

USUAL_TIE, USUAL_LINK = 12.0, 12.0  # mm: the least, and that for which room is left beside a tie
WIDEST, CLOSE = 12, 4  # inches or 25 mm: the most between bars, and where fixing them gets slow
HANGERS_BAND = 0.3  # of the depth: links further off are too far from their corner
MOST_LAYERS, MOST_HANGERS, MOST_RATIO = 6, 8, 0.03
THICKNESS = 0.4  # the power of the diameter in `grip`
# What is worth a little more steel, as shares of the mass. The last two are over the diameter.
PER_LAYER, PER_PAIR_OF_LEGS, IF_CLOSE, PER_BAR, PER_LINK = 0.06, 0.08, 0.1, 4.0, 1.0


@dataclass(frozen=True, order=True)
class Bars:
    size: Size
    count: int  # of a tie, in all; or the legs of one link
    rows: float  # the layers of a tie; or the links, of which a mesh has its breadth over `spacing`
    spacing: float = 0.0  # of links

    @property
    def area(self) -> float:
        return self.count * self.size.area * (self.rows if self.spacing else 1)

    @property
    def across(self) -> int:
        """Side by side, in the fullest row."""
        return self.count if self.spacing else ceil(self.count / self.rows)

    @property
    def per_row(self) -> float:
        return self.across * self.size.area

    @property
    def grip(self) -> float:
        """What cracks depend on: thin bars do more for their area."""
        return float(self.area / self.size.diameter**THICKNESS)

    @property
    def effort(self) -> float:
        """The area, and more for what is slow to fix. Slight ties are only for short hooks."""
        size = self.size.diameter
        if self.spacing:
            close = IF_CLOSE * max(CLOSE - self.spacing / 25, 0) ** 3
            return self.area * (1 + PER_LINK / size + close + PER_PAIR_OF_LEGS * (self.count // 2))
        layers = PER_LAYER * (self.rows - 1) ** 2
        return self.area * (1 + layers) * (1 + PER_BAR / size + (size < USUAL_TIE))


@dataclass(frozen=True)
class Need:
    """What the checks have asked of a place so far, and the bars that it has."""

    area: float = 0.0  # by the stresses, which change as other bars do
    least: float = 0.0  # area, by the rules, which do not
    grip: float = 0.0
    per_row: float = 0.0
    largest: float = inf  # diameter
    widest: float = inf  # spacing
    fewest: int = 1  # side by side
    most: float = inf
    rows: float = inf  # the most for which there is room
    is_thin: bool = False  # whether the diameter counts as much as the mass
    crack: float = inf  # the utilisation with which its cracks last failed
    ends: BarEnd = "hooked"  # where it stops at a face
    spared: float = 1.0  # the factor on its area that has gone to lower the stress in its hooks
    reach: float = 1.0  # times its anchorage length, where it stops inside the concrete
    bars: Bars | None = None

    @property
    def has(self) -> float:
        return self.bars.area if self.bars else 0.0

    @property
    def is_some(self) -> bool:
        return max(self.area, self.least, self.grip) > 0

    def fits(self, bars: Bars) -> bool:
        is_close = bars.spacing <= self.widest * (1 + 1e-9)
        return is_close and self.fewest <= bars.across <= self.most and bars.rows <= self.rows

    def is_met_by(self, bars: Bars) -> bool:
        return (
            bars.size.diameter <= self.largest
            and bars.area >= max(self.area, self.least) * (1 - 1e-9)
            and bars.grip >= self.grip * (1 - 1e-9)
            and bars.per_row >= self.per_row
            and self.fits(bars)
        )

    def given(self, bars: Bars | None) -> Need:
        """They may be thicker than was asked, if no thinner ones fit."""
        size = bars.size.diameter if bars else 0.0
        return replace(self, bars=bars, largest=max(self.largest, size))


Needs = dict[str, Need]


def gap_of(basis: Basis, place: Place, size: Size) -> float:
    """Clear, between bars and between layers. It lets aggregate of 20 mm pass in any case."""
    at = place.shape.centroid.coords[0]
    return max(least_gap(basis, size.diameter, at, place.way, True)[0], basis.inches(1.1))


def side_of(basis: Basis, size: Size, link: float) -> float:
    """From a face to the side of a main bar."""
    return max(basis.rules["cover"] + link, least_cover(basis, (0, 0), size.diameter)[0])


def options_of(basis: Basis, stock: Stock, place: Place) -> list[Bars]:
    """They keep to whatever the user gave."""
    is_tie, entry = place.role in (Role.TIE, Role.USERS_BARS), place.entry
    sizes = stock.ties if is_tie else stock.links if place.is_closed else stock.sizes
    if entry and (given := entry.size or entry.diameter):
        sizes = [stock.size(given)]
    count = getattr(entry, "count" if is_tie else "legs", None)
    return list((_layers if is_tie else _webs)(basis, stock, place, sizes, count))


def _most_across(basis: Basis, stock: Stock, place: Place, size: Size) -> int:
    link, gap = max(USUAL_LINK, stock.links[0].diameter), gap_of(basis, place, size)
    room = place.width(basis) - 2 * side_of(basis, size, link)
    return max(int((room + gap) // (size.diameter + gap)), 0)


def _layers(
    basis: Basis, stock: Stock, place: Place, sizes: list[Size], count: int | None
) -> Iterator[Bars]:
    room = place.width(basis) - 2 * (stock.cover + USUAL_LINK)
    for size in sizes:
        pitch = size.diameter + gap_of(basis, place, size)
        most = _most_across(basis, stock, place, size)
        fewest = max(min(ceil(room / (WIDEST * stock.inch)) + 1, most), 1)
        layers = np.clip(1 + (BAND * place.part.depth - stock.cover) // pitch, 1, MOST_LAYERS)
        if place.entry or size.diameter < min(USUAL_TIE, sizes[-1].diameter):
            layers = 1
        for rows in range(1, int(layers) + 1):
            counts = [count] if count else range(rows * fewest, rows * most + 1)
            yield from (Bars(size, own, rows) for own in counts)


def _webs(
    basis: Basis, stock: Stock, place: Place, sizes: list[Size], count: int | None
) -> Iterator[Bars]:
    width, inch, depth = place.width(basis), stock.inch, place.part.depth
    room, ways = width - 2 * stock.cover, list[tuple[float, float]]()
    most = max(int(room // (CLOSE * inch)) + 1, 2) if place.is_closed else 2
    # Each leg goes round a main bar, so a thin web has one layer of steel, in its middle.
    held = max(_most_across(basis, stock, place, size) for size in stock.ties)
    if place.entry:
        ways.append((len(place.shape.geoms), getattr(place.entry, "spacing", 0) or WIDEST * inch))
    elif place.role == Role.HANGERS:
        close = stock.rounded_up(2.4 * inch)
        links = int(np.clip(1 + HANGERS_BAND * depth // close, 3, MOST_HANGERS))
        ways += [(rows, close) for rows in range(2, links + 1)]
    else:  # a corbel or a nib has about three links at least
        widest = depth / 3 / inch if place.part.kind in BY_TRUSS_ALONE else WIDEST
        spacings = (inch * steps for steps in range(2, int(np.clip(widest, CLOSE, WIDEST)) + 1))
        ways += [(place.breadth / spacing, spacing) for spacing in spacings]
    gaps = {size: gap_of(basis, place, size) for size in sizes}
    for size, legs, (rows, spacing) in product(sizes, range(2, most + 1, 2), ways):
        bars = Bars(size, count or min(legs, held), rows, spacing)
        is_light = place.role != Role.MESH or bars.per_row <= MOST_RATIO * width * spacing
        is_clear = spacing - size.diameter >= gaps[size]
        if is_light and is_clear and held and room > size.diameter + 2 * USUAL_LINK:
            yield bars
