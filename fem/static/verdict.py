"""How a stage of a pushover ends: at a peak, at its limit, or stalled."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from fem.ending import Cause, Ending
from fem.model import AnalysisModel, Stage
from fem.newton import Outcome
from fem.recorder import Recorder

FAILED = 0.8  # of the peak
BEYOND_RECOVERY = 0.5  # of the peak: failed, if something is broken and no step can be found
LEVEL = 0.005  # of the peak: a smaller rise in three steps is a plateau
COLLAPSED = 0.3  # of the peak: too low for a dip at cracking or yield
LARGEST_DRIFT = 0.25  # of the member's size: far beyond small-displacement theory
RUNAWAY = 5  # times the displacement so far: a search that goes further has found a mechanism


@dataclass
class StageCurve:
    """The loads that one stage drives, as a multiple of their change over that stage."""

    loads: list[float]
    travel: float = 0.0
    peak: float = field(init=False)
    travel_at_peak: float = 0.0

    def __post_init__(self) -> None:
        self.peak = self.loads[0]

    def extend(self, load: float, travelled: float) -> None:
        self.loads.append(load)
        self.travel += travelled
        if load > self.peak:
            self.peak, self.travel_at_peak = load, self.travel

    @property
    def remaining(self) -> float:
        """The load over its peak."""
        return self.loads[-1] / self.peak if self.peak > 0 else 1.0

    @property
    def is_level(self) -> bool:
        """Whether the load has stopped rising over the last few steps."""
        return len(self.loads) > 3 and self.loads[-1] - self.loads[-4] < LEVEL * self.peak

    def has_failed(self, broken: bool) -> bool:
        """Members dip at cracking and at yield and then carry more, so a dip is not yet failure.

        The load must have stayed down without rising again, and for longer if nothing is broken.
        """
        if len(self.loads) < 3 or self.peak <= 0:
            return False
        before, now = self.loads[-2] / self.peak, self.remaining
        if max(before, now) > FAILED or now > before + 2e-3:
            return False
        beyond = self.travel / max(self.travel_at_peak, 1e-300)
        if broken:
            return beyond > 1.3 or now < COLLAPSED
        return beyond > 5 and now < COLLAPSED


class Verdict:
    """Judges one stage from its curve. `holds_loads`: earlier loads stay on as it runs."""

    def __init__(
        self, recorder: Recorder, stage: Stage, curve: StageCurve, holds_loads: bool
    ) -> None:
        self.recorder, self.structure = recorder, recorder.structure
        self.stage, self.curve, self.holds_loads = stage, curve, holds_loads
        self.extent = float(np.ptp(self.structure.discretisation.layout.nodes, axis=0).max())
        self.failed = False

    def after_step(self, reached: Cause | None) -> Ending | None:
        """None if the stage goes on. `reached` is the target that this step landed on."""
        if self.structure.has_slid:
            return Ending(Cause.SHEAR_CRACK, crack=self.structure.crack)
        fallen = self.curve.remaining < FAILED
        self.failed = fallen and (self.failed or self.curve.has_failed(self._is_broken()))
        drifted = np.abs(self.structure.u).max() > LARGEST_DRIFT * self.extent
        # A requested deflection is followed down the falling branch.
        if self.failed and (reached or self.stage.deflection is None):
            return self._passed_peak()
        if reached:
            return Ending(reached)
        if drifted and self.curve.remaining < 0.99:
            return self._passed_peak()
        if drifted:
            return Ending(Cause.NO_PEAK)
        return None

    def _is_broken(self) -> bool:
        """Whether any concrete has crushed or any bar has ruptured."""
        bars = self.structure.tables.piece_fibres
        ruptured = (bars["stretched"] > bars["rupture_strain"]).any()
        return bool(ruptured or self.structure.concrete.crushing.max() > 1)

    def _passed_peak(self) -> Ending:
        loads = [row["load"] for row in self.recorder.rows]  # as on the curve, with held loads
        left = loads[-1] / max(loads) if max(loads) > 0 else self.curve.remaining
        return Ending(Cause.LOAD_FELL, share=left)

    def without_equilibrium(self, attempt: Outcome, level: float) -> Ending:
        """`level` is how far the driven loads had got, as a part of their change."""
        broken, left = self._is_broken(), self.curve.remaining
        if self.failed or (broken and left < BEYOND_RECOVERY):
            return self._passed_peak()
        ran_away = np.abs(attempt.u).max() > RUNAWAY * np.abs(self.structure.u).max()
        spent = left < 0.99 or self.curve.is_level
        if broken and spent and ran_away and self.holds_loads:
            return Ending(Cause.COLLAPSED_UNDER_HELD_LOADS)
        if broken and ran_away and 0 < attempt.factor < FAILED * level:
            return Ending(Cause.SNAPPED)
        if level < 0 and self.curve.travel_at_peak == 0:
            return Ending(Cause.FAILED_UNLOADED)
        return Ending(Cause.NO_EQUILIBRIUM)


def never_pushed(model: AnalysisModel, index: int) -> bool:
    """Whether a failure in this stage says nothing of the loads whose capacity was asked for."""
    stage, last = model.stages[index], model.stages[-1]
    held = stage.factor is not None and set(stage.loads) != set(last.loads)
    return held and not model.analysis.dynamics
