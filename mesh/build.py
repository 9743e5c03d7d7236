"""From geometry to a finished mesh."""

from __future__ import annotations

import math
from collections.abc import Sequence

import shapely

from deepbeam_base.errors import InputError
from mesh.contacts.footprints import attach_contacts
from mesh.contacts.placement import place_contacts
from mesh.generation.body import mesh_body
from mesh.generation.sizing import default_size
from mesh.geometry import Contact, Geometry, MeshOptions, Region
from mesh.limits import check_cell_count
from mesh.mesh import Mesh
from mesh.messages import length_text
from mesh.shapes import concrete_shape, extent, polygon_shape


def build_mesh(
    geometry: Geometry,
    options: MeshOptions,
    regions: Sequence[Region],
    contacts: Sequence[Contact],
    mirror_x: float | None = None,
) -> Mesh:
    """Mesh the concrete and the plates: with `mirror_x`, only the part at x <= mirror_x.

    A mesh file has no half.
    """
    if geometry.file is not None:
        if mirror_x is not None:
            raise ValueError("A mesh file cannot be halved.")
        if options != MeshOptions():
            raise InputError(
                "A mesh file brings its elements. Leave out the mesh's size, elements and "
                "refinements, and set them in the program that makes the file."
            )
        from mesh.files.build import mesh_from_file  # with all the readers, and scipy.spatial

        return mesh_from_file(geometry.file, regions, contacts)
    grouped: list[Region | Contact] = [*regions, *contacts]
    for item in grouped:
        if item.group is not None:
            raise InputError(f"{item.name} names a group, which needs a mesh file. Set mesh.file.")
    shape = concrete_shape(geometry)
    for region in regions:
        if not polygon_shape(region.polygon, region.name).intersection(shape).area > 0:
            raise InputError(f"{region.name} is outside the concrete. Check its coordinates.")
    size = default_size(geometry, contacts) if options.size is None else options.size
    check_size(shape, options, size)
    contacts = place_contacts(shape, contacts)
    body = mesh_body(geometry, options, regions, contacts, size, mirror_x)
    return attach_contacts(body, contacts, size, mirror_x)


def check_size(shape: shapely.Polygon, options: MeshOptions, size: float) -> None:
    """Refuse sizes that make no sense or too many elements, from areas and lengths alone."""
    zones = [("mesh.size", shape, size)]
    for number, zone in enumerate(options.refinements, start=1):
        name = f"The size of refinement {number}"
        reach = max(zone.radius, 1e-6 * extent(shape))
        zones.append(
            (name, shape.intersection(shapely.Point(zone.centre).buffer(reach)), zone.size)
        )
    per_square = 4 / math.sqrt(3) if options.elements == "triangles" else 1
    count = 0.0
    for name, part, local in zones:
        if not 0 < local < math.inf:
            raise InputError(f"{name} must be a positive length, not {local:g}.")
        count += max(per_square * part.area / local / local, part.length / 2 / local)
        check_cell_count(count, f"{name} = {length_text(local)}")
