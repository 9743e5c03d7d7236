"""The steel in tension, as the places where a tie may lie and the force that it should have."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from scipy import ndimage

from deepbeam_base.arrays import Floats
from fem.recovery.solved_member import SolvedMember
from fem.recovery.truss.setting.grid import Grid, lengths, normal
from fem.solution import Frame

STATIONS = 101  # along a line of bars
LAYERS = 0.12  # of the depth: parallel bars this close are one tie
SLACK = 0.03  # of the largest action: steel with less tension is no tie
MOST_LINES = 20
SHIFT = 0.5  # of the depth: a tie has one force, so it is held against the most in this length
GATHERS = 0.35  # of the depth: from how far either side a resultant gathers its stirrups
_SHARES = np.linspace(0, 1, STATIONS)


@dataclass(frozen=True)
class BarLine:
    """Straight bars that lie side by side, on the line of their resultant."""

    start: Floats
    direction: Floats
    length: float
    forces: Floats  # at even stations
    names: tuple[str, ...]
    window: int = 1  # of stations: the SHIFT

    @property
    def ends(self) -> Floats:
        return self.start + np.outer([0, self.length], self.direction)

    def force_at(self, places: Floats) -> Floats:
        share = (places - self.start) @ self.direction / self.length
        return np.interp(share, _SHARES, self.forces)

    def read(self, places: Floats) -> tuple[Floats, float]:
        """As for a WebField: the most force nearby, and no distance aside."""
        share = (places - self.start) @ self.direction / self.length
        return np.interp(share, _SHARES, ndimage.maximum_filter1d(self.forces, self.window)), 0.0


class WebField:
    """All the stirrups and smeared steel of one direction. A resultant may lie anywhere in it."""

    def __init__(
        self, member: SolvedMember, frame: Frame, depth: float, bars: list[int], webs: list[int]
    ) -> None:
        model, layout = member.model, member.layout
        pieces = np.flatnonzero(np.isin(layout.piece_bar, bars))
        angle = model.web_steel[webs[0]].angle if webs else _angle(model.bars[bars[0]].points)
        self.direction = np.array([np.cos(angle), np.sin(angle)])
        ratios = layout.web_ratio[webs][:, layout.point_cell]
        smeared = (np.maximum(frame.web_stress[webs], 0) * ratios).sum(axis=0) * layout.point_volume
        separate = np.maximum(frame.bar_stress, 0) * member.piece_area * lengths(layout.piece_ends)
        places = np.vstack([layout.point_xy, layout.piece_ends[pieces].mean(axis=1)])
        axes = np.array([self.direction, normal(self.direction)])
        grid = self.grid = Grid(shapely.get_coordinates(member.shape), depth / 20, axes)
        blur = max(0.04 * depth, 0.45 * member.element_size)
        self.flow = grid.density(places, np.r_[smeared, separate[pieces]], blur)  # force per width

        # A tie has one force from end to end, so it is held against the most nearby.
        reach = GATHERS * depth / grid.pixel
        most = ndimage.maximum_filter1d(self.flow, int(1.5 * reach) | 1, axis=0)
        gathered = ndimage.gaussian_filter1d(most, reach, axis=1, mode="constant")
        self._core = ndimage.gaussian_filter1d(most, reach / 4, axis=1, mode="constant")
        densest = ndimage.maximum_filter1d(self._core, int(2 * reach) | 1, axis=1)
        aside = 1 - self._core / (densest + 1e-12)
        self._images = np.array([gathered * np.sqrt(2 * np.pi) * GATHERS * depth, aside])

        lines = [shapely.LineString(model.bars[index].points) for index in bars]
        areas = [
            shapely.Polygon(polygon)
            if (polygon := model.web_steel[index].polygon)
            else member.shape
            for index in webs
        ]
        self.parts = [*lines, *areas]
        self.names = [model.bars[i].name for i in bars] + [model.web_steel[i].name for i in webs]
        wide = shapely.union_all(shapely.buffer(lines, 0.5 * depth, cap_style="square"))
        between = wide.buffer(-0.49 * depth, join_style="mitre")
        self.region = shapely.union_all([between, *areas]) & member.shape.buffer(1e-4 * depth)
        shapely.prepare(self.region)

    @property
    def strongest(self) -> float:
        return float(self._images[0].max())

    def read(self, places: Floats) -> Floats:
        """The force that a resultant here can gather, and how far it is from their core: 0 to 1."""
        return self.grid.read(self._images, places)

    def lines(self, region: shapely.Geometry, through: Floats, spacing: float) -> Floats:
        """For its resultants: through these places, and then where it pulls most."""
        across, xy = normal(self.direction), self.grid.xy
        pull = (self._core * shapely.intersects_xy(region, xy[..., 0], xy[..., 1])).max(axis=0)
        order = np.argsort(-pull, kind="stable")[: (pull > SLACK * pull.max()).sum()]
        chosen = list(through @ across)
        for offset in xy[0, order] @ across:
            if all(abs(offset - other) > 0.99 * spacing for other in chosen):
                chosen.append(offset)
        ends = np.outer(xy[[0, -1], 0] @ self.direction, self.direction)
        whole = shapely.linestrings(ends + np.outer(chosen, across)[:, None])
        parts = shapely.get_parts(shapely.line_merge(shapely.intersection(whole, region)))
        found = [shapely.get_coordinates(part)[[0, -1]] for part in parts if part.length > spacing]
        return np.reshape(found, (-1, 2, 2))


def bar_lines(member: SolvedMember, frame: Frame, depth: float, force: float) -> list[BarLine]:
    """The strongest first. `force` is that of the largest action."""
    straights = sorted(_straights(member, frame, depth), key=lambda line: -line.forces.max())
    bundles: list[list[BarLine]] = []
    for line in straights:
        home = next((b for b in bundles if _beside(b[0], line, depth)), None)
        if home is None:
            bundles.append([line])
        else:
            home.append(line)
    lines = sorted((_resultant(b, depth) for b in bundles), key=lambda line: -line.forces.max())
    return [line for line in lines if line.forces.max() > SLACK * force][:MOST_LINES]


def web_fields(member: SolvedMember, frame: Frame, depth: float, force: float) -> list[WebField]:
    families: dict[int, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for index, bar in enumerate(member.model.bars):
        if bar.stirrup:
            families[round(np.degrees(_angle(bar.points))) % 180][0].append(index)
    for index, web in enumerate(member.model.web_steel):
        families[round(np.degrees(web.angle)) % 180][1].append(index)
    fields = (WebField(member, frame, depth, *family) for family in families.values())
    return [field for field in fields if field.strongest > SLACK * force]


def _angle(points: tuple) -> float:
    dx, dy = np.subtract(points[-1], points[0])
    return float(np.arctan2(dy, dx))


def _straights(member: SolvedMember, frame: Frame, depth: float) -> list[BarLine]:
    layout, found = member.layout, []
    for index, bar in enumerate(member.model.bars):
        own = layout.piece_bar == index
        if bar.stirrup or frame.bar_stress[own].max(initial=0) <= 0:
            continue
        middles, forces = layout.piece_ends[own].mean(axis=1), frame.bar_stress[own] * bar.area
        corners = shapely.get_coordinates(shapely.LineString(bar.points).simplify(0.01 * depth))
        for start, end in pairwise(corners):
            length = float(np.linalg.norm(end - start))
            direction = (end - start) / length
            at, off = ((middles - start) @ np.array([direction, normal(direction)]).T).T
            on = np.flatnonzero((np.abs(off) < 0.011 * depth) & (at > 0) & (at < length))
            if len(on):
                on = on[np.argsort(at[on])]
                profile = np.interp(np.linspace(0, length, STATIONS), at[on], forces[on])
                found.append(BarLine(start, direction, length, np.maximum(profile, 0), (bar.name,)))
    return [line for line in found if line.forces.any()]


def _beside(lead: BarLine, other: BarLine, depth: float) -> bool:
    at, off = ((other.ends - lead.start) @ np.array([lead.direction, normal(lead.direction)]).T).T
    overlap = min(at.max(), lead.length) - max(at.min(), 0)
    parallel = np.ptp(off) < 0.02 * other.length
    return bool(parallel and np.abs(off).max() < LAYERS * depth and overlap > 0)


def _resultant(bundle: list[BarLine], depth: float) -> BarLine:
    lead = bundle[0]
    axes = np.array([lead.direction, normal(lead.direction)])
    at, off = np.moveaxis((np.array([line.ends for line in bundle]) - lead.start) @ axes.T, 2, 0)
    shift = np.average(off.mean(axis=1), weights=[line.forces.max() for line in bundle])
    stations = np.linspace(at.min(), at.max(), STATIONS)
    places = lead.start + np.outer(stations, lead.direction) + shift * axes[1]
    forces = np.zeros(STATIONS)
    for line, span in zip(bundle, at, strict=True):
        forces += line.force_at(places) * (np.abs(stations - span.mean()) < np.ptp(span) / 2 + 1e-6)
    names = tuple(dict.fromkeys(name for line in bundle for name in line.names))
    length = float(np.ptp(at))
    window = int(SHIFT * depth / length * STATIONS) | 1
    return BarLine(places[0], lead.direction, length, forces, names, window)
