"""Chosen bars put in their places, as the entries of a model file."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from math import floor
from typing import Any

import numpy as np
import shapely

from deepbeam.design.codes.bond import Embedment, aci_development, eurocode_development
from deepbeam.design.member.basis import Basis
from deepbeam.design.steel.footings import goes_into_support
from deepbeam.designer.choices import Bars, Need, gap_of, side_of
from deepbeam.designer.places import SQUARE, Place, Role
from deepbeam.designer.stock import Stock
from deepbeam_base.arrays import Floats
from fem.member.cuts import PARALLEL
from fem.member.description import AXES
from mesh.geometry import Point

RANGES = (("from", "to"), ("bottom", "top"))  # the keys that limit x, and y
Entry = dict[str, Any]


@dataclass
class Laid:
    tables: dict[str, list[Entry]]  # bars and stirrups, after those of the user
    names: dict[str, str] = field(default_factory=dict)  # of the entry that serves each zone
    open_ends: list[Point] = field(default_factory=list)  # where bars stop inside the concrete
    rows: dict[str, int] = field(default_factory=dict)  # that had room, of ties that had too little


@dataclass(frozen=True)
class _Row:
    line: shapely.Geometry
    way: Floats
    diameter: float
    is_web: bool
    is_through: bool = False  # from cover to cover, so that it stands in for a bar of the mesh


class Laying:
    def __init__(
        self, basis: Basis, stock: Stock, given: Mapping[str, Any], places: list[Place]
    ) -> None:
        self.basis, self.stock, self.given, self.places = basis, stock, given, places
        self.shape, self.grade = basis.member.shape, given["design"]["steel"]
        self.span = float(self.shape.length)

    def lay(self, needs: Mapping[str, Need]) -> Laid:
        """Ties at the faces come first, then the webs between them, and last the trimming bars."""
        kinds = ("bars", "stirrups")
        self.laid = Laid({key: [dict(own) for own in self.given.get(key, ())] for key in kinds})
        chosen = [(p, needs[p.name], bars) for p in self.places if (bars := needs[p.name].bars)]
        drawn = {p.name: bars.size.diameter for p, _, bars in chosen if p.role == Role.DRAWN}
        self.rows = [
            _Row(shapely.LineString(ends), run / np.linalg.norm(run), size, bar.stirrup)
            for bar, detail in zip(self.basis.model.bars, self.basis.bars, strict=True)
            for size in [drawn.get(bar.name, detail.diameter)]
            for ends in zip(bar.points, bar.points[1:], strict=False)
            for run in [np.subtract(*ends)]
        ]
        links = [bars.size.diameter for place, _, bars in chosen if place.is_link]
        self.link = max([*links, *(row.diameter for row in self.rows if row.is_web)], default=0.0)
        for place, need, bars in chosen:
            if place.role == Role.DRAWN:
                self._size(place, need, bars)
            elif place.role == Role.TIE and not _trims_opening(place):
                self._tie(place, need, bars)
        for place, _, bars in chosen:
            if place.role == Role.HANGERS:
                self._hangers(place, bars)
        meshes = [(place, bars) for place, _, bars in chosen if place.role == Role.MESH]
        for zones, bars in _zones(meshes):
            place = min(zones, key=lambda own: own.name)
            self.laid.names |= {own.name: place.name for own in zones}
            self._mesh(place, shapely.union_all([own.shape for own in zones]).envelope, bars)
        for place, need, bars in chosen:
            if place.role == Role.TIE and _trims_opening(place):
                self._tie(place, need, bars)
        for key in kinds:  # mirror images follow each other
            ours = self.laid.tables[key][(first := len(self.given.get(key, ()))) :]
            names = [entry["name"] for entry in ours]
            self.laid.tables[key][first:] = sorted(ours, key=lambda own: names.index(own["name"]))
        return self.laid

    def _size(self, place: Place, need: Need, bars: Bars) -> None:
        kind, number = place.key.rstrip("]").split("[")
        entry = self.laid.tables[kind][int(number) - 1]
        entry |= {"count" if kind == "bars" else "legs": bars.count}
        entry |= {} if {"diameter", "size"} & set(entry) else bars.size.keys
        entry |= {} if kind != "bars" or "ends" in entry else {"ends": need.ends}

    def _core(self, inset: float) -> shapely.Geometry:
        return self.shape.buffer(1e-6 - inset, join_style="mitre")

    def _tie(self, place: Place, need: Need, bars: Bars) -> None:
        stock, size, gap = self.stock, bars.size.diameter, gap_of(self.basis, place, bars.size)
        first = offset = stock.rounded_up(side_of(self.basis, bars.size, self.link) + size / 2)
        core = self._core(stock.rounded_up(side_of(self.basis, bars.size, 0.0) + size / 2))
        reach = need.reach * self._anchorage(place, bars, first - size / 2, gap)
        for row in range(int(bars.rows)):
            # Hooks nest, so each layer stops short of the last.
            nested = row * stock.rounded_up(size + stock.inch) * (need.ends == "hooked")
            while found := self._line(place, offset, core, reach, nested):
                if not self._meets(shapely.LineString(found[0]), place.way, size, gap):
                    break
                offset += stock.grid
            if found is None:
                self.laid.rows[place.name] = row
                return
            (start, end), kinds = found
            count = (bars.count + int(bars.rows) - 1 - row) // int(bars.rows)
            ends = [{"open": "free", "held": "plated"}.get(kind, need.ends) for kind in kinds]
            self.laid.tables["bars"].append(
                {"name": place.name, **self._path(start, end), "count": count, **bars.size.keys}
                | {"fyk": self.grade, "ends": ends[0] if ends[0] == ends[1] else ends}
            )
            tips = zip((start, end), kinds, strict=True)
            self.laid.open_ends += [(tip[0], tip[1]) for tip, kind in tips if kind == "open"]
            line = shapely.LineString([start, end])
            is_through = "open" not in kinds and not _trims_opening(place)
            self.rows.append(_Row(line, place.way, size, False, is_through))

    def _anchorage(self, place: Place, bars: Bars, cover: float, gap: float) -> float:
        """Of a straight bar at its full strength. Level bars may lie high in the pour."""
        basis, size = self.basis, bars.size.diameter
        fyk = basis.design.steel.fyk if basis.design.steel else 0.0
        bar = Embedment(
            size, cover, cover, 2 * gap + size, basis.least_fck, fyk, place.axis == 1, False
        )
        if basis.rules.is_aci:
            needs = aci_development(bar)
        else:
            needs = eurocode_development(bar, basis.rules["gamma_c"], 0.0)
            fyk /= basis.rules["gamma_s"]
        return max(needs.per_stress * fyk, needs.least)

    def _line(
        self, place: Place, offset: float, core: shapely.Geometry, reach: float, nested: float
    ) -> tuple[Floats, list[str]] | None:
        """The ends of a layer, and whether each is "open", at a "face" or "held" in a footing."""
        assert place.inward is not None
        (start, end), way = place.ends + offset * place.inward, place.way
        whole = shapely.LineString([start - self.span * way, end + self.span * way])
        length, pieces = float((end - start) @ way), shapely.get_parts(whole & core)
        ranges = [
            np.sort((shapely.get_coordinates(own) - start) @ way)[[0, -1]]
            for own in pieces
            if own.length
        ]
        room = max(ranges, key=lambda own: min(own[1], length) - max(own[0], 0), default=None)
        if room is None or min(room[1], length) <= max(room[0], 0) or offset > place.part.depth / 2:
            return None
        tips, kinds = [], []
        for sign, corner, limit, run in zip(
            (-1, 1), (0.0, length), room, place.run_on, strict=True
        ):
            tip = corner + sign * 10 * self.stock.rounded_up(((run or 0.0) + reach) / 10)
            ray = shapely.LineString(start + np.outer([limit, limit + sign * self.span], way))
            faces = (shapely.get_coordinates(ray & self.shape.boundary) - start) @ way
            face = min(faces, key=lambda own: abs(own - limit))
            if run is not None and sign * (limit - tip) > reach / 2:
                kinds.append("open")
            elif goes_into_support(self.basis.model, tuple(start + face * way)):
                tip = face
                kinds.append("held")
            else:
                inside = sign * (corner - limit) + nested
                tip = corner - sign * self.stock.rounded_up(inside - 1e-5)
                kinds.append("face")
            tips.append(tip)
        return (start + np.outer(tips, way), kinds) if tips[1] - tips[0] > 100 else None

    def _meets(self, line: shapely.Geometry, way: Floats, size: float, gap: float) -> bool:
        """Whether it comes too near a parallel bar. It may touch those of the mesh."""
        return any(
            line.distance(row.line)
            < (size + row.diameter) / 2 - 1e-6 + max(gap, row.diameter) * (not row.is_web)
            for row in self.rows
            if abs(row.way @ way) > max(PARALLEL, SQUARE)
        )

    def _path(self, start: Floats, end: Floats) -> Entry:
        points = [[self.stock.written(own) for own in tip] for tip in (start, end)]
        for axis in (0, 1):
            if points[0][1 - axis] == points[1][1 - axis]:
                limits = dict(zip(RANGES[axis], (tip[axis] for tip in points), strict=True))
                return {"yx"[axis]: points[0][1 - axis], **limits}
        return {"points": points}

    def _hangers(self, place: Place, bars: Bars) -> None:
        across, breadth = 1 - place.axis, (bars.rows - 1) * bars.spacing
        at, half = place.ends[0, across], breadth / 2
        if place.inward is not None:
            inset = self.stock.rounded_up(self.stock.cover + bars.size.diameter / 2)
            at += place.inward[across] * (inset + half)
        self._links(place, place.part.shape, bars, at - half, at + half, is_through=True)

    def _mesh(self, place: Place, zone: shapely.Geometry, bars: Bars) -> None:
        """It fills what the bars so far have left of its zone, and leaves no gap over a spacing."""
        across, half = 1 - place.axis, bars.spacing / 2
        inset = self.stock.rounded_up(self._cover(place) + bars.size.diameter / 2)
        low, high = zone.bounds[across::2]
        limits = (self._core(inset) & zone.buffer(half, join_style="mitre")).bounds[across::2]
        if not place.is_link:  # side bars stay within their beam
            limits = max(limits[0], low + inset), min(limits[1], high - inset)
        inner = shapely.box(*zone.bounds).buffer(half * 1.5, join_style="mitre")
        taken = sorted(
            row.line.bounds[across]
            for row in self.rows
            if row.is_through and abs(row.way @ place.way) > SQUARE
            if self._covers(row.line, zone, place.axis) and row.line.intersects(inner)
        )
        for before, after in zip([-np.inf, *taken], [*taken, np.inf], strict=True):
            start, end = max(before + half, limits[0]), min(after - half, limits[1])
            if end - start > 1e-3:
                reach = half * floor((end - start) / bars.spacing - 1e-6)
                middle = (start + end) / 2
                self._links(place, zone, bars, middle - reach, middle + reach, is_through=True)

    def _covers(self, line: shapely.Geometry, zone: shapely.Geometry, axis: int) -> bool:
        """Whether a bar crosses most of the zone's concrete, where it passes or nearest to that."""
        ends = np.reshape(zone.bounds, (2, 2))
        ends[:, 1 - axis] = np.clip(line.bounds[1 - axis], *(ends[:, 1 - axis] + [1, -1]))
        chord = shapely.LineString(ends) & self.basis.member.outline
        (low, high), (first, last) = chord.bounds[axis::2], line.bounds[axis::2]
        return bool(min(high, last) - max(low, first) > (high - low) / 2)

    def _cover(self, place: Place) -> float:
        """Side bars lie inside the links."""
        is_outer = place.is_link or place.name.startswith("corbel")
        return self.stock.cover + self.link * (not is_outer)

    def _links(
        self,
        place: Place,
        zone: shapely.Geometry,
        bars: Bars,
        low: float,
        high: float,
        is_through: bool,
    ) -> None:
        axis, write, cover = place.axis, self.stock.written, self._cover(place)
        inset, ends = cover + bars.size.diameter / 2, np.reshape(zone.bounds, (2, 2))
        limits = {}
        for side, key in enumerate(RANGES[axis]):
            if abs(ends[side, axis] - self.shape.bounds[axis + 2 * side]) > 1:
                ends[side, axis] = round(ends[side, axis], 1) + (1 - 2 * side) * inset
                limits[key] = write(ends[side, axis])
        stations = np.arange(low, high + 1, bars.spacing)
        lines = shapely.linestrings([ends * AXES[axis] + at * AXES[1 - axis] for at in stations])
        if shapely.length(lines & self._core(inset + 2e-6)).max() < 20:
            return
        slack = self.stock.grid * (len(stations) == 1)  # a range must have a length
        limits |= zip(RANGES[1 - axis], (write(low - slack), write(high + slack)), strict=True)
        self.laid.tables["stirrups"].append(
            {"name": place.name, **({} if axis else {"angle": 0})}
            | {key: limits[key] for key in (*RANGES[0], *RANGES[1]) if key in limits}
            | {"legs": bars.count, **bars.size.keys, "spacing": write(bars.spacing)}
            | {"cover": write(cover), "fyk": self.grade}
        )
        self.rows += [_Row(line, place.way, bars.size.diameter, True, is_through) for line in lines]


def _trims_opening(place: Place) -> bool:
    return None not in place.run_on


def _zones(meshes: list[tuple[Place, Bars]]) -> list[tuple[list[Place], Bars]]:
    """Neighbours with the same bars are one. The densest is first, so that it is never cut short."""
    found: list[tuple[list[Place], Bars]] = []
    for place, bars in meshes:
        places, other = found[-1] if found else ([], bars)
        is_alike = (bars[:2], bars.spacing) == (other[:2], other.spacing)
        if is_alike and any(
            own.axis == place.axis and own.shape.touches(place.shape) for own in places
        ):
            places.append(place)
        else:
            found.append(([place], bars))
    return sorted(found, key=lambda own: (own[0][0].part.along, -own[1].per_row / own[1].spacing))
