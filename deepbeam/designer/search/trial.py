"""One arrangement of steel, and its checks.

A stress field costs a small part of the runs in service. The rules for sections and detailing cost
less again, since they can use the last field's forces. So each is met before the next is tried.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from deepbeam.design.detailing.checks import detailing_everywhere
from deepbeam.design.loading.combinations import combinations_of
from deepbeam.design.member.reading import basis_of
from deepbeam.design.records import Findings, Strength
from deepbeam.design.steel.schedule import total_mass
from deepbeam.design.strength.shear import shear_checks
from deepbeam.design.verdict.wording import KINDS, ratio
from deepbeam.design.verify import checkable, gathered, judged
from deepbeam.designer.search.asking import Asking
from deepbeam.designer.search.reserve import WANTED, Reserve, reserve_of
from deepbeam.designer.search.rules import for_columns, for_rules
from deepbeam.designer.search.work import margin
from deepbeam.designer.steel.cage import Cage
from deepbeam.designer.steel.choices import Needs
from deepbeam.designer.steel.laying import Laid
from deepbeam.modelfile.resolve.model import Resolved

MOST_MENDS = 25
TELLING = 0.1  # a field that carries less of its load says nothing of the forces


@dataclass(frozen=True)
class Trial:
    laid: Laid
    findings: Findings  # without those in service, if any other failed
    reserve: Reserve | None  # if every check passed

    @property
    def needs(self) -> Needs:
        return self.laid.needs

    @property
    def carries(self) -> float:
        return self.reserve.factor if self.reserve else 0.0

    @property
    def margin(self) -> float:
        return min(margin(found.field) if found.field else 0.0 for found in self.findings.strength)

    def used(self, *kinds: str) -> dict[str, float]:
        """By name, the largest utilisation in these kinds of check."""
        checks = (own for own in self.findings.checks if own.kind in kinds and own.is_made)
        return {own.name: own.severity for own in sorted(checks, key=lambda own: own.severity)}

    def __str__(self) -> str:
        findings, check = self.findings, self.findings.governing
        mass = "{:.0f} {}".format(*total_mass(findings.basis))
        if self.reserve and self.carries < WANTED:
            return f"{mass} passes, but a run carries only {self.carries:.2f} times the load"
        verdict = "passes" if self.reserve else "is strong enough" if findings.adequate else "fails"
        return f"{mass} {verdict} ({KINDS[check.kind]} {ratio(check.utilisation)})"


@dataclass
class Bench:
    """It lays steel in the user's model, and tries it."""

    cage: Cage
    given: Mapping[str, Any]  # the keys and tables of that model
    with_steel: Callable[[Mapping[str, Any]], Resolved]  # reads it with other tables of steel
    jobs: int | None
    on_trial: Callable[[str], None] | None
    trials: int = 0
    services: int = 0  # the trials that got so far

    def asking(self, trial: Trial) -> Asking:
        return Asking(self.cage, trial.laid, trial.findings.basis)

    def mended(
        self, needs: Needs, strength: Sequence[Strength], afresh: Container[str] = ()
    ) -> Laid:
        """With bars that meet the rules for sections and detailing, as far as any can."""
        laid = self._laid(self.cage.chosen(needs, afresh))
        telling = [own for own in strength if own.field and margin(own.field) > TELLING]
        fields = [own.field for own in telling if own.field]
        for _ in range(MOST_MENDS):
            basis = basis_of(self.with_steel(laid.tables))
            shears = (check for field in fields for check in shear_checks(basis, field))
            asking = Asking(self.cage, laid, basis)
            for_rules(asking, [*detailing_everywhere(basis, telling), *shears])
            for_columns(asking, fields)
            before, laid = laid, self._laid(self.cage.chosen(asking.needs))
            if laid.tables == before.tables and self.cage.volume(laid.needs) == self.cage.volume(
                before.needs
            ):
                break
        return laid

    def _laid(self, needs: Needs) -> Laid:
        while (laid := Laid(self.cage, self.given, needs)).crowded:
            fewer = {name: replace(needs[name], rows=rows) for name, rows in laid.crowded.items()}
            needs = self.cage.chosen(needs | fewer)
        return laid

    def tried(self, laid: Laid, with_service: bool = True) -> Trial:
        basis, reserve = checkable(self.with_steel(laid.tables)), None
        for_strength, for_service = combinations_of(basis)
        findings = gathered(basis, *judged(basis, for_strength, [], self.jobs))
        if with_service and findings.adequate:
            self.services += 1
            service = judged(basis, [], for_service, self.jobs)[1]
            findings = gathered(basis, findings.strength, service)
            reserve = reserve_of(findings, self.jobs) if findings.adequate else None
        trial, self.trials = Trial(laid, findings, reserve), self.trials + 1
        if self.on_trial:
            self.on_trial(f"Trial {self.trials}: {trial}")
        return trial
