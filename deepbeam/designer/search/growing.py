"""The way to a first design that passes: size the ties from the stresses, and then add steel."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from deepbeam.design.codes.web_shear import BY_TRUSS_ALONE
from deepbeam.design.member.basis import End
from deepbeam.design.strength.anchorage import anchorage_checks
from deepbeam.designer.search import remedies
from deepbeam.designer.search.advice import OF_CONCRETE, advice
from deepbeam.designer.search.reserve import WANTED
from deepbeam.designer.search.trial import TELLING, Bench, Trial
from deepbeam.designer.steel.choices import Need, Needs
from deepbeam.designer.steel.places import Role
from deepbeam_base.errors import NoDesign

FIRST_RATIO = 0.004  # of a section, for each tie in the first trial
MOST_ROUNDS = 40
STALE, LEAST_GAIN = 4, 1.01  # so many trials that gain so little end the search for strength
IDLE = 0.3  # of its lightest bars: an entry that needs less is tried without any


def sized(bench: Bench) -> Trial:
    """From a start with some steel in every tie, each twice gets the area that its force needs."""
    cage = bench.cage
    ties = {n: own for n, own in cage.named.items() if own.role not in (Role.MESH, Role.USERS_WEB)}
    needs = dict.fromkeys(cage.named, Need())
    for name in set(ties) - cage.nominal.served:
        section = ties[name].width(cage.basis) * ties[name].part.depth
        needs[name] = Need(area=FIRST_RATIO * section / (3 if ties[name].corners else 1))
    trial = bench.tried(bench.mended(needs, []), with_service=False)
    for is_last in (False, True):
        used, needs = trial.used("tie", "stirrups"), dict(trial.needs)
        for name in ties if trial.margin > TELLING else ():
            area = needs[name].has * used.get(name, 0.0)
            needs[name] = replace(needs[name], area=area * (area > IDLE * cage.lightest(name)))
        needs = _unhooked(bench, trial, needs) if is_last else needs
        trial = bench.tried(bench.mended(needs, trial.findings.strength, needs), is_last)
    return trial


def _unhooked(bench: Bench, trial: Trial, needs: Needs) -> Needs:
    """Bars are straight if they would hold so in this trial, but never in a corbel or a nib."""

    def straight(end: End) -> End:
        return "free" if end == "hooked" else end

    basis = trial.findings.basis
    bars = (replace(own, ends=(straight(own.ends[0]), straight(own.ends[1]))) for own in basis.bars)
    basis, fields = replace(basis, bars=tuple(bars)), [own.field for own in trial.findings.strength]
    checks = (check for field in fields if field for check in anchorage_checks(basis, field))
    hooked = {check.name for check in checks if not check.passed}
    hooked |= {own.name for own in bench.cage.places if own.part.kind in BY_TRUSS_ALONE}
    return {n: own if n in hooked else replace(own, ends="free") for n, own in needs.items()}


def strengthened(bench: Bench, trial: Trial) -> Trial:
    """Until every check passes. Raises NoDesign if the steel can grow no more, or to no avail."""
    best, stale = trial, 0
    for _ in range(MOST_ROUNDS):
        if trial.reserve:
            break
        asking, findings = bench.asking(trial), trial.findings
        remedies.keep_cracks(asking, findings)
        remedies.for_strength(asking, findings)
        remedies.for_checks(asking, findings)
        laid = bench.mended(asking.needs, findings.strength)
        is_weak = trial.margin < 1 or any(use > 1 for use in trial.used(*OF_CONCRETE).values())
        stale = (stale + 1) * (is_weak and trial.margin < LEAST_GAIN * best.margin)
        best = max(best, trial, key=lambda own: own.margin)
        if laid.needs == trial.needs or stale > STALE:
            break
        trial = replace(trial, laid=laid) if laid.tables == trial.laid.tables else bench.tried(laid)
    if not trial.reserve:
        raise NoDesign(advice(bench.cage, (best if best.margin < 1 else trial).findings))
    return trial


def with_reserve(bench: Bench, best: Trial) -> Trial:
    """As far as steel gives it. The member passes the code in any case."""
    trial, stale = best, 0
    with suppress(NoDesign):
        while trial.reserve and trial.carries < WANTED and stale < 2:
            asking = bench.asking(trial)
            remedies.keep_cracks(asking, trial.findings)
            remedies.for_reserve(asking, trial.reserve)
            laid = bench.mended(asking.needs, trial.findings.strength)
            trial = strengthened(bench, bench.tried(laid))
            is_better = trial.carries >= min(LEAST_GAIN * best.carries, WANTED)
            best, stale = (trial, 0) if is_better else (best, stale + 1)
    return best
