"""A truss while it is being worked on."""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import dataclass, replace

import numpy as np

from deepbeam_base.arrays import Floats, Ints

FREE = -1  # in place of an index into Setting.edges
STRUT, CONCRETE_TIE = -2, -1  # in place of an index into Setting.steel


@dataclass(frozen=True)
class Truss:
    xy: Floats  # per node
    edge: Ints  # per node: the held edge that it lies on, or FREE
    loaded: Ints  # per action: its node
    joins: Ints  # (members, 2) nodes
    kind: Ints  # per member: STRUT, CONCRETE_TIE or an index into Setting.steel
    size: Floats  # of its force. One with none is only on offer

    @property
    def ends(self) -> Floats:
        return self.xy[self.joins]

    @property
    def sign(self) -> Floats:
        return np.where(self.kind == STRUT, -1.0, 1.0)

    def at_nodes(self, amounts: np.ndarray) -> Floats:
        """The sum over the members that meet at each node."""
        return np.bincount(self.joins.ravel(), amounts.repeat(2), len(self.xy)).astype(float)

    def keeping(self, members: np.ndarray) -> Truss:
        joins, kind, size = self.joins[members], self.kind[members], self.size[members]
        return Truss(self.xy, self.edge, self.loaded, joins, kind, size)

    def with_nodes(self, xy: Floats, edge: Ints | int = FREE) -> Truss:
        edges = np.append(self.edge, np.broadcast_to(edge, len(xy)))
        return replace(self, xy=np.vstack([self.xy, xy]), edge=edges)

    def with_members(self, joins: Ints, kind: Ints | int, size: Floats | float = 0.0) -> Truss:
        return replace(
            self,
            joins=np.vstack([self.joins, joins]),
            kind=np.append(self.kind, np.broadcast_to(kind, len(joins))),
            size=np.append(self.size, np.broadcast_to(size, len(joins))),
        )

    def divided(self, members: Ints, nodes: Ints) -> Truss:
        """With each of these members led through a node."""
        far = np.column_stack([self.joins[members, 1], nodes])
        truss = self.with_members(far, self.kind[members], self.size[members])
        truss.joins[members, 1] = nodes
        return truss

    def tidied(self) -> Truss:
        """Without twin members, unused nodes, and nodes through which members only pass."""
        members: dict[tuple[int, int, int], float] = defaultdict(float)
        for kind, pair, size in zip(self.kind, self.joins.tolist(), self.size, strict=True):
            if pair[0] != pair[1]:
                members[int(kind), min(pair), max(pair)] += size
        for tie in [key for key in members if key[0] != STRUT]:
            if (strut := (STRUT, *tie[1:])) in members:  # only their difference is left
                less, more = sorted([strut, tie], key=members.__getitem__)
                members[more] -= members.pop(less)
        meeting = Counter(node for key in members for node in key[1:])
        held = {*self.loaded.tolist(), *np.flatnonzero(self.edge != FREE).tolist()}
        for node in sorted(node for node in meeting.keys() - held if meeting[node] in (2, 4)):
            own = sorted(key for key in members if node in key[1:])
            kinds = [key[0] for key in own]
            two_ties = len(set(kinds)) == 2 and kinds[0] >= 0
            if kinds[::2] == kinds[1::2] and (len(own) == 2 or two_ties):
                for one, other in zip(own[::2], own[1::2], strict=True):
                    first, second = sorted(sum(key[1:]) - node for key in (one, other))
                    members[one[0], first, second] += (members.pop(one) + members.pop(other)) / 2
        table = np.array(list(members), np.int64).reshape(-1, 3)
        nodes = np.union1d(table[:, 1:], self.loaded)
        loaded, joins = np.searchsorted(nodes, self.loaded), np.searchsorted(nodes, table[:, 1:])
        sizes = np.array(list(members.values()))
        return Truss(self.xy[nodes], self.edge[nodes], loaded, joins, table[:, 0], sizes)
