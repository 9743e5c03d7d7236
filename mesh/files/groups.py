"""The physical groups of a mesh file as bars, contacts and regions."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np
import shapely

from deepbeam_base.arrays import Floats
from deepbeam_base.errors import InputError
from mesh.cells import edges_of
from mesh.files.cleaning import CleanMesh
from mesh.files.raw import Group
from mesh.files.reading import load
from mesh.geometry import Contact, MeshFile, Polyline

_KINDS = "point", "line", "surface"


def is_named(group: Group) -> bool:
    """A reader puts a file's other line elements in a group that nobody can ask for."""
    return bool(group.name) or group.number is not None


def find_group(file: MeshFile, key: str | int, dimensions: tuple[int, ...], user: str) -> Group:
    """The group with this name or else this number. `user` is who asks, for messages.

    "bearings#2" is the second of that group's separate parts, counted from the left.
    """
    groups, key = [*filter(is_named, load(file).groups)], str(key)
    found = (
        [group for group in groups if group.name == key]
        or [group for group in groups if str(group.number) == key]
        or [group for group in groups if group.name.casefold() == key.strip().casefold() != ""]
    )
    subject = f'{user}: group "{key}"' if user else f'Group "{key}"'
    if not found and (numbered := re.fullmatch(r"(.+)#([1-9][0-9]{0,8})", key)):
        parts = separate_parts(load(file), find_group(file, numbered[1], dimensions, user))
        if int(numbered[2]) > len(parts):
            raise InputError(f"{subject} is past the last part. Count from 1 to {len(parts)}.")
        return parts[int(numbered[2]) - 1]
    if not found:
        listed = ", ".join(map(label, groups[:30])) or "none (in Gmsh, define Physical groups)"
        raise InputError(f"{subject} is not in the mesh file. Its groups are: {listed}.")
    fitting = [group for group in found if group.dimension in dimensions]
    # Gmsh numbers each dimension apart, and a load is rarely meant for a surface.
    fitting = [group for group in fitting if group.dimension < 2] or fitting
    for group in fitting or found:
        if group.fault or not len(group.elements):
            raise InputError(f"{subject} {group.fault or 'has no elements. Name another.'}")
    if not fitting:
        raise InputError(
            f"{subject} is a {_KINDS[found[0].dimension]} group. "
            f"Name a {_KINDS[dimensions[0]]} group here."
        )
    if len(fitting) > 1:
        both = " or ".join(map(label, fitting))
        raise InputError(f"{subject} could be {both}. Give them different names.")
    return fitting[0]


def group_lines(file: MeshFile, group: str | int) -> tuple[Polyline, ...]:
    """A line group as polylines, one for each unbranched run."""
    return _runs(load(file).nodes[find_group(file, group, (1,), "").elements])


def group_contact(file: MeshFile, group: str | int, name: str, plate: bool = False) -> Contact:
    """A load or support on a group. Unless that is one straight line, it is drawn at a point."""
    mesh = load(file)
    found = find_group(file, group, (0, 1, 2), name)
    points = mesh.nodes[
        mesh.cells[found.elements[:, 0]] if found.dimension == 2 else found.elements
    ]
    runs = _runs(points) if found.dimension == 1 else ()
    if len(runs) == 1 and len(runs[0]) == 2:
        return Contact(name, runs[0][0], runs[0][1], plate, str(group))
    if plate:
        raise InputError(
            f'{name} has a plate, but group "{group}" is not one straight line. '
            "Leave out the plate, or give coordinates in place of the group."
        )
    points = points.reshape(-1, 2)
    x, y = points[np.linalg.norm(points - points.mean(axis=0), axis=1).argmin()].tolist()
    return Contact(name, (x, y), (x, y), False, str(group))


def _runs(segments: Floats) -> tuple[Polyline, ...]:
    merged = shapely.line_merge(shapely.multilinestrings(segments))
    runs = shapely.get_parts(shapely.normalize(merged))
    return tuple(tuple(run.simplify(1e-6 * run.length).coords) for run in runs)


def label(group: Group) -> str:
    kind = _KINDS[group.dimension]
    if not group.name:
        return f"{group.number} ({kind})"
    return f'"{group.name}" ({kind}{"" if group.number is None else f" {group.number}"})'


def separate_parts(mesh: CleanMesh, group: Group) -> list[Group]:
    """From left to right, and then upward. In a set of nodes, neighbours are one part."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    corners = mesh.cells[group.elements[:, 0]] if group.dimension == 2 else group.elements
    if group.dimension == 0 and group.node_set:
        edges, _ = edges_of(mesh.cells)
        first, second = edges[np.isin(edges, corners).all(axis=1)].T
    else:
        first, second = corners[:, :-1].ravel(), corners[:, 1:].ravel()
    links = coo_array((np.ones(len(first)), (first, second)), shape=(len(mesh.nodes),) * 2)
    part = connected_components(links, directed=False)[1][corners[:, 0]]
    chosen = [part == number for number in np.unique(part)]
    chosen.sort(key=lambda among: mesh.nodes[corners[among]].min(axis=(0, 1)).round(3).tolist())
    return [replace(group, elements=group.elements[among]) for among in chosen]
