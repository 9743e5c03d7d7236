"""Turn loads and supports into the nodes through which they act, adding their plates."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from deepbeam_base.arrays import Floats, Ints
from deepbeam_base.errors import InputError
from mesh.cells import cross
from mesh.contacts.node_insertion import NodeInserter
from mesh.contacts.placement import same_stretch
from mesh.contacts.plates import extrude_plate
from mesh.geometry import Contact
from mesh.mesh import PLATE, Body, Footprint, Mesh

_NONE = np.empty(0, dtype=np.int64)


def attach_contacts(
    body: Body,
    contacts: Sequence[Contact],
    size: float,
    mirror_x: float | None = None,
    given: Mapping[int, Footprint] | None = None,
) -> Mesh:
    """`given` holds the footprints known already, by contact."""
    footprints = dict(given or {})
    tolerance = 1e-6 * size
    parts = {}
    for index, contact in enumerate(contacts):
        if index not in footprints:
            part, share = _meshed_part(contact, mirror_x, tolerance)
            if share > 0:
                parts[index] = part, share
            else:
                footprints[index] = Footprint(_NONE, np.empty(0), _NONE)

    inserter = NodeInserter(body, held=[footprint.nodes for footprint in footprints.values()])
    wanted = [
        (index, point)
        for index, (part, _) in parts.items()
        for point in [part.start, part.end] + [contacts[index].centre] * part.plate
    ]
    inserter.hold_nodes_at([point for _, point in wanted], tolerance)
    inserted: dict[int, list[int]] = {index: [] for index in parts}
    for index, point in wanted:
        inserted[index].append(inserter.node_at(point, contacts[index]))

    nodes, cells = inserter.nodes, inserter.cells
    plates: list[int] = []
    for index, (part, share) in parts.items():
        contact, (first, last, *_) = contacts[index], inserted[index]
        twins = [other for other in plates if same_stretch(contacts[other], contact, size / 100)]
        if part.plate and twins:
            footprints[index] = footprints[twins[0]]
        elif first == last:
            footprints[index] = Footprint(np.array([first]), np.array([share]), _NONE)
        elif part.plate:
            base = _row_between(nodes, inserter.edges, first, last, contact.name)
            length = math.dist(contact.start, contact.end)
            added, block, pin = extrude_plate(nodes, base, np.array(contact.centre), length)
            numbers = len(cells) + np.arange(len(block))
            face = Footprint(base, share * _line_weights(nodes[base], part), _NONE)
            sole = len(nodes) + np.arange(len(base))
            footprints[index] = Footprint(np.array([pin]), np.array([share]), numbers, face, sole)
            nodes, cells = np.vstack([nodes, added]), np.vstack([cells, block])
            plates.append(index)
        else:
            row = _row_between(nodes, inserter.edges, first, last, contact.name)
            footprints[index] = Footprint(row, share * _line_weights(nodes[row], part), _NONE)

    if mirror_x is not None:
        nodes[np.abs(nodes[:, 0] - mirror_x) < tolerance, 0] = mirror_x
    region = np.concatenate([inserter.region, np.full(len(cells) - len(inserter.cells), PLATE)])
    ordered = tuple(footprints[index] for index in range(len(contacts)))
    return Mesh(nodes, cells, region, ordered, size, mirror_x)


def _meshed_part(
    contact: Contact, mirror_x: float | None, tolerance: float
) -> tuple[Contact, float]:
    """The part of a contact on the meshed side of the axis, and its share of the whole."""
    if mirror_x is None:
        return contact, 1.0
    left, right = sorted([contact.start, contact.end])
    if left[0] > mirror_x - tolerance:
        return contact, 0.5 if right[0] < mirror_x + tolerance else 0.0
    if right[0] < mirror_x + tolerance:
        return contact, 1.0
    centred = abs(contact.centre[0] - mirror_x) < tolerance
    share = 0.5 if centred else (mirror_x - left[0]) / (right[0] - left[0])
    return replace(
        contact, start=left, end=(mirror_x, left[1] + share * (right[1] - left[1]))
    ), share


def _row_between(nodes: Floats, edges: Ints, first: int, last: int, name: str) -> Ints:
    """The boundary nodes in a straight line between two, with the concrete on their left."""
    following = dict(edges.tolist())
    chord = nodes[last] - nodes[first]
    for start, end in ((first, last), (last, first)):
        row = [start]
        while row[-1] != end and row[-1] in following and len(row) <= len(edges):
            row.append(following[row[-1]])
        offsets = nodes[row] - nodes[first]
        if row[-1] == end and np.abs(cross(offsets, chord)).max() < 1e-2 * (chord @ chord):
            return np.array(row)
    raise InputError(f"{name} is not on one straight face of the mesh. Move it or shorten it.")


def _line_weights(row: Floats, contact: Contact) -> Floats:
    """The consistent nodal shares of a uniform line load, with its resultant at the centre."""
    along = (row[-1] - row[0]) / np.linalg.norm(row[-1] - row[0])
    station = (row - contact.centre) @ along
    halves = np.diff(station) / (2 * np.ptp(station))
    weights = np.append(halves, 0) + np.append(0, halves)
    # An end node may stand a little off the end. Tilting the load takes out the moment of that.
    offset = weights @ station
    arm = station - offset
    return weights * (1 - offset * arm / (weights @ arm**2))
