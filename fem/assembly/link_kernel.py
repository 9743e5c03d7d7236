"""Compiled forces and stiffness of the elements that act along one line: bars, springs and bond."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from constitutive.bond import BOND_LAW, bond_stress
from constitutive.steel import FIBRE, stretch
from deepbeam_base.arrays import Floats
from deepbeam_base.kernel_cache import cached
from deepbeam_base.simd.compiled import OPTIONS, Record, inlined
from deepbeam_base.simd.lanes import LANES, lane
from deepbeam_base.simd.point_arrays import eight_at, one_at

Records = NDArray[np.void]


def linked(size: int, *columns: tuple[Any, ...]) -> np.dtype[np.void]:
    """An element that joins `size` unknowns; slots place its lower triangle in the matrix."""
    places = [("dofs", np.uint32, (size,)), ("slots", np.uint32, (size * (size + 1) // 2,))]
    return np.dtype([*places, *columns], align=True)


# The eight unknowns of the host cell, then the slip at either end.
PIECE = linked(10, ("gradient", float, 10), ("volume", float), ("prestrain", float))
_SPRING = [(name, float) for name in ("stiffness", "pull_stiffness", "rest", "force")]
SPRING = linked(2, ("gradient", float, 2), *_SPRING)
CONTACT = linked(4, ("gradient", float, 4), *_SPRING)  # a spring between two nodes
# `piece` is the one whose host cell holds it, and `kept` the part of its bond that cracks leave.
BOND = linked(
    1,
    ("law", BOND_LAW),
    ("piece", np.int64),
    *((name, float) for name in ("surface", "kept", "slipped")),
)


@inlined
def _elongation(link: Record, u: Floats) -> float:
    total = 0.0
    for i in range(len(link.dofs)):
        total += link.gradient[i] * u[link.dofs[i]]
    return total


@inlined
def _add_link(link: Record, force: float, stiffness: float, forces: Floats, matrix: Floats) -> None:
    for i in range(len(link.dofs)):
        forces[link.dofs[i]] += force * link.gradient[i]
        row = stiffness * link.gradient[i]
        for j in range(i + 1):
            matrix[link.slots[i * (i + 1) // 2 + j]] += row * link.gradient[j]


@inlined
def add_pieces(pieces: Records, fibres: Floats, u: Floats, forces: Floats, matrix: Floats) -> None:
    for index in range(len(pieces)):
        piece = pieces[index]
        one_at(fibres, FIBRE, index).strain = _elongation(piece, u) + piece.prestrain
    for first in range(0, len(pieces), LANES):
        fibre = eight_at(fibres, FIBRE, first)
        modulus = stretch(fibre, fibre.strain)
        for index in range(first, min(first + LANES, len(pieces))):
            piece = pieces[index]
            force = piece.volume * one_at(fibres, FIBRE, index).stress
            _add_link(piece, force, piece.volume * lane(modulus, index - first), forces, matrix)


@inlined
def add_springs(springs: Records, u: Floats, forces: Floats, matrix: Floats) -> None:
    for spring in springs:
        gap = _elongation(spring, u) - spring.rest
        stiffness = spring.pull_stiffness if gap > 0 else spring.stiffness
        spring.force = stiffness * gap
        _add_link(spring, spring.force, stiffness, forces, matrix)


@cached(**OPTIONS)
def add_bonds(bonds: Records, u: Floats, forces: Floats, matrix: Floats) -> None:
    for bond in bonds:
        stress, modulus = bond_stress(bond.law, u[bond.dofs[0]], bond.slipped)
        forces[bond.dofs[0]] += bond.kept * bond.surface * stress
        matrix[bond.slots[0]] += bond.kept * bond.surface * modulus
