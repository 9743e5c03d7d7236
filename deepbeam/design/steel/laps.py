"""Where one bar carries on from another.

Bond is checked in the laps between bars of like area. The limits on spacing and on the most steel
count any close lap as its heavier bar.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import permutations
from math import dist

import numpy as np
import shapely

from deepbeam.design.member.basis import Basis
from deepbeam.design.steel.groups import LAYER_GAP
from fem.member.cuts import PARALLEL, Cut
from mesh.cells import cross

LONGEST_LAP = 150.0  # diameters: bars that overlap further are only curtailed beside each other
WIDEST_JOINT = 2.0  # diameters: ends that stop so short of each other were meant to meet
CLOSE = 5.0  # diameters between centres: a clear gap of 4 (EN 1992-1-1, 8.7.2(3))
Tip = tuple[int, int]  # a bar, and its first end (0) or its last (1)


@dataclass(frozen=True)
class Lap:
    """Two tips beside each other, of bars that come from opposite ways."""

    tip: Tip
    other: Tip
    length: float  # negative if they stop short of each other
    apart: float  # between the bars' centres


def laps_of(basis: Basis) -> Iterator[Lap]:
    """Each is found twice, once from each of its tips."""
    tips = {
        (index, end): np.array(ends)
        for index, bar in enumerate(basis.model.bars)
        for end, ends in enumerate((bar.points[:2], bar.points[:-3:-1]))
        if not bar.stirrup
    }
    inward = {tip: (behind - xy) / dist(xy, behind) for tip, (xy, behind) in tips.items()}
    for tip, other in permutations(tips, 2):
        if tip[0] != other[0] and inward[tip] @ inward[other] < -PARALLEL:
            size, offset = basis.bars[tip[0]].diameter, tips[other][0] - tips[tip][0]
            length, apart = float(offset @ inward[tip]), abs(float(cross(offset, inward[tip])))
            is_beside = apart <= max(LAYER_GAP, CLOSE * size)
            if is_beside and -WIDEST_JOINT * size <= length <= LONGEST_LAP * size:
                yield Lap(tip, other, length, apart)


class CloseLaps:
    """The pairs of bars that take the room of one."""

    def __init__(self, basis: Basis) -> None:
        bars = basis.model.bars
        pairs = {
            tuple(sorted((lap.tip[0], lap.other[0])))
            for lap in laps_of(basis)
            if _is_close(basis, lap)
        }
        # The lighter of each is last.
        self._pairs = [sorted(pair, key=lambda bar: -bars[bar].area) for pair in sorted(pairs)]

        self._reach = [_reach(basis, *pair) for pair in self._pairs]

    def counted(self, cut: Cut) -> np.ndarray:
        """Of the bars that it crosses: all but the lighter of two that lap there."""
        kept, used = np.ones(len(cut.bars), bool), np.zeros(len(cut.bars), bool)
        for (heavier, lighter), reach in zip(self._pairs, self._reach, strict=True):
            beside = np.abs(cut.offsets[:, None] - cut.offsets) * cut.cosines <= reach + 1e-6
            pairs = np.outer((cut.bars == heavier) & ~used, (cut.bars == lighter) & ~used) & beside
            kept &= ~pairs.any(axis=0)
            used |= pairs.any(axis=0) | pairs.any(axis=1)
        return kept


def _reach(basis: Basis, *bars: int) -> float:
    return CLOSE * max(basis.bars[bar].diameter for bar in bars)


def _is_close(basis: Basis, lap: Lap) -> bool:
    """Whether each bar has this tip beside the other bar, and its far tip clear of it."""
    bars = basis.model.bars
    reach = _reach(basis, lap.tip[0], lap.other[0])
    for (own, end), (other, _) in permutations((lap.tip, lap.other)):
        tips = shapely.points([bars[own].points[-end], bars[own].points[end - 1]])
        near, far = shapely.dwithin(tips, shapely.LineString(bars[other].points), reach)
        if far or not near:
            return False
    return True
