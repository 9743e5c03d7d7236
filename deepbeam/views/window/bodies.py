"""What a scene in three dimensions has, besides the marks in its middle plane."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np
import pyvista

from deepbeam.views.marks import Label, Mark, Scale, Scene, Strokes
from deepbeam_base.arrays import Floats

_TURN, _TILT = np.radians([30, 12])  # the eye is to the right of the front, and above it
_RIGHT = np.array([np.cos(_TURN), 0, -np.sin(_TURN)])
_TOWARD = np.array([np.sin(_TURN) * np.cos(_TILT), np.sin(_TILT), np.cos(_TURN) * np.cos(_TILT)])
# Its rows are the page's right, the page's up, and the way to the eye.
OBLIQUE: Floats = np.array([_RIGHT, np.cross(_TOWARD, _RIGHT), _TOWARD])
ON_PAGE = OBLIQUE[:2, :2]  # takes a point of the middle plane to the page


@dataclass(frozen=True)
class Body:
    surface: pyvista.PolyData  # faces or lines, in the model's length unit
    colour: str | Scale  # a scale colours the surface's active scalars
    opacity: float = 1.0
    shading: float = 0.0  # the share of its colour that depends on the light
    line_width: float = 1.0  # pixels


@dataclass(frozen=True)
class SolidScene(Scene):
    """A point p of the member lands on the page at origin + zoom * (OBLIQUE @ p)[:2]."""

    bodies: list[Body] = field(default_factory=list)  # the concrete first
    box: Floats = field(kw_only=True)  # the member's least and greatest reach along those axes


def carried(mark: Mark, matrix: np.ndarray) -> Mark:
    """A label or its leader, from the middle plane to the page or back."""
    if isinstance(mark, Label):
        x, y = matrix @ mark.at
        return replace(mark, at=(x, y), backed=True)
    assert isinstance(mark, Strokes)
    return replace(mark, lines=[line @ matrix.T for line in mark.lines])
