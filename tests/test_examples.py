"""The examples run, and behave as their comments say."""

import runpy

import pytest
from pytest import approx

import deepbeam
from deepbeam.views.charts.drawing import draw_model
from tests.example_names import EXAMPLES

KIP = 4.4482216  # kN


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_runs_and_draws(name, examples, example):
    model = deepbeam.Model.from_file(examples / f"{name}.toml")
    result = example(name)
    assert result.status in (
        {"peak"} if model.resolve().analysis.type == "pushover" else {"peak", "limit"}
    )
    assert model.name in draw_model(model.resolve(), result.raw.layout).axes[0].get_title()


def test_the_script_matches_its_model_file(examples, example, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = runpy.run_path(str(examples / "g33s31.py"))["result"]
    assert result.capacity == approx(example("g33s31").capacity)


@pytest.mark.slow
def test_kanis_valley_is_filled_by_stirrups(examples, tmp_path, monkeypatch):
    """Kani (1966) found its floor near an a/d of 2.5."""
    monkeypatch.chdir(tmp_path)
    rows = runpy.run_path(str(examples / "kanis_valley.py"))["study"].rows
    plain, tied = (
        {row["a_d"]: row["M / M_bending"] for row in rows if bool(row["rho_v"]) == has}
        for has in (False, True)
    )
    assert 2 <= min(plain, key=plain.get) <= 3 and min(plain.values()) < 0.75
    assert min(plain[1], plain[6], *tied.values()) > 0.9
    for name in ("valley", "cracks", "free_body", "shares"):
        assert (tmp_path / f"out/kani/{name}.pdf").stat().st_size > 1000


def test_us_and_si_give_the_same_answer(example):
    inch, psi = 25.4, 0.006894757293168
    tie = dict(fy=45_200 * psi, fu=72_800 * psi, hardening_strain=0.0156)
    si = deepbeam.Model(
        units="SI",
        beam=dict(length=711.2, depth=228.6, width=76.2),
        concrete=dict(fc=2890 * psi, aggregate=9.525),
        bars=[
            dict(y=inch, area=0.62 * inch**2, **tie),
            dict(y=209.55, area=0.22 * inch**2, fy=50_300 * psi),
        ],
        supports=[dict(x=x, plate=101.6) for x in (50.8, 660.4)],
        loads=[dict(x=x, plate=101.6) for x in (254, 457.2)],
    ).run()
    us = example("g33s31")
    assert si.capacity == approx(us.capacity * KIP, rel=1e-3)
    assert si.deflection_at_peak == approx(us.deflection_at_peak * inch, rel=1e-2)


def test_a_requested_load_is_reached_and_is_no_capacity(us_beam):
    seen = []
    result = us_beam.with_values({"stages": dict(load=20)}).run(lambda *step: seen.append(step))
    assert (result.status, result.capacity) == ("limit", None)
    assert seen[-1][1:] == approx((20, result.curve.deflection[-1]))


def test_end_plates_cure_the_short_anchorage(examples, example):
    model = deepbeam.Model.from_file(examples / "short_anchorage.toml")
    plated = model.with_values({"bars.1.ends": "plated"}).run()
    assert plated.capacity > 1.25 * example("short_anchorage").capacity
