"""The elevation of a design as a DXF drawing, with a layer for each bar mark."""

from __future__ import annotations

from typing import Any

import ezdxf
import numpy as np
import shapely
from ezdxf import colors, units, zoom
from ezdxf.document import Drawing
from ezdxf.enums import TextEntityAlignment

from deepbeam.design.member.basis import Basis
from deepbeam.design.steel.schedule import Item, schedule_of
from deepbeam.designer.schedule import TAIL, callout, ends_of, layer_of
from deepbeam_base.arrays import Floats
from mesh.geometry import Circle
from mesh.shapes import extent

TEXT = 0.012  # of the member's size


def drawing_of(basis: Basis) -> Drawing:
    """Hooks, plates and words have layers of their own, so that each mark reads back as it is."""
    geometry, scale = basis.model.geometry, 1 / basis.units.size("length")
    drawing = ezdxf.new("R2010", units=units.IN if basis.units.system == "US" else units.MM)  # type: ignore[attr-defined]
    space, height = drawing.modelspace(), TEXT * extent(basis.member.shape)

    def on(layer: str, colour: int = colors.WHITE) -> dict[str, Any]:
        if layer not in drawing.layers:
            drawing.layers.add(layer, color=colour)
        return {"layer": layer}

    def line(points: Any, layer: dict[str, Any], is_closed: bool = False) -> None:
        space.add_lwpolyline((scale * np.array(points)).tolist(), close=is_closed, dxfattribs=layer)

    def write(text: str, at: Floats, align: TextEntityAlignment) -> None:
        plain = text.replace("^", "^ ").replace("%%", "% %")  # these begin codes in DXF
        entity = space.add_text(plain, height=scale * height, dxfattribs=on("NOTES"))
        entity.set_placement((scale * at).tolist(), align=align)

    line(geometry.outline, on("OUTLINE"), True)
    for hole in geometry.holes:
        if isinstance(hole, Circle):
            centre = np.multiply(scale, hole.centre).tolist()
            space.add_circle(centre, scale * hole.diameter / 2, dxfattribs=on("OPENINGS"))
        else:
            line(hole, on("OPENINGS"), True)
    left, bottom, _, _ = basis.member.shape.bounds
    for item in schedule_of(basis)[::-1]:  # the main bars last, and so on top
        paths = [np.array(basis.model.bars[index].points) for index in item.bars]
        for path in paths:
            line(path, on(layer_of(item), colors.GREEN if item.is_web else colors.RED))
        for points in _anchors(basis, item):
            line(points, on("HOOKS", colors.RED))
        if paths:  # multiples of the golden ratio spread the marks along the member
            share = 0.1 + 0.8 * (0.618 * item.mark % 1)
            at = shapely.MultiLineString(paths).interpolate(share, normalized=True).coords[0]
            space.add_circle(
                np.multiply(scale, at).tolist(), scale * height, dxfattribs=on("NOTES")
            )
            write(str(item.mark), np.array(at), TextEntityAlignment.MIDDLE_CENTER)
        row = np.array([left, bottom - 1.8 * height * (item.mark + 1)])
        write(f"{item.mark}  {item.name}: {callout(basis, item)}", row, TextEntityAlignment.LEFT)
    zoom.extents(space, factor=1.1)
    return drawing


def _anchors(basis: Basis, item: Item) -> list[Floats]:
    """A hook turns to the side that has more room."""
    found, size = [], item.diameter or 20.0
    path = np.array(basis.model.bars[item.bars[0]].points) if item.ends else np.zeros((2, 2))
    for end, (tip, next_to) in zip(ends_of(basis, item), (path[:2], path[:-3:-1]), strict=False):
        across = (tip - next_to)[::-1] * [1, -1] / np.linalg.norm(tip - next_to)
        tails = [shapely.LineString([tip, tip + way * TAIL * size * across]) for way in (1, -1)]
        inside = max((tail & basis.member.shape for tail in tails), key=lambda own: own.length)
        if end == "hooked":
            found.append(shapely.get_coordinates(inside)[:2])
        elif end == "plated":
            found.append(tip + np.outer([-1.5, 1.5], size * across))
    return found
