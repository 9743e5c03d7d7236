"""Crack widths along the steel, by EN 1992-1-1, 7.3.4, from the solved fields.

    w = s_r,max (e_sm - e_cm)
    s_r,max = k3 c + k1 k2 k4 diameter / rho_eff
    e_sm - e_cm = max(stress - kt fct / rho_eff (1 + alpha_e rho_eff), 0.6 stress) / Es

The stress is the steel's at a crack, but a run gives its mean between cracks. A tie at an edge is
therefore handed the tension that the concrete beside it still carries. Steel in the web is too
sparse to take that tension, so its solved strain is used as e_sm - e_cm. Both are averaged over a
crack spacing, so that neither depends on which elements have cracked.

A web bar can crack no more concrete than its force allows, so its rho_eff is at least fct / stress.
The German annex limits Eq. 7.11 in the same way.
"""

from __future__ import annotations

import numpy as np

from deepbeam.design.codes.materials import fyk_of
from deepbeam.design.member.basis import Basis, Detail
from deepbeam.design.records import Widths
from deepbeam.design.service.beside_tie import Beside
from deepbeam.design.service.steel_lines import Line, bar_line, mean_of, smeared_lines
from deepbeam.design.steel.groups import Group, group_at
from deepbeam.design.steel.pieces import Pieces, widths_of
from deepbeam_base.arrays import Floats
from fem.model import Bar, WebSteel
from fem.solution import Solution

KT = {False: 0.6, True: 0.4}  # for the short term and the long
K1 = 0.8  # ribbed bars
LEAST_STRAIN = 0.6  # of that at the crack
EFFECTIVE_DEPTH = 2.5  # times the distance from the face to the bars
CLOSE_SPACING = 5.0  # times that distance: bars further apart do not control cracks between them
MOST_RISE = 4.0  # of a tie's stress at a crack over its mean, while its cracks are only forming
WELL_CRACKED = 0.2  # of the concrete along a web bar: with less, its cracks are only starting
ROUNDS = 4  # of finding a web's crack spacing and its stress from each other
STATIONS = 16  # in a length equal to the member's depth
Crack = tuple[float, float, float]  # its width, the steel's stress there, and the spacing


class CrackWidths:
    def __init__(self, basis: Basis, run: Solution, step: int, long_term: bool) -> None:
        layout, frame = run.layout, run.frame(step)
        self.basis, self.layout, self.frame, self.kt = basis, layout, frame, KT[long_term]
        self.pieces, self.width = Pieces(basis.model, layout), widths_of(basis.model, layout)
        self.depth = float(np.ptp(basis.model.geometry.outline, axis=0).min())
        self.cracked = layout.cell_means((frame.crack_width > 0).astype(float))
        twice = 2 * frame.crack_angle
        parts = (np.ones(len(twice)), np.cos(twice), np.sin(twice))
        self.opening = np.array([layout.cell_means(frame.crack_width * part) for part in parts])

    def along_all_steel(self) -> list[Widths]:
        basis, layout, frame, found = self.basis, self.layout, self.frame, []
        for index, (bar, detail) in enumerate(zip(basis.model.bars, basis.bars, strict=True)):
            line = bar_line(layout, self.pieces, frame, index)
            found.append(self._along(bar, index, detail, line))
        for index, web in enumerate(basis.model.web_steel):
            lines = smeared_lines(basis, layout, frame, index, self.depth)
            found += [self._along(web, index, basis.smeared[index], line) for line in lines]
        return found

    def _along(self, steel: Bar | WebSteel, index: int, detail: Detail, line: Line) -> Widths:
        total = float(line.length.sum())
        count = int(np.ceil(min(STATIONS * total / self.depth, 200))) | 1  # one is at the middle
        stations, rows = (np.arange(count) + 0.5) * total / count, []
        ends, along = np.cumsum(line.length), line.along
        for station in stations:
            piece = min(int(np.searchsorted(ends, station)), len(ends) - 1)
            direction = line.direction[piece]
            xy = line.xy[piece] + (station - along[piece]) * direction
            tie = None if detail.spacing else group_at(self.basis, index, xy, direction)
            if tie and tie.is_at_edge:
                found = self._at_edge(steel, tie, line, station, piece, xy)
            else:
                found = self._in_web(steel, detail, tie, line, station, piece)
            rows.append((*xy, *found))
        table = np.array(rows)
        fyk, is_web = fyk_of(steel.steel), detail.spacing is not None
        return Widths(steel.name, fyk, is_web, table[:, :2], *table[:, 2:].T)

    def _spacing(self, cover: float, diameter: float, ratio: float, k2: float) -> float:
        """Eq. 7.11."""
        rules = self.basis.rules
        return rules["k3"] * cover + K1 * k2 * rules["k4"] * diameter / ratio

    def _stiffening(self, steel: Bar | WebSteel, cell: int, ratio: float) -> float:
        """The stress that Eq. 7.9 takes off."""
        concrete = self.basis.model.concrete_of(self.layout.region[cell])
        return self.kt * concrete.ft / ratio * (1 + steel.steel.E / concrete.E * ratio)

    def _at_edge(
        self, steel: Bar | WebSteel, tie: Group, line: Line, station: float, piece: int, xy: Floats
    ) -> Crack:
        cell, depth = line.cell[piece], tie.section.depth
        width, cover = self.width[cell], max(tie.outer - tie.diameter / 2, 0.0)
        least = tie.inner + tie.diameter / 2
        height = max(min(EFFECTIVE_DEPTH * tie.centroid, depth / 2), least)
        reach = self._spacing(cover, tie.diameter, tie.area / (width * height), 0.5)
        reach = float(np.clip(reach, self.depth / 8, max(self.depth / 2, 300)))
        weights = line.weights(station, reach)
        mean = mean_of(line.stress, weights)
        if mean <= 0 or not weights @ self.cracked[line.cell]:
            return 0.0, max(mean, 0.0), 0.0
        beside = Beside(self.layout, self.frame, tie, xy, line.direction[piece], reach)
        near, far = beside.face_strains()
        if far < 0:
            k2, stretched = 0.5, depth * near / (near - far)
            height = max(min(height, stretched / 3), least)
        else:
            k2, stretched = (near + far) / (2 * max(near, far)), depth
            height = max(height, min(2 * tie.centroid, depth))  # a central bar serves both faces
        ratio = tie.area / (width * height)
        spacing = self._spacing(cover, tie.diameter, ratio, k2)
        if tie.across(width, tie.outer_count, cover)[1] > CLOSE_SPACING * tie.outer:
            spacing = max(spacing, 1.3 * stretched)  # Eq. 7.14
        released = beside.released(self.basis.model, self.pieces, height)
        stress = min(mean + released, MOST_RISE * mean)
        relieved = max(stress - self._stiffening(steel, cell, ratio), LEAST_STRAIN * stress)
        strain = max(relieved / steel.steel.E, line.yielded_strain(weights, steel.steel.E))
        return spacing * strain, stress, spacing

    def _in_web(
        self,
        steel: Bar | WebSteel,
        detail: Detail,
        tie: Group | None,
        line: Line,
        station: float,
        piece: int,
    ) -> Crack:
        cell = line.cell[piece]
        width, inside = self.width[cell], detail.cover + detail.diameter / 2
        if detail.count == 1:
            inside = width / 2
        skins = min(2 * EFFECTIVE_DEPTH * inside, width)
        area, height = np.pi * detail.diameter**2 / 4 * min(detail.count, 2), detail.spacing or 0.0
        if tie:  # all of its bars, in the concrete around them
            area, skins = tie.area, skins if detail.count <= 2 else width
            height = min(tie.inner - tie.outer + CLOSE_SPACING * inside, tie.section.depth)
        ratio, cover = area / (skins * height), max(inside - detail.diameter / 2, 0.0)
        concrete = self.basis.model.concrete_of(self.layout.region[cell])
        stretching, cracked = np.maximum(line.strain, 0.0), self.cracked[line.cell]
        # A short bar is crossed by one crack, which a long average would dilute.
        least = np.clip(line.length.sum() / 4, self.depth / 4, self.depth / 2)
        bonded = ratio
        for _ in range(ROUNDS):
            spacing = self._spacing(cover, detail.diameter, bonded, 1.0)
            reach = max(spacing, float(least))
            weights = line.weights(station, reach)
            mean = max(mean_of(line.stress, weights), 0.0)
            onset = min(mean_of(cracked, weights) / WELL_CRACKED, 1.0)
            if not (stretch := onset * weights @ stretching * spacing / reach):
                return 0.0, mean, 0.0
            stress = min(mean / LEAST_STRAIN, mean + self._stiffening(steel, cell, ratio))
            bonded = max(ratio, concrete.ft / max(stress, 1.0))
        # A slanting crack is wider than it stretches the bar; past 45 degrees other bars govern.
        twice = 2 * np.arctan2(line.direction[:, 1], line.direction[:, 0])
        opening, cosine, sine = self.opening[:, line.cell]
        square = weights @ (cosine * np.cos(twice) + sine * np.sin(twice)) / (weights @ opening)
        return float(stretch / np.sqrt((1 + max(square, 0.0)) / 2)), stress, spacing
