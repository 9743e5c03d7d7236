"""The whole beam that stands for a row of a table of shear tests, which may give one span only."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from deepbeam_base.errors import InputError

# Both as fractions of the depth: concrete beyond a support plate, and between the load plates.
OVERHANG = 0.25
LOAD_GAP = 0.5
STIRRUP_FY = 500.0  # where a table gives only the product of their ratio and strength
HANGERS = 0.2  # of the tie: the top bars that a cage of stirrups hangs from

Row = Mapping[str, float]  # by column name without its unit, in mm and MPa; blanks are left out


class Fraction(NamedTuple):
    share: float
    least: float  # mm
    most: float

    def of(self, whole: float) -> float:
        return min(max(self.share * whole, self.least), self.most)


# Collections of slender beams record the effective depth only, and seldom plates or fy.
SLENDER_COVER = Fraction(0.12, 25, 80)  # of the effective depth
SLENDER_PLATE = Fraction(0.25, 50, 300)  # of the depth
SLENDER_FY = 600.0  # high, because the collections keep only beams that failed before yielding


def completed(row: Row) -> Row:
    """The row, with its stirrups as a ratio, and what is usual for a slender beam if it has no
    depth."""
    if "rho_v_fy" in row and "rho_v" not in row:
        row = {"fyv": STIRRUP_FY, **row, "rho_v": row["rho_v_fy"] / row.get("fyv", STIRRUP_FY)}
    elif "rho_v_fy" in row:
        row = {"fyv": row["rho_v_fy"] / row["rho_v"], **row}
    if "depth" in row:
        return row
    depth = row["effective_depth"] + SLENDER_COVER.of(row["effective_depth"])
    plates = dict.fromkeys(("load_plate", "support_plate"), SLENDER_PLATE.of(depth))
    loads = {} if "span" in row else {"loads": 1}
    return {"depth": depth, "fy": SLENDER_FY, **plates, **loads, **row}


def default_beam(row: Row) -> dict[str, Any]:
    """A model file's contents: simply supported, with one full-length tie and smeared web steel."""
    row = completed(row)
    depth = row["depth"]
    if row["effective_depth"] >= depth:
        raise InputError("effective_depth must be less than depth. Are they swapped?")
    support_plate, load_plate = _plate(row, "support_plate"), _plate(row, "load_plate")
    left = row.get("overhang", support_plate / 2 + OVERHANG * depth)
    span, places = _span_and_loads(row)
    return {
        "units": "SI",
        "beam": {"length": span + 2 * left, "depth": depth, "width": row["width"]},
        "concrete": concrete_of(row),
        "bars": _bars(row),
        "stirrups": _web(row),
        "supports": [{"x": x, "plate": support_plate} for x in (left, left + span)],
        "loads": [{"x": left + x, "plate": load_plate} for x in places],
        "analysis": {"self_weight": False},  # V is the whole shear, with that of any weight
    }


def shear_share(row: Row) -> float:
    """The shear in the row's shear span / the total load."""
    span, places = _span_and_loads(completed(row))
    return sum(1 - x / span for x in places) / len(places)


def _plate(row: Row, name: str) -> float:
    """As in a model file: the beam's width, kept to between 1/10 and 1/3 of its depth."""
    return row.get(name, min(max(row["width"], row["depth"] / 10), row["depth"] / 3))


def _span_and_loads(row: Row) -> tuple[float, list[float]]:
    """The span, and the distance of each load from the left support."""
    shear_span, span = row["shear_span"], row.get("span")
    central = span is not None and math.isclose(span, 2 * shear_span, rel_tol=0.01)
    count = row.get("loads", 1 if central else 2)
    if count not in (1, 2):
        raise InputError(f"loads is {count:g}. Give 1 or 2.")
    if count == 1 and (span is None or central):
        return 2 * shear_span, [shear_span]
    plate = _plate(row, "load_plate")
    span = span or 2 * shear_span + plate + LOAD_GAP * row["depth"]
    if span < (shear_span + plate if count == 1 else 2 * shear_span + plate):
        raise InputError(
            f"span is too short for this shear_span and {count:g} load(s) with their plates. "
            "Check it, or for a single load add a column `loads` with 1."
        )
    return span, [shear_span] if count == 1 else [shear_span, span - shear_span]


def tie_of(row: Row) -> dict[str, float]:
    area = row.get("As") or row["rho"] * row["width"] * row["effective_depth"]
    return {"area": area, **_given(row, fy="fy", fu="fu", E="Es")}


def _bars(row: Row) -> list[dict[str, float]]:
    section, cover = row["width"] * row["effective_depth"], row["depth"] - row["effective_depth"]
    bars = [tie_of(row) | {"y": cover}]
    top_area = row.get("As_top") or row.get("rho_top", 0) * section
    if row.get("rho_v") and "As_top" not in row and "rho_top" not in row:
        top_area = HANGERS * bars[0]["area"]
    if top_area:
        below_top = row.get("top_depth", min(cover, row["depth"] / 10))
        top_fy = row.get("fy_top", row["fy"])
        bars.append({"y": row["depth"] - below_top, "area": top_area, "fy": top_fy})
    return bars


def _web(row: Row) -> list[dict[str, float]]:
    # Horizontal web bars lie above the tie, and below the top cover.
    cover = row["depth"] - row["effective_depth"]
    band = {"bottom": cover, "top": row["depth"] - min(cover, row["effective_depth"] / 4)}
    upright = smeared(row, "rho_v", "fyv", 90)
    return upright + [web | band for web in smeared(row, "rho_h", "fyh", 0)]


def smeared(row: Row, ratio: str, strength: str, angle: float) -> list[dict[str, float]]:
    """The web steel of these two columns, if the row has any."""
    if not row.get(ratio):
        return []
    if not row.get(strength):
        raise InputError(f"{ratio} is given, so give its yield strength {strength}.")
    return [{"ratio": row[ratio], "fy": row[strength], "angle": angle}]


def concrete_of(row: Row) -> dict[str, float]:
    return _given(row, fc="fc", ft="ft", E="Ec", aggregate="aggregate")


def _given(row: Row, **columns: str) -> dict[str, float]:
    return {key: row[column] for key, column in columns.items() if column in row}
