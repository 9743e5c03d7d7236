"""How a plate bears on the concrete, without reinforcing it.

It slides along the face, so it is no flange. Between its two ends it presses but cannot pull, so it
cannot bridge a hinge. A plate that is pulled, as by a hold-down, does the reverse.
"""

from __future__ import annotations

import numpy as np

from deepbeam_base.arrays import Floats, Ints
from fem.assembly.element_tables import node_dofs, pair_springs
from fem.assembly.link_kernel import CONTACT, Records
from fem.discretisation.discretise import Discretisation
from mesh.locate import nearest_of
from mesh.mesh import Footprint

STIFFNESS = 400.0  # of a whole plate's contact, over E times the width
PARTED = 1e-7  # the part of it that an open gap keeps
TURNED = 0.01  # of the reactions: the force at which a plate counts as pulled, or pressed again
SIDEWAYS = 0.5  # of a plate's reach: how far its restraint extends from where it presses


class PlateContact:
    """`table` has the springs between every plate and its face."""

    def __init__(self, discretisation: Discretisation) -> None:
        model, mesh, layout = discretisation.model, discretisation.mesh, discretisation.solved
        unit = STIFFNESS * model.concrete.E * model.thickness
        pushes = [(0.0, 0.0)] * len(model.supports) + [load.direction for load in model.loads]
        plates = {
            int(footprint.nodes[0]): (footprint, footprint.face, push)
            for footprint, push in zip(mesh.footprints, pushes, strict=True)
            if footprint.face
        }
        gaps, slides, pulled, reach, inner = [], [], [], [], [np.empty(0, bool)]
        for footprint, face, push in plates.values():
            row = mesh.nodes[face.nodes]
            along = (row[-1] - row[0]) / np.linalg.norm(row[-1] - row[0])
            outward = np.array([along[1], -along[0]])
            gaps.append(_springs(footprint.sole, face.nodes, outward, unit * face.weights))
            on_axis = row[:, 0] == mesh.mirror_x
            if not on_axis.any():  # or else the axis holds it
                slides.append(_mean_slide(footprint.sole, face, along, unit))
            length = np.linalg.norm(row[-1] - row[0]) / face.weights.sum()
            reach.append(min(length, layout.thickness[footprint.plate_cells[0]]))
            pulled.append(outward @ push > 0)
            inner.append(on_axis | (np.arange(len(row)) % (len(row) - 1) > 0))
        self.table = np.concatenate([np.zeros(0, CONTACT), *gaps, *slides], dtype=CONTACT)
        self._plate = np.repeat(np.arange(len(gaps)), [len(own) for own in gaps])
        self._gaps = self.table[: len(self._plate)]
        self._closed = self._gaps["stiffness"].copy()
        self._can_part = np.concatenate(inner) & (model.analysis.type != "linear")
        self._pulled = np.array(pulled, bool)
        self._set_stiffness()
        places = mesh.nodes[self._gaps["dofs"][:, 0] // 2]
        apart = np.linalg.norm(places[:, None] - places, axis=2)
        sideways = SIDEWAYS * model.law.plate_reach * np.array(reach)[self._plate]
        self._holds = np.exp(-((apart / sideways) ** 2))
        self._nearest = nearest_of(places, layout.point_xy)

    def in_contact(self) -> Floats:
        """For each point of the concrete: the part of the nearest plate's restraint that is left.
        It restrains by friction, so not where it has lifted off."""
        held = self._holds[:, self._gaps["force"] <= 0].max(axis=1, initial=0.0)
        return np.append(held, 1.0)[self._nearest]  # the last, for a member with no plates

    def commit(self, u: Floats, reactions: float) -> None:
        """Follow a plate whose force has changed its sign. Its gaps then count as filled."""
        gaps = self._gaps
        pull = np.bincount(self._plate, gaps["force"], len(self._pulled))
        turned = np.where(self._pulled, -pull, pull) > TURNED * reactions
        if turned.any():
            gap = (gaps["gradient"] * u[gaps["dofs"]]).sum(axis=1)
            filled = turned[self._plate]
            gaps["rest"][filled] = (gap - gaps["force"] / self._closed)[filled]
            self._pulled ^= turned
            self._set_stiffness()

    def _set_stiffness(self) -> None:
        pulled = self._pulled[self._plate]
        for name, parts in (("stiffness", pulled), ("pull_stiffness", ~pulled)):
            self._gaps[name] = self._closed * np.where(parts & self._can_part, PARTED, 1.0)


def _springs(first: Ints, second: Ints, direction: Floats, stiffness: Floats) -> Records:
    """Each resists the movement of its first node from its second, in this direction."""
    springs = np.zeros(len(first), CONTACT)
    springs["dofs"] = node_dofs(np.column_stack([first, second]))
    springs["gradient"] = [*direction, *-direction]
    springs["stiffness"] = springs["pull_stiffness"] = stiffness
    return springs


def _mean_slide(sole: Ints, face: Footprint, along: Floats, stiffness: float) -> Records:
    """Together, one spring between the plate and the mean movement of its face, so that a force
    along the face is spread evenly."""
    nodes, weights = np.r_[face.nodes, sole[len(sole) // 2]], np.r_[face.weights, -1.0]
    pairs, between = pair_springs(nodes, weights, stiffness)
    return _springs(pairs[:, 0], pairs[:, 1], along, between)
