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
