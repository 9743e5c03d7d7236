"""A load hung from the soffit is lifted by its hangers, on any mesh."""

import pytest
from pytest import approx

import deepbeam


def wall_beam(size, **load):
    """Sixteen stirrups of 200 mm2 under the load, and a tie that does not yield."""
    return deepbeam.Model(
        units="SI",
        beam=dict(length=4000, depth=2000, width=200),
        concrete=dict(fc=30, ft=1.5),
        bars=[dict(y=80, area=3000, fy=500)],
        stirrups=[dict(from_=500, to=3500, spacing=200, area=200, cover=30, fy=400, fu=400)],
        supports=[dict(x=200, plate=400), dict(x=3800, plate=400)],
        loads=[dict(face="bottom") | load],
        mesh=dict(size=size),
        analysis=dict(self_weight=False),
    )


@pytest.mark.parametrize("size", [125, pytest.param(50, marks=pytest.mark.slow)])
def test_the_hangers_yield(size):
    capacity = wall_beam(size, from_=400, to=3600).run().capacity
    assert capacity == approx(16 * 200 * 0.4, rel=0.15)


def test_a_plate_between_hangers_converges():
    coarse, fine = (wall_beam(size, x=2000, plate=400).run().capacity for size in (125, 62))
    assert coarse == approx(fine, rel=0.1)
    assert fine > 2 * 200 * 0.4


def test_a_plate_carries_as_much_on_a_stirrup_as_between_two():
    def capacity(x):
        model = wall_beam(125, x=x, plate=150)
        stirrups = [dict(from_=500, to=3500, spacing=200, area=200, fy=400)]  # down to the face
        return model.with_values({"stirrups": stirrups}).run().capacity

    assert capacity(1900) == approx(capacity(2000), rel=0.25)


def test_stirrups_that_stop_short_of_the_load_do_not_lift_it():
    model = wall_beam(125, from_=1500, to=2500).with_values({"stirrups.1.bottom": 220})
    plain = model.with_values({"stirrups": []})
    assert model.run().capacity < 1.5 * plain.run().capacity
