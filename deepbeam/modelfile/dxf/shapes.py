"""An entity as lines in the drawing's x-y plane, or the reason why it cannot be read."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from ezdxf import bbox
from ezdxf.lldxf.const import VTX_SPLINE_FRAME_CONTROL_POINT
from ezdxf.math import Vec3
from ezdxf.path import Path, from_hatch, make_path

from deepbeam.modelfile.dxf.blocks import Clip, Placed
from deepbeam.modelfile.values import FARTHEST
from deepbeam.units import rounded
from deepbeam_base.arrays import Floats
from deepbeam_base.errors import InputError

SAG = 0.002  # of a curve's size: how far its chords may lie from it
CURVES = ("LINE", "LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE")
FILLS = ("HATCH", "MPOLYGON", "SOLID", "TRACE")
BIND = "Bind it into the drawing (XREF, Bind, Insert)"


@dataclass(frozen=True)
class Shape:
    """In the drawing's own unit and coordinates."""

    name: str  # by which the user finds the entity
    points: Floats  # with curves as chords
    is_fill: bool  # then the points are one of its boundaries
    width: float  # of a wide polyline
    circle: tuple[Floats, float] | None  # the centre and diameter of a whole, round one


def place(point: Any) -> str:
    """As CAD shows it."""
    x, y = (rounded(round(float(along), 3), 10) for along in (point[0], point[1]))
    return f"({x}, {y}) in the drawing"


def shapes_of(placed: Placed) -> Iterator[Shape]:
    entity, kind = placed.entity, placed.entity.dxftype()
    if kind == "INSERT":
        raise _refusal(placed, f"is not read. {BIND}")
    if kind not in CURVES + FILLS:
        raise _refusal(placed, "cannot be read. Explode it or draw it again as lines")
    try:
        lines = [_chords(path.transform(placed.matrix)) for path in _paths(entity) if len(path)]
    except Exception:  # a mesh, a spline that is no curve, or numbers that make no sense
        raise _refusal(placed, "is not a plane curve. Draw it again as lines") from None
    for line in (line for line in lines if len(line)):
        if np.ptp(line[:, 2]) > 1e-3 * np.ptp(line[:, :2], axis=0).max():
            raise _refusal(placed, "is not flat. Draw it in the x-y plane")
        for part in _clipped(flat := line[:, :2], placed.clips):
            circle = _circle(placed) if kind == "CIRCLE" and part is flat else None
            yield Shape(_name(placed), part, kind in FILLS, _width(placed), circle)


def _paths(entity: Any) -> list[Path]:
    if entity.dxftype() in ("HATCH", "MPOLYGON"):
        # A hatch leaves a gap round a text, and that is no boundary.
        loops = ((loop, loop.user_data) for loop in from_hatch(entity))
        return [loop for loop, state in loops if not (state and state.textbox)]
    if entity.dxftype() == "POLYLINE" and len(entity):
        drawn = [v for v in entity.vertices if not v.dxf.flags & VTX_SPLINE_FRAME_CONTROL_POINT]
        if not drawn:
            raise ValueError("a spline's frame, without the spline")
        entity = entity.copy()
        entity.vertices[:] = drawn
    return [make_path(entity)]


def _chords(path: Path) -> Floats:
    """None, of what is only a point."""
    controls = np.array([point.xyz for point in path.control_vertices()])
    if not (reach := np.abs(controls).max()) < FARTHEST:
        raise ValueError("not finite")
    if (size := np.ptp(controls, axis=0).max()) <= 1e-12 * reach:
        return np.empty((0, 3))
    return np.array([point.xyz for point in path.flattening(SAG * size, segments=2)])


def _clipped(line: Floats, clips: tuple[Clip, ...]) -> list[Floats]:
    shown = whole = shapely.LineString(line)
    for clip in clips:
        if clip.inverted and clip.boundary.intersects(shown):
            shown = shown - clip.boundary
        elif not clip.inverted and not clip.boundary.covers(shown):
            shown = shown & clip.boundary
    if shown is whole:
        return [line]
    parts = shapely.get_parts(shapely.line_merge(shown))
    return [shapely.get_coordinates(p) for p in parts if p.length > 1e-6 * whole.length]


def _circle(placed: Placed) -> tuple[Floats, float] | None:
    """In a block that is stretched one way it is an ellipse."""
    entity, matrix, axes = placed.entity, placed.matrix, placed.entity.ocs()
    across, up = matrix.transform_directions([axes.ux, axes.uy])
    size = across.magnitude
    if abs(up.magnitude - size) > 1e-9 * size or abs(across.dot(up)) > 1e-9 * size**2:
        return None
    centre = matrix.transform(axes.to_wcs(entity.dxf.center))
    return np.array(centre.xyz[:2]), 2 * abs(entity.dxf.radius) * size


def _width(placed: Placed) -> float:
    entity, widths = placed.entity, [0.0]
    if entity.dxftype() == "LWPOLYLINE":
        widths += [entity.dxf.const_width, *np.ravel(entity.get_points("se"))]
    elif entity.dxftype() == "POLYLINE":
        widths += [entity.dxf.default_start_width, *(v.dxf.start_width for v in entity.vertices)]
    return float(max(widths) * placed.matrix.ux.magnitude)


def _name(placed: Placed) -> str:
    entity = placed.entity
    kind = entity.dxftype()
    if kind == "INSERT":
        kind = f'external reference "{entity.dxf.name}"'
    block = f', in block "{placed.blocks[-1]}"' if placed.blocks else ""
    return f"the {kind} (handle {entity.dxf.handle}{block})"


def _refusal(placed: Placed, fault: str) -> InputError:
    where = ""
    with suppress(Exception):  # another program's own entity may not say where it is
        where = f" at {place(placed.matrix.transform(_point_of(placed.entity)))}"
    return InputError(f"{_name(placed)}{where} {fault}, or move it to another layer.")


def _point_of(entity: Any) -> Vec3:
    if hasattr(entity, "acis_data"):  # a region or a 3D solid
        from ezdxf.acis import api

        return api.vertices_from_body(api.load_dxf(entity)[0])[0]
    if entity.dxf.is_supported("insert"):
        return entity.ocs().to_wcs(entity.dxf.insert)
    if entity.dxf.is_supported("start"):
        return entity.dxf.start
    if not (box := bbox.extents([entity], fast=True)).has_data:
        raise ValueError("no extent")
    return box.center
