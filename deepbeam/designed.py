"""A member with the bars that `Model.design` found, and the files that describe them."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic, Protocol, TypeVar

from deepbeam import verification
from deepbeam.design.records import Findings
from deepbeam.design.steel.schedule import total_mass
from deepbeam.designer.schedule import describe, rows_of
from deepbeam.files import all_or_nothing, atomic, prepare_folder
from deepbeam.output.csv_file import write_csv
from deepbeam_base.records import Listed

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MODEL, SCHEDULE, DRAWING, PICTURE = "designed.toml", "schedule.csv", "designed.dxf", "designed.png"
FILES = MODEL, SCHEDULE, DRAWING, PICTURE, *verification.FILES


class _Saves(Protocol):
    def save(self, path: str | Path) -> None: ...


Model = TypeVar("Model", bound=_Saves)  # the class itself imports this file


class Design(Generic[Model]):
    """A member with steel that passes every check, as `Model.design` returns it.

    Print it to see the bars.
    """

    def __init__(self, _model: Model, _findings: Findings, _carries: float) -> None:
        self._model, self._findings, self._carries = _model, _findings, _carries

    @property
    def model(self) -> Model:
        """The `Model` with its bars, which can be run, verified and changed like any other."""
        return self._model

    @property
    def verification(self) -> verification.Verification:
        """Its checks, as `model.verify()` would find them."""
        return verification.Verification(self._findings)

    @property
    def mass(self) -> float:
        """Of all the steel in the plane of the member, in kg or lb."""
        return total_mass(self._findings.basis)[0]

    @property
    def schedule(self) -> list[dict[str, Any]]:
        """The rows of schedule.csv, one for each bar mark. The keys name their units."""
        return Listed(rows_of(self._findings.basis))

    def plot(
        self,
        file: str | Path | None = None,
        *,
        title: bool = True,
        width: float | str | None = None,
        ax: Axes | None = None,
    ) -> Figure:
        """Draw the bars with their marks. The arguments are as for a result's plots."""
        from deepbeam.views.charts.verification.arrangement import draw_arrangement
        from deepbeam.views.paper.figure import save_figure
        from deepbeam.views.paper.sheet import Sheet

        basis = self._findings.basis
        sheet = Sheet.of(title, width, ax, basis.units.system)
        return save_figure(draw_arrangement(basis, sheet), file)

    def save(self, folder: str | Path, *, pictures: bool = True) -> list[str]:
        """Write designed.toml, schedule.csv, designed.dxf and the files of its verification.

        With `pictures` there is designed.png too. Returns a note on each file that could not be
        written under its usual name.
        """
        from deepbeam.designer.dxf import drawing_of

        folder = prepare_folder(folder)
        with all_or_nothing() as files:
            files.remove(*(folder / name for name in FILES))
            self._model.save(folder / MODEL)
            write_csv(folder / SCHEDULE, self.schedule)
            with atomic(folder / DRAWING) as scratch:
                drawing_of(self._findings.basis).saveas(scratch)
            if pictures:
                self.plot(folder / PICTURE)
            self.verification._write(folder, pictures)
        return files.notes()

    def __str__(self) -> str:
        return describe(self._findings, self._carries)

    def __repr__(self) -> str:
        mass, unit = total_mass(self._findings.basis)
        return f"<Design of {self._findings.basis.model.name!r}: {mass:.0f} {unit}>"
