"""The stress along a bar, against beam theory and the bar's own geometry."""

import numpy as np
import pytest

import deepbeam

# Two loads of 10 kN, each 1000 mm from its support: 10 kN m between them.
SLENDER = dict(
    beam=dict(length=3200, depth=300, width=200),
    concrete=dict(fc=30, E=30_000),
    bars=[dict(name="tie", y=45, area=900, fy=500, bond="perfect")],
    supports=[dict(x=100, plate=100), dict(x=3100, plate=100)],
    loads=[dict(x=1100, plate=100, force=10), dict(x=2100, plate=100, force=10)],
    mesh=dict(size=30),
    analysis=dict(type="linear", self_weight=False),
)
RATIO = 200_000 / 30_000


def test_an_uncracked_bar_follows_the_moment(beam):
    tie = beam(**SLENDER).bar("tie")
    steel, concrete = RATIO * 900, 200 * 300
    centroid = (concrete * 150 + steel * 45) / (concrete + steel)
    inertia = concrete * (300**2 / 12 + (150 - centroid) ** 2) + steel * (centroid - 45) ** 2
    x = tie.xy[:, 0]
    stress = RATIO * 10e3 * np.minimum(1500 - np.abs(x - 1600), 1000) * (centroid - 45) / inertia
    clear = np.abs(x[:, None] - [100, 1100, 2100, 3100]).min(axis=1) > 300
    assert clear.sum() > 30 and tie.stress[clear] == pytest.approx(stress[clear], rel=0.02)
    assert tie.strain == pytest.approx(tie.stress / 200_000)
    assert tie.force == pytest.approx(tie.stress * 900 / 1000)
    assert tie.distance == pytest.approx(x) and tie.fy == 500 and not tie.slip.any()


@pytest.mark.slow
def test_a_cracked_bar_carries_the_moment_on_its_lever_arm(beam):
    # The closed form gives the concrete no tension, so this concrete has little.
    weak = dict(concrete=dict(fc=30, E=30_000, ft=0.5), stirrups=[dict(ratio=0.005, fy=500)])
    result = beam(**SLENDER | weak | dict(analysis=dict(self_weight=False)))
    step = result.step_at(110)
    tie, index = result.bar("tie", step), RATIO * 900 / (200 * 255)
    lever_arm = 255 * (1 - (np.sqrt(2 * index + index**2) - index) / 3)
    force = result.curve.load[step] / 2 * 1000 / lever_arm
    assert tie.force[np.abs(tie.xy[:, 0] - 1600) < 400].max() == pytest.approx(force, rel=0.05)


def test_a_bent_bar_of_a_half_model_is_read_from_its_first_point(beam):
    points = [(2300, 470), (2000, 70), (400, 70), (100, 470)]  # legs of 500, 1600 and 500
    bars = [dict(points=points, count=2, diameter=20, fy=500, bond="perfect")]
    half, whole = (
        beam(bars=bars, analysis=dict(type="linear", symmetry=symmetry))
        for symmetry in (True, False)
    )
    assert half.raw.mirror and not whole.raw.mirror
    bar, same = half.bar("bars[1]"), whole.bar("bars[1]")
    for axis, corners in enumerate(np.transpose(points)):
        expected = np.interp(bar.distance, [0, 500, 2100, 2600], corners)
        assert bar.xy[:, axis] == pytest.approx(expected)
    assert np.interp(bar.distance, same.distance, same.stress) == pytest.approx(bar.stress, abs=0.1)
    stress = half.plot_bar("bars[1]").axes[0]
    bends = [line.get_xdata()[0] for line in stress.lines if line.get_linestyle() == ":"]
    assert bends == pytest.approx([500, 2100]) and stress.get_xlim() == pytest.approx((0, 2600))


@pytest.mark.slow
def test_both_ends_of_a_bar_that_pulls_out_slip_inward(example):
    result = example("short_anchorage")
    bar = result.bar("bars[1]", -1)
    assert bar.slip[0] > 1 and bar.slip == pytest.approx(-bar.slip[::-1], abs=1e-6)
    assert bar.stress[0] < 0.1 * bar.stress.max()
    assert result.plot_bar("bars[1]", step=-1).axes[2].get_ylabel() == "Slip (mm)"


def test_one_stirrup_of_many_is_chosen_by_its_strain_or_its_place(beam):
    links = dict(area=100, spacing=400, fy=400, from_=400, to=2000)
    result = beam(stirrups=[links, dict(ratio=0.002, fy=400)], analysis=dict(type="linear"))
    each = [result.bar("stirrups[1]", near=(x + 150, 0)) for x in range(400, 2001, 400)]
    assert [bar.xy[0, 0] for bar in each] == pytest.approx(range(400, 2001, 400))
    most = max(each, key=lambda bar: np.abs(bar.strain).max())
    assert result.bar("stirrups[1]").strain == pytest.approx(most.strain)
    assert result.bar("stirrups[1]", 0).xy == pytest.approx(result.bar("stirrups[1]").xy)
    with pytest.raises(deepbeam.NotApplicable, match="smeared"):
        result.bar("stirrups[2]")
    with pytest.raises(deepbeam.InputError, match=r"from 'bars\[1\]', 'stirrups\[1\]'\.$"):
        result.bar("tie")
    for near in (600, (1, 2, 3), ("left", 0), (np.nan, 0)):
        with pytest.raises(deepbeam.InputError, match=r"\(x, y\) in mm"):
            result.bar("stirrups[1]", near=near)
