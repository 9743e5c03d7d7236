"""How much longer than the solve it takes from a save to the new picture. The target is 0.5 s.

python benchmarks/live.py      (without a display, put `xvfb-run` before it)
"""

import gc
import statistics
import tempfile
import time
from contextlib import closing, redirect_stdout
from pathlib import Path

import deepbeam
from deepbeam.live.follower import Follower
from deepbeam.live.watch import Watch
from deepbeam.live.worker import Worker
from validation.verification.members import GIRDERS

SAVES = 5


def saves(viewer, model, file, lines):
    """It yields to the window's timer whenever it has to wait."""

    def drawn_after(run):
        while viewer.taken is run:
            yield

    yield from drawn_after(None)
    strengths = iter(range(36, 100))
    for case in ("flat", "after a very fine mesh, which it cancels", "3D"):
        viewer.page.controls.on |= {case} & {"3D"}
        yield
        solves, extras = [], []
        for _ in range(SAVES):
            if "cancels" in case:
                model.with_values({"mesh.size": 12}).save(file)
                until = time.perf_counter() + 2
                while time.perf_counter() < until:
                    yield
            model.with_values({"concrete.fc": next(strengths)}).save(file)
            saved = time.perf_counter()
            yield from drawn_after(viewer.taken)
            solves.append(viewer.page.solution.seconds)
            extras.append(time.perf_counter() - saved - solves[-1])
        lines.append(
            f"{case}: {statistics.median(extras):.2f} s more than a solve of "
            f"{statistics.median(solves):.2f} s ({min(extras):.2f} to {max(extras):.2f} s)"
        )
    viewer.interrupt()


def main() -> None:
    from deepbeam.live.window import LiveViewer

    class Scripted(LiveViewer):
        def _tick(self) -> None:
            super()._tick()
            next(script, None)

    model, lines = deepbeam.Model.from_dict(GIRDERS["the tutorial's girder"]), []
    with tempfile.TemporaryDirectory() as folder, redirect_stdout(None):
        model.save(file := Path(folder, "girder.toml"))
        with closing(Worker(file)) as worker:
            viewer = Scripted(Follower(Watch(file), worker))
            viewer.need_display("Put xvfb-run before the command.")
            script = saves(viewer, model, file, lines)
            gc.freeze()  # as the command does
            viewer.run()
    print(*lines, sep="\n")


if __name__ == "__main__":
    main()
