"""The combinations of load cases, each with the patterns of variable load that can govern."""

from __future__ import annotations

from dataclasses import dataclass, replace

from deepbeam.design.codes.rules import ACI_DEAD_ALONE
from deepbeam.design.loading.actions import ABSENT, Pattern, actions_of, placed_by
from deepbeam.design.loading.names import described
from deepbeam.design.loading.placing import Placed, reach
from deepbeam.design.loading.selection import SERVICE, STRENGTH, Aim, Factors, Patterns
from deepbeam.design.member.basis import DEAD, LIVE, Basis, case_name
from deepbeam.modelfile import schema
from deepbeam.summary.targets import listed
from deepbeam.units import rounded
from deepbeam_base.errors import InputError
from fem.member.spans import spans_of
from fem.model import DOWN, Load


@dataclass(frozen=True)
class Combination:
    name: str
    factors: Factors  # that of the dead load is also that of the self-weight
    sustained: Factors | None = None  # of a service combination: the part that stays on
    placed: Placed | None = None  # the loads that act; None: all of them, as they are drawn

    def loads(self, basis: Basis) -> list[tuple[str, Load]]:
        """Factored, and each with its case."""
        placed = enumerate(basis.model.loads) if self.placed is None else self.placed
        return [
            (basis.cases[index], replace(load, force=factor * load.force))
            for index, load in placed
            if (factor := self.factors.get(basis.cases[index]))
        ]


def combinations_of(basis: Basis) -> tuple[list[Combination], list[Combination]]:
    """Those for strength and those for service. The user's own replace the code's, by kind."""
    patterns = Patterns(basis, actions_of(basis))
    strength = _own(patterns, "strength", STRENGTH) or _for_strength(patterns)
    service = _own(patterns, "service", SERVICE) or _for_service(patterns)
    loaded = [[one for one in kind if _has_load(basis, one)] for kind in (strength, service)]
    return loaded[0], loaded[1]


def own_cases(basis: Basis) -> list[str]:
    return [case for case in dict.fromkeys(basis.cases) if case not in (DEAD, LIVE)]


def _has_load(basis: Basis, combination: Combination) -> bool:
    return bool(combination.loads(basis) or (basis.self_weight and combination.factors.get(DEAD)))


def _for_strength(patterns: Patterns) -> list[Combination]:
    """Nothing is known of the user's cases, so those act in full or not at all."""
    basis, rules = patterns.basis, patterns.basis.rules
    variable = {case: rules["gamma_Q"] for case in basis.cases if case != DEAD}
    full, light = ({DEAD: rules[key]} | variable for key in ("gamma_G", "gamma_G_inf"))
    usual = [full]
    if rules.is_aci or _variable_may_help(patterns):
        usual.insert(0, {DEAD: ACI_DEAD_ALONE if rules.is_aci else rules["gamma_G"]})
    is_beam = any(not span.is_overhang for span in spans_of(basis.model))
    if variable and _is_one_load(patterns) and (_variable_may_help(patterns) or not is_beam):
        usual.append(light)
    if LIVE in variable and len(variable) > 1:
        usual.insert(-1, {case: full[case] for case in (DEAD, LIVE)})
        if "psi_0" in rules.provisions:
            usual.append(full | {LIVE: rules["psi_0"] * full[LIVE]})
    return _of_code(patterns, usual, [full, light], STRENGTH)


def _for_service(patterns: Patterns) -> list[Combination]:
    basis = patterns.basis
    full = dict.fromkeys((DEAD, *basis.cases), 1.0)
    usual = [{DEAD: 1.0}, full] if _variable_may_help(patterns) else [full]
    return [
        replace(one, sustained={c: basis.rules["psi_2"] if c == LIVE else 1.0 for c in one.factors})
        for one in _of_code(patterns, usual, [full], SERVICE)
    ]


def _is_one_load(patterns: Patterns) -> bool:
    return sum(len(action.positions) for action in patterns.actions) <= 1


def _variable_may_help(patterns: Patterns) -> bool:
    """Whether a lone variable load pushes sideways, or leaves a span bare. The dead load is then
    run alone too, as it is if there is nothing else."""
    if not patterns.actions or not _is_one_load(patterns):
        return not patterns.actions
    model = patterns.basis.model
    covered = [reach(load.contact) for _, load in patterns.actions[0].positions[0]]
    return any(load.direction != DOWN for load in model.loads) or any(
        all(right < span.left or left > span.right for left, right in covered)
        for span in spans_of(model)
    )


def _is_plain(patterns: Patterns) -> bool:
    """Whether there is nothing to choose: one variable load at most, where the dead loads are."""
    loads = patterns.basis.model.loads
    places = {(load.contact.start, load.contact.end, load.direction) for load in loads}
    return not patterns.actions or (_is_one_load(patterns) and len(places) == 1)


def _of_code(
    patterns: Patterns, usual: list[Factors], options: list[Factors], aim: Aim
) -> list[Combination]:
    basis, actions, found = patterns.basis, patterns.actions, {}
    for whole, pattern in _choices(patterns, usual, options, aim):
        factors = _acting(patterns, whole, pattern)
        name = formula(factors) + described(basis, actions, pattern, list(factors))
        found[name] = Combination(name, factors, None, placed_by(basis, actions, pattern))
    return list(found.values())


def _choices(
    patterns: Patterns,
    usual: list[Factors],
    others: list[Factors],
    aim: Aim,
    fixed: tuple[int, ...] = (),
) -> list[tuple[Factors, Pattern]]:
    """The `usual` factors with all their loads on, and the worst patterns of those or `others`."""
    options = [*usual, *others]
    choices = [(number, patterns.fullest(factors)) for number, factors in enumerate(usual)]
    if not _is_plain(patterns):
        choices += patterns.select(options, choices, aim, fixed)
    return [(options[number], pattern) for number, pattern in choices]


def _acting(patterns: Patterns, factors: Factors, pattern: Pattern) -> Factors:
    pairs = zip(patterns.actions, pattern, strict=True)
    cases = {DEAD, *(action.case for action, position in pairs if position != ABSENT)}
    return {case: factor for case, factor in factors.items() if case in cases}


def formula(factors: Factors) -> str:
    terms = ((f"{rounded(factor)} " * (factor != 1)) + case for case, factor in factors.items())
    return " + ".join(terms)


def _own(patterns: Patterns, kind: str, aim: Aim) -> list[Combination]:
    basis = patterns.basis
    found = [
        _read(f"design.combinations[{number}]", table, basis)
        for number, table in enumerate(basis.design.combinations, 1)
        if table.type == kind
    ]
    used = {case for one in found for case, factor in one.factors.items() if factor}
    if found and (idle := [case for case in basis.cases if case not in used]):
        raise InputError(
            f'design.combinations: the case "{idle[0]}" is in none of those for {kind}, which '
            "replace the code's. Add it to one."
        )
    if len({one.name for one in found}) < len(found):
        raise InputError(f"design.combinations: two for {kind} have one name. Rename one.")
    return [patterned for one in found for patterned in _patterned(patterns, one, aim)]


def _patterned(patterns: Patterns, whole: Combination, aim: Aim) -> list[Combination]:
    """In a combination of the user's, their own cases stay on, unless they move or exclude."""
    basis, actions = patterns.basis, patterns.actions
    fixed = tuple(i for i, a in enumerate(actions) if not (a.case == LIVE or a.moves or a.excludes))
    cases, found = [case for case, factor in whole.factors.items() if factor], []
    for _, pattern in _choices(patterns, [whole.factors], [], aim, fixed):
        factors = _acting(patterns, whole.factors, pattern)
        sustained = whole.sustained and _acting(patterns, whole.sustained, pattern)
        name = whole.name + described(basis, actions, pattern, cases)
        found.append(Combination(name, factors, sustained, placed_by(basis, actions, pattern)))
    return found


def _read(key: str, table: schema.Combination, basis: Basis) -> Combination:
    if (table.sustained is None) != (table.type == "strength"):
        raise InputError(
            f'{key}.sustained goes with type = "service", and it with them. Give both, or neither.'
        )
    factors = _factors(f"{key}.factors", table.factors, basis)
    sustained = None
    if table.sustained is not None:
        sustained = _factors(f"{key}.sustained", table.sustained, basis)
        if over := [case for case in sustained if sustained[case] > factors.get(case, 0.0)]:
            raise InputError(f'{key}.sustained: "{over[0]}" is more than in its factors. Lower it.')
    combination = Combination(table.name or formula(factors), factors, sustained)
    if not _has_load(basis, combination):
        raise InputError(f"{key} has no load. Give a case a factor, or remove it.")
    return combination


def _factors(key: str, given: Factors, basis: Basis) -> Factors:
    factors = {case_name(case): factor for case, factor in given.items()}
    known = list(dict.fromkeys([DEAD, *basis.cases]))
    if unknown := [case for case in factors if case not in known]:
        raise InputError(f'{key}: no load has the case "{unknown[0][:40]}". Use {listed(known)}.')
    if len(factors) < len(given):
        raise InputError(f"{key}: a case is given twice. Remove one.")
    if DEAD not in factors and (basis.self_weight or DEAD in basis.cases):
        raise InputError(f"{key}: dead is missing, and the self-weight goes with it. Give it.")
    return factors
