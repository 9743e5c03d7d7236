"""`deepbeam view`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer


def view(
    folder: Annotated[
        Path, typer.Argument(metavar="DIR", help="A folder that `deepbeam run` wrote.")
    ],
) -> None:
    """Open a run in a window, with a slider over its steps."""
    from deepbeam.saved import load

    load(folder).view()
