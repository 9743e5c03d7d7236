"""The design strengths of each code."""

from __future__ import annotations

from math import inf, log, sqrt

from constitutive.properties import Concrete, Steel
from deepbeam.design.codes.rules import Rules
from deepbeam.modelfile.grades import DUCTILITY, STEEL_MARGIN, characteristic_fc
from deepbeam_base.constants import PSI

LOWER_TENSILE = 0.7  # fctk,0.05 over fctm (EN 1992-1-1, Table 3.1)
# Table 20.2.2.4(a): the most that counts in flexure, in a tie along the member, and in a stirrup.
ACI_BAR_FY, ACI_TIE_FY, ACI_STIRRUP_FY = 100_000 * PSI, 80_000 * PSI, 60_000 * PSI
ACI_RUPTURE = 7.5  # the modulus of rupture over √f'c (Eq. 19.2.3.1)
# Table 23.4.3(a): beta_s of a strut that this ratio of steel crosses, and of one that less does.
ACI_WEB_RATIO, ACI_STRUT, ACI_BARE_STRUT = 0.0025, 0.75, 0.4
ACI_CAP_STRUT = 0.6  # 13.4.6.4
DESIGN_STRAIN = 0.9  # of that at the steel's greatest stress (EN 1992-1-1, 3.2.7(2))


def fck_of(concrete: Concrete) -> float:
    return characteristic_fc(concrete.fc)


def fyk_of(steel: Steel) -> float:
    return steel.fy / STEEL_MARGIN


def mean_tensile_strength(fck: float) -> float:
    """EN 1992-1-1, Table 3.1."""
    return 0.3 * fck ** (2 / 3) if fck <= 50 else 2.12 * log(1 + (fck + 8) / 10)


def root_of(fck: float, most: float = inf) -> float:
    """ACI's √f'c, as a stress. `most` caps it, in psi."""
    return min(sqrt(fck / PSI), most) * PSI


def fcd_of(rules: Rules, fck: float) -> float:
    """EN 1992-1-1, Eq. 3.15; or ACI's phi 0.85 f'c."""
    if rules.is_aci:
        return rules["phi"] * 0.85 * fck
    return rules["alpha_cc"] * fck / rules["gamma_c"]


def node_factor(fck: float) -> float:
    """EN 1992-1-1, Eq. 6.57N."""
    return 1 - fck / 250


def cracked_strength(rules: Rules, fck: float) -> float:
    """Of a strut: EN 1992-1-1, Eq. 6.56, which is also nu fcd of 6.2; or ACI's with web steel."""
    return (ACI_STRUT if rules.is_aci else 0.6 * node_factor(fck)) * fcd_of(rules, fck)


def strut_strengths(rules: Rules, concrete: Concrete) -> tuple[float, float]:
    """With no strain across it, and in a cracked zone, which is the least that it keeps.

    The first has the factor for brittleness of EN 1992-1-1:2023, Eq. 5.4.
    """
    fck = fck_of(concrete)
    brittleness = 1.0 if rules.is_aci else min(40 / fck, 1.0) ** (1 / 3)
    return fcd_of(rules, fck) * brittleness, cracked_strength(rules, fck)


def ultimate_strain(rules: Rules, concrete: Concrete) -> float:
    """EN 1992-1-1, Table 3.1, or ACI 318-19, 22.2.2.1."""
    brittle = 0.0026 + 0.035 * (max(90 - fck_of(concrete), 0.0) / 100) ** 4
    return 0.003 if rules.is_aci else min(brittle, 0.0035)


def fyd_of(rules: Rules, steel: Steel, is_web: bool) -> float:
    """Of a tie, or of web steel."""
    if rules.is_aci:
        return rules["phi"] * min(fyk_of(steel), ACI_STIRRUP_FY if is_web else ACI_TIE_FY)
    return fyk_of(steel) / rules["gamma_s"]


def least_stirrups(rules: Rules, fck: float, fyk: float) -> float:
    """The ratio of EN 1992-1-1, 9.2.2(5), or of ACI 318-19, 9.6.3.4."""
    if rules.is_aci:
        return max(0.75 * root_of(fck), 50 * PSI) / min(fyk, ACI_STIRRUP_FY)
    return 0.08 * sqrt(fck) / fyk


def between_cracks(
    steel: Steel, concrete: Concrete, ratio: float, diameter: float
) -> tuple[float, float]:
    """The spacing of the cracks, and the mean strain over it when the strain at a crack reaches its
    limit, by the tension chord model (Marti, Alvarez, Kaufmann and Sigrist 1998).

    Bond is 2 fctm while the bar is elastic and fctm once it yields, so it yields over a length of
    (fu - fy) diameter / 4 fctm on each side of a crack. A bar that is too light to form the next
    crack pulls out over the same length as one that just can. No steel is taken as better than
    class C.
    """
    fyk, fctm = fyk_of(steel), mean_tensile_strength(fck_of(concrete))
    hardening = min(steel.fu / steel.fy, DUCTILITY["C"][0]) - 1
    at_crack = DESIGN_STRAIN * min(steel.rupture_strain, DUCTILITY["C"][1])
    ratio, yielding = max(ratio, fctm / fyk), fyk / steel.E
    reach = hardening * ratio * fyk / fctm  # the yielded length on one side, over the spacing
    share = reach if reach <= 0.5 else 1 - 1 / (4 * reach)
    return diameter / (4 * ratio), yielding + share * max(at_crack - yielding, 0.0)
