"""A load's plate presses and drags, but is no part of the member's section."""

import numpy as np
from pytest import approx

import deepbeam


def test_the_concrete_under_a_plate_shortens_as_it_does_under_a_pad(si_beam):
    """A bonded block of steel would hold it to almost nothing."""

    def shortening(bearing):
        loads = [{"x": x, bearing: 100, "force": 50} for x in (1000, 2000)]
        changes = {"loads": loads, "beam.depth": 400, "analysis.type": "linear", "mesh.size": 25}
        moved = si_beam.with_values(changes).run().probe([955, 1045], 399.9).displacement
        return np.diff(moved[:, 0])[0]

    assert shortening("plate") == approx(shortening("pad"), rel=0.15)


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
