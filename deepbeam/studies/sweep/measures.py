"""The user's own columns of a sweep, and the results that it keeps.

Measures are taken in this process from whole results, and are never stored. So any function will
do, and a resumed study cannot show the value of an earlier one.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Mapping
from numbers import Real
from typing import Any

import numpy as np

from deepbeam.modelfile.resolve.law import name_of
from deepbeam.result import Result
from deepbeam.studies.formulas import describe_error
from deepbeam_base.errors import InputError, NotApplicable

Function = Callable[[Result], Any]
Measure = Function | Mapping[str, Function]


class Measures:
    def __init__(self, given: Measure | None, taken: Collection[str]) -> None:
        """`taken` are the names of the table's other columns."""
        self._lone, self._taken = callable(given), taken
        if callable(given):
            given = {name_of(given).replace("<lambda>", "measure"): given}
        self.functions = {} if given is None else given
        if not isinstance(self.functions, Mapping) or not all(
            map(callable, self.functions.values())
        ):
            raise InputError(
                'measure: give functions by name, as in {"cracks": lambda r: len(r.cracks())}, '
                "or one function that returns a dictionary."
            )
        for name in () if self._lone else self.functions:
            self._checked(name)
        self._values: dict[int, dict[str, dict[str, Any]]] = {}  # by run, function and column
        self._faults: dict[str, dict[int, str]] = {}  # by function and run

    def take(self, run: int, result: Result) -> bool:
        """Returns False if a function has a fault. One that does not apply to the run has none."""
        sound, values = True, self._values.setdefault(run, {})
        # A stalled run's numbers might pass for those at failure.
        for name, function in self.functions.items() if result.status != "stalled" else ():
            try:
                values[name] = self._cells(name, function(result))
            except (Exception, SystemExit) as error:
                sound = sound and isinstance(error, NotApplicable)
                ours = isinstance(error, InputError | NotApplicable)
                fault = str(error).rstrip(".") if ours else describe_error(error)
                self._faults.setdefault(name, {})[run] = fault
        return sound

    def _cells(self, name: str, answer: Any) -> dict[str, Any]:
        if isinstance(answer, Mapping):
            prefix = "" if self._lone else f"{name}_"
            return {self._checked(f"{prefix}{key}"): _cell(one) for key, one in answer.items()}
        return {} if answer is None else {self._checked(name): _cell(answer)}

    def _checked(self, name: Any) -> str:
        if str(name) in self._taken:
            raise InputError(f'measure: the table has a column "{name}" already. Rename yours.')
        return str(name)

    @property
    def columns(self) -> list[str]:
        """In the same order whichever run finished first. A function that gave none has its own."""
        runs = [self._values[run] for run in sorted(self._values)]
        found = []
        for name in self.functions:
            own = [column for run in runs for column in run.get(name, {})]
            found += own or [str(name)] * (name not in self._taken)
        return list(dict.fromkeys(found))

    def of(self, run: int) -> dict[str, Any]:
        return {k: v for cells in self._values.get(run, {}).values() for k, v in cells.items()}

    def complaints(self, label: Callable[[int], str]) -> list[str]:
        """One for each function that left a run blank. `label` puts a run into words."""
        return [
            f'Your measure "{name}" is blank in {len(faults)} of the runs. '
            f"With {label(min(faults))}: {faults[min(faults)]}."
            for name, faults in self._faults.items()
        ]


def _cell(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic) and value.size == 1:
        value = value.item()
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, Real):
        return float(value) if math.isfinite(value) else None
    raise InputError(f"it gave a value of type {type(value).__name__}. Give one number or word.")
