"""The folder of files that a run leaves."""

from __future__ import annotations

import json
import tempfile
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import asdict, fields
from functools import partial
from pathlib import Path
from typing import Any

from deepbeam.files import (
    UnwrittenError,
    atomic,
    prepare_folder,
    remove,
    spare_name,
    sparing,
    write_text,
)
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
    saved = None
    try:
        with sparing() as held:
            _write_result(solution, folder)
            saved = held.spares.get(folder / RESULT) or folder / RESULT
            try:
                notes = _write_rest(solution, read, folder, pictures, checks)
            except UnwrittenError:
                if held.has_earlier and saved == folder / RESULT:  # which is about to come back
                    saved = None
                    with suppress(OSError):
                        saved = (folder / RESULT).rename(spare_name(folder / RESULT))
                raise
    except InputError as error:
        kept = _kept_in(saved) if saved else _rescue(solution)
        raise InputError(" ".join(filter(None, [str(error), *held.notes(), kept]))) from None
    finally:  # so that the next run clears them away
        remember(folder, filter(None, [saved, *held.spares, *held.spares.values()]))
    return [*notes, *held.notes()]


def _write_result(solution: Solution, folder: Path) -> None:
    from fem.storage.result_file import write_result

    prepare_folder(folder)
    with atomic(folder / RESULT) as scratch:
        write_result(solution, scratch)
        _remove_earlier_run(folder)  # only now that the new one is safely on disk
    remember(folder, [folder / name for name in (SUMMARY, CURVE, RESULT)])


def _write_rest(
    solution: Solution, read: Read, folder: Path, pictures: bool, checks: Sequence[Check]
) -> list[str]:
    from deepbeam.output.bars_csv import write_bars
    from deepbeam.output.paraview import write_series

    write_curve(solution, folder / CURVE)
    recovery, summary = read()
    write_text(folder / SUMMARY, json.dumps(summary, indent=2) + "\n")
    remember(folder, write_bars(recovery, folder / BARS))
    remember(folder, write_series(solution, folder / "paraview"))
    if checks:
        write_checks(checks, folder)
    if not pictures:
        return []
    from deepbeam.output.pictures import write_pictures

    return write_pictures(solution, recovery, folder, partial(_claim, folder), checks)


def _rescue(solution: Solution) -> str:
    """The folder filled up or went away during the run. Says where the result is instead."""
    from fem.storage.result_file import write_result

    with suppress(OSError, InputError):
        path = Path(tempfile.mkdtemp(prefix="deepbeam-"), RESULT)
        with atomic(path) as scratch:
            write_result(solution, scratch)
        return _kept_in(path)
    return ""


def _kept_in(path: Path) -> str:
    return f"The run is kept in {path}: in Python, deepbeam.load() it and save() it elsewhere."


def remember(folder: Path, paths: Iterable[Path]) -> None:
    """Note these files as the run's own."""
    for path in paths:
        # Without the list, the worst is that the next run leaves some of these behind.
        with suppress(OSError), open(folder / MANIFEST, "a", encoding="utf-8") as manifest:
            print(path.relative_to(folder).as_posix(), file=manifest)


def _claim(folder: Path, paths: Iterable[Path]) -> None:
    """Make way for pictures, so that one that cannot be drawn leaves no older one in its place."""
    for path in paths:
        remove(path)
        remember(folder, [path])


def _remove_earlier_run(folder: Path) -> None:
    names = []
    with suppress(OSError):
        names = (folder / MANIFEST).read_text(encoding="utf-8", errors="replace").splitlines()
    for name in dict.fromkeys((SUMMARY, CURVE, *names)):
        path = folder / name
        if path.is_file() and path.parent.resolve().is_relative_to(folder.resolve()):
            remove(path)
    remove(folder / MANIFEST)


def write_checks(checks: Sequence[Check], folder: Path) -> None:
    rows = [asdict(check) | {"passed": check.passed} for check in checks]
    remember(folder, [folder / CONVERGENCE])
    write_text(folder / CONVERGENCE, json.dumps({"format": 1, "checks": rows}, indent=2) + "\n")


def read_checks(folder: Path) -> list[Check]:
    """Those that `write_checks` left there. The run is whole without them."""
    with suppress(OSError, ValueError, LookupError, TypeError):
        rows = json.loads((folder / CONVERGENCE).read_text(encoding="utf-8"))["checks"]
        checks = [Check(*(row[field.name] for field in fields(Check))) for row in rows]
        if all(check.passed == row["passed"] for check, row in zip(checks, rows, strict=True)):
            return checks
    return []
