"""Draws lines along the ridges of a field of crack opening, the widest crack first."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import ndimage, sparse

from fem.recovery.crack_kinds import HAIRLINE
from fem.recovery.raster import Neighbours, Raster, heading, sample
from fem.recovery.solved_member import SolvedMember

BLUR = 1 / 3  # of the spacing: just enough to hide the staircase of an inclined band
SPACING_IN_ELEMENTS = 1.8  # the mesh cannot tell two cracks apart that are nearer than this
SPACING_IN_DEPTH = 0.16  # and where cracking is spread evenly, one line stands for this much
PIXELS = 5  # in one spacing, so that a finer mesh is traced in the same strides
RIDGE = 0.85  # a new line starts where the opening is at least this part of that on either side
TIP = 0.04  # of the opening where it starts: a line ends below this
PARALLEL = np.cos(np.radians(35))  # lines closer than this in direction stand for the same crack
KINK = np.cos(np.radians(50))  # a line ends where the cracks turn away by more
CUTS_ACROSS = 0.2  # mm: a finer crack stops where it meets an older one
FOOT = 2.5  # a line ends beside a band that is this many times as open, half a spacing off
RIDGE_PULL = 0.5  # the most that a line is drawn sideways, per length, towards the ridge


@dataclass
class Line:
    places: list[complex]
    periods: list[int]  # of the run, from which each place counts


class CrackLines:
    def __init__(self, member: SolvedMember) -> None:
        size = member.element_size
        spacing = max(SPACING_IN_ELEMENTS * size, SPACING_IN_DEPTH * member.cracked_depth)
        self.raster = Raster(member, spacing / PIXELS)
        pixel = self.raster.pixel
        self.spacing = spacing / pixel
        self.lines: list[Line] = []
        self._drawn = Neighbours(self.spacing)
        self._blur = self.spacing * BLUR
        at = (member.layout.point_xy - self.raster.origin) / pixel
        at = np.clip(at, 0, np.subtract(self.raster.shape, 1.001))  # plates lie outside
        corner, part = at.astype(int), at % 1
        offsets = np.array([[0, 0], [0, 1], [1, 0], [1, 1]])
        pixels = (corner[:, None] + offsets) @ [self.raster.shape[1], 1]
        shares = np.where(offsets, part[:, None], 1 - part[:, None]).prod(axis=2)
        shares *= (member.point_area * (member.point_region >= 0))[:, None]
        # (pixels, points): the area of each point's concrete that falls to each pixel.
        self.areas = sparse.csc_array(
            (shares.ravel(), pixels.ravel(), 4 * np.arange(len(at) + 1)),
            shape=(len(self.raster.xy), len(at)),
        )
        self._cover = np.maximum(self._blurred(np.ones(len(at))) / pixel**2, 1e-9)
        self._covered = self._cover.tolist()

    def _blurred(self, values: np.ndarray, part: float = 1) -> np.ndarray:
        grid = (self.areas @ values).reshape(self.raster.shape)
        return ndimage.gaussian_filter(grid, part * self._blur, mode="constant")

    def field(self, strain: np.ndarray) -> np.ndarray:
        """From the crack strain at each point, times exp(2i angle) of its crack. Its size is the
        width of a crack that gathers one spacing of that strain."""
        size = np.abs(self._blurred(strain)) * self.spacing / self.raster.pixel / self._cover
        # Its direction is blurred less, so that a crack still meets a free face squarely.
        return size * np.exp(1j * np.angle(self._blurred(strain, 0.5)))

    def mark(self, field: np.ndarray, period: int) -> None:
        """Extend the old lines, then add new ones."""
        self._grid, self._period = field.tolist(), period
        for index, line in enumerate(self.lines):
            self._grow(index, line, max(abs(sample(self._grid, p)) for p in line.places[::3]))
        for seed in self._seeds(field):
            direction = heading(sample(self._grid, seed), 1 + 0j)
            if not self._is_taken(seed, direction):
                self._start(seed, direction)

    def _seeds(self, field: np.ndarray) -> list[complex]:
        """Pixels on or near a ridge, the most open first."""
        width = np.abs(field)
        # A line that started on a face could leave the concrete at once.
        within = width * (self._cover > 0.7) * self.raster.inside
        i, j = np.nonzero(within > 0.7 * HAIRLINE)
        aside = 1j * np.sqrt(field[i, j] / width[i, j]) * self.spacing / 3
        places = i + 1j * j
        beside = np.array([places + aside, places - aside])
        there = ndimage.map_coordinates(width, [beside.real, beside.imag], order=1).max(axis=0)
        is_summit = within == ndimage.maximum_filter(within, 3)  # a crack along a face has no ridge
        keep = (width[i, j] >= RIDGE * there) | is_summit[i, j]
        return places[keep][np.argsort(-width[i, j][keep].round(9), kind="stable")].tolist()

    def _is_taken(self, place: complex, direction: complex) -> bool:
        """Whether another line runs beside this place; or, for a fine crack, close by at all."""
        is_fine = abs(sample(self._grid, place)) < CUTS_ACROSS
        return any(
            abs((along / direction).real) > PARALLEL
            or (is_fine and abs(other - place) < self.spacing / 2)
            for other, along, _ in self._drawn.within(place, self.spacing)
        )

    def _start(self, seed: complex, direction: complex) -> None:
        index, width = len(self.lines), abs(sample(self._grid, seed))
        back, ahead = (self._follow(index, seed, way, width) for way in (-direction, direction))
        places = [*back[::-1], seed, *ahead]
        if len(places) > max(self.spacing, 3):
            self.lines.append(Line(places, [self._period] * len(places)))
            self._note(index, places)

    def _grow(self, index: int, line: Line, width: float) -> None:
        for _ in range(2):
            tip, direction = line.places[-1], line.places[-1] - line.places[-3]
            added = self._follow(index, tip, direction / abs(direction), width)
            self._note(index, [tip, *added])
            line.places = [*line.places, *added][::-1]
            line.periods = [*line.periods, *[self._period] * len(added)][::-1]

    def _note(self, index: int, places: list[complex]) -> None:
        if len(places) > 1:
            for place, run in zip(places, np.gradient(places).tolist(), strict=True):
                self._drawn.add(place, run / abs(run), index)

    def _follow(
        self, owner: int, place: complex, direction: complex, width: float
    ) -> list[complex]:
        """Pixel by pixel along the cracks, drawn towards the ridge, to a tip, face or line."""
        grid, path = self._grid, list[complex]()
        least, first = max(HAIRLINE / 2, TIP * width), direction
        while self.raster.holds(place) and len(path) < sum(self.raster.shape):
            here = sample(grid, place + direction)
            onward = heading(here, direction)
            aside = 0.5j * onward * self.spacing
            left, right = (abs(sample(grid, place + onward + way)) for way in (aside, -aside))
            if (
                abs(here) < max(least, left / FOOT, right / FOOT)
                or (onward / direction).real < KINK
                or (onward / first).real < -0.2
            ):
                break
            # On its own ridge, not another's flank; and clear of the faces, where blur bends it.
            if left + right < 2 * abs(here) and sample(self._covered, place).real > 0.97:
                onward *= 1 + 1j * RIDGE_PULL * max(-1, min(2 * (left - right) / (left + right), 1))
            direction = onward / abs(onward) + direction
            direction /= abs(direction)
            place += direction
            if self._is_beside(place, direction, owner):
                break
            path.append(place)
            meets = any(index != owner for _, _, index in self._drawn.within(place, 0.8))
            if meets and abs(here) < CUTS_ACROSS:
                break
        return path

    def _is_beside(self, place: complex, direction: complex, owner: int) -> bool:
        """A line may run into another, or end to end with it, but not alongside it."""
        for other, along, index in self._drawn.within(place, self.spacing / 2):
            offset = (other - place) / direction
            if index != owner and abs((along / direction).real) > PARALLEL and offset.real < 0:
                return True
        return False
