"""Whether a member is adequate, and the checks that say so."""

from __future__ import annotations

import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

from deepbeam.design.records import Findings
from deepbeam.design.verdict.summary import summarise
from deepbeam.design.verdict.wording import describe, headline
from deepbeam.files import all_or_nothing, prepare_folder, write_text
from deepbeam_base.records import Listed, Named

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

FILES = NUMBERS, PAGE, PICTURE = "verify.json", "verify.html", "utilisation.png"


class Verification:
    """The checks of a member to a design code, as `Model.verify` returns them.

    Print it to see the verdict and the worst check of each kind.
    """

    def __init__(self, _findings: Findings) -> None:
        self._findings, self._units = _findings, _findings.basis.units

    @property
    def adequate(self) -> bool:
        """True if every check was made and passed."""
        return self._findings.adequate

    @property
    def utilisation(self) -> float | None:
        """The largest ratio of design load to design resistance. It is None if a run stalled."""
        return self._findings.utilisation

    @property
    def crack_width(self) -> float | None:
        """The largest of the crack widths that the code limits, in mm or in.

        It is None if the member did not carry a service load.
        """
        width = self._findings.crack_width
        return None if width is None else self._units.value(width, "length")

    @property
    def summary(self) -> dict[str, Any]:
        """The contents of verify.json. These are always in mm, MPa and kN."""
        summary = summarise(self._findings)
        tables = ("checks", "strength", "service")
        return Named(summary | {key: Listed(summary[key]) for key in tables})

    def plot(
        self,
        file: str | Path | None = None,
        *,
        title: bool = True,
        width: float | str | None = None,
        ax: Axes | None = None,
    ) -> Figure:
        """Draw the stress field and the crack widths. The arguments are as for a result's plots."""
        from deepbeam.views.charts.verification.utilisation import draw_utilisation
        from deepbeam.views.paper.figure import save_figure
        from deepbeam.views.paper.sheet import Sheet

        sheet = Sheet.of(title, width, ax, self._units.system)
        return save_figure(draw_utilisation(self._findings, sheet), file)

    def save(self, folder: str | Path, *, pictures: bool = True) -> list[str]:
        """Write verify.json, and with `pictures` also verify.html and utilisation.png.

        Returns a note on each file that could not be written under its usual name.
        """
        folder = prepare_folder(folder)
        with all_or_nothing() as files:
            # An earlier verdict must not stay beside this one.
            files.remove(*(folder / name for name in FILES))
            self._write(folder, pictures)
        return files.notes()

    def _write(self, folder: Path, pictures: bool) -> None:
        write_text(folder / NUMBERS, json.dumps(self.summary, indent=2) + "\n")
        if pictures:
            from deepbeam.report.verification.calculation import verification_page

            figure = self.plot(folder / PICTURE)
            write_text(folder / PAGE, verification_page(self._findings, figure))

    def __str__(self) -> str:
        return describe(self._findings)

    def __repr__(self) -> str:
        return f"<Verification of {self._findings.basis.model.name!r}: {headline(self._findings)}>"
