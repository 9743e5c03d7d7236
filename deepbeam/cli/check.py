"""`deepbeam check`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from deepbeam.cli.options import ModelFile, NoTitle, Width
from deepbeam.files import prepare_folder

if TYPE_CHECKING:
    from fem.discretisation.discretise import Discretisation


def check(
    model_file: ModelFile,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="PICTURE",
            help="A .png, .svg or .pdf file, or a folder. Default: beside the model.",
        ),
    ] = None,
    width: Width = None,
    no_title: NoTitle = False,
) -> None:
    """Validate, mesh and draw a model without solving it."""
    from deepbeam.model import naming
    from deepbeam.specimens import open_model
    from deepbeam.summary.cautions import cautions

    model = open_model(model_file).resolve()
    from deepbeam.views.charts.drawing import draw_model
    from deepbeam.views.paper.figure import save_figure
    from deepbeam.views.paper.sheet import Sheet
    from fem.discretisation.discretise import discretise

    sheet = Sheet.of(not no_title, width, None, model.units)
    with naming(model_file):
        meshed = discretise(model)
    print(f"{model_file} is valid.\n{_describe(meshed)}")
    picture = model_file.with_suffix(".check.png")
    if out is not None:
        picture = out if out.suffix.lower() in (".png", ".svg", ".pdf") else out / picture.name
    prepare_folder(picture.parent)
    save_figure(draw_model(model, meshed.layout, sheet), picture)
    print(f"The drawing is in {picture}")
    for caution in cautions(model):
        print(f"Caution. {caution}")


def _describe(meshed: Discretisation) -> str:
    from deepbeam.units import Units

    model = meshed.model
    size = Units(model.units).text(meshed.mesh.size, "length", 3)
    half = ", solved as a half" if meshed.symmetry else ""
    lines = [f"Mesh: {len(meshed.layout.cells)} elements of about {size}{half}.", "Assumed:"]
    keys = max((len(assumption.key) for assumption in model.assumed), default=0)
    lines += [f"  {a.key:<{keys}} = {a.value:<13} ({a.source})" for a in model.assumed]
    return "\n".join(lines)
