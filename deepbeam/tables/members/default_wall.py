"""The whole wall that stands for a row of a table of cantilever wall tests."""

from __future__ import annotations

from typing import Any

from deepbeam.tables.members.default_beam import Row, concrete_of, smeared
from deepbeam_base.errors import InputError

CAP_WIDTH = 4  # times the wall's
# The cap's depth is the lesser of these fractions, of the wall's length and of the load's height.
CAP_OF_LENGTH, CAP_OF_HEIGHT = 0.2, 0.4
# Steel along the cap, as a ratio of its section, and its strength: a test's cap never fails.
CAP_STEEL, CAP_FY = 0.01, 500.0
_END_STEEL = ("As_end", "end_length", "fy_end")


def default_wall(row: Row) -> dict[str, Any]:
    """A model file's contents: fixed at the base, with N held while a cap beam is pushed by V."""
    length, height = row["length"], row["load_height"]
    cap = min(CAP_OF_LENGTH * length, CAP_OF_HEIGHT * height)
    cap_width = CAP_WIDTH * row["width"]
    cap_bars = [
        {"y": y, "area": CAP_STEEL * cap * cap_width / 2, "fy": CAP_FY}
        for y in (height - cap / 4, height + cap / 4)
    ]
    end = _end_length(row)
    upright = [web | {"from": end, "to": length - end} for web in smeared(row, "rho_v", "fyv", 90)]
    lateral = {"name": "V", "face": "left", "y": height, "plate": cap, "direction": "right"}
    axial = [{"name": "N", "uniform": True, "force": row["N"] / 1000}] if row.get("N") else []
    loads = [*axial, lateral]
    return {
        "units": "SI",
        "beam": {"length": length, "depth": height + cap / 2, "width": row["width"]},
        "concrete": concrete_of(row),
        "zones": [{"bottom": height - cap / 2, "width": cap_width}],
        "bars": [*_end_bars(row, end), *cap_bars],
        "stirrups": upright + smeared(row, "rho_h", "fyh", 0),
        "supports": [{"from": 0, "to": length, "fix": "xy"}],
        "loads": loads,
        "stages": [{"loads": [load["name"]]} for load in loads],
        "analysis": {"gauge": [length / 2, height], "self_weight": False},  # N is the whole
    }


def _end_length(row: Row) -> float:
    if not row.get("As_end"):
        return 0.0
    if absent := [name for name in _END_STEEL if not row.get(name)]:
        raise InputError(f"As_end is given, so give {' and '.join(absent)} too.")
    if row["end_length"] >= row["length"] / 2:
        raise InputError("end_length must be under half of length. Give that of one end.")
    return row["end_length"]


def _end_bars(row: Row, end: float) -> list[dict[str, float]]:
    """Two layers in each end, as its cage has at least."""
    if not end:
        return []
    places = (end / 4, 3 * end / 4, row["length"] - 3 * end / 4, row["length"] - end / 4)
    return [{"x": x, "area": row["As_end"] / 2, "fy": row["fy_end"]} for x in places]
