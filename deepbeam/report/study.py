"""What a study hands back, and its report: sections of words, tables and figures."""

from __future__ import annotations

import base64
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from deepbeam.files import atomic, write_text
from deepbeam_base.errors import InputError
from deepbeam_base.records import Listed

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from deepbeam.views.paper.sheet import Sheet

REPORT = "report.html"


@dataclass(frozen=True)
class Cell:
    text: str
    colour: str = ""  # of its background


@dataclass(frozen=True)
class Grid:
    """A table for people to read. Columns of numbers are set to the right."""

    caption: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str | Cell]]
    folded: bool = False

    @property
    def cells(self) -> list[list[Cell]]:
        return [[Cell(c) if isinstance(c, str) else c for c in row] for row in self.rows]

    @property
    def numeric(self) -> list[bool]:
        columns = zip(*self.cells, strict=True)
        digits = "0123456789.-+e%* "
        return [all(not c.text.replace(" to ", "").strip(digits) for c in one) for one in columns]

    def __str__(self) -> str:
        lines = [list(self.headings), *([cell.text for cell in row] for row in self.cells)]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        forms = [f"{'<>'[right]}{wide}" for right, wide in zip(self.numeric, widths, strict=True)]
        return "\n".join("  ".join(map(format, line, forms)).rstrip() for line in lines)


@dataclass(frozen=True)
class Picture:
    name: str  # of its file, without .png
    caption: str
    draw: Callable[[Sheet], Figure]


@dataclass(frozen=True)
class Section:
    heading: str
    parts: Sequence[str | Grid | Picture]


@dataclass(frozen=True, repr=False)
class Study:
    """The result of a study. Print it to see a summary."""

    rows: list[dict[str, Any]]
    """A dictionary for each row of its CSV file, with None for a blank. The keys name the units."""
    headline: str
    overview: Grid
    statistics: list[dict[str, Any]] = field(default_factory=list)
    """A dictionary for each row of statistics.csv."""
    notes: list[str] = field(default_factory=list)
    """Sentences on what was assumed, and on rows that had a problem."""
    passed: bool = True
    """False if `validate` found a figure outside its target. Other studies always pass."""
    _charts: dict[str, Picture] = field(default_factory=dict, init=False, compare=False)
    _columns: dict[str, Picture] = field(default_factory=dict, init=False, compare=False)
    _results: list[Any] = field(default_factory=Listed, init=False, compare=False)

    def __post_init__(self) -> None:
        vars(self).update(rows=Listed(self.rows), statistics=Listed(self.statistics))

    @property
    def results(self) -> list[Any]:
        """The `Result` of each row of a sweep with `keep=True`.

        It is None where the row's status is "invalid" or "error".
        """
        if not self._results:
            raise InputError("This study kept no results. Give keep=True to sweep.")
        return self._results

    @property
    def charts(self) -> list[str]:
        """The names of the report's charts, which `plot` takes."""
        return list(self._charts)

    def plot(
        self,
        name: str,
        file: str | Path | None = None,
        *,
        title: bool = True,
        width: float | str | None = None,
        ax: Axes | Sequence[Axes] | None = None,
    ) -> Figure:
        """Draw one chart of the report, or one column of a sweep's `measure`.

        The other arguments are as for a result's plots, but a bare `width` is always in mm.
        """
        from deepbeam.views.paper.figure import save_figure
        from deepbeam.views.paper.sheet import Sheet

        charts = self._columns | self._charts
        if name not in charts:
            raise InputError(
                f"There is no chart {name!r}. This study has {', '.join(charts) or 'none'}."
            )
        return save_figure(charts[name].draw(Sheet.of(title, width, ax)), file)

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_charts": {}, "_columns": {}}  # closures cannot be pickled

    def __str__(self) -> str:
        table = f"{self.overview.caption}\n{self.overview}" if self.overview.rows else ""
        return "\n\n".join(filter(None, (self.headline, table, "\n".join(self.notes))))

    def __repr__(self) -> str:
        return f"<Study: {self.headline}>"


def formatted(value: float | None, form: str = ".2f") -> str:
    return "" if value is None else format(value, form)


def write_report(
    folder: Path, title: str, study: Study, sections: Sequence[Section], pictures: bool
) -> None:
    """report.html, and each of its pictures as a file too."""
    from deepbeam.report.page import render

    sources = {}
    for name in study.charts if pictures else ():
        with atomic(folder / f"{name}.png") as scratch:
            study.plot(name, title=False).savefig(scratch, dpi=120)
            sources[name] = base64.b64encode(scratch.read_bytes()).decode()
    page = render("study.html", title, study=study, sections=sections, sources=sources)
    write_text(folder / REPORT, page)


def shaded(ratio: float | None) -> Cell:
    if ratio is None:
        return Cell("")
    colour, excess = ("200, 55, 45", 1 / ratio - 1) if ratio < 1 else ("31, 95, 168", ratio - 1)
    return Cell(formatted(ratio), f"rgba({colour}, {min(0.6 * excess, 0.5):.2f})")
