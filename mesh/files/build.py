"""A finished mesh from the user's file, with their regions and contacts put on it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from deepbeam_base.arrays import Floats, Ints
from deepbeam_base.errors import InputError
from mesh.cells import areas
from mesh.contacts.footprints import attach_contacts
from mesh.contacts.placement import place_contacts
from mesh.files.groups import find_group, group_contact
from mesh.files.raw import Group
from mesh.files.reading import load
from mesh.files.remeshing import Remeshed
from mesh.geometry import Contact, MeshFile, Region
from mesh.mesh import Body, Footprint, Mesh
from mesh.messages import place
from mesh.shapes import cell_regions


def mesh_from_file(file: MeshFile, regions: Sequence[Region], contacts: Sequence[Contact]) -> Mesh:
    source = load(file)
    placed, groups = list(contacts), {}
    for index, contact in enumerate(contacts):
        if contact.group is None:
            continue
        group = find_group(file, contact.group, (0, 1, 2), contact.name)
        drawn = group_contact(file, contact.group, contact.name, contact.plate)
        is_loose = group.dimension < 2 and group.elements.max() >= source.used
        is_straight = drawn.start != drawn.end
        if contact.plate or (is_loose and (is_straight or group.elements.size == 1)):
            placed[index] = replace(drawn, group=None)
        elif is_loose:
            raise InputError(
                f'{contact.name}: group "{contact.group}" has a node at '
                f"{place(source.nodes[group.elements.max()])} that is in no element of the "
                "concrete. Embed it in the surface (in Gmsh: Point or Curve ... In Surface)."
            )
        else:
            groups[index] = group
    placed = place_contacts(source.shape, placed)
    zones = {
        region.name: find_group(file, region.group, (2,), region.name)
        for region in regions
        if region.group is not None
    }
    nodes, cells = source.nodes[: source.used], source.cells
    if file.size is not None:
        others = [contact for contact in placed if contact.group is None]
        new = Remeshed(source, regions, others, [*groups.values(), *zones.values()], file.size)
        nodes, cells = new.body.nodes, new.body.cells
        groups = {index: new.moved(group) for index, group in groups.items()}
        zones = {name: new.moved(group) for name, group in zones.items()}
    body = Body(nodes, cells, _regions(nodes, cells, regions, zones))
    size = file.size or float(np.sqrt(areas(nodes, cells).mean()))
    given = {index: _footprint(body, group) for index, group in groups.items()}
    return attach_contacts(body, placed, size, given=given)


def _regions(
    nodes: Floats, cells: Ints, regions: Sequence[Region], zones: dict[str, Group]
) -> Ints:
    numbers = np.zeros(len(cells), dtype=np.int64)
    for number, region in enumerate(regions, start=1):
        if region.group is None:
            members = np.flatnonzero(cell_regions(nodes, cells, [region]))
        else:
            members = zones[region.name].elements[:, 0]
        if not len(members):
            raise InputError(
                f"{region.name} holds the centre of no element of the mesh file. "
                "Check its coordinates, or make it a group of the mesh."
            )
        numbers[members] = number
    return numbers


def _footprint(body: Body, group: Group) -> Footprint:
    """Equal shares for points, and a uniform load on lines and surfaces."""
    elements = group.elements
    if group.dimension == 2:
        elements = body.cells[elements[:, 0]]
        # Each corner's triangle gives the integral of its shape function, for either cell shape.
        whole = areas(body.nodes, elements)
        corner = [areas(body.nodes, elements[:, [k - 1, k, k - 3, k - 3]]) for k in range(4)]
        shares = (whole[:, None] + np.column_stack(corner)) / 6
    elif group.dimension == 1:
        lengths = np.linalg.norm(np.diff(body.nodes[elements], axis=1), axis=2)
        shares = np.repeat(lengths, 2, axis=1)
    else:
        shares = np.ones(elements.shape)
    nodes, which = np.unique(elements, return_inverse=True)
    weights = np.bincount(which.ravel(), shares.ravel())
    return Footprint(nodes, weights / weights.sum(), np.empty(0, dtype=np.int64))
