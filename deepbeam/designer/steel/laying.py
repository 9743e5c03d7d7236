"""Chosen bars put in their places, as the entries of a model file."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from math import floor, inf
from typing import Any

import numpy as np
import shapely

from deepbeam.design.codes.bond import Embedment, aci_development, eurocode_development
from deepbeam.design.steel.footings import goes_into_support
from deepbeam.designer.steel.cage import Cage
from deepbeam.designer.steel.choices import Bars, Need, Needs, gap_of, side_of
from deepbeam.designer.steel.places import SQUARE, Place, Role
from deepbeam_base.arrays import Floats
from fem.member.cuts import chords
from fem.member.description import AXES
from mesh.geometry import Point

RANGES = (("from", "to"), ("bottom", "top"))  # the keys that limit x, and y
TABLES = {Role.USERS_BARS: "bars", Role.USERS_WEB: "stirrups"}
SHORTEST = 100.0  # mm, of a bar


@dataclass(frozen=True)
class _Row:
    line: shapely.Geometry
    way: Floats
    diameter: float
    is_web: bool
    is_through: bool = False  # from cover to cover, so that it stands in for a bar of the mesh


class Laid:
    """Ties at the faces come first, then the webs between them, and last the trimming bars."""

    def __init__(self, cage: Cage, given: Mapping[str, Any], needs: Needs) -> None:
        self.needs = needs
        self.tables = {key: [dict(own) for own in given.get(key, ())] for key in TABLES.values()}
        self.names: dict[str, str] = {}  # of the entry that serves each zone of a mesh
        self.open_ends: list[Point] = []  # where bars stop inside the concrete
        self.crowded: dict[str, int] = {}  # the layers that had room, of ties with too many
        self._basis, self._stock, self._grade = cage.basis, cage.stock, given["design"]["steel"]
        self._shape, self._rows = cage.basis.member.shape, list[_Row]()

        chosen = [(own, bars) for own in cage.places if (bars := needs[own.name].bars)]
        sized = {place.name: bars.size.diameter for place, bars in chosen if place.entry}
        for bar, detail in zip(cage.basis.model.bars, cage.basis.bars, strict=True):
            for start, end in pairwise(np.array(bar.points)):
                way, size = (
                    (end - start) / np.hypot(*end - start),
                    sized.get(bar.name, detail.diameter),
                )
                self._rows.append(_Row(shapely.LineString([start, end]), way, size, bar.stirrup))
        links = [bars.size.diameter for place, bars in chosen if place.is_link]
        self._link = max([*links, *(row.diameter for row in self._rows if row.is_web)], default=0.0)
        for place, bars in chosen:
            if place.entry:
                self._size(place, bars)
            elif place.role == Role.HANGERS:
                self._hangers(place, bars)
            elif place.role == Role.TIE and place.corners < 2:
                self._tie(place, bars)
        for zones, bars in _merged([own for own in chosen if own[0].role == Role.MESH]):
            place = min(zones, key=lambda own: own.name)
            self.names |= {own.name: place.name for own in zones}
            self._mesh(place, shapely.union_all([own.shape for own in zones]).envelope, bars)
        for place, bars in chosen:
            if place.role == Role.TIE and place.corners == 2:
                self._tie(place, bars)
        for key, table in self.tables.items():  # mirror images follow each other
            first = len(given.get(key, ()))
            table[first:] = sorted(table[first:], key=lambda own: own["name"])

    def _size(self, place: Place, bars: Bars) -> None:
        entry, is_web = self.tables[TABLES[place.role]][place.number], place.role == Role.USERS_WEB
        entry.setdefault("legs" if is_web else "count", bars.count)
        entry |= {} if {"diameter", "size"} & set(entry) else bars.size.keys
        if not is_web:
            entry.setdefault("ends", self.needs[place.name].ends)

    def _core(self, inset: float) -> shapely.Geometry:
        return self._shape.buffer(1e-6 - inset, join_style="mitre")

    def _tie(self, place: Place, bars: Bars) -> None:
        stock, need, size, layers = self._stock, self.needs[place.name], bars.size, int(bars.rows)
        offset = stock.rounded_up(side_of(self._basis, size, self._link) + size.diameter / 2)
        core = self._core(stock.rounded_up(side_of(self._basis, size, 0.0) + size.diameter / 2))
        gap = gap_of(self._basis, place, size)
        reach = need.reach * self._anchorage(place, size.diameter, offset, gap)
        for layer in range(layers):
            # Hooks nest, so each layer stops short of the last.
            nested = layer * stock.rounded_up(size.diameter + stock.inch) * (need.ends == "hooked")
            while found := self._line(place, offset, core, reach, nested):
                if not self._meets(shapely.LineString(found[0]), place.way, size.diameter, gap):
                    break
                offset += stock.grid
            if found is None:
                self.crowded[place.name] = layer
                return
            self._layer(place, need, bars, (bars.count + layers - 1 - layer) // layers, *found)

    def _layer(
        self, place: Place, need: Need, bars: Bars, count: int, tips: Floats, kinds: list[str]
    ) -> None:
        axis, write = place.axis, self._stock.written
        ends = [{"open": "free", "held": "plated"}.get(kind, need.ends) for kind in kinds]
        self.tables["bars"].append(
            {"name": place.name, "yx"[axis]: write(tips[0, 1 - axis])}
            | dict(zip(RANGES[axis], map(write, tips[:, axis]), strict=True))
            | {"count": count, **bars.size.keys, "fyk": self._grade}
            | {"ends": ends[0] if ends[0] == ends[1] else ends}
        )
        self.open_ends += [
            (x, y) for (x, y), kind in zip(tips, kinds, strict=True) if kind == "open"
        ]
        is_through = "open" not in kinds and place.corners < 2
        line = shapely.LineString(tips)
        self._rows.append(_Row(line, place.way, bars.size.diameter, False, is_through))

    def _anchorage(self, place: Place, size: float, offset: float, gap: float) -> float:
        """Of a straight bar at its full strength. Level bars may lie high in the pour."""
        rules, fck, fyk = self._basis.rules, self._basis.least_fck, self._stock.fyk
        cover = offset - size / 2
        bar = Embedment(size, cover, cover, 2 * gap + size, fck, fyk, place.axis == 1, False)
        if rules.is_aci:
            needs = aci_development(bar)
        else:
            needs, fyk = eurocode_development(bar, rules["gamma_c"], 0.0), fyk / rules["gamma_s"]
        return max(needs.per_stress * fyk, needs.least)

    def _line(
        self, place: Place, offset: float, core: shapely.Geometry, reach: float, nested: float
    ) -> tuple[Floats, list[str]] | None:
        """The tips of a layer, and whether each is "open", at a "face" or "held" in a footing."""
        axis, level = place.axis, place.ends[0] + np.multiply(offset, place.inward)
        (start, end), at = place.ends[:, axis], level[1 - axis]

        def chord(shape: shapely.Geometry) -> tuple[float, float]:
            """The one that lies most beside the face."""
            found = chords(shape, 1 - axis, at) if not shape.is_empty else []
            return max(found, key=lambda own: min(own[1], end) - max(own[0], start), default=(0, 0))

        room, faces, tips, kinds = chord(core), chord(self._shape), [], []
        if min(room[1], end) <= max(room[0], start) or offset > place.part.depth / 2:
            return None
        for sign, corner, limit, face, run in zip(
            (-1, 1), (start, end), room, faces, place.run_on, strict=True
        ):
            tip = corner + sign * 10 * self._stock.rounded_up(((run or 0.0) + reach) / 10)
            if run is not None and sign * (limit - tip) > reach / 2:
                kind = "open"
            elif goes_into_support(self._basis.model, (at, face) if axis else (face, at)):
                tip, kind = face, "held"
            else:
                inside = self._stock.rounded_up(sign * (corner - limit) + nested - 1e-5)
                tip, kind = corner - sign * inside, "face"
            tips.append(tip * AXES[axis] + at * AXES[1 - axis])
            kinds.append(kind)
        return (np.array(tips), kinds) if tips[1][axis] - tips[0][axis] > SHORTEST else None

    def _meets(self, line: shapely.Geometry, way: Floats, size: float, gap: float) -> bool:
        """Whether it comes too near a parallel bar. It may touch those of the mesh."""
        for row in (own for own in self._rows if abs(own.way @ way) > SQUARE):
            clear = line.distance(row.line) - (size + row.diameter) / 2 + 1e-6
            if clear < (0.0 if row.is_web else max(gap, row.diameter)):
                return True
        return False

    def _hangers(self, place: Place, bars: Bars) -> None:
        """Those of two openings may meet in the post between them, and the first then stay."""
        across, size = 1 - place.axis, bars.size.diameter
        steps = bars.spacing * (np.arange(bars.rows) - (bars.rows - 1) / 2)
        inset = self._stock.rounded_up(self._stock.cover + size / 2) + steps[-1]
        stations = place.ends[0, across] + place.inward[across] * inset + steps
        taken = np.array(self._taken(place, place.part.shape.envelope))
        stations = stations[(np.abs(stations[:, None] - taken) > 0.7 * bars.spacing).all(axis=1)]
        if len(stations):
            self._links(place, place.part.shape, bars, stations[0], stations[-1])

    def _mesh(self, place: Place, zone: shapely.Geometry, bars: Bars) -> None:
        """It fills what the bars so far have left of its zone, and leaves no gap over a spacing."""
        across, half = 1 - place.axis, bars.spacing / 2
        inset = self._stock.rounded_up(self._cover(place) + bars.size.diameter / 2)
        room = self._core(inset) & zone.buffer(half, join_style="mitre")
        low, high = room.bounds[across::2]
        if not place.is_link:  # side bars stay within their beam
            first, last = zone.bounds[across::2]
            low, high = max(low, first + inset), min(high, last - inset)
        for before, after in pairwise([-inf, *self._taken(place, zone), inf]):
            start, end = max(before + half, low), min(after - half, high)
            if not room.is_empty and end - start > 1e-3:
                reach = half * floor((end - start) / bars.spacing - 1e-6)
                self._links(place, zone, bars, (start + end) / 2 - reach, (start + end) / 2 + reach)

    def _taken(self, place: Place, zone: shapely.Geometry) -> list[float]:
        """Where parallel bars cross most of the zone's concrete, or would if they were in it."""
        axis, found = place.axis, []
        (first, last), within = zone.bounds[1 - axis :: 2], zone & self._basis.member.outline
        for row in self._rows:
            if row.is_through and abs(row.way @ place.way) > SQUARE:
                at, (start, end) = row.line.bounds[1 - axis], row.line.bounds[axis::2]
                across = chords(within, 1 - axis, float(np.clip(at, first + 1, last - 1)))
                if any(min(high, end) - max(low, start) > (high - low) / 2 for low, high in across):
                    found.append(at)
        return sorted(found)

    def _cover(self, place: Place) -> float:
        """Side bars lie inside the links."""
        return self._stock.cover + self._link * (not place.is_closed)

    def _links(
        self, place: Place, zone: shapely.Geometry, bars: Bars, low: float, high: float
    ) -> None:
        axis, write, cover = place.axis, self._stock.written, self._cover(place)
        inset, box = cover + bars.size.diameter / 2, np.reshape(zone.bounds, (2, 2))
        stations = np.arange(low, high + 1, bars.spacing)
        slack = self._stock.grid * (len(stations) == 1)  # a range must have a length
        limits = dict(zip(RANGES[1 - axis], (write(low - slack), write(high + slack)), strict=True))
        for side, key in enumerate(RANGES[axis]):
            if abs(box[side, axis] - self._shape.bounds[axis + 2 * side]) > 1:
                box[side, axis] = round(box[side, axis], 1) + (1 - 2 * side) * inset
                limits[key] = write(box[side, axis])
        lines = shapely.linestrings([box * AXES[axis] + at * AXES[1 - axis] for at in stations])
        if shapely.length(lines & self._core(inset)).max() > SHORTEST / 2:
            self.tables["stirrups"].append(
                {"name": place.name, **({} if axis else {"angle": 0}), **limits}
                | {"legs": bars.count, **bars.size.keys, "spacing": write(bars.spacing)}
                | {"cover": write(cover), "fyk": self._grade}
            )
            self._rows += [_Row(line, place.way, bars.size.diameter, True, True) for line in lines]


def _merged(meshes: list[tuple[Place, Bars]]) -> list[tuple[list[Place], Bars]]:
    """Zones with the same bars are one. The densest is first, so that it is never cut short."""
    found: list[tuple[list[Place], Bars]] = []
    for place, bars in meshes:
        zones, other = found[-1] if found else ([], bars)
        is_alike = (bars.size, bars.count, bars.spacing) == (other.size, other.count, other.spacing)
        if (
            is_alike
            and place.is_zone
            and any(o.is_zone and o.shape.touches(place.shape) for o in zones)
        ):
            zones.append(place)
        else:
            found.append(([place], bars))
    return sorted(found, key=lambda own: (own[0][0].part.along, -own[1].per_row / own[1].spacing))
