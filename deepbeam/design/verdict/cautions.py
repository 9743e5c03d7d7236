"""What a verdict rests on that its reader might not expect."""

from __future__ import annotations

from collections.abc import Iterator

from deepbeam.design.loading.combinations import own_cases
from deepbeam.design.member.basis import Basis
from deepbeam.design.member.scope import weak_materials
from deepbeam.design.records import Findings, Strength
from deepbeam.design.steel.footings import goes_into_support, into_supports
from deepbeam.summary.targets import listed
from deepbeam.summary.trust import COARSER, rows_across
from validation.families import families

PULL = 0.005  # of all the reactions: less is round-off


def cautions_of(findings: Findings) -> list[str]:
    basis, weakest = findings.basis, findings.weakest
    found = [*weak_materials(basis), *basis.assumed, *weakest.warnings, *_unchecked_ends(basis)]
    found += [*_uplift(findings.strength), *_coarse_mesh(weakest)]
    found += [
        f"By its shape and loads, {part.name} is a {part.kind}. It has the detailing of a "
        f"{basis.kind_of(part)}, as design.member asks."
        for part in basis.member.parts
        if basis.kind_of(part) != part.kind
    ]
    kinds = {table.type for table in basis.design.combinations}
    if (cases := own_cases(basis)) and len(kinds) < 2:
        found.append(
            f"Nothing is known of the case {listed(cases)}, so in the code's combinations it is a "
            "variable load that may act in full, and for good. Give [[design.combinations]] for "
            "its true factors."
        )
    if weakest.resistance is None:
        found.append("The checks that need stresses are not made where a run stalled.")
    elif weakest.error and 0 < basis.rules.least_gamma_Rd < weakest.resistance.gamma_Rd:
        found.append("design.gamma_Rd is less than the tests call for, so it is not used.")
    return found


def _unchecked_ends(basis: Basis) -> list[str]:
    model, plated, continued = basis.model, {}, {}
    for bar, detail in zip(model.bars, basis.bars, strict=True):
        if into_supports(model, bar, detail) != bar:
            continued[bar.name] = True
        for kind, tip in zip(detail.ends, (bar.points[0], bar.points[-1]), strict=True):
            if not bar.stirrup and goes_into_support(model, tip):
                continued[bar.name] = True
            elif kind == "plated":
                plated[bar.name] = True
    found = {
        f"The end plates of {listed(list(plated))} are taken as full anchorage.": plated,
        f"The anchorage of {listed(list(continued))} is not checked where it is taken to go on "
        "into a fixed support.": continued,
    }
    return [sentence for sentence, names in found.items() if names]


def _uplift(strength: list[Strength]) -> Iterator[str]:
    pulled: dict[str, str] = {}
    for found in strength:
        if found.field is None:
            continue
        lifts = found.field.reactions[:, 1]
        pulls = lifts < -PULL * abs(lifts).sum()
        for support, does in zip(found.field.model.supports, pulls, strict=True):
            if does and support.contact.is_bearing:
                pulled.setdefault(support.contact.name, found.combination.name)
    for name, combination in pulled.items():
        yield (
            f"{name} holds the member down under {combination}. Anchor it for that, or give it "
            "lift_off = true. Overturning is not checked."
        )


def _coarse_mesh(weakest: Strength) -> Iterator[str]:
    if weakest.field is None:
        return
    solution = weakest.field.solution
    rows = rows_across(solution.model, solution.element_size)
    if rows < (tested := min(family.rows for family in families())) / COARSER:
        yield (
            f"The mesh is {rows:.0f} elements across, and the method was tested on "
            f"{tested:.0f}. A coarse mesh may be too strong: make mesh.size smaller."
        )
