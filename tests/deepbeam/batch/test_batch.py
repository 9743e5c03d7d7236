"""Resuming, crashes, Ctrl-C and the cluster, with real processes."""

import json
import os
import signal
import socket
import subprocess
import sys
import threading
import time

import pytest

import deepbeam
import fem.solve
from deepbeam.batch import cluster
from deepbeam.batch.batch import JOURNAL, Batch
from deepbeam.batch.task import Task
from deepbeam.parallel import run_all


def linear(force):
    """Quick to solve, and its answer tells which task it was."""
    values = {"analysis.type": "linear", "loads.*.force": f"{force / 2} kN"}
    return Task(deepbeam.specimen("G33S-31").with_values(values).to_dict())


def finished(folder):
    path = folder / JOURNAL
    return path.read_text().split("\n")[1:] if path.exists() else []


def wait_for_first(folder):
    deadline = time.monotonic() + 300
    while not finished(folder) and time.monotonic() < deadline:
        time.sleep(0.005)


@pytest.fixture
def solved(monkeypatch):
    """Solve in this process, and list the names of the beams that were."""
    names = []

    def outcomes(self, tasks):
        for key, task in tasks.items():
            names.append(task.model["name"])
            yield key, {"status": task.model.get("status", "peak"), "fc": task.model["fc"]}

    monkeypatch.setattr(Batch, "_outcomes", outcomes)
    return names


def test_only_changed_beams_are_redone(tmp_path, solved):
    batch = Batch(tmp_path, progress=False)
    batch.solve([Task({"name": "a", "fc": 20}), Task({"name": "b", "fc": 30})])
    again = batch.solve([Task({"name": "b", "fc": 31}), Task({"name": "renamed", "fc": 20})])
    assert solved == ["a", "b", "b"]
    assert [outcome["fc"] for outcome in again] == [31, 20]


def test_another_solver_redoes_everything(tmp_path, solved, monkeypatch):
    for version in ("1", "1", "2"):
        monkeypatch.setattr("deepbeam.batch.task.solver_version", lambda version=version: version)
        Batch(tmp_path, progress=False).solve([Task({"name": version, "fc": 20})])
    assert solved == ["1", "2"]


def test_a_changed_mesh_file_changes_the_key(tmp_path):
    task, keys = Task({"mesh": {"file": str(tmp_path / "wall.msh")}}), set()
    for content in ("one", "two"):
        (tmp_path / "wall.msh").write_text(content)
        keys.add(task.key())
    assert len(keys) == 2


def test_an_entry_cut_short_and_a_crash_are_redone(tmp_path, solved):
    tasks = [Task({"name": "a", "fc": 1}), Task({"name": "b", "fc": 2})]
    tasks.append(Task({"name": "crash", "fc": 3, "status": "error"}))
    Batch(tmp_path, progress=False).solve(tasks)
    (tmp_path / JOURNAL).write_text((tmp_path / JOURNAL).read_text()[:-5])
    for _ in range(2):
        Batch(tmp_path, progress=False).solve(tasks)
    assert solved == ["a", "b", "crash", "b", "crash", "crash"]


@pytest.mark.slow
def test_a_worker_that_dies_spoils_only_its_own_beam(monkeypatch):
    def analyse(task):
        if task.model["fc"] == 3:
            os._exit(1)
        return {"status": "peak"}

    monkeypatch.setattr("deepbeam.batch.batch.analyse", analyse)
    outcomes = Batch(jobs=2, progress=False).solve([Task({"fc": fc}) for fc in range(6)])
    assert [one["status"] for one in outcomes] == [*["peak"] * 3, "error", *["peak"] * 2]
    with pytest.raises(deepbeam.InputError, match="died"):
        run_all([(os._exit, (1,)), (time.sleep, (1,))], 2)


@pytest.mark.slow
def test_answers_keep_their_order_though_the_first_finishes_last():
    def answer(seconds):
        time.sleep(seconds)
        return seconds

    assert run_all([(answer, (seconds,)) for seconds in (1, 0, 0.01)], 2) == [1, 0, 0.01]


def test_a_beam_that_ctrl_c_cut_short_is_not_kept_as_finished(tmp_path, monkeypatch, us_beam):
    def interrupt(step, *_):
        if step == 2:
            raise KeyboardInterrupt

    solve = fem.solve.solve
    monkeypatch.setattr(fem.solve, "solve", lambda model: solve(model, interrupt))
    with pytest.raises(KeyboardInterrupt):
        Batch(tmp_path, jobs=1, progress=False).solve([Task(us_beam.to_dict())])
    assert finished(tmp_path) == []


@pytest.mark.skipif(os.name == "nt", reason="it signals a process group")
@pytest.mark.slow
@pytest.mark.usefixtures("ctrl_c_heard")
@pytest.mark.parametrize("jobs", ["1", "2"])
def test_ctrl_c_ends_cleanly_and_keeps_what_was_finished(tmp_path, jobs):
    command = [sys.executable, "-m", "deepbeam", "sweep", "G33S-31", "--out", str(tmp_path)]
    command += ["--vary", "concrete.fc=2000:3000:10", "--jobs", jobs]
    with subprocess.Popen(
        command, stderr=subprocess.PIPE, text=True, start_new_session=True
    ) as process:
        wait_for_first(tmp_path)
        os.killpg(process.pid, signal.SIGINT)
        errors = process.communicate(timeout=60)[1]
    assert process.returncode == 130
    assert "resume" in errors
    assert "Traceback" not in errors
    assert {json.loads(line)["outcome"]["status"] for line in finished(tmp_path)} == {"peak"}


def local_cluster(workers, tmp_path):
    return pytest.importorskip("distributed").LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        worker_dashboard_address="127.0.0.1:0",
        local_directory=str(tmp_path / "dask"),
    )


@pytest.mark.slow
def test_a_cluster_finishes_although_a_worker_is_killed(tmp_path, monkeypatch):
    forces, at_kill = list(range(10, 50)), []
    with local_cluster(2, tmp_path) as local:

        def kill_one():
            wait_for_first(tmp_path)
            os.kill(local.workers[0].pid, getattr(signal, "SIGKILL", signal.SIGTERM))
            at_kill.append(len(finished(tmp_path)))

        batch = Batch(tmp_path, scheduler=local.scheduler_address, progress=False)
        killer = threading.Thread(target=kill_one, daemon=True)
        killer.start()
        outcomes = batch.solve([linear(force) for force in forces])
        killer.join()

        whole = deepbeam.sweep(
            lambda force: deepbeam.Model.from_dict(linear(force).model),
            {"force": [7, 3]},
            measure={"kip": lambda result: result.curve.load[-1]},
            keep=True,
            scheduler=local.scheduler_address,
            progress=False,
        )
        assert [row["kip"] * 4.448222 for row in whole.rows] == pytest.approx([7, 3])
        assert [one.summary["last_load_kN"] for one in whole.results] == pytest.approx([7, 3])

        monkeypatch.setattr(cluster, "solver_version", lambda: "0.0.1")
        with pytest.raises(deepbeam.InputError, match="Install the same deepbeam"):
            batch.solve([linear(99)])
    assert 0 < at_kill[0] < len(forces) == len(finished(tmp_path))
    assert [outcome["last_load_kN"] for outcome in outcomes] == pytest.approx(forces)


def test_a_scheduler_that_does_not_answer(monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        batch = Batch(scheduler=f"tcp://127.0.0.1:{deaf.getsockname()[1]}", progress=False)
        with pytest.raises(deepbeam.InputError, match="no Dask scheduler answers"):
            batch.solve([linear(1)])


@pytest.mark.parametrize(("quiet", "lines"), [(1e9, [3]), (-1, [1, 2, 3])])
def test_a_log_gets_a_line_of_progress_now_and_then(quiet, lines, monkeypatch, capsys):
    monkeypatch.setattr("deepbeam.batch.progress.QUIET_SECONDS", quiet)
    Batch(jobs=1).solve([linear(force) for force in (1, 2, 3)])
    said = [line for line in capsys.readouterr().err.splitlines() if line.startswith("Solved")]
    assert said == [f"Solved {done} of 3" for done in lines]
