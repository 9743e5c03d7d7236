"""The 13 static beams of de Paiva and Siess (1961), from their Tables 2.1 to 2.3 and 4.1.

G44S-11 has fc = 5360 psi (Table 2.2 prints 3560), and G33S-31 failed at 0.094 in (printed 0.94).
"""

from __future__ import annotations

from typing import Any

from deepbeam_base.constants import INCH, KIP, PSI
from validation.specimens.specimen import Measured, Row, Specimen, ksi, read_rows

SERIES = "de Paiva and Siess 1961"


def model(row: Row) -> dict[str, Any]:
    """A row of de_paiva.csv. With another `name` and `rho_v` it is a dynamic companion."""
    tie = {
        "y": 1,
        "area": row["As_in2"],
        "diameter": row["bar_no"] / 8,
        "fy": ksi(row["fy_ksi"]),
        "fu": ksi(row["fu_ksi"]),
        "hardening_strain": row["hardening_strain"],
    }
    top = {"y": row["depth_in"] - 0.75, "area": row["As_top_in2"], "fy": ksi(row["fy_top_ksi"])}
    if row["fu_top_ksi"]:
        top["fu"] = ksi(row["fu_top_ksi"])
    return {
        "name": row["name"],
        "units": "US",
        "beam": {"length": 28, "depth": row["depth_in"], "width": row["width_in"]},
        "concrete": {"fc": row["fc_psi"], "aggregate": 0.375},
        "bars": [tie, top],
        "stirrups": [{"ratio": row["rho_v"], "fy": ksi(32)}] if row["rho_v"] else [],
        "supports": [{"x": 2, "plate": 4}, {"x": 26, "plate": 4}],
        "loads": [{"x": 10, "plate": 4}, {"x": 18, "plate": 4}],
        "analysis": {"self_weight": False},
    }


def assumed(row: Row) -> dict[str, str]:
    notes = {"analysis.self_weight": "left out: the beam weighed under 70 lb"}
    if row["rho_v"]:
        notes["stirrups[1].ratio"] = "smeared: the text gives the ratio but not the spacing"
    return notes


def specimens() -> list[Specimen]:
    return [
        Specimen(
            row["name"],
            SERIES,
            model(row),
            assumed(row),
            Measured(
                row["P_ultimate_kip"] * KIP,
                row["mode"],
                tie_yield=row["P_yield_kip"] * KIP,
                yield_deflection=row["deflection_yield_in"] * INCH,
                ultimate_deflection=row["deflection_ultimate_in"] * INCH,
            ),
            {"fr": row["fr_psi"] * PSI},
        )
        for row in read_rows("de_paiva.csv")
    ]
