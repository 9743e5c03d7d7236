"""The pieces into which a mesh cuts the bars, and what each may carry."""

from __future__ import annotations

import numpy as np
import shapely

from deepbeam.design.codes.materials import ACI_BAR_FY, fyd_of, fyk_of
from deepbeam.design.member.basis import Basis
from deepbeam_base.arrays import Floats, Ints
from fem.model import AnalysisModel
from fem.solution import Layout


class Pieces:
    """Each array has a row for each piece."""

    def __init__(self, model: AnalysisModel, layout: Layout) -> None:
        self.bar, run = layout.piece_bar, np.diff(layout.piece_ends, axis=1)[:, 0]
        self.length = np.linalg.norm(run, axis=1)
        self.middle, self.direction = layout.piece_ends.mean(axis=1), run / self.length[:, None]
        self.area = np.array([bar.area for bar in model.bars], float)[self.bar]
        self.is_stirrup = np.array([bar.stirrup for bar in model.bars], bool)[self.bar]
        self.width = widths_of(model, layout)[layout.piece_cell]  # of the concrete there

    def of(self, bar: int) -> Ints:
        """In order along it."""
        return np.flatnonzero(self.bar == bar)

    def runs_along(self, axis: int) -> np.ndarray:
        return np.abs(self.direction[:, axis]) > 2 * np.abs(self.direction[:, 1 - axis])


def widths_of(model: AnalysisModel, layout: Layout) -> Floats:
    """Per cell, whatever a narrow bearing has taken off it."""
    by_region = np.array([model.thickness, *(zone.thickness for zone in model.zones)])
    return by_region[np.maximum(layout.region, 0)]


def bar_strengths(basis: Basis, pieces: Pieces) -> Floats:
    """Under ACI, the main bars of a slender beam have the phi of flexure."""
    rules, parts, bars = basis.rules, basis.member.parts, basis.model.bars
    found = np.array([fyd_of(rules, bar.steel, is_web=True) for bar in bars], float)[pieces.bar]
    if not rules.is_aci:
        return found
    x, bends = pieces.middle[:, 0], np.zeros(len(found), bool)
    if beams := [part for part in parts if part.along == 0]:
        nearest = np.argmin([np.maximum(part.start - x, x - part.end) for part in beams], axis=0)
        bends = np.array([basis.is_slender(part) for part in beams])[nearest] & pieces.runs_along(0)
    for index, bar in enumerate(bars):
        own, line = (pieces.bar == index) & ~pieces.is_stirrup, shapely.LineString(bar.points)
        for along in {part.along for part in parts if part.shape.intersects(line)}:
            found[own & pieces.runs_along(along)] = fyd_of(rules, bar.steel, is_web=False)
        found[own & bends] = rules["phi_flexure"] * min(fyk_of(bar.steel), ACI_BAR_FY)
    return found
