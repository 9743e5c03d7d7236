"""The variable actions: each is present or absent as one, and some move or exclude others."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations, islice

from deepbeam.design.loading import placing
from deepbeam.design.loading.placing import Placed, entry_key
from deepbeam.design.member.basis import DEAD, LIVE, Basis, case_name
from deepbeam_base.errors import InputError
from fem.member.spans import Stretch, merged

ABSENT = -1
MOST_CHOICES = 2000  # of actions that may act together, among those that exclude each other
Pattern = tuple[int, ...]  # for each action: its position, or ABSENT


@dataclass(frozen=True)
class Action:
    """A live load or a stretch of one, a case of the user's, or a moving group."""

    case: str
    keys: tuple[str, ...]  # of its entries in [[loads]]
    positions: tuple[Placed, ...]
    stretch: Stretch | None = None  # if it is part of a spread load
    moves: bool = False
    excludes: frozenset[int] = frozenset()  # other actions


def actions_of(basis: Basis) -> list[Action]:
    groups = _moving(basis)
    lists = [
        (f"design.exclusive[{number}]", names)
        for number, names in enumerate(basis.design.exclusive, 1)
    ]
    named = [[_named(key, name, basis) for name in names] for key, names in lists]
    actions = groups + _standing(basis, groups, [keys for own in named for keys in own])
    for (key, names), own in zip(lists, named, strict=True):
        if len(names) < 2:
            raise InputError(f"{key}: give at least two names, of which only one acts at a time.")
        sides = [{i for i, one in enumerate(actions) if keys & set(one.keys)} for keys in own]
        for first, second in combinations(range(len(names)), 2):
            if sides[first] & sides[second]:
                raise InputError(
                    f'{key}: "{names[first][:40]}" and "{names[second][:40]}" share a load or a '
                    "moving group, which cannot exclude itself. Remove one."
                )
        everyone = set().union(*sides)
        for side in sides:
            for i in side:
                actions[i] = replace(actions[i], excludes=actions[i].excludes | (everyone - side))
    return actions


def placed_by(basis: Basis, actions: list[Action], pattern: Pattern) -> Placed:
    """The dead loads and those of a pattern. Stretches that touch are one load again."""
    found, stretches = list(dead_loads(basis)), dict[int, list[Stretch]]()
    for action, position in zip(actions, pattern, strict=True):
        if position != ABSENT and action.stretch:
            stretches.setdefault(action.positions[0][0][0], []).append(action.stretch)
        elif position != ABSENT:
            found += action.positions[position]
    for index, own in stretches.items():
        found += [(index, placing.part_of(basis.model.loads[index], one)) for one in merged(own)]
    return placing.without_overlaps(basis.model, tuple(sorted(found, key=lambda pair: pair[0])))


def dead_loads(basis: Basis) -> Placed:
    return tuple(pair for pair in enumerate(basis.model.loads) if basis.cases[pair[0]] == DEAD)


def choices_of(actions: list[Action]) -> list[list[list[int]]]:
    """For each set of actions that exclusions link: the largest sets that may act together."""
    found, left = [], {i for i, action in enumerate(actions) if action.excludes}

    def extend(chosen: list[int], free: set[int], passed: set[int]) -> Iterator[list[int]]:
        """Bron and Kerbosch's search, with a pivot."""
        if not free and not passed:
            yield chosen
            return
        pivot = min(free | passed)
        for i in sorted(free & (actions[pivot].excludes | {pivot})):
            barred = actions[i].excludes | {i}
            yield from extend([*chosen, i], free - barred, passed - barred)
            free, passed = free - {i}, passed | {i}

    while left:
        linked = {min(left)}
        while more := {j for i in linked for j in actions[i].excludes} - linked:
            linked |= more
        left -= linked
        found.append(list(islice(extend([], linked, set()), MOST_CHOICES + 1)))
        if len(found[-1]) > MOST_CHOICES:
            raise InputError(
                f"design.exclusive: these lists overlap, and leave over {MOST_CHOICES} choices. "
                "Give fewer lists, or use [[design.moving]] for a load that moves."
            )
    return found


def _entries(basis: Basis) -> dict[str, Placed]:
    found: dict[str, Placed] = {}
    for index, load in enumerate(basis.model.loads):
        found[entry_key(load)] = (*found.get(entry_key(load), ()), (index, load))
    return found


def _named(key: str, name: str, basis: Basis) -> set[str]:
    """The entries that have this name or case, or else this number."""
    wanted = case_name(name)
    firsts = {entry: own[0][0] for entry, own in _entries(basis).items()}
    names = {
        entry: (case_name(basis.load_entries[i].name or entry), basis.cases[i])
        for entry, i in firsts.items()
    }
    found = {entry for entry, own in names.items() if wanted in own}
    found = found or {wanted, f"loads[{wanted}]"} & set(firsts)
    if not found:
        known = dict.fromkeys(word for own in names.values() if own[1] != DEAD for word in own)
        cure = f"Use one of: {', '.join(known)}." if known else "Remove it: all the loads are dead."
        raise InputError(f'{key}: no load or case is called "{name[:40]}". {cure}')
    if dead := [entry for entry in firsts if entry in found and names[entry][1] == DEAD]:
        raise InputError(
            f"{key}: {dead[0]} is dead load, which is always in its place. Give it another case, "
            "or leave it out of this list."
        )
    return found


def _moving(basis: Basis) -> list[Action]:
    found: list[Action] = []
    entries = _entries(basis)
    for number, table in enumerate(basis.design.moving, 1):
        key = f"design.moving[{number}]"
        named = set().union(*(_named(f"{key}.loads", name, basis) for name in table.loads))
        keys = tuple(entry for entry in entries if entry in named)
        group = tuple(pair for entry in keys for pair in entries[entry])
        if twice := [entry for other in found for entry in other.keys if entry in named]:
            raise InputError(f"{key}.loads: {twice[0]} is in two groups. Keep it in one.")
        if meshed := [entry_key(load) for i, load in group if basis.load_entries[i].group]:
            raise InputError(
                f"{key}.loads: {meshed[0]} acts on a group of the mesh file, which cannot move. "
                "Place it with x, or with from and to."
            )
        if len(cases := {basis.cases[index] for index, _ in group}) > 1:
            raise InputError(f"{key}.loads: these come and go as one. Give them all one case.")
        positions = placing.positions_of(key, table, basis.model, group)
        found.append(Action(cases.pop(), keys, positions, moves=True))
    return found


def _standing(basis: Basis, groups: list[Action], named: list[set[str]]) -> list[Action]:
    """A case of the user's stays together, but for the loads that an exclusion picks from it."""
    entries, moving = _entries(basis), {key for group in groups for key in group.keys}
    together: dict[tuple[object, ...], list[str]] = {}
    for key, own in entries.items():
        if (case := basis.cases[own[0][0]]) != DEAD and key not in moving:
            mark = (key,) if case == LIVE else (case, *(key in keys for keys in named))
            together.setdefault(mark, []).append(key)
    found = []
    for keys in together.values():
        placed = tuple(pair for key in keys for pair in entries[key])
        (index, load), case = placed[0], basis.cases[placed[0][0]]
        may_cut = case == LIVE and len(placed) == 1
        if may_cut and len(stretches := placing.stretches_of(basis.model, load)) > 1:
            found += [
                Action(case, tuple(keys), (((index, placing.part_of(load, one)),),), one)
                for one in stretches
            ]
        else:
            found.append(Action(case, tuple(keys), (placed,)))
    return found
