"""Taking steel out of a design that passes. Only a trial that passes too can replace it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from math import inf

from deepbeam.designer.search import remedies
from deepbeam.designer.search.cracks import causes
from deepbeam.designer.search.growing import IDLE, MOST_ROUNDS
from deepbeam.designer.search.trial import Bench, Trial
from deepbeam.designer.search.work import margin, shares
from deepbeam.designer.steel.cage import Cage
from deepbeam.designer.steel.choices import Needs

MOST_CUT = 0.7  # the share of an area that is left after one step, unless its force is less
LEAST_SAVING = 0.003  # of all the steel: less is not worth a trial
MOST_SERVICES = 8  # the trials in service, after which a design that passes is taken as it is
HOPE = 0.01  # by which a cut may seem to be too much, and still be tried


def lightened(bench: Bench, best: Trial) -> Trial:
    """Many entries are cut at once. Those to blame for a failure are cut less the next time."""
    cage, floors, last = bench.cage, dict.fromkeys(best.needs, 0.0), None
    for _ in range(MOST_ROUNDS):
        needs = _lighter(cage, best, floors)
        worthwhile = (1 - LEAST_SAVING) * cage.effort(best.needs)
        if bench.services >= MOST_SERVICES or cage.effort(needs) > worthwhile:
            break
        cut = [name for name, need in needs.items() if need.bars != best.needs[name].bars]
        if needs == last:  # what was blamed had only followed another cut
            floors |= dict.fromkeys(cut, inf)
            continue
        last, laid = needs, bench.mended(needs, best.findings.strength)
        blamed = [name for name in cut if laid.needs[name].bars != needs[name].bars]
        if cage.effort(laid.needs) < worthwhile and cage.volume(laid.needs) <= cage.volume(
            best.needs
        ):
            trial = bench.tried(laid)
            if trial.carries >= best.carries:
                best = trial
                continue
            needs, blamed = laid.needs, list(_to_blame(bench, trial, best, cut))
        for name in blamed or cut:
            has, had = needs[name].has, best.needs[name].has
            floors[name] = max(floors[name], (has + had) / 2 if has < had else inf)
    return best


def _lighter(cage: Cage, best: Trial, floors: dict[str, float]) -> Needs:
    """Each is cut to what its stresses and cracks need, while the margin of strength lasts."""
    needs, findings, grips = dict(best.needs), best.findings, dict[str, float]()
    fields = [found.field for found in findings.strength if found.field]
    spare, work = [1 - 1 / margin(own) for own in fields], list(map(shares, fields))
    forces, areas = best.used("tie", "stirrups"), best.used("steel_stress")
    for check in (own for own in findings.checks if own.kind == "crack_width" and own.place):
        for name, _, factor, is_crossed in causes(check, findings, 1 - HOPE):
            found = grips if is_crossed else areas
            found[name] = max(found.get(name, 0.0), factor)
    for name in sorted(needs, key=lambda name: -needs[name].has * cage.length[name]):
        bars, entry = needs[name].bars, best.laid.names.get(name, name)
        if not bars or floors[name] > bars.area:
            continue
        own = [max(each[entry].share if entry in each else 0.0, 1e-6) for each in work]
        by_work = 1 - min((left + HOPE) / share for left, share in zip(spare, own, strict=True))
        force = forces.get(entry, 0.0)
        kept = min(max(min(force, MOST_CUT), by_work, areas.get(entry, 0.0)), 1.0)
        area, grip = max(kept * bars.area, floors[name]), grips.get(entry, 0.0) * bars.grip
        if max(force, kept / 2) * bars.area < IDLE * cage.lightest(name) and not floors[name]:
            area = grip = 0.0
        lighter = cage.chosen(needs | {name: replace(needs[name], area=area, grip=grip)}, [name])
        if cage.effort(lighter) < cage.effort(needs) and cage.volume(lighter) <= cage.volume(needs):
            needs, lost = lighter, 1 - lighter[name].has / bars.area
            spare = [left - lost * share for left, share in zip(spare, own, strict=True)]
    return needs


def _to_blame(bench: Bench, trial: Trial, best: Trial, cut: list[str]) -> Iterator[str]:
    """Those that a remedy would restore, and those whose cut cost a stress field most."""
    asking = bench.asking(trial)
    remedies.for_checks(asking, trial.findings)
    if trial.reserve:
        remedies.for_reserve(asking, trial.reserve)
    yield from (name for name in cut if asking.needs[name] != trial.needs[name])
    for field in (found.field for found in trial.findings.strength if found.field):
        work, losses = shares(field), {}
        for name in cut if margin(field) < 1 else ():
            own, has = work.get(trial.laid.names.get(name, name)), trial.needs[name].has
            losses[name] = own.share * (best.needs[name].has / has - 1) if own and has else 1.0
        yield from (name for name, loss in losses.items() if loss >= max(losses.values()) / 2)
