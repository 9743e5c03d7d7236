"""What the search makes least: force times length, at prices from the solved fields, and a charge
for each member. It is counted in `Setting.force` times the depth."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from deepbeam_base.arrays import Floats, Ints
from fem.recovery.truss.search.truss import CONCRETE_TIE, STRUT, Truss
from fem.recovery.truss.setting.grid import along, lengths, meetings, nearest
from fem.recovery.truss.setting.setting import Setting
from fem.recovery.truss.setting.steel import GATHERS

# Prices, where that of a strut on the axis of the compression is a little over one.
TIE = 0.5  # on its steel
ASIDE = 2.0  # for a resultant at the edge of its stirrups
SLACK = 8.0  # for a tie that passes where its steel hardly pulls
UNDER, OVER = 10.0, 20.0  # for a tie's force short of its bars', and beyond it
WEB = 30.0  # for a resultant's force beyond its steel's
NO_STEEL = 150.0  # for a tie of concrete alone
ANCHORAGE = 0.5  # of the depth, added to the length for these four: or a short tie could do all
MAIN = 2.0  # the strongest bars' UNDER and OVER are so many times more
ALIKE = 1.03  # of its steel's force: the aim for a tie, since the concrete pulls a little too
STUB = 3.0  # from a face to the node of its load

MEMBER = 0.7  # the charge for each
CROSSING = 2.0  # members, for each of a strut and a tie that cross
BLEMISH = 3.0  # members, for a sliver, for grazing a node, and for crossing a strut at a node
SLIVER = np.radians(25)  # the least angle between a strut and a tie in ACI 318: these count double
GRAZED = 0.1  # of the depth: a member that passes a node nearer than this runs into it


class Prices(NamedTuple):
    """Per member: of its force, and of the amounts by which that is under or over `solved`."""

    force: Floats
    solved: Floats
    under: Floats
    over: Floats

    def of(self, size: Floats) -> Floats:
        excess = size - self.solved
        return self.force * size + np.maximum(self.over * excess, -self.under * excess)


def prices(setting: Setting, ends: Floats, kind: Ints, share: Floats | float) -> Prices:
    """`share` is from `shares`."""
    force, solved, under, over = np.zeros((4, len(kind)))
    force[kind == STRUT] = setting.compression.price(ends[kind == STRUT])
    for index in set(kind[kind >= 0].tolist()):
        own = kind == index
        pull, aside = setting.steel[index].read(along(ends[own], 7))
        # A chord of a truss matches its bars half way along, and an arch's tie at their most.
        solved[own] = wanted = (pull[:, 3] + pull.max(axis=1)) / 2
        slack = np.maximum(1 - pull / (wanted[:, None] + 1e-9), 0)
        force[own], over[own] = TIE + (ASIDE * aside + SLACK * slack).mean(axis=1), WEB
        if index < len(setting.bars):
            main = 1 + MAIN * (wanted / setting.bars[0].forces.max())
            under[own], over[own] = UNDER * main, OVER * main
    length = lengths(ends) / setting.depth
    anchored = length + ANCHORAGE
    force = force * length + NO_STEEL * anchored * (kind == CONCRETE_TIE)
    return Prices(force, ALIKE * solved * share / setting.force, under * anchored, over * anchored)


def shares(setting: Setting, truss: Truss) -> Floats:
    """Per member: its share of its steel, which resultants that lie side by side must divide."""
    found = np.ones(len(truss.size))
    for index, web in enumerate(setting.webs, len(setting.bars)):
        own = np.flatnonzero(truss.kind == index)
        if len(own) > 1:
            ends, size = truss.ends[own], truss.size[own] + 0.02 * setting.force
            (low, high), level = np.sort(ends @ web.direction).T, ends[:, 0] @ setting.across[index]
            overlap = np.minimum(high, high[:, None]) - np.maximum(low, low[:, None])
            beside = np.maximum(overlap / (high - low + 1e-9)[:, None], 0)
            near = np.exp(-0.5 * ((level - level[:, None]) / (GATHERS * setting.depth)) ** 2)
            found[own] = size / (beside * near @ size + 1e-9)
    return np.minimum(found, 1)


def stub_prices(setting: Setting) -> Floats:
    """(actions, 2): of moving each one's node in x and y."""
    return STUB * np.hypot(*setting.forces.T)[:, None] / setting.force * setting.inward


def crossings(truss: Truss) -> np.ndarray:
    """(members, members): whether they cross away from a node."""
    within = np.abs(meetings(truss.ends, truss.ends) - 0.5) < 0.499
    return within & within.T


def charges(setting: Setting, truss: Truss, severity: float = 1.0) -> Floats:
    """Per member: more for what no designer would draw, among the members that have a force.

    `severity` scales that part.
    """
    struts, used, count = truss.kind == STRUT, truss.size > 0, len(truss.size)
    # Ties may cross each other freely, and struts least of all.
    crossed = crossings(truss) * (1 * struts + struts[:, None]) ** 3 @ used
    meeting = truss.at_nodes(used & struts) * (1 + setting.is_axis(truss.edge))
    crossroads = (meeting >= 4) & (truss.at_nodes(used & ~struts) == 0)
    crossroads[truss.loaded] = False
    run, nodes = (truss.ends[:, ::-1] - truss.ends).reshape(-1, 2) @ [1, 1j], truss.joins.ravel()
    one, other = np.nonzero(
        (nodes == nodes[:, None]) & used.repeat(2) & ~np.eye(2 * count, dtype=bool)
    )
    thin = _short(np.abs(np.angle(run[one] * run[other].conj())) / SLIVER)
    slivers = np.bincount(one // 2, thin * (1 + (struts[one // 2] != struts[other // 2])), count)
    gaps = np.linalg.norm(nearest(truss.xy, truss.ends)[1], axis=2) / (GRAZED * setting.depth)
    gaps[truss.joins.T, np.arange(count)] = gaps[truss.at_nodes(used) == 0] = 1
    blemishes = slivers + _short(gaps.min(axis=0)) + crossroads[truss.joins].sum(axis=1)
    return MEMBER * (1 + severity * (CROSSING * crossed + BLEMISH * blemishes))


def _short(share: Floats) -> Floats:
    """Nothing for the whole of what is wanted, and rising ever faster towards none of it."""
    return np.maximum(1 - share, 0) / (share + 0.2)


def cost(setting: Setting, truss: Truss, severity: float) -> float:
    if not setting.holds(truss.ends, truss.kind).all():
        return np.inf
    own = prices(setting, truss.ends, truss.kind, shares(setting, truss))
    stubs = stub_prices(setting) * (truss.xy[truss.loaded] - setting.points) / setting.depth
    members = own.of(truss.size / setting.force) + charges(setting, truss, severity)
    # Bars that are left out pay as a tie with no length and no force.
    unused = sum(
        bar.forces.max() for each, bar in enumerate(setting.bars) if each not in truss.kind
    )
    return float(members.sum() + stubs.sum() + UNDER * ANCHORAGE * unused / setting.force)
