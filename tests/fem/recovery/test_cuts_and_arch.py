"""Cracked members against statics."""

import numpy as np
import pytest

import deepbeam


@pytest.fixture(scope="module", params=["regular", "quadrilaterals", "triangles"])
def cracked(request, beam):
    return beam(mesh=dict(elements=request.param), stirrups=[dict(ratio=0.003, fy=500)])


@pytest.mark.parametrize("share", [0.1, 0.6, 1.0])
def test_vertical_cuts_match_statics(cracked, share):
    step = cracked.step_at(share * cracked.curve.load.max())
    reaction = cracked.curve.load[step] / 2
    for x in (450, 700, 1000, 1130, 1811):
        cut = cracked.cut(x=x, step=step)
        assert pytest.approx(reaction * np.sign(1200 - x), rel=0.01) == cut.V
        assert pytest.approx(reaction * (1000 - abs(x - 1200)) / 1000, rel=0.01) == cut.M
        assert abs(cut.N) < 0.01 * reaction


def test_an_inclined_cut_matches_statics(cracked):
    reaction, cut = cracked.curve.load.max() / 2, cracked.cut((400, 0), (1000, 900))
    cos, sin = np.array([600, 900]) / np.hypot(600, 900)
    assert pytest.approx((reaction * cos, reaction * sin), rel=0.01) == (cut.N, cut.V)
    assert pytest.approx(reaction * 0.5, rel=0.01) == cut.M
    tie, _ = cut.bars
    assert tie.place == pytest.approx((400 + 600 * 70 / 900, 70))
    assert tie.force == pytest.approx(tie.stress * 2)


def test_the_parts_of_an_inclined_cut_include_the_smeared_steel(cracked):
    cut = cracked.cut((400, 0), (950, 900))
    web = cut.bars[-1]
    assert web.smeared and web.force == pytest.approx(0.003 * 250 * 550 * web.stress / 1e3, 0.01)
    cos, sin = np.array([550, 900]) / np.hypot(550, 900)
    assert pytest.approx((web.force * cos, web.force * sin)) == (web.N, web.V)
    area = cut.width * np.hypot(550, 900) / len(cut.xy) / 1000
    concrete = np.array([cut.normal_stress @ area, cut.shear_stress @ area])
    parts = concrete + np.sum([(bar.N, bar.V) for bar in cut.bars], axis=0)
    assert parts == pytest.approx([cut.N, cut.V], abs=0.08 * np.hypot(cut.N, cut.V))
    assert not any(bar.smeared for bar in cracked.cut(x=700).bars)  # it runs along this cut


def test_an_arch_that_carries_most_of_the_shear_has_formed(example):
    result = example("two_concretes")
    assert result.events["arch"] is None  # its stirrups keep the tie's force uneven
    for step in (10, result.step_at(0.9 * result.capacity), result.peak_step):
        arch = result.arch(step)
        assert arch.formed == (max(strut.arch_share for strut in arch.struts) > 0.5)
        assert arch.formed == (result.curve.load[step] >= arch.formed_at)
    assert arch.formed


def test_a_cut_under_the_load_goes_on_through_its_plate(cracked):
    assert pytest.approx(cracked.curve.load.max() / 2, rel=0.01) == cracked.cut(x=1200).M


def test_the_stress_profile_adds_up_to_the_shear(beam):
    cut = beam(analysis=dict(type="linear"), mesh=dict(size=40)).cut(x=700)
    assert cut.shear_stress.mean() * 900 * 250 / 1000 == pytest.approx(50, rel=0.02)
    assert cut.normal_stress[0] > 0 > cut.normal_stress[-1]


def test_a_cut_through_an_opening_takes_both_chords(example):
    result = example("openings")
    model = result.raw.model
    x = np.mean(model.geometry.holes[0], axis=0)[0]
    cut, reaction = result.cut(x=x), result.raw.curve.reactions[result.peak_step, 0, 1] / 1000
    assert np.isnan(cut.normal_stress).any()
    assert pytest.approx(reaction, rel=0.01) == cut.V


def test_a_horizontal_cut_of_a_wall_carries_its_loads(example):
    result = example("squat_wall")
    axial = result.raw.model.loads[0].force / 1000 + 2.4 * 9.81 * 3 * (0.15 * 1.5 + 0.6 * 0.3)
    cut = result.cut(y=500)
    assert (cut.N, abs(cut.V)) == pytest.approx((-axial, result.capacity), rel=0.01)


def test_arch_and_beam_action_add_up_to_the_shear(cracked):
    arch, reaction = cracked.arch(), cracked.curve.load.max() / 2
    clear = (arch.x > 400) & (arch.x < 950)
    assert (arch.arch_shear + arch.beam_shear)[clear] == pytest.approx(reaction, rel=0.05)


def test_a_deep_beam_without_stirrups_is_a_strut_and_a_tie(beam):
    result = beam()
    arch, reaction = result.arch(), result.capacity / 2
    left, right = arch.struts
    assert arch.formed and arch.formed_at < result.capacity
    assert not result.arch(step=1).formed
    assert left.arch_share > 0.8 and left.angle == pytest.approx(right.angle)
    # At the support, the strut's thrust is the tie's force.
    tie = np.interp(700, arch.x, arch.tie_force)
    assert left.angle == pytest.approx(np.degrees(np.arctan2(reaction, tie)), abs=4)
    assert np.interp(700, arch.x, arch.thrust_y) == pytest.approx(
        70 + reaction * 500 / tie, rel=0.1
    )
    assert 0.5 < np.hypot(reaction, tie) * 1000 / (left.width * 250) / -left.stress < 1


def test_an_uncracked_slender_beam_has_only_beam_action(beam):
    result = beam(
        beam=dict(length=2400, depth=200, width=250),
        analysis=dict(type="linear"),
        bars=[dict(y=30, area=300, fy=500)],
    )
    arch = result.arch()
    assert abs(arch.struts[0].arch_share) < 0.1
    assert arch.formed_at is None


def test_what_has_no_arch_says_why(beam, example):
    for result, reason in (
        (example("squat_wall"), "pushed sideways"),
        (example("corbel"), "between two supports"),
        (beam(bars=[], analysis=dict(type="linear")), "no tie"),
    ):
        with pytest.raises(deepbeam.NotApplicable, match=reason):
            result.arch()
