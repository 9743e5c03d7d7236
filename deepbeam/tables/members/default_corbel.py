"""The specimen that stands for a row of a table of corbel tests: two corbels on a short column."""

from __future__ import annotations

from typing import Any

from deepbeam.tables.members.default_beam import Fraction, Row, concrete_of, smeared, tie_of
from deepbeam_base.errors import InputError

# As fractions of the depth: the column above and below the corbels, and the depth at the nose.
STUB, NOSE = 0.6, 0.5
PLATE = Fraction(0.25, 50, float("inf"))  # of the effective depth
LONGEST_PLATE = 1.6  # times the shear span, so that it is clear of the column
BEYOND_PLATE = Fraction(0.15, 50, float("inf"))  # of the depth
COLUMN_STEEL, COLUMN_FY = 0.03, 500.0
HOOPS = 2 / 3  # of the effective depth, below the tie: where codes put them (ACI 318-19, 16.5.6.6)


def default_corbel(row: Row) -> dict[str, Any]:
    """A model file's contents: H is held on the ends of the tie, and V is pushed on both sides."""
    depth, d, arm = row["depth"], row["effective_depth"], row["shear_span"]
    cover = depth - d
    if not 0 < cover < NOSE * depth:
        raise InputError("effective_depth must be from half of depth to just under it.")
    plate = row.get("load_plate", min(PLATE.of(d), LONGEST_PLATE * arm))
    left = arm + plate / 2 + BEYOND_PLATE.of(depth)
    right, bottom, top = left + row["column"], STUB * depth, (1 + STUB) * depth
    length, nose = left + right, top - NOSE * depth
    side = [(left, top + bottom), (left, top), (0, top), (0, nose), (left, bottom), (left, 0)]
    inset, steel = min(cover, row["column"] / 4), COLUMN_STEEL * row["column"] * row["width"] / 2
    column_bars = [{"x": x, "area": steel, "fy": COLUMN_FY} for x in (left + inset, right - inset)]
    hoops = [
        web | {"ratio": web["ratio"] / HOOPS, "bottom": bottom + (1 - HOOPS) * d, "top": bottom + d}
        for web in smeared(row, "rho_h", "fyh", 0)
    ]
    upright = [web | {"bottom": bottom, "top": top} for web in smeared(row, "rho_v", "fyv", 90)]
    grip = {
        "y": bottom + d,
        "plate": min(cover, bottom + d - nose),
        "force": row.get("H", 0) / 1000,
    }
    pulls = [{"name": "H", "face": way, "direction": way, **grip} for way in ("left", "right")]
    loads: list[dict[str, Any]] = [
        {"name": "V", "x": x, "plate": plate} for x in (left - arm, right + arm)
    ]
    loads += pulls * bool(row.get("H"))
    return {
        "units": "SI",
        "beam": {
            "outline": [*side, *((length - x, y) for x, y in reversed(side))],
            "width": row["width"],
        },
        "concrete": concrete_of(row),
        "bars": [tie_of(row) | {"y": bottom + d}, *column_bars],
        "stirrups": upright + hoops,
        "supports": [{"from": left, "to": right, "fix": "xy"}],
        "loads": loads,
        "stages": [{"loads": [name]} for name in ("H", "V")] * bool(row.get("H")),
        "analysis": {"self_weight": False},
    }
