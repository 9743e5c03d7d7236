"""Gauges: where each is, and what it reads."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

import shapely

from deepbeam.modelfile import schema
from deepbeam.modelfile.resolve.draft import MemberDraft, exclude
from deepbeam_base.errors import InputError
from fem.model import DOWN, Bar, Gauge
from mesh.geometry import Point

# A point further from its bar than this share of the depth is rejected as a likely typing error.
OFF_BAR = 0.05
SHORTEST_BASE = 1.0  # mm


def resolve_gauges(
    tables: list[schema.Gauge], bars: Sequence[Bar], names: Mapping[str, str], member: MemberDraft
) -> tuple[Gauge, ...]:
    """The bars still go by their keys, and `names` gives the name of every key."""
    gauges: dict[str, Gauge] = {}
    for number, table in enumerate(tables, 1):
        key, name = f"gauges[{number}]", table.name or f"gauge {number}"
        if table.points is not None:
            exclude(key, table, "`points`", "x", "y", "bar", "direction")
            gauge = Gauge(name, _base(key, table.points, member))
        elif table.bar is not None:
            exclude(key, table, "`bar`", "direction")
            index, point = _on_bar(key, table, _bars_called(key, table.bar, bars, names), member)
            gauge = Gauge(name, (point,), bar=index)
        elif table.x is not None and table.y is not None:
            point = _inside(key, (table.x, table.y), member)
            gauge = Gauge(name, (point,), direction=table.direction or DOWN)
        else:
            raise InputError(
                f"{key} has no place. Give two points (a strain), bar with x or y (a bar's "
                "strain), or x and y (a displacement)."
            )
        if other := gauges.get(gauge.column):
            raise InputError(
                f'{key}.name: "{name}" would head the same column of curve.csv as '
                f'"{other.name}". Give each gauge a name of its own.'
            )
        gauges[gauge.column] = gauge
    return tuple(gauges.values())


def _inside(key: str, point: Point, member: MemberDraft) -> Point:
    for axis in (0, 1):
        member.refuse_metres(key, point[axis], axis)
    return member.inside(key, point)


def _base(key: str, points: list[Point], member: MemberDraft) -> tuple[Point, ...]:
    if len(points) != 2 or math.dist(*points) < SHORTEST_BASE:
        raise InputError(f"{key}.points: give two different points, as in [[x, y], [x, y]].")
    return tuple(_inside(f"{key}.points", point, member) for point in points)


def _bars_called(
    key: str, label: str, bars: Sequence[Bar], names: Mapping[str, str]
) -> dict[int, shapely.LineString]:
    entries = {entry for entry, name in names.items() if name == label}
    entries = entries or names.keys() & {label, f"bars[{label}]"}
    if not entries:
        known = ", ".join(f'"{name}"' for name in list(dict.fromkeys(names.values()))[:12])
        cure = f"Give one of {known}." if known else "The model has none."
        raise InputError(f'{key}.bar: no bars or stirrups are called "{label[:60]}". {cure}')
    lines = {i: shapely.LineString(bar.points) for i, bar in enumerate(bars) if bar.name in entries}
    if not lines:
        raise InputError(
            f'{key}.bar: "{label}" is smeared, and has the strain of the concrete. '
            "Give two points along it in place of bar."
        )
    return lines


def _on_bar(
    key: str, table: schema.Gauge, lines: dict[int, shapely.LineString], member: MemberDraft
) -> tuple[int, Point]:
    """The bar, and the point of it that x, y or both pick out."""
    given = {axis: value for axis, value in enumerate((table.x, table.y)) if value is not None}
    if not given:
        raise InputError(f"{key}: say where on the bar it is, with x, y or both.")
    ends = [list(member.bounds[:2]), list(member.bounds[2:])]
    for axis, value in given.items():
        ends[0][axis] = ends[1][axis] = member.coordinate(f"{key}.{'xy'[axis]}", value, axis)
    target = shapely.Point(ends[0]) if len(given) == 2 else shapely.LineString(ends)
    index = min(lines, key=lambda index: lines[index].distance(target))
    x, y = shapely.shortest_line(lines[index], target).coords[0]
    gap = lines[index].distance(target)
    if gap > OFF_BAR * min(member.extent):
        raise InputError(
            f'{key} is not on "{table.bar}", which comes nearest at '
            f"{member.units.point((x, y))}. Move the gauge onto it."
        )
    if len(given) == 1:
        near = target.buffer(gap + member.tolerance) & shapely.MultiLineString([*lines.values()])
        if math.dist(near.bounds[:2], near.bounds[2:]) > SHORTEST_BASE:
            raise InputError(f'{key}: "{table.bar}" is at more than one place there. Give x and y.')
    return index, (x, y)
