"""The lines of steel along which cracks are measured, with their solved strains."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from deepbeam.design.member.basis import Basis
from deepbeam.design.steel.pieces import Pieces
from deepbeam_base.arrays import Floats, Ints
from fem.solution import Frame, Layout
from mesh.locate import Locator
from mesh.mesh import PLATE


@dataclass(frozen=True)
class Line:
    """A bar, or a line through smeared steel, as short pieces in order."""

    xy: Floats
    direction: Floats
    length: Floats
    cell: Ints
    strain: Floats
    stress: Floats

    @cached_property
    def along(self) -> Floats:
        return np.cumsum(self.length) - self.length / 2

    def weights(self, station: float, reach: float) -> Floats:
        """Of each piece in a mean about a station. They fall to nothing at `reach`."""
        ends = np.clip(self.along - station + np.outer([-0.5, 0.5], self.length), -reach, reach)
        low, high = ends - ends * np.abs(ends) / (2 * reach)
        return high - low

    def yielded_strain(self, weights: Floats, modulus: float) -> float:
        """The mean of a bar that has yielded, whose stress no longer tells it; else nothing."""
        plastic = (self.strain - self.stress / modulus)[weights > 0].max() > 1e-6
        return mean_of(self.strain, weights) * bool(plastic)


def mean_of(values: Floats, weights: Floats) -> float:
    """As np.average, whose checks take longer than its sums on so few values."""
    return float(weights @ values / weights.sum())


def bar_line(layout: Layout, pieces: Pieces, frame: Frame, index: int) -> Line:
    own = pieces.of(index)
    placed = pieces.middle[own], pieces.direction[own], pieces.length[own], layout.piece_cell[own]
    return Line(*placed, frame.bar_strain[own], frame.bar_stress[own])


def smeared_lines(
    basis: Basis, layout: Layout, frame: Frame, index: int, depth: float
) -> Iterator[Line]:
    """Through a layer of smeared steel, closer than its bars so that no crack is missed."""
    web, shape = basis.model.web_steel[index], basis.member.shape
    shape = shape & shapely.Polygon(web.polygon) if web.polygon else shape
    direction = np.array([np.cos(web.angle), np.sin(web.angle)])
    normal, corners = np.array([-direction[1], direction[0]]), shapely.get_coordinates(shape)
    along, across = corners @ direction, corners @ normal
    count = int(np.ceil(min(8 * np.ptp(across) / depth, 100)))
    offsets = across.min() + (np.arange(count) + 0.5) * np.ptp(across) / count
    ends = np.outer([along.min(), along.max()], direction)
    lines = shapely.linestrings(offsets[:, None, None] * normal + ends)
    locator = Locator(layout.nodes, layout.cells, np.flatnonzero(layout.region != PLATE))
    strain = layout.cell_means(frame.web_strain[index])
    stress = layout.cell_means(frame.web_stress[index])
    for part in shapely.get_parts(shapely.intersection(lines, shape)):
        if part.length < depth / 50:
            continue
        start, end = shapely.get_coordinates(part)[[0, -1]]
        pieces = int(np.ceil(100 * part.length / depth))
        xy = start + np.outer((np.arange(pieces) + 0.5) / pieces, end - start)
        cell = locator.locate(xy)[0]
        xy, cell = xy[cell >= 0], cell[cell >= 0]
        if len(cell):
            way = np.tile((end - start) / part.length, (len(cell), 1))
            length = np.full(len(cell), part.length / pieces)
            yield Line(xy, way, length, cell, strain[cell], stress[cell])
