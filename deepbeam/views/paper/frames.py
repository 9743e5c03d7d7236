"""The scenes of a series as SVG. Most marks are the same at every step, and are drawn once."""

from __future__ import annotations

import io
import pickle
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.backends.backend_svg import RendererSVG
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.patches import PathPatch
from matplotlib.text import Text
from matplotlib.transforms import IdentityTransform

from deepbeam.views.marks import Mark, Scene, box, polygons
from deepbeam.views.paper.figure import real_text
from deepbeam.views.paper.scene import POINT, artists_of
from deepbeam.views.style import text_width
from deepbeam_base.arrays import Floats

HEIGHT, DESCENT = 0.97, 0.21  # of a line of our font, as parts of its size


@dataclass(frozen=True)
class Frames:
    pieces: list[str]  # of SVG
    frames: list[list[int]]  # for each scene, the pieces that are joined to make its file

    def svg(self, index: int) -> str:
        return "".join(self.pieces[piece] for piece in self.frames[index])


class _Renderer(RendererSVG):
    def get_text_width_height_descent(
        self, s: str, prop: FontProperties, ismath: object
    ) -> tuple[float, float, float]:
        """The layout has measured this text already, and matplotlib would load every letter."""
        size = prop.get_size_in_points()
        return text_width(s, size, prop.get_weight() == "bold"), HEIGHT * size, DESCENT * size


def to_frames(scenes: Sequence[Scene]) -> Frames:
    """The scenes are all of one size."""
    size, text, figure = scenes[0].size, io.StringIO(), Figure(dpi=72)
    renderer = _Renderer(POINT * size[0], POINT * size[1], text, metadata={"Date": None})
    pieces, known = list[str](), dict[bytes, int]()

    def cut() -> int:
        """What has been written since the last cut becomes a piece."""
        pieces.append(text.getvalue().replace(" \nL ", " ").replace(" \nM ", "M"))
        text.seek(0)
        text.truncate()
        return len(pieces) - 1

    def piece(mark: Mark, zoom: float = 1.0, origin: Floats | float = 0.0) -> int:
        if (key := pickle.dumps((mark, zoom, origin))) not in known:
            for artist in artists_of(mark, zoom, POINT * zoom):
                _shift(artist, POINT * origin)
                artist.set_figure(figure)
                artist.draw(renderer)
            known[key] = cut()
        return known[key]

    with real_text():
        start = [cut(), piece(polygons([box(0, 0, *size)], "#ffffff"))]
        drawn = [
            [*(piece(mark, one.zoom, one.origin) for mark in one.member), *map(piece, one.page)]
            for one in scenes
        ]
    renderer.finalize()
    end = cut()
    return Frames(pieces, [[*start, *marks, end] for marks in drawn])


def _shift(artist: PathPatch | Text, points: Floats | float) -> None:
    """To the nearest hundredth of a point, since matplotlib would write millionths."""
    artist.set_transform(IdentityTransform())
    if isinstance(artist, Text):
        artist.set_position(tuple(np.add(artist.get_position(), points).round(2)))
    else:
        path = artist.get_path()
        path.vertices = np.add(path.vertices, points).round(2)
