"""The few patterns that together reach the envelope of every effect that can matter."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from deepbeam.design.loading.actions import ABSENT, Action, Pattern, choices_of, dead_loads
from deepbeam.design.loading.effects import Kind, Zone, zones_of
from deepbeam.design.loading.influence import Influence
from deepbeam.design.member.basis import DEAD, Basis
from deepbeam_base.arrays import Floats, Ints
from mesh.geometry import Point

INDIFFERENT = 1e-3  # of an effect: a load that takes less off it is left on
Factors = dict[str, float]  # by case
Choice = tuple[int, Pattern]  # which set of factors, and the pattern


@dataclass(frozen=True)
class Aim:
    kinds: tuple[Kind, ...]
    tolerance: float  # the part of an envelope that may be missed
    least: float  # of the member's utilisation, or of 1 if that is less: a smaller effect is idle


STRENGTH = Aim(("tension", "shear", "compression", "uplift"), 0.015, 0.4)
SERVICE = Aim(("tension", "shear", "deflection"), 0.05, 0.7)


class Patterns:
    """Effects are matrices. Their first column is the dead load's, and then each position of each
    action has one."""

    def __init__(self, basis: Basis, actions: list[Action]) -> None:
        self.basis, self.actions, self._choices = basis, actions, choices_of(actions)
        self._sets = [dead_loads(basis), *(own for action in actions for own in action.positions)]
        self._first = np.cumsum([1, *(len(action.positions) for action in actions)])

    @cached_property
    def _zones(self) -> list[Zone]:
        influence = Influence(self.basis.model, self._sets, self.basis.self_weight)
        return zones_of(self.basis.member, influence, self.basis.rules["span_over_deflection"])

    def fullest(self, factors: Factors) -> Pattern:
        """As much load as may act at once, standing where it is drawn."""
        totals = np.array([[sum(load.force for _, load in own) for own in self._sets]])
        return tuple(self._worst(totals, factors, ())[0].tolist())

    def select(
        self, options: list[Factors], kept: list[Choice], aim: Aim, fixed: tuple[int, ...] = ()
    ) -> list[Choice]:
        """What must be added to those `kept`. The `fixed` actions are never absent."""
        zones = [zone for zone in self._zones if zone.kind in aim.kinds] + self._bearings()
        ratios = np.concatenate([zone.ratios for zone in zones])
        starts = np.cumsum([0, *(len(zone.ratios) for zone in zones[:-1])])
        worst = (
            (number, tuple(pattern))
            for number, factors in enumerate(options)
            for pattern in np.unique(self._worst(ratios, factors, fixed), axis=0)[::-1].tolist()
        )
        candidates = list(dict.fromkeys([*kept, *worst]))
        weights = np.array([self._weights(options[n], pattern) for n, pattern in candidates])
        reached = np.maximum.reduceat(ratios @ weights.T, starts)  # (zones, candidates)
        envelope = reached.max(axis=1)
        utilisation = min(max(envelope * [zone.sure for zone in zones]), 1.0)
        matters = envelope > max(aim.least * utilisation, 1e-6)
        shares = reached[matters] / envelope[matters, None]
        given = len(set(kept))
        shares = shares[shares[:, :given].max(axis=1, initial=0.0) < 1 - aim.tolerance]
        # Effects act together, so the least dead load serves only where it is truly needed.
        is_light = weights[:, 0] == weights[:, 0].min()
        is_served = shares[:, ~is_light].max(axis=1, initial=0.0) >= 1 - aim.tolerance
        shares[np.ix_(is_served, is_light)] = 0
        return sorted((candidates[i] for i in _cover(shares, aim.tolerance)), key=self._order)

    def _order(self, choice: Choice) -> tuple[int, list[Point]]:
        """By its factors, and then from left to right."""
        pairs = zip(self.actions, choice[1], strict=True)
        on = (action.positions[at] for action, at in pairs if at != ABSENT)
        return choice[0], [load.contact.centre for placed in on for _, load in placed]

    def _bearings(self) -> list[Zone]:
        """Each load bears on the member in at least one run."""
        indices = [{index for index, _ in own} for own in self._sets]
        variable = sorted(set().union(*indices[1:]))
        return [Zone("compression", np.array([[i in own for own in indices]])) for i in variable]

    def _weights(self, factors: Factors, pattern: Pattern) -> Floats:
        weights = np.zeros(len(self._sets))
        weights[0] = factors.get(DEAD, 0.0)
        for action, first, position in zip(self.actions, self._first, pattern, strict=False):
            if position != ABSENT:
                weights[first + position] = factors[action.case]
        return weights

    def _worst(self, effects: Floats, factors: Factors, fixed: tuple[int, ...]) -> Ints:
        """(effects, actions): the pattern that makes each effect largest."""
        patterns = np.full((len(effects), len(self.actions)), ABSENT)
        gains = np.zeros(patterns.shape)
        slack = INDIFFERENT * np.abs(effects).max(axis=1)
        for i, action in enumerate(self.actions):
            if factor := factors.get(action.case):
                own = effects[:, self._first[i] : self._first[i + 1]]
                gain = factor * own.max(axis=1) + slack
                patterns[:, i] = np.where((gain >= 0) | (i in fixed), own.argmax(axis=1), ABSENT)
                gains[:, i] = np.maximum(gain, 0)
        for sets in self._choices:
            allowed = np.array([[i in own for i in range(len(self.actions))] for own in sets])
            best = (gains @ allowed.T).argmax(axis=1)
            patterns[allowed.any(axis=0) & ~allowed[best]] = ABSENT
        return patterns


def _cover(shares: Floats, tolerance: float) -> list[int]:
    """Few columns, so that every row is nearly 1 in one of them. Each in turn is the one that
    serves the most rows left, and serves them best."""
    covers, left, found = shares >= 1 - tolerance, np.ones(len(shares), bool), []
    while left.any():
        found.append(int((covers * shares)[left].sum(axis=0).round(6).argmax()))
        left &= ~covers[:, found[-1]]
    for column in list(found):  # later ones may have made it needless
        if covers[:, [other for other in found if other != column]].any(axis=1).all():
            found.remove(column)
    return found
