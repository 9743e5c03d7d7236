"""The bars of a design as rows and as words."""

from __future__ import annotations

from typing import Any

import numpy as np

from deepbeam.design.member.basis import Basis
from deepbeam.design.records import Findings
from deepbeam.design.steel.footings import goes_into_support
from deepbeam.design.steel.schedule import (
    ENDS,
    STEEL_DENSITY,
    Item,
    mass_in,
    schedule_of,
    size_text,
)
from deepbeam.design.verdict import wording
from deepbeam.design.verdict.cautions import cautions_of
from deepbeam.designer.search.advice import has_bare_slope
from deepbeam.designer.search.reserve import WANTED
from deepbeam.designer.steel.stock import LARGEST_LINK
from deepbeam.summary.targets import listed
from deepbeam.units import rounded
from fem.member.cuts import width_at
from fem.member.parts import Kind

TAIL = 12.0  # diameters: of a right-angled hook (ACI 318-19, Table 25.3.1), and of a link's ends
LONGEST = 12_000.0  # mm: of a usual bar


def layer_of(item: Item) -> str:
    """In the DXF file."""
    return f"MARK {item.mark}"


def ends_of(basis: Basis, item: Item) -> list[str]:
    """In a detailer's words."""
    points = basis.model.bars[item.bars[0]].points if item.ends else ()
    return [
        "into the support" if goes_into_support(basis.model, points[-side]) else ENDS.get(end, end)
        for side, end in enumerate(item.ends or ())
    ]


def rows_of(basis: Basis) -> list[dict[str, Any]]:
    units, rows = basis.units, []
    length, mass = units.label("length"), mass_in(units, 0)[1]

    def size(value: float | None) -> float | None:
        return None if value is None else round(float(units.value(value, "length")), 3)

    for item in schedule_of(basis):
        lines = [np.array(basis.model.bars[index].points) for index in item.bars]
        box = np.vstack(lines) if lines else np.reshape(basis.member.shape.bounds, (2, 2))
        (left, bottom), (right, top) = box.min(axis=0), box.max(axis=0)
        shortest, longest = item.lengths or (None, None)
        sizes = dict(
            diameter=item.diameter, spacing=item.spacing, shortest=shortest, length=longest
        )
        sizes |= {"from": left, "to": right, "bottom": bottom, "top": top}
        rows.append(
            {
                "mark": item.mark,
                "name": item.name,
                "grade": item.grade,
                "size": size_text(item, units),
                "number": len(item.bars) if item.is_web else item.count,
                "legs": item.count if item.is_web else None,
                **{f"{key}_{length}": size(value) for key, value in sizes.items()},
                "ends": ", ".join(dict.fromkeys(ends_of(basis, item))),
                f"mass_{mass}": round(mass_in(units, item.mass)[0], 2),
                f"bends_{mass}": round(mass_in(units, _bends(basis, item))[0], 2),
                "layer": layer_of(item) if item.bars else None,
            }
        )
    return rows


def _bends(basis: Basis, item: Item) -> float:
    """The mass that the model does not show: hooks, and what closes web bars across the width."""
    if not (item.diameter and item.area and item.count):
        return 0.0
    tail = TAIL * item.diameter
    if not item.is_web:
        return STEEL_DENSITY * item.area * tail * (item.ends or ()).count("hooked")
    first = item.bars[0]
    across = width_at(basis.model, np.mean(basis.model.bars[first].points, axis=0))
    each = 2 * (across - 2 * basis.bars[first].cover) + item.count * tail
    return STEEL_DENSITY * item.area / item.count * each * len(item.bars)


def callout(basis: Basis, item: Item) -> str:
    """Such as "5 Ø25, hooked"."""
    units = basis.units
    if item.area is None:
        return f"{item.ratio:.2%}, smeared"
    size = size_text(item, units) or units.text(item.area, "area")
    if not item.is_web:
        ends = " and ".join(dict.fromkeys(ends_of(basis, item)))
        return f"{item.count or ''} {size}, {ends}".strip()
    legs = f"{item.count} leg{'s' * (item.count > 1)} " if item.count else ""
    spaced = f" at {units.text(item.spacing, 'length')}" if item.spacing and item.bars[1:] else ""
    return f"{len(item.bars)} × {legs}{size}{spaced}"


def describe(findings: Findings, carries: float) -> str:
    """`carries` is the multiple of the design load that a best-estimate run reached."""
    basis, items, governing = findings.basis, schedule_of(findings.basis), findings.governing

    def weighed(kilograms: float) -> str:
        mass, unit = mass_in(basis.units, kilograms)
        return f"{rounded(mass, 3)} {unit}"

    names = max(len(item.name) for item in items)
    return "\n".join(
        [
            f"{basis.model.name}: {weighed(sum(own.mass for own in items))} of steel, "
            f"{wording.headline(findings)}",
            *(
                f"  {own.mark:>2}  {own.name:<{names}}  {callout(basis, own)}; {weighed(own.mass)}"
                for own in items
            ),
            f"It is governed by {wording.KINDS[governing.kind]}, "
            f"{wording.sentence(governing, basis.units)}",
            *(
                f"Caution. {own}"
                for own in (*_cautions(basis, items, carries), *cautions_of(findings))
            ),
            wording.RESPONSIBLE,
        ]
    )


def _cautions(basis: Basis, items: list[Item], carries: float) -> list[str]:
    plated = list(dict.fromkeys(own.name for own in items if "plated" in ends_of(basis, own)))
    thinnest = min((own.diameter or 0.0 for own in items if own.is_web), default=0.0)
    is_thick = thinnest > LARGEST_LINK and bool(basis.design.diameters)
    found = {
        "Links so thick are hard to bend. Allow thinner ones in design.diameters.": is_thick,
        f"A best-estimate run carries only {carries:.2f} times the design load, and more steel did "
        "not help. Consider a larger member.": carries < WANTED,
        f"The ends of {listed(plated)} need plates or a welded cross bar.": plated,
        "A sloping face has no bars along it to hold the links. To have some, draw them "
        "without a size.": has_bare_slope(basis),
        "A column has steel only for the forces in this plane. Check it for buckling and for "
        "bending across the width, and add the cross-ties that its bars need.": any(
            part.kind == Kind.COLUMN for part in basis.member.parts
        ),
        f"Bars over {basis.units.text(LONGEST, 'length', 2)} long may need laps or couplers, which "
        "are not drawn.": any(own.lengths and own.lengths[1] > LONGEST for own in items),
    }
    return [sentence for sentence, holds in found.items() if holds]
