"""What a verification finds, in N, mm and MPa."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from deepbeam.design.codes.safety import ModelError, Resistance
from deepbeam.design.field import Field
from deepbeam.design.loading.combinations import Combination
from deepbeam.design.member.basis import Basis
from deepbeam.summary.trust import Trust
from deepbeam_base.arrays import Floats
from mesh.geometry import Point

# These kinds of check may govern a member that passes. The rest govern only if they fail.
LOADED = ("strength", "cantilever", "crack_width", "steel_stress", "deflection", "anchorage", "lap")
IN_SERVICE = ("crack_width", "steel_stress", "deflection")
MIRRORED = 1e-6  # two figures that differ by less are those of mirror images, and the first is kept
SCATTER = 0.02  # of the capacity: a smaller gain may be chance


@dataclass(frozen=True)
class Check:
    """It passes if the demand is within the limit, and never without both."""

    kind: str
    name: str  # of the bars, span or combination that is checked
    demand: float | None
    limit: float | None
    quantity: str  # the kind of unit of those two
    clause: str
    place: Point | None = None
    note: str = ""  # the working, with its numbers in the model's units
    combination: str | None = None

    @property
    def utilisation(self) -> float | None:
        return None if self.demand is None or not self.limit else float(self.demand / self.limit)

    @property
    def is_made(self) -> bool:
        return self.demand is not None and self.limit is not None

    @property
    def passed(self) -> bool:
        return self.utilisation is not None and self.utilisation <= 1 + 1e-9

    @property
    def severity(self) -> float:
        return float("inf") if self.utilisation is None else self.utilisation


@dataclass(frozen=True)
class Strength:
    combination: Combination
    field: Field | None  # at the design load; None if a run stalled
    check: Check  # of the design load against the design resistance
    checks: list[Check]  # of the ties, struts, nodes and so on
    trust: Trust
    warnings: list[str]
    capacities: dict[str, float | None]  # of each run, by the name of its strengths
    resistance: Resistance | None = None  # as a multiple of the combination
    error: ModelError | None = None  # in the fib's formats


@dataclass(frozen=True)
class Widths:
    """The cracks along one bar, or one line of smeared steel."""

    name: str
    fyk: float
    is_web: bool  # a stirrup, or smeared
    xy: Floats
    width: Floats
    stress: Floats  # at a crack
    spacing: Floats  # the widest between cracks


@dataclass(frozen=True)
class Service:
    combination: Combination
    short_term: list[Widths]  # all empty if the member did not carry the load
    long_term: list[Widths]
    limited: list[Widths]  # those of the two that the code limits
    checks: list[Check]


@dataclass(frozen=True)
class Gain:
    """Of more steel in one entry."""

    name: str
    mass: float  # kg added
    share: float | None  # by which the capacity rose; None if the run stalled
    force: float | None  # that share of the design resistance

    @property
    def is_clear(self) -> bool:
        return self.share is not None and self.share >= SCATTER


@dataclass(frozen=True)
class Findings:
    """`checks` has the worst of each kind and name, over all the combinations."""

    basis: Basis
    strength: list[Strength]
    service: list[Service]
    checks: list[Check]
    gains: Sequence[Gain] = ()

    @property
    def adequate(self) -> bool:
        return all(check.passed for check in self.checks)

    @property
    def governing(self) -> Check:
        """A check that was made and failed says more than one that could not be made."""
        failed = [check for check in self.checks if check.is_made and not check.passed]
        strength = [check for check in failed if check.kind == "strength"]
        unmade = [check for check in self.checks if not check.is_made]
        loaded = [check for check in self.checks if check.kind in LOADED]
        return worst(strength or failed or unmade or loaded)

    @property
    def weakest(self) -> Strength:
        return max(self.strength, key=lambda found: found.check.severity)

    @property
    def utilisation(self) -> float | None:
        """In an assessment, the bearings and the cantilevers are not part of the resistance."""
        beside = [c for c in self.checks if c.kind in ("bearing", "cantilever") and c.is_made]
        return worst([self.weakest.check, *beside]).utilisation

    @property
    def crack_width(self) -> float | None:
        widths = [found.limited for found in self.service]
        if not all(widths):
            return None
        return max(float(along.width.max()) for own in widths for along in own)


def under(combination: Combination, checks: Iterable[Check]) -> list[Check]:
    """The worst of each kind and name, marked as found under this combination."""
    return [replace(check, combination=combination.name) for check in worst_of(checks)]


def worst_of(checks: Iterable[Check]) -> list[Check]:
    """One for each kind and name."""
    found: dict[tuple[str, str], Check] = {}
    for check in checks:
        known = found.setdefault((check.kind, check.name), check)
        if check.severity > known.severity * (1 + MIRRORED):
            found[check.kind, check.name] = check
    return list(found.values())


def worst(checks: Iterable[Check]) -> Check:
    return max(checks, key=lambda check: check.severity)


def first_largest(values: Floats) -> int:
    return int(np.argmax(values >= values.max() * (1 - MIRRORED)))


def point(xy: Floats) -> Point:
    return float(xy[0]), float(xy[1])
