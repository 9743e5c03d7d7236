"""A pattern in words: which loads are on, and where a group stands."""

from __future__ import annotations

from deepbeam.design.loading.actions import ABSENT, Action, Pattern
from deepbeam.design.loading.placing import Placed, entry_key, reach
from deepbeam.design.member.basis import Basis
from deepbeam.summary.targets import listed
from deepbeam.units import rounded
from fem.member.spans import Stretch, merged, spans_of


def described(basis: Basis, actions: list[Action], pattern: Pattern, cases: list[str]) -> str:
    """What follows the name of a combination of these cases. It is empty if all is as drawn."""
    clauses = []
    for case in cases:
        own = [pair for pair in zip(actions, pattern, strict=True) if pair[0].case == case]
        on = [action for action, position in own if position != ABSENT]
        off = [action for action, position in own if position == ABSENT]
        moved = [_standing(basis, a.positions[at]) for a, at in own if a.moves and at != ABSENT]
        if off and not on:
            clauses.append(f", without {case}")
            continue
        wording = f", with {listed(moved)}" * bool(moved)
        if off:
            wording += f", without {listed(_loads(basis, off, actions))}"
            still = _loads(basis, [action for action in on if not action.moves], actions)
            only = f", with only {listed(moved + still)} as {case} load"
            wording = min(wording, only, key=len)
        clauses.append(wording)
    return "".join(clauses)


def _labels(basis: Basis, keys: tuple[str, ...]) -> list[str]:
    """The user's names, where they mean these loads and no others."""
    pairs = zip(basis.model.loads, basis.load_entries, strict=True)
    names = {entry_key(load): entry.name for load, entry in pairs}
    shared = {name for key, name in names.items() if key not in keys}
    return list(dict.fromkeys(key if names[key] in shared else names[key] or key for key in keys))


def _loads(basis: Basis, some: list[Action], actions: list[Action]) -> list[str]:
    whole: list[str] = []
    parts = []
    for keys in dict.fromkeys(action.keys for action in some):
        own, every = (
            [a.stretch for a in among if a.keys == keys and a.stretch] for among in (some, actions)
        )
        if own == every:
            whole += keys
        else:
            parts.append(f"{_labels(basis, keys)[0]} {_where(basis, own, every)}")
    return _labels(basis, tuple(whole)) + parts


def _where(basis: Basis, stretches: list[Stretch], every: list[Stretch]) -> str:
    supports = [span.right for span in spans_of(basis.model)[:-1]]
    numbers = {own: 1 + sum(x < sum(own) / 2 for x in supports) for own in every}
    spans = {numbers[own] for own in stretches}
    if all(own in stretches for own in every if numbers[own] in spans):
        return f"on span{'s' * (len(spans) > 1)} {listed([str(n) for n in sorted(spans)])}"
    ranges = [f"{_x(basis, left)} to {_x(basis, right)}" for left, right in merged(stretches)]
    return f"from x = {listed(ranges)} {basis.units.label('length')}"


def _standing(basis: Basis, placed: Placed) -> str:
    """Those loads of a group that are on the member, from left to right, each at its middle."""
    ends: dict[str, list[float]] = {}
    for _, load in placed:
        ends.setdefault(entry_key(load), []).extend(reach(load.contact))
    middles = {key: (min(own) + max(own)) / 2 for key, own in ends.items()}
    keys = tuple(sorted(middles, key=middles.__getitem__))
    places = listed(list(dict.fromkeys(_x(basis, middles[key]) for key in keys)))
    unit = basis.units.label("length")
    return f"{listed(_labels(basis, keys))} at x = {places} {unit}"


def _x(basis: Basis, x: float) -> str:
    return rounded(round(basis.units.value(x, "length"), 2), 9)
