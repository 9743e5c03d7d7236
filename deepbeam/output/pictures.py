"""The pictures and the report that a run leaves beside its numbers."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from deepbeam.files import atomic
from deepbeam.report.run import write_report
from deepbeam.summary.convergence import Check
from deepbeam_base.errors import InputError
from fem.recovery import Recovery
from fem.solution import Solution


def write_pictures(
    solution: Solution,
    recovery: Recovery,
    folder: Path,
    remember: Callable[[Iterable[Path]], None],
    checks: Sequence[Check],
) -> list[str]:
    """Returns a note on anything that had to be left out."""

    def save(name: str, picture: bytes) -> None:
        remember([folder / name])
        with atomic(folder / name) as scratch:
            scratch.write_bytes(picture)

    try:
        remember([folder / "report.html"])
        write_report(solution, recovery, folder / "report.html", checks, save)
    except InputError:
        raise
    except Exception as error:  # a fault in a picture must not spoil the run's answer or exit code
        return [
            f"The pictures and report.html could not all be made ({error!r}). All numbers are "
            "saved. This is a fault in deepbeam: please report it, with the model file."
        ]
    return []
