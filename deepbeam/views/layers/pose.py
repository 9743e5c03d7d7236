"""The member at one step, plain or deformed: its concrete, its outline and its bars."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

import numpy as np
import shapely
from scipy.spatial import KDTree

from deepbeam.units import Units
from deepbeam.views import style
from deepbeam.views.marks import Key, Layer, Patch, Strokes, outlines
from deepbeam_base.arrays import Floats, Ints
from fem.recovery import Recovery
from fem.solution import Solution
from mesh.locate import Locator
from mesh.mesh import PLATE

Found = TypeVar("Found")
MOST_KEPT = 200


class Shown(NamedTuple):
    member: Elevation
    recovery: Recovery
    step: int


class Elevation:
    """What all steps share."""

    def __init__(self, solution: Solution) -> None:
        self.solution, self.model, self.layout = solution, solution.model, solution.layout
        self.units = Units(solution.model.units)
        self.cells = self.layout.cells[self.layout.region != PLATE]
        self.loops = outlines(self.cells)
        self.extent = np.ptp(self.layout.nodes[np.unique(self.cells)], axis=0)
        self.beside: Sequence[Shown] = ()  # every panel of a figure of several, with this one
        self._kept: dict[Hashable, Any] = {}

    def references(self, recovery: Recovery, reference: int) -> Sequence[Shown]:
        """What a scale of colour or of line weight must span."""
        return self.beside or [Shown(self, recovery, reference)]

    @property
    def company(self) -> list[Elevation]:
        """The members that share its legend, and itself."""
        return [shown.member for shown in self.beside] or [self]

    @property
    def shallowest(self) -> float:
        """The least depth in its company, which limits the weight of lines."""
        return min(float(member.extent[1]) for member in self.company)

    @property
    def stoutness(self) -> float:
        """1, or less where the members are too slender for bold lines."""
        return min(1.0, *(6 * float(one.extent[1] / one.extent.max()) for one in self.company))

    @property
    def is_held_sideways(self) -> bool:
        """Whether a load or a support is drawn to its left or right."""
        return any(abs(load.direction[0]) > 0.3 for load in self.model.loads) or any(
            abs(contact.end[1] - contact.start[1]) > 1e-6 for contact in self.model.contacts
        )

    def once(self, key: Hashable, find: Callable[[], Found]) -> Found:
        """For what several steps or views of a series have in common."""
        if key not in self._kept:
            if len(self._kept) >= MOST_KEPT:
                self._kept.clear()
            self._kept[key] = find()
        return self._kept[key]

    @cached_property
    def zones(self) -> list[str]:
        """Each in words."""
        text = self.units.text
        return [
            f"width {text(zone.thickness, 'length')}, fc {text(zone.concrete.fc, 'stress')}"
            for zone in self.model.zones
        ]

    @cached_property
    def locator(self) -> Locator:
        return Locator(self.layout.nodes, self.cells)

    @cached_property
    def shape(self) -> shapely.Geometry:
        rings = [shapely.LinearRing(self.layout.nodes[loop]) for loop in self.loops]
        return shapely.build_area(shapely.GeometryCollection(rings))

    @cached_property
    def nearest(self) -> KDTree:
        return KDTree(self.layout.nodes)

    def magnification(self, steps: Sequence[int]) -> float:
        """A round factor that makes the largest displacement plain to see, and no more."""
        largest = max(np.abs(self.solution.frame(step).displacement).max() for step in steps)
        wanted = 0.05 * self.extent.max() / largest if largest > 1e-9 else 1.0
        decade = 10 ** np.floor(np.log10(max(wanted, 1.0)))
        return float(max(k * decade for k in (1, 2, 3, 5) if k == 1 or k * decade <= wanted))


class Pose:
    """The member at one step, with its displacements magnified; by zero for the plain shape."""

    def __init__(self, member: Elevation, step: int, magnification: float) -> None:
        self.member, self.step, self.magnification = member, step, magnification
        self.frame = member.solution.frame(step)
        self.movement = magnification * self.frame.displacement
        self.nodes = member.layout.nodes + self.movement

    def moved(self, points: Floats) -> Floats:
        if not self.magnification:
            return points
        cell, shape = self.member.locator.locate(points)
        movement = np.einsum("pk,pkd->pd", shape, self.movement[self.member.cells[cell]])
        if (outside := cell < 0).any():
            movement[outside] = self.movement[self.member.nearest.query(points[outside])[1]]
        return points + movement

    def moved_lines(self, lines: Sequence[Floats]) -> list[Floats]:
        if not lines:
            return []
        return np.split(self.moved(np.vstack(lines)), np.cumsum([len(x) for x in lines])[:-1])

    def patch(self, cells: Ints, colour: str, opacity: float = 1.0) -> Patch:
        """Of the cells with these indices."""
        return Patch(self.nodes, self.member.layout.cells[cells], colour, opacity)

    def concrete(self) -> Layer:
        member = self.member
        layer = Layer([Patch(self.nodes, member.cells, style.CONCRETE)])
        # Zones that are alike share a colour.
        kinds = list(dict.fromkeys(text for one in member.company for text in one.zones))
        for number, text in enumerate(member.zones, start=1):
            colour = style.ZONES[kinds.index(text) % len(style.ZONES)]
            layer.marks.append(self.patch(np.flatnonzero(member.layout.region == number), colour))
            layer.keys.append(Key(text, colour))
        return layer

    def outline(self) -> Strokes:
        return Strokes([self.nodes[loop] for loop in self.member.loops], style.INK, 1.4)

    def bar_runs(self, chosen: np.ndarray) -> list[Floats]:
        """The pieces of bar picked by this mask, joined wherever they follow one another."""
        layout, pieces = self.member.layout, np.flatnonzero(chosen)
        if not len(pieces):
            return []
        movement = (
            layout.piece_shape[pieces] @ self.movement[layout.cells[layout.piece_cell[pieces]]]
        )
        ends = layout.piece_ends[pieces] + movement
        breaks = (np.diff(pieces) > 1) | (np.diff(layout.piece_bar[pieces]) > 0)
        runs = np.split(ends, np.flatnonzero(breaks) + 1)
        return [np.vstack([run[:, 0], run[-1, 1]]) for run in runs]
