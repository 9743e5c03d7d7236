"""The way in: a model goes in, and steel that passes comes out."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from deepbeam.design.member.reading import basis_of
from deepbeam.designer.search.advice import require_room
from deepbeam.designer.search.growing import sized, strengthened, with_reserve
from deepbeam.designer.search.lightening import lightened
from deepbeam.designer.search.trial import Bench, Trial
from deepbeam.designer.steel.cage import Cage
from deepbeam.designer.steel.stock import Stock
from deepbeam.designer.steel.survey import places_of
from deepbeam.modelfile.resolve.model import Resolved


def designed(
    given: Mapping[str, Any],
    with_steel: Callable[[Mapping[str, Any]], Resolved],
    jobs: int | None,
    on_trial: Callable[[str], None] | None,
) -> Trial:
    """`given` is a model's keys and tables, and `with_steel` reads it with some replaced."""
    model = with_steel({})
    basis = basis_of(model)
    cage = Cage(basis, Stock(basis), places_of(basis, model))
    require_room(cage)
    bench = Bench(cage, given, with_steel, jobs, on_trial)
    return lightened(bench, with_reserve(bench, strengthened(bench, sized(bench))))
