"""How strong the web steel in each cell is, and in which directions."""

from __future__ import annotations

import numpy as np

from deepbeam_base.arrays import Floats
from fem.discretisation.discretise import Discretisation
from fem.discretisation.reinforcement import direction_tensors
from fem.model import Bar

FRP_STRAIN = 0.004  # beyond it FRP stirrups let a crack lose its interlock (ACI 440.1R-15, 8.2)


def holding_stress(bar: Bar) -> float:
    steel = bar.steel
    return min(steel.fu, FRP_STRAIN * steel.E) if steel.is_frp and bar.stirrup else steel.fy


def steel_strength(discretisation: Discretisation) -> Floats:
    """(3, cells): volume times fy of the web steel in each cell, as a tensor of its directions.

    Web steel is the stirrups, and all that is smeared.
    """
    model, layout, steel = discretisation.model, discretisation.solved, discretisation.steel
    force = np.array([bar.stirrup * bar.area * holding_stress(bar) for bar in model.bars])[
        steel.bar
    ]
    pieces = direction_tensors(steel.angle) * force * steel.length
    pieces *= np.where(steel.on_axis, 0.5, 1.0)
    bars = np.array([np.bincount(steel.cell, row, len(layout.cells)) for row in pieces])
    layers = direction_tensors(np.array([web.angle for web in model.web_steel]))
    layers = layers * [web.steel.fy for web in model.web_steel]
    return bars + layers @ layout.web_ratio * np.bincount(layout.point_cell, layout.point_volume)
