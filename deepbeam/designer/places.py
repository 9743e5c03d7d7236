"""Where steel can go: along each face, beside each inner corner and hung load, and in the webs.

These follow from the shape alone. The stresses then decide which of them get bars, and how many.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import Enum
from itertools import pairwise

import numpy as np
import shapely

from deepbeam.design.member.basis import Basis
from deepbeam.modelfile import schema
from deepbeam.modelfile.resolve.model import Resolved
from deepbeam_base.arrays import Floats
from fem.member.description import AXES
from fem.member.parts import Kind, Part
from fem.member.spans import is_concentrated, merged
from mesh.cells import cross
from mesh.shapes import rings

SQUARE = 0.9999  # the cosine between a face and the axis that it runs along
BAND = 0.25  # of the depth: the room that a tie has, from its face
JOINED = 1500.0  # mm: two ties in one line that would stop nearer than this are one
LONG_ZONE = 4.0  # depths: a longer web has lighter stirrups in its middle
MOST_ZONES = 4  # of stirrups in a beam, besides their mirror images


class Role(Enum):
    TIE = "layers of bars along a face"
    HANGERS = "a few close links across the member"
    MESH = "evenly spaced links or side bars"
    DRAWN = "the user's entry, which lacks a size"


@dataclass(frozen=True)
class Place:
    """Mirror images have the same name, and so the same steel."""

    name: str
    role: Role
    shape: shapely.Geometry  # the face, the zone of a mesh, or the user's lines
    way: Floats  # of the bars
    part: Part
    inward: Floats | None = None  # from a face; hangers without one are centred on their line
    run_on: tuple[float | None, float | None] = (None, None)  # past each corner; None: to the cover
    trims: bool = False  # an inner corner, which needs bars whatever the stresses
    key: str = ""  # of the user's entry
    entry: schema.Reinforcement | None = None

    @property
    def ends(self) -> Floats:
        return shapely.get_coordinates(self.shape)

    @property
    def axis(self) -> int:
        return int(np.abs(self.way).argmax())

    @property
    def is_link(self) -> bool:
        return self.role in (Role.MESH, Role.HANGERS) and self.axis != self.part.along


def places_of(basis: Basis, given: Resolved, is_symmetric: bool) -> list[Place]:
    drawn = list(_drawn(given))
    ours = [*_joined(list(_faces(basis)), basis), *_hung(basis), *_meshes(basis, is_symmetric)]
    taken = {bar.name for bar in (*basis.model.bars, *basis.model.web_steel)}
    middle, found = np.mean(basis.member.shape.bounds[::2]), list[Place]()
    for place in ours:
        image = shapely.transform(place.shape, lambda xy: xy * [-1, 1] + [2 * middle, 0])
        twins = (
            own.name
            for own in found
            if is_symmetric and (own.role, own.axis) == (place.role, place.axis)
            if own.shape.hausdorff_distance(image) < 1
        )
        names = (f"{place.name} {n}" if n > 1 else place.name for n in range(1, len(taken) + 2))
        name = next(twins, None) or next(name for name in names if name not in taken)
        found.append(replace(place, name=name))
        taken.add(name)
    parts = (basis.member.part_at(own[2].representative_point().coords[0]) for own in drawn)
    return found + [
        Place(name, Role.DRAWN, lines, way, part, key=key, entry=given.unsized[key])
        for (key, name, lines, way), part in zip(drawn, parts, strict=True)
    ]


def _drawn(given: Resolved) -> Iterator[tuple[str, str, shapely.Geometry, Floats]]:
    for kind in ("bars", "stirrups"):
        for number, table in enumerate(getattr(given.spec, kind), 1):
            if (key := f"{kind}[{number}]") in given.unsized:
                pairs = zip(given.model.bars, given.bar_entries, strict=True)
                bars = [bar for bar, entry in pairs if entry is table]
                way = max(np.diff(bars[0].points, axis=0), key=np.linalg.norm)
                lines = shapely.MultiLineString([bar.points for bar in bars])
                yield key, bars[0].name, lines, way / np.linalg.norm(way)


def _faces(basis: Basis) -> Iterator[Place]:
    """An opening of any shape is trimmed as the box round it."""
    member = basis.member
    outline, *holes = rings(member.shape)
    boxes = (shapely.box(*shapely.MultiPoint(hole).bounds, ccw=False) for hole in holes)
    for number, ring in enumerate([outline, *(shapely.get_coordinates(b)[:-1] for b in boxes)]):
        runs = np.roll(ring, -1, axis=0) - ring
        for index, (start, run) in enumerate(zip(ring, runs, strict=True)):
            length = float(np.linalg.norm(run))
            way, inward = run / length, np.array([-run[1], run[0]]) / length
            part = _part_of(basis, shapely.LineString(np.array([start, start + run]) + inward), way)
            is_square = np.abs(way).max() > SQUARE
            if not (is_square or (basis.design.inclined and length > BAND * part.depth)):
                continue
            # Past an inner corner, a bar runs on until a strut at 45 degrees has left it.
            before, after = runs[index - 1], runs[(index + 1) % len(ring)]
            spread = np.abs([before, after] @ way).clip(0) + np.minimum(
                np.abs([before, after] @ inward), max(own.depth for own in member.parts) / 2
            )
            turns = cross(before, run), cross(run, after)
            first, last = (float(s) if t < 0 else None for s, t in zip(spread, turns, strict=True))
            trims = is_square and (first, last) != (None, None)
            is_tie = not is_square or abs(way[part.along]) > SQUARE
            if is_tie or trims:
                line, role = [start, start + run], Role.TIE if is_tie else Role.HANGERS
                if way[np.abs(way).argmax()] < 0:
                    line, way, first, last = line[::-1], -way, last, first
                name = _name(part, inward, is_tie, is_square, number)
                shape = shapely.LineString(line)
                yield Place(name, role, shape, way, part, inward, (first, last), trims)


def _part_of(basis: Basis, face: shapely.Geometry, way: Floats) -> Part:
    """One that runs along the face, if any does: the top of a pier is its cap's."""

    def claim(part: Part) -> tuple[bool, float, float]:
        length = (face & part.shape).length
        return (
            bool(length > 2 and abs(way[part.along]) > SQUARE),
            length,
            -face.distance(part.shape),
        )

    return max(basis.member.parts, key=claim)


def _name(part: Part, inward: Floats, is_tie: bool, is_square: bool, opening: int) -> str:
    is_level, rises = abs(inward[1]) > SQUARE, inward[1] > 0
    if opening:
        side = ("above" if rises else "below") if is_level else "beside"
        return f"{'bars' if is_tie else 'links'} {side} opening"
    if not is_tie:
        return "hangers"
    if not is_square:
        return "inclined bars"
    own = {Kind.DAPPED_END: "nib" * bool(rises), Kind.CORBEL: "corbel" * (not rises)}
    face = ("bottom" if rises else "top") if is_level else str(part.kind) * part.along or "end"
    return f"{own.get(part.kind) or face} bars"


def _joined(faces: list[Place], basis: Basis) -> list[Place]:
    """As the bars of a column that pass a corbel."""
    found: list[Place] = []
    for place in sorted(faces, key=lambda own: (own.role != Role.TIE, own.ends[0] @ own.way)):
        for index, other in enumerate(found):
            gap, shift = other.ends[1], place.ends[0] - other.ends[1]
            reach = (other.run_on[1] or 0.0) + (place.run_on[0] or 0.0) + JOINED
            between = shapely.LineString(np.array([gap, gap + shift]) + place.inward)
            if (
                place.role == other.role
                and np.allclose(place.inward, other.inward)  # type: ignore[arg-type]
                and abs(cross(shift, place.way)) < 1
                and (place.role == Role.HANGERS or shift @ place.way < reach)
                and basis.member.outline.covers(between)
            ):
                shape = shapely.LineString([other.ends[0], place.ends[1]])
                found[index] = replace(
                    other, shape=shape, run_on=(other.run_on[0], place.run_on[1])
                )
                break
        else:
            found.append(place)
    return found


def _hung(basis: Basis) -> Iterator[Place]:
    """Links carry a load that pulls on a face to the far side of the member."""
    member = basis.member
    for centre in dict.fromkeys(
        load.contact.centre
        for load in basis.model.loads
        for part in [member.part_at(load.contact.centre)]
        if is_concentrated(load, part.depth) and abs(load.direction[1 - part.along]) > 0.7
        if not shapely.contains_xy(member.shape, *np.add(load.contact.centre, load.direction))
    ):
        part = member.part_at(centre)
        way = AXES[1 - part.along]
        yield Place(
            "hangers", Role.HANGERS, shapely.LineString([centre - way, centre + way]), way, part
        )


def _meshes(basis: Basis, is_symmetric: bool) -> Iterator[Place]:
    parts = basis.member.parts
    columns = [part for part in parts if part.along]
    for low, high in merged([part.shape.bounds[1::2] for part in parts if not part.along]):
        level = [p for p in parts if not p.along and low <= p.shape.bounds[1] < high]
        deepest = max(level, key=lambda part: round(part.depth))
        for start, end in merged([part.shape.bounds[::2] for part in level]):
            for left, right in pairwise(_zones(basis, start, end, deepest.depth, is_symmetric)):
                part = min(level, key=lambda own: abs(own.middle - (left + right) / 2))
                yield Place(
                    "stirrups", Role.MESH, shapely.box(left, low, right, high), AXES[1], part
                )
        # They go on through the columns.
        xs = shapely.union_all([p.shape for p in (*level, *columns)]).bounds[::2]
        name = "corbel links" if deepest.kind == Kind.CORBEL else "side bars"
        yield Place(name, Role.MESH, shapely.box(xs[0], low, xs[1], high), AXES[0], deepest)
    for part in columns:
        is_wall, box = part.kind == Kind.WALL, part.shape.envelope
        yield Place("horizontal bars" if is_wall else "column links", Role.MESH, box, AXES[0], part)
        if is_wall:
            yield Place("vertical bars", Role.MESH, box, AXES[1], part)


def _zones(basis: Basis, start: float, end: float, depth: float, mirror: bool) -> list[float]:
    """The limits of the zones of stirrups: where the shear changes, or the web that carries it."""
    member, model = basis.member, basis.model
    nibs = (x for p in member.parts if p.kind == Kind.DAPPED_END for x in (p.start, p.end))
    holes = (x for hole in member.shape.interiors for x in hole.bounds[::2])
    loads = (load.contact.centre[0] for load in model.loads if is_concentrated(load, depth))
    loaded = [] if basis.design.moving else list(loads)
    thirds = (
        part.start + share * part.clear
        for part in member.parts
        if not part.along and part.clear > LONG_ZONE * depth
        for share in (0.25, 0.75)
    )
    left, right = member.shape.bounds[::2]
    cuts = {start, end}
    for wanted, least in ((nibs, 1.0), (holes, depth / 4), (loaded, depth / 2), (thirds, depth)):
        for x in wanted:
            new = {own for own in (x, left + right - x if mirror else x) if start < own < end}
            is_clear = all(abs(a - b) >= least for a in new for b in cuts)
            if is_clear and len(cuts | new) <= 1 + MOST_ZONES * (1 + mirror):
                cuts |= {x for x in new if np.ptp(list(new)) > least} or {
                    np.mean(list(new or [end]))
                }
    return sorted(cuts)
