"""The effects of the loads, each over a rough resistance to it.

These resistances only decide which patterns are run. No check uses them.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from math import dist
from typing import Literal

import numpy as np
import shapely
from numpy.lib.stride_tricks import sliding_window_view
from scipy.ndimage import minimum_filter1d

from deepbeam.design.loading.influence import Influence
from deepbeam.design.loading.placing import large_openings
from deepbeam_base.arrays import Floats
from fem.discretisation.reinforcement import bond_diameter
from fem.member.cuts import chords, width_at
from fem.member.description import AXES, STEEPEST, Member
from fem.member.parts import Part
from fem.member.spans import Stretch
from fem.model import AnalysisModel, Y

STEEL, CONCRETE = 0.8, 0.5  # a design strength over the mean one
STRUT = 0.5  # the strength of cracked concrete over the design strength
COT_THETA = 1.5  # of the struts in a web
LEVER = 0.8  # of the depth
SHIFT = 0.5  # of the depth: about z cot(theta) / 2
DEVELOPMENT = 40  # diameters
TRACE = 0.02  # of ft: what a face with no steel is allowed, so that round-off is no effect
SOFTENING = 6  # of the stiffness, by cracks and creep
STATIONS_PER_DEPTH, MOST_STATIONS = 8, 100
CRACK_RUNS = (0, 0.5, 1, 2)  # in depths: the lengths over which shear is averaged
ALIKE = 1.4  # neighbouring sections whose resistances differ by less are one zone
Kind = Literal["tension", "shear", "compression", "uplift", "deflection"]


@dataclass(frozen=True)
class Zone:
    """One effect, with one sign, along a stretch that resists it in one way."""

    kind: Kind
    ratios: Floats  # (sections, sets of loads): the effect over the resistance
    # The part of a ratio that the member's utilisation surely reaches. Only the bending of a whole
    # section has one, as other effects may find another path.
    sure: float = 0.0


def zones_of(member: Member, influence: Influence, span_over_deflection: float) -> list[Zone]:
    model = member.model
    sections = _Sections(member, influence)
    found = list(_at_supports(model, influence))
    for part in member.parts:
        count = np.clip(STATIONS_PER_DEPTH * part.clear / part.depth, 4, MOST_STATIONS)
        stations = np.linspace(part.start + 0.1, part.end - 0.1, int(count) + 1)
        found += sections.zones(part, part.along, stations, np.inf)
        across = 1 - part.along
        for box in large_openings(model):  # the posts of a beam, and the lintels of a wall
            stations = np.linspace(box[across] + 0.1, box[across + 2] - 0.1, 3)
            found += sections.zones(part, across, stations, part.depth)
        place = part.middle
        place = part.end if not part.held[1] else part.start if not part.held[0] else place
        moved = influence.displacement(member.section(part, place).at(), across)
        limit = part.span / span_over_deflection / SOFTENING
        found += [Zone("deflection", sign * moved[None] / limit) for sign in (1, -1)]
    return found


def _at_supports(model: AnalysisModel, influence: Influence) -> Iterator[Zone]:
    for index, support in enumerate(model.supports):
        contact = support.contact
        width = contact.width or width_at(model, np.array(contact.centre))
        area = width * (dist(contact.start, contact.end) or width)
        for direction in support.fixed:
            stress = influence.reaction(index, direction)[None] / area
            yield Zone("compression", stress / (STRUT * CONCRETE * model.concrete.fc))
            if direction == Y:
                yield Zone("uplift", -stress / (TRACE * model.concrete.ft))
            else:
                yield Zone("compression", -stress / (STRUT * CONCRETE * model.concrete.fc))


class _Sections:
    def __init__(self, member: Member, influence: Influence) -> None:
        self.member, self.influence, model = member, influence, member.model
        self.cuts = member.through_concrete
        self.lines = np.array([shapely.LineString(bar.points) for bar in model.bars], object)
        self.yields = np.array([STEEL * bar.steel.fy * bar.area for bar in model.bars])
        self.development = np.array([DEVELOPMENT * bond_diameter(bar) for bar in model.bars])

    def zones(self, part: Part, along: int, stations: Floats, deepest: float) -> Iterator[Zone]:
        """Of each chord no deeper than `deepest`, and of the shear that chords share."""
        spacing, cuts = stations[1] - stations[0], []
        for station in stations.tolist():
            if not (pieces := chords(self.member.shape, along, station)):
                continue
            forces, own = self.influence.section_forces(along, station, pieces), []
            for chord, force in zip(pieces, forces, strict=True):
                xy = station * AXES[along] + np.mean(chord) * AXES[1 - along]
                if chord[1] - chord[0] < deepest and shapely.intersects_xy(part.shape, *xy):
                    own.append(self._section(xy, along, chord, force))
            cuts.append(own)
        for count, bay in groupby(cuts, len):
            if not count:
                continue
            # Each is (chords, sections, ...).
            effects, limits = (np.array(own).swapaxes(0, 1) for own in _unzipped(list(bay)))
            per_depth = part.depth / spacing
            is_whole = count == 1 and along == part.along
            shift = is_whole * round(SHIFT * per_depth)
            for effect, limit in zip(effects, limits, strict=True):
                yield from _bending(effect, limit, shift, is_whole)
                if not is_whole:
                    yield from _shear(effect[:, 2], limit[:, 3], 0)
            if along == part.along:
                shear, limit = effects[:, :, 2].sum(axis=0), limits[:, :, 3].sum(axis=0)
                for run in CRACK_RUNS:
                    yield from _shear(shear, limit / count, round(run * per_depth))

    def _section(
        self, xy: Floats, along: int, chord: Stretch, force: Floats
    ) -> tuple[Floats, Floats]:
        """Its effects: the moments that stretch its low face and its high one, each about the
        other face's compression, and the shear. Then its resistances: to those two moments, to
        either reversed, and to shear; and last its cracking moment."""
        model, depth = self.member.model, chord[1] - chord[0]
        (axial, shear, moment), arm = force, LEVER * depth / 2
        area, fc, ft = width_at(model, xy) * depth, CONCRETE * model.concrete.fc, model.concrete.ft
        cut = self.cuts.cut(xy, AXES[along], STEEPEST)
        lines, places = self.lines[cut.bars], xy + np.outer(cut.offsets, cut.normal)
        run = shapely.line_locate_point(lines, shapely.points(places))
        developed = np.minimum(run, shapely.length(lines) - run) / self.development[cut.bars]
        pulls = self.yields[cut.bars] * cut.cosines * np.minimum(developed, 1)
        levels, cracking = cut.offsets * cut.normal[1 - along], ft * area * depth / 6
        ties = [pulls @ np.maximum(arm + side * levels, 0) + TRACE * cracking for side in (-1, 1)]
        web = sum(STEEL * own.ratio * own.steel.fy for own in self.member.web_steel(xy, 1 - along))
        stress = np.clip(COT_THETA * web, 0.1 * ft, STRUT * fc / 2)
        limits = [*ties, fc * area * arm * LEVER, stress * LEVER * area, cracking]
        return np.array([axial * arm + moment, axial * arm - moment, shear]), np.array(limits)


def _unzipped(bay: list[list[tuple[Floats, Floats]]]) -> list[list[list[Floats]]]:
    return [[[pair[which] for pair in cut] for cut in bay] for which in (0, 1)]


def _bending(effects: Floats, limits: Floats, shift: int, is_whole: bool) -> Iterator[Zone]:
    """An inclined crack shifts a tie's force, so a section counts the least steel near it."""
    for face in (0, 1):
        moment = effects[:, face]
        tie = minimum_filter1d(limits[:, face], 2 * shift + 1, mode="nearest")
        for rows in _alike(tie):
            sure = (tie / (limits[:, face] + limits[:, 4]))[rows].min()
            yield Zone("tension", moment[rows] / tie[rows, None], is_whole * float(sure))
        yield Zone("compression", -moment / limits[:, 2, None])


def _shear(shear: Floats, limit: Floats, run: int) -> Iterator[Zone]:
    """Averaged along a crack, so that a load which stands by a support counts for less."""
    size = min(run + 1, len(limit))
    shear, limit = (sliding_window_view(own, size, axis=0).mean(axis=-1) for own in (shear, limit))
    kind: Kind = "shear" if run else "compression"  # at one section, it only loads a strut
    for rows in _alike(limit):
        yield from (Zone(kind, sign * shear[rows] / limit[rows, None]) for sign in (1, -1))


def _alike(limits: Floats) -> Iterator[slice]:
    start = 0
    for end in range(1, len(limits) + 1):
        if end == len(limits) or not 1 / ALIKE < limits[end] / limits[start] < ALIKE:
            yield slice(start, end)
            start = end
