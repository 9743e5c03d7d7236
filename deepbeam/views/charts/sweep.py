"""The figures of a sweep. The first key runs along x, and the others make families of lines."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from deepbeam.modelfile.quantities import as_numbers
from deepbeam.units import Units, as_text
from deepbeam.views.charts.figures import corner, floats, panels, plain
from deepbeam.views.paper.panels import Panels
from deepbeam.views.paper.sheet import Sheet
from deepbeam.views.style import COMPRESSION, INK
from validation.cases.case import Outcome
from validation.criteria import CRITERIA, Criterion
from validation.statistics import Rows

NAMED = ("aci318_19", "ec2", "csa", "zsutty", "de_paiva", "bresler_flexure")
MOST_LABELS = 24
MARKERS = "os^Dv"  # so that the families differ in black and white too
DASHES = ("-", "--", "-.")
LETTERS_PER_INCH = 14  # of the labels of an axis


class SweepCharts:
    def __init__(
        self, cases: Sequence[dict[str, Any]], together: bool, rows: Rows, units: Units, bare: str
    ) -> None:
        """`bare` is the unit of the first key, where it is given as a bare number."""
        self.cases, self.rows, self.units = cases, rows, units
        first, *others = cases[0]
        self.x, unit = _abscissae([case[first] for case in cases])
        if not unit and not isinstance(self.x[0], str):
            unit = bare
        self.x_label = plain(f"{first} ({unit})" if unit else first)
        if together and others:
            self.x_label += plain(f", with {', '.join(others)} in step")
        self.y_label = f"total load ({units.label('force')})"
        self.families: dict[str, list[int]] = {}
        order = range(len(cases))
        self.words = isinstance(self.x[0], str)
        for index in order if self.words else sorted(order, key=self.x.__getitem__):
            label = (
                "" if together else ", ".join(f"{k} = {as_text(cases[index][k])}" for k in others)
            )
            self.families.setdefault(plain(label), []).append(index)

    def _values(self, column: str) -> Any:
        return floats([row[column] for row in self.rows])

    def _loads(self, column: str) -> Any:
        return self.units.value(1000 * self._values(column), "force")

    def _line(self, axes: Axes, values: Any, members: list[int], **style: Any) -> None:
        if np.isnan(values[members]).all():
            return
        style.setdefault("marker", ".")
        if self.words:  # nothing lies between two names
            style |= {"linestyle": "none", "marker": style["marker"] or "_"}
            axes.margins(x=0.15)
            letters = len(set(self.x)) * max(map(len, self.x))
            if letters > LETTERS_PER_INCH * axes.bbox.width / axes.figure.dpi:
                axes.tick_params("x", labelrotation=90)
        axes.plot([self.x[i] for i in members], values[members], **style)

    def _each_family(self, axes: Axes, values: Any, prefix: str = "", **style: Any) -> None:
        style |= {"markersize": 5}
        colours = [INK] if len(self.families) == 1 else _shades(len(self.families))
        looks = zip(self.families.items(), colours, itertools.cycle(MARKERS))
        for (label, members), colour, marker in looks:
            name = f"{prefix} {label}".strip()
            self._line(axes, values, members, label=name, color=colour, marker=marker, **style)

    def capacity(self, criteria: Sequence[Criterion], sheet: Sheet) -> Figure:
        """One family gets the best-known criteria and the user's beside it."""
        chart = panels(sheet, "Capacity", 1, 1, 4.6)
        (axes,) = chart.axes
        members, *others = self.families.values()
        self._each_family(axes, self._loads("peak_load_kN"), "FE", linewidth=2.2, zorder=3)
        for criterion in () if others else criteria:
            own = criterion.key not in CRITERIA
            if own or criterion.key in NAMED:
                dashes = "-" if own else ":" if criterion.quantity == "flexure" else "--"
                loads = self._loads(f"P_{criterion.key}_kN")
                self._line(axes, loads, members, label=plain(criterion.title), linestyle=dashes)
        missing = [x for x, row in zip(self.x, self.rows, strict=True) if not row["peak_load_kN"]]
        if missing:
            axes.plot(missing, [0] * len(missing), "rx", clip_on=False, label="no FE capacity")
        axes.set(xlabel=self.x_label, ylabel=self.y_label, ylim=(0, 1.05 * axes.get_ylim()[1]))
        _legend(chart, axes)
        return chart.finish()

    def largest_deflection(self, sheet: Sheet) -> Figure:
        chart = panels(sheet, "Largest deflection", 1, 1, 4.6)
        (axes,) = chart.axes
        self._each_family(axes, self.units.value(self._values("largest_deflection_mm"), "length"))
        axes.set(xlabel=self.x_label, ylabel=f"largest deflection ({self.units.label('length')})")
        _legend(chart, axes)
        return chart.finish()

    def measures(self, columns: Sequence[str], sheet: Sheet) -> Figure:
        """A panel for each of the user's columns. A scale of positive numbers starts at zero."""
        count = len(columns)
        title, height = (plain(columns[0]), 4.6) if count == 1 else ("Measures", 3.0)
        across = 2 if count == 4 else min(count, 3)
        chart = panels(sheet, title, count, across, height, "x")
        for axes, column in zip(chart.axes, columns, strict=True):
            self._each_family(axes, values := self._values(column))
            axes.set_ylabel(plain(column))
            if np.nanmin(values) >= 0 and np.nanmax(values) > 0:
                axes.set_ylim(0, 1.08 * np.nanmax(values))
        for axes in chart.axes[-chart.across :]:
            axes.set_xlabel(self.x_label)
        fullest = max(chart.axes, key=lambda axes: len(axes.lines))
        _legend(chart, fullest, place="beside" if count == 1 else "below")
        return chart.finish()

    def criteria(self, criteria: Sequence[Criterion], sheet: Sheet) -> Figure:
        shown = [c for c in criteria if any(row[f"P_{c.key}_kN"] for row in self.rows)]
        chart = panels(sheet, "Criteria and the FE model", len(shown), 5, 1.7, "xy")
        grid = chart.axes
        count, fe = len(self.families), self._loads("peak_load_kN")
        colours = [COMPRESSION] if count == 1 else _shades(count)
        for axes, criterion in zip(grid, shown, strict=True):
            for members, colour in zip(self.families.values(), colours, strict=True):
                self._line(axes, fe, members, color=INK, marker="", linewidth=0.9)
                self._line(axes, self._loads(f"P_{criterion.key}_kN"), members, color=colour)
            axes.set_title(plain(criterion.key), fontsize=9)
        grid[0].set_ylim(bottom=0)
        chart.label(self.x_label, self.y_label)
        return chart.finish()

    def curves(self, outcomes: Sequence[Outcome], sheet: Sheet) -> Figure:
        chart = panels(sheet, "Load and deflection", 1, 1, 4.6)
        (axes,) = chart.axes
        units = self.units
        looks = [(colour, "-") for colour in _shades(len(outcomes))]
        if 1 < len(self.families) <= len(DASHES):  # the colour is the first key's
            places = list(dict.fromkeys(self.x if self.words else sorted(self.x)))
            colours = dict(zip(places, _shades(len(places)), strict=True))
            for members, dashes in zip(self.families.values(), DASHES, strict=False):
                for index in members:
                    looks[index] = colours[self.x[index]], dashes
        for case, outcome, (colour, dashes) in zip(self.cases, outcomes, looks, strict=True):
            if "load" in outcome:
                stalled = outcome["status"] == "stalled"
                axes.plot(
                    units.value(floats(outcome["deflection"]), "length"),
                    units.value(floats(outcome["load"]), "force"),
                    linestyle=":" if stalled else dashes,
                    color=colour,
                    label=plain(", ".join(map(as_text, case.values())) + " (stalled)" * stalled),
                )
        axes.set(xlabel=f"deflection ({units.label('length')})", ylabel=self.y_label)
        _legend(chart, axes, plain("\n".join(self.cases[0])))
        return chart.finish()


def _abscissae(values: list[Any]) -> tuple[list[Any], str]:
    """Numbers, if all are numbers in one unit; otherwise words."""
    numbers, unit = as_numbers(values)
    return numbers or [plain(as_text(value)) for value in values], unit


def _shades(count: int) -> list[Any]:
    return list(matplotlib.colormaps["viridis"](np.linspace(0.1, 0.75, count)))


def _legend(chart: Panels, axes: Axes, title: str = "", place: str = "beside") -> None:
    count = len(axes.get_legend_handles_labels()[0])
    if count > MOST_LABELS:
        axes.text(0.01, 0.99, "dark to light:\nin the order of results.csv", **corner(axes))
    else:
        chart.legend(axes, title=title, place=place)
