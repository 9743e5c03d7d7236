"""A member carries its own weight, unless its model says otherwise."""

import pytest
from pytest import approx

WEIGHT = 2.4 * 9.81 * 3 * 1 * 0.2  # kN


@pytest.mark.parametrize(
    ("analysis", "weight"),
    [({}, WEIGHT), (dict(self_weight=False), 0), (dict(type="linear"), 0)],
)
def test_the_supports_carry_the_weight_before_any_load(si_beam, analysis, weight):
    changes = {"analysis": analysis, "loads.1.force": 10, "stages": [dict(factor=1)]}
    reactions = si_beam.with_values(changes).run().raw.curve.reactions[0]
    assert reactions[:, 1].sum() / 1000 == approx(weight, abs=0.02)


def long_beam(si_beam, area):
    """Its weight alone gives 86 kN m at midspan."""
    changes = {
        "beam": dict(length=16000, depth=400, width=300),
        "bars": [dict(y=50, area=area, fy=500)],
        "stirrups": [dict(ratio=0.006, fy=500)],
        "supports": [dict(x=x, plate=150) for x in (200, 15800)],
        "loads": [dict(x=8000, plate=150)],
        "mesh.size": 50,
    }
    return si_beam.with_values(changes).run()


def test_a_beam_whose_weight_is_most_of_its_load_still_fails_in_flexure(si_beam):
    result = long_beam(si_beam, 942)
    at_yield = 942 * 500 * (350 - 942 * 500 / (1.7 * 30 * 300)) / 1e6
    assert 4 * (at_yield - 86) / 15.6 < result.capacity < 4 * (1.25 * at_yield - 86) / 15.6
    assert result.failure.mode == "flexure"


def test_a_beam_too_weak_for_its_weight_has_no_capacity_and_says_why(si_beam):
    result = long_beam(si_beam, 226)
    assert result.capacity is None
    assert "weight" in result.reason and "prestress" not in result.reason
