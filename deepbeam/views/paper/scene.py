"""A scene in matplotlib, which makes every file and needs no OpenGL."""

from __future__ import annotations

import io
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import Affine2D, ScaledTranslation, Transform
from matplotlib.tri import Triangulation
from PIL import Image

from deepbeam.units import Units
from deepbeam.views.marks import (
    Contours,
    Label,
    Mark,
    Patch,
    Scene,
    outlines,
    ribbons,
    triangles_of,
)
from deepbeam.views.page.labels import span
from deepbeam.views.paper.figure import Chart, any_script
from deepbeam.views.paper.fitting import free_room, keep_within, space_ticks
from deepbeam.views.paper.sheet import PLAIN, Sheet
from deepbeam.views.style import PIXELS_PER_INCH
from deepbeam_base.arrays import Floats

POINT = 72 / PIXELS_PER_INCH  # in one pixel of a scene
FILE_DENSITY = 1.5  # pixels of a saved picture to one of the scene
SIDE = 30  # pixels to either side of the member, in a user's axes
DETAIL = 0.08  # pixels: a point that bends its line by less is left out
ALIGNMENTS: dict[str, Any] = {"start": "left", "middle": "center", "end": "right"}


def to_figure(scene: Scene, units: Units, sheet: Sheet) -> Figure:
    """The whole page, with one set of axes that fills it and has the model's coordinates."""
    return with_panels(scene, [(np.zeros(2), scene)], units, sheet)


def with_panels(
    page: Scene, panels: Sequence[tuple[Floats, Scene]], units: Units, sheet: Sheet
) -> Figure:
    """The member of each panel has its own axes, whose lower left corner is at that pixel."""
    width, height = np.array(page.size) / PIXELS_PER_INCH
    figure = sheet.blank((width, height), layout="none", facecolor="white")
    if not sheet.width:
        figure.file_dpi = round(FILE_DENSITY * PIXELS_PER_INCH)
    for corner, scene in panels:
        axes = figure.add_axes((*corner / page.size, *np.divide(scene.size, page.size)))
        axes.set_axis_off()
        _member(axes, scene, units, 0, scene.size[1])
    _pin(figure.axes[-1], page.page, _page_of(figure))
    return figure


def to_frame(scene: Scene) -> Chart:
    """The same page with no axes, which is quicker to draw for the many frames of a GIF."""
    width, height = np.array(scene.size) / PIXELS_PER_INCH
    figure = PLAIN.blank((width, height), layout="none", facecolor="white")
    page = _page_of(figure)
    member = Affine2D().scale(scene.zoom).translate(*scene.origin) + page
    _pin(figure, scene.member, member, scene.zoom)
    _pin(figure, scene.page, page)
    return figure


def to_image(scene: Scene, density: float = 1.0) -> Image.Image:
    """With `density` pixels of the image to one of the scene."""
    buffer = io.BytesIO()
    to_frame(scene).savefig(buffer, format="tiff", dpi=density * PIXELS_PER_INCH)
    return Image.open(buffer).convert("RGB")


def into_axes(scene: Scene, units: Units, sheet: Sheet) -> Figure:
    """The member in the user's axes, with the heading above them and the legend below."""
    axes, figure, room = sheet.axes[0], sheet.theirs, free_room(sheet.axes[0])
    _member(axes, scene, units, scene.floor, scene.ceiling)
    # A member that its height holds small does not fill the page's width.
    middle, unit = (scene.size[0] / 2 - scene.origin[0]) / scene.zoom, units.size("length")
    reach = np.abs(span(scene.member, scene.zoom) - middle).max() + SIDE / scene.zoom
    if reach < scene.size[0] / 2 / scene.zoom:
        axes.set_xlim((middle - reach) / unit, (middle + reach) / unit)
        axes.apply_aspect()
    axes.set(xlabel=f"x ({units.label('length')})", ylabel=f"y ({units.label('length')})")
    space_ticks(axes)
    with any_script():
        scale: Any = axes.xaxis.get_tightbbox() if axes.axison else None
        drop = (axes.bbox.y0 - scale.y0) / figure.dpi + 0.05 if scale else 0.0
        above = [m for m in scene.page if isinstance(m, Label) and m.at[1] > scene.ceiling]
        below = [mark for mark in scene.page if not any(mark is label for label in above)]
        for marks, level, side, shift in (
            (above, scene.ceiling, 1, 0),
            (below, scene.floor, 0, -drop),
        ):
            inches = Affine2D().translate(-scene.size[0] / 2, -level).scale(1 / PIXELS_PER_INCH)
            edge = ScaledTranslation(0.5, side, axes.transAxes)  # type: ignore[arg-type]
            _pin(axes, marks, inches.translate(0, shift) + figure.dpi_scale_trans + edge)
        keep_within(figure, [axes], [room])
    return figure


def _member(axes: Axes, scene: Scene, units: Units, bottom: float, top: float) -> None:
    """The axes span the page between these two levels."""
    scale = 1 / units.size("length")
    draw_marks(axes, scene.member, scene.zoom, scale)
    corners = scale * (np.array([[0, bottom], [scene.size[0], top]]) - scene.origin) / scene.zoom
    axes.update_datalim(corners)
    axes.set(xlim=corners[:, 0], ylim=corners[:, 1], aspect="equal")
    axes.apply_aspect()


def draw_marks(
    axes: Axes, marks: Iterable[Mark], zoom: float, scale: float, zorder: float = 0.9
) -> None:
    """At `scale` data units to the mm. By default, under whatever the user draws next."""
    for mark in marks:
        for artist in artists_of(mark, zoom, scale):
            artist.set_zorder(max(zorder, 3) if isinstance(artist, Text) else zorder)
            artist.set_in_layout(False)
            axes.add_artist(artist)


def _page_of(figure: Figure) -> Transform:
    return Affine2D().scale(1 / PIXELS_PER_INCH) + figure.dpi_scale_trans


def _pin(
    owner: Axes | Figure, marks: Iterable[Mark], transform: Transform, zoom: float = 1.0
) -> None:
    """These marks keep their place on the page, whatever the limits of the axes."""
    for mark in marks:
        for artist in artists_of(mark, zoom, 1.0):
            artist.set_transform(transform)
            artist.set_clip_on(False)
            owner.add_artist(artist)


def artists_of(mark: Mark, zoom: float, scale: float) -> Iterator[PathPatch | Text]:
    if isinstance(mark, Label):
        yield _text(mark, scale)
    elif isinstance(mark, Contours):
        for colour, band in _bands(mark):  # the edge closes the seam between two bands
            yield PathPatch(_path(band, zoom, scale), color=colour, linewidth=0.3)
    elif isinstance(mark, Patch):
        path = _path([mark.nodes[loop] for loop in outlines(mark.cells)], zoom, scale)
        yield PathPatch(path, facecolor=mark.colour, alpha=mark.opacity, linewidth=0)
    elif isinstance(mark.width, float | int):
        looks: dict[str, Any] = {"joinstyle": "round", "capstyle": "butt", "fill": False}
        path = _path(mark.lines, zoom, scale)
        yield PathPatch(path, edgecolor=mark.colour, linewidth=POINT * mark.width, **looks)
    else:
        yield PathPatch(_path(ribbons(mark, zoom), zoom, scale), facecolor=mark.colour, linewidth=0)


def _path(lines: Sequence[Floats] | Floats, zoom: float, scale: float) -> Path:
    """All the lines as one path, which draws faster and makes a smaller file than one for each."""
    lines = [line for line in lines if len(line) > 1]
    if not lines:
        return Path(np.empty((0, 2)))
    owner = np.repeat(np.arange(len(lines)), [len(line) for line in lines])
    points = np.concatenate(lines)
    if len(points) > 5 * len(lines):  # dashes and boxes have no point to spare
        fine = shapely.linestrings(points, indices=owner)
        plain = shapely.simplify(fine, DETAIL / zoom, preserve_topology=False)
        points, owner = shapely.get_coordinates(plain, return_index=True)
    return Path(scale * points, np.where(np.diff(owner, prepend=-1), Path.MOVETO, Path.LINETO))


def _bands(mark: Contours) -> Iterator[tuple[str, list[Floats]]]:
    """Each colour that occurs, with its outlines."""
    triangles = Triangulation(mark.nodes[:, 0], mark.nodes[:, 1], triangles_of(mark.cells))
    edges = mark.scale.edges.copy()
    reach = np.ptp(edges)
    edges[0], edges[-1] = min(edges[0], mark.values.min()), max(edges[-1], mark.values.max())
    edges[[0, -1]] += [-reach, reach]
    filled = _contouring_axes().tricontourf(triangles, mark.values, levels=edges)
    filled.remove()
    for colour, band in zip(mark.scale.colours, filled.get_paths(), strict=True):
        if band.codes is not None and np.size(band.vertices):
            starts = np.flatnonzero(np.asarray(band.codes) == Path.MOVETO)[1:]
            yield colour, np.split(np.asarray(band.vertices), starts)


@cache
def _contouring_axes() -> Axes:
    return Figure().add_subplot()


def _text(mark: Label, scale: float) -> Text:
    text = Text(
        scale * mark.at[0],
        scale * mark.at[1],
        mark.text,
        color=mark.colour,
        fontsize=POINT * mark.size,
        fontweight="bold" if mark.bold else "normal",
        horizontalalignment=ALIGNMENTS[mark.align],
        verticalalignment="center",
        usetex=False,
        parse_math=False,
    )
    if mark.backed:
        text.set_bbox({"facecolor": "white", "alpha": 0.8, "linewidth": 0, "pad": 0.8})
    return text
