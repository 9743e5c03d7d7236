"""The four edits that may make a truss better: drop a member, merge two nodes, put a node at a
crossing, and add a tie. The linear programme then finds the forces and the shape that suit each."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from deepbeam_base.arrays import Floats, Ints
from fem.recovery.truss.search.cost import MEMBER, charges, crossings
from fem.recovery.truss.search.statics import Rails
from fem.recovery.truss.search.truss import FREE, STRUT, Truss
from fem.recovery.truss.setting.grid import along, lengths, meetings, nearest
from fem.recovery.truss.setting.setting import Setting

NEAR = 0.25  # of the depth: nodes further apart are never made one, or twice this if joined
TIES = 3  # so many new ones are tried
SLIGHT = 0.4  # of Setting.force: a member with more is never dropped, unless it is a blemish


def edits(setting: Setting, truss: Truss, tried: set[tuple]) -> Iterator[Truss]:
    """The slightest first. `tried` remembers each by its place, so that none comes twice."""
    size = truss.size / setting.force * MEMBER / charges(setting, truss)
    pairs = np.column_stack(np.triu_indices(len(truss.xy), 1))
    gaps = lengths(truss.xy[pairs]) / setting.depth
    close = gaps < NEAR * (1 + _joined(truss)[tuple(pairs.T)])
    close &= ~np.isin(pairs, truss.loaded).all(axis=1)
    crossed = np.argwhere(np.triu(crossings(truss)))
    crossed = crossed[(truss.kind[crossed] == STRUT).any(axis=1)]
    ranked: list[tuple[float, Callable, Any, Floats]] = [
        *((size[each], _dropped, each, truss.ends[each]) for each in np.flatnonzero(size < SLIGHT)),
        *(
            (gap, _merged, pair, truss.xy[pair])
            for gap, pair in zip(gaps[close], pairs[close], strict=True)
        ),
        *((NEAR, _uncrossed, pair, truss.ends[pair]) for pair in crossed),
    ]

    def is_new(name: str, places: Floats) -> bool:
        count = len(tried)
        tried.add((name, *np.sort(np.round(5 * places / setting.depth).reshape(-1, 2) @ [1, 1j])))
        return len(tried) > count

    for _, edit, which, places in sorted(ranked, key=lambda each: each[0]):
        if is_new(edit.__name__, places) and (edited := edit(setting, truss, which)):
            yield edited
    for edited in _tied(setting, truss):
        if is_new("tied", edited.ends[-1]):
            yield _with_offers(setting, edited, edited.joins[-1])


def _dropped(setting: Setting, truss: Truss, member: int) -> Truss:
    truss = _with_offers(setting, truss, truss.joins[member])
    return truss.keeping(np.arange(len(truss.size)) != member)


def _merged(setting: Setting, truss: Truss, pair: Ints) -> Truss | None:
    """Nearer to the node that carries more. None if they keep to lines that do not meet."""
    first, second = pair[np.argsort(-truss.edge[pair])]
    if truss.edge[second] not in (FREE, truss.edge[first]):
        return None
    xy = truss.xy.copy()
    xy[first] = np.average(xy[pair], axis=0, weights=truss.at_nodes(truss.size)[pair])
    joins, loaded = (np.where(old == second, first, old) for old in (truss.joins, truss.loaded))
    truss = replace(truss, xy=xy, joins=joins, loaded=loaded).tidied()
    if not len(truss.size):
        return None
    rails = Rails(setting, truss)
    back = np.linalg.lstsq(rails.across, rails.aside(truss.xy), rcond=1e-6)[0]
    truss = replace(truss, xy=truss.xy - back.reshape(-1, 2) * setting.depth)
    return truss if np.abs(rails.aside(truss.xy)).max() < 1e-6 else None


def _uncrossed(setting: Setting, truss: Truss, pair: Ints) -> Truss:
    (start, end), _ = ends = truss.ends[pair]
    place = start + meetings(ends, ends)[0, 1] * (end - start)
    return truss.with_nodes(place[None]).divided(pair, np.full(2, len(truss.xy)))


def _tied(setting: Setting, truss: Truss) -> Iterator[Truss]:
    """Each with one more tie, between the outermost members or held edges that its line meets.

    It may bend those members by a few degrees, which is finer than the ground structure can show.
    """
    others, lines, count = np.vstack([truss.ends, setting.held]), setting.tie_lines, len(truss.size)
    share = meetings(lines, others)
    met = (np.abs(share - 0.5) < 0.5 + 1e-6) & (np.abs(meetings(others, lines).T - 0.5) < 0.45)
    met[:, :count] &= truss.kind < len(setting.bars)
    best: dict[tuple[int, ...], tuple[float, Floats]] = {}
    for line in np.flatnonzero(met.sum(axis=1) > 1):
        steel, own = setting.tie_steel[line], np.flatnonzero(met[line])
        beside = (truss.ends[truss.kind == steel, 0] - lines[line, 0]) @ setting.across[steel]
        if np.abs(beside).min(initial=np.inf) > setting.spacing:
            pair = own[np.argsort(share[line, own])[[0, -1]]]
            ends = lines[line, :1] + np.outer(share[line, pair], lines[line, 1] - lines[line, 0])
            work = setting.steel[steel].read(along(ends[None], 5))[0].mean() * lengths(ends[None])
            if work[0] > best.get((steel, *pair), (0.0,))[0]:
                best[steel, *pair] = work[0], ends
    for key in sorted(best, key=lambda key: -best[key][0])[:TIES]:
        pair, nodes = np.array(key[1:]), len(truss.xy) + np.arange(2)
        tied = truss.with_nodes(best[key][1], np.where(pair < count, FREE, pair - count))
        yield tied.divided(pair[pair < count], nodes[pair < count]).with_members(
            nodes[None], key[0]
        )


def _with_offers(setting: Setting, truss: Truss, nodes: Ints) -> Truss:
    """Struts that may take over: from these nodes to any other, and square to each held edge from
    the nodes that are joined to it."""
    joined, count = _joined(truss), len(truss.xy)
    wanted = np.zeros_like(joined)
    wanted[nodes] = wanted[:, nodes] = True
    offers = np.argwhere(np.triu(wanted & ~_joined(truss.keeping(truss.kind == STRUT)), 1))
    reaches = joined @ (truss.edge[:, None] == np.arange(len(setting.held)))
    node, edge = np.nonzero(reaches & (truss.edge == FREE)[:, None])
    feet = truss.xy[node] - nearest(truss.xy, setting.held)[1][node, edge]
    new = np.linalg.norm(feet[:, None] - truss.xy, axis=2).min(axis=1) > setting.spacing / 4
    truss = truss.with_nodes(feet[new], edge[new])
    offers = np.vstack([offers, np.column_stack([node[new], np.arange(count, len(truss.xy))])])
    return truss.with_members(offers[setting.is_clear(truss.xy[offers])], STRUT)


def _joined(truss: Truss) -> np.ndarray:
    joined = np.zeros((len(truss.xy),) * 2, bool)
    joined[tuple(truss.joins.T)] = True
    return joined | joined.T
