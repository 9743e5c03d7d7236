"""Where a bar can slip. By default it does so near each end that stops inside the concrete."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

import shapely

from constitutive.properties import BarEnd, Bond
from deepbeam.modelfile import schema
from deepbeam.modelfile.resolve.draft import MemberDraft
from deepbeam_base.errors import InputError
from fem.discretisation.reinforcement import bond_diameter
from fem.model import Bar
from mesh.geometry import Point

DEVELOPED = 40  # diameters: beyond about a code's anchorage length, a bar is bonded perfectly
AT_FACE = 0.5  # mm: an end on a slope is typed to the nearest millimetre


def with_bond(key: str, table: schema.Bar, bars: list[Bar], member: MemberDraft) -> list[Bar]:
    """The bars of one entry."""
    if table.bond == "perfect":
        if (extra := table.given("ends", "bond_condition")) and not member.has_design:
            raise InputError(f'{key}.{extra[0]} does nothing with bond = "perfect". Remove one.')
        return bars
    bonds: list[Bond | None]
    if table.bond == "default":
        bonds = [None] * len(bars) if member.linear else _developing(key, table, bars, member)
    elif bars[0].diameter is None:
        raise InputError(f"{key}: bond slip depends on the bar's diameter. Give diameter or size.")
    else:
        ends = table.ends[0], table.ends[-1]
        bonds = [Bond(table.bond, table.bond_condition, ends)] * len(bars)
    if any(bonds) and not table.given("ends"):
        member.assume(f"{key}.ends", "free", "straight ends, held by bond alone")
    if any(bonds) and not table.given("bond_condition"):
        member.assume(f"{key}.bond_condition", "good", "fib Model Code 2010, for bottom bars")
    return [replace(bar, bond=bond) for bar, bond in zip(bars, bonds, strict=True)]


def _developing(
    key: str, table: schema.Bar, bars: list[Bar], member: MemberDraft
) -> list[Bond | None]:
    """An end is anchored at a face, and where it goes on as a loop or a branch of this entry."""
    tips = Counter(tip for bar in bars for tip in (bar.points[0], bar.points[-1]))

    def end(tip: Point, stated: BarEnd) -> BarEnd:
        at_face = member.shape.boundary.distance(shapely.Point(tip)) <= AT_FACE
        return "plated" if tips[tip] > 1 or (at_face and not table.given("ends")) else stated

    is_tendon = table.prestress and table.given("ends")  # whose plates bring its force in at once
    diameter = bond_diameter(bars[0])
    ends = [(end(b.points[0], table.ends[0]), end(b.points[-1], table.ends[-1])) for b in bars]
    bonds = [
        None
        if pair == ("plated", "plated") and not is_tendon
        else Bond("ribbed", table.bond_condition, pair, DEVELOPED * diameter)
        for pair in ends
    ]
    if not any(bonds):
        if not table.given("ends"):
            member.assume(f"{key}.ends", "plated", "a bar that runs to the outline is anchored")
    elif bars[0].diameter is None:
        reason = "for its bond: two bars, or more if they would be thicker"
        member.assume(f"{key}.diameter", member.units.text(diameter, "length", 3), reason)
    return bonds
