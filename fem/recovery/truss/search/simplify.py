"""Chooses a truss from the ground structure, and edits it for as long as its cost falls.

A linear programme cannot count members. So each member's charge is spread over the force that it
last had, which makes the weak ones dear, and the programme then leaves them out.
"""

from __future__ import annotations

import numpy as np

from fem.recovery.truss.search.cost import MEMBER, Prices, charges, cost, prices
from fem.recovery.truss.search.edits import edits
from fem.recovery.truss.search.ground import JOINT, ground_structure
from fem.recovery.truss.search.programme import with_best_forces, with_best_shape
from fem.recovery.truss.search.statics import balanced
from fem.recovery.truss.search.truss import Truss
from fem.recovery.truss.setting.grid import lengths
from fem.recovery.truss.setting.setting import Setting

ROUNDS = 4  # of the layout
LENIENT = 0.1  # of the price for overloading steel, in the layout: or it would use every bar
FEW = 0.07  # of Setting.force, added to the force over which a charge is spread
LIKELY = 0.15  # of Setting.force: that of a member on offer
STRIDE = 0.06  # of the depth
HOPE = 6.0  # an edit that costs more than this at first is given up
EFFORT = 80  # programmes. It is counted, not timed, so that every machine finds the same truss
LINK = 0.25
NODE = 1.0
TRIAL = 0.02
LOG = 0
import collections
WINS = collections.Counter()


def best_truss(setting: Setting) -> Truss | None:
    """None if no truss between the nodes of the ground structure can carry the loads."""
    if (first := _layout(setting)) is None:
        return None
    search = _Search(setting, first)
    search.settle(TRIAL)
    before = np.inf
    while search.cost < before - MEMBER and search.effort < EFFORT:
        before = search.cost
        search.edit()
        search.settle(STRIDE)
    WINS["cost"] += np.log(search.cost); WINS["steps"] += search.effort
    return search.truss


def _layout(setting: Setting) -> Truss | None:
    ground = ground_structure(setting)
    price = prices(setting, ground.ends, ground.kind, 1.0)
    concrete = ground.kind < 0
    price = Prices(price.force + 3 * JOINT * concrete, price.solved, 0 * price.under, LENIENT * price.over)
    # A resultant is a chain of short links, which share the charge for one member.
    charged = np.where(concrete, 1.0, 2 * lengths(ground.ends) / setting.depth * ~setting.is_bar(ground.kind))
    kept, extra, size = np.ones(len(concrete), bool), 0.0 * charged, 0.0 * charged
    for _ in range(ROUNDS):
        own = Prices(*(part[kept] for part in price._replace(force=price.force + extra)))
        if (truss := with_best_forces(setting, ground.keeping(kept), own)) is None:
            return None
        size[kept] = truss.size / setting.force
        nodal = (1 / (ground.at_nodes(size * concrete)[ground.joins] + FEW)).sum(axis=1)
        extra = MEMBER * (LINK * charged / (size + FEW) + NODE * concrete * nodal)
        kept = ~concrete | (ground.at_nodes(size)[ground.joins] > 0).all(axis=1)
    return truss and (balanced(setting, truss) or truss.keeping(truss.size > 0).tidied())


class _Search:
    """It holds the best truss so far, which is always in balance."""

    def __init__(self, setting: Setting, truss: Truss) -> None:
        self.setting, self.truss, self.cost, self.effort = setting, truss, cost(setting, truss), 0

    def settle(self, stride: float) -> None:
        """Moves its nodes, in shorter steps as the gains run out."""
        for _ in range(5):
            gain = self.cost
            self._keep(*self._step(self.truss, stride))
            if gain - self.cost < 0.1 * MEMBER and (stride := stride / 3) < STRIDE / 6:
                break

    def edit(self) -> None:
        """Tries each edit once, and keeps those that lower the cost."""
        tried: set[tuple] = set()
        while self.effort < EFFORT and any(
            self.effort >= EFFORT or self._tried(edited)
            for edited in edits(self.setting, self.truss, tried)
        ):
            pass

    def _tried(self, truss: Truss) -> bool:
        (found, truss), hope = self._step(truss, TRIAL), HOPE
        while self.cost <= found < self.cost + hope:  # moving its nodes might yet make it better
            lower, truss = self._step(truss, STRIDE)
            hope, found = 2 * (found - lower), lower
        if LOG: print(len(self.truss.size), len(truss.size), round(found, 2), round(self.cost, 2), self.effort)
        return self._keep(found, truss)

    def _step(self, truss: Truss, stride: float) -> tuple[float, Truss]:
        setting, self.effort = self.setting, self.effort + 1
        size = np.where(truss.size > 0, truss.size / setting.force, LIKELY)
        moved = with_best_shape(setting, truss, stride, charges(setting, truss) / (size + FEW))
        moved = moved and balanced(setting, moved)
        return (cost(setting, moved), moved) if moved else (np.inf, truss)

    def _keep(self, found: float, truss: Truss) -> bool:
        if better := found < self.cost - 0.01:
            self.truss, self.cost = truss, found
        return better
