"""A pretensioned beam against elastic section analysis and Keenan's Eq. 16."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import deepbeam
from validation.criteria import describe
from validation.criteria.research import keenan

SPAN, WIDTH, DEPTH, COVER, AREA, MODULUS, FT = 4400, 200, 300, 50, 550, 30_000, 3.0


def prestressed(prestress, **tables):
    return deepbeam.Model(
        units="SI",
        beam=dict(length=SPAN + 200, depth=DEPTH, width=WIDTH),
        concrete=dict(fc=50, E=MODULUS, ft=FT),
        bars=[dict(y=COVER, area=AREA, diameter=8, fy=630, prestress=prestress)],
        supports=[dict(x=100, plate=100), dict(x=SPAN + 100, plate=100)],
        loads=[dict(from_=100, to=SPAN + 100, force=10)],
        **dict(analysis=dict(self_weight=False)) | tables,
    )


def midspan(raw, step):
    """The soffit's rise, and the bar's stress."""
    layout, frame = raw.layout, raw.frame(step)
    node = np.linalg.norm(layout.nodes - [SPAN / 2 + 100, 0], axis=1).argmin()
    piece = np.abs(layout.piece_ends[:, :, 0].mean(axis=1) - SPAN / 2 - 100).argmin()
    return frame.displacement[node, 1], frame.bar_stress[piece]


@pytest.mark.parametrize("prestress", [160, 290])
def test_the_effective_prestress_and_its_camber(prestress):
    rise, stress = midspan(prestressed(prestress, stages=[dict(load=1)]).run().raw, 0)
    moment, rigidity = prestress * AREA * (DEPTH / 2 - COVER), MODULUS * WIDTH * DEPTH**3 / 12
    assert stress == approx(prestress, rel=0.005)
    assert rise == approx(moment * SPAN**2 / (8 * rigidity), rel=0.02)


@pytest.mark.parametrize("prestress", [0, 160, 290])
def test_the_soffit_cracks_at_the_load_of_keenans_equation_16(prestress):
    """With ft for fr, as both say when the extreme fibre cracks. His Eq. 16 spreads the force
    over b d, not b h, which overstates the load by up to 4% here."""
    model = prestressed(prestress, stages=[dict(load=10)])
    beam = describe(model.resolve())
    expected = keenan.cracking_load(replace(beam, fr=FT)) * SPAN / 1000
    raw = model.with_values({"stages.1.load": 1.2 * expected, "analysis.step_scale": 0.1}).run().raw
    first = next(step for step in raw.steps if raw.frame(step).crack_width.any())
    assert raw.curve.load[first] / 1000 == approx(expected, rel=0.07)


def test_prestress_comes_before_a_pulse_and_closes_the_cracks_after_it():
    pulse = dict(shape="triangular", load=75, duration="80 ms")
    model = prestressed(
        290, pulses=[pulse], analysis=dict(type="dynamic", damping=0.3), mesh=dict(size=50)
    )
    raw = model.run().raw
    widest, last = (raw.frame(step).crack_width.max() for step in (raw.peak_step, raw.steps[-1]))
    assert widest > 0.02 and last < 0.05 * widest
    assert midspan(raw, raw.steps[-1]) == approx(midspan(raw, 0), rel=0.05)
