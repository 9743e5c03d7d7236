"""A load that hangs from a face acts inside the concrete, where it can bear on its hangers.

On the face itself it would tear off the cover between separate bars, unless the mesh were too
coarse to show that. A real floor or anchor reaches past the cover.
"""

from __future__ import annotations

import numpy as np
import shapely

from fem.discretisation.discretise import Discretisation
from fem.model import Load
from mesh.cells import cross
from mesh.depth import local_depth
from mesh.locate import Locator
from mesh.mesh import Footprint
from mesh.shapes import concrete_shape

ALIGNED = 0.7  # the cosine within which a load is square to its face, and a bar is along the load
FARTHEST = 0.25  # of the member's depth: a bar further from a load is no hanger of it


def hung_footprint(discretisation: Discretisation, load: Load, own: Footprint) -> Footprint | None:
    """Where it acts in place of its own footprint. None if it is no pull, has no separate hangers,
    or has a plate that they reach."""
    mesh, face = discretisation.mesh, own.face or own
    depth = _embedment(discretisation, load)
    if not depth or not len(face.nodes):
        return None
    locator = Locator.of_concrete(mesh)
    cell, shape = locator.locate(mesh.nodes[face.nodes] - depth * np.array(load.direction))
    inside = (cell >= 0)[:, None]
    nodes = np.where(inside, mesh.cells[cell], face.nodes[:, None])
    weights = face.weights[:, None] * np.where(inside, shape, 0.25)
    return Footprint(nodes.ravel(), weights.ravel(), own.plate_cells)


def _embedment(discretisation: Discretisation, load: Load) -> float:
    """The largest distance from the loaded stretch to its nearest hanger."""
    model, contact, way = discretisation.model, load.contact, np.array(load.direction)
    run, shape = np.subtract(contact.end, contact.start), concrete_shape(model.geometry)
    is_square = abs(cross(run, way)) > ALIGNED * np.linalg.norm(run)
    behind = contact.centre - 0.01 * discretisation.mesh.size * way
    if model.analysis.type == "linear" or not is_square or not shapely.contains_xy(shape, *behind):
        return 0.0
    ends = discretisation.layout.piece_ends
    along = ends[:, 1] - ends[:, 0]
    hangers = shapely.multilinestrings(
        ends[np.abs(along @ way) > ALIGNED * np.linalg.norm(along, axis=1)]
    )
    stretch = shapely.LineString([contact.start, contact.end])
    if contact.plate and stretch.distance(hangers) < 1:
        return 0.0
    gaps = shapely.distance(shapely.points(np.linspace(contact.start, contact.end, 400)), hangers)
    depth = local_depth(shapely.Polygon(model.geometry.outline), behind[None])[0]
    return float(gaps[gaps < FARTHEST * depth].max(initial=0.0))
