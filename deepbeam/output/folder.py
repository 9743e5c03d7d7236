"""The folder of files that a run leaves."""

from __future__ import annotations

import json
import tempfile
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import asdict, fields
from pathlib import Path
from typing import Any

from deepbeam.files import FileSet, all_or_nothing, atomic, prepare_folder, write_text
from deepbeam.output.curve_csv import write_curve
from deepbeam.summary.convergence import Check
from deepbeam_base.errors import InputError
from fem.recovery import Recovery
from fem.solution import Solution

SUMMARY = "summary.json"
CURVE = "curve.csv"
BARS = "bars.csv"
RESULT = "result.h5"
CONVERGENCE = "convergence.json"
# Lists what a run wrote, so that the next removes exactly that and nothing of the user's.
MANIFEST = ".deepbeam-files"

# Gives the recovery and the summary. It is called only once result.h5 is safely on disk.
Read = Callable[[], tuple[Recovery, dict[str, Any]]]


def write_all(
    solution: Solution, read: Read, folder: Path, pictures: bool, checks: Sequence[Check] = ()
) -> list[str]:
    """Numbers first, then pictures. Returns a note on anything left out or put elsewhere."""
    from deepbeam.output.bars_csv import write_bars
    from deepbeam.output.paraview import write_series

    notes = []
    try:
        with all_or_nothing() as files:
            prepare_folder(folder)
            _write_result(solution, folder / RESULT)
            _remove_earlier_run(folder, files)  # only now that the new one is safely on disk
            write_curve(solution, folder / CURVE)
            recovery, summary = read()
            write_text(folder / SUMMARY, json.dumps(summary, indent=2) + "\n")
            write_bars(recovery, folder / BARS)
            write_series(recovery, folder / "paraview", pictures)
            if checks:
                write_checks(checks, folder)
            if pictures:
                from deepbeam.output.pictures import write_pictures

                notes = write_pictures(
                    solution, recovery, folder, lambda paths: files.remove(*paths), checks
                )
    except InputError as error:
        raise InputError(f"{error}{_rescue(solution)}") from None
    finally:
        remember(folder, [*files.written, *files.locked])
    return [*notes, *files.notes()]


def _write_result(solution: Solution, path: Path) -> None:
    from fem.storage.result_file import write_result

    with atomic(path) as scratch:
        write_result(solution, scratch)


def _rescue(solution: Solution) -> str:
    """The folder filled up or went away during the run. Says where the result is instead."""
    with suppress(OSError, InputError):
        path = Path(tempfile.mkdtemp(prefix="deepbeam-"), RESULT)
        _write_result(solution, path)
        return f" The run is kept in {path}: in Python, deepbeam.load() it and save() it elsewhere."
    return ""


def remember(folder: Path, paths: Iterable[Path]) -> None:
    """Note these files as the run's own."""
    for path in paths:
        # Without the list, the worst is that the next run leaves some of these behind.
        with suppress(OSError), open(folder / MANIFEST, "a", encoding="utf-8") as manifest:
            print(path.relative_to(folder).as_posix(), file=manifest)


def _remove_earlier_run(folder: Path, files: FileSet) -> None:
    names = []
    with suppress(OSError):
        names = (folder / MANIFEST).read_text(encoding="utf-8", errors="replace").splitlines()
    for name in dict.fromkeys((SUMMARY, CURVE, *names)):
        path = folder / name
        if path.is_file() and path.parent.resolve().is_relative_to(folder.resolve()):
            files.remove(path)
    files.remove(folder / MANIFEST)


def write_checks(checks: Sequence[Check], folder: Path) -> None:
    rows = [asdict(check) | {"passed": check.passed} for check in checks]
    write_text(folder / CONVERGENCE, json.dumps({"format": 1, "checks": rows}, indent=2) + "\n")
    remember(folder, [folder / CONVERGENCE])


def read_checks(folder: Path) -> list[Check]:
    """Those that `write_checks` left there. The run is whole without them."""
    with suppress(OSError, ValueError, LookupError, TypeError):
        rows = json.loads((folder / CONVERGENCE).read_text(encoding="utf-8"))["checks"]
        checks = [Check(*(row[field.name] for field in fields(Check))) for row in rows]
        if all(check.passed == row["passed"] for check, row in zip(checks, rows, strict=True)):
            return checks
    return []
