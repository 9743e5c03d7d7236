"""The two runs of a service combination, with mean strengths."""

from __future__ import annotations

from dataclasses import replace

from constitutive.properties import Concrete
from deepbeam.design.codes.materials import ACI_RUPTURE, LOWER_TENSILE, fck_of, root_of
from deepbeam.design.loading.combinations import Combination
from deepbeam.design.member.basis import LIVE, Basis, with_concretes
from deepbeam.design.runs import loaded, solve_or_retry
from deepbeam.modelfile import schema
from fem.model import AnalysisModel, Stage
from fem.solution import Solution


def is_live_last(basis: Basis, combination: Combination) -> bool:
    """In the long-term run, since ACI limits the deflection that the live load adds."""
    return basis.rules.is_aci and any(case == LIVE for case, _ in combination.loads(basis))


def serve(basis: Basis, combination: Combination, long_term: bool) -> Solution:
    """Up to the whole service load, which decides what cracks; in the long term, then down to the
    part that is sustained. Only those frames are kept, after the one that a last live load finds.
    """
    model, cases = loaded(basis, combination)
    is_split = long_term and is_live_last(basis, combination)
    last = tuple(index for index, case in enumerate(cases) if case == LIVE or not is_split)
    first = tuple(index for index in range(len(cases)) if index not in last)
    stages = [Stage(own, 1.0) for own in (first, last) if own]
    rising = len(stages)
    if long_term:
        model = _long_term(basis, model)
        for case in dict.fromkeys(cases):
            share = (combination.sustained or {}).get(case, 0.0) / combination.factors[case]
            own = tuple(index for index, other in enumerate(cases) if other == case)
            stages += [Stage(own, share)] * (share < 1)
    solution = solve_or_retry(
        replace(model, analysis=replace(model.analysis, stages=tuple(stages)))
    )
    ends = {int(solution.curve.stage[step]): step for step in solution.steps}
    kept = {step for stage, step in ends.items() if stage < rising} | {solution.steps[-1]}
    kept |= {solution.steps[0]} if is_split and not first else set()
    return replace(solution, stored={step: solution.stored[step] for step in kept})


def _long_term(basis: Basis, model: AnalysisModel) -> AnalysisModel:
    """The Eurocode has an effective modulus (Eq. 7.20). Its lower tensile strength halves the
    square of the cracking stress, as beta = 0.5 does for sustained load in Eq. 7.19.

    ACI multiplies the deflection instead. It finds that with its own modulus (Eq. 19.2.2.1.b), and
    with cracking at two thirds of the modulus of rupture (Table 24.2.3.5).
    """

    def aged(concrete: Concrete, table: schema.Concrete) -> Concrete:
        if not basis.rules.is_aci:
            modulus = concrete.E / (1 + basis.rules["creep"])
            return replace(concrete, E=modulus, ft=LOWER_TENSILE * concrete.ft)
        root = root_of(fck_of(concrete))
        return replace(
            concrete, E=table.E or 57_000 * root, ft=min(2 / 3 * ACI_RUPTURE * root, concrete.ft)
        )

    return with_concretes(basis.spec, model, aged)
