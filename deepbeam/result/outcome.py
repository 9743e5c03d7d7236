"""How a run ended, its curve and its steps."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from deepbeam.summary.cautions import warnings_of
from deepbeam.summary.ending import reason_of
from deepbeam.summary.gauges import gauge_readings
from deepbeam.summary.run import headline, summarise
from deepbeam.summary.targets import load_factor
from deepbeam.summary.trust import Trust, trust_in
from deepbeam.units import Units
from deepbeam_base.arrays import Floats
from deepbeam_base.errors import InputError, NotApplicable
from deepbeam_base.records import Columns, Listed, Named, NamedRows
from fem.recovery import Recovery, records
from fem.solution import Solution

if TYPE_CHECKING:
    from deepbeam.summary.convergence import Check

CrackOrLine = records.Crack | ArrayLike | None


@dataclass(frozen=True)
class Curve(Columns):
    """The load-deflection curve, with a value for each step.

    It is also the pair (deflection, load), so `plt.plot(*result.curve)` draws it.
    """

    deflection: Floats
    """The deflection at the model's `analysis.gauge`, in mm or in."""
    load: Floats
    """The total applied load without self-weight, in kN or kip."""

    def __iter__(self) -> Iterator[Any]:
        return iter(self.values())

    def __reversed__(self) -> Iterator[Any]:
        return reversed(self.values())

    def __getitem__(self, key: str | int | slice) -> Any:
        return super().__getitem__(key) if isinstance(key, str) else tuple(self)[key]

    def __array__(self, dtype: Any = None, copy: Any = None) -> Floats:
        return np.array(tuple(self), dtype)


class Outcome:
    def __init__(self, raw: Solution, model: Any = None) -> None:
        """`model` is the `Model`, or a function that finds it. It imports us, so has no type."""
        self.raw = raw  # the solver's own fields, in N, mm and MPa
        self._model = model
        self._units = Units(raw.model.units)
        self._checks: list[Check] = []  # of convergence, for the report

    @cached_property
    def model(self) -> Any:
        """The `Model` that was run, so `result.model.with_values(...).run()` runs a variant of it.

        A saved run keeps its model too, but not a mesh or drawing that the model names. If such a
        file has been changed or cannot be found, this raises `InputError`.
        """
        if self._model is None:
            raise InputError("This result has no model. Get one from Model.run or deepbeam.load.")
        return self._model() if callable(self._model) else self._model

    @property
    def units(self) -> str:
        """The system of units: "SI" (mm, MPa, kN) or "US" (in, psi, kip)."""
        return self._units.system

    @property
    def status(self) -> str:
        """How the run ended.

        It is "peak" if the load passed its maximum, "limit" if the run reached the end that you
        asked for, and "stalled" if it could do neither.
        """
        return self.raw.status

    @property
    def reason(self) -> str:
        """A sentence that says why the run ended."""
        return reason_of(self.raw)

    @property
    def capacity(self) -> float | None:
        """The total applied load at the peak, in kN or kip, without self-weight.

        It is None unless the status is "peak". A dynamic run has no capacity.
        """
        capacity = self.raw.capacity
        return None if capacity is None else self._units.value(capacity, "force")

    @property
    def load_factor(self) -> float | None:
        """The multiple of their `force` that the rising loads had reached at the peak.

        Loads that are held from an earlier stage do not count. It is None if there is no capacity,
        or if the loads have no `force`.
        """
        return load_factor(self.raw)

    @property
    def deflection_at_peak(self) -> float | None:
        """The deflection at the capacity, in mm or in. It is None if there is no capacity."""
        return None if self.capacity is None else float(self.curve.deflection[self.raw.peak_step])

    @property
    def curve(self) -> Curve:
        """The deflection and the load at every step."""
        curve, units = self.raw.curve, self._units
        return Curve(units.value(curve.deflection, "length"), units.value(curve.load, "force"))

    @property
    def gauges(self) -> dict[str, Floats]:
        """Each gauge's reading at every step, by name: a strain, or a displacement in mm or in."""
        return Named({gauge.name: values for gauge, values in gauge_readings(self.raw).items()})

    @property
    def events(self) -> Mapping[str, records.Event | None]:
        """The events of the run, by name. An event that did not happen is None.

        The names are "flexural_crack", "diagonal_crack", "arch", "yield" and "peak". A dynamic run
        also has "concrete_yield" and "concrete_ultimate".
        """
        return NamedRows(self._units.convert(self._recovery.events))

    @property
    def failure(self) -> records.Failure | None:
        """How and where the member failed. It is None unless the status is "peak"."""
        return self._units.convert(self._recovery.failure)

    @property
    def warnings(self) -> list[str]:
        """Sentences on what may make this result wrong, each with its cure."""
        return warnings_of(self.raw)

    @property
    def trust(self) -> Trust:
        """How well the analysis predicted tests like this member, or why no test is like it."""
        return self._units.convert(trust_in(self.raw, bool(self.warnings)))

    @cached_property
    def summary(self) -> dict[str, Any]:
        """The contents of summary.json. These are always in kN and mm."""
        return summarise(self.raw, self._recovery)

    def convergence(self) -> list[Check]:
        """Solve again with half the element size, with another mesh, and with half the step.

        A later `save` or `report` includes these checks.
        """
        from deepbeam.summary.convergence import check_convergence

        self._checks = list(check_convergence(self.raw))
        return Listed(self._checks)

    # Steps

    @property
    def peak_step(self) -> int:
        """The step of the largest load; in a dynamic run, of failure or the largest deflection."""
        return self._recovery.default_step

    @property
    def steps(self) -> list[int]:
        """The steps whose fields were kept. A large or dynamic run keeps only some."""
        return self.raw.steps

    def step_at(self, load: float) -> int:
        """Find the step nearest to where the load first reaches this value, in kN or kip."""
        if isinstance(load, str):
            raise InputError(f"step_at: give the load as a number in {self._units.label('force')}.")
        steps = self.raw.steps
        loads = self._units.value(self.raw.curve.load[steps], "force")
        if not loads.min() <= load <= loads.max():
            raise InputError(
                f"step_at: the load never was {load:g} {self._units.label('force')}; "
                f"give one from {loads.min():.4g} to {loads.max():.4g}."
            )
        reached = int(np.argmax(loads >= load if load >= loads[0] else loads <= load))
        nearest = min(max(reached - 1, 0), reached, key=lambda index: abs(loads[index] - load))
        return steps[nearest]

    def step_at_time(self, time: float) -> int:
        """Find the kept step of a dynamic run that is nearest to this time, in seconds."""
        raw = self._dynamic_run()
        return min(reversed(raw.steps), key=lambda step: abs(raw.curve.time[step] - time))

    def __repr__(self) -> str:
        return f"<Result {self.raw.model.name!r}: {headline(self.raw)}>"

    @cached_property
    def _recovery(self) -> Recovery:
        return Recovery(self.raw)

    def _cut_along(self, crack: CrackOrLine) -> Recovery:
        crack = crack.number if isinstance(crack, records.Crack) else crack
        if crack is None or isinstance(crack, int | np.integer):
            return self._recovery.cut_along(crack if crack is None else int(crack))
        with suppress(TypeError, ValueError):
            points = np.array(crack, float)
            if points.shape[1:] == (2,) and len(points) > 1 and np.isfinite(points).all():
                return self._recovery.cut_along(points * self._units.size("length"))
        raise InputError("crack: give a crack, its number, or points, as in [(6, 0), (9, 8)].")

    def _dynamic_run(self) -> Solution:
        if not self.raw.is_dynamic:
            raise NotApplicable('This run has no time: it needs analysis.type = "dynamic".')
        return self.raw
