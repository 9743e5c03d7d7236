"""The model factor, and the lengths that anchor a bar."""

from dataclasses import replace
from math import exp

import pytest
from pytest import approx

from deepbeam.design.codes.bond import Embedment, aci_development, eurocode_development
from deepbeam.design.codes.rules import rules_of
from deepbeam.design.codes.safety import ModelError, design_resistance, model_error
from deepbeam.modelfile.schema import Design
from deepbeam.summary.trust import Trust
from deepbeam_base.constants import INCH, PSI
from validation.families import families


def gamma_Rd(mean, cov, capacities=(1.5, 1.0), **given):
    rules = rules_of(Design(code="EN 1992-1-1", safety_format="ecov").model_copy(update=given))
    return design_resistance(rules, list(capacities), ModelError(mean, cov, "", True)).gamma_Rd


def test_the_model_factor_is_never_less_than_the_tests_or_the_book_ask():
    assert gamma_Rd(1.02, 0.15) == approx(exp(0.32 * 3.8 * 0.15) / 1.02)
    assert gamma_Rd(1.02, 0.15, gamma_Rd=1.06) == gamma_Rd(1.02, 0.15)
    assert gamma_Rd(1.02, 0.15, gamma_Rd=1.5) == 1.5
    assert gamma_Rd(1.2, 0.05) == 1.06


def test_a_characteristic_run_that_is_stronger_by_chance_gains_nothing():
    assert gamma_Rd(1, 0.15, (1.0, 1.2)) == gamma_Rd(1, 0.15, (1.1, 1.0))


def test_an_untested_member_has_the_worst_of_every_family():
    error = model_error(Trust(""))
    assert not error.tested
    assert all(error.mean <= known.mean and error.cov >= known.cov for known in families())


def test_a_few_tests_do_not_flatter_the_model():
    error = model_error(Trust("", "a few", 5, 1.2, 0.03))
    assert error.mean == 1 and error.cov > 0.1


@pytest.mark.parametrize(("good", "diameters"), [(True, 40), (False, 58)])
def test_the_eurocodes_usual_lengths_in_c25(good, diameters):
    """500 / 1.15 / (4 x 2.7 MPa), and that over 0.7."""
    bar = Embedment(20, 20, 20, 60, 25, 500, good, False)
    assert eurocode_development(bar, 1.5, 0).per_stress * 500 / 1.15 / 20 == approx(
        diameters, abs=0.5
    )


def test_a_hook_never_needs_more_room_than_a_straight_end():
    straight = Embedment(20, 30, 30, 70, 30, 500, True, False)
    ways = (eurocode_development(replace(straight, hooked=own), 1.5, 0) for own in (False, True))
    plain, hooked = (way.per_stress * 435 - way.tail for way in ways)
    assert hooked == approx(435 * 20 / (4 * 3.04) - 6 * 20, rel=0.01) and hooked < plain


def test_acis_simplified_length_is_its_general_one_at_a_confinement_of_one_and_a_half():
    """Table 25.4.2.3: fy db / (20 sqrt(fc)), and 1.3 times that for a top bar."""
    bar = Embedment(INCH, INCH, INCH, 3 * INCH, 4000 * PSI, 60_000 * PSI, True, False)
    for own, length in ((bar, 47.43), (replace(bar, good_bond=False), 61.66)):
        assert aci_development(own).per_stress * bar.fyk / INCH == approx(length, abs=0.01)
