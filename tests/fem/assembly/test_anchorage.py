"""A bar that ends inside the concrete holds only what its bond can give it."""

from pathlib import Path

import pytest
from pytest import approx

import deepbeam

CASES = Path(__file__).parents[2] / "cases"


def lapped(lap, **keys):
    """Four bars of 32 mm, lapped at midspan."""
    changes = {"bars.1.to": 2700 + lap / 2, "bars.2.from": 2700 - lap / 2}
    changes |= {f"bars.*.{key}": value for key, value in keys.items()}
    return deepbeam.Model.from_file(CASES / "concrete/lap_50.toml").with_values(changes)


def load_at(stress):
    """In kN, with a lever arm of 0.95 d over the shear span of 1600 mm."""
    return 2 * stress * 3217 * 0.95 * 1110 / 1600 / 1000


def test_a_short_lap_carries_what_its_bond_can():
    result = lapped(150).run()
    pulled_out = 4 * 2.5 * 35**0.5 * 150 / 32  # fib Model Code 2010
    assert result.capacity == approx(load_at(pulled_out), rel=0.15)
    assert result.failure.mode == "anchorage"


def test_a_sound_lap_lets_the_tie_yield_with_no_warning():
    result = lapped(1500).run()
    assert load_at(500) < result.capacity < load_at(625)
    assert result.warnings == []


def test_bars_that_only_touch_leave_the_beam_its_cracking_load():
    result = lapped(0).with_values({"concrete.ft": 3.0}).run()
    cracking = 2 * 3.0 * 400 * 1200**2 / 6 / 1600 / 1000
    assert result.capacity == approx(cracking, rel=0.15)


@pytest.mark.parametrize(
    ("keys", "ends"),
    [
        ({}, None),
        (dict(from_=50, ends="plated"), None),
        (dict(from_=50, bond="perfect"), None),
        (dict(from_=50), ("free", "plated")),
        (dict(to=2950, ends=["plated", "hooked"]), ("plated", "hooked")),
        (dict(ends="free"), ("free", "free")),
        (dict(y=None, points=[[99, 99], [900, 99], [900, 900], [99, 99]]), None),
    ],
)
def test_which_ends_can_slip(si_beam, keys, ends):
    bar = {key: value for key, value in (dict(y=60, area=900, fy=500) | keys).items() if value}
    bond = si_beam.with_values({"bars": [bar]}).resolve().bars[0].bond
    assert (bond and bond.ends) == ends


def test_a_tie_with_room_to_anchor_is_as_strong_as_one_with_plates(si_beam):
    long = si_beam.with_values({"supports.1.x": 600, "supports.2.x": 2400, "bars.1.diameter": 16})
    short_of_the_faces = long.with_values({"bars.1.from": 40, "bars.1.to": 2960}).run()
    assert short_of_the_faces.capacity == approx(long.run().capacity, rel=0.03)
    assert short_of_the_faces.trust.family


@pytest.mark.slow
@pytest.mark.parametrize("lap", [50, 300])
def test_the_default_agrees_with_slip_all_along(lap):
    slipping = lapped(lap, bond="ribbed").run()
    assert lapped(lap).run().capacity == approx(slipping.capacity, rel=0.05)


@pytest.mark.slow
def test_a_tie_that_stops_on_its_bearing_pulls_out_on_the_default_mesh():
    model = deepbeam.Model.from_file(CASES / "transfer_unanchored_ribbed.toml")
    default = model.with_values({"bars.*.bond": "default"}).run()
    assert default.failure.mode == "anchorage"
    finer = model.with_values({"mesh.size": 60}).run()
    assert default.capacity == approx(finer.capacity, rel=0.1)
