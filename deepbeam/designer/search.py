"""The search: size the ties from the stresses, add steel until all passes, and then take it away.

A stress field costs a small part of the runs in service, and the rules for sections and detailing
cost less again, since they can use the last field's forces. So each is met before the next is tried.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from deepbeam.design.codes.web_shear import BY_TRUSS_ALONE
from deepbeam.design.detailing.checks import detailing_everywhere
from deepbeam.design.loading.combinations import combinations_of
from deepbeam.design.member.basis import Basis
from deepbeam.design.member.reading import basis_of
from deepbeam.design.records import Findings, Strength
from deepbeam.design.steel.schedule import mass_in, schedule_of
from deepbeam.design.strength.anchorage import anchorage_checks
from deepbeam.design.strength.shear import shear_checks
from deepbeam.design.verdict.wording import KINDS, ratio
from deepbeam.design.verify import checkable, gathered, judged
from deepbeam.designer.advice import OF_CONCRETE, advice
from deepbeam.designer.cage import Cage, Needs
from deepbeam.designer.choices import Need, width_of
from deepbeam.designer.cracks import causes
from deepbeam.designer.laying import Laid, Laying
from deepbeam.designer.places import Role, places_of
from deepbeam.designer.remedies import Remedies
from deepbeam.designer.stock import Stock
from deepbeam.designer.work import margin, shares
from deepbeam.modelfile.resolve.model import Resolved
from deepbeam_base.errors import NoDesign
from fem.discretisation.discretise import discretise

FIRST_RATIO = 0.004  # of a section, for each tie in the first trial
SIZINGS, MOST_TRIALS, MOST_MENDS = 2, 40, 25
STALE, LEAST_GAIN = 4, 1.01  # so many trials that gain so little end the search for strength
MOST_CUT, LEAST_SAVING = (
    0.7,
    0.003,
)  # of an area in one step, beyond its force; and of all the steel
MOST_SERVICES = 8  # after which a design that passes is taken as it is
IDLE = 0.3  # of its lightest bars: an entry that needs less is tried without any
TELLING = 0.1  # a field that carries less of its load says nothing of the forces
HOPE = 0.01  # by which a cut may seem to be too much, and still be tried


@dataclass(frozen=True)
class Trial:
    needs: Needs
    laid: Laid
    findings: Findings  # without those in service, if any other failed

    @property
    def margin(self) -> float:
        fields = [found.field for found in self.findings.strength]
        return min(margin(field) if field else 0.0 for field in fields)


def designed(
    given: Resolved,
    data: Mapping[str, Any],
    with_steel: Callable[[Mapping[str, Any]], Resolved],
    jobs: int | None,
    on_trial: Callable[[str], None] | None,
) -> Trial:
    """A trial that passes every check. `with_steel` reads the model with other tables of steel."""
    search = _Search(given, data, with_steel, jobs, on_trial)
    return search.lightened(search.strengthened(search.sized()))


class _Search:
    def __init__(
        self,
        given: Resolved,
        data: Mapping[str, Any],
        with_steel: Callable[[Mapping[str, Any]], Resolved],
        jobs: int | None,
        on_trial: Callable[[str], None] | None,
    ) -> None:
        basis, self.with_steel, self.jobs, self.tell = basis_of(given), with_steel, jobs, on_trial
        stock, places = Stock(basis), places_of(basis, given, bool(discretise(basis.model).mirror))
        self.cage, self.laying = Cage(basis, stock, places), Laying(basis, stock, data, places)
        self.trials = self.services = 0

    def sized(self) -> Trial:
        """Each tie gets the area that its force needs, from a start with some in every place."""
        cage, needs = self.cage, dict[str, Need]()
        for name, place in cage.named.items():
            has_bars = place.role != Role.MESH and name not in cage.served
            section = width_of(cage.basis, place) * place.part.depth
            needs[name] = Need(area=FIRST_RATIO * section * has_bars / (1 + 2 * place.trims))
        trial = self.tried(*self.mended(needs, [], needs), with_service=False)
        for count in range(SIZINGS):
            used, needs = _used(trial.findings, "tie", "stirrups"), dict(trial.needs)
            for name in (
                n for n in needs if cage.named[n].role != Role.MESH and trial.margin > TELLING
            ):
                area = needs[name].has * used.get(name, 0.0)
                needs[name] = replace(needs[name], area=area * (area > IDLE * cage.lightest(name)))
            is_last = count == SIZINGS - 1
            needs = self._unhooked(trial, needs) if is_last else needs
            trial = self.tried(*self.mended(needs, trial.findings.strength, needs), is_last)
        return trial

    def strengthened(self, trial: Trial) -> Trial:
        best, stale = trial, 0
        while not (trial.findings.adequate and trial.findings.service):
            needs = self._remedies(trial).for_findings(trial.findings)
            needs, laid = self.mended(needs, trial.findings.strength)
            is_weak = trial.margin < 1 or any(c.kind in OF_CONCRETE for c in _failed(trial))
            stale = (stale + 1) * (is_weak and trial.margin < LEAST_GAIN * best.margin)
            best = max(best, trial, key=lambda own: own.margin)
            if laid.tables == trial.laid.tables or stale > STALE or self.trials > MOST_TRIALS:
                raise NoDesign(advice(self.cage, (best if best.margin < 1 else trial).findings))
            trial = self.tried(needs, laid)
        return trial

    def lightened(self, best: Trial) -> Trial:
        """Many entries are cut at once. Those to blame for a failure are cut less the next time."""
        cage, floors = self.cage, dict.fromkeys(best.needs, 0.0)
        while self.services < MOST_SERVICES and self.trials < 2 * MOST_TRIALS:
            needs = self._lighter(best, floors)
            if cage.effort(needs) > (1 - LEAST_SAVING) * cage.effort(best.needs):
                break
            cut = [name for name, need in needs.items() if need.bars != best.needs[name].bars]
            mended, laid = self.mended(needs, best.findings.strength)
            blamed = [name for name in cut if mended[name].bars != needs[name].bars]
            if cage.effort(mended) < (1 - LEAST_SAVING) * cage.effort(best.needs):
                trial = self.tried(mended, laid)
                if trial.findings.adequate:
                    best = trial
                    continue
                needs, blamed = mended, list(self._to_blame(trial, best, cut))
            for name in blamed or cut:
                has, had = needs[name].has, best.needs[name].has
                floors[name] = (has + had) / 2 if has < had else float("inf")
        return best

    def _lighter(self, best: Trial, floors: dict[str, float]) -> Needs:
        """Each is cut to its force, or further while the margin of strength lasts."""
        cage, needs, findings = self.cage, dict(best.needs), best.findings
        fields = [found.field for found in findings.strength if found.field]
        spare, work = [1 - 1 / margin(own) for own in fields], list(map(shares, fields))
        by_force, by_stress = _used(findings, "tie", "stirrups"), _used(findings, "steel_stress")
        by_cracks: dict[str, float] = {}
        for check in (own for own in findings.checks if own.kind == "crack_width" and own.place):
            for name, _, factor, is_crossed in causes(check, findings, 1 - HOPE):
                found = by_cracks if is_crossed else by_stress
                found[name] = max(found.get(name, 0.0), factor)
        for name in sorted(needs, key=lambda name: -needs[name].has * cage.length[name]):
            if not (bars := needs[name].bars) or floors[name] > (had := bars.area):
                continue
            entry = best.laid.names.get(name, name)
            own = [max(each[entry].share if entry in each else 0.0, 1e-6) for each in work]
            by_work = 1 - min((left + HOPE) / s for left, s in zip(spare, own, strict=True))
            force = by_force.get(entry, 0.0)
            area = min(max(min(force, MOST_CUT), by_work, by_stress.get(entry, 0.0)), 1.0) * had
            grip = by_cracks.get(entry, 0.0) * bars.grip
            is_idle = max(force * had, area / 2) < IDLE * cage.lightest(name) and not floors[name]
            wanted = replace(
                needs[name], area=max(area, floors[name]) * (not is_idle), grip=grip * (not is_idle)
            )
            lighter = cage.chosen(needs | {name: wanted}, [name])
            if cage.effort(lighter) < cage.effort(needs):
                needs, lost = lighter, 1 - lighter[name].has / had
                spare = [left - lost * share for left, share in zip(spare, own, strict=True)]
        return needs

    def _to_blame(self, trial: Trial, best: Trial, cut: list[str]) -> Iterator[str]:
        asked = self._remedies(trial).for_checks(trial.findings.checks, trial.findings)
        yield from (name for name in cut if asked[name] != trial.needs[name])
        entries = {name: trial.laid.names.get(name, name) for name in cut}
        for field in (found.field for found in trial.findings.strength):
            if field and margin(field) < 1:
                work = shares(field)
                losses = {
                    name: work[entry].share * (best.needs[name].has / has - 1)
                    if has and entry in work
                    else 1.0
                    for name, entry in entries.items()
                    for has in [trial.needs[name].has]
                }
                yield from (n for n in cut if losses[n] >= max(losses.values()) / 2)

    def _unhooked(self, trial: Trial, needs: Needs) -> Needs:
        """Bars are straight where they would hold with the forces of this trial, but never in a
        corbel or a nib."""
        basis, fields = trial.findings.basis, [own.field for own in trial.findings.strength]
        details = (
            replace(own, ends=tuple("free" if end == "hooked" else end for end in own.ends))  # type: ignore[arg-type]
            for own in basis.bars
        )
        straight = replace(basis, bars=tuple(details))
        checks = (check for own in fields if own for check in anchorage_checks(straight, own))
        hooked = {check.name for check in checks if not check.passed}
        hooked |= {own.name for own in self.cage.places if own.part.kind in BY_TRUSS_ALONE}
        return {n: own if n in hooked else replace(own, ends="free") for n, own in needs.items()}

    def mended(
        self, needs: Needs, strength: list[Strength], afresh: Mapping[str, Need] | None = None
    ) -> tuple[Needs, Laid]:
        """With bars that meet the rules for sections and detailing, as far as any can."""
        needs, laid = self._laid(self.cage.chosen(needs, afresh or ()))
        strength = [own for own in strength if own.field and margin(own.field) > TELLING]
        for _ in range(MOST_MENDS):
            basis = self._basis(laid)
            checks = detailing_everywhere(basis, strength)
            checks += [c for own in strength if own.field for c in shear_checks(basis, own.field)]
            remedies = Remedies(self.cage, needs, laid, basis)
            remedies.for_columns(strength)
            before, (needs, laid) = laid, self._laid(self.cage.chosen(remedies.for_checks(checks)))
            if laid.tables == before.tables:
                break
        return needs, laid

    def _laid(self, needs: Needs) -> tuple[Needs, Laid]:
        while (laid := self.laying.lay(needs)).rows:
            fewer = {n: replace(needs[n], rows=rows, bars=None) for n, rows in laid.rows.items()}
            needs = self.cage.chosen(needs | fewer)
        return needs, laid

    def _basis(self, laid: Laid) -> Basis:
        return basis_of(self.with_steel(laid.tables))

    def _remedies(self, trial: Trial) -> Remedies:
        return Remedies(self.cage, trial.needs, trial.laid, trial.findings.basis)

    def tried(self, needs: Needs, laid: Laid, with_service: bool = True) -> Trial:
        basis = checkable(self.with_steel(laid.tables))
        for_strength, for_service = combinations_of(basis)
        findings = gathered(basis, *judged(basis, for_strength, [], self.jobs))
        if with_service and findings.adequate:
            service = judged(basis, [], for_service, self.jobs)[1]
            findings, self.services = gathered(basis, findings.strength, service), self.services + 1
        self.trials += 1
        if self.tell:
            self.tell(f"Trial {self.trials}: {_outcome(findings)}")
        return Trial(needs, laid, findings)


def _failed(trial: Trial) -> list[Any]:
    return [check for check in trial.findings.checks if not check.passed]


def _used(findings: Findings, *kinds: str) -> dict[str, float]:
    """By name, the share of its area that these kinds of check ask of each entry."""
    found: dict[str, float] = {}
    for check in findings.checks:
        if check.kind in kinds and check.is_made:
            found[check.name] = max(found.get(check.name, 0.0), check.severity)
    return found


def _outcome(findings: Findings) -> str:
    mass, unit = mass_in(findings.basis.units, sum(own.mass for own in schedule_of(findings.basis)))
    check = findings.governing
    verdict = (
        "fails" if not findings.adequate else "passes" if findings.service else "is strong enough"
    )
    return f"{mass:.0f} {unit} {verdict}: {KINDS[check.kind]} {ratio(check.utilisation)}"
