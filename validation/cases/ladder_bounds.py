"""How near each rung must come to its right answer."""

from __future__ import annotations

from validation.cases.bounds import Bound, Measure
from validation.ladder import rungs, tested
from validation.statistics import Rows


def _extreme(sign: int, inverse: bool) -> Measure:
    def measure(rows: Rows) -> float | None:
        found = [row["fe_over_right"] for row in rows]
        if not found or not all(found):
            return None
        return sign * max(sign * (1 / ratio if inverse else ratio) for ratio in found)

    return measure


def _within(rung: str, low: float, high: float, what: str = "FE / right") -> tuple[Bound, Bound]:
    inverse = not what.startswith("FE")
    return (
        Bound(rung, f"{what}, lowest", _extreme(-1, inverse), low, high),
        Bound(rung, f"{what}, highest", _extreme(1, inverse), low, high),
    )


BOUNDS = (
    *_within(rungs.PRISMS, 0.95, 1.10),
    *_within(rungs.COLUMN, 0.90, 1.10),
    *_within(rungs.TIES, 0.85, 1.15, "FE / tension chord"),
    *_within(rungs.FLEXURE, 0.97, 1.12),
    *_within(rungs.FAR_CONCRETE, 0.98, 1.02, "FE with / without"),
    *_within(rungs.MESH, 0.95, 1.05, "FE default / finer"),
)
TESTED_BOUNDS = (
    *_within(tested.PANELS, 0.90, 1.10, "test / FE"),
    *_within(tested.CURVE_LOADS, 0.85, 1.15, "FE / test"),
    *_within(tested.CURVE_DEFLECTIONS, 0.75, 1.25, "FE / test"),
)
