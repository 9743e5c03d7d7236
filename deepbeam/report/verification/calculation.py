"""The page of a verification: its verdict and checks, and the order of all that it holds."""

from __future__ import annotations

from dataclasses import replace

from matplotlib.figure import Figure

from deepbeam.design.codes.materials import (
    ACI_BARE_STRUT,
    ACI_CAP_STRUT,
    ACI_STRUT,
    ultimate_strain,
)
from deepbeam.design.codes.safety import FORMULAS
from deepbeam.design.records import IN_SERVICE, Check, Findings
from deepbeam.design.verdict import wording
from deepbeam.design.verdict.cautions import cautions_of
from deepbeam.report.page import figure_source, render
from deepbeam.report.verification import loading, member
from deepbeam.report.verification.tables import NONE, Table, number, typeset
from deepbeam.units import rounded
from deepbeam.views.charts.verification.arrangement import draw_arrangement
from deepbeam.views.charts.verification.utilisation import WIDTH
from deepbeam.views.paper.sheet import Sheet
from fem.stress_field.materials import SOFTENING

RUNNING_TITLE = 70  # characters


def verification_page(findings: Findings, figure: Figure) -> str:
    basis, governing, verdict = findings.basis, findings.governing, wording.headline(findings)
    name, rules, units = basis.model.name, basis.rules, basis.units
    field = next((found.field for found in findings.strength if found.field), None)
    return render(
        "verification.html",
        name,
        # As escapes of CSS, in which no character of a name can end the string or the style.
        running_title="".join(f"\\{ord(letter):06x}" for letter in name[:RUNNING_TITLE]),
        units={kind: units.label(kind) for kind in ("length", "force", "stress")},
        adequate=findings.adequate,
        verdict=verdict[0].upper() + verdict[1:],
        governing=typeset(f"{wording.KINDS[governing.kind]}, {wording.sentence(governing, units)}"),
        clause=governing.clause,
        trust=wording.trust(findings),
        worst=[
            (wording.KINDS[check.kind], _ratio(check), _result(check))
            for check in wording.worst_of_each_kind(findings)
        ],
        cautions=cautions_of(findings),
        notes=wording.notes(findings),
        drawing=figure_source(draw_arrangement(basis, Sheet(title=False, width=WIDTH))),
        width=units.text(basis.model.thickness, "length"),
        shape=member.shape_notes(basis),
        parts=member.parts_table(basis),
        schedule=member.schedule_table(basis),
        materials=[member.concrete_table(basis), member.steel_table(basis, field)],
        factors=member.factors_table(basis),
        loads=loading.loads_table(basis, field),
        supports=loading.supports_table(basis),
        reactions=loading.reaction_tables(findings),
        service=loading.service_table(findings),
        is_aci=rules.is_aci,
        least_struts=[rounded(own) for own in (ACI_STRUT, ACI_CAP_STRUT, ACI_BARE_STRUT)],
        softening=rounded(SOFTENING),
        ultimate_strain=rounded(min(ultimate_strain(rules, c) for c in basis.model.concretes), 2),
        model_factor=rounded(rules.model_factor),
        capacities=_capacities(findings) if findings.weakest.error else None,
        method=findings.weakest.check.clause,
        formulas=FORMULAS.get(rules.safety_format, ""),
        picture=figure_source(figure),
        checks=_checks(findings),
        gains=_gains(findings),
        ranking=wording.RANKING,
    )


def _ratio(check: Check) -> str:
    return NONE if check.utilisation is None else wording.ratio(check.utilisation)


def _result(check: Check) -> str:
    return "OK" if check.passed else "FAILS" if check.is_made else "NOT MADE"


def _checks(findings: Findings) -> Table:
    """Kind by kind. A combination's name may be long, so it goes by its number."""
    units, order = findings.basis.units, list(wording.KINDS)
    strength = {own.combination.name: f"U{n}" for n, own in enumerate(findings.strength, 1)}
    service = {own.combination.name: f"S{n}" for n, own in enumerate(findings.service, 1)}
    headings = ["Check", "Where", "Under", ">Demand", ">Limit", ">Ratio"]
    table = Table([*headings, "Result", "Clause"], wide=1)
    for check in sorted(findings.checks, key=lambda check: order.index(check.kind)):
        # One for strength and one for service may have the same name.
        numbers = strength | service if check.kind in IN_SERVICE else service | strength
        name = "the member" if check.name == check.combination else check.name
        table.add(
            wording.KINDS[check.kind],
            wording.where(replace(check, name=name, combination=None), units),
            numbers.get(check.combination or "", check.combination or NONE),
            *(wording.amount(value, check, units) for value in (check.demand, check.limit)),
            _ratio(check),
            _result(check),
            check.clause,
            note=check.note,
            fails=not check.passed,
        )
    return table


def _capacities(findings: Findings) -> Table:
    """In one of the fib's formats."""
    units, runs = findings.basis.units, [f">R, {run}" for run in findings.weakest.capacities]
    factors = [">γ_R", ">Test/FE: μ, V", ">γ_Rd"]
    table = Table(["Combination", ">Load E_d", *runs, *factors, ">R_d", ">E_d / R_d"])
    for row, found in enumerate(findings.strength, 1):
        own, error, check = found.resistance, found.error, found.check
        table.add(
            f"U{row}",
            *(number(load, "force", units) for load in (check.demand, *found.capacities.values())),
            f"{own.gamma_R:.3f}" if own else NONE,
            f"{error.mean:.3f}, {error.cov:.3f}" if error else NONE,
            f"{own.gamma_Rd:.3f}" if own else NONE,
            number(check.limit, "force", units),
            _ratio(check),
            fails=not check.passed,
        )
    return table


def _gains(findings: Findings) -> Table:
    table = Table(["Steel", "Gain in design resistance"], wide=1)
    for gain in findings.gains:
        table.add(gain.name, wording.gain_text(gain, findings.basis.units))
    return table
