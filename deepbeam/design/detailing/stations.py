"""A part's sections, with their steel and their forces under each combination for strength."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from deepbeam.design.codes.materials import LOWER_TENSILE, fyk_of, mean_tensile_strength
from deepbeam.design.codes.web_shear import BY_TRUSS_ALONE
from deepbeam.design.member.basis import Basis
from deepbeam.design.records import Strength
from deepbeam.design.steel.laps import CloseLaps
from deepbeam_base.arrays import Floats, Ints
from fem.member.description import AXES, STEEPEST, CrossSection, Tie
from fem.member.parts import Kind, Part

SLIGHT = 0.1  # of the member's greatest bending stress: less, as behind a bearing, needs no tie
STRIPS = 40  # over which a depth is summed


@dataclass(frozen=True)
class Crossing:
    """The bars that cross a section."""

    bars: Ints
    areas: Floats  # resolved along the axis
    inside: Floats  # their distances from one face


class Stations:
    """The forces are (combinations, sections). A side is 0 for the low face, and 1 for the high."""

    def __init__(self, basis: Basis, part: Part, strength: list[Strength], laps: CloseLaps) -> None:
        self.basis, self.part, self.kind, self.laps = basis, part, basis.kind_of(part), laps
        self.webs, self.cuts = basis.webs[part.name], basis.member.through_outline
        self.sections = self.webs.sections
        solved = [(own.combination.name, own.field) for own in strength if own.field]
        # Where every run stalled, the rules that need no force still apply.
        self.names: list[str | None] = [name for name, _ in solved] or [None]
        forces = [field.forces(self.sections) for _, field in solved]
        rows = [(own.axial, own.shear, own.moment) for own in forces]
        table = np.array(rows) if rows else np.zeros((1, 3, len(self.sections)))
        self.axial, self.shear, self.moment = (table * self.webs.is_clear).transpose(1, 0, 2)
        width, depth = np.array([(own.width, own.depth) for own in self.sections]).T
        bending = np.multiply.outer([1.0, -1.0], 6 * self.moment / (width * depth**2))
        # (sides, combinations, sections), were the web uncracked.
        self.stress = self.axial / (width * depth) + bending
        self.slight = 0.0

    @property
    def root(self) -> int:
        """The section at which a cantilever is held."""
        return 0 if self.part.held[0] else len(self.sections) - 1

    @property
    def span_side(self) -> int:
        """The face that is stretched in the span: the bottom, or the top of a footing."""
        middle = self.stress[:, :, len(self.sections) // 2].max(axis=1)
        return int(middle[0] <= 0 < middle[1])

    def continuous(self, side: int) -> list[int]:
        """The end sections at which continuity stretches that face. A stress field does not show
        it where there is no steel, since it then takes the spans as simply supported."""
        if self.part.is_cantilever or self.kind == Kind.PILE_CAP or side == self.span_side:
            return []
        ends = zip((0, len(self.sections) - 1), self.basis.continuity(self.part), strict=True)
        return [row for row, is_continuous in ends if is_continuous]

    def cracked(self, side: int) -> list[int]:
        """The sections that the design loads may crack at that face, or its continuity."""
        strength = LOWER_TENSILE * mean_tensile_strength(self.basis.least_fck)
        rows = np.flatnonzero(self.stress[side].max(axis=0) > strength)
        return [*rows.tolist(), *self.continuous(side)]

    def critical(self, side: int) -> list[int]:
        """Those, and first the one at which that face is stretched most."""
        stress, cracked = self.stress[side].max(axis=0), self.cracked(side)
        if self.kind in BY_TRUSS_ALONE and self.part.is_cantilever:
            root = self.stress[:, :, self.root].max(axis=1)
            return [self.root] * bool(root[side] > SLIGHT * max(root.max(), 0.0))
        peak = int(np.argmax(stress.round(6)))
        return [peak, *cracked] if cracked or stress[peak] > self.slight else []

    def main_tie(self, row: int) -> Tie:
        """The one whose effective depth sets the spacing of the web steel."""
        ties, stress = self.sections[row].ties, self.stress[:, :, row].max(axis=1)
        stretched = ties[int(stress.argmax())]
        if stress.max() > self.slight and stretched.area:
            return stretched
        return max(ties, key=lambda tie: tie.area)

    def fyk(self, tie: Tie) -> float:
        """Of its weakest bar; with none, of the member's."""
        model = self.basis.model
        steels = [model.bars[index].steel for index in tie.bars]
        every = [*(bar.steel for bar in model.bars), *(web.steel for web in model.web_steel)]
        return min(map(fyk_of, steels or every))

    def crossing(self, section: CrossSection, side: int, station: float | None = None) -> Crossing:
        """Within the section's depth, at its own station or another. A lap counts once."""
        section = section if station is None else replace(section, station=station)
        cut = self.cuts.cut(np.array(section.at()), AXES[section.along], STEEPEST)
        inside = section.depth / 2 + (1 - 2 * side) * cut.offsets * cut.normal[1 - section.along]
        kept = (inside >= 0) & (inside <= section.depth) & self.laps.counted(cut)
        return Crossing(
            cut.bars[kept], (self.cuts.area[cut.bars] * cut.cosines)[kept], inside[kept]
        )

    def main_steel(self, section: CrossSection, side: int, station: float | None = None) -> float:
        """The area of all the main bars in that half of the depth, however many their layers."""
        steel = self.crossing(section, side, station)
        is_main = ~self.cuts.is_stirrup[steel.bars]
        return float(steel.areas @ (is_main & (steel.inside < section.depth / 2)))

    def widths(self, section: CrossSection, side: int, reach: float) -> Floats:
        """Of equal strips, from a face inwards."""
        return self.basis.member.widths(section.strips(side, STRIPS, reach))

    def smeared(self, section: CrossSection, side: int, reach: float, axis: int) -> float:
        """The mean ratio of smeared steel along an axis, within that reach of a face."""
        member = self.basis.member
        places = section.strips(side, STRIPS, reach)[2::5] if member.model.web_steel else ()
        layers = [layer for xy in places for layer in member.web_steel(xy, axis)]
        return sum(own.ratio for own in layers if own.bar is None) / max(len(places), 1)


def stations_of(basis: Basis, strength: list[Strength], laps: CloseLaps) -> list[Stations]:
    parts = [part for part in basis.member.parts if basis.kind_of(part) != Kind.COLUMN]
    found = [Stations(basis, part, strength, laps) for part in parts]
    for own in found:
        own.slight = SLIGHT * max(0.0, *(float(other.stress.max()) for other in found))
    return found
