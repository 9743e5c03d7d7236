"""The design resistance to one combination, in any safety format."""

from __future__ import annotations

from dataclasses import replace

from deepbeam.design.loading.combinations import Combination
from deepbeam.design.member.basis import Basis
from deepbeam.design.records import Strength, under
from deepbeam.design.runs import loaded
from deepbeam.design.strength.assessment import by_assessment
from deepbeam.design.strength.resistance import by_field


def judge_strength(basis: Basis, combination: Combination) -> Strength:
    model = loaded(basis, combination)[0]
    found = (by_assessment if basis.rules.is_assessment else by_field)(basis, combination, model)
    check = replace(found.check, combination=combination.name)
    return replace(found, check=check, checks=under(combination, found.checks))
