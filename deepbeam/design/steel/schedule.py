"""The bar schedule, as plain data in mm, MPa and kg.

Lengths and masses are of the steel in the plane of the model. They leave out hooks, end plates and
the parts of a stirrup that cross the width, so they are not cutting lengths.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace

import numpy as np
import shapely

from constitutive.properties import Steel
from deepbeam.design.codes.materials import fyk_of
from deepbeam.design.member.basis import Basis, End
from deepbeam.modelfile.grades import DUCTILITY
from deepbeam.modelfile.resolve.bars import US_SIZES
from deepbeam.units import Units, rounded
from deepbeam_base.constants import GRAVITY, INCH, POUND, PSI
from fem.model import Bar

STEEL_DENSITY = 7.85e-6  # kg/mm3
ENDS = {"free": "straight"}  # where a detailer has another word
SAME = 1.001  # times the spacing: a wider gap parts two sets of stirrups


@dataclass(frozen=True)
class Item:
    """A layer of bars, a set of stirrups, or smeared steel. What it does not have is None."""

    mark: int
    name: str
    steel: Steel
    grade: str
    is_web: bool
    mass: float
    bars: tuple[int, ...] = ()  # indices into model.bars
    count: int | None = None  # side by side: the bars of a layer, or the legs of a stirrup
    diameter: float | None = None
    area: float | None = None  # of all those
    spacing: float | None = None
    lengths: tuple[float, float] | None = None  # the shortest and the longest, of one bar or leg
    ends: tuple[End, End] | None = None
    web: int | None = None  # index into model.web_steel
    ratio: float | None = None


def schedule_of(basis: Basis) -> list[Item]:
    """The bars, the stirrups, and then the smeared steel."""
    model, shape = basis.model, basis.member.shape
    sets = [[index] for index, bar in enumerate(model.bars) if not bar.stirrup]
    sets += sorted(_sets_of_stirrups(basis), key=min)
    items = [_of_bars(basis, mark, own) for mark, own in enumerate(sets, 1)]
    for index, web in enumerate(model.web_steel):
        covered = shape & shapely.Polygon(web.polygon) if web.polygon else shape
        mass = STEEL_DENSITY * web.ratio * model.thickness * covered.area
        mark, grade = len(items) + 1, _grade(basis, web.steel)
        items.append(Item(mark, web.name, web.steel, grade, True, mass, web=index, ratio=web.ratio))
    return items


def size_text(item: Item, units: Units) -> str:
    """Such as "Ø25" or "#8". It is empty if the diameter is not known."""
    if item.diameter is None:
        return ""
    sizes = (size for size, (own, _) in US_SIZES.items() if math.isclose(own * INCH, item.diameter))
    return next(sizes, f"Ø{rounded(units.value(item.diameter, 'length'))}")


def mass_in(units: Units, kilograms: float) -> tuple[float, str]:
    """With its unit."""
    return (kilograms * GRAVITY / 1000 / POUND, "lb") if units.system == "US" else (kilograms, "kg")


def total_mass(basis: Basis) -> tuple[float, str]:
    """With its unit."""
    return mass_in(basis.units, sum(item.mass for item in schedule_of(basis)))


def _of_bars(basis: Basis, mark: int, own: list[int]) -> Item:
    bar, detail = basis.model.bars[own[0]], basis.bars[own[0]]
    lengths = [shapely.LineString(basis.model.bars[index].points).length for index in own]
    return Item(
        mark=mark,
        name=bar.name,
        steel=bar.steel,
        grade=_grade(basis, bar.steel),
        is_web=bar.stirrup,
        mass=STEEL_DENSITY * bar.area * sum(lengths),
        bars=tuple(own),
        count=detail.count if bar.diameter else None,
        diameter=bar.diameter,
        area=bar.area,
        spacing=detail.spacing,
        lengths=(min(lengths), max(lengths)),
        ends=None if bar.stirrup else detail.ends,
    )


def _sets_of_stirrups(basis: Basis) -> Iterator[list[int]]:
    """Those that are alike and follow one another at their spacing."""
    alike: dict[Hashable, list[tuple[float, int]]] = {}
    for index, (bar, detail) in enumerate(zip(basis.model.bars, basis.bars, strict=True)):
        if bar.stirrup:
            angle, offset = _line_of(bar)
            key = replace(bar, points=()), detail, round(angle, 2)
            alike.setdefault(key, []).append((offset, index))
    for members in alike.values():
        offsets, indices = np.transpose(sorted(members))
        spacing = basis.bars[members[0][1]].spacing or math.inf
        for run in np.split(indices, np.flatnonzero(np.diff(offsets) > SAME * spacing) + 1):
            yield [int(index) for index in run]


def _line_of(bar: Bar) -> tuple[float, float]:
    """Its angle, and where it lies along the axis on which stirrups are spaced."""
    (x, y), (far_x, far_y) = bar.points[0], bar.points[-1]
    angle = round(math.atan2(far_y - y, far_x - x), 6) % round(math.pi, 6)
    return (0.0, y) if abs(math.sin(angle)) < 0.1 else (angle, x - y / math.tan(angle))


def _grade(basis: Basis, steel: Steel) -> str:
    """The name that fits its strength and ductility, or else that strength."""
    fyk = round(fyk_of(steel), 6)
    if basis.rules.is_aci and round(fyk / PSI) % 5000 == 0:
        return f"Grade {round(fyk / PSI / 1000)}"
    for name, ductility in DUCTILITY.items():
        if fyk % 10 == 0 and np.allclose((steel.fu / steel.fy, steel.rupture_strain), ductility):
            return f"B{fyk:.0f}{name}"
    return basis.units.text(fyk, "stress")
