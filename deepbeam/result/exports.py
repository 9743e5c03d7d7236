"""A run as files, and as pyvista's data."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from deepbeam.output.folder import write_all
from deepbeam.result.outcome import Outcome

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
        from deepbeam.views.export import to_grid

        return to_grid(self.raw, self._recovery, step)
