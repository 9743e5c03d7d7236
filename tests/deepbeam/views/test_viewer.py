"""The real window, under Xvfb, worked with the mouse and keyboard."""

import re
import subprocess
import sys

import numpy as np
import pytest

from deepbeam.views import style
from deepbeam.views.page.layout import WIDTH
from deepbeam.views.page.scenes import SceneBuilder
from deepbeam.views.window import controls, readout
from deepbeam.views.window.run_page import LEGEND, TALLEST
from fem.recovery import Recovery
from tests.deepbeam.views.screen import PATIENCE, Window, xvfb


@pytest.fixture
def display():
    with xvfb() as name:
        yield name


@pytest.mark.slow
def test_the_slider_the_switches_and_the_curve(result, opengl, display, headless, tmp_path):
    result.save(tmp_path, pictures=False)
    environment, peak, last = (
        headless | {"DISPLAY": display},
        result.peak_step,
        result.raw.steps[-1],
    )
    command = [sys.executable, "-m", "deepbeam", "view", tmp_path]
    viewer = subprocess.Popen(command, env=environment, stderr=subprocess.PIPE, text=True)
    try:
        window = Window(environment)
        window.wait_for(f"step {peak} [cracks]")
        left, right, level = controls.SLIDER

        window.click(right, level)
        window.wait_for(f"step {last} [cracks]")
        cracked = window.count(style.TENSION)
        window.xdotool("mousedown", 1)
        window.point_at(left, level)
        window.xdotool("mouseup", 1)
        window.wait_for("step 0 [cracks]")
        assert window.count(style.TENSION) < cracked - 500

        window.click(*controls.Controls(result.raw, Recovery(result.raw)).curve.points[peak])
        window.wait_for(f"step {peak} [cracks]")
        plain = window.count(style.COMPRESSION)
        for name in ("cracks", "trajectories"):
            x, y = controls.SWITCHES[name][2]
            window.click(x + 8, y)
        window.wait_for(f"step {peak} [trajectories]")
        assert window.count(style.COMPRESSION) > plain + 2000

        window.xdotool("key", "t", "u")
        window.wait_for(f"step {peak} [strut_and_tie]")
        assert window.count(style.COMPRESSION) > plain + 1000

        window.xdotool("key", "Left", "u", "f", "n", "d")
        window.wait_for(f"step {peak - 1} [deformed, stress_max]")
        window.xdotool("key", "d")
        window.wait_for(f"step {peak - 1} [stress_max]")
        builder = SceneBuilder(result.raw, Recovery(result.raw), result.steps, tallest=TALLEST)
        scene = builder.scene(["stress_max"], peak - 1, LEGEND, controls.FOOT + readout.HEIGHT)
        window.click(*scene.origin + scene.zoom * 25.4 * np.array([6, 4]))
        window.wait_for(") in")
        assert window.place() == pytest.approx([6, 4], abs=0.1)
        assert window.count(style.MAGENTA) > 20
        window.click(10, scene.floor + 100)
        window.wait_for("[stress_max]")

        window.click(*np.add(controls.SWITCHES["3D"][2], [8, 0]))
        window.wait_for("[3D, stress_max]")
        middle = WIDTH / 2 + 150, (scene.floor + scene.ceiling) / 2
        window.click(*middle)
        window.wait_for(") in")
        assert window.place()[0] > 16 and window.count(style.MAGENTA) > 10
        for _ in range(2):  # half a turn, after which the left end is on the right
            window.point_at(*middle)
            window.xdotool("mousedown", 1)
            window.point_at(middle[0] - WIDTH / 2, middle[1])
            window.xdotool("mouseup", 1)
        window.click(*middle)
        window.click(right, level)
        window.wait_for(") in", f"step {last} ")
        assert window.place()[0] < 12

        window.xdotool("key", "q")
        assert "Traceback" not in viewer.communicate(timeout=PATIENCE)[1]
        assert viewer.returncode == 0
    finally:
        viewer.kill()


def test_a_click_reads_what_probe_reads_on_the_deformed_shape_too(result):
    recovery, step = Recovery(result.raw), result.peak_step
    pose = SceneBuilder(result.raw, recovery, [step], 50).pose(["deformed"], step)
    bar = min(result.cut(x=14).bars, key=lambda bar: bar.place[1])
    point = 25.4 * np.array([14.1, bar.place[1]])
    place = readout.place_under(pose, pose.moved(point[None])[0])
    assert place == pytest.approx(point, abs=0.01)
    assert readout.place_under(pose, np.array([-500.0, 0.0])) is None

    where, stresses, strains = readout.lines(pose, recovery, place, zoom=1.0)
    values = result.probe(*point / 25.4)

    def first_after(words, text):
        return float(re.split("[ ,]", text.partition(words)[2].replace("−", "-"))[0])

    assert first_after("xy: ", stresses) == pytest.approx(values.stress[0], rel=0.01)
    assert first_after("xy: ", strains) == pytest.approx(1000 * values.strain[0], rel=0.01)
    assert first_after("]: ", where) == pytest.approx(bar.stress, rel=0.05)
