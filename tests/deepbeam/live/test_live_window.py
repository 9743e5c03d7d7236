"""The real worker, and the real window under Xvfb."""

import os
import signal
import subprocess
import sys
import time
from contextlib import closing

import numpy as np
import psutil
import pytest

from deepbeam import InputError
from deepbeam.live import banner
from deepbeam.live.worker import Progress, Worker
from deepbeam.views import style
from fem.recovery import Recovery
from tests.deepbeam.views.screen import PATIENCE, Window, xvfb

pytestmark = pytest.mark.slow

MINUTES = {"mesh.size": 0.1}  # inches


def in_si(model):
    """The same member, since each number keeps its own unit."""
    units = dict(fc="psi", area="in2", hardening_strain="")

    def spelt(key, value):
        if isinstance(value, dict):
            return {name: spelt(name, inner) for name, inner in value.items()}
        if isinstance(value, list):
            return [spelt(key, entry) for entry in value]
        return value if isinstance(value, str) else f"{value} {units.get(key, 'in')}"

    return model.from_dict(spelt("", model.to_dict()) | {"units": "SI"})


def until(condition):
    deadline = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.03)
    return found


def have_ended(processes):
    def is_alive(process):
        try:
            return process.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    return not any(map(is_alive, processes))


@pytest.mark.skipif(sys.platform == "win32", reason="stops a process")
def test_the_worker_drops_an_old_solve_and_outlives_a_hang_or_a_death(model, result, tmp_path):
    def next_answer(kind):
        return until(lambda: isinstance(answer := worker.poll(), kind) and answer)

    with closing(Worker(tmp_path / "beam.toml")) as worker:
        worker.ask(model.with_values(MINUTES).to_dict())
        until(lambda: next_answer(Progress).has_read)
        first = worker.process.pid
        worker.ask(model.to_dict())
        assert next_answer(Recovery).solution.capacity == pytest.approx(result.raw.capacity)
        assert worker.process.pid == first

        os.kill(first, signal.SIGSTOP)
        worker.ask(model.to_dict() | {"concrete": {"fc": -1}})
        assert "beam.toml: concrete.fc" in str(next_answer(InputError))
        assert not psutil.pid_exists(first)

        worker.ask(model.with_values(MINUTES).to_dict())
        worker.process.kill()
        assert "died" in str(next_answer(InputError))


def test_the_window_follows_the_file(model, result, opengl, headless, ctrl_c_heard, tmp_path):
    file, spare = tmp_path / "beam.toml", tmp_path / "beam.tmp"

    def save_by_renaming(changed):
        changed.save(spare)
        os.replace(spare, file)

    def plates():
        """Where the camera puts them on the screen."""
        found = window.where(style.PLATE)
        columns, counts = np.unique(found[:, 1], return_counts=True)
        return columns[counts > 15][[0, -1]]

    file.write_text("units = US\n")
    with xvfb() as display:
        environment = headless | {"DISPLAY": display}
        command = [sys.executable, "-m", "deepbeam", "view", file]
        pipes = dict(stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
        viewer = subprocess.Popen(command, env=environment, **pipes)
        try:
            window = Window(environment)
            window.wait_for("beam.toml, mistake")
            window.click(600, 500)
            save_by_renaming(model)
            window.wait_for(f"step {result.peak_step} [cracks]")
            whole = plates()
            window.point_at(300, 650)
            window.xdotool("click", 5, "key", "s")
            window.wait_for("[cracks, bars]")
            zoomed = plates()
            assert np.ptp(zoomed) == pytest.approx(np.ptp(whole) / 1.2, abs=3)

            file.write_text(file.read_text() + "[concrete]\n")
            window.wait_for("beam.toml, mistake")
            assert window.count(style.ALARM) > 40_000 and window.count(style.PLATE) < 100

            save_by_renaming(model.with_values(MINUTES))
            window.wait_for("beam.toml, solving")
            assert window.count(banner.GROUNDS["solving"]) > 40_000
            window.xdotool("key", "c")  # it is alive

            metric = in_si(model).with_values({"concrete.fc": 15})
            save_by_renaming(metric)
            weaker = metric.run()
            window.wait_for(f"step {weaker.peak_step} [bars]")
            assert plates() == pytest.approx(zoomed, abs=2)

            save_by_renaming(model.with_values(MINUTES))
            window.wait_for("beam.toml, solving")
            children = psutil.Process(viewer.pid).children(recursive=True)
            viewer.send_signal(signal.SIGINT)
            printed, errors = viewer.communicate(timeout=PATIENCE)
        finally:
            viewer.kill()
    assert viewer.returncode == 130 and "Traceback" not in errors
    assert children and until(lambda: have_ended(children))
    loss = 1 - weaker.raw.capacity / result.raw.capacity
    assert f"{loss:.1%} less than before" in printed and printed.count("Capacity") == 2


def test_without_a_display(model, headless, tmp_path):
    model.save(tmp_path / "beam.toml")
    command = [sys.executable, "-m", "deepbeam", "view", tmp_path / "beam.toml"]
    view = subprocess.run(command, env=headless, capture_output=True, text=True, timeout=PATIENCE)
    assert view.returncode == 2 and "no display" in view.stderr and "deepbeam run" in view.stderr
    assert len(view.stderr.splitlines()) == 1
