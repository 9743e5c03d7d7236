"""A verification in words, in the model's units, for the terminal and the page alike."""

from __future__ import annotations

from math import ceil

from deepbeam.design.codes.sources import NOT_CHECKED, unconfirmed
from deepbeam.design.member.basis import Basis
from deepbeam.design.records import Check, Findings, Gain, worst
from deepbeam.design.steel.schedule import mass_in
from deepbeam.design.strength.ranking import MORE
from deepbeam.design.verdict.cautions import cautions_of
from deepbeam.summary.targets import listed
from deepbeam.units import Units, rounded

KINDS = {
    "strength": "strength",
    "tie": "tie",
    "stirrups": "stirrups",
    "strut": "strut",
    "node": "node",
    "bearing": "bearing",
    "shear": "shear",
    "shear_limit": "shear limit",
    "cantilever": "cantilever",
    "anchorage": "anchorage",
    "lap": "lap",
    "crack_width": "crack width",
    "steel_stress": "steel stress",
    "deflection": "deflection",
    "tension_steel": "least tie steel",
    "most_steel": "most steel",
    "support_steel": "bars at support",
    "web_steel": "least web steel",
    "web_spacing": "web spacing",
    "leg_spacing": "leg spacing",
    "size": "least size",
    "cover": "cover",
    "bar_spacing": "clear spacing",
    "fit": "fit in width",
}
NEGLIGIBLE = 1e-3  # of the limit: a smaller demand is shown as nothing
RANKING = f"Each entry was given {MORE:.0%} more area in turn, and the member solved again."
RESPONSIBLE = (
    "The engineer remains responsible for the design. Confirm each clause in your own copy of the "
    "code, and in your national annex."
)


def ratio(utilisation: float | None) -> str:
    """Rounded up, so that a check which fails never shows 1.00."""
    return "none" if utilisation is None else f"{ceil(100 * utilisation - 1e-7) / 100:.2f}"


def headline(findings: Findings) -> str:
    code = findings.basis.rules.code
    if findings.adequate:
        verdict = f"adequate to {code}"
    elif not findings.governing.is_made:
        verdict = f"NOT SHOWN to be adequate to {code}"
    else:
        verdict = f"NOT ADEQUATE to {code}"
    error = findings.weakest.error
    untested = "; nothing like it has been tested" * bool(error and not error.tested)
    return f"{verdict}, as {kinds(findings.basis)}{untested}"


def kinds(basis: Basis) -> str:
    """Such as "a slender beam and a dapped end"."""
    found = dict.fromkeys(basis.kind_of(part) for part in basis.member.parts)
    return listed([f"a {kind}" for kind in found])


def trust(findings: Findings) -> str:
    """Of the combination that governs."""
    found = findings.weakest
    error = found.error
    if error is None:
        return (
            "The stress field is a lower bound, in which concrete takes no tension. Its strengths "
            "are the code's, and none is fitted to tests."
        )
    score = f"test/FE has a mean of {error.mean:.2f} and a COV of {error.cov:.1%}"
    if error.tested:
        return f"The model factor is from {error.source}: {score}."
    reasons = "; ".join(found.trust.untested)
    return (
        f"Nothing like this member has been tested ({reasons}), so the model's error is "
        f"not known. Its factor is from {error.source}: {score}."
    )


def amount(value: float | None, check: Check, units: Units) -> str:
    if value is None:
        return "not found"
    if check.quantity == "ratio":
        return f"{rounded(100 * value, 3)}%"
    is_estimate = check.quantity == "stress" or check.kind in ("crack_width", "deflection")
    value *= abs(value) > NEGLIGIBLE * (check.limit or 0.0)
    return units.text(value, check.quantity, 3 if is_estimate else 4)


def where(check: Check, units: Units) -> str:
    place = check.place and (round(check.place[0]), round(check.place[1]))
    near = [f"near {units.point(place, 3)}"] if place else []
    under = [f"under {check.combination}"] if check.combination not in (None, check.name) else []
    return ", ".join([check.name, *near, *under])


def sentence(check: Check, units: Units) -> str:
    if not check.is_made:
        return f"{where(check, units)}: no answer. {check.note}"
    demand, limit = (amount(value, check, units) for value in (check.demand, check.limit))
    why = f". {check.note}" * (check.kind in ("strength", "cantilever") and bool(check.note))
    figure = "" if check.utilisation is None else f"{ratio(check.utilisation)}: "
    return f"{figure}{demand} against {limit}; {where(check, units)}{why}"


def worst_of_each_kind(findings: Findings) -> list[Check]:
    kinds = ([check for check in findings.checks if check.kind == kind] for kind in KINDS)
    return [worst(own) for own in kinds if own]


def gain_text(gain: Gain, units: Units) -> str:
    if gain.force is None:
        return "not known, as the run stalled"
    mass, unit = mass_in(units, gain.mass)
    if not gain.is_clear:
        return f"no clear gain from {rounded(mass, 3)} {unit} ({gain.share:+.1%})"
    each = units.text(gain.force / mass, "force", 2)
    return f"{each} per {unit}: {gain.share:+.1%} from {rounded(mass, 3)} {unit}"


def notes(findings: Findings) -> list[str]:
    rules = findings.basis.rules
    aci = "ACI 318-19 has no formula for crack widths, so they are those of EN 1992-1-1, 7.3.4."
    unchecked = (
        f"Not checked: {NOT_CHECKED[rules.code]}, the anchorage of stirrups, smeared steel and "
        "bars in compression, steel across the width under a narrow bearing, overturning, "
        "shrinkage, temperature, fire, fatigue, buckling, and anything out of the plane."
    )
    sources = (
        "The clauses were checked at second hand, against public copies, notes and other programs, "
        "and not against a printed code."
    )
    if missing := unconfirmed(rules, [check.clause for check in findings.checks]):
        names = listed([f'"{clause}"' for clause in missing])
        sources += f" Used here, but not checked against any source: {names}."
    return [*[aci] * rules.is_aci, unchecked, sources, RESPONSIBLE]


def describe(findings: Findings) -> str:
    units, governing = findings.basis.units, findings.governing
    rows = [("governed by", f"{KINDS[governing.kind]} ({governing.clause})")]
    for check in worst_of_each_kind(findings):
        flag = "" if check.passed else "FAILS " if check.is_made else "NOT CHECKED, "
        rows.append((KINDS[check.kind], flag + sentence(check, units)))
    rows.append(("trust", trust(findings)))
    for index, gain in enumerate(findings.gains):
        rows.append(("" if index else "add steel to", f"{gain.name}: {gain_text(gain, units)}"))
    if not findings.gains and (findings.utilisation or 0) > 1:
        rows.append(("add steel to", "--rank-steel, or rank_steel=True, finds where it does most."))
    return "\n".join(
        [
            f"{findings.basis.model.name}: {headline(findings)}",
            *(f"  {label:<17}{text}" for label, text in rows),
            *(f"Caution. {caution}" for caution in cautions_of(findings)),
            *notes(findings),
        ]
    )
