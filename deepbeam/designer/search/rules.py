"""What the checks of sections, anchorages and detailing ask for when they fail."""

from __future__ import annotations

from collections.abc import Iterable
from math import inf

from deepbeam.design.codes.columns import least_column_bars
from deepbeam.design.field import Field
from deepbeam.design.records import Check
from deepbeam.designer.search.asking import MOST_GROWTH, Asking
from deepbeam.designer.steel.nominal import SOME
from deepbeam.designer.steel.places import Role
from fem.member.description import AXES
from fem.member.parts import Kind
from mesh.geometry import Point


def for_rules(asking: Asking, checks: Iterable[Check]) -> None:
    for check in checks:
        if not check.passed and check.place and check.demand and check.limit is not None:
            _ask(asking, check, check.place, check.demand - check.limit)


def _ask(asking: Asking, check: Check, at: Point, lack: float) -> None:
    basis, is_aci, name = asking.basis, asking.basis.rules.is_aci, asking.cage.owner(check.name, at)
    part, bars, way = basis.member.part_at(at), asking.bars(name), AXES[int("vertical" in name)]
    section, side = basis.member.section(part, at[part.along]), int(name in ("top", "right"))
    match check.kind:
        case "anchorage" | "lap" if bars:
            asking.anchor(name, at, check.severity)
        case "anchorage" | "lap" if not is_aci and check.severity < MOST_GROWTH:
            asking.grow_entry(name, at, check.severity)  # more bars beside it lower its stress
        case "shear":
            asking.grow_mesh(asking.links(at), min(check.severity, MOST_GROWTH), "least")
        case "shear_limit" | "node" if not is_aci:  # which allows more where there are links
            if (links := asking.links(at)) and asking.has(links.name) < asking.least_mesh(links):
                asking.grow_mesh(links, 1.0, "least")
        case "web_steel" if mesh := asking.mesh(at, way):
            size = mesh.width(basis) * mesh.breadth if check.quantity == "ratio" else 1.0
            asking.grow(mesh, 1.0, lack * size * (1 - 1e-9), "least")
        case "web_spacing" if mesh := asking.cage.nearest(at, way, Role.MESH):
            need, own = asking.needs[mesh.name], asking.bars(mesh.name)
            widest = min(need.widest, check.limit or inf, own.spacing - 1 if own else inf)
            asking.set(mesh.name, widest=widest, least=max(need.least, SOME))
        case "leg_spacing" if bars:
            asking.set(name, fewest=bars.count + 1)
        case "tension_steel":
            area = lack * section.width * section.ties[side].effective_depth
            if tie := asking.tie(at):
                asking.grow(tie, 1.0, area, "least")
            else:  # as at a sloping face. Half of the side bars are in the stretched half.
                asking.grow(asking.mesh(at, AXES[part.along]), 1.0, 2 * area, "least")
        case "support_steel":
            asking.grow(asking.cage.nearest(at, AXES[part.along], Role.TIE), 1.0, lack, "least")
        case "most_steel" if is_aci:  # whose limit is on ductility, which compression bars restore
            asking.grow(asking.tie(section.at(1 - side)), 1.0, lack, "least")
        case "fit" if bars:
            asking.set(name, most=bars.across - 1)
        case "cover" | "bar_spacing" if bars:
            asking.set(name, largest=bars.size.diameter - 0.1)


def for_columns(asking: Asking, fields: list[Field]) -> None:
    """Each of a column's two faces has half of its least bars."""
    basis, cage = asking.basis, asking.cage
    for place in cage.places if fields else ():
        is_ours = place.role == Role.TIE and place.name not in cage.nominal.served
        if is_ours and place.part.kind == Kind.COLUMN:
            sections = basis.webs[place.part.name].sections
            force = max(-field.forces(sections).axial.min() for field in fields)
            area = place.part.depth * place.width(basis)
            least = least_column_bars(basis.rules, area, force, basis.least_fck, cage.stock.fyk)
            asking.set(place.name, least=max(asking.needs[place.name].least, least / 2))
