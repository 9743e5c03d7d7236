"""`deepbeam design`."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Annotated

import typer

from deepbeam.batch.progress import tell_if_compiling
from deepbeam.cli.options import INTERRUPTED, Jobs, ModelFile
from deepbeam.cli.verify import NOT_ADEQUATE
from deepbeam.files import all_or_nothing, prepare_folder
from deepbeam_base.errors import InputError, NoDesign


def design(
    model_file: ModelFile,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR",
            help="The folder for designed.toml, its drawing, schedule and calculation; earlier "
            "ones are replaced. Default: out/ and the model file's name.",
        ),
    ] = None,
    jobs: Jobs = None,
    no_pictures: Annotated[
        bool, typer.Option("--no-pictures", help="Leave out verify.html and the PNG files.")
    ] = False,
) -> None:
    """Find bars that pass the design code. Exits with 4 if no steel will do."""
    from deepbeam.designed import FILES, MODEL
    from deepbeam.modelfile.keys import tables_with_files
    from deepbeam.specimens import open_model

    model = open_model(model_file)
    folder = prepare_folder(out or Path("out", model_file.stem))
    outputs = [(folder / name).resolve() for name in FILES]
    for file in (model_file, *(Path(own["file"]) for own in tables_with_files(model.to_dict()))):
        if file.resolve() in outputs:
            raise InputError(f"{file}: the design would replace this file. Give another --out.")
    tell_if_compiling()
    try:
        found = model.design(jobs=jobs, on_trial=lambda text: print(text, file=sys.stderr))
    except KeyboardInterrupt:
        print("\nInterrupted. There is no new design.", file=sys.stderr)
        raise typer.Exit(INTERRUPTED) from None
    except NoDesign as refusal:
        with all_or_nothing() as files:  # no earlier design may pass for this model's
            files.remove(*(folder / name for name in FILES))
        print(refusal, *files.notes(), sep="\n")
        raise typer.Exit(NOT_ADEQUATE) from None
    try:
        print(found, flush=True)
    finally:  # a closed pipe must not lose the design
        notes = found.save(folder, pictures=not no_pictures)
    print(*notes, f"The design is in {folder / MODEL}", sep="\n")
