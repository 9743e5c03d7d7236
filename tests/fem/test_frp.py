"""Bars that are elastic until they break, against closed forms and the codes' shear formulas."""

import re

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

import deepbeam
from deepbeam.summary.criteria_table import criteria_table
from fem.assembly.structure import Structure
from fem.cracking.crack_sections import crack_sections
from fem.discretisation.discretise import discretise
from fem.dynamics.strain_rates import RateEffects

FC, WIDTH, D = 40, 200, 350
GLASS = dict(material="frp", fu=800, E=45_000)
STEEL_LINKS = dict(ratio=0.008, fy=500)


def beam(area, a, stirrups=(), size=50, **bar):
    span = 2 * a + 800
    return deepbeam.Model(
        units="SI",
        beam=dict(length=span + 400, depth=D + 50, width=WIDTH),
        concrete=dict(fc=FC),
        bars=[dict(y=50, area=area) | GLASS | bar],
        stirrups=list(stirrups),
        supports=[dict(x=x, plate=100) for x in (200, 200 + span)],
        loads=[dict(x=x, plate=100) for x in (200 + a, 200 + span - a)],
        mesh=dict(size=size),
        analysis=dict(self_weight=False),
    )


def moment(area):
    """By plane sections, with a parabola to 0.002 and a plateau to 0.0035, and no tension."""

    def block(top):  # its force over fc b c, and the depth of that force over c
        x = (np.arange(400) + 0.5) / 400
        stress = 1 - np.maximum(1 - x * top / 0.002, 0) ** 2
        return stress.mean(), 1 - stress @ x / stress.sum()

    def excess(top, bar):
        return block(top)[0] * FC * WIDTH * D * top / (top + bar) - area * GLASS["E"] * bar

    top, bar = 0.0035, brentq(lambda bar: excess(0.0035, bar), 1e-4, 1)
    if bar > GLASS["fu"] / GLASS["E"]:
        bar = GLASS["fu"] / GLASS["E"]
        top = brentq(excess, 1e-5, 0.0035, (bar,))
    return area * GLASS["E"] * bar * D * (1 - block(top)[1] * top / (top + bar))


def test_a_tie_breaks_at_its_strength_and_never_yields():
    result = deepbeam.Model(
        units="SI",
        beam=dict(length=400, depth=150, width=150),
        concrete=dict(fc=30),
        bars=[dict(y=75, area=200) | GLASS],
        supports=[dict(face="left", fix="xy")],
        loads=[dict(face="right", plate=True, direction="right")],
        mesh=dict(size=50),
    ).run()
    assert result.capacity == approx(200 * 0.8, rel=0.01)
    assert result.failure.mode == "bar rupture"
    assert result.events["yield"] is result.steel(-1)[0].yield_load is None
    assert result.yielded_bars(-1) == []
    assert "it has FRP bars" in result.trust.untested


@pytest.mark.parametrize("area", [150, pytest.param(250, marks=pytest.mark.slow)])
def test_a_light_tie_breaks_at_the_moment_of_plane_sections(area):
    result = beam(area, 1500, [STEEL_LINKS]).run()
    assert 500 * result.capacity * 1500 == approx(moment(area), rel=0.03)
    assert result.failure.mode == "bar rupture"


@pytest.mark.slow
@pytest.mark.parametrize("area", [700, 1400])
def test_over_a_heavy_tie_the_concrete_crushes(area):
    """The crushing strain follows from Gc and the mesh, so it is 0.0035 only roughly."""
    result = beam(area, 1500, [STEEL_LINKS], size=None).run()
    assert result.failure.gave_way == "the compression zone crushed"
    ratio = 500 * result.capacity * 1500 / moment(area)
    assert ratio == approx(1, abs=0.12)


@pytest.mark.slow
@pytest.mark.parametrize(("area", "modulus"), [(350, 45e3), (1400, 45e3), (700, 130e3)])
def test_shear_without_stirrups_is_near_csa_s806(area, modulus):
    """On b 0.9 d: 0.05 sqrt(d / a) (1 + (E rho)^(1/3)) fc^(1/3), and at least 0.11 sqrt(fc)."""
    result = beam(area, 3 * D, size=None, fu=1200, E=modulus).run()
    stress = 0.05 * 3**-0.5 * (1 + np.cbrt(modulus * area / WIDTH / D)) * np.cbrt(FC)
    shear = max(stress, 0.11 * FC**0.5) * WIDTH * 0.9 * D * min(750 / (450 + D), 1)
    assert 500 * result.capacity == approx(shear, rel=0.15)
    assert result.failure.mode == "diagonal tension"


def test_stirrups_hold_a_crack_with_their_stress_at_a_strain_of_0_004():
    def strength(**material):
        links = dict(area=30, spacing=150) | material
        return crack_sections(discretise(beam(1400, 1050, [links]).resolve())).stirrups

    assert strength(**GLASS).any()
    assert strength(**GLASS) == approx(strength(fy=0.004 * GLASS["E"]))


def test_a_fast_strain_strengthens_steel_alone():
    structure = Structure(
        discretise(beam(700, 1050, [dict(area=60, spacing=150, fy=400)]).resolve())
    )
    rates, fibres = RateEffects(structure), structure.tables.piece_fibres
    frp = fibres["E"] == GLASS["E"]
    fibres["strain"] = 1e-3
    rates.follow(1e-3, 1e-2)
    assert set(fibres["fy"][frp]) == set(fibres["fu"][frp]) == {800}
    assert fibres["fy"][~frp].min() > 480


def test_the_formulas_for_steel_say_so():
    lines = [line for group in criteria_table(beam(700, 1050).resolve()) for line in group.lines]
    assert {(line.in_range, "FRP" in line.remarks) for line in lines if line.applies} == {
        (False, True)
    }


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"bars.1.fy": 500}, "bars[1].fy: FRP does not yield"),
        ({"bars.1.E": None}, "bars[1].E is missing"),
        ({"bars.1.prestress": 900}, "is not below fu"),
        ({"stirrups": [dict(ratio=0.002) | GLASS]}, "Give spacing with area"),
    ],
)
def test_bad_frp_is_refused_with_its_cure(values, words):
    with pytest.raises(deepbeam.InputError, match=re.escape(words)):
        beam(700, 1050).with_values(values)
