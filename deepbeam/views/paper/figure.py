"""A matplotlib figure whose text stays text, and saving it."""

from __future__ import annotations

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, cast

import matplotlib
from matplotlib.figure import Figure

from deepbeam.files import atomic
from deepbeam_base.errors import InputError

SUFFIXES = (".png", ".jpg", ".jpeg", ".svg", ".pdf")
PRINT_DPI = 300
NO_LAYOUT = {"figure.autolayout": False, "figure.constrained_layout.use": False}


class Chart(Figure):
    """A figure that shows itself in a notebook or a window, though pyplot did not make it."""

    file_dpi = 160

    def savefig(self, *arguments: Any, **options: Any) -> None:
        # A user's "tight" would change the width that was asked for.
        with real_text(), matplotlib.rc_context({"savefig.bbox": "standard"}):
            super().savefig(*arguments, **options)

    def _repr_png_(self) -> bytes:
        buffer = io.BytesIO()
        self.savefig(buffer, format="png")
        return buffer.getvalue()

    def show(self, warn: bool = True) -> None:
        from matplotlib import pyplot

        if self.canvas.manager is None:
            pyplot.figure(FigureClass=cast(type[Figure], lambda **_: self))  # pyplot adopts it
        pyplot.show()


@contextmanager
def real_text() -> Iterator[None]:
    """Matplotlib's own way is outlines in SVG, and in PDF the Type 3 fonts that journals refuse."""
    with matplotlib.rc_context({"svg.fonttype": "none", "pdf.fonttype": 42}), any_script():
        yield


@contextmanager
def any_script() -> Iterator[None]:
    """A name may be in a script that the font lacks."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def settled(figure: Figure) -> Figure:
    """Laid out once and for all, which each saving would otherwise do again."""
    if (engine := figure.get_layout_engine()) is not None:
        with any_script(), matplotlib.rc_context(NO_LAYOUT):  # type: ignore[arg-type]
            engine.execute(figure)
            figure.set_layout_engine(None)
    return figure


def suffix_of(file: str | Path | None) -> str:
    """In lower case, and empty for no file."""
    if file is None:
        return ""
    if not isinstance(file, str | Path):
        raise InputError(f"{file!r} is not a file name. Give axes as ax=, and a step as step=.")
    if (suffix := Path(file).suffix.lower()) not in SUFFIXES:
        raise InputError(f"{file}: end the picture's name with .png, .jpg, .svg or .pdf.")
    return suffix


def save_figure(figure: Figure, file: str | Path | None) -> Figure:
    suffix = suffix_of(file)
    if file is not None:
        with atomic(file) as scratch:
            _write(figure, scratch, suffix[1:])
    return figure


def png_of(figure: Figure) -> bytes:
    _write(figure, buffer := io.BytesIO(), "png")
    return buffer.getvalue()


def _write(figure: Figure, file: Path | io.BytesIO, kind: str) -> None:
    # Packing a PNG harder takes twice as long, for about a tenth off its size.
    options: Any = {"pil_kwargs": {"compress_level": 2}} if kind == "png" else {}
    with real_text():
        figure.savefig(file, format=kind, dpi=getattr(figure, "file_dpi", PRINT_DPI), **options)
