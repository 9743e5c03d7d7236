"""Marks as VTK's actors."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pyvista
from vtkmodules.vtkRenderingCore import (
    vtkActor,
    vtkActor2D,
    vtkCoordinate,
    vtkPolyDataMapper,
    vtkPolyDataMapper2D,
    vtkTextActor,
)

from deepbeam.views.marks import Contours, Label, Mark, Patch, Scale, Strokes, ribbon, triangles_of
from deepbeam.views.style import font_file
from deepbeam.views.window.bodies import Body
from deepbeam_base.arrays import Floats, Ints

FONT_FROM_FILE = 4
RISE = 0.02  # pixels from one mark to the next above it


def on_member(mark: Mark, zoom: float, unit: float, order: int, density: float) -> Any:
    """In the plane z = 0, in a length unit of so many mm."""
    if isinstance(mark, Label):
        text = _text(mark, density)
        text.GetPositionCoordinate().SetCoordinateSystemToWorld()
        text.GetPositionCoordinate().SetValue(mark.at[0] / unit, mark.at[1] / unit, 0)
        return text
    nodes, cells = _surface(mark, zoom)
    surface = _polydata(nodes / unit, cells, order * RISE / zoom / unit)
    actor = _actor(surface)
    actor.GetProperty().LightingOff()
    if isinstance(mark, Contours):
        surface.point_data[mark.scale.title] = mark.values
        _band(actor, mark.scale)
    else:
        _paint(actor, mark)
        actor.ForceOpaqueOn()  # blended in the order drawn, which keeps the anti-aliasing
    return actor


def on_page(mark: Mark, fraction: Callable[[Floats], Floats], density: float) -> Any:
    """`fraction` takes points of the page to their share of the way across the subplot."""
    if isinstance(mark, Label):
        text = _text(mark, density)
        text.GetPositionCoordinate().SetCoordinateSystemToNormalizedViewport()
        text.GetPositionCoordinate().SetValue(*fraction(np.array(mark.at)))
        return text
    nodes, cells = _surface(mark, 1.0)
    mapper, actor, fractions = vtkPolyDataMapper2D(), vtkActor2D(), vtkCoordinate()
    fractions.SetCoordinateSystemToNormalizedViewport()
    mapper.SetTransformCoordinate(fractions)
    mapper.SetTransformCoordinateUseDouble(True)
    mapper.SetInputData(_polydata(fraction(nodes), cells, 0.0))
    actor.SetMapper(mapper)
    assert not isinstance(mark, Contours)
    _paint(actor, mark)
    return actor


def in_space(body: Body, density: float) -> vtkActor:
    actor = _actor(body.surface)
    look = actor.GetProperty()
    if isinstance(body.colour, Scale):
        _band(actor, body.colour)
    else:
        look.SetColor(_rgb(body.colour))
    look.SetOpacity(body.opacity)
    look.SetLineWidth(body.line_width * density)
    look.SetAmbient(1 - body.shading)
    look.SetDiffuse(1.2 * body.shading)  # no face is square to all the lights
    return actor


def _actor(surface: pyvista.PolyData) -> vtkActor:
    mapper, actor = vtkPolyDataMapper(), vtkActor()
    mapper.SetInputData(surface)
    actor.SetMapper(mapper)
    return actor


def _band(actor: vtkActor, scale: Scale) -> None:
    mapper = actor.GetMapper()
    mapper.SetLookupTable(pyvista.LookupTable(list(scale.colours), len(scale.colours)))
    mapper.SetScalarRange(scale.edges[0], scale.edges[-1])
    mapper.InterpolateScalarsBeforeMappingOn()


def _paint(actor: Any, mark: Strokes | Patch) -> None:
    actor.GetProperty().SetColor(_rgb(mark.colour))
    actor.GetProperty().SetOpacity(mark.opacity if isinstance(mark, Patch) else 1.0)


def _rgb(colour: str) -> list[float]:
    return [part / 255 for part in bytes.fromhex(colour[1:])]


def _surface(mark: Strokes | Patch | Contours, zoom: float) -> tuple[Floats, Ints]:
    """Lines become ribbons, because OpenGL's own lines have one width and no joints."""
    if not isinstance(mark, Strokes):
        return mark.nodes, mark.cells
    widths: Sequence[Floats | float]
    widths = [mark.width] * len(mark.lines) if isinstance(mark.width, float | int) else mark.width
    cells: list[np.ndarray] = [np.zeros((0, 4), dtype=np.int64)]
    nodes, count = [np.zeros((0, 2))], 0
    for line, width in zip(mark.lines, widths, strict=True):
        if len(line) > 1:
            nodes.append(np.stack(ribbon(line, np.asarray(width) / zoom), axis=1).reshape(-1, 2))
            cells.append(count + 2 * np.arange(len(line) - 1)[:, None] + [0, 1, 3, 2])
            count += 2 * len(line)
    return np.vstack(nodes), np.vstack(cells)


def _polydata(nodes: Floats, cells: Ints, z: float) -> pyvista.PolyData:
    if not len(cells):
        return pyvista.PolyData()
    points = np.column_stack([nodes, np.full(len(nodes), z)])
    faces: np.ndarray = triangles_of(cells)
    return pyvista.PolyData.from_regular_faces(points, faces)


def _text(mark: Label, density: float) -> vtkTextActor:
    actor = vtkTextActor()
    # VTK would read $...$ as mathematics and | as a column break.
    actor.SetInput(mark.text.replace("$", r"\$").replace("|", "\N{DIVIDES}"))
    font = actor.GetTextProperty()
    font.SetFontFamily(FONT_FROM_FILE)
    font.SetFontFile(font_file(mark.bold))
    font.SetFontSize(round(mark.size * density))
    font.SetColor(_rgb(mark.colour))
    font.SetBackgroundColor(1, 1, 1)
    font.SetBackgroundOpacity(0.8 * mark.backed)
    font.SetJustification(("start", "middle", "end").index(mark.align))
    font.SetVerticalJustificationToCentered()
    return actor
