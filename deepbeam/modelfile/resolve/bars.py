"""Bars: their path, their area and their bond."""

from __future__ import annotations

import math
from itertools import pairwise, product

import shapely

from deepbeam.modelfile import schema
from deepbeam.modelfile.resolve.bond import with_bond
from deepbeam.modelfile.resolve.draft import MemberDraft, exclude
from deepbeam.modelfile.resolve.materials import resolve_steel
from deepbeam_base.constants import INCH
from deepbeam_base.errors import InputError
from fem.model import Bar
from mesh.geometry import Polyline

# Nominal diameter (in) and area (in2), from ASTM A615. The quarter-inch #2 is no longer in it.
US_SIZES = {
    "#2": (0.250, 0.05),
    "#3": (0.375, 0.11),
    "#4": (0.500, 0.20),
    "#5": (0.625, 0.31),
    "#6": (0.750, 0.44),
    "#7": (0.875, 0.60),
    "#8": (1.000, 0.79),
    "#9": (1.128, 1.00),
    "#10": (1.270, 1.27),
    "#11": (1.410, 1.56),
    "#14": (1.693, 2.25),
    "#18": (2.257, 4.00),
}
MAX_STEEL_SHARE = 0.2  # of the cross-section, in one entry
SHORTEST_BAR = 10.0  # mm
_SIDES = ("from", "to", "bottom", "top")


def resolve_bars(key: str, table: schema.Bar, member: MemberDraft) -> list[Bar]:
    """One bar, or one for each separate line of a mesh file's group or a drawing's layer."""
    area, diameter = section(key, table, "count", table.count)
    if table.layer is not None:
        member.drawing(key).refuse_doubles(key, area, diameter)
    if area > MAX_STEEL_SHARE * member.width * min(member.extent):
        raise InputError(
            f"{key}: {member.units.text(area, 'area')} of steel is over {MAX_STEEL_SHARE:.0%} of "
            'the section. Is it in other units? A value may carry its own, as in "400 mm2".'
        )
    steel = resolve_steel(key, table, member)
    if table.prestress >= steel.fy:
        raise InputError(
            f"{key}.prestress: {member.units.text(table.prestress, 'stress')} is not below "
            f"{'fu' if steel.is_frp else 'fy'}. "
            "Give the stress that is left in the steel after losses, not the force."
        )
    paths = _paths(key, table, member)
    bars = [Bar(key, path, area, steel, diameter, table.prestress) for path in paths]
    return with_bond(key, table, bars, member)


def section(
    key: str, table: schema.Reinforcement, count_key: str, count: int | None
) -> tuple[float, float | None]:
    """The area of all the bars, and the diameter of one if it is known."""
    if table.area is not None:
        exclude(key, table, "`area`", "size")
        if count is not None:
            raise InputError(
                f"{key}: `area` is that of all the bars together, so it does not go with "
                f"`{count_key}`. Give area alone, or {count_key} with diameter or size."
            )
        if table.diameter is not None and table.area < 0.7 * math.pi * table.diameter**2 / 4:
            raise InputError(f"{key}: `area` is less than that of one bar of this `diameter`.")
        return table.area, table.diameter
    if count is not None and table.size is not None:
        exclude(key, table, "`size`", "diameter")
        diameter, area = us_size(f"{key}.size", table.size)
        return count * area, diameter
    if count is not None and table.diameter is not None:
        return count * math.pi * table.diameter**2 / 4, table.diameter
    raise InputError(f'{key}: give area, or {count_key} with diameter or with size (such as "#5").')


def us_size(key: str, given: str) -> tuple[float, float]:
    """The diameter and the area of one bar."""
    size = given.replace(" ", "").lower().replace("no.", "#")
    if size not in US_SIZES:
        raise InputError(
            f'{key}: "{given}" is not one of {", ".join(US_SIZES)}. '
            "For a metric bar, give its diameter."
        )
    return US_SIZES[size][0] * INCH, US_SIZES[size][1] * INCH**2


def _paths(key: str, table: schema.Bar, member: MemberDraft) -> list[Polyline]:
    if table.layer is not None:
        exclude(key, table, "`layer`", "x", "y", "points", "group", *_SIDES)
        return [within(key, path, member) for path in member.drawing(key).bars(key)]
    if table.group is not None:
        exclude(key, table, "`group`", "x", "y", "points", *_SIDES)
        return member.groups(key).lines(key, table.group)
    if table.points is not None:
        exclude(key, table, "`points`", "x", "y", *_SIDES)
        points = table.points
        for point, axis in product(points, (0, 1)):
            member.refuse_metres(f"{key}.points", point[axis], axis)
        path = tuple(p for i, p in enumerate(points) if i == 0 or p != points[i - 1])
    else:
        path = _straight(key, table, member)
    return [within(key, path, member)]


def within(key: str, path: Polyline, member: MemberDraft) -> Polyline:
    length = sum(math.dist(*ends) for ends in pairwise(path))
    if length < SHORTEST_BAR:
        raise InputError(
            f"{key} is {member.length(length)} long. Give it two different ends, "
            "and check their units."
        )
    line = shapely.LineString(path)
    if not member.padded.covers(line):
        outside = shapely.get_parts(line.difference(member.padded))[0]
        x, y = outside.interpolate(0.5, normalized=True).coords[0]
        raise InputError(
            f"{key} is outside the concrete, or in an opening, at {member.units.point((x, y))}. "
            "Move it or shorten it."
        )
    return path


def _straight(key: str, table: schema.Bar, member: MemberDraft) -> Polyline:
    """An end that is not given runs to the outline."""
    left, bottom, right, top = member.window(key, table)
    if table.y is not None:
        exclude(key, table, "`y` (a horizontal bar, between `from` and `to`)", "x", "bottom", "top")
        y = member.coordinate(f"{key}.y", table.y, 1)
        start, end, stated = (left, y), (right, y), (table.from_, table.to)
    elif table.x is not None:
        exclude(key, table, "`x` (a vertical bar, between `bottom` and `top`)", "from", "to")
        x = member.coordinate(f"{key}.x", table.x, 0)
        start, end, stated = (x, bottom), (x, top), (table.bottom, table.top)
    else:
        raise InputError(f"{key} has no place. Give y (horizontal), x (vertical), points or group.")
    inside = shapely.LineString((start, end)).intersection(member.outline)
    if inside.length == 0:
        return start, end
    low_x, low_y, high_x, high_y = inside.bounds
    return (
        (low_x, low_y) if stated[0] is None else start,
        (high_x, high_y) if stated[1] is None else end,
    )
