"""The design resistance by a stress field, with the checks behind it."""

from __future__ import annotations

from dataclasses import replace

from deepbeam.design.codes.safety import Resistance
from deepbeam.design.loading.combinations import Combination
from deepbeam.design.member.basis import Basis
from deepbeam.design.records import Check, Strength, worst
from deepbeam.design.runs import total_load, trust_of
from deepbeam.design.strength.anchorage import anchorage_checks
from deepbeam.design.strength.nodes import node_checks
from deepbeam.design.strength.shear import shear_checks
from deepbeam.design.strength.stress_field import stress_field
from deepbeam.design.strength.ties_and_struts import mechanism, strut_checks, tie_checks
from deepbeam.summary.cautions import warnings_of
from fem.model import AnalysisModel

FIELD_CLAUSES = "5.6.4 and 6.5", "23.3"
NO_FIELD = "No stress field was found."
LIMITED_BY = {
    "node": "the node at",
    "bearing": "the bearing at",
    "shear": "the shear in",
    "shear_limit": "the shear in",
}


def by_field(basis: Basis, combination: Combination, model: AnalysisModel) -> Strength:
    solution, field = stress_field(basis, model)
    name, load, factor = combination.name, total_load(solution), basis.rules.model_factor
    clause, trust = basis.rules.cite(*FIELD_CLAUSES), trust_of(solution, model)
    check = Check("strength", name, load, None, "force", clause, note=NO_FIELD)
    found = Strength(combination, field, check, [], trust, [], {"design": None})
    if field is None:
        return found
    beside = [*node_checks(basis, field), *shear_checks(basis, field)]
    what, place = mechanism(basis, field)
    multiple, check = field.multiple, replace(check, place=place)
    if over := [own for own in beside if own.is_made and own.severity * multiple > 1]:
        first = worst(over)
        multiple, what = 1 / first.severity, f"{LIMITED_BY[first.kind]} {first.name}"
        check = replace(check, place=first.place, clause=first.clause)
    checks = [*tie_checks(basis, field), *strut_checks(basis, field), *beside]
    checks += anchorage_checks(basis, field)
    if factor != 1:
        why = f" The limit is divided by {factor:.3g}, for design.gamma_Rd and design.beta."
        checks = [replace(c, limit=c.limit and c.limit / factor, note=c.note + why) for c in checks]
    return replace(
        found,
        check=replace(check, limit=multiple * load / factor, note=f"It is limited by {what}."),
        checks=checks,
        warnings=warnings_of(replace(solution, model=model)),
        capacities={"design": multiple * load},
        resistance=Resistance(multiple / factor, 1.0, factor),
    )
