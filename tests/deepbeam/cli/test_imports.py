"""Imports take most of a small run's time, so a command loads only what it uses."""

import subprocess
import sys

from deepbeam_base.kernel_cache import ROOT

COMMAND = """
import sys
from deepbeam.cli import app
app(sys.argv[1:], standalone_mode=False)
print(*sys.modules)
"""
HEAVY = {
    *("matplotlib", "pyvista", "vtkmodules", "jinja2", "pint", "gmsh", "joblib"),
    *(f"scipy.{name}" for name in ("special", "optimize", "ndimage", "spatial", "fft", "stats")),
    *("mesh.files.reading", "validation.specimens"),
    "numba.np.arraymath",  # comes with the compiler, which cached kernels do not need
}


def imported_by(*arguments):
    command = [sys.executable, "-c", COMMAND, *arguments]
    return set(subprocess.check_output(command, cwd=ROOT, text=True).splitlines()[-1].split())


def test_help_waits_for_no_numerical_package():
    modules = imported_by("--help")
    assert "typer" in modules and "numpy" not in modules


def test_a_run_without_pictures_loads_no_heavy_package(si_beam, tmp_path):
    model = si_beam.with_values({"mesh.size": 250})
    model.save(tmp_path / "beam.toml")
    assert model.run().status == "peak"  # which also leaves every kernel in the cache
    modules = imported_by("run", tmp_path / "beam.toml", "--no-pictures", "--out", tmp_path)
    assert "fem.solve" in modules and not modules & HEAVY
    assert {file.stem for file in tmp_path.glob("paraview/*.pvd")} == {"concrete", "bars"}
