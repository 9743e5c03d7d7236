"""The concrete as a Shapely polygon."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely

from deepbeam_base.arrays import Floats, Ints
from deepbeam_base.errors import InputError
from mesh.cells import centres, cross
from mesh.geometry import Circle, Geometry, Polygon, Region


def circle_corners(circle: Circle, facets: int = 96) -> Polygon:
    """A polygon inscribed in the circle, so that the true circle lies in the concrete."""
    angles = np.linspace(0, 2 * np.pi, facets, endpoint=False)
    unit = np.column_stack([np.cos(angles), np.sin(angles)]).round(15)
    return tuple(map(tuple, (np.array(circle.centre) + circle.diameter / 2 * unit).tolist()))


def polygon_shape(corners: Polygon, name: str) -> shapely.Polygon:
    shape = shapely.Polygon(corners if len(corners) > 2 else None)
    if not shape.is_valid or not shape.area > 0:
        raise InputError(
            f"{name} crosses itself or encloses no area. List its corners in order round its edge."
        )
    return shape


def concrete_shape(geometry: Geometry) -> shapely.Polygon:
    """The outline less the holes, which may overlap each other or notch the outline."""
    shape = polygon_shape(geometry.outline, "The outline")
    for number, hole in enumerate(geometry.holes, start=1):
        name = f"openings[{number}]"
        corners = circle_corners(hole) if isinstance(hole, Circle) else hole
        shape = shape.difference(polygon_shape(corners, name))
        if shape.is_empty or shape.geom_type != "Polygon":
            raise InputError(f"{name} cuts right through the member. Make it smaller or move it.")
    return shape


def extent(shape: shapely.Geometry) -> float:
    left, bottom, right, top = shape.bounds
    return float(np.hypot(right - left, top - bottom))


def rings(shape: shapely.Polygon) -> list[Floats]:
    """The corners of each boundary, with the concrete on the left and no corner of 180 degrees."""
    plain = shapely.geometry.polygon.orient(shape.simplify(1e-8 * extent(shape)))
    return [shapely.get_coordinates(ring)[:-1] for ring in (plain.exterior, *plain.interiors)]


def faces(shape: shapely.Polygon) -> Floats:
    """The straight stretches of the boundary: (faces, 2 ends, 2)."""
    return np.vstack([np.stack([ring, np.roll(ring, -1, axis=0)], axis=1) for ring in rings(shape)])


def distance_to_faces(points: Floats, ways: Floats, sides: Floats) -> Floats:
    """The multiple of its way that takes each point to the next of these faces; inf if none."""
    nearest, least = np.full(len(points), np.inf), 1e-9 * np.ptp(sides)
    for start, end in sides:
        with np.errstate(divide="ignore", invalid="ignore"):
            skew = cross(ways, end - start)
            far, on_face = (cross(start - points, way) / skew for way in (end - start, ways))
            meets = (far * np.hypot(*ways.T) > least) & (np.abs(on_face - 0.5) <= 0.5 + 1e-9)
        nearest = np.where(meets, np.minimum(nearest, far), nearest)
    return nearest


def cell_regions(nodes: Floats, cells: Ints, regions: Sequence[Region]) -> Ints:
    """For each cell, the number of the last polygonal region that holds its centre, or 0."""
    numbers = np.zeros(len(cells), dtype=np.int64)
    for number, region in enumerate(regions, start=1):
        if region.group is None:
            shape = polygon_shape(region.polygon, region.name)
            numbers[shapely.intersects_xy(shape, centres(nodes, cells))] = number
    return numbers
