"""The width of each cell, out of the plane."""

from __future__ import annotations

import numpy as np
import shapely

from deepbeam_base.arrays import Floats
from deepbeam_base.errors import InputError
from fem.model import AnalysisModel
from mesh.geometry import Contact
from mesh.mesh import PLATE, Mesh
from mesh.messages import length_text

MOST_GAIN = 3.0  # of a partly loaded area (EN 1992-1-1, 6.7)


def cell_thickness(model: AnalysisModel, mesh: Mesh) -> Floats:
    by_region = np.array([model.thickness, *(zone.thickness for zone in model.zones)])
    full = by_region[np.maximum(mesh.region, 0)]
    thickness = full.copy()
    narrow = [contact for contact in model.contacts if contact.width]
    for contact in narrow:
        thickness = np.minimum(thickness, _under(contact, mesh, full))
    for footprint in mesh.footprints:  # a plate is as wide as the concrete that it bears on
        if (model.zones or narrow) and footprint.face:
            touching = np.isin(mesh.cells, footprint.face.nodes).any(axis=1)
            thickness[footprint.plate_cells] = thickness[touching].max()
    return thickness


def _under(contact: Contact, mesh: Mesh, full: Floats) -> Floats:
    """The width that carries a narrow bearing's force, which spreads at 1 in 2 to each side.

    At the face, a pad gains the root of the ratio of the widths (EN 1992-1-1, 6.7). A plate does
    not, since the concrete's law already confines what is under it.
    """
    width = contact.width or np.inf
    cells = shapely.polygons(mesh.nodes[mesh.cells])
    distance = shapely.distance(cells, shapely.LineString([contact.start, contact.end]))
    beneath = full[(distance < 1e-3 * mesh.size) & (mesh.region != PLATE)]
    if len(beneath) and width > beneath.max() * (1 + 1e-9):
        raise InputError(
            f"{contact.name}.bearing_width: {length_text(width)} is more than the member's "
            f"{length_text(beneath.max())} there. Leave it out for a bearing of the full width."
        )
    at_face = width if contact.plate else np.minimum(np.sqrt(width * full), MOST_GAIN * width)
    return np.minimum(np.maximum(at_face, width + distance), full)
