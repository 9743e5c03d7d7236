"""The notes name each clause that was used and that no source confirms."""

from deepbeam.design.codes.sources import unconfirmed
from deepbeam.design.member.reading import basis_of
from deepbeam.design.records import Check, Findings
from deepbeam.design.verdict.wording import notes

CREEP = "a usual value; EN 1992-1-1, Figure 3.1"


def findings(model, values, *clauses):
    checks = [Check("node", "load", 1.0, 2.0, "stress", clause) for clause in clauses]
    return Findings(basis_of(model.with_values(values)._whole), [], [], checks)


def unsourced(model, values):
    return unconfirmed(basis_of(model.with_values(values)._whole).rules, [])


def test_an_unknown_clause_is_named_once_and_a_confirmed_one_is_not(slender):
    found = findings(slender, {}, "EN 1992-1-1, 6.5.4", "EN 1992-1-1, 99.9", "EN 1992-1-1, 99.9")
    text = " ".join(notes(found))
    assert text.count("EN 1992-1-1, 99.9") == 1
    assert "6.5.4" not in text
    assert "not against a printed code" in text and "remains responsible" in text


def test_a_factor_needs_a_source_unless_the_user_gives_it(slender):
    assert CREEP in unsourced(slender, {})
    left = unsourced(slender, {"design.creep": 2.0})
    assert not [clause for clause in left if clause == CREEP or "[design]" in clause]


def test_only_the_constants_of_the_method_in_use_are_named(slender, deep):
    lesser, bond = "EN 1990, C7 (the factor 0.4)", "EN 1992-1-1, Figure 8.2"
    assert lesser in unsourced(slender, {"design.safety_format": "ecov"})
    assert lesser not in unsourced(slender, {})
    assert bond in unsourced(slender, {})
    assert bond not in unsourced(deep, {})
