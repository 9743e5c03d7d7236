"""Laying out a picture: its heading, the member, and the legend below."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from deepbeam.units import rounded
from deepbeam.views import style
from deepbeam.views.marks import Label, Layer, Mark, Scale, Scene, Strokes, box, polygons
from deepbeam_base.arrays import Floats

WIDTH = 1200
EDGE = 28
SYMBOLS = 62  # room for arrows, supports and their labels, above and below the member
ROW = 22
SCALE_ROW = 50
NARROW = 800  # a page under this has thin margins, a smaller heading and one scale to a row


@dataclass(frozen=True)
class Heading:
    title: str
    state: str
    warning: str = ""


@dataclass(frozen=True)
class Viewport:
    """The part of the page that holds the member. It stays put as the steps go by."""

    low: Floats  # corners, in mm
    high: Floats
    side: float  # pixels kept clear to the left and right
    tallest: float
    width: float = WIDTH  # of the page
    symbols: float = SYMBOLS

    @property
    def zoom(self) -> float:
        return float(min([self.width - 2 * self.side, self.tallest] / (self.high - self.low)))

    @property
    def height(self) -> float:
        return float(self.zoom * (self.high - self.low)[1]) + 2 * self.symbols


def legend_height(layer: Layer, width: float = WIDTH) -> int:
    return round(14 - _legend(layer, 0, width)[1])


def compose(
    layer: Layer, heading: Heading, viewport: Viewport, legend: int = 0, foot: int = 0
) -> Scene:
    """At least `legend` pixels are kept for the legend, and `foot` are left blank below it."""
    page = frame(layer, heading, viewport.width, viewport.height, legend, foot)
    middle = np.array([viewport.width, page.floor + page.ceiling]) / 2
    origin = middle - viewport.zoom * (viewport.low + viewport.high) / 2
    return replace(page, origin=origin, zoom=viewport.zoom, member=layer.marks)


def frame(
    layer: Layer, heading: Heading, width: float, room: float, legend: int = 0, foot: int = 0
) -> Scene:
    """The heading and the legend alone, with `room` pixels between them."""
    floor = foot + max(legend, legend_height(layer, width))
    height = 2 * round((floor + room + _heading(heading, 0, width)[1]) / 2)
    page = [*_heading(heading, height, width)[0], *_legend(layer, floor, width)[0]]
    return Scene((width, height), np.zeros(2), 1.0, floor, [], page, floor + room)


def _edge(width: float) -> float:
    return EDGE if width >= NARROW else 4


def _heading(heading: Heading, top: float, width: float) -> tuple[list[Mark], float]:
    """Its lines, and the height that they take."""
    edge, wide = _edge(width), width >= NARROW
    room, (large, small, alarm) = width - 2 * edge, (19, 14, 16) if wide else (15, 12, 13)
    parts = [(heading.title, style.INK, large, True), (heading.state, style.MUTED, small, False)]
    marks: list[Mark] = []
    beside = style.text_width(heading.title + heading.warning, large, True) < room
    if heading.warning and heading.title and wide and beside:
        marks.append(
            Label(heading.warning, (width - edge, top - 28), style.ALARM, alarm, "end", True)
        )
    else:
        parts.append((heading.warning, style.ALARM, alarm, True))
    used = 14.0 if wide and heading.title else 0.0
    for text, colour, size, bold in parts:
        pitch = size + (9 if wide else 5)
        for line in style.wrapped(text, room, size, bold):
            at = edge, top - used - pitch / 2
            marks.append(Label(line, at, colour, size, "start", bold))
            used += pitch
    return marks, used + (9 if wide and used else 2)


def _legend(layer: Layer, top: float, width: float) -> tuple[list[Mark], float]:
    """Its marks, and the level of its foot."""
    edge, marks = _edge(width), list[Mark]()
    across, pitch = (2, ROW) if width >= NARROW else (1, ROW - 4)
    alone = min(760, width - 2 * edge - 40)
    length = alone if min(across, len(layer.scales)) == 1 else width / 2 - 2 * edge - 24
    for index, scale in enumerate(layer.scales):
        row, column = divmod(index, across)
        left = max(edge + 12, 24) + column * width / 2
        marks += _colour_bar(scale, left, top - SCALE_ROW * row, length)
    y = top - SCALE_ROW * -(-len(layer.scales) // across) - 2 + pitch / 2
    x = width
    for key in dict.fromkeys(layer.keys):
        long = key.length or 24
        lines = style.wrapped(key.text, width - 2 * edge - long - 7, 13)
        room = long + 7 + style.SLACK * style.text_width(key.text, 13)
        if x + room > width - edge:
            x, y = edge, y - pitch
        if key.width is None:
            marks.append(polygons([box(x + 6, y - 7, x + 24, y + 7)], key.colour, key.opacity))
        else:
            ends = np.array([[x, y], [x + long, y]])
            ticks = [end + np.array([[0, -4], [0, 4]]) for end in ends if key.length]
            marks.append(Strokes([ends, *ticks], key.colour, key.width))
        for row, line in enumerate(lines):
            y -= pitch * bool(row)
            marks.append(Label(line, (x + long + 7, y), style.INK, 13, "start"))
        x += room + 12
    notes = " ".join(dict.fromkeys(layer.notes + layer.findings))
    for note in style.wrapped(notes, width - 2 * edge, 13):
        y -= pitch
        marks.append(Label(note, (edge, y), style.MUTED, 13, "start"))
    return marks, y - pitch / 2 + 2


def _colour_bar(scale: Scale, left: float, top: float, length: float) -> Iterator[Mark]:
    xs = np.linspace(left, left + length, len(scale.edges))
    yield Label(scale.title, (left, top - 8), style.INK, 13, "start")
    if style.SLACK * style.text_width(scale.title + scale.extremes, 13) < length:
        yield Label(scale.extremes, (left + length, top - 8), style.MUTED, 12, "end")
    for start, end, colour in zip(xs, xs[1:], scale.colours, strict=False):
        yield polygons([box(start, top - 31, end, top - 19)], colour)
    texts = [rounded(round(edge, 12)).replace("-", "−") for edge in scale.edges]
    stride = 1 + int((max(style.text_width(text, 11) for text in texts) + 8) / (xs[1] - xs[0]))
    zero = int(np.abs(scale.edges).argmin())
    for index in range(zero % stride, len(xs), stride):
        yield Label(texts[index], (xs[index], top - 41), style.MUTED, 11)
