"""Each kind's rules against hand figures. The forces come from statics, so nothing is solved."""

from math import pi, sqrt
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

import deepbeam
from deepbeam.design.detailing.checks import detailing_checks
from deepbeam.design.field import Forces
from deepbeam.design.member.reading import basis_of
from deepbeam.design.steel.laps import CloseLaps

KIP, INCH = 4448.2216, 25.4
EN, ACI = dict(code="EN 1992-1-1"), dict(code="ACI 318-19")
B500, G60 = dict(fyk="B500B"), dict(fyk="Grade 60")


def detail(model, values=None, forces=(), pull=0.0):
    """The worst check of each kind, and of each kind and name. `forces` are (station, upward)."""

    def statics(sections):
        arms = np.array([[own.station - at for at, _ in forces] for own in sections])
        behind = (arms > 0) * [force for _, force in forces]
        return Forces(np.full(len(sections), pull), behind.sum(axis=1), (behind * arms).sum(axis=1))

    field, combination = SimpleNamespace(forces=statics), SimpleNamespace(name="design")
    strength = [SimpleNamespace(field=field if forces else None, combination=combination)]
    checks = detailing_checks(basis_of(model.with_values(values or {})._whole), strength)
    checks.sort(key=lambda own: own.severity)
    return {own.kind: own for own in checks} | {(own.kind, own.name): own for own in checks}


def failing(found):
    return {own.kind for own in found.values() if not own.passed}


def figures(check, unit=1.0):
    return check.demand / unit, check.limit / unit


def central(left, right, load):
    return (left, load / 2), ((left + right) / 2, -load), (right, load / 2)


def bar(count, diameter, y, start=35, end=5565):
    return dict(count=count, diameter=diameter, y=y, from_=start, to=end, **B500)


SAGGING = central(300, 5300, 100e3)


def test_a_slender_beam_to_the_eurocode(slender):
    found = detail(slender, forces=SAGGING)
    assert not failing(found) and ("web_steel", "horizontal") not in found
    assert figures(found["web_steel"]) == approx((0.08 * sqrt(30) / 500, 50 * pi / 60_000))
    assert figures(found["web_spacing"]) == approx((200, 0.75 * 450))
    assert figures(found["leg_spacing"]) == approx((300 - 70, 0.75 * 450))
    least = 0.26 * 0.3 * 30 ** (2 / 3) / 500
    assert figures(found["tension_steel"]) == approx((least, 400 * pi / 300 / 450))
    assert figures(found["most_steel"]) == approx((400 * pi, 0.04 * 300 * 500))
    assert figures(found["fit"]) == approx((4 * 20 + 3 * 20 + 2 * 40, 300))
    assert figures(found["cover", "tie"]) == approx((25, 30))  # at its ends


@pytest.mark.slow
@pytest.mark.parametrize(
    ("values", "kinds"),
    [
        ({"stirrups.1.to": 4000}, {"web_steel", "web_spacing"}),
        ({"stirrups.1.to": 4000, "design.web_ratio": 0}, set()),
        ({"stirrups.1.spacing": 337.5}, set()),
        ({"stirrups.1.spacing": 340}, {"web_spacing"}),
        ({"beam.width": 450}, {"leg_spacing"}),
        ({"zones": [dict(bottom=350, width=1500)]}, set()),
        ({"bars.1.diameter": 8}, {"tension_steel"}),
        ({"bars.1.from": 450}, {"support_steel"}),
        ({"bars.1.y": 38}, {"cover"}),
        ({"bars.1.from": 15}, {"cover"}),
        ({"stirrups.1.cover": 20}, {"cover"}),
        ({"stirrups.1.cover": 20, "design.cover": 20}, set()),
        ({"design.cover": 35}, {"cover"}),
        ({"openings": [dict(x=1500, y=120, diameter=80)]}, {"cover"}),
        ({"bars.1.count": 6}, set()),
        ({"bars.1.count": 6, "concrete.aggregate": 20}, {"fit"}),
        ({"design.member": "deep beam"}, {"web_spacing"}),
        ({"bars": [bar(4, 20, 50), bar(3, 16, 48)]}, {"fit"}),
        ({"bars": [bar(4, 20, 50), bar(4, 20, 85)]}, {"bar_spacing"}),
        ({"bars": [bar(4, 20, 50), bar(4, 20, 90)]}, set()),
        ({"bars": [bar(4, 20, 50, end=3300), bar(4, 20, 50, start=2300)]}, set()),
        ({"bars": [bar(4, 20, 50, end=3300), bar(4, 20, 70, start=2300)]}, set()),
        ({"bars": [bar(3, 32, y) for y in (60, 125, 190)]}, {"most_steel"}),
        # What was only assumed fails nothing.
        ({"bars.1.from": None, "bars.1.to": None, "stirrups.1.cover": None}, set()),
        ({"bars": [dict(y=40, area=5000, **B500)]}, set()),
    ],
)
def test_each_fault_of_a_beam_breaks_its_own_rule(slender, values, kinds):
    assert failing(detail(slender, values, SAGGING)) == kinds


@pytest.mark.parametrize(("aggregate", "least"), [(32, 20 + 10), (40, 20 + 5 + 10)])
def test_coarse_aggregate_needs_more_cover_for_bond(slender, aggregate, least):
    values = {"concrete.aggregate": aggregate, "bars.1.from": 60, "bars.1.to": 5540}
    assert figures(detail(slender, values)["cover", "tie"]) == approx((least, 40))


@pytest.mark.slow
def test_only_a_stretched_face_needs_steel(slender):
    stub = ((0, -5e3), (300, 55e3), (2800, -100e3), (5300, 55e3))
    assert not failing(detail(slender, forces=stub))
    fixed = ((-900, -50e3), (350, 100e3), (2800, -100e3))
    assert not detail(slender, forces=fixed)["tension_steel", "top"].passed


@pytest.mark.slow
@pytest.mark.parametrize("design", [EN, ACI])
def test_a_continuous_beam_needs_top_steel_though_its_field_sheds_the_moment(slender, design):
    values = {"design": design, "supports": [dict(x=x, pad=200) for x in (300, 2800, 5300)]}
    values["loads"] = [dict(case="dead", uniform=True, force=50)]
    hinged = (*central(300, 2800, 50e3), *central(2800, 5300, 50e3))
    assert not detail(slender, values, hinged)["tension_steel", "top"].passed


@pytest.fixture(scope="module")
def beam():
    """b = 14 in and d = 20 in, so √f'c b d = 17.7 kip."""
    return deepbeam.Model(
        units="US",
        design=ACI,
        beam=dict(length=200, depth=22.5, width=14),
        concrete=dict(fck=4000),
        bars=[dict(y=2.5, from_=2, to=198, count=4, size="#8", **G60)],
        stirrups=[dict(legs=2, size="#4", spacing=8, cover=1.5, **G60)],
        supports=[dict(x=16, pad=12), dict(x=184, pad=12)],
        loads=[dict(case="dead", x=100, pad=16, force=35)],
    )


def sheared(kips):
    return central(16 * INCH, 184 * INCH, 2 * kips * KIP)


def test_aci_needs_stirrups_by_the_shear_and_halves_their_spacing(beam):
    unit = 0.75 * sqrt(4000) * 14 * 20 / 1000
    assert not failing(detail(beam, {"stirrups": []}, sheared(0.98 * unit)))
    assert failing(detail(beam, {"stirrups": []}, sheared(1.02 * unit))) == {"web_steel"}
    low, high = (detail(beam, forces=sheared(times * unit)) for times in (5.95, 6.05))  # Vc is 2
    assert figures(low["web_steel"]) == approx((50 / 60_000, 0.4 / 14 / 8))
    assert figures(low["web_spacing"], INCH) == approx((8, 10))
    assert figures(high["web_spacing"], INCH) == approx((8, 5))
    assert figures(high["leg_spacing"], INCH) == approx((10.5, 10))


@pytest.mark.slow
def test_aci_limits_the_tie_both_ways(beam):
    found = detail(beam, forces=sheared(20))
    most = 0.85 * 0.85 * 4 / 60 * 3 / 8 * 14 * 20
    assert figures(found["most_steel"], INCH**2) == approx((3.16, most))
    assert figures(found["support_steel"], INCH**2) == approx((3.16 / 3, 3.16))
    assert failing(detail(beam, {"bars.1.from": 17}, sheared(20))) == {"support_steel"}
    # Two #5 are under 200 b d / fy = 0.93 in2. Three quarters of them hold 493 kip in.
    light = {"bars.1.count": 2, "bars.1.size": "#5"}
    assert not failing(detail(beam, light, sheared(480 / 84)))
    assert failing(detail(beam, light, sheared(520 / 84))) == {"tension_steel"}


def test_a_deep_beam(deep):
    forces = central(24 * INCH, 184 * INCH, 200 * KIP)
    found = detail(deep, forces=forces)
    assert not failing(found) and "leg_spacing" not in found
    assert figures(found["web_steel", "vertical"]) == approx((0.0025, 0.4 / 16 / 9))
    assert found["web_spacing"].limit == approx(57 / 5 * INCH)
    assert figures(found["tension_steel"]) == approx((3 * sqrt(5000) / 60_000, 3.95 / 16 / 57))
    found = detail(deep, {"design": EN, "stirrups.2.top": 30, "bars.1.from": 36}, forces)
    assert failing(found) == {"web_steel", "web_spacing", "support_steel"}
    assert figures(found["web_spacing", "vertical"]) == approx((9 * INCH, 300))


def test_aci_runs_a_deep_beams_whole_tie_into_an_inner_support(deep):
    tie = dict(y=3, count=2, size="#8", **G60)
    values = {
        "supports": [dict(x=x, pad=16) for x in (24, 104, 184)],
        "loads": [dict(case="dead", x=x, pad=16, force=90) for x in (64, 144)],
        "bars": [dict(from_=a, to=b, **tie) for a, b in ((2, 206), (2, 90), (118, 206))],
    }
    forces = [own for x in (24, 104) for own in central(x * INCH, (x + 80) * INCH, 200 * KIP)]
    assert figures(detail(deep, values, forces)["support_steel"], INCH**2) == approx((3.16, 1.58))


def block(length, depth, width, **tables):
    beam = dict(length=length, depth=depth, width=width)
    return deepbeam.Model(units="SI", design=EN, beam=beam, concrete=dict(fck=30), **tables)


@pytest.mark.slow
def test_a_cantilever_needs_its_least_tie_though_it_does_not_crack():
    cap = block(
        *(4400, 1500, 1000),
        bars=[bar(2, 16, 1430, end=4365)],
        supports=[dict(from_=1700, to=2700, fix="xy")],
        loads=[dict(case="dead", x=x, pad=400, force=100) for x in (400, 4000)],
    )
    forces = (400, -1e5), (2200, 2e5), (4000, -1e5)
    for kind in ("slender beam", "deep beam", "corbel", "pile cap", "wall"):
        found = detail(cap, {"design.web_ratio": 0, "design.member": kind}, forces)
        assert found["tension_steel", "top"].utilisation == approx(2154 / 402, rel=0.01)


def test_a_pile_cap_needs_no_web_steel():
    cap = block(
        *(2700, 1100, 900),
        bars=[bar(8, 16, 100, 60, 2640)],
        supports=[dict(x=x, pad=500) for x in (600, 2100)],
        loads=[dict(case="dead", x=1350, pad=500, force=500)],
    )
    forces = central(600, 2100, 700e3)
    assert not failing(detail(cap, forces=forces))
    assert failing(detail(cap, {"design.web_ratio": 0.002}, forces)) == {"web_steel"}
    least = detail(cap, {"design": ACI}, forces)["tension_steel"]
    assert least.utilisation == approx(0.0018 * 900 * 1100 / (8 * 64 * pi))


def test_a_corbel_has_links_one_way_or_the_other():
    corners = [(0, 0), (400, 0), (400, 550), (850, 800), (850, 1050), (400, 1050), (400, 1600)]
    corbel = deepbeam.Model(
        units="SI",
        design=EN,
        beam=dict(outline=[*corners, (0, 1600)], width=400),
        concrete=dict(fck=40),
        bars=[bar(4, 16, 1000, 40, 810)],
        stirrups=[
            dict(angle=0, bottom=780, top=880, legs=2, diameter=10, spacing=100, cover=40, **B500)
        ],
        supports=[dict(face="bottom", from_=0, to=400, fix="xy")],
        loads=[dict(case="dead", x=580, plate=160, force=300)],
    )

    def loaded(x, values):  # the column's moment is a couple
        arm = (x - 200) / 200
        return detail(corbel, {"loads.1.x": x} | values, ((0, -4e5 * arm), (200, 4e5 * (1 + arm))))

    short = loaded(580, {})
    assert not failing(short) and figures(short["web_steel"]) == approx((64 * pi, 100 * pi))
    assert figures(loaded(700, {})["web_steel"]) == approx((200e3 * 1.15 / 500, 0))
    aci = loaded(580, {"design": ACI})
    friction = 2 / 3 * 400e3 / (0.75 * 1.4 * 413.69)
    assert figures(aci["web_steel"]) == approx((friction / 2, 100 * pi), rel=1e-3)
    assert aci["tension_steel"].demand == approx(0.04 * 40 / 500)


def test_a_wall():
    mesh = dict(legs=2, diameter=8, cover=25, **B500)
    wall = block(
        *(2000, 2000, 200),
        stirrups=[dict(spacing=240, **mesh), dict(spacing=390, angle=0, **mesh)],
        supports=[dict(face="bottom", fix="xy")],
        loads=[dict(case="wind", face="left", y=1800, plate=300, force=100)],
    )
    found = detail(wall)
    assert not failing(found)
    assert figures(found["web_steel", "vertical"]) == approx((0.002, 32 * pi / 200 / 240))
    assert figures(found["web_spacing", "horizontal"]) == approx((390, 400))
    half = 0.5 * 0.75 * 3 * 0.08303 * sqrt(30) * 400e3
    for times, ratios in ((0.98, (0.0012, 0.002)), (1.02, (0.0025, 0.0025))):
        found = detail(wall, {"design": ACI}, ((-1, times * half),))
        least = [found["web_steel", way].demand for way in ("vertical", "horizontal")]
        assert least == approx(ratios) and found["cover"].demand == approx(0.75 * INCH)
    # A net tension of 250 psi takes alpha_c from 3 to 1 (Eq. 11.5.4.4).
    for times, ratio in ((0.98, 0.002), (1.02, 0.0025)):
        found = detail(wall, {"design": ACI}, ((-1, times * half / 3),), pull=1.7237 * 400e3)
        assert found["web_steel", "horizontal"].demand == approx(ratio)


def test_bars_whose_legs_lap_at_one_end_both_count_in_the_span(slender):
    bottom = dict(count=4, diameter=28, points=[[60, 350], [60, 60], [5500, 60]], **B500)
    top = dict(count=12, diameter=16, points=[[60, 150], [60, 440], [5500, 440]], **B500)
    basis = basis_of(slender.with_values({"bars": [bottom, top]})._whole)
    for place, way, counted in (((2850, 250), (1, 0), [0, 1]), ((60, 250), (0, 1), [0])):
        cut = basis.member.through_concrete.cut(np.array(place), np.array(way))
        assert [bar for bar in cut.bars[CloseLaps(basis).counted(cut)] if bar < 2] == counted
