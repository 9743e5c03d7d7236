"""Every rule of detailing: those of each part's kind, and then those of all kinds."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from math import isclose

from deepbeam.design.detailing.clear_spacing import clear_spacing_checks
from deepbeam.design.detailing.corbels import corbel_links
from deepbeam.design.detailing.cover import cover_checks
from deepbeam.design.detailing.least_tie import least_tie
from deepbeam.design.detailing.main_bars import most_steel, pile_cap_sizes, steel_at_supports
from deepbeam.design.detailing.meshes import deep_beam_mesh, given_mesh, wall_mesh
from deepbeam.design.detailing.stations import Stations, stations_of
from deepbeam.design.detailing.stirrups import beam_stirrups
from deepbeam.design.member.basis import Basis
from deepbeam.design.records import Check, Strength, worst_of
from deepbeam.design.steel.laps import CloseLaps
from fem.member.parts import Kind

ROUND_OFF = 1e-4
RULES: dict[Kind, tuple[Callable[[Stations], Iterator[Check]], ...]] = {
    Kind.SLENDER_BEAM: (least_tie, most_steel, steel_at_supports, beam_stirrups),
    Kind.DEEP_BEAM: (least_tie, steel_at_supports, deep_beam_mesh),
    Kind.CORBEL: (least_tie, corbel_links),
    Kind.DAPPED_END: (least_tie,),  # both codes leave its hangers to a truss, which the field is
    Kind.PILE_CAP: (least_tie, pile_cap_sizes, given_mesh),
    Kind.WALL: (least_tie, wall_mesh),
    Kind.COLUMN: (),
}


def detailing_checks(basis: Basis, strength: list[Strength]) -> list[Check]:
    return worst_of(detailing_everywhere(basis, strength))


def detailing_everywhere(basis: Basis, strength: list[Strength]) -> list[Check]:
    laps = CloseLaps(basis)
    parts = stations_of(basis, strength, laps)
    found = [check for along in parts for rule in RULES[along.kind] for check in rule(along)]
    found += [*cover_checks(basis), *clear_spacing_checks(basis, laps)]
    return list(map(_without_round_off, found))


def _without_round_off(check: Check) -> Check:
    """Steel that is detailed exactly to a limit meets it."""
    is_at_limit = isclose(check.utilisation or 0.0, 1.0, rel_tol=ROUND_OFF)
    return replace(check, demand=check.limit) if is_at_limit else check
