"""What verify refuses, because it or the code has no rules for it."""

from __future__ import annotations

from collections.abc import Iterator
from math import inf

from deepbeam.design.codes.rules import ACI, EUROCODE
from deepbeam.design.member.basis import Basis
from deepbeam.modelfile import schema
from deepbeam.modelfile.grades import STEEL_MARGIN, characteristic_fc
from deepbeam_base.errors import InputError
from validation.parameters import LIGHTWEIGHT

# The least and the most in MPa, and the clause. ACI's take in its metric grades too.
CONCRETES = {EUROCODE: (12.0, 90.0, "3.1.2 and Table 3.1"), ACI: (17.0, inf, "Table 19.2.1.1")}
STEELS = {EUROCODE: (400.0, 600.0, "3.2.2(3)"), ACI: (275.0, 690.0, "20.2.1.3 and 20.2.2.4")}


def require_in_scope(basis: Basis) -> None:
    _require_analysis(basis.spec)
    _require_materials(basis)
    for sentence, is_weak in _out_of_range(basis):
        if not (is_weak and basis.rules.is_assessment):
            can_assess = is_weak and basis.rules.code == EUROCODE
            assess = "give design.safety_format to assess an old member, or " * can_assess
            raise InputError(f"{sentence} Check it, or {assess}use run.")


def weak_materials(basis: Basis) -> list[str]:
    """The fib's formats assess old members, so there a weak material is only a caution."""
    return [
        f"{sentence} The code's rules for bond, bearings and detailing are used beyond their range."
        for sentence, _ in _out_of_range(basis)
    ]


def _require_analysis(spec: schema.ModelFile) -> None:
    for number, load in enumerate(spec.loads, 1):
        if load.case is None:
            raise InputError(f'loads[{number}].case is missing. Give "dead", "live" or a name.')
        if not load.given("force", "intensity", "moment"):
            raise InputError(f"loads[{number}].force is missing. Give its unfactored value.")
    if spec.analysis.type != "pushover":
        raise InputError("analysis.type: verify makes its own nonlinear, static runs. Remove it.")
    if spec.analysis.cracks != "rotating":
        raise InputError("analysis.cracks: fixed cracks lock, and may be too strong. Remove it.")
    if not spec.analysis.critical_crack:
        raise InputError(
            "analysis.critical_crack: false gives an upper bound, which proves nothing. Remove it."
        )


def _require_materials(basis: Basis) -> None:
    model = basis.model
    for number, bar in enumerate(basis.spec.bars, 1):
        if bar.prestress or bar.bond == "plain":
            key, what = ("prestress", "prestress") if bar.prestress else ("bond", "plain bars")
            raise InputError(f"bars[{number}].{key}: verify has no rules for {what}. Use run.")
    for key, entry in _entries(basis.spec):
        if entry.material == "frp":
            raise InputError(f"{key}.material: {basis.rules.code} has no rules for FRP. Use run.")
    if any(concrete.density < LIGHTWEIGHT for concrete in model.concretes):
        raise InputError("concrete.density: verify has no rules for lightweight concrete. Use run.")
    if not model.bars and not model.web_steel:
        raise InputError(
            "bars: there are none, and verify has no rules for plain concrete. Draw them, or let "
            "`deepbeam design` find them."
        )


def _entries(spec: schema.ModelFile) -> Iterator[tuple[str, schema.Reinforcement]]:
    yield from ((f"bars[{number}]", own) for number, own in enumerate(spec.bars, 1))
    yield from ((f"stirrups[{n}]", own) for n, own in enumerate(spec.stirrups, 1) if own.ratio != 0)


def _out_of_range(basis: Basis) -> Iterator[tuple[str, bool]]:
    """A sentence on each such strength, and whether it is too weak rather than too strong."""
    code, text = basis.rules.code, basis.units.text
    for key, value, (least, most, clause) in _strengths(basis):
        if not least - 1e-6 <= value <= most + 1e-6:
            side, limit = ("below the least", least) if value < least else ("above the most", most)
            mean = "is a mean, whose characteristic value " * key.endswith(("fc", "fy"))
            sentence = (
                f"{key} {mean}is {text(value, 'stress')}. That is {side} that {code} covers, "
                f"{text(limit, 'stress', 3)} ({clause})."
            )
            yield sentence, value < least


def _strengths(basis: Basis) -> Iterator[tuple[str, float, tuple[float, float, str]]]:
    """Each key, its characteristic value, and the code's range."""
    spec, code = basis.spec, basis.rules.code
    zones = ((f"zones[{n}].concrete", zone.concrete) for n, zone in enumerate(spec.zones, 1))
    for key, table in (("concrete", spec.concrete), *zones):
        if table and table.fck:
            yield f"{key}.fck", table.fck, CONCRETES[code]
        elif table and table.fc:
            yield f"{key}.fc", characteristic_fc(table.fc), CONCRETES[code]
    if grade := basis.design.steel:
        yield "design.steel", grade.fyk, STEELS[code]
    for key, entry in _entries(spec):
        least, most, clause = STEELS[code]
        if code == ACI and isinstance(entry, schema.Stirrups):  # they count at 60 ksi at most
            most = inf
        if entry.fyk:
            yield f"{key}.fyk", entry.fyk.fyk, (least, most, clause)
        elif entry.fy:
            yield f"{key}.fy", entry.fy / STEEL_MARGIN, (least, most, clause)
