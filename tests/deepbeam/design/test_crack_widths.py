"""Crack widths against EN 1992-1-1, 7.3.4 as structuralcodes has it, and on a finer mesh."""

from math import pi, sqrt

import pytest
from pytest import approx
from structuralcodes.codes import ec2_2004 as ec2

import deepbeam
from deepbeam.design.loading.combinations import combinations_of
from deepbeam.design.member.reading import basis_of
from deepbeam.design.service.checks import judge_service
from deepbeam.design.service.runs import serve

MODULAR = 200_000 / ec2.Ecm(38)
TERMS = ("short", "long")


def in_service(model):
    basis = basis_of(model._whole)
    combination = combinations_of(basis)[1][-1]
    solved = (serve(basis, combination, long_term) for long_term in (False, True))
    return judge_service(basis, combination, *solved)


def widest(service):
    """By the term, and the name of the steel."""
    found = {}
    for term, lines in zip(TERMS, (service.short_term, service.long_term), strict=True):
        for along in lines:
            found[term, along.name] = max(found.get((term, along.name), 0), along.width.max())
    return found


def eurocode(stress, ratio, cover, diameter, k2, term):
    strain = ec2.eps_sm_eps_cm(stress, MODULAR, ratio, ec2.kt(term), ec2.fctm(30), 200_000)
    return ec2.wk(ec2.sr_max_close(cover, diameter, ratio, ec2.k1("bond"), k2), strain)


def tie(stress):
    """Four 16 mm bars in a 200 mm square."""
    return deepbeam.Model(
        units="SI",
        design=dict(code="EN 1992-1-1"),
        beam=dict(length=1600, depth=200, width=200),
        concrete=dict(fck=30),
        bars=[dict(name="tie", y=y, count=2, diameter=16, fyk="B500B") for y in (50, 150)],
        supports=[dict(face="left", fix="xy")],
        loads=[
            dict(case="dead", face="right", plate=True, direction="right", force=0.804 * stress)
        ],
        analysis=dict(self_weight=False),
        mesh=dict(size=25),
    )


@pytest.mark.parametrize("stress", [pytest.param(220, marks=pytest.mark.slow), 340])
def test_a_tie(stress):
    found = widest(in_service(tie(stress)))
    for term in TERMS:
        expected = eurocode(stress, 804 / 200**2, 42, 16, ec2.k2(1), term)
        assert found[term, "tie"] == approx(expected, rel=0.25)


@pytest.mark.parametrize("dead", [45, pytest.param(90, marks=pytest.mark.slow)])
def test_a_slender_beam(slender, verified, dead):
    heavier = slender.with_values({"loads.1.force": dead})
    service = verified()._findings.service[-1] if dead == 45 else in_service(heavier)
    found, area = widest(service), 400 * pi
    for term, live, creep in (("short", 30, 0), ("long", 0.3 * 30, 2.5)):
        steel = MODULAR * (1 + creep) * area
        x = (sqrt(steel**2 + 600 * steel * 450) - steel) / 300
        moment = (dead + live) * 1.225e6 + 3.75 * 3.08e6
        ratio = area / (300 * ec2.hc_eff(500, 450, x))
        expected = eurocode(moment / (area * (450 - x / 3)), ratio, 40, 20, ec2.k2(0), term)
        assert found[term, "tie"] == approx(expected, rel=0.25)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "size"), [("tie", 25), ("slender", 62.5), ("girder", 125)])
def test_widths_hold_when_the_mesh_is_halved(name, size, slender, examples):
    """Those of hairlines, where a web is only starting to crack, do not."""
    girder = deepbeam.Model.from_file(examples / "verified_girder.toml")
    model = {"tie": tie(340), "slender": slender, "girder": girder}[name]
    coarse, fine = (
        widest(in_service(model.with_values({"mesh.size": own}))) for own in (size, size / 2)
    )
    assert max(coarse.values()) > 0.15
    assert fine == approx(coarse, rel=0.1, abs=0.015)
