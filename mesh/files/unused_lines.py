"""Line elements of a mesh file that could be bars, and that the model makes no use of."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

import numpy as np
import shapely

from deepbeam_base.arrays import Floats, Ints
from mesh.cells import boundary_edges, edge_keys, edges_of
from mesh.files.cleaning import CleanMesh
from mesh.files.formats.abaqus.flatten import Edges, Trusses
from mesh.files.groups import is_named
from mesh.files.raw import Group, stacked
from mesh.geometry import Polyline

NEAR = 2.0  # mm: a line so near the boundary, or a bar, lies on it
_STEEL = re.compile(
    r"bar|tie|steel|reinf|stirrup|link|hoop|truss|tendon|strand|tension|chord", re.IGNORECASE
)


def unused_lines(
    mesh: CleanMesh, used: Iterable[Group], drawn: Sequence[Polyline]
) -> tuple[list[Group], Floats] | None:
    """The named groups that hold such lines, and a point on one; or None if there are none.

    `used` are the groups that the model names, and `drawn` its bars that lie in no group.
    """
    lines = [group for group in mesh.groups if group.dimension == 1 and not group.node_set]
    lines = [group for group in lines if not isinstance(group, Edges)]
    left = _without(
        _possible_bars(mesh, lines),
        stacked([group.elements for group in used if group.dimension == 1], 1),
    )
    ends = mesh.nodes[left]
    along = np.linspace(0.1, 0.9, 5)[:, None]
    points = ends[:, :1] + along * (ends[:, 1:] - ends[:, :1])
    bare = shapely.contains_xy(mesh.shape, points[..., 0], points[..., 1])
    if bare.any():
        taken = [*shapely.get_rings(mesh.shape), *map(shapely.LineString, drawn)]
        near = shapely.STRtree(taken).query(shapely.points(points.reshape(-1, 2)), "dwithin", NEAR)
        bare.flat[near[0]] = False
    if not bare.any():
        return None
    left = left[bare.any(axis=1)]
    named = filter(is_named, lines)
    holding = [group for group in named if len(_without(left, group.elements)) < len(left)]
    # Those with no other use first: an Abaqus set may also hold every bar of the model.
    holding.sort(key=lambda group: len(_without(group.elements, left)))
    return holding, points[bare][0]


def _possible_bars(mesh: CleanMesh, lines: list[Group]) -> Ints:
    """Not the border between two surface groups, nor a seam that a mesher lists in no group."""
    steel: list[Ints] = []
    named: list[Ints] = []
    nameless: list[Ints] = []
    for group in lines:
        if isinstance(group, Trusses) or _STEEL.search(group.name):
            steel.append(group.elements)
        else:
            (named if is_named(group) else nameless).append(group.elements)
    surfaces = [one.elements[:, 0] for one in mesh.groups if one.dimension == 2 and named]
    borders = stacked([boundary_edges(mesh.cells[cells])[0] for cells in surfaces if len(cells)], 1)
    loose = _without(stacked(nameless, 1), edges_of(mesh.cells)[0])
    return stacked([*steel, _without(stacked(named, 1), borders), loose], 1)


def _without(lines: Ints, others: Ints) -> Ints:
    return lines[~np.isin(edge_keys(lines), edge_keys(others))]
