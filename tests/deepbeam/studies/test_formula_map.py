import numpy as np
import pytest
from pytest import approx

import deepbeam
from deepbeam.batch.batch import Batch
from deepbeam.output.csv_file import write_csv
from deepbeam.tables.members.default_beam import default_beam
from tests.deepbeam.views import boxes

BEAM = dict(h_mm=400, d_mm=320, b_mm=150, a_mm=320, span_mm=1000, load_plate_mm=100, As_mm2=960)
BEAM |= dict(fc_MPa=30, fy_MPa=500, fibres=1, Vu_kN=250)
TESTS = [
    BEAM | dict(fc_MPa=20, a_mm=160, fibres=0),
    BEAM,
    BEAM | dict(fc_MPa=60, a_mm=400, fibres=3, Vu_kN=500),
]


def linear(beam):
    return 1e4 * beam.fc


@pytest.fixture
def solved(monkeypatch):
    """The models that were asked for. Each carries a total load of 500 kN, without being solved."""
    models = []

    def outcomes(_batch, tasks):
        for key, task in tasks.items():
            models.append(task.model)
            family = "flexure" if task.model["concrete"]["fc"] == 60 else "shear"
            yield key, {"status": "peak", "peak_load_kN": 500, "failure_family": family}

    monkeypatch.setattr(Batch, "_outcomes", outcomes)
    return models


def test_each_node_is_the_fe_answer_for_that_beam(in_process):
    study = deepbeam.formula_map(TESTS, linear, {"a/d": [1, 1.5], "fc": [30, 40]}, progress=False)
    row = dict(depth=400, effective_depth=320, width=150, shear_span=480, span=1320, load_plate=100)
    half = (
        deepbeam.Model.from_dict(default_beam(row | dict(As=960, fc=40, fy=500))).run().capacity / 2
    )
    last = study.rows[-1]
    assert [last[key] for key in ("a/d", "fc_MPa", "V_linear_kN")] == [1.5, 40, 400]
    assert last["V_fe_kN"] == approx(half, rel=1e-4)
    assert f"to {400 / half:.2f} at a/d = 1.5, fc (MPa) = 40" in study.headline


def test_a_change_of_size_scales_the_elevation_and_keeps_the_steel_ratio(solved):
    keys = {"d (cm)": [32, "0.64 m"], "concrete.Gf": [0.05, 0.1]}
    study = deepbeam.formula_map(TESTS, "zsutty", keys, hold={"rho_v (%)": 0.3}, progress=False)
    large = solved[-1]
    assert (large["beam"]["depth"], large["beam"]["width"]) == (800, 150)
    assert [load["plate"] for load in large["loads"]] == [200, 200]
    assert large["loads"][1]["x"] - large["loads"][0]["x"] == approx(720)
    assert (large["bars"][0]["area"], large["concrete"]["Gf"]) == approx((1920, 0.1))
    assert (large["stirrups"][0]["ratio"], large["stirrups"][0]["fy"]) == approx((0.003, 500))
    assert study.rows[1]["V_zsutty_kN"] == approx(2 * study.rows[0]["V_zsutty_kN"], rel=1e-5)
    assert "3 of the 3 tests are not drawn" in str(study)


def test_the_users_own_column_spans_the_tests_and_needs_no_more_runs(solved):
    def mine(beam):
        return 1e3 * (beam.columns["fibres"] + beam.columns["fc_MPa"])

    study = deepbeam.formula_map(TESTS, mine, ["fibres", "fc"], progress=False)
    assert [row["fibres"] for row in study.rows[:6]] == [0, 0.6, 1.2, 1.8, 2.4, 3]
    assert [row["V_mine_kN"] for row in study.rows[::7]] == [20, 28.6, 37.2, 45.8, 54.4, 63]
    assert len(solved) == 6


def test_the_tests_are_drawn_where_they_lie_in_the_colour_of_their_ratio(solved):
    study = deepbeam.formula_map(TESTS, linear, ["a/d", "fc"], progress=False)
    figure = study.plot("map", width="90 mm")
    field, dots = figure.axes[0].collections
    assert np.asarray(dots.get_offsets()) == approx(np.array([[0.5, 20], [1, 30], [1.25, 60]]))
    bands = np.searchsorted(field.levels, np.log([200 / 250, 300 / 250, 600 / 500]) + 1e-9)
    assert dots.get_facecolors() == approx(field.get_facecolor()[bands])
    assert str(study.overview).splitlines()[1].split() == ["60", *["2.40*"] * 6]
    assert boxes.faults(figure) == []
    held = deepbeam.formula_map(TESTS, linear, ["a/d", "fc"], hold={"fibres": 3}, progress=False)
    assert "2 of the 3 tests are not drawn" in str(held) and "row 3" in str(held)


def test_a_sweep_of_two_keys_has_the_map_too(solved, si_beam):
    vary = {"concrete.fc": [40, 20], "beam.width": ["0.2 m", "0.3 m"]}
    study = deepbeam.sweep(si_beam, vary, formulas=linear, progress=False)
    axes = study.plot("map").axes[0]
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("concrete.fc (MPa)", "beam.width (m)")
    assert np.exp([axes.collections[0].zmin, axes.collections[0].zmax]) == approx([0.8, 1.6])


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--vary a/d", "two different keys, not 1"),
        ("--vary a/d --vary fibers", "tests.csv: --vary fibers: fibers is not a column"),
        ("--vary a/d --vary a", "a/d and a_mm set the same thing"),
        ("--vary a/d --vary b", "the table has no range of it. Give values"),
        ("--vary a/d --vary fc=30", "give two values or more"),
        ("--vary a/d --vary fc=20mm,30mm", "is not a unit of stress"),
        ("--vary a/d --vary Vu_kN", "is what a test gave"),
        ("--vary a/d --vary concrete.fk=1,2", "Did you mean"),
        ("--vary a/d --vary rho_v=1,2", "For 2% write 0.02"),
        ("--vary a/d=-2,0 --vary fc", "a/d must be over zero"),
        ("--vary a/d --vary fc --hold rho_v", "--hold rho_v: give a key and values"),
        ("--vary a/d --vary fc --formula zsuty", "or one of aci318_19, ec2"),
        ("--vary a/d=3,4 --vary fc", "de_paiva gives no number anywhere on this map"),
    ],
)
def test_bad_input_gets_one_message(command, solved, tmp_path, monkeypatch, options, words):
    monkeypatch.chdir(tmp_path)
    write_csv(tmp_path / "tests.csv", TESTS)
    code, printed = command("map", "tests.csv", "--formula", "de_paiva", *options.split())
    assert (code, printed.count("\n"), solved) == (2, 1, [])
    assert words in printed
