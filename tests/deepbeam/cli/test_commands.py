"""The command line and the folder that it leaves."""

import csv
import json
import os
import signal
import subprocess
import sys
from xml.etree import ElementTree

import meshio
import pytest
from pytest import approx

import deepbeam
import fem.solve

KIP = 4.4482216  # kN


@pytest.fixture
def command(command, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    return command


def outputs(folder):
    with open(folder / "curve.csv") as file:
        return json.loads((folder / "summary.json").read_text()), list(csv.DictReader(file))


def test_the_capacity_is_also_a_multiple_of_the_loads_given(command, us_beam, tmp_path):
    us_beam.with_values({"loads.*.force": 10}).save("sized.toml")
    _, printed = command("run", "sized.toml", "--no-pictures")
    assert f"{deepbeam.load('out/sized').capacity / 20:.3g} times the loads" in printed
    assert "Caution" not in printed


def test_a_tie_placed_by_its_effective_depth_gets_a_caution(command, si_beam):
    si_beam.with_values({"bars.1.y": 940}).save("top.toml")
    for arguments in (["check"], ["run", "--no-pictures"]):
        code, printed = command(*arguments, "top.toml")
        assert code == 0 and "bars[1], is 940 mm above the soffit" in printed
        assert "load factor" not in printed


def test_a_model_given_for_a_result_is_named_as_such(examples):
    with pytest.raises(deepbeam.InputError, match="this is a model"):
        deepbeam.load(examples / "g33s31.toml")


def test_a_run_leaves_files_that_agree(command, examples, tmp_path):
    code, printed = command("run", examples / "g33s31.toml", "--out", "a/b", "--no-pictures")
    folder = tmp_path / "a/b"
    summary, rows = outputs(folder)
    peak = max(rows, key=lambda row: float(row["load_kN"]))
    assert (code, summary["format"], summary["status"]) == (0, 1, "peak")
    assert set(summary["events_kN"]) == {"flexural_crack", "diagonal_crack", "arch", "yield"}
    assert summary["peak_load_kN"] == approx(float(peak["load_kN"]))
    assert summary["deflection_at_peak_mm"] == approx(float(peak["deflection_in"]) * 25.4)
    assert float(peak["reaction_1_y_kip"]) == approx(float(peak["load_kip"]) / 2, rel=5e-3)
    assert f"{summary['peak_load_kN'] / KIP:.4g} kip" in printed
    assert deepbeam.load(folder).capacity * KIP == approx(summary["peak_load_kN"])
    assert deepbeam.load(folder / "result.h5").summary == summary

    series = ElementTree.parse(folder / "paraview/concrete.pvd").findall(".//DataSet")
    files = {entry.get("timestep"): entry.get("file") for entry in series}
    concrete = meshio.read(folder / "paraview" / files[peak["step"]])
    midspan = abs(concrete.points - [14 * 25.4, 0, 0]).sum(axis=1).argmin()
    assert len(files) <= 20
    weighed = meshio.read(folder / "paraview" / files["0"])  # from which deflection is measured
    sag = weighed.point_data["displacement_mm"] - concrete.point_data["displacement_mm"]
    assert sag[midspan, 1] == approx(float(peak["deflection_mm"]))


def test_a_stalled_run_says_so_and_replaces_only_the_earlier_run(command, us_beam, tmp_path):
    folder = tmp_path / "out"
    us_beam.run().save(folder, pictures=False)
    earlier = set(folder.glob("paraview/*"))
    own = [folder / "notes.txt", folder / "paraview/concrete_9999.vtu"]
    for file in own:
        file.write_text("mine")
    us_beam.with_values({"analysis.max_iterations": 1}).save("starved.toml")
    code, printed = command("run", "starved.toml", "--out", folder, "--no-pictures")
    summary, rows = outputs(folder)
    assert (code, summary["status"], summary["peak_load_kN"]) == (3, "stalled", None)
    assert "no capacity" in printed and "no capacity" in repr(deepbeam.load(folder))
    assert deepbeam.load(folder).capacity is None and rows[-1]["run_status"] == "stalled"
    assert all(file.read_text() == "mine" for file in own)
    steps = {int(file.stem[-4:]) for file in folder.glob("paraview/bars_*.vtu")}
    assert max(steps) == len(rows) - 1 and not all(file.exists() for file in earlier)


@pytest.mark.usefixtures("ctrl_c_heard")
def test_ctrl_c_keeps_the_converged_steps(command, examples, tmp_path, monkeypatch):
    solve = fem.solve.solve

    def interrupt(step, *_):
        if step == 5:
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(fem.solve, "solve", lambda model, on_step: solve(model, interrupt))
    code, printed = command("run", examples / "g33s31.toml", "--out", "out", "--no-pictures")
    summary, rows = outputs(tmp_path / "out")
    assert (code, len(rows), summary["peak_load_kN"]) == (3, 6, None)
    assert "Interrupted" in printed


def test_a_useless_folder_is_refused_before_solving(command, examples, tmp_path, monkeypatch):
    monkeypatch.delattr(fem.solve, "solve")
    (tmp_path / "taken").write_text("mine")
    for out in ("taken", "taken/inside"):
        code, printed = command("run", examples / "g33s31.toml", "--out", out)
        assert code == 2 and printed.startswith("Error: taken")


@pytest.mark.parametrize("name", ["run", "check"])
def test_a_mechanism_is_bad_input(command, us_beam, name):
    us_beam.with_values({"supports.1.fix": "y"}).save("loose.toml")
    code, printed = command(name, "loose.toml")
    assert code == 2 and "loose.toml: supports: the model is a mechanism" in printed


@pytest.mark.parametrize("units", ["SI", "US"])
def test_the_starter_checks_and_is_never_overwritten(command, tmp_path, units):
    assert command("init", "--units", units)[0] == 0
    starter = tmp_path / "model.toml"
    edited = starter.read_text().replace("\n# [", "\n[")
    for key in ("x", "y", "diameter", "size", "type", "self_weight"):
        edited = edited.replace(f"\n# {key} =", f"\n{key} =")
    starter.write_text(edited)
    assert command("init")[0] == 2 and starter.read_text() == edited
    code, printed = command("check", starter)
    assert code == 0 and "concrete.ft" in printed
    assert (tmp_path / "model.check.png").read_bytes().startswith(b"\x89PNG")


def python(examples, *arguments):
    environment = os.environ | {"PYTHONPATH": str(examples.parent)}
    return subprocess.run(
        [sys.executable, *arguments], env=environment, capture_output=True, text=True
    )


def test_version(examples):
    assert python(examples, "-m", "deepbeam", "--version").stdout.split()[1] == deepbeam.__version__


@pytest.mark.parametrize("name", ["mesh", "fem", "validation", "constitutive"])
def test_a_users_file_that_hides_a_package_is_named(examples, tmp_path, name):
    (tmp_path / f"{name}.py").write_text("raise SystemExit('their file was run')")
    (tmp_path / "script.py").write_text("import deepbeam")
    assert f"{tmp_path / name}.py hides" in python(examples, tmp_path / "script.py").stderr
