"""How every study ends: its list of problems, its charts and its files."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path

from deepbeam.files import all_or_nothing
from deepbeam.report.study import Picture, Section, Study, write_report
from deepbeam.studies.variation import in_words
from deepbeam.tables.writing import write_tables
from validation.statistics import Rows

LISTED = 5  # problems on the terminal


def problems(rows: Rows, keys: Sequence[str] = ()) -> list[str]:
    """The messages of the first few rows that have one, each after its values of these keys."""
    lines = []
    for row in rows:
        if row["message"]:
            case = in_words({key: row[key] for key in keys})
            lines.append(f"{case}: {row['message']}" if case else row["message"])
    if len(lines) > LISTED:
        lines[LISTED:] = [f"{len(lines) - LISTED} more rows have a `message` in results.csv."]
    return lines


def publish(
    study: Study,
    title: str,
    sections: Sequence[Section],
    tables: Mapping[str, Rows],
    folder: Path | None,
    pictures: bool,
    earlier: Sequence[str] = (),
) -> None:
    """Give the study the charts of its sections. With a folder, write its tables and report.

    `earlier` names other charts that an earlier study may have left there, which would now mislead.
    """
    parts = (part for section in sections for part in section.parts)
    study._charts.update({part.name: part for part in parts if isinstance(part, Picture)})
    if folder:
        with all_or_nothing() as files:
            files.remove(*(folder / f"{name}.png" for name in (*study.charts, *earlier)))
            write_tables(folder, tables)
            write_report(folder, title, study, sections, pictures)
        study.notes.extend(files.notes())
