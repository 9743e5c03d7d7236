"""How much of a stress field's resistance each entry of steel gives.

By virtual work, the resistance changes with a bar's area in proportion to the bar's share of the
work in the last step to the limit.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from deepbeam.design.field import Field
from deepbeam.design.records import point
from deepbeam.design.strength.ties_and_struts import AT_LIMIT
from mesh.geometry import Point


@dataclass(frozen=True)
class Share:
    share: float  # of all the work
    per_volume: float
    place: Point  # where it works most
    slip: Point | None  # where it pulls out, if it does that more than it yields


def margin(field: Field) -> float:
    """The design resistance over the design load, whatever the sections and nodes allow."""
    return field.multiple / field.basis.rules.model_factor


def shares(field: Field) -> dict[str, Share]:
    """By name."""
    solution, layout, pieces, bars = field.solution, field.layout, field.pieces, field.model.bars
    now, before = field.at_limit, solution.frame(solution.steps[-2])
    volume, stretch = pieces.length * pieces.area, now.bar_strain - before.bar_strain
    work = now.bar_stress * stretch * volume
    elastic = (now.bar_stress - before.bar_stress) / np.array([b.steel.E for b in bars])[pieces.bar]
    slips = np.abs(now.bar_stress) < AT_LIMIT * field.bar_strength
    slipping = now.bar_stress * (stretch - elastic) * volume * slips
    in_concrete = (now.stress * (now.strain - before.strain)).sum(axis=1)
    in_webs = now.web_stress * (now.web_strain - before.web_strain)
    in_concrete += (in_webs * layout.web_ratio[:, layout.point_cell]).sum(axis=0)
    total = in_concrete @ layout.point_volume + work.sum()
    names, found = np.array([bar.name for bar in bars], object)[pieces.bar], {}
    for name in dict.fromkeys(names):
        own = np.flatnonzero(names == name)
        share = max(work[own].sum() / total, 0.0)
        most, worst = (own[values[own].astype(np.float32).argmax()] for values in (work, slipping))
        pulls_out = slipping[own].sum() > 0.4 * max(work[own].sum(), 0.01 * total)
        found[name] = Share(
            share,
            share / volume[own].sum(),
            point(pieces.middle[most]),
            point(pieces.middle[worst]) if pulls_out else None,
        )
    return found
