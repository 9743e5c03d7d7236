"""The answer to a run: all that it offers, in the model's units."""

from __future__ import annotations

from pathlib import Path

from deepbeam.output.folder import RESULT, read_checks
from deepbeam.result.exports import Exports
from deepbeam.result.pictures import Pictures
from deepbeam.result.readings import Readings
from deepbeam_base.errors import InputError


class Result(Readings, Pictures, Exports):
    """The result of a run, as `Model.run` and `load` return it. Numbers are in the model's units.

    The argument `step` is an index into `curve`. By default it is `peak_step`, and -1 is the last
    step.

    Each `plot_` method returns its picture, and also saves it if you give a `file`. Its `options`
    are `title`, `width` and `ax`. `title=False` leaves the heading out. Views of the member also
    take `step` and `deformed`. The latter draws the deformed shape: give True, or a factor on the
    displacements.

    Charts are matplotlib figures. Views of the member are pyvista plotters:
    call `.show()`, or end a notebook cell with one. A view that is saved as .svg
    or .pdf returns None. If you give `width` (the printed width, such as "90 mm") or `ax` (your own
    matplotlib axes), a view is a matplotlib figure too.
    """


def load(path: str | Path) -> Result:
    """Reopen a saved run, from its folder or its result.h5."""
    from fem.storage.result_file import read_result

    file = Path(path) / RESULT if Path(path).is_dir() else Path(path)
    if file.suffix.lower() == ".toml":
        raise InputError(f"{file}: this is a model. Run it, and name the folder of its results.")
    if not file.is_file():
        raise InputError(f"{file}: there is no such result. Name a folder that a run has written.")
    result = Result(read_result(file))
    if file.name == RESULT:
        result._checks = read_checks(file.parent)
    return result
