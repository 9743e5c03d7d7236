"""A formula with its source and range, and what it says about one beam."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Literal

from deepbeam_base.constants import PSI
from deepbeam_base.errors import NotApplicable
from deepbeam_base.records import Record
from fem.model import AnalysisModel
from validation.criteria.beam import Beam
from validation.criteria.from_model import Resolvable, describe_ends

BeamOrModel = Beam | AnalysisModel | Resolvable
Quantity = Literal[
    "flexural_crack",
    "diagonal_crack",
    "yield",
    "shear",
    "flexure",
    "deflection",
    "lever_arm",
    "dynamic",
]


@dataclass(frozen=True)
class Prediction:
    """What a formula returns when it has more to say than a shear."""

    shear: float | None = None
    note: str = ""
    warnings: tuple[str, ...] = ()
    deflection: float | None = None
    lever_arm: float | None = None


Formula = Callable[[Beam], float | Prediction]


@dataclass(frozen=True)
class Estimate(Record):
    """What one criterion says about one beam. A number that it does not give is None."""

    key: str
    """The criterion's key."""
    title: str
    """The criterion's name in words."""
    source: str
    """Where the formula was published."""
    quantity: Quantity
    """What it predicts: "shear", "flexure", "flexural_crack", "diagonal_crack", "yield",
    "deflection", "lever_arm" or "dynamic".
    """
    shear: float | None = None
    """The shear beside the support that governs, in N."""
    load: float | None = None
    """The total applied load that gives this shear, in N."""
    deflection: float | None = None
    """The deflection at midspan under that load, in mm."""
    lever_arm: float | None = None
    """The lever arm, in mm."""
    note: str = ""
    """A remark, such as which strut, node or tie governs."""
    warnings: tuple[str, ...] = ()
    """How the beam lies outside the formula's range, and what was simplified."""
    reason: str | None = None
    """Why the formula does not apply, or None if it does."""

    @property
    def applies(self) -> bool:
        """True if the formula applies to this beam."""
        return self.reason is None


@dataclass(frozen=True)
class Limit:
    """The range of one measure of the beam, over which a formula was fitted or is allowed."""

    name: str
    measure: Callable[[Beam], float]
    low: float = 0.0
    high: float = math.inf
    stress: bool = False

    def __str__(self) -> str:
        low, high = self._show(self.low), self._show(self.high)
        if self.high == math.inf:
            return f"{self.name} from {low}"
        return f"{self.name} {low} to {high}" if self.low else f"{self.name} up to {high}"

    def _show(self, value: float) -> str:
        return f"{value:.3g} MPa ({value / PSI / 1000:.3g} ksi)" if self.stress else f"{value:.3g}"

    def breach(self, beam: Beam) -> str | None:
        value = self.measure(beam)
        if 0.995 * self.low <= value <= 1.005 * self.high:  # limits are rounded figures
            return None
        side, bound = ("below", self.low) if value < self.low else ("above", self.high)
        return f"{self.name} = {self._show(value)} is {side} its limit of {self._show(bound)}"


@dataclass(frozen=True)
class Criterion(Record):
    """A formula with its source. Call it on a `Beam` or a `Model` to get an `Estimate`.

    Make your own with `Criterion(key, formula)`.
    """

    key: str
    """A short name for it."""
    formula: Formula
    """A function that takes a `Beam` and returns a shear in N, or raises `NotApplicable`."""
    title: str = ""
    """Its name in words."""
    source: str = "your own formula"
    """Where it was published."""
    quantity: Quantity = "shear"
    """What it predicts, as in `Estimate`."""
    limits: tuple[Limit, ...] = ()
    fitted_to: Literal["point", "uniform"] | None = None  # None: either loading
    ignores_prestress: bool = False

    def __call__(self, member: BeamOrModel) -> Estimate:
        try:
            return self.weakest(ends_of(member))
        except NotApplicable as reason:
            return self.refusal(str(reason))

    def refusal(self, reason: str) -> Estimate:
        return replace(self._blank(), reason=reason)

    def weakest(self, ends: tuple[Beam, ...]) -> Estimate:
        """The estimate for the shear span that fails first. Each must be covered."""
        try:
            estimates = [self._estimate(beam) for beam in ends]
        except NotApplicable as reason:
            return self.refusal(str(reason))
        # Rounded, so that the first end is kept where only round-off tells them apart.
        return min(estimates, key=lambda estimate: float(f"{estimate.load or 0:.6g}"))

    def _blank(self) -> Estimate:
        return Estimate(self.key, self.title or self.key, self.source, self.quantity)

    def _estimate(self, beam: Beam) -> Estimate:
        answer = self.formula(beam)
        found = answer if isinstance(answer, Prediction) else Prediction(float(answer))
        warnings = [breach for limit in self.limits if (breach := limit.breach(beam))]
        if found.shear is not None and not 0 < found.shear < math.inf:
            raise NotApplicable("; ".join(["the formula gives no positive strength", *warnings]))
        if self.fitted_to not in (None, beam.loading):
            warnings.append(f"fitted to {self.fitted_to} loads only")
        if self.ignores_prestress and beam.prestress:
            warnings.append("it ignores the prestress")
        return replace(
            self._blank(),
            shear=found.shear,
            load=None if found.shear is None else found.shear / beam.support_share,
            deflection=found.deflection,
            lever_arm=found.lever_arm,
            note=found.note,
            warnings=(*warnings, *found.warnings, *beam.caveats),
        )


def ends_of(member: BeamOrModel) -> tuple[Beam, ...]:
    return (member,) if isinstance(member, Beam) else describe_ends(member)


def criterion(
    key: str, title: str, source: str, quantity: Quantity, *limits: Limit, **options: Any
) -> Callable[[Formula], Criterion]:
    """Decorate a formula with its source and range. `options` are other fields of Criterion."""
    options = {"ignores_prestress": True} | options
    return lambda formula: Criterion(key, formula, title, source, quantity, limits, **options)


def citing(report: str, **shared: Any) -> Callable[..., Callable[[Formula], Criterion]]:
    """`criterion` for the formulas of one report, whose `source` is then their place in it."""
    return lambda key, title, place, *rest, **options: criterion(
        key, title, f"{report}, {place}", *rest, **shared | options
    )


def root_psi(fc: float) -> float:
    """The stress that the reports write as sqrt(fc) with fc in psi. In and out in MPa."""
    return math.sqrt(fc / PSI) * PSI
