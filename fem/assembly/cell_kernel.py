"""Compiled forces and stiffness of the plane cells, in three passes over a batch of them.

In the first and last pass the eight lanes are a cell's unknowns. In the second they are points.
"""

from __future__ import annotations

import numpy as np

from constitutive.concrete.response import LAW, TRIAL, respond
from constitutive.steel import FIBRE, stretch
from deepbeam_base.arrays import Floats
from deepbeam_base.simd.compiled import Record, inlined
from deepbeam_base.simd.lanes import LANES, Lanes, gather, lane, load, spread, total
from deepbeam_base.simd.point_arrays import Block, eight_at, one_at
from fem.assembly.link_kernel import Records, linked

BATCH = 256  # cells: enough to stream from memory, few enough to stay in the cache between passes

# Identical cells share strain matrices, to save memory: a cell's are `lag` points before its own.
CELL = linked(
    8,
    *(("first_point", np.uint32), ("end_point", np.uint32), ("lag", np.uint32)),
    ("force", float, (8,)),  # at its corners, in the latest iteration
)
WEB = np.dtype([("ratio", float)])
# Stress and tangent of concrete and web steel together, at the points of one batch; s is shear.
SECTION = np.dtype(
    [(name, float) for name in ("sxx", "syy", "sxy", "dxx", "dxy", "dxs", "dyy", "dys", "dss")]
)

Point = tuple[Floats, Lanes, Lanes, Lanes]  # B, and the three rows of D B times the volume


@inlined
def find_strains(cells: Records, strain_matrices: Floats, trials: Floats, u: Floats) -> None:
    for cell in cells:
        own = gather(u, cell.dofs)
        for point in range(cell.first_point, cell.end_point):
            b, trial = strain_matrices[point - cell.lag], one_at(trials, TRIAL, point)
            trial.exx = total(load(b[0]) * own)
            trial.eyy = total(load(b[1]) * own)
            trial.gxy = total(load(b[2]) * own)


@inlined
def _add_web(section: Block, trial: Block, direction: Floats, ratio: Lanes, fibre: Block) -> None:
    x, y, s = direction[0], direction[1], direction[2]
    modulus = ratio * stretch(fibre, x * trial.exx + y * trial.eyy + s * trial.gxy)
    stress = ratio * fibre.stress
    section.sxx += stress * x
    section.syy += stress * y
    section.sxy += stress * s
    section.dxx += modulus * x * x
    section.dxy += modulus * x * y
    section.dxs += modulus * x * s
    section.dyy += modulus * y * y
    section.dys += modulus * y * s
    section.dss += modulus * s * s


@inlined
def find_stresses(
    cells: Records,
    laws: Floats,
    trials: Floats,
    web_directions: Floats,
    webs: Floats,
    web_fibres: Floats,
    sections: Floats,
) -> None:
    """The last block may run on into the next batch's points, which that batch then puts right."""
    first, end = np.intp(cells[0].first_point), np.intp(cells[-1].end_point)
    for point in range(first, end, LANES):
        trial, section = eight_at(trials, TRIAL, point), eight_at(sections, SECTION, point - first)
        tangent = respond(eight_at(laws, LAW, point), trial)
        section.sxx, section.syy, section.sxy = trial.sxx, trial.syy, trial.sxy
        section.dxx, section.dxy, section.dxs, section.dyy, section.dys, section.dss = tangent
    for layer in range(len(webs)):
        for point in range(first, end, LANES):
            _add_web(
                eight_at(sections, SECTION, point - first),
                eight_at(trials, TRIAL, point),
                web_directions[layer],
                eight_at(webs[layer], WEB, point).ratio,
                eight_at(web_fibres[layer], FIBRE, point),
            )


@inlined
def _at_point(b: Floats, volume: float, at: Record, force: Lanes) -> tuple[Lanes, Point]:
    """The force with one more point's B' stress added; and that point, for the matrix."""
    x, y, s = volume * load(b[0]), volume * load(b[1]), volume * load(b[2])
    force += x * at.sxx + y * at.syy + s * at.sxy
    return force, (
        b,
        x * at.dxx + y * at.dxy + s * at.dxs,
        x * at.dxy + y * at.dyy + s * at.dys,
        x * at.dxs + y * at.dys + s * at.dss,
    )


@inlined
def _add_row(cell: Record, i: int, points: tuple[Point, ...], matrix: Floats) -> None:
    row = spread(0.0)
    for b, x, y, s in points:
        row = row + b[0, i] * x + b[1, i] * y + b[2, i] * s
    for j in range(8):  # a fixed count, so that the compiler unrolls it
        if j <= i:
            matrix[cell.slots[i * (i + 1) // 2 + j]] += lane(row, j)


@inlined
def _scatter(
    cell: Record, force: Lanes, points: tuple[Point, ...], forces: Floats, matrix: Floats
) -> None:
    """A row at a time, as all eight would overflow the registers. The compiler would not unroll
    a loop over them, and so would also work out the upper triangle."""
    for i in range(8):
        cell.force[i] = lane(force, i)
        forces[cell.dofs[i]] += lane(force, i)
    _add_row(cell, 0, points, matrix)
    _add_row(cell, 1, points, matrix)
    _add_row(cell, 2, points, matrix)
    _add_row(cell, 3, points, matrix)
    _add_row(cell, 4, points, matrix)
    _add_row(cell, 5, points, matrix)
    _add_row(cell, 6, points, matrix)
    _add_row(cell, 7, points, matrix)


@inlined
def integrate(
    cells: Records,
    strain_matrices: Floats,
    volumes: Floats,
    sections: Floats,
    forces: Floats,
    matrix: Floats,
) -> None:
    """Add B' stress to the forces and B' D B to the matrix, over each point's volume."""
    for cell in cells:
        b, volume = strain_matrices[cell.first_point - cell.lag :], volumes[cell.first_point :]
        at = np.intp(cell.first_point - cells[0].first_point)
        force, first = _at_point(b[0], volume[0], one_at(sections, SECTION, at), spread(0.0))
        if cell.end_point - cell.first_point == 1:  # a triangle
            _scatter(cell, force, (first,), forces, matrix)
            continue
        force, second = _at_point(b[1], volume[1], one_at(sections, SECTION, at + 1), force)
        force, third = _at_point(b[2], volume[2], one_at(sections, SECTION, at + 2), force)
        force, fourth = _at_point(b[3], volume[3], one_at(sections, SECTION, at + 3), force)
        _scatter(cell, force, (first, second, third, fourth), forces, matrix)
