"""The state of a run at the load of a measurement."""

from __future__ import annotations

import numpy as np

from deepbeam.measurements.placing import numbers
from deepbeam.units import Units
from deepbeam_base.arrays import Floats
from deepbeam_base.errors import InputError
from fem.recovery import Recovery

ROUNDING = 5e-4  # of the largest load, which is printed to four digits


def state_at(
    recovery: Recovery, load: float | None, step: int | None, prefix: str = ""
) -> tuple[float, Floats]:
    """The load in N, and the displacement of each node."""
    solution, shares = recovery.solution, _shares(recovery, load, step, prefix)
    moved = [share * solution.frame(own).displacement for own, share in shares.items()]
    reached = sum(share * solution.curve.load[own] for own, share in shares.items())
    return float(reached), np.sum(moved, axis=0)


def nearest_step(recovery: Recovery, load: float | None, step: int | None) -> int:
    shares = _shares(recovery, load, step, "")
    return max(shares, key=shares.__getitem__)


def _shares(
    recovery: Recovery, load: float | None, step: int | None, prefix: str
) -> dict[int, float]:
    """The steps on either side of where the run first reaches the load, with their weights."""
    if load is None:
        return {recovery.stored_step(step): 1.0}
    solution, units = recovery.solution, Units(recovery.solution.model.units)
    if step is not None:
        raise InputError(f"Give {prefix}load or {prefix}step, not both.")
    if solution.is_dynamic:
        raise InputError(f"{prefix}load: this run is dynamic. Give {prefix}step=step_at_time(…).")
    example = f"a number in {units.label('force')}"
    wanted = units.size("force") * numbers(f"{prefix}load", load, (), example)
    steps = solution.steps
    loads = solution.curve.load[steps]
    within = np.clip(wanted, loads.min(), loads.max())
    if abs(within - wanted) > ROUNDING * np.abs(loads).max():
        low, high = (units.text(end, "force") for end in (loads.min(), loads.max()))
        raise InputError(
            f"{prefix}load: the run goes from {low} to {high}, and never reaches "
            f"{units.text(float(wanted), 'force')}. Give a load in that range, or {prefix}step."
        )
    after = int(np.argmax(loads >= within if within >= loads[0] else loads <= within))
    if not after:
        return {steps[0]: 1.0}
    share = float((within - loads[after - 1]) / (loads[after] - loads[after - 1]))
    return {steps[after - 1]: 1 - share, steps[after]: share}
