"""Mihaylov, Bentz and Collins (2013): the two-parameter kinematic theory. N, mm, MPa.

A diagonal crack parts the shear span. Two numbers fix how it opens: the tie's mean strain, and the
slip of the critical loading zone, the wedge of concrete beside the load. At failure that wedge
crushes, which fixes the slip; the strain is then that at which the crack carries the tie's shear.
"""

from __future__ import annotations

import math

from deepbeam_base.errors import NotApplicable
from validation.criteria import limits
from validation.criteria.beam import Beam
from validation.criteria.codes.sectional import crack_roughness, general_method
from validation.criteria.criterion import Prediction, criterion


def mechanisms(beam: Beam, strain: float, flattest: float) -> dict[str, float]:
    """The shear that each carries at this strain of the tie. No crack is flatter than the angle."""
    b, d, cover = beam.width, beam.effective_depth, beam.depth - beam.effective_depth
    plate = max(beam.load_bearing, 3 * beam.aggregate)
    # The diagonal runs from the support's inner edge to the far end of this span's share of plate.
    cot = (beam.clear_shear_span + plate) / beam.depth
    crack = max(math.atan2(1, cot), flattest)
    crack_cot = 1 / math.tan(crack)
    slip = 0.0105 * plate * cot
    crack_spacing = 0.28 * beam.bar_diameter / beam.rho * 2.5 * cover / d
    heavily_cracked = max(1.5 * cover * crack_cot, crack_spacing)
    dowel = heavily_cracked + d * (cot - crack_cot)

    width = strain * dowel / (2 * math.sin(crack)) + slip * math.cos(crack)
    interlock = 0.18 * math.sqrt(beam.fc) / (0.31 + 24 * width / (crack_roughness(beam) + 16))
    crack_shape = min(max(1 - 2 * (cot - 2), 0.0), 1.0)
    stirrup_stress = min(beam.Es * (slip + 0.25 * strain * d * crack_cot**2) / (0.9 * d), beam.fyv)
    rho_v = min(beam.rho_v, 0.15 * beam.fc / beam.fyv) if beam.rho_v else 0.0
    crossed = max(d * crack_cot - heavily_cracked - 1.5 * plate, 0.0)
    spare_strength = min(beam.fy * max(1 - (beam.Es * strain / beam.fy) ** 2, 0.0), 500.0)
    bars = beam.tension_area / (math.pi * beam.bar_diameter**2 / 4)
    return {
        "loading zone": crack_shape * 1.43 * beam.fc**0.8 * b * plate / (1 + cot**2),
        "interlock": interlock * b * d,
        "stirrups": rho_v * b * crossed * stirrup_stress,
        "dowels": bars * spare_strength * beam.bar_diameter**3 / (3 * dowel),
    }


@criterion(
    "2pkt",
    "Two-parameter kinematic theory",
    "Mihaylov, Bentz and Collins 2013, ACI Structural Journal 110(3)",
    "shear",
    limits.a_over_d(0.5, 3),
)
def shear(beam: Beam) -> Prediction:
    """A beam that is too slender for the arch to add anything has its sectional strength."""
    from scipy.optimize import brentq  # slow to import, and every run imports the criteria

    if beam.uniform:
        raise NotApplicable("it is a theory for point loads")
    if not beam.load_bearing:
        raise NotApplicable("its loading zone needs the length of the load plate")
    sectional, angle = general_method(beam)
    stiffness = beam.Es * beam.tension_area * 0.9 * beam.effective_depth / beam.shear_span

    def surplus(strain: float) -> float:
        return sum(mechanisms(beam, strain, angle).values()) - stiffness * strain

    # Only the stirrups gain with strain, and no more than this.
    most = surplus(0.0) + beam.rho_v * beam.fyv * beam.width * beam.effective_depth / math.tan(
        angle
    )
    strain = brentq(surplus, 0.0, 2 * most / stiffness)
    total = stiffness * strain
    if sectional > total:
        return Prediction(sectional, "the sectional strength governs")
    parts = mechanisms(beam, strain, angle)
    note = ", ".join(f"{name} {part / total:.0%}" for name, part in parts.items() if part)
    return Prediction(total, note + "; the tie yields first" * (beam.Es * strain > beam.fy))
