"""What a worker does with one beam, and what comes back: plain data, fit for JSON.

Only if the task asks for it does the whole solution come too.
"""

from __future__ import annotations

import functools
import hashlib
import json
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pydantic import TypeAdapter

from constitutive.concrete.law import ConcreteLaw
from deepbeam.model import Model
from deepbeam.modelfile.keys import has_function, tables_with_files, with_value
from deepbeam.shadowing import PACKAGES
from deepbeam.version import __version__
from deepbeam_base.errors import InputError
from validation.cases.case import Case, Outcome

if TYPE_CHECKING:
    from fem.solution import Solution

SOLVED = ("peak", "limit", "stalled")
SOLUTION = "solution"  # its key in an outcome

_SOLVER_SOURCES = (
    *(f"{package}/**/*.py" for package in (*PACKAGES, "deepbeam/modelfile", "deepbeam/summary")),
    "deepbeam/*.py",
    "deepbeam/batch/task.py",
)


@dataclass(frozen=True)
class Task(Case):
    law: dict[str, Any] = field(default_factory=dict)  # fields of a ConcreteLaw, over the model's
    draw: tuple[int, int] | None = None  # the seed and the number of a draw of its strengths
    whole: bool = False  # also return the Solution

    def under(self, law: ConcreteLaw) -> Task:
        """With that law's changes from the default, and with its values in place of a function."""
        model, changes = self.model, _changes(law)
        if has_function(model):
            changes = _changes(Model.from_dict(model).resolve().law) | changes
            model = with_value(model, "law.compression_softening", "default")
        return replace(self, model=model, law=self.law | changes)

    def key(self) -> str:
        """Equal for two tasks only if their answers must be equal."""
        unnamed = {key: value for key, value in self.model.items() if key != "name"}
        parts = [solver_version(), vars(self) | {"model": unnamed, "whole": None}]
        content = json.dumps(parts, sort_keys=True)
        digest = hashlib.sha256(content.encode())
        for table in tables_with_files(self.model):
            digest.update(Path(table["file"]).read_bytes())
        return digest.hexdigest()[:32]


def _changes(law: ConcreteLaw) -> dict[str, Any]:
    default = asdict(ConcreteLaw())
    return {name: value for name, value in asdict(law).items() if value != default[name]}


@functools.cache
def solver_version() -> str:
    """Changes with any edit to the code that makes an outcome."""
    root, digest = Path(__file__).parents[2], hashlib.sha256()
    for pattern in _SOLVER_SOURCES:
        for file in sorted(root.glob(pattern), key=Path.as_posix):
            digest.update(file.read_bytes().replace(b"\r\n", b"\n"))
    return f"{__version__}+{digest.hexdigest()[:12]}"


def unsolved(status: str, reason: str) -> Outcome:
    return {"status": status, "reason": reason}


def analyse(task: Task) -> Outcome:
    """Only Ctrl-C raises, so that one beam cannot spoil another."""
    from deepbeam.summary.ending import reason_of
    from deepbeam.summary.run import summarise
    from fem.draws import drawn
    from fem.ending import Cause
    from fem.solve import solve

    try:
        model = Model.from_dict(task.model).resolve()
        if task.law:
            law = TypeAdapter(ConcreteLaw).validate_python(asdict(model.law) | task.law)
            model = replace(model, law=law)
        solution = solve(drawn(model, *task.draw) if task.draw else model)
        if solution.ending.cause == Cause.INTERRUPTED:  # the journal must not keep this as a stall
            raise KeyboardInterrupt
        alone = {"reason_alone": reason_of(solution, cure=False)}
        return summarise(solution, pushover=False) | alone | _histories(solution, task)
    except InputError as error:
        return unsolved("invalid", str(error))
    except Exception as error:
        return unsolved("error", f"deepbeam failed on this beam ({type(error).__name__}: {error}).")


def _histories(solution: Solution, task: Task) -> Outcome:
    curve, layout = solution.curve, solution.layout
    found: Outcome = {}
    if task.whole:
        found[SOLUTION] = solution
    if task.curve:
        found |= {"load": curve.load.tolist(), "deflection": curve.deflection.tolist()}
    if task.gauges:
        (tie,) = (layout.piece_bar == 0).nonzero()
        centres = layout.piece_ends[tie, :, 0].mean(axis=1)
        pieces = [tie[abs(centres - x).argmin()] for x in task.gauges]
        found["strains"] = [
            [float(curve.load[step]), *solution.frame(step).bar_strain[pieces].tolist()]
            for step in solution.steps
            if step <= solution.peak_step
        ]
    if task.crack_gauge:
        from fem.recovery.events.events import diagonal_crack_by
        from fem.recovery.solved_member import SolvedMember

        event = diagonal_crack_by(SolvedMember(solution), task.crack_gauge)
        found["diagonal_crack_kN"] = event and event.load / 1000
    return found
