"""The small curve that shows where a step lies in the run."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from matplotlib.ticker import MaxNLocator

from deepbeam.summary import captions
from deepbeam.units import Units, rounded
from deepbeam.views import style
from deepbeam.views.marks import Label, Mark, Patch, Strokes
from deepbeam_base.arrays import Floats
from fem.recovery import Recovery
from fem.solution import Solution

HEIGHT = 210  # pixels
KEY_WIDTH = 225
PALE = "#a5c8f0"  # the steps to come, where grey is an earlier run


def disc(centre: Floats, radius: float, colour: str) -> Patch:
    angles = np.linspace(0, 2 * np.pi, 24, endpoint=False)
    rim = centre + radius * np.column_stack([np.cos(angles), np.sin(angles)])
    fan = [[24, k, (k + 1) % 24, (k + 1) % 24] for k in range(24)]
    return Patch(np.vstack([rim, centre]), np.array(fan), colour)


class InsetCurve:
    """Fills the foot of a page from `left` to `right`."""

    def __init__(
        self,
        solution: Solution,
        recovery: Recovery,
        left: float,
        right: float,
        before: Solution | None = None,
    ) -> None:
        """The curve of `before` is drawn in grey, if it has the same axes."""
        self.solution, self.events = solution, captions.events_of(recovery)
        self.units, self.dynamic = Units(solution.model.units), solution.is_dynamic
        self.low = np.array([left + 44, 44.0])
        self.labels = {event.name: captions.event_label(solution, event) for event in self.events}
        keys = (style.text_width(label, 12) + 40 for label in self.labels.values())
        self.high = np.array([right - max([KEY_WIDTH, *keys]), HEIGHT - 32.0])
        runs = [solution, before] if before and before.is_dynamic == self.dynamic else [solution]
        values = [self._values(r.curve.load, r.curve.deflection, r.curve.time) for r in runs]
        self.ticks = [_ticks(column) for column in np.vstack(values).T]
        self.points, *self.earlier = map(self._place, values)  # on the page, a row for each step

    def _values(self, load: Floats, deflection: Floats, time: Floats) -> Floats:
        moved = self.units.value(deflection, "length")
        return np.column_stack(
            [1000 * time, moved] if self.dynamic else [moved, self.units.value(load, "force")]
        )

    def _place(self, values: Floats) -> Floats:
        least, most = (np.array([ticks[end] for ticks in self.ticks]) for end in (0, -1))
        return self.low + (values - least) / (most - least) * (self.high - self.low)

    def marks(self, step: int | None = None) -> list[Mark]:
        """With a step, the curve is dark up to a marker there."""
        marks = [*self._axes(), *(Strokes([line], style.STEEL, 2.2) for line in self.earlier)]
        marks.append(Strokes([self.points], PALE if self.earlier else style.STEEL, 1.5))
        so_far = self.points if step is None else self.points[: step + 1]
        marks += [Strokes([so_far], style.COMPRESSION, 2.2), *self._events()]
        if step is not None:
            at = self.points[step]
            marks += [disc(at, 8, style.COMPRESSION), disc(at, 5, "#ffffff")]
        return marks

    def _axes(self) -> Iterator[Mark]:
        (left, bottom), (right, top) = self.low, self.high
        xs, ys = (np.linspace(self.low[k], self.high[k], len(self.ticks[k])) for k in (0, 1))
        grid = [*([[x, bottom], [x, top]] for x in xs), *([[left, y], [right, y]] for y in ys)]
        yield Strokes(list(np.round(grid) + 0.5), style.RULE, 1.0)
        for x, tick in zip(xs, self.ticks[0], strict=True):
            yield Label(rounded(tick), (x, bottom - 12), style.MUTED, 11)
        for y, tick in zip(ys, self.ticks[1], strict=True):
            yield Label(rounded(tick), (left - 8, y), style.MUTED, 11, "end")
        moved, load = (
            f"Deflection ({self.units.label('length')})",
            f"Load ({self.units.label('force')})",
        )
        across, up = ("Time (ms)", moved) if self.dynamic else (moved, load)
        yield Label(across, ((left + right) / 2, bottom - 30), style.INK, 12)
        yield Label(up, (left - 44, top + 18), style.INK, 12, "start")

    def _events(self) -> Iterator[Mark]:
        key = self.high + np.array([22.0, -6.0])
        for event in self.events:
            state = (np.array([value]) for value in (event.load, event.deflection, event.time))
            colour = style.EVENTS.get(event.name, style.MUTED)
            yield disc(self._place(self._values(*state))[0], 4.5, colour)
            yield disc(key, 4.5, colour)
            yield Label(self.labels[event.name], (key[0] + 11, key[1]), style.INK, 12, "start")
            key = key - [0, 22]
        if self.solution.status == "stalled":
            yield disc(self.points[-1], 4.5, style.ALARM)
            yield Label(
                "stalled: no capacity", (key[0] - 5, key[1]), style.ALARM, 12, "start", True
            )
            key = key - [0, 22]
        if self.earlier:
            yield Strokes([key + np.array([[-7, 0], [6, 0]])], style.STEEL, 2.2)
            yield Label("the run before", (key[0] + 11, key[1]), style.MUTED, 12, "start")


def _ticks(values: Floats) -> Floats:
    low, high = min(values.min(), 0.0), max(values.max(), 0.0)
    low *= low < -1e-3 * high  # round-off below zero earns no tick
    ticks = MaxNLocator(5, steps=[1, 2, 2.5, 5, 10]).tick_values(low, high if high > low else 1.0)
    return np.round(ticks, 12)
