"""The fib's safety formats: the strengths that each run is given, and the factors on its capacity.

With R the load at a run's peak, the design resistance is R / (gamma_R gamma_Rd). In the ECOV
method (fib Model Code 2010, 7.11.3) R is the mean run's, and a second run with characteristic
strengths gives the scatter: V_R = ln(R_m / R_k) / 1.65 and gamma_R = exp(0.8 beta V_R).
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from math import exp, hypot, log

from constitutive.properties import Concrete, Steel
from deepbeam.design.codes.materials import LOWER_TENSILE
from deepbeam.design.codes.rules import Rules
from deepbeam.modelfile.grades import STEEL_MARGIN, characteristic_fc
from deepbeam.summary.trust import Trust
from fem.model import AnalysisModel
from validation.families import FEWEST, families

FRACTILE = 1.65  # standard deviations from the mean to the characteristic value
DOMINANT, LESSER = 0.8, 0.4 * 0.8  # sensitivity factors of a resistance (EN 1990, C7)
BOOK_GAMMA_RD = 1.06  # fib Model Code 2010, for well validated models
GLOBAL_CONCRETE = 0.85  # of fck, in the global-factor method

_OF_STRENGTHS = {
    "ecov": "V_R = ln(R_mean / R_characteristic) / 1.65, with that ratio no less than 1.1, and "
    "γ_R = exp(0.8 β V_R).",
    "partial": "The run has fcd and fyd, so γ_R = 1; V_R = ln(1.1 γ_s) / (0.8 β).",
    "global": "The run has 0.85 fck and 1.1 fyk; V_R = ln(γ_R) / (0.8 β).",
}
_OF_THE_MODEL = (
    "γ_Rd is the larger of exp(0.32 β V) / μ and exp(0.8 β (√(V_R² + V²) − V_R)) / μ (after "
    "EN 1990, Annex C), and no less than 1.06 or design.gamma_Rd. R_d = R / (γ_R γ_Rd), from the "
    "first run."
)
FORMULAS = {name: f"{text} {_OF_THE_MODEL}" for name, text in _OF_STRENGTHS.items()}


@dataclass(frozen=True)
class Strengths:
    """One run's, as multiples of the characteristic values."""

    name: str
    concrete: float | None  # None: the mean
    steel: float


MEAN = Strengths("mean", None, STEEL_MARGIN)
CHARACTERISTIC = Strengths("characteristic", 1.0, 1.0)


@dataclass(frozen=True)
class ModelError:
    """Of test / FE."""

    mean: float
    cov: float
    source: str
    tested: bool


@dataclass(frozen=True)
class Resistance:
    design: float  # in the unit of the capacities
    gamma_R: float
    gamma_Rd: float


def strengths_for(rules: Rules) -> tuple[Strengths, ...]:
    """The factors act on the capacity of the first."""
    if rules.safety_format == "partial":
        return (Strengths("design", rules["alpha_cc"] / rules["gamma_c"], 1 / rules["gamma_s"]),)
    if rules.safety_format == "global":
        return (Strengths("global", GLOBAL_CONCRETE, STEEL_MARGIN),)
    return MEAN, CHARACTERISTIC


def with_strengths(model: AnalysisModel, strengths: Strengths) -> AnalysisModel:
    def concrete(mean: Concrete) -> Concrete:
        if strengths.concrete is None:
            return mean
        fc = strengths.concrete * characteristic_fc(mean.fc)
        # The powers with which the Model Code's modulus and fracture energy follow the strength.
        stiffness, energy = (fc / mean.fc) ** (1 / 3), (fc / mean.fc) ** 0.18
        ft = strengths.concrete * LOWER_TENSILE * mean.ft
        return replace(
            mean, fc=fc, ft=ft, E=stiffness * mean.E, Gf=energy * mean.Gf, Gc=energy * mean.Gc
        )

    def steel(mean: Steel) -> Steel:
        share = strengths.steel / STEEL_MARGIN
        return replace(mean, fy=share * mean.fy, fu=share * mean.fu)

    return model.with_materials(concrete, steel)


def model_error(trust: Trust) -> ModelError:
    """That of the member's family; with none, the worst that any family has shown."""
    known = families()
    if trust.count is None or trust.mean is None or trust.cov is None:
        mean, cov = min(family.mean for family in known), max(family.cov for family in known)
        return ModelError(mean, cov, "the lowest mean and largest COV of any family", False)
    source = f"{trust.count} tests of {trust.family}"
    if trust.count >= FEWEST:
        return ModelError(trust.mean, trust.cov, source, True)
    # A few tests from one laboratory understate the scatter, and may flatter the mean.
    pooled = sum(f.count * f.cov for f in known) / sum(f.count for f in known)
    source += ": so few that the mean is held to 1, and the COV to that of all families"
    return ModelError(min(trust.mean, 1.0), max(trust.cov, pooled), source, True)


def design_resistance(rules: Rules, capacities: list[float], error: ModelError) -> Resistance:
    """`capacities` are those of the runs of `strengths_for`."""
    reach = DOMINANT * rules["beta"]
    if rules.safety_format == "partial":  # the factors are in the strengths already
        gamma_R, scatter = 1.0, log(STEEL_MARGIN * rules["gamma_s"]) / reach
    elif rules.safety_format == "ecov":
        # Two runs can differ by chance, but no resistance scatters less than its steel.
        scatter = log(max(capacities[0] / capacities[1], STEEL_MARGIN)) / FRACTILE
        gamma_R = exp(reach * scatter)
    else:
        gamma_R = rules["gamma_R"]
        scatter = log(gamma_R) / reach
    # The usual formula takes the model's scatter for the lesser of the two, and often it is not.
    usual = LESSER * rules["beta"] * error.cov
    combined = reach * (hypot(scatter, error.cov) - scatter)
    gamma_Rd = max(exp(max(usual, combined)) / error.mean, BOOK_GAMMA_RD, rules.least_gamma_Rd)
    return Resistance(capacities[0] / (gamma_R * gamma_Rd), gamma_R, gamma_Rd)
