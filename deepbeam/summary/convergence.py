"""Whether an answer depends on how it was discretised."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from deepbeam.summary.ending import reason_of
from deepbeam_base.errors import InputError
from deepbeam_base.records import Record
from fem.ending import Cause
from fem.model import AnalysisModel
from fem.solution import Solution
from fem.solve import solve

MESH_TOLERANCE = 0.10
STEP_TOLERANCE = 0.02


@dataclass(frozen=True)
class Check(Record):
    """One check of convergence: the same model, solved with another mesh or step."""

    name: str
    """What was changed, such as "half the element size"."""
    status: str
    """The status of that run, or "skipped" if it could not be made."""
    quantity: str
    """What is compared: "capacity" or, if there is none, the "load" or "deflection" reached."""
    change: float | None
    """The change in that quantity, as a fraction. It is None if the runs cannot be compared."""
    tolerance: float
    """The largest change that passes, as a fraction."""
    note: str = ""
    """Why the runs cannot be compared, if they cannot."""

    @property
    def passed(self) -> bool:
        """True if the change is within the tolerance."""
        return self.change is not None and abs(self.change) <= self.tolerance


def check_convergence(solution: Solution) -> Iterator[Check]:
    quantity = _quantity(solution)
    for name, tolerance, model in _variants(solution):
        try:
            if model is None:
                raise InputError("the mesh comes from a file; make a finer one and compare.")
            if model.law.stored is not None:
                raise InputError("this result is of another concrete law; run the model again.")
            other = solve(model)
        except InputError as error:
            yield Check(name, "skipped", quantity, None, tolerance, str(error))
            continue
        if other.status == solution.status != "stalled":
            change = _value(other, quantity) / _value(solution, quantity) - 1
            yield Check(name, other.status, quantity, change, tolerance)
        else:
            yield Check(name, other.status, quantity, None, tolerance, reason_of(other))
        if other.ending.cause == Cause.INTERRUPTED:
            return


def _variants(solution: Solution) -> Iterator[tuple[str, float, AnalysisModel | None]]:
    model, mesh = solution.model, solution.model.mesh
    if model.geometry.file:
        yield "half the element size", MESH_TOLERANCE, None
    else:
        refinements = tuple(replace(zone, size=zone.size / 2) for zone in mesh.refinements)
        finer = replace(mesh, size=solution.element_size / 2, refinements=refinements)
        yield "half the element size", MESH_TOLERANCE, replace(model, mesh=finer)
        if mesh.elements == "quadrilaterals" or not _is_grid(solution):
            # The same elements again would be the same mesh.
            name, other = (
                "another unstructured mesh",
                replace(mesh, size=0.9 * solution.element_size),
            )
        else:
            name, other = "unstructured quadrilaterals", replace(mesh, elements="quadrilaterals")
        yield name, MESH_TOLERANCE, replace(model, mesh=other)
    if model.analysis.type != "linear":
        analysis = replace(model.analysis, step_scale=model.analysis.step_scale / 2)
        yield "half the step", STEP_TOLERANCE, replace(model, analysis=analysis)


def _is_grid(solution: Solution) -> bool:
    corners = solution.layout.nodes[solution.layout.cells]
    skew = np.abs(corners[:, 0] + corners[:, 2] - corners[:, 1] - corners[:, 3]).max(axis=1)
    return bool(np.median(skew) < 1e-6 * solution.element_size)


def _quantity(solution: Solution) -> str:
    if solution.capacity is not None:
        return "capacity"
    driven = not solution.is_dynamic and solution.model.stages[-1].deflection is not None
    return "load" if driven else "deflection"


def _value(solution: Solution, quantity: str) -> float:
    values = solution.curve.deflection if quantity == "deflection" else solution.curve.load
    return (solution.capacity or 0.0) if quantity == "capacity" else float(np.abs(values).max())


def describe(check: Check) -> str:
    if check.change is None:
        return f"  {check.name:<30}{check.status}: {check.note}"
    verdict = "within" if check.passed else "BEYOND"
    return (
        f"  {check.name:<30}{check.quantity} {check.change:+.1%}, {verdict} {check.tolerance:.0%}"
    )


def verdict(checks: Sequence[Check]) -> str:
    if all(check.passed for check in checks):
        largest = max(abs(check.change or 0.0) for check in checks)
        return f"Every check passes. The discretisation leaves a doubt of about {largest:.1%}."
    if all(check.passed or check.status == "skipped" for check in checks):
        return "Not every check could be made."
    return (
        "The answer depends on the mesh or the step. Reduce mesh.size or analysis.step_scale "
        "until it does not, and meanwhile trust the least favourable value."
    )
