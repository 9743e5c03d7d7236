"""The length that each code asks for to anchor a ribbed bar in tension. N, mm and MPa."""

from __future__ import annotations

from dataclasses import dataclass, replace
from math import sqrt

import numpy as np

from deepbeam.design.codes.materials import LOWER_TENSILE, mean_tensile_strength
from deepbeam.design.codes.rules import Rules
from deepbeam_base.constants import INCH, PSI

HOOK = 6.0  # diameters: the five after a standard bend, and what the bend itself adds


@dataclass(frozen=True)
class Embedment:
    diameter: float
    cover: float  # clear, to the nearest edge in the plane
    side_cover: float  # clear
    spacing: float  # between centres
    fck: float
    fyk: float
    good_bond: bool
    hooked: bool


@dataclass(frozen=True)
class Development:
    per_stress: float  # mm for each MPa
    least: float
    is_straight: bool  # measured in a straight line, and not round a bend
    is_hook: bool = False  # to ACI, which then allows no shorter length for spare steel
    tail: float = 0.0  # the length of a hook that counts, beyond the bar as it is drawn


def development_of(rules: Rules, bar: Embedment, pressure: float = 0.0) -> Development:
    """`pressure` acts across the bar, and only the Eurocode counts it."""
    if rules.is_aci:
        return aci_development(bar)
    return eurocode_development(bar, rules["gamma_c"], pressure)


def eurocode_development(bar: Embedment, gamma_c: float, pressure: float) -> Development:
    """EN 1992-1-1, 8.4.2 to 8.4.4. No credit is taken for links (alpha_3) or welds (alpha_4)."""
    fck, size = min(bar.fck, 60.0), bar.diameter
    etas = (1.0 if bar.good_bond else 0.7) * min((132 - size) / 100, 1.0)
    bond = 2.25 * etas * LOWER_TENSILE * mean_tensile_strength(fck) / gamma_c
    beside, alpha_5 = min((bar.spacing - size) / 2, bar.side_cover), max(1 - 0.04 * pressure, 0.7)

    def way(alpha_1: float, spare_cover: float, tail: float = 0.0) -> Development:
        alpha_2 = np.clip(1 - 0.15 * spare_cover / size, 0.7, 1.0)
        per_stress = alpha_1 * max(alpha_2 * alpha_5, 0.7) * size / (4 * bond)
        return Development(float(per_stress), max(10 * size, 100.0), alpha_1 < 1, tail=tail)

    ways = [way(1.0, min(beside, bar.cover) - size)]
    if bar.hooked:  # measured round its bend (8.4.3(3)), or shortened by alpha_1
        ways.append(way(1.0, beside - 3 * size, HOOK * size))
        ways += [way(0.7, beside - 3 * size)] if beside > 3 * size else []
    return min(ways, key=lambda own: own.per_stress * bar.fyk - own.tail)


def aci_development(bar: Embedment) -> Development:
    """ACI 318-19, 25.4.2.4 and 25.4.3, for uncoated bars. No credit is taken for ties."""
    size, fc, ksi = bar.diameter / INCH, bar.fck / PSI, bar.fyk / PSI / 1000
    root = min(sqrt(fc), 100.0)
    psi_t, psi_s = 1.0 if bar.good_bond else 1.3, 0.8 if size < 0.76 else 1.0
    psi_g = 1.0 if ksi < 61 else 1.15 if ksi < 81 else 1.3
    cb = min(min(bar.cover, bar.side_cover) + bar.diameter / 2, bar.spacing / 2)
    confinement = np.clip(cb / bar.diameter, 0.5, 2.5)
    per_psi = 3 / 40 * psi_t * psi_s * psi_g / (root * confinement) * size
    straight = Development(float(per_psi * INCH / PSI), 12 * INCH, True)
    if not bar.hooked:
        return straight
    is_small = size < 1.5  # No. 11 or less
    psi_r = 1.0 if is_small and bar.spacing >= 6 * bar.diameter else 1.6
    psi_o = 1.0 if is_small and bar.side_cover >= 6 * bar.diameter else 1.25
    per_psi = psi_r * psi_o * min(fc / 15_000 + 0.6, 1.0) / (55 * root) * size**1.5
    hook = Development(per_psi * INCH / PSI, max(8 * bar.diameter, 6 * INCH), True, True)
    return min(straight, hook, key=lambda way: max(way.per_stress * bar.fyk, way.least))


def lapped(needs: Development, bar: Embedment, share: float, is_aci: bool) -> Development:
    """EN 1992-1-1, 8.7.3, with this share of the tie lapped; or ACI's class B (25.5.2.1)."""
    if is_aci:
        return Development(1.3 * needs.per_stress, 12 * INCH, True)
    alpha_6 = float(np.clip(sqrt(share / 0.25), 1.0, 1.5))
    return replace(needs, per_stress=alpha_6 * needs.per_stress, least=max(15 * bar.diameter, 200))
