"""A model as its user gave it, in the JSON that a result keeps, and back again."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path, PureWindowsPath
from typing import Any

from constitutive.concrete.law import ConcreteLaw, SofteningTable
from deepbeam.modelfile.keys import tables_with_files, tidy, with_value
from deepbeam.modelfile.validate import check_format
from deepbeam_base.errors import InputError


def digests(data: Mapping[str, Any], folder: Path) -> list[str]:
    """Of each file that tidy data name."""
    return [_digest(folder / str(table["file"])) for table in tables_with_files(data)]


def _digest(path: Path) -> str:
    """Empty if the file cannot be read."""
    with suppress(OSError, ValueError):
        if path.is_file():
            with open(path, "rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
    return ""


def written(data: Mapping[str, Any], files: list[str]) -> str:
    """A law that is a function is left out. The solver's model has it as a table."""
    return json.dumps({"model": data, "files": files}, default=lambda _: None)


def read(text: str, law: ConcreteLaw, near: Sequence[Path]) -> dict[str, Any]:
    """The model's data. A file that has moved is looked for in the folders that are `near`."""
    try:
        record = json.loads(text)
        check_format(record["model"])
        data = tidy(record["model"])
        files = list(zip(tables_with_files(data), record["files"], strict=True))
    except InputError:
        raise
    except (ValueError, LookupError, TypeError, RecursionError):
        raise InputError("its model is damaged. Read the model file instead.") from None
    for table, digest in files:
        if digest:  # or the model did without that file
            table["file"] = _found(str(table["file"]), digest, near)
    if law.own_softening:
        data = with_value(data, "law.compression_softening", _as_function(law.own_softening))
    return data


def _found(path: str, digest: str, near: Sequence[Path]) -> str:
    """Only the very file will do: one that was edited since is another member."""
    parts = PureWindowsPath(path).parts  # which reads the paths of any system
    tails = [Path(*parts[start:]) for start in range(1, len(parts))]
    for file in (Path(path), *(folder / tail for folder in near for tail in tails)):
        if _digest(file) == digest:
            return str(file)
    raise InputError(
        f"its model needs {path!r}, which is missing or has changed since the run. "
        "Put the file as it was in the folder of this result."
    )


def _as_function(table: SofteningTable) -> Callable[[float, float], float]:
    """It knows only the values that the user's function was asked for, and guesses no others."""
    known = {
        (strain, fc): factor
        for fc, factors in zip(table.strengths, table.factors, strict=True)
        for strain, factor in zip(table.strains, factors, strict=True)
    }

    def function(strain: float, fc: float) -> float:
        if (strain, fc) not in known:
            raise InputError(
                "a saved run knows this function only for its own concrete, "
                "so give the function again with the new fc"
            )
        return known[strain, fc]

    function.__name__ = table.name
    return function
