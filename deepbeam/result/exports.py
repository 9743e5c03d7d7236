"""A run as files, and as pyvista's data."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, cast

import numpy as np

from deepbeam.output.folder import write_all
from deepbeam.result.outcome import Outcome
from deepbeam_base.errors import InputError

if TYPE_CHECKING:
    import pyvista


class Exports(Outcome):
    def save(self, folder: str | Path, pictures: bool = True) -> list[str]:
        """Write the files that `deepbeam run` writes. Returns a note on each that was left out."""
        return write_all(
            self.raw, lambda: (self._recovery, self.summary), Path(folder), pictures, self._checks
        )

    def report(self, file: str | Path = "report.html") -> Path:
        """Write the report as one HTML file, and return its path."""
        from deepbeam.report.run import write_report

        return write_report(self.raw, self._recovery, Path(file), self._checks)

    def to_pyvista(self, step: int | None = None) -> pyvista.UnstructuredGrid:
        """Return the concrete's mesh with every field of `plot_field`, in the model's units."""
        from deepbeam.views.blocks.datasets import part

        grid = part(self._recovery, "concrete", self._recovery.stored_step(step))
        return cast("pyvista.UnstructuredGrid", grid)

    def to_multiblock(self, step: int | None = None, solid: bool = False) -> pyvista.MultiBlock:
        """Return the member's parts with their data, in the model's units.

        The blocks are "concrete", "bars", "cracks", "trajectories", "thrust line", "truss" and
        "plates". One that does not apply is empty. They lie in the plane z = 0. With `solid=True`,
        the concrete and the plates have their widths, bars are tubes and cracks are surfaces.
        [Use pyvista and ParaView](../how-to/pyvista.md) lists the data of each block.
        """
        from deepbeam.views.blocks.datasets import to_multiblock

        if not isinstance(solid, bool | np.bool_):
            raise InputError(f"solid = {solid!r}: give True or False.")
        if isinstance(step, bool):
            raise InputError(f"step: {step} is not a step. Write solid={step}.")
        return to_multiblock(self._recovery, self._recovery.stored_step(step), bool(solid))
