"""From a model to its result."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from time import perf_counter

import numpy as np

from fem.assembly.kernel import compiling_meanwhile
from fem.assembly.structure import Structure
from fem.discretisation.discretise import Discretisation, discretise
from fem.ending import Cause, Ending
from fem.linalg import one_blas_thread
from fem.model import AnalysisModel
from fem.newton import Outcome
from fem.recorder import OnStep, Recorder
from fem.solution import Solution
from fem.static.preload import preload
from fem.static.pushover import push


def solve(model: AnalysisModel, on_step: OnStep | None = None) -> Solution:
    """Mesh and analyse. After Ctrl-C the result is `stalled` and holds the converged steps."""
    started = perf_counter()
    blind = replace(model, measured=())  # so that no answer can come to depend on a test's
    return replace(solve_discretised(discretise(blind), on_step, started), model=model)


@one_blas_thread()
def solve_discretised(
    discretisation: Discretisation, on_step: OnStep | None = None, started: float | None = None
) -> Solution:
    started = started or perf_counter()
    with compiling_meanwhile():
        structure = Structure(discretisation)
    recorder = Recorder(structure, started, on_step)
    if discretisation.model.analysis.dynamics:
        from fem.dynamics.analysis import DynamicAnalysis

        analysis = DynamicAnalysis(structure, recorder)
        return analysis.complete(_run(structure, recorder, analysis.run))
    return _run(structure, recorder, lambda: push(structure, recorder))


def _run(structure: Structure, recorder: Recorder, load: Callable[[], Ending]) -> Solution:
    unloaded = np.zeros(len(recorder.forces))
    try:
        outcome = preload(structure)
        if not outcome.converged:
            structure.internal_forces(structure.u)
            recorder.record(Outcome(True, structure.u, 0.0, outcome.iterations, 0.0), unloaded, 0)
            return recorder.solution(Ending(Cause.UNSTABLE_UNLOADED))
        recorder.record(outcome, unloaded, 0)
        if structure.has_slid:
            return recorder.solution(Ending(Cause.FAILED_UNLOADED))
        return recorder.solution(load())
    except KeyboardInterrupt:
        if not recorder.rows:
            raise
        return recorder.solution(Ending(Cause.INTERRUPTED))
