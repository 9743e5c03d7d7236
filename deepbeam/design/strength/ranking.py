"""Where to add steel: each entry is given more in turn, and the member is solved again."""

from __future__ import annotations

from dataclasses import replace

from deepbeam.design.records import Findings, Gain
from deepbeam.design.steel.schedule import schedule_of
from deepbeam.design.strength.checks import judge_strength
from deepbeam.parallel import Job, run_all
from fem.model import AnalysisModel

MORE = 0.25  # of an entry's area: enough for its gain to stand out from the scatter of the runs


def with_ranking(findings: Findings, jobs: int | None) -> Findings:
    """The most capacity for a kilogram first, in the combination that governs."""
    basis, weakest = findings.basis, findings.weakest
    model, resistance = basis.model, weakest.check.limit
    if not resistance:
        return findings
    masses = {bar.name: 0.0 for bar in model.bars}  # equal gains keep this order
    for item in schedule_of(basis):
        masses[item.name] = masses.get(item.name, 0.0) + item.mass
    trials = (replace(basis, model=_with_more(model, name)) for name in masses)
    work: list[Job] = [(judge_strength, (trial, weakest.combination)) for trial in trials]
    gains = []
    for name, after in zip(masses, run_all(work, jobs), strict=True):
        share = None if after.check.limit is None else after.check.limit / resistance - 1
        force = None if share is None else share * resistance
        gains.append(Gain(name, MORE * masses[name], share, force))
    return replace(findings, gains=sorted(gains, key=_order))


def _order(gain: Gain) -> tuple[bool, bool, float]:
    """A light bar must not come first by chance."""
    return gain.share is None, not gain.is_clear, -(gain.force or 0.0) / gain.mass


def _with_more(model: AnalysisModel, name: str) -> AnalysisModel:
    bars = (replace(b, area=b.area * (1 + MORE * (b.name == name))) for b in model.bars)
    webs = (replace(w, ratio=w.ratio * (1 + MORE * (w.name == name))) for w in model.web_steel)
    return replace(model, bars=tuple(bars), web_steel=tuple(webs))
