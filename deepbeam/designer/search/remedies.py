"""What the runs ask for when they fail: the stress field, those in service, and the reserve."""

from __future__ import annotations

import numpy as np

from deepbeam.design.field import Field
from deepbeam.design.records import Check, Findings, point
from deepbeam.designer.search.asking import MOST_GROWTH, Asking
from deepbeam.designer.search.cracks import OWN, THINNER, causes
from deepbeam.designer.search.reserve import WANTED, Reserve
from deepbeam.designer.search.rules import for_rules
from deepbeam.designer.search.work import margin, shares
from deepbeam.designer.steel.places import Role
from mesh.geometry import Point

BLIND_GROWTH = 1.3  # where a run has no answer to go by
NEARLY_BEST = 0.5  # of the best gain for its weight: an entry that gives so much grows too
LITTLE = 0.1  # of the work: with less in the steel, what gives way has none
SPARE = 1.03  # on what is lacking, so that the next trial does not just fail
STUBBORN = 1.1  # a crack still so wide, and little narrower, was laid to the wrong steel


def for_strength(asking: Asking, findings: Findings) -> None:
    for found in findings.strength:
        if found.field is None:
            _grow_all(asking)
        elif margin(found.field) < 1:
            _for_field(asking, found.field)


def for_checks(asking: Asking, findings: Findings) -> None:
    for_rules(asking, findings.checks)
    for check in (own for own in findings.checks if not own.passed):
        if check.kind == "deflection":
            _for_deflection(asking, check, findings)
        elif check.kind == "steel_stress" and check.place:
            asking.grow_entry(check.name, check.place, check.severity)
        elif check.kind == "crack_width" and check.place:
            _for_crack(asking, check, check.place, findings)
        elif check.kind == "crack_width":  # a run in service did not reach its load
            _grow_all(asking)


def for_reserve(asking: Asking, reserve: Reserve) -> None:
    """More stirrups across a crack that slid; or else more of the steel that stretched most."""
    run, lack = reserve.run, SPARE * WANTED / max(reserve.factor, 0.5) - 1
    if crack := run.ending.crack:
        factor = min(1 + lack * crack.strength / max(crack.stirrups, 1.0), MOST_GROWTH)
        for at in np.linspace(crack.foot, crack.head, 5)[1:-1]:
            asking.grow_mesh(asking.links(point(at)), factor)
        return
    strain, middles = run.frame(run.peak_step).bar_strain, run.layout.piece_ends.mean(axis=1)
    names = np.array([bar.name for bar in run.model.bars], object)[run.layout.piece_bar]
    for name in dict.fromkeys(names[strain >= NEARLY_BEST * strain.max()]):
        at = middles[np.where(names == name, strain, -np.inf).argmax()]
        asking.grow_entry(name, point(at), min(1 + 1.5 * lack, MOST_GROWTH))


def keep_cracks(asking: Asking, findings: Findings) -> None:
    """They must be no worse, or still pass, if their bars are chosen again."""
    used = {c.name: min(c.severity, 1.0) for c in findings.checks if c.kind == "crack_width"}
    for name in asking.laid.needs:
        bars, share = asking.bars(name), used.get(asking.laid.names.get(name, name))
        if bars and share:
            asking.set(name, grip=bars.grip * share ** (2 * OWN))
            if name in asking.laid.names:
                asking.set(name, largest=bars.size.diameter / share ** (1 / THINNER))


def _grow_all(asking: Asking) -> None:
    for place in asking.cage.places:
        if place.role == Role.MESH:
            asking.grow_mesh(place, BLIND_GROWTH)
        else:
            asking.grow(place, BLIND_GROWTH)


def _for_field(asking: Asking, field: Field) -> None:
    """The entries that do most for their weight make up what is lacking."""
    found = {n: s for n, s in shares(field).items() if n not in asking.needs or asking.can_grow(n)}
    best = max((own.per_volume for own in found.values()), default=0.0)
    chosen = {name: own for name, own in found.items() if own.per_volume >= NEARLY_BEST * best}
    share = sum(own.share for own in chosen.values())
    factor = min(1 + (1 / margin(field) - 1) / max(share, 1e-6), MOST_GROWTH)
    for name, own in chosen.items():
        if own.slip and name in asking.needs and asking.laid.needs[name].ends != "plated":
            asking.anchor(name, own.slip, 1.0)
        else:
            asking.grow_entry(name, own.place, factor)
    for place in asking.cage.places if factor == MOST_GROWTH and share < LITTLE else ():
        if place.role == Role.MESH and not asking.bars(place.name):
            asking.grow_mesh(place, 1.0)


def _for_crack(asking: Asking, check: Check, at: Point, findings: Findings) -> None:
    """Thinner web bars come first, as they weigh no more."""
    crossed, left = asking.cage.owner(check.name, at), SPARE
    bars, is_own = asking.bars(crossed), any(own.is_crossed for own in causes(check, findings))
    if bars and bars.spacing:
        last = asking.laid.needs[crossed].crack
        asking.set(crossed, is_thin=True, crack=check.severity, bars=None)
        if not is_own:
            thinner = asking.cage.best(crossed, asking.needs) or bars
            left *= min(thinner.size.diameter / bars.size.diameter, 1.0) ** THINNER
            if check.severity > max(last**0.4, STUBBORN):
                asking.set(crossed, grip=min(check.severity, 2.0) * bars.grip)
                left /= check.severity**0.5
    for name, place, factor, is_crossed in causes(check, findings, left):
        if factor > 1 and is_crossed and bars and asking.can_grow(crossed):
            asking.set(crossed, grip=max(asking.needs[crossed].grip, min(factor, 2.0) * bars.grip))
        elif factor > 1:
            asking.grow_entry(name, place, min(factor, 2.0))


def _for_deflection(asking: Asking, check: Check, findings: Findings) -> None:
    """The ties that are stressed most hold most of the curvature."""
    ties = {bar.name for bar in findings.basis.model.bars if not bar.stirrup}
    stresses = [own for own in findings.checks if own.kind == "steel_stress" and own.name in ties]
    most = max((own.severity for own in stresses), default=0.0)
    for own in stresses:
        if own.place and own.severity >= NEARLY_BEST * most:
            asking.grow_entry(own.name, own.place, min(check.severity**2, MOST_GROWTH))
