"""The parts of a member, and the kind of each."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

import numpy as np
import shapely

from fem.member.columns import TOUCH
from fem.member.cuts import chords
from fem.member.spans import is_concentrated
from fem.model import AnalysisModel
from mesh.geometry import Point
from mesh.shapes import concrete_shape


class Kind(StrEnum):
    SLENDER_BEAM = "slender beam"
    DEEP_BEAM = "deep beam"
    CORBEL = "corbel"
    DAPPED_END = "dapped end"
    PILE_CAP = "pile cap"
    WALL = "wall"
    COLUMN = "column"


@dataclass(frozen=True)
class Part:
    """A span, an overhang, a nib, a column or a wall."""

    name: str
    kind: Kind
    shape: shapely.Geometry  # its share of the outline, over its supports too
    along: int  # its axis: 0 for x, 1 for y
    start: float  # along that axis: the face of its support, or its tip
    end: float
    held: tuple[bool, bool]  # whether it is supported at its start, and at its end
    span: float  # between the middles of its supports, or from one to its tip

    @cached_property
    def depth(self) -> float:
        """The greatest, across its axis."""
        stations = np.array([self.start + 1e-3, self.end - 1e-3])
        corners = np.unique(shapely.get_coordinates(self.shape)[:, self.along])
        stations = np.r_[stations, corners[(corners > stations[0]) & (corners < stations[-1])]]
        cuts = (chord for at in stations for chord in chords(self.shape, self.along, at))
        return max(high - low for low, high in cuts)

    @property
    def clear(self) -> float:
        return self.end - self.start

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2

    @property
    def sides(self) -> tuple[str, str]:
        """The names of its low face and its high one."""
        return ("left", "right") if self.along else ("bottom", "top")

    @property
    def is_cantilever(self) -> bool:
        return not all(self.held)

    @property
    def faces(self) -> list[float]:
        """Those of its supports."""
        return [at for at, held in zip((self.start, self.end), self.held, strict=True) if held]


IsDeep = Callable[[AnalysisModel, Part], bool]


def spans_under_three_depths(model: AnalysisModel, part: Part) -> bool:
    """EN 1992-1-1, 5.3.1(3), on the effective span of 5.3.2.2. A cantilever counts as a span of
    twice its length."""
    times = 1 + part.is_cantilever
    return min(times * part.span, times * part.clear + part.depth) < 3 * part.depth


def gaps_to_loads(model: AnalysisModel, part: Part) -> list[float]:
    """From the middle of each concentrated load that bears on the part to its nearest support."""
    along, gaps = part.along, []
    low, high = np.add((part.start, part.end), np.where(part.held, 1, -1) * [TOUCH, -TOUCH])
    for load in model.loads:
        at = load.contact.centre[along]
        presses = is_concentrated(load, part.depth) and abs(load.direction[1 - along]) > 0.5
        if presses and low < at < high and _bears_on(model, load.contact.centre, part):
            gaps.append(min(abs(at - face) for face in part.faces))
    return gaps


def _bears_on(model: AnalysisModel, xy: Point, part: Part) -> bool:
    """Directly or through a stub, and not on another storey."""
    if part.shape.dwithin(shapely.Point(xy), TOUCH):
        return True
    at, level = xy[part.along], xy[1 - part.along]
    return any(
        low - TOUCH <= level <= high + TOUCH and low < b and a < high
        for low, high in chords(concrete_shape(model.geometry), part.along, at)
        for a, b in chords(part.shape, part.along, at)
    )
