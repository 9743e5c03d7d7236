"""The concrete in elevation: its outline, its openings and its zones."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import shapely

from constitutive.properties import Concrete
from deepbeam.modelfile import schema
from deepbeam.modelfile.resolve.draft import MemberDraft, exclude, hole_shape, rectangle
from deepbeam.modelfile.resolve.materials import resolve_concrete
from deepbeam.modelfile.values import LARGEST
from deepbeam.units import Units
from deepbeam_base.errors import InputError
from fem.model import Zone
from mesh.geometry import Circle, Geometry, Point, Polygon, Region

MAX_SLENDERNESS = 100
SMALLEST_MEMBER = 20.0  # mm
THINNEST_WEB = 10.0  # mm; a linear analysis may use a unit thickness


def resolve_member(spec: schema.ModelFile, folder: Path) -> MemberDraft:
    units, linear = Units(spec.units), spec.analysis.type == "linear"
    if spec.drawing is not None or spec.beam.layer is not None:
        member = _drawn(spec, folder, units, linear)
    elif spec.mesh.file is None:
        exclude("mesh", spec.mesh, "a mesh that has no `file`", "unit")
        member = MemberDraft(Geometry(_outline(spec.beam)), spec.beam.width, units, linear)
    else:
        from deepbeam.modelfile.resolve.mesh_file import open_mesh_file

        exclude("beam", spec.beam, "mesh.file, which gives the shape", "length", "depth", "outline")
        if spec.openings:
            raise InputError("openings: with mesh.file, the openings must be in that mesh.")
        member = open_mesh_file(spec, folder, units, linear)
    _check_proportions(member)
    return _with_openings(member, spec.openings) if spec.openings else member


def _drawn(spec: schema.ModelFile, folder: Path, units: Units, linear: bool) -> MemberDraft:
    from deepbeam.modelfile.resolve.drawing import Drawing

    if spec.drawing is None:
        raise InputError("beam.layer needs a drawing. Add a [drawing] table with its file.")
    if spec.beam.layer is None:
        raise InputError("beam.layer is missing. Name the drawing's layer that has the outline.")
    exclude("beam", spec.beam, "`layer`", "length", "depth", "outline")
    exclude("mesh", spec.mesh, "a [drawing], which gives the shape", "file", "unit")
    drawing = Drawing(spec, folder)
    geometry = Geometry(polygon("beam.layer", drawing.outline()))
    return MemberDraft(geometry, spec.beam.width, units, linear, None, drawing.assumed, drawing)


def _outline(beam: schema.Beam) -> Polygon:
    if beam.outline is not None:
        exclude("beam", beam, "`outline`", "length", "depth")
        return polygon("beam.outline", beam.outline)
    if beam.length is None or beam.depth is None:
        key = "length" if beam.length is None else "depth"
        raise InputError(f"beam.{key} is missing. Give length and depth, or an outline.")
    return rectangle(0.0, 0.0, beam.length, beam.depth)


def polygon(key: str, points: list[Point]) -> Polygon:
    """Anticlockwise, without repeated corners."""
    corners = [point for index, point in enumerate(points) if point != points[index - 1]]
    if len(corners) < 3:
        raise InputError(f"{key}: a polygon needs at least three different corners.")
    shape = shapely.Polygon(corners)
    if not shape.is_valid or shape.area <= 1e-9 * shape.length**2:
        raise InputError(f"{key}: the sides cross or enclose nothing. List the corners in order.")
    return tuple(corners if shape.exterior.is_ccw else corners[::-1])


def _check_proportions(member: MemberDraft) -> None:
    key, cure = "beam", 'Is a size in other units? It may carry its own, as in "6 m" or "20 ft".'
    if member.geometry.file:
        key, cure = "mesh.unit", 'Give the unit in which the mesh was drawn, such as unit = "m".'
    if member.file_drawing:
        key, cure = "drawing.unit", 'Give the unit in which it was drawn, such as unit = "mm".'
    length, depth = member.extent
    short, long = sorted(member.extent)
    if short < max(SMALLEST_MEMBER, long / MAX_SLENDERNESS) or long > LARGEST:
        raise InputError(
            f"{key}: the member is {member.length(length)} long and {member.length(depth)} deep. "
            + cure
        )
    if member.width < THINNEST_WEB and not member.linear:
        raise InputError(
            f"beam.width: {member.length(member.width)} is too thin for concrete. "
            'Is it in other units? A value may carry its own, as in "1.2 m".'
        )


def _with_openings(member: MemberDraft, openings: list[schema.Opening]) -> MemberDraft:
    """An opening flush with an edge, such as a door or a notch, becomes part of the outline."""
    holes: list[Polygon | Circle] = []
    shapes: list[tuple[str, shapely.Polygon]] = []
    outline = member.outline
    for key, hole in _holes(openings, member):
        shape = hole_shape(hole)
        if not member.padded.covers(shape):
            raise InputError(
                f"{key} reaches outside the member. Move it or make it smaller: "
                "x and y are its centre."
            )
        for other, earlier in shapes:
            if shapely.dwithin(shape, earlier, member.tolerance):
                raise InputError(f"{key} meets {other}. Part them, or give one polygon.")
        shapes.append((key, shape))
        if not shapely.dwithin(shape, member.outline.exterior, member.tolerance):
            holes.append(hole)
            continue
        outline = outline.difference(shape, grid_size=1e-6)
        if outline.geom_type != "Polygon" or outline.interiors or outline.is_empty:
            raise InputError(f"{key} cuts through the member. Move it or make it smaller.")
    corners = polygon("beam.outline", list(outline.exterior.coords))
    kept = member.geometry.outline if outline is member.outline else corners
    return replace(member, geometry=Geometry(kept, tuple(holes)))


def _holes(
    openings: list[schema.Opening], member: MemberDraft
) -> Iterator[tuple[str, Polygon | Circle]]:
    for number, opening in enumerate(openings, 1):
        key = f"openings[{number}]"
        if opening.layer is None:
            yield key, _hole(key, opening, member)
            continue
        exclude(key, opening, "`layer`", "x", "y", "width", "height", "diameter", "points")
        for drawn in member.drawing(key).openings(key):
            hole = drawn if isinstance(drawn, Circle) else polygon(f"{key}.layer", drawn)
            x, y = hole_shape(hole).centroid.coords[0]
            yield f"{key} at {member.units.point((x, y))}", hole


def _hole(key: str, opening: schema.Opening, member: MemberDraft) -> Polygon | Circle:
    if opening.points is not None:
        exclude(key, opening, "`points`", "x", "y", "width", "height", "diameter")
        return polygon(f"{key}.points", opening.points)
    if opening.x is not None and opening.y is not None:
        x, y = (
            member.coordinate(f"{key}.x", opening.x, 0),
            member.coordinate(f"{key}.y", opening.y, 1),
        )
        if opening.diameter is not None:
            exclude(key, opening, "`diameter`", "width", "height")
            return Circle((x, y), opening.diameter)
        if opening.width is not None and opening.height is not None:
            across, up = opening.width / 2, opening.height / 2
            return rectangle(x - across, y - up, x + across, y + up)
    raise InputError(
        f"{key}: give x and y (the centre) with width and height or with diameter; or points."
    )


def resolve_zone(key: str, zone: schema.Zone, member: MemberDraft, concrete: Concrete) -> Zone:
    if zone.width is None and zone.concrete is None:
        raise InputError(f"{key} changes nothing. Give it a width, a concrete or both.")
    if zone.concrete is not None:
        concrete = resolve_concrete(f"{key}.concrete", zone.concrete, member)
    return Zone(_region(key, zone, member), zone.width or member.width, concrete)


def _region(key: str, zone: schema.Zone, member: MemberDraft) -> Region:
    sides = ("from", "to", "bottom", "top")
    if zone.group is not None:
        exclude(key, zone, "`group`", "points", *sides)
        return Region(key, group=member.groups(key).surface(key, zone.group))
    if zone.points is not None:
        exclude(key, zone, "`points`", *sides)
        corners = polygon(f"{key}.points", zone.points)
    elif zone.given(*sides):
        corners = rectangle(*member.window(key, zone))
    else:
        raise InputError(f"{key} has no place. Give bottom, top, from or to; or points; or group.")
    if shapely.Polygon(corners).intersection(member.shape).area < 1e-6 * member.shape.area:
        raise InputError(f"{key} covers none of the concrete. Check its place and its units.")
    return Region(key, corners)
