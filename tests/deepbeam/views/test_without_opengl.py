import json
import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="hides Linux's GL drivers")

PLOT = """
import sys, deepbeam
result = deepbeam.load("out")
plotter = result.plot_field(file="stress.png")
result.animate("stress.gif", "stress_min")
try:
    plotter.show()
except RuntimeError as error:
    sys.exit(str(error))
"""


@pytest.mark.slow
def test_a_run_makes_all_its_pictures(model, headless, tmp_path):
    def python(*arguments):
        hidden = headless | {"__EGL_VENDOR_LIBRARY_FILENAMES": str(tmp_path / "none.json")}
        command = [sys.executable, *arguments]
        return subprocess.run(command, cwd=tmp_path, env=hidden, capture_output=True, text=True)

    model.with_values({"analysis.type": "linear", "loads.*.force": 5}).save(tmp_path / "beam.toml")
    run = python("-m", "deepbeam", "run", "beam.toml", "--out", "out")
    assert run.returncode == 0 and "Traceback" not in run.stderr and "OpenGL" not in run.stdout
    assert (tmp_path / "out" / "trajectories.png").exists()
    assert json.loads((tmp_path / "out" / "summary.json").read_text())["status"] == "limit"
    assert (tmp_path / "out" / "curve.png").exists() and (tmp_path / "out" / "report.html").exists()

    plot = python("-c", PLOT)
    if plot.returncode == 0:
        pytest.skip("this machine has OSMesa, which cannot be hidden")
    assert plot.returncode == 1 and plot.stderr.startswith("pyvista needs OpenGL")
    assert (tmp_path / "stress.png").exists() and (tmp_path / "stress.gif").exists()
    solid = python("-m", "deepbeam", "plot", "out", "solid")
    assert solid.returncode == 2 and solid.stderr.startswith("Error: pyvista needs OpenGL")
    assert len(solid.stderr.splitlines()) == 1 and not (tmp_path / "out" / "solid.pdf").exists()


def test_the_viewer_without_a_display_points_to_the_report(linear, headless, tmp_path):
    linear.save(tmp_path, pictures=False)
    command = [sys.executable, "-m", "deepbeam", "view", tmp_path]
    view = subprocess.run(command, env=headless, capture_output=True, text=True, timeout=120)
    assert view.returncode == 2 and "report.html" in view.stderr
    assert len(view.stderr.splitlines()) == 1
