"""A plate presses, drags and confines, but is no part of the member's section."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import deepbeam

WIDE = Path(__file__).parents[2] / "cases/wide_plate.toml"
# Under the wide plate's 4 bars of 20 mm at fu: the force times the lever arm, in kN mm.
ULTIMATE = 1257 * 0.625 * (930 - 1257 * 625 / (2 * 0.85 * 35 * 400))


def test_the_concrete_under_a_plate_shortens_as_it_does_under_a_pad(si_beam):
    """A bonded block of steel would hold it to almost nothing."""

    def shortening(bearing):
        loads = [{"x": x, bearing: 100, "force": 50} for x in (1000, 2000)]
        changes = {"loads": loads, "beam.depth": 400, "analysis.type": "linear", "mesh.size": 25}
        moved = si_beam.with_values(changes).run().probe([955, 1045], 399.9).displacement
        return np.diff(moved[:, 0])[0]

    assert shortening("plate") == approx(shortening("pad"), rel=0.15)


@pytest.mark.slow
def test_a_pull_on_the_ends_reaches_the_bars():
    tie = deepbeam.Model(
        units="SI",
        beam=dict(length=1500, depth=300, width=200),
        concrete=dict(fc=30),
        bars=[dict(y=y, area=600, fy=500, fu=550) for y in (50, 250)],
        supports=[dict(face="left", fix="xy")],
        loads=[dict(face="right", direction="right")],
    ).run()
    assert tie.capacity == approx(1200 * 550 / 1000, rel=0.05)


@pytest.mark.parametrize("upside_down", [False, True], ids=["load", "support"])
def test_a_long_plate_gives_no_more_than_the_load_at_its_ends(upside_down):
    tables = deepbeam.Model.from_file(WIDE).to_dict() | dict(analysis=dict(self_weight=False))
    if upside_down:  # the long plate is then the one support of a balanced cantilever
        tables["bars"][0]["y"] = 930
        tables["supports"] = [dict(x=2200, plate=1200), dict(face="left", y=500, fix="x")]
        tables["loads"] = [dict(x=x, plate=300) for x in (200, 4200)]
    capacity = deepbeam.Model(**tables).run().capacity
    at_yield = ULTIMATE / 1.25
    assert 2 * at_yield / 1700 < capacity < 2 * ULTIMATE / 1400
    ends = [dict(x=x, plate=50) for x in (1625, 2775)]
    on_its_ends = deepbeam.Model.from_file(WIDE).with_values(
        {"loads": ends, "analysis.self_weight": False}
    )
    assert capacity < 1.03 * on_its_ends.run().capacity


def test_a_support_that_is_pulled_holds_the_member_down(si_beam):
    """Its weight presses on both supports at first; the overhang's load then lifts the far one."""
    changes = {
        "bars": [dict(y=y, area=1200, fy=500) for y in (60, 940)],
        "stirrups": [dict(ratio=0.006, fy=500)],
        "supports": [dict(x=200, plate=400), dict(x=2200, plate=300)],
        "loads": [dict(x=2700, plate=300, force=400)],
        "stages": [dict(factor=1)],
    }
    result = si_beam.with_values(changes).run()
    weight = 2.4 * 9.81 * 3 * 0.2
    assert result.status == "limit"
    assert result.raw.curve.reactions[-1, 0, 1] / 1000 == approx(weight * 0.35 - 100, rel=0.01)
    assert abs(result.probe(200, 1).displacement[1]) < 0.05
