"""Scales of colour: ours, or with the user's own map and limits."""

from __future__ import annotations

import math
from dataclasses import dataclass
from numbers import Real
from typing import Any

import matplotlib
import numpy as np
from matplotlib.colors import Colormap, to_hex
from matplotlib.ticker import MaxNLocator

from deepbeam.views.marks import Scale
from deepbeam_base.arrays import Floats
from deepbeam_base.errors import InputError

BANDS = 12
ROUND = (1, 2, 2.5, 5, 10)  # the steps between edges, times a power of ten


@dataclass(frozen=True)
class Colours:
    """What the user asks of a scale. Whatever is None is chosen from the values."""

    cmap: Colormap | None = None
    low: float | None = None
    high: float | None = None

    @classmethod
    def of(cls, cmap: Any, clim: Any) -> Colours:
        """From the keywords of a `plot` method."""
        if isinstance(cmap, str) and cmap in matplotlib.colormaps:
            cmap = matplotlib.colormaps[cmap]
        if not isinstance(cmap, Colormap | None):
            raise InputError(
                f'cmap = {cmap!r}: give a matplotlib colour map or its name, such as "viridis".'
            )
        ends = [None, None] if clim is None else list(clim) if np.iterable(clim) else []
        given = [end for end in ends if end is not None]
        numbers = all(isinstance(end, Real) and math.isfinite(end) for end in given)
        if len(ends) != 2 or not numbers or (len(given) == 2 and given[0] >= given[1]):
            raise InputError(
                f"clim = {clim!r}: give two numbers in the unit of the colour bar, the lower "
                "first, such as (-30, 0)."
            )
        return cls(cmap, *ends)


OURS = Colours()


def colour_scale(
    title: str, low: float, high: float, signed: bool = True, asked: Colours = OURS
) -> Scale:
    """Round bands over this range. Signed values end in blue below zero and in red above it."""
    edges = _edges(low, high, asked)
    shares = np.linspace(0, 1, len(edges) - 1)
    if asked.cmap is not None:
        colours = asked.cmap(shares)
    elif not signed:
        colours = matplotlib.colormaps["magma_r"](shares)
    elif edges[-1] <= 0:
        colours = matplotlib.colormaps["YlGnBu_r"](shares)
    elif edges[0] >= 0:
        colours = matplotlib.colormaps["YlOrRd"](shares)
    else:  # each sign has its own full range of colour: tension is a tenth of compression
        middles = (edges[1:] + edges[:-1]) / 2 * (edges[1:] * edges[:-1] >= 0)  # white across zero
        reach = np.where(middles < 0, -edges[0], max(edges[-1], -edges[0] / 3))
        colours = matplotlib.colormaps["RdBu_r"](0.5 + 0.48 * middles / reach)
    return Scale(title, edges, tuple(to_hex(colour) for colour in colours))


def _edges(low: float, high: float, asked: Colours) -> Floats:
    """A limit that was asked for is kept exactly."""
    near, far = sorted([abs(low), abs(high)])
    if not far / 4 < near < 0.99 * far:  # from zero, unless that would waste the colours
        low, high = min(low, 0.0), max(high, 0.0)
    low, high = (end * (abs(end) > 0.03 * (high - low)) for end in (low, high))  # not worth a band
    low, high = low if asked.low is None else asked.low, high if asked.high is None else asked.high
    if high - low <= 1e-12:  # all values are zero, or beyond the one limit given
        width = abs(asked.low or asked.high or 1.0)
        low, high = (low, low + width) if asked.high is None else (high - width, high)
    edges = np.asarray(MaxNLocator(BANDS, steps=ROUND).tick_values(low, high))
    if asked.low is None and asked.high is None:
        return edges
    step = edges[1] - edges[0]
    bands = (high - low) / step
    if asked.low is None or asked.high is None or math.isclose(bands, round(bands)):
        offsets = step * np.arange(math.ceil(bands - 1e-9) + 1)
        edges = high - offsets[::-1] if asked.low is None else low + offsets
    else:  # the count of bands whose edges are shortest to write
        choices = (np.linspace(low, high, count + 1) for count in range(BANDS + 3, BANDS // 2, -1))
        edges = min(choices, key=lambda edges: np.mean([len(f"{edge:.6g}") for edge in edges]))
    return edges * (np.abs(edges) > 1e-9 * step)
