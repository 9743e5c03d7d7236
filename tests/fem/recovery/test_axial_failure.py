"""Members loaded along their axis carry no shear, so none of them can fail in it."""

import re

import pytest
from pytest import approx

COLUMN_STEEL = dict(
    bars=[dict(x=x, area=1600, fy=500) for x in (50, 350)],
    stirrups=[dict(ratio=0.003, angle=0, fy=500)],
)


def standing(beam, length, depth, **changes):
    model = dict(
        beam=dict(length=length, depth=depth, width=200),
        concrete=dict(fc=40),
        bars=[],
        supports=[dict(face="bottom", fix="xy")],
        loads=[dict(x=length / 2, plate=length)],
    )
    return beam(**model | changes)


def mean_stress(failure):
    return float(re.search(r"mean stress of ([\d.]+) f", failure.evidence[-1])[1])


@pytest.mark.parametrize(("length", "depth"), [(200, 600), (3000, 2000)])
def test_a_prism_or_a_long_wall_crushes_under_its_load_over_its_area(beam, length, depth):
    result = standing(beam, length, depth)
    failure = result.failure
    assert (failure.mode, failure.gave_way) == ("axial compression", "the concrete crushed")
    assert mean_stress(failure) == approx(result.capacity * 1000 / (length * 200 * 40), abs=0.02)
    assert "shear" not in " ".join(failure.evidence)


def test_a_column_loaded_outside_its_kern_crushes_on_that_side(beam):
    failure = standing(beam, 400, 1600, loads=[dict(x=300, plate=200)], **COLUMN_STEEL).failure
    assert (failure.mode, failure.family) == ("axial compression", "flexure")
    assert failure.place[0] > 200 and mean_stress(failure) < 2 / 3


def test_a_column_pushed_sideways_fails_in_flexure(beam):
    loads = [dict(face="left", y=2300, plate=200)]
    assert standing(beam, 400, 2400, loads=loads, **COLUMN_STEEL).failure.mode.startswith("flexure")


def test_a_plain_tie_cracks_through_at_its_tensile_strength(beam):
    failure = standing(beam, 200, 1200, loads=[dict(x=100, plate=200, direction="up")]).failure
    assert (failure.mode, failure.gave_way) == ("axial tension", "a crack cut through the section")
    assert mean_stress(failure) == approx(1, abs=0.1)
