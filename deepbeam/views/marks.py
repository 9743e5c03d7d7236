"""What pictures are made of. The screen and paper both draw these, so they always agree.

Positions are in mm on the member and in pixels, y up, on the page. Widths are always in pixels.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from deepbeam_base.arrays import Floats, Ints
from mesh.cells import boundary_edges


@dataclass(frozen=True)
class Strokes:
    lines: Sequence[Floats] | Floats
    colour: str
    width: float | Sequence[Floats] = 1.0  # one for all, or one for each point of each line


@dataclass(frozen=True)
class Patch:
    nodes: Floats
    cells: Ints  # (cells, 4), convex; a triangle repeats its third node
    colour: str
    opacity: float = 1.0


@dataclass(frozen=True)
class Scale:
    """Bands of colour between evenly spaced edges. The end bands take whatever lies beyond."""

    title: str
    edges: Floats
    colours: tuple[str, ...]
    extremes: str = ""  # the least and greatest values shown, in words
    unit: str = ""  # of those, for where they stand apart from the title

    def band(self, values: Floats) -> Ints:
        return np.searchsorted(self.edges[1:-1], values, side="right")


@dataclass(frozen=True)
class Contours:
    nodes: Floats
    cells: Ints
    values: Floats  # per node
    scale: Scale


@dataclass(frozen=True)
class Label:
    text: str
    at: tuple[float, float]  # halfway up the text
    colour: str
    size: int = 13
    align: Literal["start", "middle", "end"] = "middle"
    bold: bool = False
    backed: bool = False  # by white, to be read over lines and colours


Mark = Strokes | Patch | Contours | Label


@dataclass(frozen=True)
class Key:
    """An entry of the legend: a line of this width, or without one a filled box."""

    text: str
    colour: str
    width: float | None = None
    opacity: float = 1.0
    length: float | None = None  # in pixels, of a line that is a scale of length


@dataclass
class Layer:
    marks: list[Mark] = field(default_factory=list)
    keys: list[Key] = field(default_factory=list)
    scales: list[Scale] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # on how to read the picture
    findings: list[str] = field(default_factory=list)  # which a figure of several leaves out

    def __add__(self, above: Layer) -> Layer:
        return Layer(
            self.marks + above.marks,
            self.keys + above.keys,
            self.scales + above.scales,
            self.notes + above.notes,
            self.findings + above.findings,
        )


@dataclass(frozen=True)
class Scene:
    """A finished picture. A point of the member lands on the page at origin + zoom * point."""

    size: tuple[float, float]
    origin: Floats
    zoom: float
    floor: float  # the top of the legend
    member: list[Mark]
    page: list[Mark]
    ceiling: float = 0.0  # the foot of the heading


def polygons(corners: Sequence[Floats] | Floats, colour: str, opacity: float = 1.0) -> Patch:
    """Separate convex shapes, each of four corners."""
    nodes = np.asarray(corners, dtype=float).reshape(-1, 2)
    return Patch(nodes, np.arange(len(nodes)).reshape(-1, 4), colour, opacity)


def box(left: float, bottom: float, right: float, top: float) -> Floats:
    return np.array([[left, bottom], [right, bottom], [right, top], [left, top]])


def ribbon(line: Floats, width: Floats | float) -> tuple[Floats, Floats]:
    """The two edges of a line of this width, mitred at its corners."""
    return _edges(line, width, np.array([len(line)]))


def ribbons(strokes: Strokes, zoom: float) -> list[Floats]:
    """The outline of each line whose width varies. `zoom` is in pixels to a unit of length."""
    assert not isinstance(strokes.width, float | int)
    pairs = [pair for pair in zip(strokes.lines, strokes.width, strict=True) if len(pair[0]) > 1]
    if not pairs:
        return []
    lines, widths = zip(*pairs, strict=True)
    ends = np.cumsum([len(line) for line in lines])
    left, right = _edges(np.vstack(lines), np.concatenate(widths) / zoom, ends)
    spans = zip([0, *ends[:-1]], ends, strict=True)
    return [np.concatenate([left[start:end], right[start:end][::-1]]) for start, end in spans]


def _edges(points: Floats, width: Floats | float, ends: Ints) -> tuple[Floats, Floats]:
    """Of many lines at once, which follow one another in `points` and stop short of `ends`."""
    along = np.diff(points, axis=0)
    along = along / np.maximum(np.linalg.norm(along, axis=1, keepdims=True), 1e-300)
    first, last = np.r_[0, ends[:-1]], ends - 1
    closed = (last - first > 1) & (points[first] == points[last]).all(axis=1)
    before, after = np.vstack([along[:1], along]), np.vstack([along, along[:1]])
    before[first] = along[np.where(closed, last - 1, first)]
    after[last] = along[np.where(closed, first, last - 1)]
    mitre = (before + after) / np.maximum(1 + (before * after).sum(axis=1, keepdims=True), 0.5)
    offset = mitre[:, ::-1] * [-1, 1] * np.reshape(width, (-1, 1)) / 2
    return points + offset, points - offset


def triangles_of(cells: Ints) -> Ints:
    return np.vstack([cells[:, :3], cells[cells[:, 2] != cells[:, 3]][:, [0, 2, 3]]])


def outlines(cells: Ints) -> list[list[int]]:
    """The closed loops of nodes round a set of cells."""
    if len(np.unique(cells)) == cells.size:  # separate shapes
        return np.column_stack([cells, cells[:, 0]]).tolist()
    onward: dict[int, list[int]] = {}
    for start, end in boundary_edges(cells)[0].tolist():
        onward.setdefault(start, []).append(end)
    loops = []
    for start in onward:
        while onward[start]:
            loop = [start]
            while onward.get(loop[-1]):
                loop.append(onward[loop[-1]].pop())
            loops.append(loop)
    return loops
