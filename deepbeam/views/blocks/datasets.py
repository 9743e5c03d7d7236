"""Blocks as pyvista's datasets, in the model's units."""

from __future__ import annotations

from functools import cache

import numpy as np
import pyvista
from pyvista import CellType
from vtkmodules.vtkCommonCore import vtkStringArray

from deepbeam.units import Units
from deepbeam.views.blocks import faces, lines, solids
from deepbeam.views.blocks.block import Block
from deepbeam_base.arrays import Ints
from fem.recovery import Recovery
from mesh.cells import is_triangle

# name: (what makes it, the array that pyvista colours it by unless it is told another)
PARTS = {
    "concrete": (faces.concrete, "stress_min"),
    "bars": (lines.bars, "stress"),
    "cracks": (lines.cracks, "width"),
    "trajectories": (lines.trajectories, "stress"),
    "thrust line": (lines.thrust_line, "tie_force"),
    "truss": (lines.truss, "force"),
    "plates": (faces.plates, None),
}


def block_of(recovery: Recovery, name: str, step: int, solid: bool) -> Block:
    """Trajectories, the thrust line and the truss are ideas, not bodies: they stay lines."""
    block = PARTS[name][0](recovery, step)
    if solid and name in ("concrete", "plates"):
        return solids.extruded(block)
    if solid and name == "bars":
        return solids.tubes(block, recovery.solution)
    if solid and name == "cracks":
        return solids.sheets(block, recovery.solution)
    return block


def to_multiblock(recovery: Recovery, step: int, solid: bool) -> pyvista.MultiBlock:
    return pyvista.MultiBlock({name: part(recovery, name, step, solid) for name in PARTS})


def part(recovery: Recovery, name: str, step: int, solid: bool = False) -> pyvista.DataSet:
    block, units = block_of(recovery, name, step, solid), Units(recovery.solution.model.units)
    dataset = geometry(block, units)
    if not dataset.n_cells:
        return dataset
    tables = (block.point_data, dataset.point_data), (block.cell_data, dataset.cell_data)
    for table, arrays in tables:
        for key, data in table.items():
            if data.names:
                arrays.VTKObject.AddArray(_texts(key, data.names, data.values))
            else:
                arrays.set_array(data.in_units(units), key, deep_copy=True)
    dataset.set_active_scalars(PARTS[name][1])
    return dataset


def geometry(block: Block, units: Units) -> pyvista.DataSet:
    """Without its data. Lines are polydata, so that pyvista can make tubes of them."""
    points, cells = units.value(block.points, "length"), block.cells
    if not len(cells):
        return pyvista.PolyData()
    if cells.shape[1] == 2:
        return pyvista.PolyData(points, lines=np.insert(cells, 0, 2, axis=1))
    triangle = is_triangle(cells)
    shapes = CellType.TRIANGLE, CellType.QUAD
    if cells.shape[1] == 8:
        shapes = CellType.WEDGE, CellType.HEXAHEDRON
        cells = np.where(triangle[:, None] & _wedges_turn_over(), np.roll(cells, 4, axis=1), cells)
    kept = ~(triangle[:, None] & (np.arange(cells.shape[1]) % 4 == 3))
    listed = np.column_stack([kept.sum(axis=1), cells])[np.insert(kept, 0, True, axis=1)]
    return pyvista.UnstructuredGrid(listed, np.where(triangle, *shapes).astype(np.uint8), points)


@cache
def _wedges_turn_over() -> bool:
    """Versions of VTK disagree about which of a wedge's two triangles comes first."""
    corners = np.array([(x, y, z) for z in (0.0, 1.0) for x, y in ((0, 0), (1, 0), (0, 1))])
    wedge = pyvista.UnstructuredGrid({CellType.WEDGE: np.arange(6)[None]}, corners)
    return bool(wedge.compute_cell_sizes()["Volume"][0] < 0)


def _texts(key: str, names: tuple[str, ...], rows: Ints) -> vtkStringArray:
    """pyvista itself refuses a name that is not ASCII."""
    array = vtkStringArray()
    array.SetName(key)
    for row in rows.tolist():
        array.InsertNextValue(names[row])
    return array
