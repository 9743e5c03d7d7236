"""How a member moves as it fails, split by virtual work into bending, shear and indentation."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from deepbeam_base.arrays import Floats
from fem.recovery.solved_member import SolvedMember
from mesh.cells import project


@dataclass(frozen=True)
class Mechanism:
    """Shares of the work that the loads do between two steps. What is left over is bending."""

    shear: float  # in sections sliding past each other
    indentation: Floats  # per contact: in its moving relative to the section that it acts on


def find_mechanism(member: SolvedMember, first: int, last: int) -> Mechanism:
    layout, along, across = member.layout, member.along, member.across
    before = member.frame(first)
    # Without the weight, whose work is negative where most of the member springs back.
    forces = member.node_forces(member.cell_forces(before) - member.cell_forces(member.frame(0)))
    moved = member.frame(last).displacement - before.displacement
    station, shift, turn = _section_motions(member, moved)
    position = layout.nodes[:, along]

    order = np.argsort(position)
    middle = (station[1:] + station[:-1]) / 2
    passed = np.searchsorted(position[order], middle)
    shear = np.r_[0, np.cumsum(forces[order, across])][passed]
    moment = shear * middle - np.r_[0, np.cumsum((forces[:, across] * position)[order])][passed]
    sliding = -shear * (np.diff(shift) - (turn[1:] + turn[:-1]) / 2 * np.diff(station))
    bending = moment * np.diff(turn)

    sinking = forces[:, across] * (moved[:, across] - np.interp(position, station, shift))
    ends = np.array([(contact.start, contact.end) for contact in member.model.contacts], float)
    ends[:, 1] += 1e-6  # a knife edge has no length
    nearest = project(layout.nodes[:, None], ends[:, 0], ends[:, 1])[1].argmin(axis=1)
    indentation = np.bincount(nearest, sinking, len(ends)).astype(float)
    # Parts that spring back as the load falls do negative work, and take no part in the failure.
    parts = np.maximum([sliding.sum(), bending.sum(), indentation.sum()], 0)
    total = max(float(parts.sum()), 1e-300)
    indentation = np.maximum(indentation, 0)
    indentation *= parts[2] / max(indentation.sum(), 1e-300) / total
    return Mechanism(parts[0] / total, indentation)


def _section_motions(member: SolvedMember, moved: Floats) -> tuple[Floats, Floats, Floats]:
    """Strips across the member: where each is, how far it shifts sideways, and how it turns."""
    layout, along, across = member.layout, member.along, member.across
    cells = layout.cells[member.concrete_cells]
    area = np.bincount(layout.point_cell, member.point_area)[member.concrete_cells]
    xy, motion = layout.nodes[cells].mean(axis=1), moved[cells].mean(axis=1)
    centre = (member.low[along] + member.high[along]) / 2
    width = max(1.5 * member.element_size, member.depth / 12)
    strip = np.unique(np.rint((xy[:, along] - centre) / width), return_inverse=True)[1]

    def mean(values: Floats) -> Floats:
        return np.bincount(strip, area * values) / np.bincount(strip, area)

    height = xy[:, across] - mean(xy[:, across])[strip]
    turn = -mean(height * motion[:, along]) / np.maximum(mean(height**2), 1e-12)
    return mean(xy[:, along]), mean(motion[:, across]), turn
