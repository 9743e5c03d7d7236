"""The loads, their combinations, and the reactions to each."""

from __future__ import annotations

import math

import numpy as np

from deepbeam.design.field import Field
from deepbeam.design.loading.combinations import Combination, formula
from deepbeam.design.member.basis import DEAD, Basis
from deepbeam.design.records import Findings
from deepbeam.report.loads import contact_place
from deepbeam.report.verification.tables import NONE, Table, number
from deepbeam.units import SIZES, rounded
from deepbeam_base.constants import GRAVITY
from fem.member.spans import is_built_in
from fem.model import X, Y
from fem.recovery.solved_member import SolvedMember

BESIDE_NAMES, MOST_COLUMNS = 3, 6  # of reactions: beside the names, and in a table of their own
NEGLIGIBLE = 1e-4  # of the design load


def loads_table(basis: Basis, field: Field | None) -> Table:
    """Any field will do: its mesh gives the weight."""
    model, units = basis.model, basis.units
    table = Table(["Load", "Case", "Where", ">F_x", ">F_y"], wide=2)
    for load, case, entry in zip(model.loads, basis.cases, basis.load_entries, strict=True):
        contact, notes = load.contact, []
        length = math.dist(contact.start, contact.end)
        if contact.is_half_of_couple:
            notes.append(f"half of a couple of {units.text(entry.moment or 0.0, 'moment')}")
        elif length and not (contact.is_bearing or contact.group):
            notes.append(units.text(load.force / length, "intensity"))
        if contact.width:
            notes.append(f"{units.text(contact.width, 'length')} wide")
        table.add(
            ": ".join(filter(None, (contact.name, entry.name))),
            case,
            ", ".join([contact_place(contact, units), *notes]),
            *(number(load.force * share, "force", units) for share in load.direction),
        )
    if basis.self_weight:
        unit = "lb/ft3" if units.system == "US" else "kN/m3"
        each = dict.fromkeys(
            rounded(c.density / SIZES["density"][unit], 3) for c in model.concretes
        )
        weight = -GRAVITY * SolvedMember(field.solution).point_mass.sum() if field else None
        where = f"throughout, at {' and '.join(each)} {unit.replace('3', '³')}"
        table.add("self-weight", DEAD, where, "0", number(weight, "force", units))
    return table


def supports_table(basis: Basis) -> Table:
    units, table = basis.units, Table(["Support", "Where", "It holds"], wide=1)
    for support in basis.model.supports:
        contact = support.contact
        holds = [" and ".join({X: "x", Y: "y"}.get(own, "at a slope") for own in support.fixed)]
        holds += ["may lift off"] * support.lift_off
        if support.stiffness:
            holds.append(f"on springs of {units.text(support.stiffness, 'stiffness')}")
        if support.settlement:
            holds.append(f"settles {units.text(support.settlement, 'length')}")
        wide = f", {units.text(contact.width, 'length')} wide" if contact.width else ""
        table.add(contact.name, contact_place(contact, units) + wide, ", ".join(holds))
    return table


def reaction_tables(findings: Findings) -> list[Table]:
    """As many as it takes to keep within the page's width."""
    units, tables = findings.basis.units, list[Table]()
    columns = [
        (index, axis, f">{support.contact.name}\n{symbol}")
        for index, support in enumerate(findings.basis.model.supports)
        for axis, symbol in enumerate(("R_x", "R_y", f"M ({units.label('moment')})"))
        if (is_built_in(support) if axis == 2 else any(own[axis] for own in support.fixed))
    ]
    groups = [columns[at : at + MOST_COLUMNS] for at in range(0, len(columns), MOST_COLUMNS)]
    if len(columns) > BESIDE_NAMES:
        groups.insert(0, [])
    for own in groups:
        names = [] if tables else ["Combination for strength"]
        table = Table(["", *names, *(heading for *_, heading in own)], wide=1 if names else None)
        for row, found in enumerate(findings.strength, 1):
            cells = [NONE] * len(own)
            if found.field:
                forces = np.c_[found.field.reactions, found.field.reaction_moments]
                forces *= (
                    np.abs(forces) > NEGLIGIBLE * (found.check.demand or 0.0) * np.r_[1, 1, 1e3]
                )
                kinds = "force", "force", "moment"
                cells = [number(forces[index, axis], kinds[axis], units) for index, axis, _ in own]
            if names:
                table.add(
                    f"U{row}", found.combination.name, *cells, note=_factors(found.combination)
                )
            else:
                table.add(f"U{row}", *cells)
        tables.append(table)
    return tables


def service_table(findings: Findings) -> Table:
    units, widths = (
        findings.basis.units,
        [">Widest crack,\nshort term", ">Widest crack,\nlong term"],
    )
    table = Table(["", "Combination for service", "Sustained part", *widths], wide=1)
    for row, found in enumerate(findings.service, 1):
        widest = (
            units.text(max(own.width.max() for own in term), "length", 2) if term else "not found"
            for term in (found.short_term, found.long_term)
        )
        combination = found.combination
        sustained = _sum(combination.sustained or {}) or "nothing"
        table.add(f"S{row}", combination.name, sustained, *widest, note=_factors(combination))
    return table


def _factors(combination: Combination) -> str:
    """Unless its name gives them."""
    factors = _sum(combination.factors)
    return "" if combination.name.startswith(factors) else factors


def _sum(factors: dict[str, float]) -> str:
    return formula({case: factor for case, factor in factors.items() if factor})
