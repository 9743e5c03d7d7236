"""The answer to a run: all that it offers, in the model's units."""

from __future__ import annotations

from deepbeam.result.exports import Exports
from deepbeam.result.measurements import Measurements
from deepbeam.result.pictures import Pictures
from deepbeam.result.readings import Readings


class Result(Readings, Pictures, Exports, Measurements):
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
    matplotlib axes), a view is a matplotlib figure too. If you give `plotter` (your own pyvista
    plotter), a view is drawn in its active subplot, and that plotter is returned.
    """
