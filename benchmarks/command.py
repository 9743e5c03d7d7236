"""The whole command `deepbeam run` on the tutorial's girder, as a ratio to another commit.

python benchmarks/command.py COMMIT [--first] [--solving] [--repeats N]

The two checkouts take turns, and each figure is the median of its repeats. Both have their
bytecode ready, as after `pip install`. CPU time includes child processes, and needs Linux or macOS.
"""

import argparse
import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path

import numpy as np
import tomli_w
from race_beams import entries
from scale import beam

from validation.verification.members import GIRDERS

ROOT = Path(__file__).resolve().parents[1]


SOLVE = """
import json, resource, sys, time, deepbeam
first, *models = map(deepbeam.Model.from_file, sys.argv[1:])
first.run()
start = time.perf_counter()
for model in models:
    model.run()
memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
print(json.dumps([time.perf_counter() - start, memory]))
"""


def solving(checkouts: tuple[Path, Path], scratch: Path, repeats: int) -> None:
    """Without imports: the six beams of the race, and once a mesh of 100,000 unknowns."""
    sets = {"the race": [entry.model for entry in entries().values()], "100,000": [beam(100_000)]}
    for (name, models), times in zip(sets.items(), (repeats, 1), strict=True):
        files = [scratch / f"{number}.toml" for number in range(len(models))]
        for model, file in zip(models, files, strict=True):
            model.save(file)
        command = [sys.executable, "-c", SOLVE, scratch / "girder.toml", *files]
        runs = [
            [json.loads(subprocess.check_output(command, cwd=tree)) for tree in checkouts]
            for _ in range(times)
        ]
        then, now = np.median(runs, axis=0)
        print(f"{name}: {now[0]:.1f} s. Time {now[0] / then[0]:.2f}, memory {now[1] / then[1]:.2f}")


def seconds(checkout: Path, scratch: Path, pictures: bool, first: bool) -> tuple[float, float]:
    """On the clock, and of CPU. A first run finds no compiled kernels."""
    command = [sys.executable, "-m", "deepbeam", "run", scratch / "girder.toml"]
    with tempfile.TemporaryDirectory() as folder:
        settings = {
            "PYTHONPATH": str(checkout),
            "PYTHONDONTWRITEBYTECODE": "",
            "PYTHONPYCACHEPREFIX": str(scratch / "bytecode"),
            "NUMBA_CACHE_DIR": folder if first else str(scratch / "kernels"),
        }
        start, used = time.perf_counter(), sum(os.times()[2:4])
        subprocess.run(
            command if pictures else [*command, "--no-pictures"],
            cwd=folder,
            env=os.environ | settings,
            check=True,
            capture_output=True,
        )
        return time.perf_counter() - start, sum(os.times()[2:4]) - used


def compare(commit: str, scratch: Path, first: bool, is_solving: bool, repeats: int) -> None:
    archive = subprocess.check_output(["git", "-C", ROOT, "archive", commit])
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(scratch / "other", filter="data")
    (scratch / "girder.toml").write_text(tomli_w.dumps(GIRDERS["the tutorial's girder"]))
    checkouts = scratch / "other", ROOT
    for checkout in checkouts:  # fills the caches
        seconds(checkout, scratch, pictures=True, first=False)
    rows = {"--no-pictures": (False, False), "with pictures": (True, False)}
    if first:
        rows["first run, --no-pictures"] = (False, True)
    for name, kind in rows.items():
        times = [[seconds(tree, scratch, *kind) for tree in checkouts] for _ in range(repeats)]
        for clock, (then, now) in zip(("clock", "CPU"), np.median(times, axis=0).T, strict=True):
            print(f"{name}, {clock}: {then:.2f} s then, {now:.2f} s now: {now / then:.2f}")
    if is_solving:
        solving(checkouts, scratch, repeats)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("commit")
    parser.add_argument("--first", action="store_true", help="also time a run that compiles")
    parser.add_argument("--solving", action="store_true", help="also time the solver alone")
    parser.add_argument("--repeats", type=int, default=5)
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        compare(given.commit, Path(name), given.first, given.solving, given.repeats)
