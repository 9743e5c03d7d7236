"""The report's loads and convergence checks, and its use of a second core."""

import multiprocessing
import os
import threading
from pathlib import Path

import numpy as np
import pytest

import deepbeam
from deepbeam.output.folder import read_checks
from deepbeam.report import run, second_core
from deepbeam.report.loads import load_rows

CASES = Path(__file__).parents[2] / "cases"


def test_dead_and_live_loads_are_listed_and_balance_the_reactions():
    model = deepbeam.Model.from_file(CASES / "transfer.toml")
    stages = [dict(loads=[1, 2], factor=0.1), dict(loads=[3, 4], factor=0.05)]
    result = model.with_values({"mesh.size": 400, "stages": stages}).run()
    rows = load_rows(result.raw, result.peak_step)
    assert rows[0][2] == "to 120 kN (0.1 × 1200 kN) in stage 1" and "stage 2" in rows[2][2]
    assert len(rows) == len(result.raw.model.contacts) + result.raw.model.analysis.self_weight
    forces = np.array([[float(text.removesuffix(" kN")) for text in row[3:]] for row in rows])
    assert forces.sum(axis=0) == pytest.approx([0, 0], abs=0.01 * np.abs(forces).max())


@pytest.mark.slow
def test_a_pulse_is_listed_at_its_peak(two_shots, blast_beam):
    how = load_rows(two_shots.raw, two_shots.peak_step)[0][2]
    assert how.count(f"up to {1.2 * blast_beam.yield_load:.4g} kN") == 2 and "pulse 2" in how


@pytest.mark.slow
def test_convergence_checks_reach_the_report_and_stay_with_the_run(
    model, command, tmp_path, monkeypatch
):
    monkeypatch.setattr(run, "VIEWS", {"Trajectories": ["trajectories"]})
    model.with_values({"analysis.type": "linear", "loads.*.force": 5}).save(tmp_path / "m.toml")
    assert command("run", tmp_path / "m.toml", "--out", tmp_path, "--convergence")[0] == 0
    again = deepbeam.load(tmp_path).report(tmp_path / "again.html")
    checks = read_checks(tmp_path)
    for page in (tmp_path / "report.html", again):
        text = page.read_text("utf-8")
        assert checks and all(c.name in text and f"{c.change:+.1%}" in text for c in checks)
    (tmp_path / "convergence.json").write_text("{")
    assert "was not checked" in deepbeam.load(tmp_path).report(again).read_text("utf-8")


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_work_lost_on_the_second_core_is_done_on_the_first(monkeypatch):
    monkeypatch.setattr(second_core, "_can_fork", lambda: True)
    own = os.getpid()
    with second_core.on_second_core(os.getpid) as answer:
        assert answer() != own
    with second_core.on_second_core(lambda: os.getpid() == own or os._exit(1)) as answer:
        assert answer() is True
    with second_core.on_second_core(lambda: 1 / 0) as answer, pytest.raises(ZeroDivisionError):
        answer()


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_two_cores_share_the_jobs_and_a_fault_spoils_only_its_own(monkeypatch):
    monkeypatch.setattr(second_core, "_can_fork", lambda: True)
    both = multiprocessing.get_context("fork").Barrier(2)

    def meet():
        both.wait(60)
        return os.getpid()

    answer = second_core.on_two_cores({"first": meet, "faulty": lambda: 1 / 0, "last": meet})
    assert answer("first") == os.getpid() != answer("last")
    with pytest.raises(ZeroDivisionError):
        answer("faulty")


def test_a_program_with_threads_is_not_forked(monkeypatch):
    monkeypatch.setattr(threading, "active_count", lambda: 2)
    with second_core.on_second_core(os.getpid) as answer:
        assert answer() == os.getpid()
