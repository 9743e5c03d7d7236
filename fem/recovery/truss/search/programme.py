"""The linear programme that chooses a truss's forces and moves its nodes, at the least cost.

With the nodes fixed, it is the layout optimisation of Dorn, Gomory and Greenberg (1964). With
them free, it is one step of geometry optimisation, as in He and Gilbert (2015).
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.optimize import milp

from deepbeam_base.arrays import Floats
from fem.recovery.truss.search.cost import Prices, prices, shares, stub_prices
from fem.recovery.truss.search.statics import Rails, equilibrium, fences
from fem.recovery.truss.search.truss import Truss
from fem.recovery.truss.setting.setting import Setting

FAR = 8.0  # the price of a move beyond the stride, times the forces that meet at the node
_PROBES = np.vstack([np.zeros(4), np.eye(4), -np.eye(4)]).reshape(9, 1, 2, 2)  # of a member's ends


def with_best_forces(setting: Setting, truss: Truss, price: Prices) -> Truss | None:
    """With its nodes where they are. None if nothing balances."""
    slopes, left = equilibrium(setting, truss)
    forces = slopes[:, truss.xy.size :]
    known = forces @ truss.size / setting.force - left
    found = _least(price, forces, known, known, np.empty(0), np.empty(0))
    return found and replace(truss, size=found[0] * setting.force)


def with_best_shape(setting: Setting, truss: Truss, stride: float, extra: Floats) -> Truss | None:
    """Balanced to first order, with its nodes moved by `stride` times the depth, or by more where
    they must be. `extra` is added to the price of each member's force."""
    price, rises = _probed(setting, truss, stride)
    slopes, left = equilibrium(setting, truss)
    moves, forces = np.split(slopes, [truss.xy.size], axis=1)
    known, rails = forces @ truss.size / setting.force - left, Rails(setting, truss)
    aside, stations = rails.aside(truss.xy), rails.stations(truss.xy)
    towards, room = fences(setting, truss)
    moves = np.vstack([moves, rails.across, rails.along, towards])
    forces = np.vstack([forces, np.zeros((len(moves) - len(forces), len(truss.size)))])
    far = np.maximum(rises, 0) + np.tile(
        FAR * truss.at_nodes(truss.size).repeat(2) / setting.force, 2
    )
    found = _least(
        price._replace(force=price.force + extra),
        np.hstack([forces, moves, -moves, moves, -moves]),
        np.concatenate([known, -aside, -rails.reach - stations, np.full(len(room), -np.inf)]),
        np.concatenate([known, -aside, rails.reach - stations, room]),
        np.append(rises + 1e-3, far + 0.1),
        np.repeat([stride, 1.0], len(rises)),
    )
    if found is None:
        return None
    moved = ([1, -1, 1, -1] @ found[1].reshape(4, -1)).reshape(-1, 2)
    return replace(truss, xy=truss.xy + moved * setting.depth, size=found[0] * setting.force)


def _least(
    price: Prices, matrix: Floats, lower: Floats, upper: Floats, costs: Floats, limits: Floats
) -> tuple[Floats, Floats] | None:
    """The forces, and the other unknowns, whose columns follow and which have `costs` and `limits`.

    A tie's force is in two parts: a cheap one up to that of its steel, and a dear one beyond.
    """
    count, ties = len(price.force), np.flatnonzero(price.solved > 0)
    found = milp(  # it has less overhead than linprog
        np.concatenate([price.force + price.over, costs, (price.force - price.under)[ties]]),
        constraints=(sparse.csc_array(np.hstack([matrix, matrix[:, ties]])), lower, upper),
        bounds=(0, np.concatenate([np.full(count, np.inf), limits, price.solved[ties]])),
        options={"presolve": False},
    )
    if not found.success:
        return None
    size, others, cheap = np.split(found.x, [count, count + len(costs)])
    size[ties] += cheap
    return np.where(size > 1e-7, size, 0), others


def _probed(setting: Setting, truss: Truss, stride: float) -> tuple[Prices, Floats]:
    """The members' prices, and those of moving each coordinate forward, and then back."""
    used, count = np.flatnonzero(truss.size), len(truss.size)
    probes = (truss.ends[used] + _PROBES * stride * setting.depth).reshape(-1, 2, 2)
    each = np.append(np.arange(count), np.tile(used, len(_PROBES)))
    share = shares(setting, truss)[each]
    price = prices(setting, np.vstack([truss.ends, probes]), truss.kind[each], share)
    costs = price.of(truss.size[each] / setting.force)[count:].reshape(len(_PROBES), -1)
    per_end = ((costs[1:] - costs[0]) / stride).reshape(2, 2, 2, -1).transpose(3, 1, 0, 2)
    rises = np.zeros((len(truss.xy), 2, 2))  # node, way, coordinate
    np.add.at(rises, truss.joins[used], per_end)
    np.add.at(rises, truss.loaded, stub_prices(setting)[:, None] * [[1], [-1]])
    rises -= np.minimum(rises.sum(axis=1, keepdims=True), 0) / 2  # both ways at once must not pay
    return Prices(*(part[:count] for part in price)), rises.transpose(1, 0, 2).ravel()
