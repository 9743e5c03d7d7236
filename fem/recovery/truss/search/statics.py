"""The conditions on a truss: its nodes balance, keep to their lines, and stay in the concrete.

Most strut-and-tie models are mechanisms, which balance their loads in one shape only. So the
unknowns are the moves of the nodes, in depths, and then the forces, in units of `Setting.force`.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from deepbeam_base.arrays import Floats
from fem.recovery.truss.search.truss import FREE, Truss
from fem.recovery.truss.setting.grid import directions, lengths, nearest, normal
from fem.recovery.truss.setting.setting import CLEAR, Setting

ROUNDING = 1e-7
NO_FORCE = 1e-4  # of Setting.force
GIVE = 0.05  # of a node, where that of a member's force is its size
REACH = 0.3  # of the depth: a face further away is no obstacle to one move


def pulls(truss: Truss) -> Floats:
    """(nodes, 2, members): the force on each node from a unit of each member's."""
    unit, each = directions(truss.ends) * truss.sign[:, None], np.arange(len(truss.size))
    found = np.zeros((len(truss.xy), 2, len(each)))
    found[truss.joins[:, 0], :, each], found[truss.joins[:, 1], :, each] = unit, -unit
    return found


def equilibrium(setting: Setting, truss: Truss) -> tuple[Floats, Floats]:
    """The derivatives, and what is out of balance: at each node, then on each held edge."""
    count, size, pulled = len(truss.xy), truss.size / setting.force, pulls(truss)
    left = pulled @ size
    np.add.at(left, truss.loaded, setting.forces / setting.force)
    sway = normal(pulled[..., size > 0].transpose(2, 0, 1)).reshape(-1, 2 * count)
    stiffness = (truss.sign * size * setting.depth / lengths(truss.ends))[size > 0]
    turned = (-sway.T * stiffness @ sway).reshape(count, 2, -1)
    nodal, resultants = np.concatenate([turned, pulled, left[..., None]], axis=2), []
    for index, edge in enumerate(setting.edges):
        own = np.flatnonzero(truss.edge == index)
        held = edge.directions.T @ edge.directions @ nodal[own]
        nodal[own] -= held
        arms = normal(truss.xy[own] - edge.ends.mean(axis=0)) / setting.depth
        total = np.vstack([held.sum(axis=0), np.einsum("ni,nij->j", arms, held)])
        total[2, 2 * own[:, None] + np.arange(2)] -= normal(held[..., -1])
        total[:, -1] += edge.resultant / [1, 1, setting.depth] / setting.force
        resultants.append(total[np.isfinite(edge.resultant)])
    rows = np.vstack([nodal.reshape(2 * count, -1), *resultants])
    return rows[:, :-1], rows[:, -1]


class Rails:
    """Nodes slide along their loads' lines, held edges and bars, and resultants keep their
    direction. `across` and `along` are the derivatives of `aside` and `stations`."""

    def __init__(self, setting: Setting, truss: Truss) -> None:
        count, bars = len(truss.xy), setting.is_bar(truss.kind)
        bar, on_bar = divmod(np.unique(truss.kind[bars, None] * count + truss.joins[bars]), count)
        held = np.flatnonzero(truss.edge != FREE)
        ends = np.vstack([setting.slides, setting.held[truss.edge[held]], setting.bar_ends[bar]])
        unit, webs = directions(ends), truss.kind >= len(setting.bars)
        nodes = np.eye(count)[..., None]
        own = nodes[np.concatenate([truss.loaded, held, on_bar])]
        apart = nodes[truss.joins[webs, 0]] - nodes[truss.joins[webs, 1]]
        across = own * normal(unit)[:, None], apart * setting.across[truss.kind[webs], None]
        self.across = np.vstack(across).reshape(-1, 2 * count)
        self.along = (own * unit[:, None]).reshape(-1, 2 * count)
        self.reach = lengths(ends) / 2 / setting.depth  # either way from the middle
        self._level = np.append((normal(unit) * ends[:, 0]).sum(axis=1), np.zeros(webs.sum()))
        self._middle, self._depth = (unit * ends.mean(axis=1)).sum(axis=1), setting.depth

    def aside(self, xy: Floats) -> Floats:
        return (self.across @ xy.ravel() - self._level) / self._depth

    def stations(self, xy: Floats) -> Floats:
        return (self.along @ xy.ravel() - self._middle) / self._depth


def fences(setting: Setting, truss: Truss) -> tuple[Floats, Floats]:
    """The moves of nodes towards faces, and of members towards corners; and the most that each may
    be. The bounds of a web field are faces too, for its resultants."""
    rows, gaps, nodes = [], [], np.eye(len(truss.xy))
    for room, sides in enumerate(setting.sides):
        own = truss.joins[setting.room_of(truss.kind) == room] if room else truss.joins
        if len(used := np.unique(own)):
            share, passing = nearest(sides[:, 0], truss.xy[own])
            corner, member = np.nonzero((share > 0) & (share < 1))
            share, (first, second) = share[corner, member, None], nodes[own[member].T]
            weights = np.vstack([nodes[used.repeat(len(sides))], first + share * (second - first)])
            facing = -nearest(truss.xy[used], sides)[1].reshape(-1, 2)
            ways = np.vstack([facing, passing[corner, member]]) / setting.depth
            gap = np.hypot(*ways.T)
            near = (gap < REACH) & (gap > 1e-6)
            rows.append(weights[near, :, None] * (ways[near] / gap[near, None])[:, None])
            gaps.append(gap[near])
    return np.vstack(rows).reshape(-1, truss.xy.size), np.maximum(np.hstack(gaps) - CLEAR, 0)


def balanced(setting: Setting, truss: Truss) -> Truss | None:
    """The nearest truss that meets its equations exactly, by Newton's method; or None."""
    rails = None
    for _ in range(8):
        if rails is None or truss.size.min() < NO_FORCE * setting.force:
            truss = truss.keeping(truss.size > NO_FORCE * setting.force).tidied()
            if not len(truss.size):
                return None
            rails = Rails(setting, truss)
            across = np.hstack([rails.across, np.zeros((len(rails.across), len(truss.size)))])
            give = np.append(np.full(truss.xy.size, GIVE), truss.size / setting.force)
        slopes, left = equilibrium(setting, truss)
        slopes, left = np.vstack([slopes, across]), np.append(left, rails.aside(truss.xy))
        if np.abs(left).max() < ROUNDING:
            beyond = np.abs(rails.stations(truss.xy)) - rails.reach
            return truss if beyond.max() < CLEAR / 3 else None
        system = slopes * give @ slopes.T
        system += 1e-13 * system.max() * np.eye(len(left))  # some equations repeat others
        moves, forces = np.split(-give * (np.linalg.solve(system, left) @ slopes), [truss.xy.size])
        xy = truss.xy + moves.reshape(-1, 2) * setting.depth
        truss = replace(truss, xy=xy, size=truss.size + forces * setting.force)
    return None
