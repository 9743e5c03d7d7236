"""Closed-form criteria: a module per source, and `evaluate` to run them all."""

from __future__ import annotations

from collections.abc import Iterable

from deepbeam_base.errors import NotApplicable
from deepbeam_base.records import Listed, NamedRows
from validation.criteria.beam import Beam, LoadPlate
from validation.criteria.codes import sectional, strut_and_tie
from validation.criteria.criterion import BeamOrModel, Criterion, Estimate, Quantity, ends_of
from validation.criteria.from_model import describe
from validation.criteria.research import (
    bresler,
    de_paiva,
    keenan,
    mihaylov,
    rashid,
    rashid_review,
    rashid_service,
    zsutty,
)

__all__ = [
    "CRITERIA",
    "QUANTITIES",
    "Beam",
    "Criterion",
    "Estimate",
    "LoadPlate",
    "describe",
    "evaluate",
]

QUANTITIES: dict[Quantity, str] = {
    "shear": "Shear strength",
    "flexure": "Flexural strength",
    "flexural_crack": "Flexural cracking",
    "diagonal_crack": "Diagonal cracking",
    "yield": "Yield of the tie",
    "deflection": "Deflection",
    "lever_arm": "Lever arm",
    "dynamic": "Dynamic strength",
}

_SOURCES = (
    *(strut_and_tie, sectional, mihaylov, zsutty),
    *(de_paiva, rashid_review, rashid, bresler, keenan, rashid_service),
)

CRITERIA: NamedRows[Criterion] = NamedRows(
    (found.key, found)
    for quantity in QUANTITIES
    for source in _SOURCES
    for found in vars(source).values()
    if isinstance(found, Criterion) and found.quantity == quantity
)


def evaluate(member: BeamOrModel, criteria: Iterable[Criterion] | None = None) -> list[Estimate]:
    """Apply each of the `criteria` (by default, all) to a `Beam` or a `Model`.

    Each estimate is for the shear span that its criterion finds weaker.
    """
    chosen = CRITERIA.values() if criteria is None else criteria
    try:
        ends = ends_of(member)
    except NotApplicable as reason:
        return Listed(criterion.refusal(str(reason)) for criterion in chosen)
    return Listed(criterion.weakest(ends) for criterion in chosen)
