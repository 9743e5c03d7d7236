"""The default check of strength, against sections and trusses by hand. Loads are in kN."""

from math import pi, sqrt

import pytest
from pytest import approx
from structuralcodes.codes import ec2_2004 as ec2

import deepbeam
from deepbeam.design.loading.combinations import Combination
from deepbeam.design.member.reading import basis_of
from deepbeam.design.strength.checks import judge_strength

slow = pytest.mark.slow
FYD, D, SPAN = 500 / 1.15, 545, 5.4
ACI = {"design.code": "ACI 318-19", "bars.*.fyk": 420}
FLOOR = [dict(case="dead", uniform=True, intensity="50 kN/m")]


def area(count, diameter):
    return count * pi * diameter**2 / 4


def resisting_moment(steel, fy=FYD, fc=20, width=300):
    """In kN m."""
    return steel * fy * (D - steel * fy / (2 * width * fc)) / 1e6


@pytest.fixture(scope="module")
def beam():
    steel = dict(fyk="B500B", from_=30, to=5970, ends="hooked")
    return deepbeam.Model(
        units="SI",
        design=dict(code="EN 1992-1-1"),
        beam=dict(length=6000, depth=600, width=300),
        concrete=dict(fck=30),
        bars=[
            dict(name="tie", y=55, count=4, diameter=20, **steel),
            dict(name="top", y=545, count=2, diameter=12, **steel),
        ],
        stirrups=[dict(name="links", legs=2, diameter=10, spacing=200, cover=30, fyk="B500B")],
        supports=[dict(x=300, pad=300), dict(x=5700, pad=300)],
        loads=[dict(case="dead", x=3000, pad=300, force=100)],
        analysis=dict(self_weight=False),
        mesh=dict(size=75),
    )


def judged(model, values):
    basis = basis_of(model.with_values(values)._whole)
    return judge_strength(basis, Combination("all", {"dead": 1.0}))


def worst(found, kind):
    return max((c for c in found.checks if c.kind == kind), key=lambda check: check.severity)


@slow
def test_the_resistance_does_not_depend_on_the_size_of_the_load(beam):
    expected = 1000 * resisting_moment(area(4, 20)) / (SPAN / 4 - 0.3 / 8)
    for force in (1, 5000):
        assert judged(beam, {"loads.1.force": force}).check.limit == approx(expected, rel=0.03)


def test_aci_has_the_phi_of_flexure_unless_one_phi_is_given(beam):
    nominal = 1000 * resisting_moment(area(4, 20), 420, 25.5) / (SPAN / 4 - 0.3 / 8)
    assert judged(beam, ACI).check.limit == approx(0.9 * nominal, rel=0.03)
    assert judged(beam, ACI | {"design.phi": 0.7}).check.limit == approx(0.7 * nominal, rel=0.03)


@slow
def test_a_model_factor_and_a_reliability_class_divide_the_resistance(beam):
    plain, own = judged(beam, {}), judged(beam, {"design.gamma_Rd": 1.2, "design.beta": 4.3})
    assert own.check.limit == approx(plain.check.limit / 1.2 / 1.1)
    assert worst(own, "node").severity == approx(1.2 * 1.1 * worst(plain, "node").severity)


def test_light_stirrups_carry_no_more_than_the_flattest_truss(beam):
    found = judged(
        beam, {"bars.1.diameter": 32, "stirrups.1.diameter": 6, "stirrups.1.spacing": 150}
    )
    truss = ec2.VRds(area(2, 6), 150, 0.9 * D, 21.801, 500)
    assert found.check.limit / 2 == approx(truss, rel=0.01)


@pytest.mark.parametrize("stirrups", [[], [dict(ratio=0.0007, fyk=500)]])
def test_a_web_with_less_than_the_least_steel_has_the_strength_of_none(beam, stirrups):
    """At d from the face, under a floor."""
    found = judged(beam, {"stirrups": stirrups, "loads": FLOOR})
    plain = ec2.VRdc(30, D, area(4, 20), 300, 0, 180_000, 20)
    assert found.check.severity == approx(50 * (2550 - D) / plain, rel=0.04)


def test_a_load_near_a_support_counts_in_part_without_stirrups(beam):
    """The gap is d, so a half of it counts."""
    found = judged(beam, {"stirrups": [], "loads.1.x": 600 + D})
    shear = worst(found, "shear")
    assert shear.demand == approx(0.5 * 100e3 * (1 - (300 + D) / 5400), rel=0.01)


@slow
def test_only_steel_holds_a_hung_load(beam):
    hung = [dict(case="dead", face="bottom", from_=1000, to=5000, force=100, direction="down")]
    assert judged(beam, {"loads": hung, "stirrups": []}).check.severity > 3
    by_hand = 100 * (SPAN / 4 - 4 / 8) / resisting_moment(area(4, 20))
    assert judged(beam, {"loads": hung}).check.severity == approx(by_hand, rel=0.05)


@slow
def test_two_spans_form_their_hinges(beam):
    supports = [dict(x=x, pad=100) for x in (100, 3000, 5900)]
    values = {"supports": supports, "bars.*.count": 2, "bars.*.diameter": 16, "mesh.size": 40}
    found = judged(beam, values | {"loads": FLOOR})
    assert found.check.severity == approx(50 * 2.9**2 / 11.66 / resisting_moment(402), rel=0.1)


@slow
def test_a_bearing_may_hold_an_overhang_down(beam):
    values = {"supports.2.x": 3700, "loads.1.x": 5700, "bars.2.diameter": 25}
    by_hand = 100 * (2.0 - 0.06) / resisting_moment(area(2, 25))
    assert judged(beam, values).check.severity == approx(by_hand, rel=0.05)


@slow
def test_a_bearing_may_reach_the_end_of_the_beam(beam):
    """Where the bars have stopped, so that an even pressure would split off the cover."""
    values = {"supports.1.x": 150, "supports.2.x": 5850, "loads": FLOOR, "bars.*.ends": "free"}
    by_hand = 50 * (5.7**2 - 0.3**2) / 8 / resisting_moment(area(4, 20))
    assert judged(beam, values | {"mesh.size": 40}).check.severity == approx(by_hand, rel=0.03)


@slow
def test_a_short_nib_does_not_hang_on_the_cover_of_its_corner(beam):
    outline = [[120, 0], [6000, 0], [6000, 600], [0, 600], [0, 200], [120, 200]]
    values = {"beam": dict(outline=outline, width=300), "supports.1": dict(x=55, pad=100)}
    values |= {"bars.1.from": 150, "bars.2.from": 150, "stirrups.1.from": 170, "mesh.size": 50}
    assert not judged(beam, values).check.passed


@slow
def test_hanger_bars_are_not_lapped_with_the_main_bars_that_they_meet(beam):
    tie, top = beam.to_dict()["bars"]
    short, light = tie | {"to": 5000, "ends": "free"}, top | {"y": 55, "from": 4700, "ends": "free"}
    assert "lap" not in {c.kind for c in judged(beam, {"bars": [short, light, top]} | ACI).checks}


@slow
@pytest.mark.parametrize("size", [190, 90])
def test_a_walls_mesh_goes_on_into_its_footing(size):
    """All 12 pairs of its bars yield."""
    steel = dict(fyk="B500B", legs=2, diameter=10, spacing=200, cover=30)
    wall = deepbeam.Model(
        units="SI",
        design=dict(code="EN 1992-1-1"),
        beam=dict(length=3000, depth=6000, width=250),
        concrete=dict(fck=30),
        bars=[dict(x=x, count=4, diameter=20, fyk="B500B", ends="plated") for x in (135, 2865)],
        stirrups=[steel | dict(from_=400, to=2600), steel | dict(angle=0)],
        supports=[dict(face="bottom", fix="xy")],
        loads=[dict(case="dead", face="left", y=5800, plate=400, force=400)],
        analysis=dict(self_weight=False),
        mesh=dict(size=size),
    )
    mesh, ends = 12 * area(2, 10) * FYD, area(4, 20) * FYD
    block = mesh / (250 * 20)  # the bars at the two ends balance each other
    moment = ends * 2730 + mesh * (1500 - block / 2)
    assert judged(wall, {}).check.severity == approx(400e3 * 5800 / moment, rel=0.1)


def lapped(beam, overlap):
    tie, top = beam.to_dict()["bars"]
    left = tie | {"to": 3000 + overlap / 2, "ends": ["hooked", "free"]}
    return {"bars": [left, tie | {"from": 3000 - overlap / 2, "ends": ["free", "hooked"]}, top]}


@slow
def test_a_short_lap_carries_what_its_bond_allows(beam):
    """fbd = 3.04 MPa, alpha_2 = 0.92 for a clear spacing of 43 mm, and alpha_6 = 1.5."""
    found = judged(beam, lapped(beam, 500) | {"mesh.size": 40})
    alpha_2 = 1 - 0.15 * ((300 - 110) / 3 - 20 - 2 * 20) / 2 / 20
    stress = 500 * 4 * 3.04 / (20 * 1.5 * alpha_2)
    by_hand = 100 * (SPAN / 4 - 0.3 / 8) / resisting_moment(area(4, 20), stress)
    assert found.check.severity == approx(by_hand, rel=0.1)
    assert "anchorage of tie" in found.check.note


def test_acis_lap_is_of_class_b_whatever_its_stress(beam):
    lap = worst(judged(beam, lapped(beam, 900) | ACI), "lap")
    confinement = (300 - 110) / 3 / 2 / 20
    length = 1.3 * 3 / 40 * 60_916 / sqrt(4351) / confinement * 20
    assert (lap.demand, lap.limit) == approx((length, 900), rel=0.01)


def test_a_narrow_bearing_gains_from_the_concrete_about_it(beam):
    values = {"loads.1.pad": 100, "loads.1.bearing_width": 120}
    eurocode, aci = (worst(judged(beam, values | own), "bearing") for own in ({}, ACI))
    assert (eurocode.demand, eurocode.limit) == approx((100e3 / 100 / 120, 2.5 * 20))
    assert aci.limit == approx(0.65 * 0.85 * 30 * 2)


@slow
def test_a_knife_edge_cannot_be_shown_adequate(beam):
    found = judged(beam, {"loads": [dict(case="dead", x=3000, plate=0, force=1)]})
    assert not worst(found, "bearing").is_made


@slow
def test_the_resistance_holds_on_a_finer_mesh(examples):
    """With enough steel for the struts to govern."""
    model = deepbeam.Model.from_file(examples / "verified_girder.toml")
    values = {"bars.1.diameter": 40, "bars.2.diameter": 40, "loads.*.case": "dead"}
    coarse, fine = (judged(model, values | {"mesh.size": size}).field for size in (125, 62.5))
    assert fine.multiple == approx(coarse.multiple, rel=0.05)
