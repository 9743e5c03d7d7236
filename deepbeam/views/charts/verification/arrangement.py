"""The drawing of a model as a calculation needs it: with bar marks, load cases and more sizes."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from constitutive.properties import Concrete
from deepbeam.design.codes.materials import fck_of
from deepbeam.design.member.basis import Basis
from deepbeam.design.steel.schedule import Item, schedule_of, size_text
from deepbeam.units import rounded
from deepbeam.views import style
from deepbeam.views.charts.drawing import Drawing, hatching
from deepbeam.views.paper.sheet import Sheet
from deepbeam_base.arrays import Floats
from fem.member.parts import Part
from fem.model import Support
from mesh.geometry import Circle

MOST_MARKS = 24  # more would hide the steel
MOST_STATIONS = 12  # an outline with more corners is curved
SHALLOW = 50  # pixels: a depth with no room for more than the number of a mark
GOLDEN = 0.618  # its multiples spread the labels along the member
TYPE = 12  # pixels
LEADERS = np.array([(x, y) for y in (18, -18, 36, -36, 0) for x in (1, -1)])  # the side, and pixels


def draw_arrangement(basis: Basis, sheet: Sheet) -> Figure:
    return _Arrangement(basis, sheet).finish()


class _Arrangement(Drawing):
    tiers = 1.3

    def __init__(self, basis: Basis, sheet: Sheet) -> None:
        analysis = replace(basis.model.analysis, gauge=None)  # verify does not read it
        super().__init__(replace(basis.model, analysis=analysis), None, sheet)
        self.panels.taller(0.3)
        self.axes.tick_params(labelsize=7)
        for axis in (self.axes.xaxis, self.axes.yaxis):
            axis.label.set_fontsize(8)
        self.basis, self.pixel = basis, 1 / self.viewport.zoom
        self._taken = np.empty((0, 2, 2))  # the middle of each label, and half its size

    def _section(self, width: float, concrete: Concrete) -> str:
        fck = self.units.text(fck_of(concrete), "stress")
        return f"width {self.units.text(width, 'length')}, concrete of {fck}"

    def _support_label(self, support: Support) -> str:
        return support.contact.name

    def _sizes(self, loads: list[int]) -> str:
        totals: dict[str, float] = {}
        for index in loads:
            case = self.basis.cases[index]
            totals[case] = totals.get(case, 0.0) + self.model.loads[index].force
        each = (f"{case} {rounded(self.units.value(own, 'force'))}" for case, own in totals.items())
        return f"{', '.join(each)} {self.units.label('force')}"

    def _stations(self, axis: int) -> list[list[float]]:
        geometry = self.model.geometry
        corners = {point[axis] for point in geometry.outline}
        edges = set(corners) if len(corners) <= MOST_STATIONS else set()
        for hole in geometry.holes:
            if isinstance(hole, Circle):
                edges.add(hole.centre[axis])
            else:
                edges.update(shapely.Polygon(hole).bounds[axis::2])
        bearings = (own for own in self.model.contacts if own.is_bearing)
        across = [own.centre[axis] for own in bearings if own.start[axis] != own.end[axis]]
        return [across, list(edges)]

    def _smeared_steel(self) -> None:
        """It is drawn with the bars."""

    def _bars(self) -> None:
        drawn = [(item, self._paths(item)) for item in schedule_of(self.basis)]
        for item, paths in drawn:
            colour, weight = (
                (style.tint(style.GREEN, 0.6), 0.5) if item.is_web else (style.TENSION, 1.5)
            )
            lines = [self.scale * path for path in (*paths, *self._ends(item, paths[0]))]
            dashes = "-" if item.bars else (0, (6, 6))
            self.axes.add_collection(
                LineCollection(lines, colors=colour, lw=weight, ls=dashes, zorder=2 + weight)
            )
        for part in self.basis.member.parts:
            self._effective_depth(part)
        for item, paths in drawn[:MOST_MARKS]:
            self._mark(item, paths)

    def _paths(self, item: Item) -> list[Floats]:
        if item.web is None:
            return [np.array(self.model.bars[index].points) for index in item.bars]
        web, gap = self.model.web_steel[item.web], 1.5 * self.step / self.scale
        return hatching(self.shape, web, gap) or [np.array(web.polygon)]

    def _ends(self, item: Item, path: Floats) -> list[Floats]:
        """Symbols: a hook turns into the member, and a plate crosses the bar."""
        found = []
        for kind, (tip, next_to) in zip(item.ends or (), (path[:2], path[:-3:-1]), strict=False):
            across = (tip - next_to)[::-1] * [1, -1] * self.pixel / np.linalg.norm(tip - next_to)
            across *= 1 if across @ (self.shape.centroid.coords[0] - tip) >= 0 else -1
            if reach := {"hooked": (0, 10), "plated": (-4, 4)}.get(kind):
                found.append(tip + np.outer(reach, across))
        return found

    def _effective_depth(self, part: Part) -> None:
        section = self.basis.member.typical_section(part)
        side = int(section.ties[1].area > section.ties[0].area)
        tie = section.ties[side]
        if not tie.area or section.depth < SHALLOW * self.pixel:
            return
        share = tie.effective_depth / section.depth
        ends = np.array([section.at(1 - side), section.at(share if side else 1 - share)])
        if part.is_cantilever and part.along:  # clear of the symbols of its support
            ends[:, 1] += 25 * self.pixel * (1 if part.held[0] else -1)
        looks = dict(arrowstyle="<|-|>", color=style.INK, lw=0.6, shrinkA=0, shrinkB=0)
        self.axes.annotate(
            "", self.scale * ends[0], self.scale * ends[1], arrowprops=looks, size=7, zorder=7
        )
        text = f"d = {rounded(self.units.value(tie.effective_depth, 'length'))}"
        places = ends[0] + np.outer([0.5, 0.3, 0.7], ends[1] - ends[0])
        self._write(text, places[self._clearance(places, self._half(text)).argmax()], "none")

    def _mark(self, item: Item, paths: list[Floats]) -> None:
        """Its label stands where it is clear of the others, and within the member if it can be."""
        has_room = np.ptp(self.shape.bounds[1::2]) > SHALLOW * self.pixel
        text = f"({item.mark})" + f" {self._callout(item)}" * bool(has_room)
        half, lines = self._half(text), shapely.MultiLineString(paths)
        shares = 0.1 + 0.8 * (GOLDEN * (item.mark + np.arange(8)) % 1)
        tips = shapely.get_coordinates(
            shapely.line_interpolate_point(lines, shares, normalized=True)
        )
        tips = np.repeat(tips, len(LEADERS), axis=0)
        places = tips + np.tile(LEADERS * [half[0] + 8 * self.pixel, self.pixel], (len(shares), 1))
        boxes = shapely.box(*(places - half).T, *(places + half).T)
        inside = shapely.area(shapely.intersection(boxes, self.shape)) / half.prod() / 4
        best = np.argmax(np.round(self._clearance(places, half) + 20 * inside))
        leader = self.scale * np.array([tips[best], places[best]]).T
        self.axes.plot(*leader, "o-", color=style.INK, lw=0.5, ms=2, markevery=[0], zorder=7)
        self._write(text, places[best], style.INK)

    def _clearance(self, places: Floats, half: Floats) -> Floats:
        """From the labels so far, in pixels, up to all that a label needs."""
        gaps = np.abs(places[:, None] - self._taken[:, 0]) - half - self._taken[:, 1]
        return np.minimum(gaps.max(axis=2).min(axis=1, initial=np.inf) / self.pixel, 24)

    def _callout(self, item: Item) -> str:
        if item.area is None:
            return f"{item.ratio:.2%}"
        size = size_text(item, self.units)
        legs = f" leg{'s' * (item.count != 1)}" * item.is_web
        text = f"{item.count}{legs} {size}" if size else self.units.text(item.area, "area")
        if item.spacing and len(item.bars) > 1:
            text += f" at {rounded(self.units.value(item.spacing, 'length'))}"
        return text

    def _half(self, text: str) -> Floats:
        return self.pixel * np.array([style.text_width(text, TYPE) / 2 + 4, 0.8 * TYPE])

    def _write(self, text: str, at: Floats, edge: str) -> None:
        box = dict(boxstyle="round,pad=0.2", fc="white", ec=edge, lw=0.5)
        size, (x, y) = TYPE * 72 / style.PIXELS_PER_INCH, self.scale * at
        self.axes.text(x, y, text, size=size, ha="center", va="center", bbox=box, zorder=8)
        self._taken = np.append(self._taken, [[at, self._half(text)]], axis=0)
