"""A slender web fails as its diagonal crack slides; a deep one forms an arch."""

import pytest
from pytest import approx

import deepbeam

WIDTH, DEPTH, D, FC, RHO = 200, 500, 450, 40, 0.025
# EN 1992-1-1, 6.2.2, with no safety factor. It does not count steel beyond 2%.
SECTIONAL = 2 * 0.18 * (1 + (200 / D) ** 0.5) * (2 * FC) ** (1 / 3) * WIDTH * D / 1000


def beam(slenderness, **changes):
    span = 2 * slenderness * D
    tables = dict(
        units="SI",
        beam=dict(length=span + 400, depth=DEPTH, width=WIDTH),
        concrete=dict(fc=FC),
        bars=[dict(y=DEPTH - D, area=RHO * WIDTH * D, fy=600)],
        supports=[dict(x=x, plate=150) for x in (200, 200 + span)],
        loads=[dict(x=200 + span / 2, plate=150)],
        analysis=dict(self_weight=False),
    )
    return deepbeam.Model(**tables | changes)


@pytest.fixture(scope="module")
def slender():
    return beam(3).run()


def test_it_fails_near_its_sectional_strength_in_a_shear_span(slender):
    assert slender.status == "peak"
    assert slender.capacity == approx(SECTIONAL, rel=0.2)
    assert slender.failure.mode == "diagonal tension"
    assert slender.failure.gave_way == "a diagonal crack slid"
    assert "the stirrups 0%" in " ".join(slender.failure.evidence)
    assert 200 < slender.failure.place[0] < 200 + 3 * D
    assert not slender.summary["upper_bound"]


def test_the_run_ends_where_the_shear_of_statics_reaches_the_strength_of_the_crack(slender):
    crack = slender.raw.ending.crack
    assert crack.shear == approx(500 * slender.capacity, rel=0.005)
    assert crack.utilisation == approx(1, abs=0.01)
    assert (crack.foot[1], crack.head[1]) == approx((0, DEPTH), abs=1e-6)
    assert 200 < crack.foot[0] < crack.head[0] < 200 + 3 * D


def test_the_stirrups_on_the_crack_are_two_thirds_of_those_that_it_crosses():
    """The mean of 4 p (1 - p) over the depth."""
    crack = beam(3, stirrups=[dict(ratio=0.001, fy=500)]).run().raw.ending.crack
    crossed = 0.001 * 500 * WIDTH * abs(crack.head[0] - crack.foot[0])
    assert crack.stirrups == approx(2 / 3 * crossed, rel=0.02)


def test_the_arch_beyond_it_is_labelled_an_upper_bound(slender):
    arch = beam(3).with_values({"analysis.critical_crack": False}).run()
    assert arch.capacity > 1.1 * slender.capacity
    assert arch.summary["upper_bound"]
    assert f"{slender.capacity:.0f} kN" in arch.warnings[0]
    assert arch.trust.family is None


def test_a_deep_beam_goes_on_to_its_arch():
    deep = beam(1.25).run()
    assert deep.raw.critical_step is None
    assert deep.capacity > 2 * SECTIONAL


def test_stirrups_hold_the_crack_but_a_trace_of_them_does_not(slender):
    trace, least = (beam(3, stirrups=[dict(ratio=r, fy=500)]).run() for r in (2e-5, 0.0015))
    assert trace.capacity == approx(slender.capacity, rel=0.08)
    assert least.capacity > slender.capacity + 2 * 0.0015 * 500 * WIDTH * 0.9 * D / 1000


def test_stirrups_in_one_span_do_not_hold_the_other(slender):
    result = beam(3, stirrups=[dict(ratio=0.004, fy=500, to=200 + 3 * D)]).run()
    assert result.capacity == approx(slender.capacity, rel=0.1)
    assert result.failure.place[0] > 200 + 3 * D


def test_an_opening_in_the_shear_span_takes_its_concrete_from_the_crack(slender):
    hole = dict(x=200 + 1.5 * D, y=DEPTH / 2, width=300, height=200)
    result = beam(3, openings=[hole]).run()
    assert result.capacity < 0.8 * slender.capacity
    assert abs(result.failure.place[0] - hole["x"]) < DEPTH


def test_a_link_does_not_make_a_tie_for_the_plain_strip_under_an_opening():
    result = beam(
        1.25,
        beam=dict(length=1525, depth=800, width=WIDTH),
        openings=[dict(x=762.5, y=170, width=300, height=200)],
        bars=[dict(y=350, area=600, fy=500)],
        stirrups=[dict(area=200, spacing=370, from_=577.5, to=947.5, fy=500)],
    ).run()
    # The tie above the opening yields, with a lever arm of 0.9 d and a shear span of 562.5 mm.
    assert result.capacity > 2 * 600 * 0.5 * 0.9 * D / 562.5


def test_it_is_found_in_a_member_that_stands_upright(slender):
    span = 6 * D
    upright = beam(
        3,
        beam=dict(length=DEPTH, depth=span + 400, width=WIDTH),
        bars=[dict(x=DEPTH - D, area=RHO * WIDTH * D, fy=600)],
        supports=[
            dict(face="left", y=y, plate=150, fix=fix)
            for y, fix in ((200, "xy"), (200 + span, "x"))
        ],
        loads=[dict(face="right", y=200 + span / 2, plate=150)],
        analysis=dict(self_weight=False),
    ).run()
    assert upright.raw.critical_step is not None
    assert upright.capacity == approx(slender.capacity, rel=0.06)


SOFT_TIES = {
    "glass": dict(area=0.01 * WIDTH * D, E=45_000, material="frp", fu=1000),
    "light steel": dict(area=0.004 * WIDTH * D, E=200_000, fy=800),
}


def with_soft_tie(slenderness, tie, **changes):
    return beam(slenderness, bars=[dict(y=DEPTH - D) | SOFT_TIES[tie]], **changes).run()


def soft_sectional(slenderness, tie):
    """CSA S806-12, on b 0.9 d: 0.05 sqrt(d / a) (1 + (E rho)^(1/3)) fc^(1/3), for both spans."""
    stiffness = SOFT_TIES[tie]["E"] * SOFT_TIES[tie]["area"] / (WIDTH * D)
    stress = 0.05 * slenderness**-0.5 * (1 + stiffness ** (1 / 3)) * FC ** (1 / 3)
    return 2 * stress * WIDTH * 0.9 * D * 750 / (450 + D) / 1000


@pytest.mark.parametrize("tie", SOFT_TIES)
def test_a_soft_tie_loses_interlock_and_finds_no_arch(tie):
    result = with_soft_tie(2.6, tie)
    assert result.capacity == approx(soft_sectional(2.6, tie), rel=0.2)
    assert result.failure.mode == "diagonal tension"


def test_a_strut_takes_the_shear_past_such_cracks_in_a_deep_beam():
    assert with_soft_tie(1.5, "glass").capacity > 2 * soft_sectional(1.5, "glass")


@pytest.mark.slow
def test_interlock_is_lost_alike_in_the_whole_member_and_on_a_finer_mesh():
    half = with_soft_tie(2.6, "glass")
    for change in dict(analysis=dict(symmetry=False)), dict(mesh=dict(size=DEPTH / 32)):
        assert with_soft_tie(2.6, "glass", **change).capacity == approx(half.capacity, rel=0.1)


@pytest.mark.slow
def test_wide_cracks_under_little_shear_leave_a_beam_its_flexural_strength():
    area = 0.003 * WIDTH * D
    result = beam(6, bars=[dict(y=DEPTH - D, area=area, fy=500)]).run()
    lever_arm = D - area * 500 / (0.85 * FC * WIDTH) / 2
    assert 500 * result.capacity * 6 * D > area * 500 * lever_arm
    assert result.failure.mode == "flexure"
