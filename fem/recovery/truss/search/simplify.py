"""Chooses a truss from the ground structure, and edits it for as long as its cost falls.

A linear programme cannot count members. So each member's charge is spread over the force that it
last had, which makes the weak ones dear, and the programme then leaves them out.
"""

from __future__ import annotations

import numpy as np

from fem.recovery.truss.search.cost import MEMBER, Prices, charges, cost, prices, shares
from fem.recovery.truss.search.edits import edits
from fem.recovery.truss.search.ground import JOINT, ground_structure
from fem.recovery.truss.search.programme import with_best_forces, with_best_shape
from fem.recovery.truss.search.statics import balanced
from fem.recovery.truss.search.truss import Truss
from fem.recovery.truss.setting.grid import lengths
from fem.recovery.truss.setting.setting import Setting

ROUNDS = 4  # of the layout
LENIENT = 0.07  # of the price for overloading steel, in the layout: or it would use every bar
MILD = 0.35  # of the charge for blemishes, at first: or needed ties would go with them
FEW = 0.07  # of Setting.force, added to the force over which a charge is spread
LIKELY = 0.15  # of Setting.force: that of a member on offer
STRIDE = 0.045  # of the depth
HOPE = 6.0  # an edit that raises the cost by more than this is given up at once
# Small programmes in a pass. Effort is counted, not timed, so that every machine finds the same.
EFFORT = 70


def improved(setting: Setting, truss: Truss) -> Truss:
    search = _Search(setting, truss, MILD)
    search.settle()
    search.edit()
    search = _Search(setting, search.truss, 1.0)
    search.edit()
    search.settle()
    return search.truss


def first_truss(setting: Setting) -> Truss | None:
    """Its ties carry no more than the loads need. None if the ground structure holds no truss."""
    ground = ground_structure(setting)
    force, solved, _, over = prices(setting, ground.ends, ground.kind, 1.0)
    concrete = ground.kind < 0
    force += JOINT * concrete
    # Here a tie is a chain of short links. So those of a resultant are charged by their length,
    # and each strut pays for its two nodes as well.
    webs = ground.kind >= len(setting.bars)
    charged = (concrete + 2 * webs * lengths(ground.ends) / setting.depth) / 4
    kept, (extra, size) = np.ones(len(force), bool), np.zeros((2, len(force)))
    for _round in range(ROUNDS):
        price = np.array([force + extra, solved, 0 * over, LENIENT * over])
        truss = with_best_forces(setting, ground.keeping(kept), Prices(*price[:, kept]))
        if truss is None:
            return None
        size[kept] = truss.size / setting.force
        nodal = (1 / (ground.at_nodes(size * concrete) + FEW))[ground.joins].sum(axis=1)
        extra = MEMBER * (charged / (size + FEW) + concrete * nodal)
        kept = ~concrete | (ground.at_nodes(size) > 0)[ground.joins].all(axis=1)
    return truss and truss.keeping(truss.size > 0).tidied()


class _Search:
    """It holds the best truss so far, which is always in balance."""

    def __init__(self, setting: Setting, truss: Truss, severity: float) -> None:
        self.setting, self.severity, self.effort = setting, severity, 0.0
        self.truss, self.cost = truss, cost(setting, truss, severity)

    def settle(self) -> None:
        """Moves its nodes, and then by shorter steps when the gains run out."""
        for stride in (STRIDE, STRIDE / 3):
            for _ in range(3):
                before = self.cost
                self._keep(*self._step(self.truss, stride))
                if self.cost >= before - MEMBER / 10:
                    break

    def edit(self) -> None:
        """Tries each edit once, and keeps those that lower the cost."""
        tried: set[tuple] = set()
        waiting = edits(self.setting, self.truss, tried)
        while self.effort < EFFORT and (edited := next(waiting, None)):
            (found, edited), hope = self._step(edited, STRIDE), HOPE
            while self.cost <= found < self.cost + hope:  # moving its nodes might yet make it pay
                lower, edited = self._step(edited, 2 * STRIDE)
                hope, found = 2 * (found - lower), lower
            if self._keep(found, edited):
                waiting = edits(self.setting, edited, tried)

    def _step(self, truss: Truss, stride: float) -> tuple[float, Truss]:
        setting, self.effort = self.setting, self.effort + 1 + len(self.truss.size) / 25
        size = np.where(truss.size > 0, truss.size / setting.force, LIKELY)
        extra = charges(setting, truss, self.severity) / (size + FEW)
        moved = with_best_shape(setting, truss, stride, extra)
        if moved and not (moved := balanced(setting, moved)):  # it balanced to first order only
            price = prices(setting, truss.ends, truss.kind, shares(setting, truss))
            moved = with_best_forces(setting, truss, price._replace(force=price.force + extra))
            moved = moved and balanced(setting, moved)
        return (cost(setting, moved, self.severity), moved) if moved else (np.inf, truss)

    def _keep(self, found: float, truss: Truss) -> bool:
        if better := found < self.cost - 0.01:
            self.truss, self.cost = truss, found
        return better
