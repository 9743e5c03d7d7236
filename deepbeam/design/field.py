"""Stresses in balance with a design load: those at the limit load, scaled down to it.

By the lower-bound theorem any such field proves the member, and every utilisation that is read
from it is in proportion to the load.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from deepbeam.design.codes.materials import fyd_of
from deepbeam.design.member.basis import Basis
from deepbeam.design.steel.pieces import Pieces, bar_strengths
from deepbeam_base.arrays import Floats
from fem.member.description import CrossSection
from fem.model import AnalysisModel
from fem.recovery.solved_member import SolvedMember, principal
from fem.solution import Frame, Layout, Solution
from mesh.cells import cross


@dataclass(frozen=True)
class Forces:
    """At some sections. Tension is positive, and so is a moment that stretches the low face."""

    axial: Floats
    shear: Floats
    moment: Floats


@dataclass(frozen=True)
class Field:
    basis: Basis
    solution: Solution  # its model has the loads of the combination
    multiple: float  # of those, at the peak
    concrete_strength: Floats  # the design strength, per point

    @property
    def model(self) -> AnalysisModel:
        return self.solution.model

    @property
    def layout(self) -> Layout:
        return self.solution.layout

    @cached_property
    def at_limit(self) -> Frame:
        return self.solution.frame(self.solution.peak_step)

    @cached_property
    def pieces(self) -> Pieces:
        return Pieces(self.model, self.layout)

    @cached_property
    def bar_strength(self) -> Floats:
        """The design strength, per piece."""
        return bar_strengths(self.basis, self.pieces)

    @property
    def web_strength(self) -> Floats:
        """The same for each layer of the member's own smeared steel."""
        rules, layers = self.basis.rules, self.basis.model.web_steel
        return np.array([fyd_of(rules, web.steel, is_web=True) for web in layers])

    @property
    def reactions(self) -> Floats:
        """(supports, 2), on the member."""
        return self.solution.curve.reactions[self.solution.peak_step] / self.multiple

    @property
    def reaction_moments(self) -> Floats:
        """Anticlockwise, about the middle of each support. Only a held stretch has one."""
        member, found = SolvedMember(self.solution), np.zeros(len(self.model.supports))
        forces = member.node_forces(member.cell_forces(self.at_limit)) / self.multiple
        for index, contact in enumerate(support.contact for support in self.model.supports):
            if not contact.is_bearing:
                nodes = member.contact_nodes[index]
                found[index] = cross(self.layout.nodes[nodes] - contact.centre, forces[nodes]).sum()
        return found

    @property
    def contact_forces(self) -> Floats:
        """The same for each of model.contacts."""
        loads = [load.force * np.array(load.direction) for load in self.model.loads]
        return np.vstack([self.reactions, *loads])

    @property
    def stress(self) -> Floats:
        """(points, 3), of the concrete."""
        return self.at_limit.stress / self.multiple

    @property
    def compression(self) -> Floats:
        """The principal one at each point, as a positive number."""
        return np.maximum(-principal(*self.stress.T)[1], 0.0)

    @property
    def bar_stress(self) -> Floats:
        return self.at_limit.bar_stress / self.multiple

    @property
    def web_stress(self) -> Floats:
        """(layers, points)."""
        return self.at_limit.web_stress[: len(self.web_strength)] / self.multiple

    def forces(self, sections: list[CrossSection]) -> Forces:
        return section_forces(self.solution, self.at_limit, sections, 1 / self.multiple)


def section_forces(
    solution: Solution, frame: Frame, sections: list[CrossSection], scale: float = 1.0
) -> Forces:
    """From the nodal forces of the cells that each section cuts, which balance the loads."""
    member, layout = SolvedMember(solution), solution.layout
    corners = layout.nodes[layout.cells[member.concrete_cells]]
    held = scale * member.cell_forces(frame)[member.concrete_cells]
    found, size = np.zeros((3, len(sections))), solution.element_size
    for index, section in enumerate(sections):
        order = [section.along, 1 - section.along]
        places = corners[..., order] - np.array(section.at())[order]
        beyond = places[..., 0] > 0
        cut = beyond.any(axis=1) & ~beyond.all(axis=1)
        cut[cut] = np.abs(places[cut, :, 1].mean(axis=1)) < section.depth / 2 + size
        (s, z), (along, across) = places[cut][beyond[cut]].T, held[cut][beyond[cut]].T[order]
        found[:, index] = along.sum(), -across.sum(), s @ across - z @ along
    return Forces(*found)
