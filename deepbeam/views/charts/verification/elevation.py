"""The member in elevation, with what is drawn on it coloured by utilisation."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import BoundaryNorm, ListedColormap

from deepbeam.units import Units
from deepbeam.views import style
from deepbeam.views.charts.drawing import plates_of
from deepbeam.views.layers.symbols import Symbols
from deepbeam.views.marks import Label, Mark, polygons
from deepbeam.views.page.labels import place_labels, span
from deepbeam.views.page.layout import Viewport
from deepbeam.views.paper.scene import draw_marks
from deepbeam_base.arrays import Floats
from fem.model import AnalysisModel
from mesh.geometry import Point
from mesh.shapes import concrete_shape

# Each band is darker than the last, so that a print in black and white keeps their order.
LEVELS = np.array([0, 0.05, 0.2, 0.4, 0.6, 0.8, 1 + 1e-6])
COLOURS = "#ffffff", "#e9f0c4", "#b0dcae", "#68bdb8", "#3590bf", "#24529f"
_BANDS = ListedColormap(COLOURS).with_extremes(over=style.ALARM)
SCALE = ScalarMappable(BoundaryNorm(LEVELS, len(COLOURS)), _BANDS)
THIN, THICK = 1.3, 2.6  # points, of web steel and of bars
CROSSES = 26  # pixels between the crosses on what is overstressed
ASIDE = np.array([(way * far, 0) for far in range(0, 120, 2) for way in (-1, 1)])  # pixels
CROSS: dict[str, Any] = dict(marker="X", ms=5, mfc="white", mec=style.INK, mew=0.5, ls="")


class Elevation:
    def __init__(self, axes: Axes, model: AnalysisModel, viewport: Viewport) -> None:
        self.axes, self.viewport, self.units = axes, viewport, Units(model.units)
        self.scale, self.shape = 1 / self.units.size("length"), concrete_shape(model.geometry)
        self.pixel = 1 / viewport.zoom
        self.symbols = Symbols(self.shape, self.pixel)
        self._rings: dict[Point, list[str]] = {}
        self._over = np.empty((0, 2))

    def supports(self, model: AnalysisModel, labels: list[str] | None = None) -> None:
        """With the plates of this model's loads too."""
        self.symbols.marks.append(polygons(plates_of(model, self.shape), style.PLATE))
        for index, support in enumerate(model.supports):
            self.symbols.support(support, labels[index] if labels else "")

    def key(self, label: str, **looks: Any) -> None:
        self.axes.plot([], [], label=label, **looks)

    def strokes(self, ends: Floats, **looks: Any) -> None:
        """As one path, which is far quicker to save than one for each."""
        path = np.concatenate([ends, np.full_like(ends[:, :1], np.nan)], axis=1).reshape(-1, 2)
        lines = LineCollection([self.scale * path], capstyle="butt", snap=False, **looks)
        self.axes.add_collection(lines, autolim=False)

    def steel(self, ends: Floats, used: Floats, weight: float) -> None:
        """Steel with little or no tension is a hairline, so that it hides nothing."""
        bands = np.searchsorted(LEVELS, used, side="right") - 1
        works = bands >= (1 if weight == THICK else 2)
        self.strokes(ends[~works], colors=style.STEEL, lw=weight / 4, zorder=0.8)
        self.strokes(ends[works], colors=style.INK, lw=1.3 * weight, zorder=2 + weight)
        for band in np.unique(bands[works]):
            colour = (*COLOURS, style.ALARM)[band]
            self.strokes(ends[bands == band], colors=colour, lw=weight, zorder=2.1 + weight)
        self.cross(ends.mean(axis=1), used)

    def cross(self, places: Floats, used: Floats) -> None:
        """Without colour, red would look like the darkest blue."""
        self._over = np.vstack([self._over, places[used > LEVELS[-1]]])

    def ring(self, place: Point, letter: str, meaning: str) -> None:
        """Letters at one place share its ring."""
        near = (own for own in self._rings if math.dist(own, place) < 6 * self.pixel)
        self._rings.setdefault(next(near, place), []).append(letter)
        self.key(f"{letter}: {meaning}", marker="o", ms=7, mfc="none", mec=style.INK, ls="")

    def _letters(self) -> Iterator[Label]:
        for place, letters in self._rings.items():
            at, text = np.multiply(place, self.scale), ", ".join(letters)
            for edge, weight in (("white", 3.0), (style.INK, 1.3)):
                self.axes.plot(*at, "o", ms=10, mfc="none", mec=edge, mew=weight, zorder=9)
            inward = np.where(np.less_equal(place, self.shape.centroid.coords[0]), 1, -1)
            x, y = place + self.pixel * inward * [10 + style.text_width(text, 13) / 2, 17]
            yield Label(text, (x, y), style.INK, bold=True, backed=True)

    def _off_concrete(self, mark: Mark) -> Mark:
        """A force's label in a notch, or beside a column, moves aside. The letters are bold, and
        belong on the member."""
        if not isinstance(mark, Label) or mark.bold:
            return mark
        half = self.pixel * np.array([style.text_width(mark.text, mark.size) / 2 + 6, 8])
        places = mark.at + self.pixel * ASIDE
        covers = shapely.intersects(self.shape, shapely.box(*(places - half).T, *(places + half).T))
        x, y = places[covers.argmin()]
        return replace(mark, at=(x, y))

    def finish(self) -> None:
        axes, viewport, pixel = self.axes, self.viewport, self.pixel
        for ring in shapely.get_rings(self.shape):
            axes.plot(*self.scale * shapely.get_coordinates(ring).T, color=style.INK, lw=0.9)
        if len(self._over):
            apart = np.unique(self._over // (CROSSES * pixel), axis=0, return_index=True)[1]
            axes.plot(*self.scale * self._over[apart].T, label="over 1", zorder=5.5, **CROSS)
        marks = place_labels([*self.symbols.marks, *self._letters()], viewport)
        marks = [self._off_concrete(mark) for mark in marks]
        draw_marks(axes, marks, viewport.zoom, self.scale, zorder=6)
        (left, right), middle = span(marks, viewport.zoom), (viewport.low + viewport.high) / 2
        xs = min(left, viewport.low[0]) - 8 * pixel, max(right, viewport.high[0]) + 8 * pixel
        ys = middle[1] + pixel * viewport.height * np.array([-0.5, 0.5])
        axes.set(xlim=self.scale * np.array(xs), ylim=self.scale * ys, aspect="equal")
        axes.spines[["top", "right"]].set_visible(False)
        axes.tick_params(labelsize=7)
        axes.set_ylabel(self.units.label("length"), fontsize=8)
        height = min(0.9, 260 / viewport.height)
        place = axes.inset_axes((1.01, (1 - height) / 2, 10 * pixel / np.ptp(xs), height))
        key = ScalarMappable(SCALE.norm, SCALE.cmap)  # a colour bar keeps hold of its own
        bar = axes.figure.colorbar(key, cax=place, extend="max", format="%.2g")
        bar.ax.tick_params(labelsize=7)
