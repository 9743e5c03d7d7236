"""Bars that slip: an unknown at each joint between their pieces, and the bond that resists it."""

from __future__ import annotations

import numpy as np

from constitutive.bond import HOOK_DIAMETERS, bond_law, kept_beside_crack
from constitutive.concrete.state import ConcreteState
from deepbeam_base.arrays import Floats
from fem.assembly.link_kernel import BOND, Records
from fem.discretisation.discretise import Discretisation
from fem.discretisation.reinforcement import bond_diameter, can_slip, direction_tensors


class BondSlip:
    """`table` has a row of BOND for each joint that can slip, and `xy` its position."""

    def __init__(self, discretisation: Discretisation, pieces: Records) -> None:
        self.table, self.xy = _add_slip(discretisation, pieces)
        steel, piece = discretisation.steel, self.table["piece"]
        self._layout, self._host = discretisation.solved, steel.cell[piece]
        self._normal = direction_tensors(steel.angle[piece] + np.pi / 2)

    def commit(self, u: Floats, concrete: ConcreteState) -> None:
        """Keep the largest slip, and the bond that cracks along the bar have left."""
        bonds = self.table
        if not len(bonds):
            return
        bonds["slipped"] = np.maximum(bonds["slipped"], np.abs(u[bonds["dofs"][:, 0]]))
        widths = [
            self._layout.cell_means(concrete.crack_width * weight)[self._host]
            for weight in (1.0, concrete.trial["cos"], concrete.trial["sin"])
        ]
        across = (self._normal * widths).sum(axis=0)  # the opening square to the bar
        bonds["kept"] = np.minimum(bonds["kept"], kept_beside_crack(across))


def _add_slip(discretisation: Discretisation, pieces: Records) -> tuple[Records, Floats]:
    """Give the pieces of bars with bond an unknown slip at each joint that is not anchored.

    Returns the bond at those joints, and their positions.
    """
    model, steel, layout = discretisation.model, discretisation.steel, discretisation.solved
    all_bonds, positions = [np.zeros(0, BOND)], [np.empty((0, 2))]
    next_dof, slips = 2 * len(layout.nodes), can_slip(model, steel)
    for index, bar in enumerate(model.bars):
        own = np.flatnonzero(steel.bar == index)
        if not bar.bond or not len(own):
            continue
        length, diameter = steel.length[own], bond_diameter(bar)
        tributary = np.r_[length, 0] / 2 + np.r_[0, length] / 2
        free = np.r_[slips[own], True] & np.r_[True, slips[own]]
        cut_off = steel.along[own[0]], steel.bar_length[index] - steel.along[own[-1]]
        for joint, end, beyond in zip((0, -1), bar.bond.ends, cut_off, strict=True):
            on_axis = beyond > 0.51 * length[joint]
            free[joint] &= end != "plated" and not on_axis
            tributary[joint] += HOOK_DIAMETERS * diameter * (end == "hooked")
        dofs = next_dof + np.cumsum(free) - 1
        for column, joints, sign in ((8, slice(None, -1), -1), (9, slice(1, None), 1)):
            slipping = own[free[joints]]
            pieces["dofs"][slipping, column] = dofs[joints][free[joints]]
            pieces["gradient"][slipping, column] = sign / length[free[joints]]
        bonds = np.zeros(len(free), BOND)
        bonds["dofs"][:, 0], bonds["surface"] = dofs, 4 * bar.area / diameter * tributary
        bonds["piece"], bonds["kept"] = np.r_[own, own[-1]], 1.0
        regions = layout.region[steel.cell[bonds["piece"]]]
        bonds["law"] = [bond_law(bar.bond, model.concrete_of(r).fc, diameter) for r in regions]
        all_bonds.append(bonds[free])
        positions.append(np.concatenate([steel.ends[own, 0], steel.ends[own[-1:], 1]])[free])
        next_dof += int(free.sum())
    return np.concatenate(all_bonds, dtype=BOND), np.concatenate(positions)
