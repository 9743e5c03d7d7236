"""Members whose verdict was worked out by hand. Each file opens with its calculation."""

from pathlib import Path

import pytest

import deepbeam
from deepbeam.design.records import IN_SERVICE, worst
from deepbeam.design.verdict.wording import kinds
from deepbeam.design.verify import findings_of

pytestmark = pytest.mark.slow
CASES = Path(__file__).parents[2] / "cases/design"


def case(name, values=None):
    return deepbeam.Model.from_file(CASES / f"{name}.toml").with_values(values or {})


def failed(findings):
    return {check.kind for check in findings.checks if not check.passed}


def worst_of_kind(findings, kind):
    return worst(check for check in findings.checks if check.kind == kind)


@pytest.mark.parametrize(
    ("name", "member", "by_hand"),
    [
        ("textbook_beam", "a slender beam", 0.87),
        ("pile_cap", "a pile cap", 0.82),
        ("sleeve", "a deep beam", 0.86),
        # Their trusses leave out web steel that has 60% and 190% of the tie's area.
        ("corbel_ok", "a corbel and a column", None),
        ("big_wall", "a deep beam", None),
    ],
)
def test_a_sound_member_passes(name, member, by_hand):
    found = findings_of(case(name)._whole)
    assert (failed(found), kinds(found.basis)) == (set(), member)
    assert by_hand is None or 0.75 <= found.utilisation / by_hand <= 1.10


@pytest.mark.parametrize(
    ("name", "kind", "by_hand"),
    [
        ("bearing_plate", "node", 3.07),
        ("bearing_aci", "node", 2.6),
        ("cap_token", "tie", 2.4),
        ("butt_joint", "lap", 3.0),
        ("column_bars", "shear", 1.21),
        ("aci_stirrup_grade", "shear", 1.19),
        ("live_together", "strength", None),
        ("plain_nib", "strength", None),
    ],
)
def test_a_weak_member_fails(name, kind, by_hand, without_service):
    found = without_service(case(name))
    assert {"strength", kind} <= failed(found)
    assert by_hand is None or 0.75 <= found.utilisation / by_hand <= 1.10


@pytest.mark.parametrize(
    ("name", "kind", "by_hand"),
    [
        ("nofit", "fit", 2.7),
        ("aci_stirrup_spacing", "web_spacing", 1.10),
        ("aci_deflection", "deflection", 1.23),
        ("short_tie", "support_steel", None),
    ],
)
def test_a_member_that_breaks_a_rule_fails(name, kind, by_hand, without_service):
    found = findings_of(case(name)._whole) if kind in IN_SERVICE else without_service(case(name))
    assert kind in failed(found)
    assert by_hand is None or worst_of_kind(found, kind).utilisation == pytest.approx(
        by_hand, rel=0.03
    )


def test_aci_caps_the_shear_in_a_corbel(without_service):
    found = without_service(case("corbel_ok", {"design.code": "ACI 318-19"}))
    by_hand = 0.75 * (3.31 + 0.08 * 40) * 400 * 450
    assert worst_of_kind(found, "shear_limit").limit == pytest.approx(by_hand, rel=1e-3)


@pytest.mark.parametrize(
    ("name", "kind"),
    [("cap_token", "cantilever"), ("bearing_plate", "bearing"), ("butt_joint", "lap")],
)
def test_an_assessment_fails_them_too(name, kind, without_service):
    assert kind in failed(without_service(case(name, {"design.safety_format": "partial"})))
