"""Chosen bars put in their places, as the entries of a model file."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from math import ceil, floor, inf
from typing import Any

import numpy as np
import shapely

from deepbeam.design.codes.bond import Embedment, development_of
from deepbeam.design.records import point
from deepbeam.design.steel.footings import goes_into_support
from deepbeam.designer.steel.cage import Cage
from deepbeam.designer.steel.choices import Bars, Need, Needs, gap_of, side_of
from deepbeam.designer.steel.places import SQUARE, Place, Role
from deepbeam.designer.steel.stock import Size
from deepbeam_base.arrays import Floats
from fem.member.cuts import chords
from fem.member.description import AXES
from mesh.geometry import Point

RANGES = (("from", "to"), ("bottom", "top"))  # the keys that limit x, and y
TABLES = {Role.USERS_BARS: "bars", Role.USERS_WEB: "stirrups"}
SHORTEST = 80.0  # mm, of a bar or a link


@dataclass(frozen=True)
class _Row:
    line: shapely.Geometry
    way: Floats
    diameter: float
    is_web: bool
    count: int = 0  # of the user's bars, which new ones may lie beside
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
        sized = {place.name: bars for place, bars in chosen if place.entry}
        for bar, detail in zip(cage.basis.model.bars, cage.basis.bars, strict=True):
            own = sized.get(bar.name)
            size, count = (own.size.diameter, own.count) if own else (detail.diameter, detail.count)
            for start, end in pairwise(np.array(bar.points)):
                line, way = shapely.LineString([start, end]), (end - start) / np.hypot(*end - start)
                self._rows.append(_Row(line, way, size, bar.stirrup, count, bar.stirrup))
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
        """What the user left open is filled in, with the cover at the ends."""
        entry, is_web = self.tables[TABLES[place.role]][place.number], place.role == Role.USERS_WEB
        entry.setdefault("legs" if is_web else "count", bars.count)
        entry |= {} if {"diameter", "size"} & set(entry) else bars.size.keys
        if is_web and "spacing" in entry:
            entry.setdefault("cover", self._stock.written(self._stock.cover))
        if not is_web:
            entry.setdefault("ends", self.needs[place.name].ends)
        if "yx"[place.axis] in entry:
            inside = place.shape & self._core(self._stock.cover)
            for key, tip, limit in zip(
                RANGES[place.axis], place.ends, inside.bounds[place.axis :: 2], strict=True
            ):
                if not (inside.is_empty or goes_into_support(self._basis.model, point(tip))):
                    entry.setdefault(key, self._stock.written(round(limit, 3)))

    def _core(self, inset: float) -> shapely.Geometry:
        return self._shape.buffer(1e-6 - inset, join_style="mitre")

    def _tie(self, place: Place, bars: Bars) -> None:
        stock, need, size, layers = self._stock, self.needs[place.name], bars.size, int(bars.rows)
        offset = stock.rounded_up(side_of(self._basis, size, self._link) + size.diameter / 2)
        inset = stock.rounded_up(side_of(self._basis, size, 0.0) + size.diameter / 2)
        core, gap = self._core(inset), gap_of(self._basis, place, size)
        holes = (self._basis.member.outline - self._shape).buffer(inset - 1e-3, join_style="mitre")
        reach = need.reach * self._anchorage(place, size.diameter, offset, gap)
        room = place.width(self._basis) - 2 * side_of(self._basis, size, self._link) + gap
        for layer in range(layers):
            # Hooks nest, so each layer stops short of the last.
            nested = layer * stock.rounded_up(size.diameter + stock.inch) * (need.ends == "hooked")
            count = (bars.count + layers - 1 - layer) // layers
            spare = room - count * (size.diameter + gap)
            while found := self._line(place, offset, core, reach, nested):
                whole = shapely.LineString(place.ends + np.multiply(offset, place.inward))
                line = shapely.LineString(found[0])
                if not (holes.intersects(whole) or self._meets(line, place.way, size, gap, spare)):
                    break
                offset += stock.grid
            if found is None:
                self.crowded[place.name] = layer
                return
            self._layer(place, need, bars, count, *found)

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
        self._rows.append(_Row(line, place.way, bars.size.diameter, False, 0, is_through))

    def _anchorage(self, place: Place, size: float, offset: float, gap: float) -> float:
        """Of a straight bar at its full strength. Level bars may lie high in the pour."""
        rules, fck, fyk = self._basis.rules, self._basis.least_fck, self._stock.fyk
        cover = offset - size / 2
        bar = Embedment(size, cover, cover, 2 * gap + size, fck, fyk, place.axis == 1, False)
        needs, stress = development_of(rules, bar), fyk if rules.is_aci else fyk / rules["gamma_s"]
        return max(needs.per_stress * stress, needs.least)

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

    def _meets(
        self, line: shapely.Geometry, way: Floats, size: Size, gap: float, spare: float
    ) -> bool:
        """Whether it comes too near a parallel bar. It may touch those of the mesh, and it may
        share a layer with the user's if they fit in the `spare` width."""
        for row in (own for own in self._rows if abs(own.way @ way) > SQUARE):
            clear = line.distance(row.line) - (size.diameter + row.diameter) / 2 + 1e-6
            if clear < 0 and row.count and not row.is_web:
                spare -= row.count * (row.diameter + max(gap, row.diameter))
                if spare < 0:
                    return True
            elif clear < (0.0 if row.is_web else max(gap, row.diameter)):
                return True
        return False

    def _hangers(self, place: Place, bars: Bars) -> None:
        """Those of two openings may meet in the post between them, and the first then stay."""
        across, size = 1 - place.axis, bars.size.diameter
        steps = bars.spacing * (np.arange(bars.rows) - (bars.rows - 1) / 2)
        inset = self._stock.rounded_up(self._stock.cover + size / 2 + 0.1) + steps[-1]
        stations = place.ends[0, across] + place.inward[across] * inset + steps
        taken = np.array(self._taken(place, place.part.shape.envelope))
        stations = stations[(np.abs(stations[:, None] - taken) > 0.7 * bars.spacing).all(axis=1)]
        self._links(place, place.part.shape, bars, stations.tolist())

    def _mesh(self, place: Place, zone: shapely.Geometry, bars: Bars) -> None:
        """It fills what the bars so far have left of its zone, and leaves no gap over a spacing."""
        across, half = 1 - place.axis, bars.spacing / 2
        inset = self._stock.rounded_up(self._cover(place) + bars.size.diameter / 2)
        room = self._core(inset) & zone.buffer(half, join_style="mitre")
        low, high = np.round(room.bounds[across::2], 4).tolist()
        if not place.is_link:  # side bars stay within their beam
            first, last = zone.bounds[across::2]
            low, high = max(low, first + inset), min(high, last - inset)
        stations = []
        for before, after in pairwise([-inf, *self._taken(place, zone), inf]):
            start, end = max(before + half, low), min(after - half, high)
            if not room.is_empty and end - start > 1e-3:
                gaps = floor((end - start) / bars.spacing - 1e-6)
                stations += [(start + end) / 2 + half * n for n in range(-gaps, gaps + 1, 2)]
        self._links(place, zone, bars, stations)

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
        self, place: Place, zone: shapely.Geometry, bars: Bars, stations: list[float]
    ) -> None:
        """Each entry has some that are evenly spaced, and that end alike."""
        axis, write, cover = place.axis, self._stock.written, self._cover(place)
        inset = cover + bars.size.diameter / 2
        core = self._core(inset)
        whole, runs = self._shape.bounds[axis::2], list[tuple[tuple[float, ...], list[float]]]()
        limits = [
            own if abs(own - face) < 1 else round(own, 1) + sign * inset
            for own, face, sign in zip(zone.bounds[axis::2], whole, (1, -1), strict=True)
        ]
        for at in stations:
            if ends := _without_stubs(np.clip(chords(core, 1 - axis, at), *limits), limits):
                line = shapely.LineString([own * AXES[axis] + at * AXES[1 - axis] for own in ends])
                self._rows.append(_Row(line, place.way, bars.size.diameter, True, 0, True))
                if (
                    runs
                    and runs[-1][0] == ends
                    and _goes_on(runs[-1][1], at, bars.spacing, stations)
                ):
                    runs[-1][1].append(at)
                else:
                    runs.append((ends, [at]))
        for ends, run in runs:
            slack = self._stock.grid * (len(run) == 1)  # a range must have a length
            given = dict(zip(RANGES[1 - axis], (run[0] - slack, run[-1] + slack), strict=True))
            given |= {k: own for k, own in zip(RANGES[axis], ends, strict=True) if own not in whole}
            self.tables["stirrups"].append(
                {"name": place.name, **({} if axis else {"angle": 0})}
                | {key: write(value) for key, value in given.items()}
                | {"legs": bars.count, **bars.size.keys}
                | {"spacing": write(run[1] - run[0] if run[1:] else bars.spacing)}
                | {"cover": write(cover), "fyk": self._grade}
            )


def _goes_on(run: list[float], at: float, spacing: float, stations: list[float]) -> bool:
    """At the pitch of the run. That is wider than their spacing only if they all lie between
    the user's links."""
    gaps = np.diff(stations)
    pitch = gaps[0] if np.ptp(gaps) < 1e-3 and gaps[0] <= 2 * spacing + 1e-3 else spacing
    return bool(abs(at - run[-1] - pitch) < 1e-3)


def _without_stubs(pieces: Floats, limits: list[float]) -> tuple[float, ...]:
    """The limits of a link, less any piece at either end that is too short to be bent."""
    pieces = np.reshape(pieces, (-1, 2))
    pieces = pieces[pieces[:, 1] > pieces[:, 0]]
    kept = np.flatnonzero(pieces[:, 1] - pieces[:, 0] >= SHORTEST)
    if not len(kept):
        return ()
    first, last = kept[[0, -1]]
    low = ceil(pieces[first - 1, 1]) + 1.0 if first else limits[0]
    return low, floor(pieces[last + 1, 0]) - 1.0 if last + 1 < len(pieces) else limits[1]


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
