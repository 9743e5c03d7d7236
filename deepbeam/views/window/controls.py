"""The viewer's slider and switches: how they look, and what a click or a key does to them."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from deepbeam.views import style
from deepbeam.views.layers.contours import FIELDS
from deepbeam.views.marks import Label, Mark, Strokes, box, polygons
from deepbeam.views.page import inset_curve
from deepbeam.views.page.layout import EDGE, WIDTH
from fem.recovery import Recovery
from fem.solution import Solution

FOOT = inset_curve.HEIGHT + 10
SLIDER = (EDGE + 8, 450, 168)  # left, right, height
# name: (its key, its label, where its box is)
SWITCHES = {
    "cracks": ("c", "Cracks", (EDGE, 128)),
    "trajectories": ("t", "Trajectories", (EDGE + 112, 128)),
    "arch": ("a", "Arch", (EDGE + 256, 128)),
    "strut_and_tie": ("u", "Truss", (EDGE + 352, 128)),
    "bars": ("s", "Steel stress", (EDGE, 100)),
    "deformed": ("d", "Deformed", (EDGE + 140, 100)),
    "mesh": ("m", "Mesh", (EDGE + 268, 100)),
    "3D": ("3", "3D", (EDGE + 372, 100)),
    "field": ("f", "Field", (EDGE, 72)),
}
CHOOSER = (EDGE + 140, 450, 72)
KEYS = "← → step   p peak   n next field   q quit"
MOUSE = "wheel zooms   drag pans   r resets the view"
MOUSE_3D = "wheel zooms   drag turns   shift-drag pans   r resets the view"


class Controls:
    def __init__(
        self, solution: Solution, recovery: Recovery, before: Solution | None = None
    ) -> None:
        self.solution, self.steps, self.home = solution, solution.steps, recovery.default_step
        self.step, self.field = self.home, next(iter(FIELDS))
        self.on = {"trajectories" if solution.model.analysis.type == "linear" else "cracks"}
        self.curve = inset_curve.InsetCurve(solution, recovery, 500, WIDTH, before)

    @property
    def layers(self) -> list[str]:
        return [self.field if name == "field" else name for name in SWITCHES if name in self.on]

    def carry_on_from(self, other: Controls) -> None:
        """The same layers. The step is the peak or the last if it was so there. Any other is at
        the same time, or at the same load on the way up, or the same deflection on the way down.
        """
        self.on, self.field = set(other.on), other.field
        if other.step == other.home or self.curve.dynamic != other.curve.dynamic:
            return
        if other.step == other.steps[-1]:
            self.step = self.steps[-1]
            return
        rising, dynamic = other.step < other.home, self.curve.dynamic
        name = "time" if dynamic else "load" if rising else "deflection"
        ours, theirs = (getattr(each.solution.curve, name) for each in (self, other))
        steps = [s for s in self.steps if dynamic or s == self.home or (s < self.home) == rising]
        self.step = min(steps, key=lambda step: abs(ours[step] - theirs[other.step]))

    def press_key(self, key: str) -> None:
        position = self.steps.index(self.step)
        moves = {"Left": position - 1, "Right": position + 1, "Home": 0, "End": len(self.steps)}
        if key in moves:
            self._go_to(moves[key])
        elif key == "p":
            self.step = self.home
        elif key == "n":
            self._next_field(1)
        self.on ^= {name for name, switch in SWITCHES.items() if switch[0] == key}

    def click(self, x: float, y: float) -> str | None:
        """Returns what can now be dragged: "slider", "curve" or nothing."""
        if abs(y - SLIDER[2]) < 16 and x < SLIDER[1] + 16:
            return self.drag("slider", x, y)
        if (np.abs([x, y] - np.clip([x, y], self.curve.low, self.curve.high)) < 10).all():
            return self.drag("curve", x, y)
        if abs(y - CHOOSER[2]) < 13 and CHOOSER[0] < x < CHOOSER[1]:
            self._next_field(-1 if x < CHOOSER[0] + 40 else 1)
            return None
        for name, (key, label, (left, level)) in SWITCHES.items():
            right = left + 27 + style.text_width(f"{label} ({key})", 13)
            if abs(y - level) < 13 and left - 4 < x < right:
                self.on ^= {name}
        return None

    def drag(self, held: str, x: float, y: float) -> str:
        if held == "slider":
            self._go_to(round((x - SLIDER[0]) / (SLIDER[1] - SLIDER[0]) * (len(self.steps) - 1)))
        else:
            self._go_to(int(np.hypot(*(self.curve.points[self.steps] - [x, y]).T).argmin()))
        return held

    def _go_to(self, position: int) -> None:
        self.step = self.steps[min(max(position, 0), len(self.steps) - 1)]

    def _next_field(self, move: int) -> None:
        names = list(FIELDS)
        if "field" in self.on:
            self.field = names[(names.index(self.field) + move) % len(names)]
        self.on.add("field")

    def marks(self) -> Iterator[Mark]:
        yield Strokes([np.array([[0, FOOT - 0.5], [WIDTH, FOOT - 0.5]])], style.RULE, 1.0)
        yield from self.curve.marks(self.step)
        yield from self._slider()
        for name, (key, label, (x, y)) in SWITCHES.items():
            on, square = name in self.on, box(x, y - 8, x + 16, y + 8)
            yield polygons([square], style.COMPRESSION if on else style.MUTED)
            if on:
                tick = np.array([[3.5, 0], [7, -4], [13, 4.5]]) + np.array([x, y])
                yield Strokes([tick], "#ffffff", 2.0)
            else:
                yield polygons([box(x + 1, y - 7, x + 15, y + 7)], "#ffffff")
            yield Label(f"{label} ({key})", (x + 23, y), style.INK, 13, "start")
        left, right, y = CHOOSER
        colour = style.INK if "field" in self.on else style.STEEL
        yield polygons([box(left, y - 11, right, y + 11)], "#f0f2f5")
        yield Label(FIELDS[self.field].title, ((left + right) / 2, y), colour, 13)
        yield Label("◀", (left + 14, y), style.MUTED, 13)
        yield Label("▶", (right - 14, y), style.MUTED, 13)
        for row, hint in enumerate((KEYS, MOUSE_3D if "3D" in self.on else MOUSE)):
            yield Label(hint, (EDGE, 38 - 18 * row), style.MUTED, 12, "start")

    def _slider(self) -> Iterator[Mark]:
        left, right, y = SLIDER
        x = left + (right - left) * self.steps.index(self.step) / max(len(self.steps) - 1, 1)
        name = "Time" if self.curve.dynamic else "Load step"
        yield Label(name, (EDGE, y + 27), style.INK, 12, "start")
        yield polygons([box(left, y - 3, right, y + 3)], style.RULE)
        yield polygons([box(left, y - 3, x, y + 3)], style.COMPRESSION)
        yield inset_curve.disc(np.array([x, y]), 9, style.COMPRESSION)
