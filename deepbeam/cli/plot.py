"""`deepbeam plot`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from deepbeam.cli.options import NoTitle, Width
from deepbeam_base.errors import InputError, NotApplicable


def plot(
    folder: Annotated[
        Path, typer.Argument(metavar="DIR", help="A folder that `deepbeam run` wrote.")
    ],
    name: Annotated[
        str,
        typer.Argument(
            metavar="NAME",
            help="A view, a field or a chart, such as cracks, stress_min, curve or model.",
        ),
    ],
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="PICTURE", help="A .pdf, .svg, .png or .jpg file. Default: DIR/NAME.pdf."
        ),
    ] = None,
    width: Width = None,
    no_title: NoTitle = False,
    step: Annotated[
        int | None, typer.Option(metavar="N", help="Of a view; -1 is the last. Default: the peak.")
    ] = None,
    deformed: Annotated[
        float,
        typer.Option(metavar="FACTOR", help="Of a view: magnify the displacements by this."),
    ] = 0.0,
    cmap: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Of a field: a matplotlib colour map, such as viridis."),
    ] = None,
    clim: Annotated[
        tuple[float, float] | None,
        typer.Option(metavar="LOW HIGH", help="Of a field: the limits of its colour bar."),
    ] = None,
) -> None:
    """Save one picture of a run, as for a paper."""
    from deepbeam.saved import load
    from deepbeam.views.catalogue import CHARTS, SOLID, VIEWS
    from deepbeam.views.export import chart, check_deformed, colours_for, draw_view
    from deepbeam.views.paper.figure import save_figure
    from deepbeam.views.paper.sheet import Sheet
    from fem.recovery import Recovery

    if name not in (*VIEWS, SOLID, *CHARTS):
        raise InputError(
            f"There is no picture {name!r}. Choose from {', '.join([*CHARTS, SOLID, *VIEWS])}."
        )
    if name in CHARTS and (step is not None or deformed or cmap or clim):
        raise InputError(
            f"--step, --deformed, --cmap and --clim are for views of the member, not for {name}."
        )
    check_deformed(deformed)
    solution = load(folder).raw
    recovery, sheet = Recovery(solution), Sheet.of(not no_title, width, None, solution.model.units)
    file = out or (folder if folder.is_dir() else folder.parent) / f"{name}.pdf"
    if name in CHARTS:
        try:
            chart(solution, recovery, name, file, sheet)
        except NotApplicable as reason:
            raise InputError(f"{name}: {reason}") from None
    else:
        shown, colours = recovery.stored_step(step), colours_for(name, cmap, clim, solid=True)
        save_figure(draw_view(solution, recovery, name, shown, deformed, sheet, colours), file)
    print(f"The picture is in {file}")
