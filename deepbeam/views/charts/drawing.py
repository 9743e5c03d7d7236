"""The model in elevation, as an engineer would sketch it. Needs matplotlib, but no GL."""

from __future__ import annotations

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from constitutive.properties import Concrete
from deepbeam.units import Units, rounded
from deepbeam.views import style
from deepbeam.views.charts.figures import plain
from deepbeam.views.layers.symbols import Symbols, outward_normal, shared_arrows
from deepbeam.views.marks import polygons
from deepbeam.views.page.labels import place_labels, span
from deepbeam.views.page.layout import SYMBOLS, Viewport
from deepbeam.views.paper.panels import Panels
from deepbeam.views.paper.scene import draw_marks
from deepbeam.views.paper.sheet import PLAIN, Sheet
from deepbeam_base.arrays import Floats
from fem.model import AnalysisModel, Bar, Support, WebSteel
from fem.solution import Layout
from mesh.contacts.plates import THICKNESS
from mesh.geometry import Polygon
from mesh.mesh import PLATE
from mesh.shapes import concrete_shape

MOST_LABELS = 12
MARGIN = 0.9  # inches beside the axes, for their numbers and label
TIER = 26  # pixels from one dimension line to the next


def draw_model(model: AnalysisModel, layout: Layout | None = None, sheet: Sheet = PLAIN) -> Figure:
    """With a layout, the mesh is drawn too. Axes and labels are in the model's units."""
    return Drawing(model, layout, sheet).finish()


def hatching(shape: shapely.Geometry, web: WebSteel, gap: float) -> list[Floats]:
    """Lines along smeared steel, this far apart, where it lies in the concrete."""
    along = np.array([math.cos(web.angle), math.sin(web.angle)])
    centre, reach = np.array(shape.centroid.coords[0]), shape.length
    middles = centre + np.arange(-30, 31)[:, None] * gap * [-along[1], along[0]]
    lines = shapely.linestrings(middles[:, None] + np.outer([-reach, reach], along))
    parts = shapely.get_parts(shapely.intersection(lines, _within(shape, web.polygon)))
    return [shapely.get_coordinates(part) for part in parts if part.length]


def plates_of(model: AnalysisModel, shape: shapely.Geometry) -> list[Floats]:
    plates = []
    for contact in (contact for contact in model.contacts if contact.plate):
        face = np.array([contact.start, contact.end])
        back = THICKNESS * math.dist(*face) * outward_normal(shape, contact, np.zeros(2))
        plates.append(np.vstack([face, face[::-1] + back]))
    return plates


def _within(shape: shapely.Geometry, polygon: Polygon) -> shapely.Geometry:
    return shape.intersection(shapely.Polygon(polygon)) if polygon else shape


class Drawing:
    tiers = 1.0  # times the usual gap between chains of dimensions

    def __init__(self, model: AnalysisModel, layout: Layout | None, sheet: Sheet) -> None:
        self.model, self.layout, self.units = model, layout, Units(model.units)
        self.scale = 1 / self.units.size("length")
        self.shape = concrete_shape(model.geometry)
        left, bottom, right, top = (side * self.scale for side in self.shape.bounds)
        self.step = max(right - left, 1.4 * (top - bottom)) / 40  # spaces hatching
        self.plates = plates_of(model, self.shape)
        corners = np.vstack([model.geometry.outline, *self.plates])
        inches = sheet.room[0] if sheet.axes else (sheet.width or 10) - MARGIN
        width = style.PIXELS_PER_INCH * inches - TIER
        tallest = min(0.8 * width, max(560, width / 2))
        if sheet.axes:  # less the heading, the legend and the dimensions
            tallest = max(style.PIXELS_PER_INCH * (sheet.headroom - 2.2) - 2 * (SYMBOLS + TIER), 60)
        sideways = any(abs(load.direction[0]) > 0.3 for load in model.loads)
        side = min(190, 0.2 * width) if sideways else 0.06 * width
        self.viewport = Viewport(corners.min(axis=0), corners.max(axis=0), side, tallest, width)
        height = (self.viewport.height + 2 * TIER) / style.PIXELS_PER_INCH + 0.7
        self.panels = Panels(sheet, (sheet.width or 10, height))
        self.axes: Axes = self.panels.axes[0]

    def finish(self) -> Figure:
        model, axes, units = self.model, self.axes, self.units
        self._concrete()
        self._smeared_steel()
        self._bars()
        symbols = self._loads_and_supports()
        if model.analysis.gauge is not None:
            x, y = np.array(model.analysis.gauge) * self.scale
            axes.plot(
                x,
                y,
                "D",
                color=style.INK,
                mfc=style.YIELDED,
                ms=5,
                zorder=9,
                label="deflection gauge",
            )
        self._dimensions(symbols)
        axes.spines[["top", "right"]].set_visible(False)
        axes.set(xlabel=f"x ({units.label('length')})", ylabel=f"y ({units.label('length')})")
        if self.panels.sheet.title:
            title = f"{model.name}: {self._section(model.thickness, model.concrete)}"
            axes.set_title(title, parse_math=False, fontsize=11)
            self.panels.taller(0.4)
        self.panels.legend(axes, axes.get_legend_handles_labels()[0][:MOST_LABELS], place="below")
        return self.panels.finish()

    def _section(self, width: float, concrete: Concrete) -> str:
        return (
            f"width {self.units.text(width, 'length')}, fc {self.units.text(concrete.fc, 'stress')}"
        )

    def _fill(self, area: shapely.Geometry, **looks: object) -> None:
        parts = (part for part in shapely.get_parts(area) if part.geom_type == "Polygon")
        rings = shapely.get_rings([shapely.geometry.polygon.orient(part) for part in parts])
        paths = (Path(shapely.get_coordinates(ring) * self.scale, closed=True) for ring in rings)
        patch = PathPatch(Path.make_compound_path(*paths))
        patch.update(looks)
        self.axes.add_patch(patch)

    def _concrete(self) -> None:
        layout = self.layout
        self._fill(self.shape, facecolor=style.CONCRETE, linewidth=0)
        for index, zone in enumerate(self.model.zones):
            if zone.region.polygon:
                area = _within(self.shape, zone.region.polygon)
            elif layout is not None:
                cells = layout.nodes[layout.cells[layout.region == index + 1]]
                area = shapely.union_all(shapely.polygons(cells))
            else:
                continue  # only the mesh knows where a group is
            label = f"{plain(zone.region.name)}: {self._section(zone.thickness, zone.concrete)}"
            self._fill(
                area, facecolor=style.ZONES[index % len(style.ZONES)], linewidth=0, label=label
            )
        if layout is not None:
            cells = layout.nodes[layout.cells[layout.region != PLATE]] * self.scale
            grid = Path.make_compound_path_from_polys(cells)
            self.axes.add_artist(PathPatch(grid, fill=False, edgecolor=style.MESH, lw=0.3))
        self._fill(self.shape, facecolor="none", edgecolor=style.INK, linewidth=1.2, zorder=5)

    def _smeared_steel(self) -> None:
        for index, web in enumerate(self.model.web_steel):
            lines = hatching(self.shape, web, 1.5 * self.step / self.scale)
            paths = [self.scale * line for line in lines]
            label = f"{plain(web.name)}: {web.ratio:.2%} smeared, fy {self._strength(web.steel.fy)}"
            colour = style.WEB[index % len(style.WEB)]
            dashes = LineCollection(paths, colors=colour, lw=0.6, ls=(0, (4, 4)), label=label)
            self.axes.add_collection(dashes)

    def _bars(self) -> None:
        for stirrup, colours, weight in ((False, style.BARS, 2.2), (True, style.WEB[::-1], 0.9)):
            bars = [bar for bar in self.model.bars if bar.stirrup == stirrup]
            alike: dict[Bar, list[Floats]] = {}  # bars of one name may differ
            for bar in bars:
                alike.setdefault(replace(bar, points=()), []).append(np.array(bar.points))
            for index, (bar, own) in enumerate(alike.items()):
                paths = [points * self.scale for points in own]
                area = self.units.text(bar.area, "area") + " each" * (stirrup or len(own) > 1)
                limit = "FRP, fu" if bar.steel.is_frp else "fy"
                label = f"{plain(bar.name)}: {area}, {limit} {self._strength(bar.steel.fy)}"
                label += ", prestressed" * (bar.prestress > 0) + ", may slip" * bool(bar.bond)
                colour = colours[index % len(colours)]
                lines = LineCollection(paths, colors=colour, lw=weight, label=label)
                lines.set_zorder(3 if stirrup else 4)
                self.axes.add_collection(lines)

    def _loads_and_supports(self) -> Floats:
        """Returns the least and the greatest x that they cover."""
        model, viewport = self.model, self.viewport
        symbols = Symbols(self.shape, 1 / viewport.zoom)
        for support in model.supports:
            symbols.support(support, self._support_label(support))
        for loads in reversed(shared_arrows(model)):  # the label added last is placed first
            symbols.load(model.loads[loads[0]], self._sizes(loads) or "0")
        marks = place_labels([polygons(self.plates, style.PLATE), *symbols.marks], viewport)
        draw_marks(self.axes, marks, viewport.zoom, self.scale, zorder=6)
        return self.scale * span(marks, viewport.zoom)

    def _support_label(self, support: Support) -> str:
        notes = ["pad"] * support.contact.pad + ["lifts off"] * support.lift_off
        if support.settlement:
            notes.append(f"settles {self.units.text(support.settlement, 'length')}")
        if support.stiffness:
            notes.append(self.units.text(support.stiffness, "stiffness"))
        if support.contact.width:
            notes.append(f"{self.units.text(support.contact.width, 'length')} wide")
        return ", ".join(notes)

    def _sizes(self, loads: list[int]) -> str:
        """Loads that only set proportions are given as parts of P: their forces would be mistaken
        for the load carried. Others are given at the value that their last stage takes them to."""
        model, last = self.model, self.model.stages[-1]
        factors = {index: stage.factor for stage in model.stages for index in stage.loads}
        held = share = 0.0
        for index in loads:
            force = model.loads[index].force
            if index in last.loads and not last.factor:
                share += force / sum(model.loads[pushed].force for pushed in last.loads)
            else:
                held += force * (factors.get(index) or 0.0)
        parts = [self.units.text(held, "force")] * bool(held)
        return " + ".join(parts + ["P" if np.isclose(share, 1) else f"{share:.3g} P"] * bool(share))

    def _strength(self, stress: float) -> str:
        if self.units.system == "US":
            return f"{rounded(self.units.value(stress, 'stress') / 1000)} ksi"
        return self.units.text(stress, "stress")

    def _stations(self, axis: int) -> list[list[float]]:
        """Of each chain of dimensions along x or y, within that of the whole member."""
        return [[own.centre[0] for own in self.model.contacts if own.is_bearing and axis == 0]]

    def _chains(self, axis: int) -> list[tuple[float, ...]]:
        ends = self.shape.bounds[axis::2]
        stations = (np.round(self.scale * np.r_[ends, own], 6) for own in self._stations(axis))
        chains = dict.fromkeys(tuple(np.unique(own)) for own in stations)
        return [*(own for own in chains if len(own) > 2), tuple(self.scale * np.array(ends))]

    def _dimensions(self, symbols: Floats) -> None:
        left, _, right, _ = (side * self.scale for side in self.shape.bounds)
        viewport, pixel = self.viewport, self.scale / self.viewport.zoom
        middle, tier = self.scale * (viewport.low + viewport.high) / 2, TIER * pixel
        half = pixel * np.array([viewport.width, viewport.height]) / 2
        (start_x, level), (end_x, ceiling) = middle - half, middle + half
        start_x = max(start_x, min(left, symbols[0]) - 2 * tier)
        end_x = min(end_x, max(right, symbols[1]) + tier / 2)
        for chain in self._chains(0):
            level -= 0.8 * self.tiers * tier
            for start, end in pairwise(chain):
                self._dimension((start, level), (end, level))
        for chain in self._chains(1):
            end_x += 0.75 * self.tiers * tier
            for start, end in pairwise(chain):
                self._dimension((end_x, start), (end_x, end))
        self.axes.set(xlim=(start_x, end_x + tier / 4), ylim=(level - 0.4 * tier, ceiling))
        self.axes.set_aspect("equal")

    def _dimension(self, start: tuple[float, float], end: tuple[float, float]) -> None:
        xs, ys = zip(start, end, strict=True)
        self.axes.plot(xs, ys, color=style.MUTED, lw=0.6, marker=(2, 2, -45), ms=7, mew=0.8)
        text, upright = rounded(math.dist(start, end), 5), xs[0] == xs[1]
        pixels = math.dist(start, end) * self.viewport.zoom / self.scale
        is_depth = upright and np.isclose(np.ptp(ys), self.scale * np.ptp(self.shape.bounds[1::2]))
        if is_depth or pixels > style.text_width(text, 12) + 4:
            self.axes.annotate(
                text,
                (sum(xs) / 2, sum(ys) / 2),
                xytext=(-5, 0) if upright else (0, 5),
                textcoords="offset points",
                rotation=90 * upright,
                ha="center",
                va="center",
                fontsize=7,
            )
