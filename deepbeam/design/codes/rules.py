"""What each code brings: its factors and limits, each with its clause, and the user's changes."""

from __future__ import annotations

from dataclasses import dataclass, replace

from deepbeam.modelfile import schema
from deepbeam_base.constants import INCH
from deepbeam_base.errors import InputError
from fem.member.parts import Part, gaps_to_loads
from fem.model import AnalysisModel

EUROCODE, ACI = "EN 1992-1-1", "ACI 318-19"
GIVEN = "given in [design]"
STRESS_FIELD = "stress field"  # the default safety format
USUAL_BETA = 3.8


@dataclass(frozen=True)
class Provision:
    meaning: str
    value: float
    clause: str


_A11, _A12 = "EN 1990, Table A1.1 (offices and homes)", "EN 1990, Table A1.2(B), Eq. 6.10"
_BOTH = {
    "beta": Provision("reliability index", USUAL_BETA, "EN 1990, Table B2 (RC2, 50 years)"),
    "psi_2": Provision("sustained part of the live load", 0.3, _A11),
    "k3": Provision("crack spacing, times the cover", 3.4, "EN 1992-1-1, 7.3.4(3)"),
    "k4": Provision("crack spacing, times the bond term", 0.425, "EN 1992-1-1, 7.3.4(3)"),
    "steel_stress": Provision("service steel stress, over fyk", 0.8, "EN 1992-1-1, 7.2(5)"),
}
_CODES = {
    EUROCODE: {
        "gamma_G": Provision("dead load and self-weight", 1.35, _A12),
        "gamma_G_inf": Provision("the same, where they may help", 1.0, _A12),
        "gamma_Q": Provision("variable loads", 1.5, _A12),
        "psi_0": Provision("live load, as it accompanies another", 0.7, _A11),
        "gamma_c": Provision("concrete", 1.5, "EN 1992-1-1, Table 2.1N"),
        "gamma_s": Provision("steel", 1.15, "EN 1992-1-1, Table 2.1N"),
        "alpha_cc": Provision("long-term strength", 1.0, "EN 1992-1-1, 3.1.6(1)"),
        **_BOTH,
        "crack_width": Provision("widest crack", 0.3, "EN 1992-1-1, Table 7.1N"),
        "span_over_deflection": Provision("least span / deflection", 250, "EN 1992-1-1, 7.4.1(4)"),
        "creep": Provision("creep coefficient", 2.5, "a usual value; EN 1992-1-1, Figure 3.1"),
        "cover": Provision("least cover, indoors", 25.0, "EN 1992-1-1, 4.4.1"),
    },
    ACI: {
        "gamma_G": Provision("dead load and self-weight", 1.2, "ACI 318-19, Eq. 5.3.1b"),
        "gamma_G_inf": Provision("the same, where they may help", 0.9, "ACI 318-19, Eq. 5.3.1f"),
        "gamma_Q": Provision("variable loads", 1.6, "ACI 318-19, Eq. 5.3.1b"),
        "phi": Provision("strength reduction", 0.75, "ACI 318-19, Table 21.2.1 (b) and (g)"),
        "phi_flexure": Provision(
            "the same, for a slender beam's bars", 0.9, "ACI 318-19, Table 21.2.2"
        ),
        **_BOTH,
        "crack_width": Provision("widest crack", 0.016 * INCH, "ACI 224R-01, Table 4.1 (dry air)"),
        "span_over_deflection": Provision(
            "least span / deflection", 240, "ACI 318-19, Table 24.2.2"
        ),
        "creep": Provision("time-dependent factor ξ", 2.0, "ACI 318-19, Table 24.2.4.1.3"),
        "cover": Provision("least cover, indoors", 1.5 * INCH, "ACI 318-19, Table 20.5.1.3.1"),
    },
}
_FORMATS = {
    "global": {"gamma_R": Provision("global resistance", 1.2, "fib Model Code 2010, 7.11.3")},
}
_ALWAYS = (
    "code",
    "combinations",
    "exclusive",
    "moving",
    "gamma_Rd",
    "web_ratio",
    "member",
    "safety_format",
    "steel",
    "diameters",
)
ACI_DEAD_ALONE = 1.4  # Eq. 5.3.1a


@dataclass(frozen=True)
class Rules:
    code: str
    safety_format: str
    provisions: dict[str, Provision]  # by the key of [design] that overrides each
    least_gamma_Rd: float = 0.0
    web_ratio: float | None = None

    def __getitem__(self, key: str) -> float:
        return self.provisions[key].value

    def clause(self, key: str) -> str:
        return self.provisions[key].clause

    @property
    def is_aci(self) -> bool:
        return self.code == ACI

    @property
    def is_assessment(self) -> bool:
        """Whether strength is by one of the fib's formats, and not by a stress field."""
        return self.safety_format != STRESS_FIELD

    def cite(self, eurocode: str, aci: str) -> str:
        """The clause of this code, out of one for each."""
        return f"{self.code}, {aci if self.is_aci else eurocode}"

    @property
    def model_factor(self) -> float:
        """On a stress field's resistance. It is 1 unless the user gives gamma_Rd, or a beta of
        another reliability class, whose factor is 0.1 for each 0.5 (EN 1990, Tables B2 and B3)."""
        return max(self.least_gamma_Rd, 1.0) * (1 + 0.2 * (self["beta"] - USUAL_BETA))


def rules_of(table: schema.Design) -> Rules:
    is_aci, safety_format = table.code == ACI, table.safety_format
    if is_aci and safety_format != STRESS_FIELD:
        raise InputError(f"design.safety_format is not used with {ACI}. Remove it.")
    provisions = _CODES[table.code] | _FORMATS.get(safety_format, {})
    for key in sorted(table.model_fields_set.difference(_ALWAYS)):
        if key not in provisions:
            under = f'safety_format = "{safety_format}"'
            under = under if key == "gamma_R" and not is_aci else table.code
            raise InputError(f"design.{key} is not used with {under}. Remove it.")
        provisions[key] = replace(provisions[key], value=getattr(table, key), clause=GIVEN)
    if table.phi and not table.phi_flexure:  # one phi, whatever the mode
        provisions["phi_flexure"] = replace(
            provisions["phi_flexure"], value=table.phi, clause=GIVEN
        )
    return Rules(table.code, safety_format, provisions, table.gamma_Rd or 0.0, table.web_ratio)


def is_deep_to_aci(model: AnalysisModel, part: Part) -> bool:
    """9.9.1.1. A cantilever counts as a span of twice its length."""
    is_short = (1 + part.is_cantilever) * part.clear <= 4 * part.depth
    return is_short or any(gap <= 2 * part.depth for gap in gaps_to_loads(model, part))
