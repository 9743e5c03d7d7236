"""`deepbeam sweep`."""

from __future__ import annotations

from functools import partial
from typing import Annotated

import typer

import deepbeam
from deepbeam.cli.options import Formula, ModelFile
from deepbeam.cli.study import Request, study_command


@study_command
def sweep(
    model_file: ModelFile,
    vary: Annotated[
        list[str],
        typer.Option(
            metavar="KEY=VALUES",
            help="Such as concrete.fc=20,30,40, or bars.1.area=400:800:100 (from, to, step). "
            "A name may stand for the number, as in bars.tie.area. "
            "Repeat it to run every combination.",
        ),
    ],
    together: Annotated[
        bool, typer.Option("--together", help="Change the keys in step, not in every combination.")
    ] = False,
    formula: Formula = None,
) -> Request:
    """Vary keys of a model, and plot its capacity and the criteria."""
    from deepbeam.studies.variation import parse_options

    values = parse_options(vary)
    study = partial(deepbeam.sweep, model_file, values, together=together, formulas=formula or ())
    return Request(study, f"{model_file.stem}-sweep")
