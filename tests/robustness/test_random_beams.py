"""Any valid beam, however unwise, ends in a result that can be read or in one clear message."""

import json

import numpy as np
import pytest
from hypothesis import HealthCheck, event, given, settings
from hypothesis import strategies as st

import deepbeam


def shares(low, high):
    return st.integers(round(1000 * low), round(1000 * high)).map(lambda value: value / 1000)


@st.composite
def beams(draw):
    depth = draw(st.integers(100, 1500))
    length, width = depth * draw(shares(0.6, 5)), draw(st.integers(50, 500))

    def contact(low, high):
        plate = draw(st.sampled_from([0.1, 0.02, 0, None]))
        size = {} if plate is None else dict(plate=plate * length)
        return dict(x=length * draw(shares(low, high)), **size)

    def some(make, least, most):
        return [make() for _ in range(draw(st.integers(least, most)))]

    def bar():
        return dict(
            y=depth * draw(shares(0.03, 0.3) | shares(0.7, 0.97)),
            from_=length * draw(shares(0, 0.3)),
            count=draw(st.integers(1, 5)),
            diameter=draw(st.sampled_from([12, 6, 25])),
            fy=draw(st.integers(250, 900)),
            bond=draw(st.sampled_from(["perfect", "ribbed", "plain"])),
        )

    def web():
        smeared = dict(ratio=draw(shares(0.001, 0.02)))
        separate = dict(spacing=depth / 3, area=0.001 * width * depth)
        angle = draw(st.sampled_from([90, 0, 45]))
        return dict(fy=400, angle=angle, **draw(st.sampled_from([smeared, separate])))

    def opening():
        size = min(depth, length) * draw(shares(0.05, 0.35))
        shape = draw(st.sampled_from([dict(diameter=size), dict(width=size, height=size)]))
        return dict(x=length * draw(shares(0.2, 0.8)), y=depth / 2, **shape)

    def load():
        face = draw(st.sampled_from(["top", "top", "bottom"]))
        return dict(face=face, force=draw(st.integers(1, 500)), **contact(0.05, 0.95))

    return dict(
        units="SI",
        beam=dict(length=length, depth=depth, width=width),
        concrete=dict(fc=draw(st.integers(10, 120))),
        bars=some(bar, 0, 2),
        stirrups=some(web, 0, 1),
        openings=some(opening, 0, 1),
        supports=[contact(0.06, 0.3), contact(0.7, 0.94)],
        loads=some(load, 1, 2),
        mesh=dict(
            size=depth / 6,
            elements=draw(st.sampled_from(["regular", "quadrilaterals", "triangles"])),
        ),
        analysis=dict(
            self_weight=draw(st.booleans()), cracks=draw(st.sampled_from(["rotating", "fixed"]))
        ),
    )


@pytest.mark.filterwarnings("error::RuntimeWarning")
@settings(max_examples=30, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
@given(beams())
def test_every_run_ends_in_a_result_or_a_clear_error(tables):
    try:
        result = deepbeam.Model(**tables).run()
    except deepbeam.InputError as error:
        event(f"refused: {str(error)[:12]}")
        assert any(key in str(error) for key in tables), "the message names no key"
        return
    event(result.status)
    json.dumps(result.summary, allow_nan=False)
    assert result.reason.endswith(".")
    assert np.isfinite(result.curve).all()
    if result.status == "peak":
        assert result.capacity == result.curve.load.max()
        # A critical shear crack ends a run at its peak.
        assert result.raw.ending.crack or result.capacity > result.curve.load[-1]
        assert result.capacity > 0
        assert result.summary["failure_mode"]
    else:
        assert result.capacity is None
        assert result.summary["failure_mode"] is None
    for reading in (result.cracks, result.trajectories, result.crushed_zones, result.arch):
        try:
            reading()
        except deepbeam.NotApplicable as refusal:
            assert str(refusal).endswith(".")
