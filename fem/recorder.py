"""Keeps the converged steps of a run, and makes the result of them."""

from __future__ import annotations

from collections.abc import Callable
from time import perf_counter
from typing import Any

import numpy as np

from deepbeam_base.arrays import Floats
from deepbeam_base.errors import InputError
from fem.assembly.structure import Structure
from fem.ending import Ending
from fem.gauges import Gauges
from fem.model import AnalysisModel
from fem.newton import Outcome
from fem.solution import CRITICAL_CRACK, Curve, Frame, Solution
from mesh.locate import Locator
from mesh.mesh import PLATE

OnStep = Callable[[int, float, float], None]  # step, load, deflection

FRAME_BUDGET = 400e6  # bytes; beyond it every other stored step is dropped


class Recorder:
    def __init__(self, structure: Structure, started: float, on_step: OnStep | None) -> None:
        self.structure, self.started, self.on_step = structure, started, on_step
        model = structure.discretisation.model
        self.forces = np.array([load.force for load in model.loads])
        direction, self.load_shares = _load_measure(model)
        self.gauge = _gauge(structure, direction)
        self.gauges = Gauges(structure.discretisation)
        self.rows: list[dict[str, Any]] = []
        self.histories: dict[str, list[float]] = {}
        self.frames: dict[int, Frame] = {}
        self.stride, self.peak_step, self.origin = 1, 0, 0.0
        # A dynamic run reads more at each step, keeps fewer frames, and names steps to keep.
        self.read_histories: Callable[[], dict[str, float]] = dict
        self.most_frames = np.inf
        self.key_steps: dict[str, int] = {}

    def deflection(self, u: Floats) -> float:
        return float(self.gauge @ u) - self.origin

    def record(self, outcome: Outcome, factors: Floats, stage: int, time: float = 0.0) -> None:
        """Keep the step just committed. `factors` are the multiples of each load's force."""
        step, forces = len(self.rows), factors * self.forces
        if step == 0:
            self.origin = float(self.gauge @ outcome.u)
        row = {
            "load": float(forces @ self.load_shares),
            "deflection": self.deflection(outcome.u),
            "time": time,
            "stage": stage,
            "forces": forces,
            "reactions": self.structure.reactions(),
            "iterations": outcome.iterations,
            "residual": outcome.residual,
        }
        self.frames[step] = self.structure.frame()
        earlier = self.histories.get(CRITICAL_CRACK, [0.0])[-1]
        readings = {CRITICAL_CRACK: max(earlier, self.structure.crack_utilisation)}
        readings |= self.gauges.read(self.frames[step])
        for name, value in (self.read_histories() | readings).items():
            self.histories.setdefault(name, []).append(value)
        self.rows.append(row)
        if row["load"] > self.rows[self.peak_step]["load"]:
            self.peak_step = step
        self._thin(step)
        if self.on_step:
            self.on_step(step, row["load"], row["deflection"])

    def _thin(self, latest: int) -> None:
        size = sum(field.nbytes for field in vars(self.frames[latest]).values())
        if size * len(self.frames) > FRAME_BUDGET or latest > self.stride * self.most_frames:
            self.stride *= 2
        if self.stride > 1:
            kept = {latest, self.peak_step, *self.key_steps.values()}
            self.frames = {
                step: frame
                for step, frame in self.frames.items()
                if step % self.stride == 0 or step in kept
            }

    def solution(self, ending: Ending) -> Solution:
        discretisation, count = self.structure.discretisation, len(self.rows)
        columns = {name: np.array([row[name] for row in self.rows]) for name in self.rows[0]}
        histories = {name: np.array(values[:count]) for name, values in self.histories.items()}
        return Solution(
            model=discretisation.model,
            layout=discretisation.layout,
            curve=Curve(**columns, histories=histories),
            stored={step: frame for step, frame in self.frames.items() if step < count},
            mirror=discretisation.mirror,
            ending=ending,
            unknowns=self.structure.size,
            element_size=discretisation.mesh.size,
            seconds=perf_counter() - self.started,
        )


def _load_measure(model: AnalysisModel) -> tuple[Floats, Floats]:
    """The direction of the loads pushed last, and how much of each load's force counts as load."""
    directions = np.array([load.direction for load in model.loads])
    pushed = list(model.stages[-1].loads)
    forces = np.array([model.loads[index].force for index in pushed])
    resultant = forces @ directions[pushed]
    if np.linalg.norm(resultant) < 1e-6 * forces.sum():  # opposed loads: one side's worth
        direction = directions[pushed[0]]
        return direction, np.maximum(directions @ direction, 0.0)
    direction = resultant / np.linalg.norm(resultant)
    return direction, directions @ direction


def _gauge(structure: Structure, direction: Floats) -> Floats:
    """The weights on the unknowns that give the deflection."""
    discretisation = structure.discretisation
    model, layout, symmetry = discretisation.model, discretisation.solved, discretisation.symmetry
    if model.analysis.gauge is None:
        pushed = list(model.stages[-1].loads)
        total = sum(model.loads[index].force for index in pushed)
        return structure.load_vectors()[pushed].sum(axis=0) / (total * structure.share)
    x, y = model.analysis.gauge
    if symmetry and x > symmetry.axis:
        x, direction = 2 * symmetry.axis - x, direction * [-1.0, 1.0]
    cells = layout.cells[layout.region != PLATE]
    cell, shape = Locator(layout.nodes, cells).locate(np.array([[x, y]]))
    if cell[0] < 0:
        raise InputError("analysis.gauge: the point is outside the concrete; move it inside.")
    gauge = np.zeros(structure.size)
    np.add.at(gauge, 2 * cells[cell[0], :, None] + np.arange(2), np.outer(shape[0], direction))
    return gauge
