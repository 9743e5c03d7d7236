"""Finding the places of a member."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import count, pairwise

import numpy as np
import shapely

from deepbeam.design.member.basis import Basis
from deepbeam.designer.steel.places import SQUARE, Place, Role
from deepbeam.modelfile.resolve.model import Resolved
from deepbeam_base.arrays import Floats
from fem.discretisation.symmetry import find_symmetry
from fem.member.description import AXES
from fem.member.parts import Kind, Part
from fem.member.spans import is_concentrated, merged
from fem.model import Y
from mesh.cells import cross
from mesh.shapes import rings

JOINED = 1500.0  # mm: two ties in one line that would stop nearer than this are one
LONG_ZONE = 4.0  # depths: a longer span may have lighter stirrups in its middle half
MOST_ZONES = 4  # of stirrups in a beam, besides their mirror images


def places_of(basis: Basis, given: Resolved) -> list[Place]:
    # Which bearing is the pin makes no difference to the steel.
    rollers = tuple(replace(s, fixed=(Y,)) if Y in s.fixed else s for s in basis.model.supports)
    is_symmetric = find_symmetry(replace(basis.model, supports=rollers)) is not None
    taken = {bar.name for bar in basis.model.bars} | {web.name for web in basis.model.web_steel}
    twice_middle, found = sum(basis.member.shape.bounds[::2]), list[Place]()
    for place in (*_joined(basis), *_hung(basis), *_meshes(basis, is_symmetric)):
        image = shapely.transform(place.shape, lambda xy: xy * [-1, 1] + [twice_middle, 0])
        alike = (own for own in found if (own.role, own.axis) == (place.role, place.axis))
        twins = (own.name for own in alike if own.shape.hausdorff_distance(image) < is_symmetric)
        names = (f"{place.name} ({number})".removesuffix(" (1)") for number in count(1))
        name = next(twins, None) or next(name for name in names if name not in taken)
        found.append(replace(place, name=name))
        taken.add(name)
    return [*found, *_unsized(basis, given)]


def _unsized(basis: Basis, given: Resolved) -> Iterator[Place]:
    for key, role in (("bars", Role.USERS_BARS), ("stirrups", Role.USERS_WEB)):
        for number, table in enumerate(getattr(given.spec, key)):
            if entry := given.unsized.get(f"{key}[{number + 1}]"):
                pairs = zip(given.model.bars, given.bar_entries, strict=True)
                bars = [bar for bar, own in pairs if own is table]
                run = max(np.diff(bars[0].points, axis=0), key=np.linalg.norm)
                lines = shapely.MultiLineString([bar.points for bar in bars])
                part, way = basis.member.part_at(lines.centroid.coords[0]), run / np.hypot(*run)
                yield Place(bars[0].name, role, lines, way, part, number=number, entry=entry)


def _faces(basis: Basis) -> Iterator[Place]:
    """Only those that are level or upright. Any opening is trimmed as the box round it."""
    outline, *holes = rings(basis.member.shape)
    boxes = (shapely.box(*shapely.MultiPoint(hole).bounds, ccw=False) for hole in holes)
    most = max(part.depth for part in basis.member.parts) / 2
    for ring in (outline, *(shapely.get_coordinates(box)[:-1] for box in boxes)):
        runs = np.roll(ring, -1, axis=0) - ring
        for index, (start, run) in enumerate(zip(ring, runs, strict=True)):
            axis = int(np.abs(run).argmax())
            if abs(run[axis]) < SQUARE * np.hypot(*run):
                continue
            sense = int(np.sign(run[axis]))
            inward = AXES[1 - axis] * sense * (1 - 2 * axis)
            line = np.array([start, start + run * AXES[axis]])[::sense]
            # Past an inner corner, a bar runs on until a strut at 45 degrees has left it.
            beside = runs[index - 1], runs[(index + 1) % len(ring)]
            first, last = [
                float(abs(own[axis]) + min(abs(own[1 - axis]), most)) if turn < 0 else None
                for own, turn in zip(beside, cross(np.array(beside), run) * [1, -1], strict=True)
            ][::sense]
            part = _part_of(basis, shapely.LineString(line + inward), axis)
            if part.along == axis or first or last:
                role = Role.TIE if part.along == axis else Role.HANGERS
                name, face = (
                    _name(part, role, inward, ring is not outline),
                    shapely.LineString(line),
                )
                yield Place(name, role, face, AXES[axis], part, tuple(inward), (first, last))


def _part_of(basis: Basis, face: shapely.Geometry, axis: int) -> Part:
    """One that runs along the face, if any does: the top of a pier is its cap's."""

    def claim(part: Part) -> tuple[bool, float, float]:
        length = (face & part.shape).length
        return length > 2 and part.along == axis, length, -face.distance(part.shape)

    return max(basis.member.parts, key=claim)


def _name(part: Part, role: Role, inward: Floats, is_opening: bool) -> str:
    if is_opening:
        side = "beside" if inward[0] else "above" if inward[1] > 0 else "below"
        return f"{'bars' if role == Role.TIE else 'links'} {side} opening"
    if role == Role.HANGERS:
        return "hangers"
    if inward[0]:
        return f"{part.kind} bars"
    if inward[1] > 0:
        return "nib bars" if part.kind == Kind.DAPPED_END else "bottom bars"
    return "corbel bars" if part.kind == Kind.CORBEL else "top bars"


def _joined(basis: Basis) -> list[Place]:
    """Faces in one line share their bars, as those of a column do above and below a corbel."""
    found: list[Place] = []
    for place in sorted(_faces(basis), key=lambda own: (own.is_link, own.ends[0, own.axis])):
        for index, other in enumerate(found):
            between = np.array([other.ends[1], place.ends[0]])
            gap = np.ptp(between, axis=0)
            reach = (other.run_on[1] or 0.0) + (place.run_on[0] or 0.0) + JOINED
            if (
                (place.role, place.inward) == (other.role, other.inward)
                and gap[1 - place.axis] < 1
                and (place.is_link or gap[place.axis] < reach)
                and basis.member.outline.covers(shapely.LineString(between + place.inward))
            ):
                face = shapely.LineString(
                    [other.ends[0], other.ends[0] + place.way * (place.ends[1] - other.ends[0])]
                )
                found[index] = replace(other, shape=face, run_on=(other.run_on[0], place.run_on[1]))
                break
        else:
            found.append(place)
    return found


def _hung(basis: Basis) -> Iterator[Place]:
    """Links carry a load that pulls on a face to the far side of the member."""
    member, found = basis.member, {}
    for load in basis.model.loads:
        at, part = load.contact.centre, member.part_at(load.contact.centre)
        way, pulls = (
            AXES[1 - part.along],
            not shapely.contains_xy(member.shape, *np.add(at, load.direction)),
        )
        if pulls and is_concentrated(load, part.depth) and abs(way @ load.direction) > 0.7:
            line = shapely.LineString([at - way, at + way])
            found[at] = Place("hangers", Role.HANGERS, line, way, part)
    yield from found.values()


def _meshes(basis: Basis, is_symmetric: bool) -> Iterator[Place]:
    beams, uprights = ([part for part in basis.member.parts if part.along == n] for n in (0, 1))
    for low, high in merged([part.shape.bounds[1::2] for part in beams]):
        level = [part for part in beams if low <= part.shape.bounds[1] < high]
        deepest = max(level, key=lambda part: round(part.depth))
        for start, end in merged([part.shape.bounds[::2] for part in level]):
            for left, right in pairwise(_zones(basis, start, end, deepest.depth, is_symmetric)):
                zone = shapely.box(left, low, right, high)
                part = max(level, key=lambda own: (own.shape & zone).area)
                yield Place("stirrups", Role.MESH, zone, AXES[1], part)
        left, _, right, _ = shapely.total_bounds([part.shape for part in (*level, *uprights)])
        name = "corbel links" if deepest.kind == Kind.CORBEL else "side bars"
        yield Place(name, Role.MESH, shapely.box(left, low, right, high), AXES[0], deepest)
    for part in uprights:
        names = (
            ("horizontal bars", "vertical bars") if part.kind == Kind.WALL else ("column links",)
        )
        for name, way in zip(names, AXES, strict=False):
            yield Place(name, Role.MESH, part.shape.envelope, way, part)


def _zones(basis: Basis, start: float, end: float, depth: float, is_symmetric: bool) -> list[float]:
    """The limits of the zones of stirrups: where the shear changes, or the web that carries it."""
    member, loads = basis.member, () if basis.design.moving else basis.model.loads
    nibs = [x for p in member.parts if p.kind == Kind.DAPPED_END for x in (p.start, p.end)]
    holes = [x for hole in member.shape.interiors for x in hole.bounds[::2]]
    columns = [load.contact.centre[0] for load in loads if is_concentrated(load, depth)]
    spans = (part for part in member.parts if not part.along and part.clear > LONG_ZONE * depth)
    quarters = [part.start + share * part.clear for part in spans for share in (0.25, 0.75)]
    twice_middle, cuts = sum(member.shape.bounds[::2]), [start, end]
    for xs, least in ((nibs, 1.0), (holes, depth / 4), (columns, depth / 2), (quarters, depth)):
        for x in xs:
            new = {own for own in (x, twice_middle - x if is_symmetric else x) if start < own < end}
            more = sorted([*cuts, *new])
            is_clear = all(
                abs(own - other) >= least for own in new for other in more if other is not own
            )
            if is_clear and len(more) <= 1 + MOST_ZONES * (1 + is_symmetric):
                cuts = more
    return cuts
