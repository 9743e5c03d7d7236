"""Crack widths, steel stress and deflection under a service combination."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from deepbeam.design.loading.combinations import Combination
from deepbeam.design.member.basis import Basis
from deepbeam.design.records import Check, Service, Widths, first_largest, point, under
from deepbeam.design.service.crack_widths import CrackWidths
from deepbeam.design.service.deflection import deflection_checks
from deepbeam.design.service.runs import is_live_last
from deepbeam.summary.ending import reason_of
from fem.solution import Solution


def judge_service(
    basis: Basis, combination: Combination, short: Solution, long: Solution
) -> Service:
    rules = basis.rules
    for term, run in (("short", short), ("long", long)):
        if run.status != "limit":
            note = f"The {term}-term run did not reach this load. {reason_of(run)}"
            clause = rules.clause("crack_width")
            check = Check("crack_width", "all steel", None, None, "length", clause, note=note)
            return Service(combination, [], [], [], under(combination, [check]))
    now = CrackWidths(basis, short, short.steps[-1], long_term=False).along_all_steel()
    later = crept = CrackWidths(basis, long, long.steps[-1], long_term=True).along_all_steel()
    # With creep and the lower tensile strength it may crack, though at first it did not.
    if (whole := long.steps[int(is_live_last(basis, combination))]) != long.steps[-1]:
        crept = CrackWidths(basis, long, whole, long_term=True).along_all_steel()
    # The Eurocode limits what is sustained. ACI's limits are on the whole service load.
    checks = [
        *_crack_checks(basis, later, "Long term, under the sustained load."),
        *_crack_checks(basis, now if rules.is_aci else [], "Short term, under the whole load."),
        *_stress_checks(basis, now + crept),
        *deflection_checks(basis, combination, long),
    ]
    both = (replace(a, width=np.maximum(a.width, b.width)) for a, b in zip(now, later, strict=True))
    limited = list(both) if rules.is_aci else later
    return Service(combination, now, later, limited, under(combination, checks))


def _crack_checks(basis: Basis, widths: list[Widths], note: str) -> Iterator[Check]:
    limit, clause = basis.rules["crack_width"], basis.rules.clause("crack_width")
    for along in widths:
        at = first_largest(along.width)
        width, place = float(along.width[at]), point(along.xy[at]) if along.width[at] else None
        working = " It does not crack."
        if width:
            spacing, text = along.spacing[at], basis.units.text
            working = (
                f" By EN 1992-1-1, 7.3.4, with σs = {text(along.stress[at], 'stress', 3)}: sr,max "
                f"is {text(spacing, 'length', 3)}, and the strain is {1000 * width / spacing:.2f}‰."
            )
        yield Check(
            "crack_width", along.name, width, limit, "length", clause, place, note + working
        )


def _stress_checks(basis: Basis, widths: list[Widths]) -> Iterator[Check]:
    share, clause = basis.rules["steel_stress"], basis.rules.clause("steel_stress")
    for along in widths:
        at, limit = first_largest(along.stress), share * along.fyk
        stress, place = float(along.stress[at]), point(along.xy[at]) if along.stress[at] else None
        fyk = basis.units.text(along.fyk, "stress")
        note = f"In tension at a crack, under the whole load. The limit is {share:g} × {fyk}."
        yield Check("steel_stress", along.name, stress, limit, "stress", clause, place, note)
