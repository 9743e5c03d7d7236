"""What each code lets one section carry in shear. N, mm and MPa; the shear is over b d."""

from __future__ import annotations

from dataclasses import dataclass
from math import inf, sqrt

import numpy as np

from deepbeam.design.codes.materials import cracked_strength, fcd_of, root_of
from deepbeam.design.codes.rules import Rules
from deepbeam.units import Units, rounded
from deepbeam_base.constants import INCH, PSI
from fem.member.parts import Kind

LEVER_ARM = 0.9  # of the effective depth
FLATTEST = 2.5  # cot(theta), by Eq. 6.7N
MOST_ROOT = 100.0  # psi, of √f'c (ACI 318-19, 22.5.3.1)
BY_TRUSS_ALONE = (Kind.CORBEL, Kind.DAPPED_END)


@dataclass(frozen=True)
class Web:
    fck: float
    effective_depth: float
    tie_ratio: float
    compression: float  # the axial force over the section's area
    stirrups: float  # Asw fywd sin(alpha) / (b s), with ACI's phi
    leaning: float  # the same with cos(alpha)
    has_least: bool  # whether they are the least that count as shear reinforcement
    holds_struts: bool  # whether a strut from a near load needs no other check with them


@dataclass(frozen=True)
class Shear:
    stress: float
    concrete: float  # the part that no stirrups carry
    clause: str
    working: str


def shear_strength(rules: Rules, web: Web, units: Units) -> Shear:
    if rules.is_aci:
        return _aci(rules, web, units)
    plain = _eurocode_plain(rules, web, units)
    if not web.has_least:
        return plain
    return max(_eurocode_truss(rules, web, units), plain, key=lambda found: found.stress)


def near_load_factor(rules: Rules, web: Web, gap: float, arm: float) -> float:
    """The part of a load near a support that a web with no stirrups must carry in shear. `gap` is
    between the bearings' edges, and `arm` between their middles.

    EN 1992-1-1, 6.2.2(6); or the strut of ACI 318-19, 23.4.4, if it is as steep as 25 degrees.
    """
    d = web.effective_depth
    if not rules.is_aci:
        return float(np.clip(gap / (2 * d), 0.25, 1.0))
    slope = LEVER_ARM * d / arm
    strut = rules["phi"] * 5 * slope * _size_factor(d) * root_of(web.fck, MOST_ROOT)
    return min(_aci(rules, web, Units("US")).stress / strut, 1.0) if slope >= 0.466 else 1.0


def shear_limit(rules: Rules, web: Web, kind: Kind) -> tuple[float, str] | None:
    """The most that the whole shear may be, whatever carries it, with its clause."""
    if not rules.is_aci:
        is_bare = not web.has_least and kind not in BY_TRUSS_ALONE
        return (cracked_strength(rules, web.fck) / 2, "EN 1992-1-1, 6.2.2(6)") if is_bare else None
    if kind == Kind.DEEP_BEAM:
        return rules["phi"] * 10 * root_of(web.fck, MOST_ROOT), "ACI 318-19, 9.9.2.1"
    most = min(0.2 * web.fck, 480 * PSI + 0.08 * web.fck, 1600 * PSI)
    return (rules["phi"] * most, "ACI 318-19, 16.5.2.4") if kind == Kind.CORBEL else None


def _eurocode_plain(rules: Rules, web: Web, units: Units) -> Shear:
    k, ratio = min(1 + sqrt(200 / web.effective_depth), 2.0), min(web.tie_ratio, 0.02)
    pressure = min(web.compression, 0.2 * fcd_of(rules, web.fck))
    by_tie = 0.18 / rules["gamma_c"] * k * (100 * ratio * web.fck) ** (1 / 3)
    stress = max(max(by_tie, 0.035 * k**1.5 * sqrt(web.fck)) + 0.15 * pressure, 0.0)
    working = (
        f"vRd,c = {units.text(stress, 'stress', 3)}, with k = {k:.2f}, ρl = {ratio:.2%} and "
        f"σcp = {units.text(round(pressure, 2), 'stress', 3)}."
    )
    return Shear(stress, stress, "EN 1992-1-1, 6.2.2", working)


def _eurocode_truss(rules: Rules, web: Web, units: Units) -> Shear:
    """Eq. 6.13 and 6.14, at the angle that gives most."""
    strut = cracked_strength(rules, web.fck)
    cot = float(np.clip(sqrt(max(strut / web.stirrups - 1, 0.0)), 1.0, FLATTEST))
    slope = cot + web.leaning / web.stirrups
    steel, crushing = LEVER_ARM * slope * web.stirrups, LEVER_ARM * slope * strut / (1 + cot**2)
    working = (
        f"With z = 0.9 d, cot θ = {cot:.2f} and ρw fywd = {units.text(web.stirrups, 'stress', 3)}: "
        f"vRd,s = {units.text(steel, 'stress', 3)} and "
        f"vRd,max = {units.text(crushing, 'stress', 3)}."
    )
    return Shear(min(steel, crushing), 0.0, "EN 1992-1-1, 6.2.3", working)


def _aci(rules: Rules, web: Web, units: Units) -> Shear:
    """Table 22.5.5.1, 22.5.8.5 and 22.5.1.2."""
    root = root_of(web.fck, inf if web.has_least else MOST_ROOT)
    factor = 8 * web.tie_ratio ** (1 / 3)
    factor = max(factor, 2.0) if web.has_least else factor * _size_factor(web.effective_depth)
    axial = min(web.compression / 6, 0.05 * web.fck)
    concrete = rules["phi"] * float(np.clip(factor * root + axial, 0.0, 5 * root))
    steel = min(web.stirrups + web.leaning, rules["phi"] * 8 * root)
    working = (
        f"φ vc = {units.text(concrete, 'stress', 3)}, with {rounded(factor, 3)} √f'c, and "
        f"φ vs = {units.text(steel, 'stress', 3)}."
    )
    return Shear(concrete + steel, concrete, "ACI 318-19, 22.5", working)


def _size_factor(effective_depth: float) -> float:
    return min(sqrt(2 / (1 + effective_depth / (10 * INCH))), 1.0)
