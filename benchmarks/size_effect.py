"""Slender beams without stirrups, to beyond any tested size, over CSA A23.3's general method.

python benchmarks/size_effect.py
"""

from itertools import product

import numpy as np
from scipy.optimize import brentq

import deepbeam

DEPTHS = (500, 1000, 2000, 4000)  # effective, in mm
SHAPES = list(product((2.5, 3, 4), (0.008, 0.016)))  # a/d, and the ratio of steel
WIDTH, AGGREGATE, STEEL_MODULUS = 300, 19, 200_000


def general_method(d: float, a_over_d: float, rho: float, fc: float, width: float = WIDTH) -> float:
    """The nominal shear strength in kN, at dv from the load (CSA A23.3-14, 11.3.6.4)."""
    dv, aggregate = 0.9 * d, AGGREGATE * np.clip((70 - fc) / 10, 0, 1)
    spacing = max(35 * dv / (15 + aggregate), 0.85 * dv)

    def reserve(shear: float) -> float:
        strain = shear * a_over_d * d / dv / (2 * STEEL_MODULUS * rho * width * d)
        beta = 0.4 / (1 + 1500 * strain) * 1300 / (1000 + spacing)
        return beta * min(fc**0.5, 8) * width * dv - shear

    return brentq(reserve, 0, fc * width * d) / 1000


def row(d: float, a_over_d: float, rho: float, fc: float) -> dict[str, float]:
    plates = dict.fromkeys(("load_plate_mm", "support_plate_mm"), 0.2 * d)
    section = dict(h_mm=1.08 * d, d_mm=d, b_mm=WIDTH, a_mm=a_over_d * d)
    return section | plates | dict(fc_MPa=fc, rho=rho, fy_MPa=550)


if __name__ == "__main__":
    for fc, d in product((30, 60, 100), DEPTHS):
        beams = [(d, *shape, fc) for shape in SHAPES]
        found = deepbeam.compare([row(*beam) for beam in beams], progress=False).rows
        ratios = [r["V_fe_kN"] / general_method(*b) for r, b in zip(found, beams, strict=True)]
        print(f"{fc} MPa, d = {d} mm: {min(ratios):.2f} to {max(ratios):.2f}")
