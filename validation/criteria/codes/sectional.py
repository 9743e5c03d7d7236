"""The sectional shear strength of a slender beam, by three codes. N, mm, MPa.

These are nominal strengths: no resistance or material factors, and fc and fy as given.
"""

from __future__ import annotations

import math
from typing import NamedTuple

from deepbeam_base.constants import INCH, PSI
from validation.criteria import limits
from validation.criteria.beam import Beam
from validation.criteria.criterion import Prediction, criterion, root_psi

_SLENDER = limits.a_over_d(2)
_SECTIONS = 8  # checked along a uniformly loaded span


def _near_support(beam: Beam, distance: float) -> float:
    """The section this far from the support's face, but within the shear span."""
    return min(beam.support_plate / 2 + distance, beam.shear_span)


def _at_support(beam: Beam, stress: float) -> float:
    """The support's shear, when V / bd reaches this stress at d from its face."""
    return beam.support_shear(stress, _near_support(beam, beam.effective_depth))


@criterion(
    "ec2_sectional",
    "Eurocode 2 sectional, nominal",
    "EN 1992-1-1:2004, 6.2",
    "shear",
    _SLENDER,
    limits.fc_mpa(12, 90),
)
def eurocode2(beam: Beam) -> Prediction:
    """The concrete alone or the stirrups alone, whichever carries more. Stresses are V / bd."""
    fc, d, web = beam.fc, beam.effective_depth, beam.rho_v * beam.fyv
    size = min(1 + math.sqrt(200 / d), 2.0)
    concrete = 0.18 * size * (100 * min(beam.rho, 0.02) * fc) ** (1 / 3)
    concrete = max(concrete, 0.035 * size**1.5 * math.sqrt(fc))
    crushing = 0.6 * (1 - fc / 250) * fc
    # Only this share of a load near the support counts: 6.2.2(6) and 6.2.3(8).
    clear = 2.0 if beam.uniform else beam.clear_shear_span / d
    counted = min(max(clear, 0.5), 2.0) / 2
    stresses = {"concrete": min(concrete / counted, 0.5 * crushing)}
    if web:
        # The best angle is that at which the stirrups yield as the struts crush.
        cot = min(math.sqrt(max(crushing / web - 1, 1.0)), 2.5)
        stresses["truss"] = 0.9 * min(web * cot, crushing / (cot + 1 / cot))
    if web and counted < 1:
        stresses["stirrups near the support"] = min(0.75 * clear * web / counted, 0.45 * crushing)
    governs = max(stresses, key=stresses.__getitem__)
    return Prediction(_at_support(beam, stresses[governs]), f"carried by the {governs}")


def aci_size_factor(beam: Beam) -> float:
    return min(math.sqrt(2 / (1 + beam.effective_depth / (10 * INCH))), 1.0)


@criterion(
    "aci318_19_sectional",
    "ACI 318-19 sectional, nominal",
    "ACI 318-19, 22.5",
    "shear",
    _SLENDER,
    limits.fc_mpa(17),
)
def aci318_19(beam: Beam) -> Prediction:
    """Table 22.5.5.1, taking the greater of its forms (a) and (b) where it offers both."""
    root, web = root_psi(beam.fc), beam.rho_v * beam.fyv
    factor = 8 * beam.rho ** (1 / 3)
    if web >= max(0.75 * root, 50 * PSI):
        concrete, note = min(max(factor, 2.0), 5.0) * root, ""
    else:
        size = aci_size_factor(beam)
        concrete = min(size * factor, 5.0) * min(root, 100 * PSI)
        note = f"under the least stirrups, so a size factor of {size:.2f}"
    return Prediction(_at_support(beam, concrete + min(web, 8 * root)), note)


class CrackedWeb(NamedTuple):
    shear: float  # at the support
    angle: float  # of the diagonal compression, in radians


def crack_roughness(beam: Beam) -> float:
    """The aggregate size that counts: from 60 to 70 MPa, cracks come to run through the stones."""
    return beam.aggregate * min(max((70 - beam.fc) / 10, 0.0), 1.0)


def general_method(beam: Beam) -> CrackedWeb:
    """CSA's simplified modified compression field theory, at the section that fails first."""
    lever = max(0.9 * beam.effective_depth, 0.72 * beam.depth)
    if not beam.uniform:
        middle = beam.support_plate / 2 + beam.clear_shear_span / 2
        return _csa_section(beam, max(beam.shear_span - beam.load_plate / 2 - lever, middle), lever)
    first = _near_support(beam, lever)
    step = (beam.span / 2 - first) / _SECTIONS
    return min(_csa_section(beam, first + index * step, lever) for index in range(_SECTIONS))


def _csa_section(beam: Beam, x: float, lever: float) -> CrackedWeb:
    from scipy.optimize import brentq  # slow to import, and every run imports the criteria

    web, area = beam.rho_v * beam.fyv, beam.width * lever
    spacing = max(35 / (15 + crack_roughness(beam)), 0.85) * lever
    if web >= 0.06 * math.sqrt(beam.fc):
        spacing = 300.0
    chords = max(beam.moment_ratio(x) * beam.effective_depth / lever, 1.0) + 1

    def strain(shear: float) -> float:
        return min(chords * shear / (2 * beam.Es * beam.tension_area), 0.003)

    def angle(shear: float) -> float:
        return math.radians(29 + 7000 * strain(shear))

    def strength(shear: float) -> float:
        beta = max(0.4 / (1 + 1500 * strain(shear)) * 1300 / (1000 + spacing), 0.05)
        stress = beta * min(math.sqrt(beam.fc), 8.0) + web / math.tan(angle(shear))
        return min(stress, 0.25 * beam.fc) * area

    shear = brentq(lambda trial: strength(trial) - trial, 0.0, beam.fc * area)
    return CrackedWeb(shear / beam.shear_ratio(x), angle(shear))


@criterion(
    "csa_sectional",
    "CSA A23.3 sectional, nominal",
    "CSA A23.3-14, 11.3.6.4",
    "shear",
    _SLENDER,
    limits.fc_mpa(20, 80),
)
def csa_a23(beam: Beam) -> Prediction:
    shear, angle = general_method(beam)
    return Prediction(shear, f"compression at {math.degrees(angle):.0f}°")
