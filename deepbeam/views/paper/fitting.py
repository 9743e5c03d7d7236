"""Making a chart's text fit: ticks that keep apart, and axes that make room for their labels."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import PlaceHolderLayoutEngine
from matplotlib.text import Text
from matplotlib.ticker import Locator
from matplotlib.transforms import Bbox, BboxBase

from deepbeam.views.style import text_width, wrapped

GAP = 0.04  # inches kept clear round a chart


def wrap(text: Text, inches: float) -> None:
    size, bold = float(text.get_fontsize()), text.get_fontweight() == "bold"
    lines = (wrapped(line, 72 * inches, size, bold) for line in text.get_text().split("\n"))
    text.set_text("\n".join(part for parts in lines for part in parts))


class Spaced(Locator):
    """The ticks of another locator, thinned until their labels stand apart at the size drawn."""

    def __init__(self, ticks: Locator) -> None:
        self.ticks, self._latest = ticks, dict[Hashable, Any]()

    def __call__(self) -> Any:
        """Matplotlib asks dozens of times for each drawing."""
        axis: Any = self.axis
        label, inches = axis.majorTicks[0].label1, axis.axes.bbox.size / axis.figure.dpi
        looks = label.get_fontsize(), label.get_rotation(), axis.get_major_formatter()
        if (state := (*axis.get_view_interval(), *inches, *looks)) not in self._latest:
            self._latest = {state: self._thinned(axis)}
        return self._latest[state]

    def _thinned(self, axis: Any) -> Any:
        values, upright = np.asarray(self.ticks()), axis.axis_name == "y"
        low, high = sorted(axis.get_view_interval())
        shown = values[
            (values >= low - 1e-9 * (high - low)) & (values <= high + 1e-9 * (high - low))
        ]
        if len(shown) < 2:
            return values
        scaled = axis.get_transform().transform(np.r_[low, high, shown])
        length = 72 * axis.axes.bbox.size[int(upright)] / axis.figure.dpi
        places = length * scaled[2:] / abs(scaled[1] - scaled[0])
        size = axis.majorTicks[0].label1.get_fontsize()
        texts = axis.get_major_formatter().format_ticks(shown)
        across = upright or axis.majorTicks[0].label1.get_rotation() == 90
        sizes = np.array([1.3 * size if across else text_width(t, size) + size / 2 for t in texts])
        for stride in range(1, len(shown)):
            needed = (sizes[::stride][1:] + sizes[::stride][:-1]) / 2
            if (np.abs(np.diff(places[::stride])) >= needed).all():
                return values if stride == 1 else shown[::stride]
        return shown[:1]

    def tick_values(self, vmin: float, vmax: float) -> Any:
        return self.ticks.tick_values(vmin, vmax)

    def nonsingular(self, v0: float, v1: float) -> Any:
        return self.ticks.nonsingular(v0, v1)

    def view_limits(self, vmin: float, vmax: float) -> Any:
        return self.ticks.view_limits(vmin, vmax)

    def set_params(self, **options: Any) -> None:
        self.ticks.set_params(**options)
        self._latest.clear()


def space_ticks(axes: Axes) -> None:
    for axis in (axes.xaxis, axes.yaxis):
        if not isinstance(ticks := axis.get_major_locator(), Spaced):
            axis.set_major_locator(Spaced(ticks))


def free_room(axes: Axes) -> Bbox:
    """Round these axes, to the figure's edge or halfway to their neighbours. In pixels."""
    frame = axes.figure.transSubfigure
    own, room = axes.get_position(original=True).get_points(), np.array([[0.0, 0.0], [1.0, 1.0]])
    for other in axes.figure.axes:
        box = other.get_position(original=True).get_points()
        for side in (0, 1):
            if box[1, side] <= own[0, side]:
                room[0, side] = max(room[0, side], (box[1, side] + own[0, side]) / 2)
            elif box[0, side] >= own[1, side]:
                room[1, side] = min(room[1, side], (box[0, side] + own[1, side]) / 2)
    return Bbox(frame.transform(room))


def keep_within(figure: Figure, panels: Sequence[Axes], rooms: Sequence[BboxBase]) -> None:
    """Shrink each until its labels are in its room, as a figure with a layout engine would."""
    engine = figure.get_layout_engine()
    if engine is not None and not isinstance(engine, PlaceHolderLayoutEngine):
        engine.execute(figure)  # axes of a fixed shape take it more than one try
        return
    for _ in range(5):  # ticks change as the axes shrink
        excess = np.zeros((len(panels), 2, 2))
        for row, axes, room in zip(excess, panels, rooms, strict=True):
            whole: Any = axes.get_tightbbox()
            allowed = room.padded(-GAP * figure.dpi).get_points()
            box = axes.get_position(original=True).transformed(axes.figure.transSubfigure)
            reach = box.get_points() + whole.get_points() - axes.bbox.get_points()
            over = np.maximum((reach - allowed) * [[-1], [1]], 0)
            row[:] = over * ((whole.get_points() - allowed) * [[-1], [1]] > 0)
        excess[:, :, 0] = excess[:, :, 0].max(axis=0)  # panels stay in line
        if excess.max() < 0.5:
            return
        for row, axes in zip(excess, panels, strict=True):
            frame = axes.figure.transSubfigure
            box = axes.get_position(original=True).transformed(frame)
            row *= np.minimum(1, 0.7 * np.array(box.size) / np.maximum(row.sum(axis=0), 1e-9))
            axes.set_position(
                Bbox(frame.inverted().transform(box.get_points() + row * [[1], [-1]]))
            )
            axes.set_in_layout(True)  # a later tight_layout() may move it again
