"""The implicit gradient, against its solution in one dimension."""

import numpy as np
from pytest import approx

import deepbeam
from fem.cracking.averaging import Average
from fem.discretisation.discretise import discretise

LENGTH = 150.0


def test_a_step_is_smoothed_over_the_length():
    model = deepbeam.Model(
        units="SI",
        beam=dict(length=4000, depth=200, width=100),
        concrete=dict(fc=30),
        supports=[dict(x=x, plate=0) for x in (0, 4000)],
        loads=[dict(uniform=True)],
        mesh=dict(size=25),
    )
    layout = discretise(model.resolve()).solved
    lengths, ones = np.full(len(layout.cells), LENGTH), [np.ones(len(layout.point_cell))]
    distance = layout.nodes[layout.cells, 0].mean(axis=1) - 1000
    assert Average(layout, lengths).of_points(ones)[0] == approx(1.0)
    smoothed = Average(layout, lengths).of_points([np.sign(distance)[layout.point_cell]])[0]
    assert smoothed == approx(np.sign(distance) * (1 - np.exp(-abs(distance) / LENGTH)), abs=0.02)
