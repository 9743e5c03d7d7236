"""`deepbeam view`."""

from __future__ import annotations

import gc
import signal
from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

from deepbeam.cli.options import INTERRUPTED
from deepbeam_base.errors import InputError


def view(
    path: Annotated[
        Path,
        typer.Argument(
            metavar="DIR|MODEL",
            help="A folder that `deepbeam run` wrote, or a model file (.toml).",
        ),
    ],
) -> None:
    """Open a run in a window. A model is solved again each time you save it."""
    if path.suffix.lower() == ".toml" and not path.is_dir():
        _follow(path)
    else:
        from deepbeam.saved import load

        load(path).view()


def _follow(file: Path) -> None:
    from deepbeam.live.follower import Follower
    from deepbeam.live.watch import Watch
    from deepbeam.live.worker import Worker

    if not file.exists():
        raise InputError(f"{file}: there is no such file. Check the name and folder.")
    with closing(Worker(file)) as worker:
        follower = Follower(Watch(file), worker)  # it solves while pyvista is imported
        from deepbeam.live.window import LiveViewer

        viewer = LiveViewer(follower)
        viewer.need_display("`deepbeam run` writes a report.html with the same views and slider.")
        # Left to itself, VTK would end the program at Ctrl-C without our tidying up.
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda *_: viewer.interrupt())
        gc.freeze()  # or the collector would search all the libraries, in the middle of a redraw
        viewer.run()
    if viewer.interrupted:
        raise typer.Exit(INTERRUPTED)
