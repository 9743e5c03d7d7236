"""Writing rows to CSV and xlsx, so that no spreadsheet takes a user's text for a formula."""

from __future__ import annotations

import gc
import sys
import traceback
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from deepbeam.files import atomic
from deepbeam.modelfile.sheets.spreadsheet import Number
from deepbeam.output.csv_file import NUMBER, lines_of, write_csv
from validation.statistics import Rows


def write_tables(folder: Path, tables: Mapping[str, Rows]) -> None:
    for name, rows in tables.items():
        if rows:
            (write_csv if name.endswith("csv") else write_xlsx)(folder / name, rows)


def write_xlsx(path: Path, rows: Rows) -> None:
    import openpyxl
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    workbook = openpyxl.Workbook()
    sheet = workbook.active
    sheet.title, sheet.freeze_panes = "results", "A2"
    for line, cells in enumerate(lines_of(rows), 1):
        for column, value in enumerate(cells, 1):
            if isinstance(value, Number) and NUMBER.fullmatch(value):
                sheet.cell(line, column, float(value))
            elif isinstance(value, str) and value:
                sheet.cell(line, column, ILLEGAL_CHARACTERS_RE.sub("", str(value))).data_type = "s"
            elif value != "":
                sheet.cell(line, column, value)
    with atomic(path) as scratch:
        _save(workbook, scratch)


def _save(workbook: Any, path: Path) -> None:
    try:
        workbook.save(path)
    except OSError as error:
        # openpyxl leaves its files open, and each would print a traceback when it is collected.
        hook, sys.unraisablehook = sys.unraisablehook, lambda _: None
        traceback.clear_frames(error.__traceback__)
        gc.collect()
        sys.unraisablehook = hook
        raise
