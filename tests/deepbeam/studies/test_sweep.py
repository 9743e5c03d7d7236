import csv

import numpy as np
import pytest

import deepbeam
from deepbeam.studies.sweep.members import members_of
from deepbeam.studies.variation import cases_of, parse_options
from deepbeam.units import Units
from deepbeam.views.charts.sweep import SweepCharts
from deepbeam.views.paper.sheet import Sheet

pytestmark = pytest.mark.usefixtures("in_process")


def test_values_ranges_units_and_words():
    options = ["a=20, 30.5", "b=0.1:0.3:0.1", "c=3:4:1 ksi", "d=fixed,true"]
    assert parse_options(options) == {
        "a": [20, 30.5],
        "b": [0.1, 0.2, 0.3],
        "c": ["3 ksi", "4 ksi"],
        "d": ["fixed", True],
    }


def test_keys_combine_or_move_together():
    vary = {"a": np.array([1, 2]), "b": [3, 4]}
    assert [(c["a"], c["b"]) for c in cases_of(vary, False)] == [(1, 3), (2, 3), (1, 4), (2, 4)]
    assert cases_of(vary, True) == [{"a": 1, "b": 3}, {"a": 2, "b": 4}]


@pytest.mark.slow
def test_the_command_agrees_with_single_runs(command, tmp_path):
    code, _ = command("sweep", "G33S-31", "--vary", "concrete.fc=2500,-1,3000", "--out", tmp_path)
    weak, bad, strong = csv.DictReader((tmp_path / "results.csv").read_text().splitlines())
    alone = deepbeam.specimen("G33S-31").with_values({"concrete.fc": 3000}).run()
    assert code == 0
    assert float(strong["peak_load_kN"]) == pytest.approx(alone.summary["peak_load_kN"], rel=1e-5)
    assert (bad["status"], bad["peak_load_kN"]) == ("invalid", "")
    gain = float(strong["P_zsutty_kN"]) / float(weak["P_zsutty_kN"])
    assert gain == pytest.approx(1.2 ** (1 / 3), rel=1e-4)
    assert {path.stem for path in tmp_path.glob("*.png")} == {"capacity", "criteria", "curves"}


def test_runs_to_a_limit_give_their_deflection_and_no_capacity():
    model = deepbeam.specimen("G33S-31").with_values(
        {"analysis.type": "linear", "loads.*.force": 1}
    )
    one, three = deepbeam.sweep(model, {"loads.*.force": ["1 kN", "3 kN"]}, progress=False).rows
    assert (one["status"], one["peak_load_kN"], one["largest_load_kN"]) == ("limit", None, 2)
    assert three["largest_deflection_mm"] == pytest.approx(
        3 * one["largest_deflection_mm"], rel=1e-4
    )


@pytest.mark.parametrize(
    ("key", "value", "unit"),
    [("concrete.fc", 3000, " (psi)"), ("loads.*.plate", 3, " (in)"), ("concrete.nu", 0.1, "")],
)
def test_the_axis_names_the_unit_of_a_bare_number(key, value, unit):
    bare = members_of("G33S-31", {key: [value]}, False).bare_unit(key)
    charts = SweepCharts([{key: value}], False, [], Units("US"), bare)
    assert charts.x_label == key + unit


def test_a_sweep_in_which_all_stall_exits_3(command, tmp_path):
    options = ["--vary", "analysis.max_iterations=1", "--no-pictures", "--out", tmp_path]
    code, printed = command("sweep", "G33S-31", *options)
    assert code == 3
    assert "1 stalled" in printed


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["concrete.fcc=3000"], "Did you mean fc"),
        (["bars.3.area=1"], "the model has 2"),
        (["concrete.fc"], "give a key and values"),
        (["concrete.fc=30,40"], "none of these values"),
        (["concrete.fc=5:1:1"], "never lead"),
        (["concrete.fc=1:9:1e-9"], "limit of 10000"),
        (["concrete.fc=1:200:1", "--vary", "beam.width=1:200:1"], "limit of 10000"),
        (["concrete.fc=1,2", "--vary", "beam.width=1", "--together"], "as many values"),
    ],
)
def test_bad_sweeps_are_refused(command, tmp_path, options, words):
    code, printed = command("sweep", "G33S-31", "--out", tmp_path, "--vary", *options)
    assert code == 2
    assert words in printed


def test_each_of_many_models_has_its_name_on_the_axis():
    names = [f"the girder of line {number}" for number in range(20)]
    charts = SweepCharts([{"model": n} for n in names], False, [{"V": 1}] * 20, Units("SI"), "")
    (axes,) = charts.measures(["V"], Sheet.of(False, None, None)).axes
    assert [label.get_text() for label in axes.get_xticklabels()] == names
