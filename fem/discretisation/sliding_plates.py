"""A load's plate slides on the concrete, or it would act as a flange of steel."""

from __future__ import annotations

import numpy as np

from deepbeam_base.arrays import Floats, Ints
from fem.model import AnalysisModel
from mesh.mesh import Mesh

# The parts of its strains that the layer next to the concrete feels: along the face, square to
# it, and in shear. They only keep the plate in its place, as any drag acts on the face itself.
FELT = np.diag([1e-3, 1.0, 1e-2])
# The outer layer must then be rigid by itself, so it feels this multiple of its strains.
RIGID = 10.0


def let_plates_slide(
    model: AnalysisModel, mesh: Mesh, point_cell: Ints, strain_matrix: Floats
) -> Floats:
    """The strain matrices, with those of both layers changed."""
    changed, first = strain_matrix.copy(), len(model.supports)
    for load, footprint in zip(model.loads, mesh.footprints[first:], strict=True):
        if footprint.face is None:
            continue
        cells = footprint.plate_cells
        layer = cells[np.isin(mesh.cells[cells], footprint.face.nodes).any(axis=1)]
        run = np.subtract(load.contact.end, load.contact.start)
        x, y = run / np.linalg.norm(run)
        turn = np.array(
            [[x * x, y * y, x * y], [y * y, x * x, -x * y], [-2 * x * y, 2 * x * y, x * x - y * y]]
        )
        changed[np.isin(point_cell, cells)] *= RIGID
        points = np.isin(point_cell, layer)
        changed[points] = np.linalg.solve(turn, FELT @ turn) @ strain_matrix[points]
    return changed
