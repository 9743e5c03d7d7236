"""ACI's deflections (24.2) against the hand formulas, in kip and inches."""

from math import sqrt

import pytest
from pytest import approx

import deepbeam
from deepbeam.design.loading.combinations import combinations_of
from deepbeam.design.member.reading import basis_of
from deepbeam.design.service.deflection import deflection_checks
from deepbeam.design.service.runs import serve

INCH, EC, GROSS, WEIGHT = 25.4, 57 * sqrt(4000), 12 * 18**3 / 12, 0.225
BARS = dict(count=3, size="#8", fyk="Grade 60")


def stiffness(moment, top=0.0):
    """Ec Ie of a beam of 12 by 18 in, with three #8 at d = 15.5 in."""
    pulled, pressed = 29_000 / EC * 2.37, (29_000 / EC - 1) * top
    both = pulled + pressed
    x = (sqrt(both**2 + 24 * (pulled * 15.5 + pressed * 2.5)) - both) / 12
    cracked = 4 * x**3 + pulled * (15.5 - x) ** 2 + pressed * (x - 2.5) ** 2
    share = min(2 / 3 * 7.5 * sqrt(4000) / 1000 * GROSS / 9 / moment, 1) ** 2
    return EC * cracked / (1 - share * (1 - cracked / GROSS))


def deflections(length, supports, loads, levels=(2.5,), **design):
    model = deepbeam.Model(
        units="US",
        design=dict(code="ACI 318-19") | design,
        beam=dict(length=length, depth=18, width=12),
        concrete=dict(fck=4000),
        bars=[dict(y=y, **BARS) for y in levels],
        stirrups=[dict(ratio=0.003, fyk="Grade 60")],
        supports=supports,
        loads=[dict(case=case, uniform=True, intensity=f"{w} kip/ft") for case, w in loads.items()],
        mesh=dict(size=6),
    )
    basis = basis_of(model._whole)
    combination = combinations_of(basis)[1][-1]
    return list(deflection_checks(basis, combination, serve(basis, combination, True)))


def simple(span, loads, **more):
    return deflections(span + 12, [dict(x=x, pad=8) for x in (6, span + 6)], loads, **more)


def sag(span, load, top=0.0):
    return 5 * load / 12 * span**4 / 384 / stiffness(load / 12 * span**2 / 8, top)


def test_a_shallow_beam_fails_in_the_long_term():
    later, live = simple(336, dict(dead=0.32, live=0.09))
    at_once = sag(336, 0.635)
    assert later.demand / INCH == approx(at_once * (1 + 0.572 / 0.635), rel=0.02)
    assert later.limit / INCH == approx(1.4) and not later.passed
    assert live.demand / INCH == approx(at_once - sag(336, 0.545), rel=0.02)
    assert live.limit / INCH == approx(336 / 360)


@pytest.mark.slow
def test_compression_steel_lessens_the_multiplier_and_the_dead_load_may_be_only_weight():
    later, live = simple(336, dict(live=0.5), levels=(2.5, 15.5), creep=1.4)
    at_once, share = sag(336, WEIGHT + 0.5, 2.37), (WEIGHT + 0.15) / (WEIGHT + 0.5)
    factor = 1.4 / (1 + 50 * 2.37 / 12 / 15.5)
    assert later.demand / INCH == approx(at_once * (factor * share + 1 - share), rel=0.02)
    assert live.demand / INCH == approx(at_once - sag(336, WEIGHT, 2.37), rel=0.02)


@pytest.mark.slow
def test_a_beam_as_deep_as_the_table_needs_no_calculation_unless_a_limit_is_given():
    (by_depth,) = simple(280, dict(dead=1.2))
    assert (by_depth.demand / INCH, by_depth.limit / INCH) == approx((280 / 16, 18))
    (found,) = simple(280, dict(dead=1.2), span_over_deflection=240)
    assert found.demand / INCH == approx(2 * sag(280, 1.425), rel=0.02) and not found.passed


@pytest.mark.slow
def test_a_cantilever():
    wall = [dict(face="left", fix="xy")]
    (found,) = deflections(150, wall, dict(dead=0.6), levels=(15.5,))
    load = (0.6 + WEIGHT) / 12
    at_once = load * 150**4 / 8 / stiffness(load * 150**2 / 2)
    assert found.demand / INCH == approx(2 * at_once, rel=0.08)
    assert found.limit / INCH == approx(150 / 240, rel=0.01)


@pytest.mark.slow
def test_the_eurocode_limits_a_cantilevers_sag_by_its_own_length():
    wall, pads = [dict(face="left", fix="xy")], [dict(x=x, pad=8) for x in (6, 150)]
    (sagging,) = deflections(100, wall, dict(dead=0.3), (15.5,), code="EN 1992-1-1")
    assert sagging.limit / INCH == approx(100 / 250, rel=0.01)
    _, lifting = deflections(186, pads, dict(dead=0.3), (2.5, 15.5), code="EN 1992-1-1")
    assert lifting.limit / INCH == approx(2 * 36 / 250)
