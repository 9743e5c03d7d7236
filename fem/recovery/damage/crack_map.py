"""The crack map: lines drawn once for the whole run, and their widths at every step.

A smeared band shifts and turns as the load rises, so lines drawn step by step would flank it in the
end, and share its opening. They are therefore drawn with hindsight, on the largest opening up to
the peak, and each step shows as much of them as has opened by then.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

import numpy as np
from scipy.spatial import KDTree

from deepbeam_base.arrays import Floats, Ints
from fem.recovery.crack_kinds import HAIRLINE, crack_kind
from fem.recovery.damage.crack_lines import CrackLines, Line
from fem.recovery.damage.crack_widths import CrackWidths
from fem.recovery.history import first_reaching
from fem.recovery.raster import Raster
from fem.recovery.records import Crack
from fem.recovery.solved_member import SolvedMember


@dataclass(frozen=True)
class _Track:
    rows: slice  # of the places of all lines
    first: int  # the stored step at which it shows
    load: float


class CrackMap:
    def __init__(self, member: SolvedMember) -> None:
        self.member, self._tracks = member, list[_Track]()
        periods = _periods(member)
        strains, largest = zip(*(_crack_strains(member, steps) for steps in periods), strict=True)
        if not np.any(largest):
            return
        drawing = CrackLines(member)
        fields = [drawing.field(strain) for strain in largest]
        drawing.mark(fields[[member.default_step in steps for steps in periods].index(True)], 0)
        for period, steps in enumerate(periods):
            if member.default_step not in steps:
                drawing.mark(fields[period], period)
        lines = [part for line in drawing.lines for part in _in_concrete(drawing.raster, line)]
        if not lines:
            return
        self._xy = np.vstack([xy for xy, _ in lines])
        drawn = np.concatenate([drawn for _, drawn in lines])
        bounds = np.cumsum([0, *(len(xy) for xy, _ in lines)])
        rows = [slice(*bounds[index : index + 2]) for index in range(len(lines))]
        sharing = CrackWidths(drawing, self._xy, rows)
        self._angle = sharing.angle
        # The ends of a line lie on the faces, so its local axis is taken a little way in.
        inward = np.vstack([xy[np.clip(np.arange(len(xy)), 1, len(xy) - 2)] for xy, _ in lines])
        self._slope = member.axes.slopes(inward, self._angle).max(axis=0)
        self._widths, local = np.hstack(
            [sharing.read(strains[k], fields[k], drawn <= k) for k in range(len(periods))]
        )
        # A line does not show in concrete that is still sound, whatever has opened beside it.
        self._widest = np.maximum.accumulate(np.minimum(self._widths, local))
        tracks = (self._track(own) for own in rows)
        self._tracks = sorted((t for t in tracks if t), key=lambda t: (t.first, round(t.load, 3)))

    def _track(self, rows: slice) -> _Track | None:
        seen = first_reaching(self.member.solution, self._widest[:, rows].max(axis=1), HAIRLINE)
        return _Track(rows, seen.step, seen.load) if seen else None

    def cracks(self, step: int) -> list[Crack]:
        position, found = self.member.steps.index(step), []
        for number, track in enumerate(self._tracks, start=1):
            if track.first > step:
                break
            seen = np.flatnonzero(self._widest[position, track.rows] >= HAIRLINE / 2)
            low = track.rows.start + max(seen[0] - 1, 0)
            rows = slice(low, min(track.rows.start + seen[-1] + 2, track.rows.stop))
            widths, weight = self._widths[position, rows], self._widest[position, rows]
            angle = float(np.angle(weight @ np.exp(2j * self._angle[rows])) / 2 % np.pi)
            kind = crack_kind(np.average(self._slope[rows], weights=weight))
            points = self._xy[rows].copy()
            found.append(
                Crack(number, kind, points, widths.copy(), float(widths.max()), angle, track.load)
            )
        return found


def _periods(member: SolvedMember) -> list[list[int]]:
    """The steps, split at the peak and between stages of loading: other cracks may open then."""
    stage = member.solution.curve.stage
    groups = groupby(member.steps, lambda step: (stage[step], step > member.default_step))
    return [list(steps) for _, steps in groups]


def _crack_strains(member: SolvedMember, steps: list[int]) -> tuple[np.ndarray, np.ndarray]:
    """(steps, points); and each point's largest, times exp(2i angle) of its crack at that time."""
    strains = np.zeros((len(steps), len(member.point_area)), np.float32)
    largest, normal = np.zeros((2, len(member.point_area)))
    for strain, step in zip(strains, steps, strict=True):
        frame = member.frame(step)
        points = np.flatnonzero(frame.crack_width > 0)
        strain[points] = member.crack_strain(frame, points)
        np.copyto(normal, frame.crack_angle, where=strain > largest)
        np.maximum(largest, strain, out=largest)
    return strains, -largest * np.exp(2j * normal)


def _in_concrete(raster: Raster, line: Line) -> Iterator[tuple[Floats, Ints]]:
    """The parts of the line, smoothed, that lie in the concrete; and the period of each place."""
    places = np.array(line.places)
    places[1:-1] = (places[:-2] + 2 * places[1:-1] + places[2:]) / 4
    whole = KDTree(raster.to_xy(line.places))
    for xy in raster.trimmed(places.tolist()):
        if len(xy) > 3:
            yield xy, np.array(line.periods)[whole.query(xy)[1]]
