"""Reopening a saved run, and the model that it was made from."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from deepbeam.output.folder import RESULT, read_checks
from deepbeam.result import Result
from deepbeam_base.errors import InputError, naming
from fem.solution import Solution

if TYPE_CHECKING:
    from deepbeam.model import Model


def load(path: str | Path) -> Result:
    """Reopen a saved run, from its folder or its result.h5."""
    from fem.storage.result_file import read_result

    file = Path(path) / RESULT if Path(path).is_dir() else Path(path)
    if file.suffix.lower() == ".toml":
        raise InputError(f"{file}: this is a model. Run it, and name the folder of its results.")
    if not file.is_file():
        raise InputError(f"{file}: there is no such result. Name a folder that a run has written.")
    solution = read_result(file)
    # The file may be anyone's, so a mesh that it names stays shut until the model is asked for.
    result = Result(solution, partial(_model_of, solution, file.resolve()))
    if file.name == RESULT:
        result._checks = read_checks(file.parent)
    return result


def _model_of(solution: Solution, file: Path) -> Model:
    from deepbeam.model import Model
    from deepbeam.modelfile import source_record

    with naming(file):
        # The solver's model would not do: its defaults are fixed, so E would not follow a new fc.
        if not solution.source:
            raise InputError(
                "it was saved without its model, as earlier versions of deepbeam did. Get the "
                "model from Model.from_file or deepbeam.specimen."
            )
        near = [*file.parents, Path.cwd()]
        data = source_record.read(solution.source, solution.model.law, near)
        return Model.__new__(Model)._build(data, file.parent, name=solution.model.name)
