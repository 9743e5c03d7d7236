"""The ends of the bars: the length that each has to develop its force, its bearing and its lap."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import dist, sqrt

import numpy as np

from deepbeam.design.codes.bond import Development, Embedment, development_of, lapped
from deepbeam.design.codes.materials import fck_of, fyk_of
from deepbeam.design.codes.rules import Rules
from deepbeam.design.member.basis import Basis
from deepbeam.design.steel.footings import goes_into_support
from deepbeam.design.steel.groups import group_at
from deepbeam.design.steel.laps import Lap, Tip, laps_of
from deepbeam.design.steel.pieces import Pieces
from deepbeam_base.arrays import Floats, Ints
from deepbeam_base.constants import INCH
from fem.member.cuts import PARALLEL
from fem.member.description import AXES
from fem.model import AnalysisModel
from fem.solution import Layout
from mesh.cells import cross, project

NODE_DEPTH = 0.25  # of the depth: a bar so near a bearing is anchored in its node
ALIKE = 0.4  # of the other's area: a lighter bar, such as a hanger, does not carry on from it


@dataclass(frozen=True)
class BondedEnd:
    """Lengths are along the bar, from its tip."""

    bar: int
    tip: Floats
    inward: Floats  # the bar's direction there
    run: float  # for which it keeps that direction
    pieces: Ints  # from the tip on
    along: Floats  # of each of those
    straight: Floats  # the part of that which lies in a straight line behind the piece
    embedment: Embedment
    contact: int | None = None  # the bearing that it is anchored over, in model.contacts
    back: float = np.inf  # where it enters that bearing's node
    face: float = np.inf  # and where it leaves
    overlap: float | None = None  # with the bar that carries on from it
    lapped_share: float = 1.0  # of the tie

    def piece_at(self, along: float) -> int:
        return int(self.pieces[np.abs(self.along - along).argmin()])

    def available(self, needs: Development) -> Floats:
        return self.straight if needs.is_straight else self.along + needs.tail


def development(rules: Rules, end: BondedEnd, pressure: float = 0.0) -> Development:
    """`pressure` acts across the bar. ACI counts no hook in a lap."""
    bar, is_lap = end.embedment, end.overlap is not None
    counted = replace(bar, hooked=False) if rules.is_aci and is_lap else bar
    needs = development_of(rules, counted, pressure)
    return lapped(needs, bar, end.lapped_share, rules.is_aci) if is_lap else needs


def developed(rules: Rules, ends: list[BondedEnd], strength: Floats, with_bearings: bool) -> Floats:
    """Per piece: the part of its design strength that it is anchored for, as a stress.

    Without bearings, an end that is anchored over one is left to its own check.
    """
    found = strength.copy()
    for end in ends:
        needs = development(rules, end)
        # ACI's lengths are for the nominal stress, and the Eurocode's for the design stress.
        scale = strength[end.pieces] / end.embedment.fyk if rules.is_aci else 1.0
        most = scale * end.available(needs) / needs.per_stress
        counts = with_bearings | (end.along < end.back)
        found[end.pieces] = np.minimum(found[end.pieces], np.where(counts, most, np.inf))
    return found


def bonded_ends(basis: Basis, model: AnalysisModel, layout: Layout) -> list[BondedEnd]:
    """Those that are held by bond. `model` has the loads of one combination."""
    finder, ends = _Finder(basis, model, layout), dict[Tip, BondedEnd]()
    for index, (bar, detail) in enumerate(zip(model.bars, basis.bars, strict=True)):
        for side, kind in enumerate(detail.ends):
            tip = bar.points[-side]
            if kind in ("free", "hooked") and not (bar.stirrup or goes_into_support(model, tip)):
                ends[index, side] = finder.end(index, np.array(tip), 1 - 2 * side, kind == "hooked")
    for lap in laps_of(basis):
        end, other = ends.get(lap.tip), ends.get(lap.other)
        if end and other and (length := _bonded_length(model, lap, end, other)) is not None:
            ends[lap.tip] = replace(end, overlap=max(length, end.overlap or 0.0))
    found = list(ends.values())
    return [end if end.overlap is None else finder.as_lap(end, found) for end in found]


def _bonded_length(
    model: AnalysisModel, lap: Lap, end: BondedEnd, other: BondedEnd
) -> float | None:
    """None unless the bars are alike, each runs on straight, and they do not meet at a support."""
    size, areas = end.embedment.diameter, (model.bars[end.bar].area, model.bars[other.bar].area)
    if min(areas) < ALIKE * max(areas) or lap.length > min(end.run, other.run) - 10 * size:
        return None
    at_bearing = lap.length > end.back and end.face < lap.length + 10 * size
    if at_bearing and other.contact == end.contact:
        return None
    gap = lap.apart - size  # a wide one takes its own length (EN 1992-1-1, 8.7.2(3))
    return lap.length - gap * (gap > min(4 * size, 50.0))


class _Finder:
    def __init__(self, basis: Basis, model: AnalysisModel, layout: Layout) -> None:
        self.basis, self.model, self.layout = basis, model, layout
        self.pieces = Pieces(model, layout)

    def end(self, bar: int, tip: Floats, way: int, hooked: bool) -> BondedEnd:
        pieces = self.pieces.of(bar)[::way]
        along = np.cumsum(self.pieces.length[pieces]) - self.pieces.length[pieces] / 2
        direction = way * self.pieces.direction[pieces]
        face, back, contact = min(
            self._bearings(pieces, along, direction), default=(np.inf, np.inf, None)
        )
        # Its cover and bond are those of where it leaves the bearing, or else of its main run.
        row = np.searchsorted(along, along[-1] / 4 if contact is None else face)
        embedment = self._embedment(bar, pieces[min(int(row), len(pieces) - 1)], hooked)
        behind = self.layout.piece_ends[pieces, 0 if way > 0 else 1]
        reach = np.einsum("ij,ikj->ik", direction, self.pieces.middle[pieces, None] - behind)
        straight = np.tril(reach).max(axis=1)
        run = float(self.pieces.length[pieces] @ np.cumprod(direction @ direction[0] > PARALLEL))
        return BondedEnd(
            bar, tip, direction[0], run, pieces, along, straight, embedment, contact, back, face
        )

    def _bearings(
        self, pieces: Ints, along: Floats, direction: Floats
    ) -> Iterator[tuple[float, float, int]]:
        """Those near this end that the bar passes: where it leaves and enters their nodes."""
        for index, contact in enumerate(self.model.contacts):
            if not contact.is_bearing:
                continue
            start, end = np.array(contact.start), np.array(contact.end)
            near = NODE_DEPTH * self.basis.member.part_at(contact.centre).depth
            distance = project(self.pieces.middle[pieces], start, end)[1]
            parallel = np.abs(direction @ (end - start)) > PARALLEL * dist(start, end)
            row = int(np.argmin(np.where(parallel, distance, np.inf)))
            edges = along[row] + ([start, end] - self.pieces.middle[pieces[row]]) @ direction[row]
            if parallel[row] and distance[row] <= near and 0 < edges.max() < along[-1] / 2:
                yield float(edges.max()), float(edges.min() - near), index

    def _embedment(self, bar: int, piece: int, hooked: bool) -> Embedment:
        detail, cell = self.basis.bars[bar], self.layout.piece_cell[piece]
        group = group_at(self.basis, bar, self.pieces.middle[piece], self.pieces.direction[piece])
        side, spacing = group.across(self.pieces.width[piece], group.own_count, detail.cover)
        return Embedment(
            diameter=detail.diameter,
            cover=min(group.own, group.section.depth - group.own) - detail.diameter / 2,
            side_cover=side - detail.diameter / 2,
            spacing=min(spacing, group.gap),
            fck=fck_of(self.basis.model.concrete_of(self.layout.region[cell])),
            fyk=fyk_of(self.basis.model.bars[bar].steel),
            good_bond=self._is_cast_well(piece) if detail.good_bond is None else detail.good_bond,
            hooked=hooked,
        )

    def _is_cast_well(self, piece: int) -> bool:
        """EN 1992-1-1, Figure 8.2, and ACI 318-19, Table 25.4.2.5, for a member cast upright."""
        if abs(self.pieces.direction[piece, 1]) > sqrt(0.5):
            return True
        section = self.basis.member.through_concrete.cut(self.pieces.middle[piece], AXES[0])
        if self.basis.rules.is_aci:
            return -section.low <= 12 * INCH
        return -section.low <= 250 or (section.depth > 600 and section.high >= 300)

    def as_lap(self, end: BondedEnd, ends: list[BondedEnd]) -> BondedEnd:
        """Laps count as in one section within 0.65 of their length (EN 1992-1-1, Figure 8.8)."""
        length = end.overlap or 0.0
        group = group_at(self.basis, end.bar, end.tip + (length + 1) * end.inward, end.inward)
        together = [
            self.model.bars[other.bar].area
            for other in ends
            if other.overlap is not None
            and other.inward @ end.inward > PARALLEL
            and abs((other.tip - end.tip) @ end.inward) <= 0.65 * length
            and abs(cross(other.tip - end.tip, end.inward)) <= group.inner - group.outer + 1
        ]
        # Within the lap, the bars that it is lapped with would count as its neighbours.
        beyond = end.piece_at(length + self.pieces.length[end.pieces].max())
        embedment = self._embedment(end.bar, beyond, end.embedment.hooked)
        share = min(float(sum(together)) / group.area, 1.0)
        return replace(end, embedment=embedment, lapped_share=share)
