"""Pairs of ordinary beams that a criterion with exemptions gets wrong."""

from functools import cache
from pathlib import Path

import pytest
from pytest import approx

import deepbeam
from benchmarks.size_effect import general_method

CASES = Path(__file__).parents[1] / "cases" / "concrete"


@cache
def result(name):
    return deepbeam.Model.from_file(CASES / f"{name}.toml").run()


@pytest.mark.parametrize(
    ("plain", "changed", "within"),
    [("slender", "slender_column_bars", 0.02), ("no_top_bars", "top_bars", 0.1)],
)
def test_bars_that_do_not_hold_the_crack_add_little(plain, changed, within):
    assert result(changed).capacity == approx(result(plain).capacity, rel=within)


@pytest.mark.parametrize(
    ("less", "more"), [("separate_stirrups_250", "separate_stirrups_500"), ("tie_1600", "tie_4800")]
)
def test_more_steel_carries_more(less, more):
    assert result(more).capacity > 1.05 * result(less).capacity


def test_stirrups_add_what_a_truss_gives_them():
    """Its struts lie at 45 to 22 degrees, in both spans."""
    at_45 = 2 * (0.0008 - 0.0005) * 500 * 300 * 0.9 * 900 / 1000
    rise = result("stirrups_0080").capacity - result("stirrups_0050").capacity
    assert at_45 < rise < 2.5 * at_45


def test_a_large_strong_beam_is_near_the_general_method_and_needs_no_warning():
    shear = general_method(d=2000, a_over_d=3, rho=0.016, fc=85, width=500)
    assert 0.8 < result("large_strong").capacity / (2 * shear) < 1.3
    assert not result("large_strong").warnings


def test_held_tension_does_not_stall_a_run():
    assert result("axial_tension").status == "peak"
