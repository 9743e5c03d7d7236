"""Web steel: separate bars at a spacing or from a drawing, or a ratio smeared over the concrete."""

from __future__ import annotations

import math

import numpy as np
import shapely

from deepbeam.modelfile import schema
from deepbeam.modelfile.resolve.bars import SHORTEST_BAR, section, within
from deepbeam.modelfile.resolve.draft import MemberDraft, exclude, rectangle
from deepbeam.modelfile.resolve.materials import resolve_steel
from deepbeam_base.arrays import Floats
from deepbeam_base.errors import InputError
from fem.model import Bar, WebSteel
from mesh.geometry import Polyline

MAX_BARS = 5000
MAX_RATIO = 0.1
FLATTEST = math.radians(10)


def resolve_stirrups(
    tables: list[schema.Stirrups], member: MemberDraft
) -> tuple[list[Bar], list[WebSteel]]:
    sets: list[list[Bar]] = []
    smeared = []
    for number, table in enumerate(tables, 1):
        key = f"stirrups[{number}]"
        if table.layer is not None:
            placing = ("spacing", "ratio", "angle", "cover", "from", "to", "bottom", "top")
            exclude(key, table, "`layer`, whose lines say where the stirrups are", *placing)
        angle = _angle(key, table)
        if table.ratio is None:
            is_drawn = table.layer is not None
            sets.append(
                _drawn(key, table, member) if is_drawn else _discrete(key, table, angle, member)
            )
            if sum(map(len, sets)) > MAX_BARS:
                raise _too_many(key)
            continue
        if table.material == "frp":
            raise InputError(
                f"{key}.ratio: FRP stirrups break one at a time, so they cannot be smeared. "
                "Give spacing with area (of all legs)."
            )
        exclude(key, table, "`ratio`", "area", "spacing", "legs", "diameter", "size", "cover")
        limited = table.given("from", "to", "bottom", "top")
        polygon = rectangle(*member.window(key, table)) if limited else ()
        if table.ratio > 0:
            steel = resolve_steel(key, table, member)
            smeared.append(WebSteel(key, table.ratio, angle, steel, polygon))
    return _without_doubles(sets, member), smeared


def _too_many(key: str) -> InputError:
    return InputError(
        f"{key}: this makes over {MAX_BARS} bars, the limit. Check the spacing, or give a ratio."
    )


def _angle(key: str, table: schema.Stirrups) -> float:
    angle = math.pi / 2 if table.angle is None else table.angle % math.pi
    slope = min(angle, math.pi - angle)
    if slope < 1e-9:
        return 0.0
    if slope < FLATTEST:
        raise InputError(
            f"{key}.angle: {math.degrees(angle):g} degrees is nearly flat. Give degrees from "
            "the x axis: 90 for upright stirrups, 0 for horizontal web bars."
        )
    return angle


def _discrete(key: str, table: schema.Stirrups, angle: float, member: MemberDraft) -> list[Bar]:
    if table.spacing is None:
        raise InputError(f"{key}: give spacing with area (of all legs), or else ratio.")
    area, diameter = section(key, table, "legs", table.legs)
    if (ratio := area / (member.width * table.spacing)) > MAX_RATIO:
        raise InputError(
            f"{key}: this area and spacing make {ratio:.0%} of the web steel. Check their units."
        )
    steel = resolve_steel(key, table, member)
    inset = table.cover + (diameter or 0.0) / 2 if table.cover else 0.0
    if 2 * inset >= member.width:
        raise InputError(f"{key}.cover: on both faces it leaves no room in the member's width.")
    paths = _clipped(_lines(key, table, table.spacing, angle, member), inset, member)
    if not paths:
        raise InputError(f"{key}: none falls within the concrete. Check its range and spacing.")
    return [Bar(key, path, area, steel, diameter, stirrup=True) for path in paths]


def _drawn(key: str, table: schema.Stirrups, member: MemberDraft) -> list[Bar]:
    drawing = member.drawing(key)
    area, diameter = section(key, table, "legs", table.legs)
    drawing.refuse_doubles(key, area, diameter)
    paths = [within(key, path, member) for path in drawing.bars(key)]
    for path in (path for path in paths if path[0] == path[-1]):
        raise InputError(
            f"{key}.layer: the shape at {member.units.point(path[0])} is closed, so each of its "
            "sides would get all the legs. Draw a stirrup as one line, as it is seen from the side."
        )
    volume = area * shapely.MultiLineString(paths).length
    if (ratio := volume / (member.width * member.shape.area)) > MAX_RATIO:
        raise InputError(f"{key}: this area makes {ratio:.0%} of the web steel. Check its unit.")
    steel = resolve_steel(key, table, member)
    return [Bar(key, path, area, steel, diameter, stirrup=True) for path in paths]


def _lines(
    key: str, table: schema.Stirrups, spacing: float, angle: float, member: MemberDraft
) -> Floats:
    """(bars, 2 ends, 2). Inclined bars are spaced along x, where they cross mid-height."""
    left, bottom, right, top = member.window(key, table)
    if angle == 0:
        ys = _positions(key, bottom, top, spacing, bool(table.given("bottom", "top")))
        return np.array([((left, y), (right, y)) for y in ys])
    xs = _positions(key, left, right, spacing, bool(table.given("from", "to")))
    lean = round((top - bottom) / 2 / math.tan(angle), 9)
    return np.array([((x - lean, bottom), (x + lean, top)) for x in xs])


def _positions(key: str, low: float, high: float, spacing: float, stated: bool) -> list[float]:
    """As many as fit, centred so that a symmetric member stays symmetric.

    A stated range may have one at each limit; the whole member never has one on its faces.
    """
    count = math.floor((high - low) / spacing + (1e-6 if stated else -1e-6)) + 1
    if count > MAX_BARS:
        raise _too_many(key)
    return [(low + high) / 2 + (index - (count - 1) / 2) * spacing for index in range(count)]


def _clipped(lines: Floats, inset: float, member: MemberDraft) -> list[Polyline]:
    """The parts at least `inset` within the concrete, less those along one of its faces."""
    core = member.shape.buffer(1e-9 - inset, join_style="mitre") if inset else member.shape
    parts = shapely.get_parts(shapely.intersection(shapely.linestrings(lines), core))
    parts = parts[shapely.length(parts) >= SHORTEST_BAR]
    parts = parts[
        shapely.distance(shapely.centroid(parts), member.shape.boundary) > member.tolerance
    ]
    ends = shapely.get_coordinates([shapely.get_point(parts, 0), shapely.get_point(parts, -1)])
    starts, stops = ends.reshape(2, -1, 2).tolist()
    return [(tuple(start), tuple(stop)) for start, stop in zip(starts, stops, strict=True)]


def _without_doubles(sets: list[list[Bar]], member: MemberDraft) -> list[Bar]:
    """Where one range ends and the next begins with a bar in the same place, the heavier stays."""

    def place(bar: Bar) -> tuple[int, ...]:
        return tuple(round(along / member.tolerance / 100) for end in bar.points for along in end)

    lasts = {place(bars[-1]): bars[-1] for bars in sets if len(bars) > 1}
    firsts = [bars[0] for bars in sets if len(bars) > 1 and place(bars[0]) in lasts]
    pairs = ((first, lasts[place(first)]) for first in firsts)
    dropped = {id(min(pair, key=lambda bar: bar.area * bar.steel.fy)) for pair in pairs}
    return [bar for bars in sets for bar in bars if id(bar) not in dropped]
