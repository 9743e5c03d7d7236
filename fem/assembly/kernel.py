"""The compiled pass from displacements to internal forces and the tangent matrix."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from deepbeam_base.arrays import Floats
from deepbeam_base.kernel_cache import cached, is_kept, is_ready
from deepbeam_base.simd.compiled import OPTIONS
from deepbeam_base.simd.point_arrays import PointArrays
from fem.assembly.cell_kernel import BATCH, CELL, SECTION, find_strains, find_stresses, integrate
from fem.assembly.link_kernel import (
    CONTACT,
    PIECE,
    SPRING,
    Records,
    add_bonds,
    add_pieces,
    add_springs,
)
from mesh.child_process import call_in_child

MOST_COMPILING_SECONDS = 120


@dataclass(frozen=True)
class ElementTables:
    cells: Records
    strain_matrices: Floats  # (points, 3, 8)
    volumes: Floats  # per point, as are the laws and trials
    laws: PointArrays
    trials: PointArrays
    web_directions: Floats  # (layers, 3): cos^2, sin^2, cos sin
    webs: PointArrays  # (layers, points), as are their fibres
    web_fibres: PointArrays
    pieces: Records
    piece_fibres: PointArrays
    springs: Records
    contacts: Records
    bonds: Records
    sections: PointArrays = field(
        default_factory=lambda: PointArrays(SECTION, 4 * BATCH)
    )  # work space


@cached(nogil=True, **OPTIONS)
def _kernel(points: Any, steel: Any, links: Any, u: Floats, out: Any) -> None:
    cells, strain_matrices, volumes, laws, trials, sections = points
    directions, webs, web_fibres, piece_fibres = steel
    pieces, springs, contacts = links
    forces, matrix = out
    for first in range(0, len(cells), BATCH):
        batch = cells[first : first + BATCH]
        find_strains(batch, strain_matrices, trials, u)
        find_stresses(batch, laws, trials, directions, webs, web_fibres, sections)
        integrate(batch, strain_matrices, volumes, sections, forces, matrix)
    add_pieces(pieces, piece_fibres, u, forces, matrix)
    add_springs(springs, u, forces, matrix)
    add_springs(contacts, u, forces, matrix)


def assemble(tables: ElementTables, u: Floats, forces: Floats, matrix: Floats) -> None:
    """Fill the forces and the matrix's values, and the trial state of every material."""
    u = np.ascontiguousarray(u, float)
    forces.fill(0.0)
    matrix.fill(0.0)
    state = tables.laws.array, tables.trials.array, tables.sections.array
    _kernel(
        (tables.cells, tables.strain_matrices, tables.volumes, *state),
        (
            tables.web_directions,
            tables.webs.array,
            tables.web_fibres.array,
            tables.piece_fibres.array,
        ),
        (tables.pieces, tables.springs, tables.contacts),
        u,
        (forces, matrix),
    )
    if len(tables.bonds):  # few members have any, so few need it compiled
        add_bonds(tables.bonds, u, forces, matrix)


def is_compiled() -> bool:
    """Whether a run will find the kernel in memory or on disk, rather than compile it."""
    return is_ready(_kernel)


def compiling_notice() -> str:
    """What to tell someone who is about to wait for the compiler."""
    if is_kept(_kernel):
        return "Compiling the solver. This happens once, and takes under a minute."
    return (
        "Compiling the solver, which takes under a minute. No folder could be written to keep it "
        "in: name one in the environment variable NUMBA_CACHE_DIR, or every run will do this."
    )


@contextmanager
def compiling_meanwhile() -> Iterator[None]:
    """This kernel takes half of a first run, so another process puts it in the cache while the
    block compiles the others. If that fails, its first call compiles it as usual."""
    with ThreadPoolExecutor(1) as waiting:
        if is_kept(_kernel) and not is_compiled():
            waiting.submit(call_in_child, _compile, MOST_COMPILING_SECONDS)
        yield


def _compile() -> None:
    gc.disable()  # the process ends with this
    assemble_nothing()
    gc.freeze()


def assemble_nothing() -> None:
    """Empty tables have the same types as any member's."""
    vector, rows, layers = (np.empty((0,) * dimensions) for dimensions in (1, 2, 3))
    cells, *links = (np.empty(0, kind) for kind in (CELL, PIECE, SPRING, CONTACT))
    points = cells, layers, vector, rows, rows, rows
    _kernel(points, (rows, layers, layers, rows), tuple(links), vector, (vector, vector))
