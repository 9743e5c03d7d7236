"""Runs whose last steps are awkward must still end with the right verdict."""

import pytest

import deepbeam

TWO_STAGES = [dict(loads=[1]), dict(loads=[2])]


def run(**changes):
    tables = dict(
        units="SI",
        beam=dict(length=3400, depth=1000, width=250),
        concrete=dict(fc=30),
        bars=[dict(y=70, area=2000, fy=500)],
        supports=[dict(x=200, plate=250), dict(x=3200, plate=250)],
        loads=[dict(x=1700, plate=300, force=100)],
    )
    return deepbeam.Model(**tables | changes).run()


def two_loads(held):
    return [dict(x=1200, plate=300, force=held), dict(x=2200, plate=300, force=100)]


def test_a_light_tie_is_followed_past_the_cracking_dip_until_it_breaks():
    result = run(bars=[dict(y=70, area=300, fy=500, fu=625, rupture_strain=0.03)])
    assert result.summary["failure_mode"] == "bar rupture"
    at_fu = 300 * 625 * 0.92 / ((3000 - 150) / 4)  # kN: 4 M / L, less the plate's spread
    assert result.capacity == pytest.approx(at_fu, rel=0.1)


def test_without_a_tie_the_capacity_is_the_cracking_load():
    result = run(bars=[], concrete=dict(fc=30, ft=2.5))
    cracking = 2.5 * 250 * 1000**2 / 6 / 750 / 1000
    assert cracking < result.capacity < 1.6 * cracking
    assert result.deflection_at_peak < 1


def test_failure_under_a_load_that_was_to_be_held_gives_no_capacity():
    result = run(loads=two_loads(held=3000), stages=TWO_STAGES)
    assert result.capacity is None
    assert "failed in stage 1 of 2" in result.reason


@pytest.mark.slow
def test_collapse_under_a_held_load_after_the_peak_is_a_peak():
    result = run(loads=two_loads(held=700), stages=TWO_STAGES, analysis=dict(critical_crack=False))
    assert result.status == "peak"
    assert result.capacity > 700


def test_a_badly_cracked_beam_can_be_unloaded_and_pushed_again():
    again = run(stages=[dict(deflection=12), dict(load=0), {}])
    assert again.capacity == pytest.approx(run().capacity, rel=0.03)


def test_crushing_at_a_knife_edge_is_not_passed_off_as_the_members_capacity():
    result = run(loads=[dict(x=1700, plate=0)])
    assert "depends on the element size" in " ".join(result.summary["failure_evidence"])


def test_a_load_right_over_a_support_does_not_upset_the_summary():
    loads = [dict(x=200.00001, plate=0, force=1), dict(x=3350, plate=80, force=100)]
    assert run(loads=loads).summary["failure_mode"]


@pytest.mark.slow
@pytest.mark.parametrize("fc", [36, 38, 40])
def test_a_wall_that_crushes_all_at_once_has_its_squash_load(fc):
    result = run(
        beam=dict(length=2500, depth=2500, width=200),
        concrete=dict(fc=fc),
        bars=[dict(x=x, count=4, diameter=20, fy=550) for x in (100, 2400)],
        stirrups=[dict(ratio=0.004, angle=angle, fy=550) for angle in (0, 90)],
        supports=[dict(face="bottom", fix="xy")],
        loads=[dict(uniform=True, force=600)],
        analysis=dict(self_weight=True),
    )
    assert result.capacity == pytest.approx((fc * 500_000 + 4513 * 400) / 1000, rel=0.05)
