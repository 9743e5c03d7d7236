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
DEEPEST = 200.0  # mm: a load acts no further from its face, nor further than ...
DEEPEST_SHARE = 0.25  # ... this part of the depth


def hung_footprint(discretisation: Discretisation, load: Load, own: Footprint) -> Footprint | None:
    """Where it acts in place of its own footprint. None if it does not hang on separate bars."""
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
    """As deep as the face about the load is far from its hangers, so that struts can reach them."""
    model, layout, contact = discretisation.model, discretisation.layout, load.contact
    run, way = np.subtract(contact.end, contact.start), np.array(load.direction)
    behind = contact.centre - 0.01 * discretisation.mesh.size * way
    is_square = abs(cross(run, way)) > ALIGNED * np.linalg.norm(run)
    pulls = is_square and shapely.contains_xy(concrete_shape(model.geometry), *behind)
    if not pulls or model.analysis.type == "linear":
        return 0.0
    along = layout.piece_ends[:, 1] - layout.piece_ends[:, 0]
    hangs = np.abs(along @ way) > ALIGNED * np.linalg.norm(along, axis=1)
    pieces = shapely.linestrings(layout.piece_ends[hangs])
    gaps = shapely.distance(pieces, shapely.LineString([contact.start, contact.end]))
    is_stirrup = np.array([bar.stirrup for bar in model.bars], bool)[layout.piece_bar[hangs]]
    if not hangs.any() or (contact.plate and (gaps[~is_stirrup] < 1).any()):
        return 0.0  # a plate at which main bars end pulls on them already
    depth = local_depth(shapely.Polygon(model.geometry.outline), behind[None])[0]
    deepest = min(DEEPEST, DEEPEST_SHARE * depth)
    beyond = max(deepest / np.linalg.norm(run) - 1, 0.0) / 2 * run  # of a short stretch
    face = shapely.points(np.linspace(contact.start - beyond, contact.end + beyond, 400))
    farthest = shapely.distance(face, shapely.multilinestrings(pieces)).max()
    nearness = np.clip(2 - 2 * gaps.min() / deepest, 0.0, 1.0)  # bars further off are no hangers
    return float(nearness * min(farthest, deepest))
