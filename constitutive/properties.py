"""Material properties (N, mm, MPa, tonne) and the defaults that follow from fc and fy."""

from __future__ import annotations

from dataclasses import dataclass
from math import inf, log
from typing import Literal

CONCRETE_SOURCES = {
    "ft": "the mean tensile strength of fib Model Code 2010",
    "E": "0.9 x 21500 (fc/10)^(1/3), secant modulus after fib Model Code 2010",
    "nu": "fib Model Code 2010",
    "Gf": "0.073 fc^0.18, fib Model Code 2010",
    "Gc": "calibrated on beams that crush in bending",
    "aggregate": "a common maximum size (3/4 in)",
    "density": "normal-weight concrete, EN 1991-1-1",
}
# How each property follows a chance change of fc: as its default does, but for ft's margin.
POWERS_OF_FC = {"fc": 1.0, "ft": 2 / 3, "E": 1 / 3, "Gf": 0.18}
STEEL_SOURCES = {
    "fu": "1.25 fy, the least that ASTM A706 allows",
    "E": "EN 1992-1-1",
    "hardening_strain": "a typical plateau of hot-rolled bars",
    "rupture_strain": "the elongation that ASTM A706 asks of mid-sized bars",
}


def tensile_strength(fc: float) -> float:
    """fib Model Code 2010, Eq. 5.1-3, with fck = fc - 8 MPa but at least half of fc."""
    fck = max(fc - 8, fc / 2)
    return 0.3 * fck ** (2 / 3) if fck <= 50 else 2.12 * log(1 + fc / 10)


@dataclass(frozen=True)
class Concrete:
    fc: float
    ft: float
    E: float
    nu: float
    Gf: float  # N/mm
    Gc: float
    aggregate: float
    density: float  # tonne/mm3

    @classmethod
    def with_defaults(cls, fc: float, **given: float) -> Concrete:
        defaults = {
            "ft": tensile_strength(fc),
            "E": 0.9 * 21_500 * (fc / 10) ** (1 / 3),
            "nu": 0.2,
            "Gf": 0.073 * fc**0.18,
            "Gc": 16.5,
            "aggregate": 19.0,
            "density": 2.4e-9,
        }
        return cls(fc=fc, **(defaults | given))


@dataclass(frozen=True)
class Steel:
    """The material of a bar. FRP is elastic until it breaks, which it does at fy = fu."""

    fy: float
    fu: float
    E: float
    hardening_strain: float  # where the yield plateau ends
    rupture_strain: float  # where fu is reached and the bar necks
    material: Literal["steel", "frp"] = "steel"

    @classmethod
    def frp(cls, fu: float, modulus: float) -> Steel:
        return cls(fu, fu, modulus, fu / modulus, fu / modulus, "frp")

    @property
    def is_frp(self) -> bool:
        return self.material == "frp"

    @property
    def yield_strain(self) -> float:
        return inf if self.is_frp else self.fy / self.E

    @classmethod
    def with_defaults(cls, fy: float, **given: float) -> Steel:
        modulus = given.get("E", 200_000.0)
        rupture = given.get("rupture_strain", 0.12)
        defaults = {
            "fu": 1.25 * fy,
            "E": modulus,
            "hardening_strain": max(min(0.01, rupture / 2), fy / modulus),
            "rupture_strain": rupture,
        }
        return cls(fy=fy, material="steel", **(defaults | given))


BarEnd = Literal["free", "hooked", "plated"]


@dataclass(frozen=True)
class Bond:
    """Slip between a bar and the concrete, after fib Model Code 2010, section 6.1."""

    surface: Literal["ribbed", "plain"] = "ribbed"
    condition: Literal["good", "other"] = "good"
    ends: tuple[BarEnd, BarEnd] = ("free", "free")
    # It slips only this far from an end that is not plated, and is bonded beyond. None: all along.
    reach: float | None = None
