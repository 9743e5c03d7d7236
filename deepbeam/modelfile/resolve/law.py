"""The concrete law: the named laws, the constants, and a user's function made into a table."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from numbers import Real
from typing import Any

import numpy as np

from constitutive.concrete.law import NAMED, OWN, ConcreteLaw, OwnWeakening
from deepbeam.modelfile import schema
from deepbeam_base.errors import InputError

# About 5% apart, so that a smooth law is followed to about 1e-4.
STRAINS = tuple(np.geomspace(1e-5, 0.5, 220).tolist())
# Of each fc in the model: a random draw or a safety format changes the strength after this.
STRENGTH_FACTORS = (0.4, 0.55, 0.7, 0.85, 1.0, 1.15, 1.35, 1.6)
MOST_KEPT = 2.0  # some formulas exceed 1 at small strains, but more than this is a stress
_CURE = "It takes (strain, fc in MPa), and returns the part of fc that is left, from 0 to 1."


def resolve_law(
    table: schema.Law, strengths: Iterable[float], retired: tuple[str, ...]
) -> ConcreteLaw:
    """`strengths` are the fc of the model's concretes."""
    chosen: dict[str, Any] = {
        field: getattr(table, key)
        for key, field in NAMED.items()
        if getattr(table, key) != "default"
    }
    if callable(function := chosen.get("weakening_law")):
        chosen |= {"weakening_law": OWN, "own_weakening": _tabulated(function, strengths)}
    constants = table.constants.model_dump(exclude_none=True)
    return ConcreteLaw(**chosen, **constants, retired=retired)


def name_of(function: Callable[..., Any]) -> str:
    name = getattr(getattr(function, "func", function), "__name__", type(function).__name__)
    return "".join(filter(str.isprintable, str(name)))[:40]


def _tabulated(function: Callable[..., Any], strengths: Iterable[float]) -> OwnWeakening:
    """As plain numbers it can be stored, compared and sent to a cluster, with no code in it."""
    rows = sorted({fc * factor for fc in strengths for factor in STRENGTH_FACTORS})
    kept = tuple(tuple(_ask(function, strain, fc) for strain in STRAINS) for fc in rows)
    return OwnWeakening(name_of(function), STRAINS, tuple(rows), kept)


def _ask(function: Callable[..., Any], strain: float, fc: float) -> float:
    try:
        kept = function(strain, fc)
        kept = kept.item() if isinstance(kept, np.ndarray) else kept
    except Exception as error:
        fault = f"raised {type(error).__name__} ({error})"
    else:
        if isinstance(kept, Real) and math.isfinite(kept) and float(kept) <= MOST_KEPT:
            return min(max(float(kept), 0.0), 1.0)
        fault = f"returned {str(kept)[:40]}"
    raise InputError(f"law.weakening: {name_of(function)}({strain:.3g}, {fc:.3g}) {fault}. {_CURE}")
