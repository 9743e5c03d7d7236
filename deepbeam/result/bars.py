"""Which bar the user means."""

from __future__ import annotations

import numpy as np

from deepbeam.units import Units
from deepbeam_base.errors import InputError
from fem.recovery import Recovery


def bar_index(recovery: Recovery, name: str, near: tuple[float, float] | None) -> int:
    """Into model.bars. `near` is in the model's units."""
    if near is None:
        return recovery.bar_named(name)
    units = Units(recovery.solution.model.units)
    try:
        point = np.array(near, float)
    except (TypeError, ValueError):
        point = np.empty(0)
    if point.shape != (2,) or not np.isfinite(point).all():
        raise InputError(f"near = {near!r}: give a point (x, y) in {units.label('length')}.")
    return recovery.bar_named(name, point * units.size("length"))
