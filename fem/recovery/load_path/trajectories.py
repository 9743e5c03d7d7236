"""Evenly spaced stress trajectories, after Jobard and Lefer (1997), for signless directions."""

from __future__ import annotations

from collections import deque
from typing import Literal

import numpy as np
from scipy import ndimage

from deepbeam_base.arrays import Floats
from deepbeam_base.errors import InputError
from fem.recovery.raster import Raster, heading, sample
from fem.recovery.records import Fields, Trajectory
from fem.recovery.smoothing import Smoother
from fem.recovery.solved_member import principal

LINES_IN_DEPTH = 12
MOST_LINES_IN_DEPTH = 100
CROWDED = 0.5  # of the spacing: a curve ends this near to another
COVERED = 0.92  # of the spacing: no curve starts this near to another
SQUARES = 12  # to one spacing, in the maps of what is near to a curve
MARGIN = 2 * SQUARES  # round those maps, for seeds and discs beyond a face
ISOTROPIC = 0.01  # of the mean stress deviator: below it, there is no direction to follow
SHARPEST_TURN = np.cos(np.radians(25))  # in one step; only an isotropic point turns faster
SHORTEST = 2.0  # spacings


class Tracer:
    def __init__(self, smoother: Smoother) -> None:
        member = self.member = smoother.member
        self.raster = Raster(member, min(member.element_size / 1.5, member.depth / 30))
        inside = self.raster.inside
        self._sample = smoother.interpolation(self.raster.xy[inside.ravel()])[0]
        # Pixels beyond a face copy the nearest one within it.
        nearest = ndimage.distance_transform_edt(~inside, None, False, True)
        self._source = (np.cumsum(inside).reshape(inside.shape) - 1)[tuple(nearest)]

    def trajectories(self, fields: Fields, spacing: float | None) -> list[Trajectory]:
        raster, depth = self.raster, self.member.depth
        if spacing is None:
            spacing = max(depth / LINES_IN_DEPTH, np.sqrt(raster.outline.area) / 40)
        if not spacing >= depth / MOST_LINES_IN_DEPTH:
            raise InputError(
                f"spacing: give at least 1/{MOST_LINES_IN_DEPTH} of the depth, or leave it out."
            )
        xx, yy, xy = np.moveaxis((self._sample @ fields.stress)[self._source], -1, 0)
        deviator = (xx - yy) / 2 + 1j * xy
        major, minor = principal(xx, yy, xy)
        families: dict[Literal["tension", "compression"], tuple[np.ndarray, Floats]]
        families = {"tension": (deviator, major), "compression": (-deviator, minor)}
        found = []
        for family, (doubled, stress) in families.items():
            for curve in _Family(raster, doubled, spacing / raster.pixel).fill():
                for points in raster.trimmed(curve):
                    pixels = ((points - raster.origin) / raster.pixel).T
                    along = ndimage.map_coordinates(stress, pixels, order=1)
                    found.append(Trajectory(family, points, along))
        return found


class _Surroundings:
    """A map of what lies within `reach` spacings of the curves drawn so far."""

    def __init__(self, raster: Raster, spacing: float, reach: float) -> None:
        self.scale = SQUARES / spacing
        columns, self.rows = (int(self.scale * count) + 2 * MARGIN for count in raster.shape)
        self.near = np.zeros(columns * self.rows, bool)
        i, j = np.mgrid[-SQUARES : SQUARES + 1, -SQUARES : SQUARES + 1]
        self.disc = (i * self.rows + j)[np.hypot(i, j) < reach * SQUARES]

    def add(self, curve: list[complex]) -> None:
        places = self.scale * np.array(curve)[:, None] + MARGIN * (1 + 1j)
        self.near[places.real.astype(int) * self.rows + places.imag.astype(int) + self.disc] = True

    def holds(self, place: complex) -> bool:
        i, j = int(self.scale * place.real + MARGIN), int(self.scale * place.imag + MARGIN)
        return bool(self.near[i * self.rows + j])


class _Family:
    def __init__(self, raster: Raster, doubled: np.ndarray, spacing: float) -> None:
        self.raster, self.spacing, self.grid = raster, spacing, doubled.tolist()
        self.strength = np.abs(doubled) * raster.inside
        self.least = ISOTROPIC * float(self.strength[raster.inside].mean())
        self.step = min(spacing / 3, 1.2)
        self.crowded, self.covered = (
            _Surroundings(raster, spacing, reach) for reach in (CROWDED, COVERED)
        )

    def fill(self) -> list[list[complex]]:
        """Start new curves one spacing to either side of each; then from a coarse grid, in gaps."""
        stride = max(int(self.spacing / 2), 1)
        coarse = self.strength[::stride, ::stride]
        order = np.argsort(-coarse, axis=None, kind="stable")[: np.count_nonzero(coarse)]
        i, j = np.unravel_index(np.roll(order, -len(order) // 5), coarse.shape)  # off the hot spots
        spare, seeds = deque((stride * (i + 1j * j)).tolist()), deque[complex]()
        curves: list[list[complex]] = []
        while seeds or spare:
            seed = (seeds or spare).popleft()
            if self.covered.holds(seed) or not self.raster.holds(seed):
                continue
            first = heading(sample(self.grid, seed), 1 + 0j)
            ahead = self._follow(seed, first)
            closed = len(ahead) > 2 and ahead[-1] == seed
            curve = [*([] if closed else self._follow(seed, -first)[::-1]), seed, *ahead]
            if len(curve) * self.step < SHORTEST * self.spacing:
                continue
            self.crowded.add(curve)
            self.covered.add(curve)
            for before, place in zip(curve[::2], curve[1::2], strict=False):
                aside = 1j * (place - before) * self.spacing / self.step
                seeds.extend((place + aside, place - aside))
            curves.append(curve)
        return curves

    def _follow(self, seed: complex, direction: complex) -> list[complex]:
        """By the midpoint rule, to a face, a neighbour, an isotropic point or its own start."""
        place, curve = seed, list[complex]()
        for count in range(int(3 * sum(self.raster.shape) / self.step)):
            direction = heading(sample(self.grid, place), direction)
            doubled = sample(self.grid, place + direction * self.step / 2)
            onward = heading(doubled, direction)
            if abs(doubled) <= self.least or (onward / direction).real < SHARPEST_TURN:
                break
            place, direction = place + onward * self.step, onward
            if self.crowded.holds(place):
                break
            gone_round = count * self.step > 2 * self.spacing
            if gone_round and abs(place - seed) < CROWDED * self.spacing:
                return [*curve, seed]
            curve.append(place)
            if not self.raster.holds(place):
                break
        return curve
