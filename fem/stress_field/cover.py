"""Where a contact would pull off a cover that has no tension, and a real one does not.

That concrete stays elastic, and is not checked. A free corner is known from the shape, but only a
first solution tells which bearings pull.
"""

from __future__ import annotations

import numpy as np
import shapely

from fem.assembly.structure import Structure
from fem.member.description import Member
from mesh.cells import cross, project
from mesh.shapes import rings

CORNER, ANCHOR = 150.0, 200.0  # mm: the most cover at a corner, and how far in an anchor reaches
MOST_SHARE = 0.25  # of the depth, for both
PULL = 1e-3  # of all the reactions: less is round-off


def free_corners(member: Member, element_size: float) -> shapely.Geometry:
    """Up to the nearest bar. An even pressure would split them off, but a real bearing or floor
    passes its pressure inward."""
    model = member.model
    ring = rings(member.outline)[0]
    before, after = ring - np.roll(ring, 1, axis=0), np.roll(ring, -1, axis=0) - ring
    edges = np.minimum(np.linalg.norm(before, axis=1), np.linalg.norm(after, axis=1))
    is_sharp, corners = cross(before, after) > (before * after).sum(axis=1), shapely.points(ring)
    bars = shapely.MultiLineString([bar.points for bar in model.bars if not bar.stirrup])
    held = [s.contact for s in model.supports if not s.contact.is_bearing]
    fixed = shapely.MultiLineString([(own.start, own.end) for own in held])
    found = []
    for row in np.flatnonzero(is_sharp & ~shapely.dwithin(corners, fixed, element_size)):
        most = min(CORNER, MOST_SHARE * member.part_at(ring[row]).depth)
        reach = np.fmin(corners[row].distance(bars), most) + element_size
        found.append(corners[row].buffer(min(reach, edges[row] / 2)))  # never across a short nib
    return shapely.union_all(found)


def held_down(structure: Structure, checked: np.ndarray) -> np.ndarray:
    """Per point: whether the anchors of a bearing that pulls in the trial state pass through it."""
    discretisation, reactions = structure.discretisation, structure.reactions()
    xy, cell = discretisation.solved.point_xy, discretisation.solved.point_cell
    depth = np.minimum(ANCHOR, MOST_SHARE * discretisation.depth[cell])
    found = np.zeros(len(xy), bool)
    for support, force in zip(discretisation.model.supports, reactions, strict=True):
        contact = support.contact
        if contact.is_bearing:
            near = project(xy, np.array(contact.start), np.array(contact.end))[1] < depth
            inward = (xy - contact.centre)[near & checked & ~found].sum(axis=0)
            if force @ inward < -PULL * np.abs(reactions).sum() * np.linalg.norm(inward):
                found |= near
    return found
