"""The oscillator that stands for a member: from our own pushover, or from Keenan's formulas."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from constitutive import rate
from constitutive.concrete.law import ConcreteLaw
from constitutive.properties import Concrete, Steel
from deepbeam_base.arrays import Floats
from deepbeam_base.constants import GRAVITY
from deepbeam_base.errors import NotApplicable
from fem.assembly.structure import Structure
from fem.discretisation.discretise import discretise
from fem.dynamics.collapse import INTACT
from fem.dynamics.modes import natural_modes
from fem.dynamics.pulses import peak_factor
from fem.model import AnalysisModel, Dynamics, Stage, X
from fem.solution import Solution
from fem.solve import solve_discretised
from validation.criteria import describe
from validation.criteria.research import keenan
from validation.sdof.oscillator import Oscillator

UNIFORM_LOAD_MASS_FACTOR = 0.78  # of a simple span (Biggs 1964, Table 5.1)
SHAPE_AT = 0.6  # of the peak resistance: the deflected shape that gives the load-mass factor
PEAK_STRAIN = 0.002  # of concrete


def from_pushover(model: AnalysisModel) -> Oscillator:
    """The pulse's loads are pushed to failure, after the static ones."""
    static = static_twin(model)
    discretisation = discretise(static)
    solution = solve_discretised(discretisation)
    curve = solution.curve
    steps = np.flatnonzero(curve.stage[1:] == len(static.stages) - 1) + 1
    if solution.status != "peak" or len(steps) < 2:
        raise NotApplicable("the pushover that gives its resistance did not reach a peak")
    steps = np.r_[steps[0] - 1, steps]
    moved, load = (column[steps] - column[steps[0]] for column in (curve.deflection, curve.load))
    last = np.flatnonzero(load >= INTACT * load.max())[-1]
    onward = np.flatnonzero(np.r_[True, moved[1:] > np.maximum.accumulate(moved)[:-1]][: last + 1])
    if len(onward) < 2:
        raise NotApplicable("the gauge does not move with the pulse's loads")

    stored = [index for index in onward[1:] if steps[index] in solution.stored]
    yielded = next((i for i in stored if _has_yielded(solution, steps[i])), int(load.argmax()))
    shaped = next((i for i in stored if load[i] >= SHAPE_AT * load.max()), stored[-1])
    start = max(step for step in solution.steps if step <= steps[0])
    shape = solution.stored[steps[shaped]].displacement - solution.stored[start].displacement
    return Oscillator(
        tuple(moved[onward].tolist()),
        tuple(load[onward].tolist()),
        float(min(moved[yielded], moved[onward[-1]])),
        _equivalent_mass(Structure(discretisation), shape / moved[shaped]),
        _dynamics(model).damping,
    )


def from_keenan(model: AnalysisModel) -> Oscillator:
    """Straight lines through yield (Eq. 13a, 17) and failure (Eq. 18, 19), under a uniform load.

    A prestressed beam is stiffer up to its cracking load (Eq. 16).
    """
    beam = describe(static_twin(model))
    if not beam.uniform or model.analysis.stages or beam.span < 8 * beam.depth:
        raise NotApplicable("it is for slender beams under a uniform pulse and no static load")
    points = [
        (0.0, 0.0),
        (keenan.yield_deflection(beam), keenan.yield_load(beam)),
        (keenan.ultimate_deflection(beam), keenan.ultimate_load(beam)),
    ]
    if beam.prestress:
        load, rigidity = keenan.cracking_load(beam), beam.Ec * beam.width * beam.depth**3 / 12
        cracking = 5 * load * beam.span**4 / (384 * rigidity), load
        if all(np.less(cracking, points[1])):
            points.insert(1, cracking)
    moved, loads = np.array(points).T * [[1.0], [beam.span]]
    mass = model.concrete.density * beam.width * beam.depth * beam.span
    weight = GRAVITY * mass * model.analysis.self_weight
    sag, left = float(np.interp(weight, loads, moved)), loads > weight
    if not left[-2]:
        raise NotApplicable("the beam yields under its own weight")
    return Oscillator(
        (0.0, *(moved[left] - sag).tolist()),
        (0.0, *(loads[left] - weight).tolist()),
        float(moved[-2] - sag),
        UNIFORM_LOAD_MASS_FACTOR * mass,
        _dynamics(model).damping,
    )


def static_twin(model: AnalysisModel) -> AnalysisModel:
    """The pushover of the pulse's loads, with dynamic strengths if rate effects are on."""
    dynamics = _dynamics(model)
    first = dynamics.pulses[0]
    if any(pulse.loads != first.loads or peak_factor(pulse) < 0 for pulse in dynamics.pulses):
        raise NotApplicable("it needs every pulse to push the same loads, in their own direction")
    supports = list(model.supports)
    if not any(X in support.fixed for support in supports):
        supports[0] = replace(supports[0], fixed=(X, *supports[0].fixed))
    stages = (*model.analysis.stages, Stage(first.loads))
    analysis = replace(model.analysis, type="pushover", stages=stages, dynamics=None)
    law = model.law if model.law.stored is None else ConcreteLaw()  # another's cannot be run
    twin = replace(model, supports=tuple(supports), analysis=analysis, law=law)
    if not dynamics.rate_effects:
        return twin
    rise_time = first.times[int(np.argmax(first.factors))]
    # Half the uncracked period is about a quarter of the cracked one.
    return _strengthened(twin, max(rise_time, natural_modes(model, 1).periods[0] / 2))


def _dynamics(model: AnalysisModel) -> Dynamics:
    if model.analysis.dynamics is None:
        raise NotApplicable('it needs a model with analysis.type = "dynamic"')
    return model.analysis.dynamics


def _strengthened(model: AnalysisModel, time_to_yield: float) -> AnalysisModel:
    def concrete(given: Concrete) -> Concrete:
        gain = rate.compression_gain(PEAK_STRAIN / time_to_yield)
        return replace(given, fc=float(gain * given.fc))

    def steel(given: Steel) -> Steel:
        if given.is_frp:
            return given
        gains = rate.steel_gains(given.fy / given.E / time_to_yield, given.fy)
        fy, fu = float(gains[0] * given.fy), float(gains[1] * given.fu)
        plateau = max(given.hardening_strain, fy / given.E)
        return replace(given, fy=fy, fu=max(fy, fu), hardening_strain=plateau)

    return model.with_materials(concrete, steel)


def _has_yielded(solution: Solution, step: int) -> bool:
    limits = np.array([np.inf if bar.stirrup else bar.steel.fy for bar in solution.model.bars])
    return bool(
        (solution.frame(step).bar_stress >= 0.999 * limits[solution.layout.piece_bar]).any()
    )


def _equivalent_mass(structure: Structure, shape: Floats) -> float:
    """The mass factor over the load factor, times the mass. `shape` is one at the gauge."""
    model, count = structure.discretisation.model, structure.node_unknowns
    pushed = list(model.stages[-1].loads)
    pattern = structure.load_vectors()[pushed].sum(axis=0)[:count]
    load_factor = pattern @ shape.ravel() / sum(model.loads[index].force for index in pushed)
    along = shape @ model.loads[pushed[0]].direction
    return float(structure.masses()[:count:2] @ along**2 / load_factor)
