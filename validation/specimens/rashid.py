"""The 14 brick-aggregate beams of Rashid (1993), from his Tables 5.1 to 5.3 and Appendix D."""

from __future__ import annotations

import math
from typing import Any

from deepbeam_base.constants import KIP, PSI
from validation.specimens.specimen import Measured, Row, Specimen, ksi, read_rows, scaled

SERIES = "Rashid 1993"
LENGTH = 33
SUPPORT_PLATE = 3
# By series: the length of the four load plates, and their centres' distances from a support.
LOAD_PLATES = {"P": (3.5, (3.75, 8.25)), "Q": (4, (4.5, 9.5))}
READINGS = {
    "deflection": ("deflection_mm", 1.0),
    "midspan_1": ("midspan_1_microstrain", 1e-6),
    "midspan_2": ("midspan_2_microstrain", 1e-6),
    "support": ("support_microstrain", 1e-6),
}
ASSUMED = {
    "concrete.E": "40000 sqrt(fc) psi, the thesis's value for brick aggregate; not measured",
    "bars[1].bond": "perfect, although the bars were plain: they were welded to end plates",
    "stirrups": "smeared; the extra bars near the supports are left out, as the text omits them",
    "loads": 'the "uniform" load acts through four plates, placed as Appendix B implies',
    "gauges[3].x": 'at the inner edge of the plate: the text says only "near the support"',
    "analysis.self_weight": "left out: it is under 0.3% of the failure load",
}


def model(row: Row) -> dict[str, Any]:
    left = (LENGTH - row["span_in"]) / 2
    plate, offsets = LOAD_PLATES[row["name"].removeprefix("DB-")[0]]
    places = sorted(x for offset in offsets for x in (left + offset, LENGTH - left - offset))
    web = {"fy": ksi(33), "fu": ksi(53)}
    tie = {
        "y": 1.5,
        "area": row["As_in2"],
        "diameter": row["bar_no"] / 8,
        "fy": ksi(row["fy_ksi"]),
        "fu": ksi(row["fu_ksi"]),
    }
    modulus = round(40_000 * math.sqrt(row["fc_psi"]), -3)
    return {
        "name": row["name"],
        "units": "US",
        "beam": {"length": LENGTH, "depth": row["depth_in"], "width": row["width_in"]},
        "concrete": {"fc": row["fc_psi"], "E": modulus, "aggregate": 0.75},
        "bars": [tie, {"y": row["depth_in"] - 1, "area": 0.108, **web}],
        "stirrups": [{"ratio": row["rho_v"], **web}, {"ratio": row["rho_h"], "angle": 0, **web}],
        "supports": [{"x": x, "plate": SUPPORT_PLATE} for x in (left, LENGTH - left)],
        "loads": [{"x": x, "plate": plate} for x in places],
        "analysis": {"self_weight": False},
    }


def _measured(row: Row, readings: list[Row]) -> Measured:
    own = [reading for reading in readings if reading["name"] == row["name"]]
    curves = {
        name: [(at["load_kip"] * KIP, at[column] * unit) for at in own if at[column] is not None]
        for name, (column, unit) in READINGS.items()
    }
    return Measured(
        row["P_ultimate_kip"] * KIP,
        "diagonal-tension",
        flexural_crack=row["P_flexural_crack_kip"] * KIP,
        diagonal_crack=row["P_diagonal_crack_kip"] * KIP,
        arch=scaled(row["P_arch_kip"], KIP),
        ultimate_deflection=scaled(own[-1]["deflection_mm"], 1.0),
        readings={name: points for name, points in curves.items() if points},
    )


def _instruments(row: Row, readings: list[Row]) -> dict[str, Any]:
    """His gauges 1 to 3 on the tie, and his deflections. A gauge that was out of order has none."""
    own = [reading for reading in readings if reading["name"] == row["name"]]

    def read(column: str) -> tuple[list[float], list[float]]:
        taken = [at for at in own if at[column] is not None]
        return [at["load_kip"] for at in taken], [at[column] for at in taken]

    inner_edge = (LENGTH - row["span_in"] + SUPPORT_PLATE) / 2
    gauges = []
    for name, x in (("midspan_1", LENGTH / 2), ("midspan_2", LENGTH / 2), ("support", inner_edge)):
        loads, strains = read(READINGS[name][0])
        measured = {"measured": {"load": loads, "microstrain": strains}} if loads else {}
        gauges.append({"name": f"tie at {name.replace('_', ' ')}", "bar": 1, "x": x, **measured})
    loads, deflections = read("deflection_mm")
    curve = {"load": loads, "deflection": [f"{value:g} mm" for value in deflections]}
    return {"gauges": gauges} | ({"measured": curve} if loads else {})


def specimens() -> list[Specimen]:
    readings = read_rows("rashid_readings.csv")
    return [
        Specimen(
            row["name"],
            SERIES,
            model(row),
            dict(ASSUMED),
            _measured(row, readings),
            {"fsp": row["fsp_psi"] * PSI, "fr": 8.3 * math.sqrt(row["fc_psi"]) * PSI},
            crack_gauge="hairline",
            instruments=_instruments(row, readings),
        )
        for row in read_rows("rashid.csv")
    ]
