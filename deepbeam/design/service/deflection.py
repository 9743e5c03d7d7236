"""The deflection of each span, from the line between its supports."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from deepbeam.design.codes.materials import fyk_of
from deepbeam.design.codes.rules import ACI, GIVEN
from deepbeam.design.loading.combinations import Combination
from deepbeam.design.member.basis import Basis
from deepbeam.design.records import Check, first_largest, point
from deepbeam.design.service.effective_inertia import Bending, bending_of
from deepbeam.design.service.runs import is_live_last
from deepbeam.units import rounded
from deepbeam_base.arrays import Floats
from deepbeam_base.constants import PSI
from fem.member.cuts import width_at
from fem.member.parts import Part
from fem.member.spans import bearings, spans_of
from fem.model import Y
from fem.solution import Solution
from mesh.mesh import PLATE

ACI_LIVE, ACI_AFTER = 360, 240  # span / deflection of a floor (Table 24.2.2)
ACI_SLENDERNESS = (16, 18.5, 21)  # with no, one and two continuous ends (Table 9.3.1.1)
ACI_CANTILEVER = 8


@dataclass(frozen=True)
class _Stretch:
    """A span, an overhang, or a whole member on one support."""

    name: str
    length: float
    is_cantilever: bool
    within: np.ndarray  # of the nodes


def deflection_checks(basis: Basis, combination: Combination, run: Solution) -> Iterator[Check]:
    """`run` is the long-term one of `runs.serve`."""
    model, layout, rules = basis.model, run.layout, basis.rules
    nodes = np.unique(layout.cells[layout.region != PLATE])
    xy = layout.nodes[nodes]
    held = sorted(support.contact.centre for support in model.supports if Y in support.fixed)
    seats = [int(np.linalg.norm(xy - centre, axis=1).argmin()) for centre in held]
    moved = np.array([run.frame(step).displacement[nodes] for step in run.steps])
    if len(bearings(model)) == 1:
        reach = float(np.linalg.norm(xy - held[0], axis=1).max())
        stretches = [_Stretch("member", reach, True, np.ones(len(xy), bool))]
        moved -= moved[:, seats[:1]]
    else:
        stretches = [
            _Stretch(f"span {number}", span.right - span.left, span.is_overhang, within)
            for number, span in enumerate(spans_of(model), 1)
            for within in [(xy[:, 0] >= span.left) & (xy[:, 0] <= span.right)]
        ]
        line = [np.interp(xy[:, 0], xy[seats, 0], own[seats, 1]) for own in moved]
        moved = np.stack([np.zeros(moved.shape[:2]), moved[..., 1] - line], axis=-1)
    is_aci, has_live = rules.is_aci, is_live_last(basis, combination)
    bending = bending_of(basis, run, int(has_live)) if is_aci else None
    for stretch in stretches:
        own, places = moved[:, stretch.within], xy[stretch.within]
        if is_aci:
            own, working = _at_once(basis, bending, places, own)
            yield from _aci(basis, has_live, stretch, places, own, working)
            continue
        (at, sag), ratio = _largest(own[-1]), rules["span_over_deflection"]
        # 7.4.1(4) limits only sag. A cantilever that lifts or sways counts as twice its length.
        sags = -own[-1, at, 1] > abs(own[-1, at, 0])
        length = stretch.length * (1 + (stretch.is_cantilever and not sags))
        note = (
            f"With a creep coefficient of {rounded(rules['creep'])}, under the sustained load. The "
            f"limit is {basis.units.text(length, 'length')} / {rounded(ratio)}."
        )
        clause, place = rules.clause("span_over_deflection"), point(places[at])
        yield Check("deflection", stretch.name, sag, length / ratio, "length", clause, place, note)


def _largest(moved: Floats) -> tuple[int, float]:
    """Where and how much."""
    size = np.linalg.norm(moved, axis=1)
    return first_largest(size), float(size.max())


def _at_once(
    basis: Basis, bending: Bending | None, xy: Floats, moved: Floats
) -> tuple[Floats, str]:
    """By Ie, unless there is more to it than bending and the run moves further."""
    if bending is not None:
        rise = np.array([np.interp(xy[:, 0], bending.x, own) for own in bending.rise])
        if bending.is_whole or np.abs(rise).max() > np.linalg.norm(moved, axis=2).max():
            part = basis.member.part_at(xy[np.abs(rise).max(axis=0).argmax()])
            return np.stack([0 * rise, rise], axis=-1), bending.workings.get(part.name, "")
    return moved, "By the nonlinear analysis, with cracking at two thirds of fr. "


def _aci(
    basis: Basis, has_live: bool, stretch: _Stretch, xy: Floats, moved: Floats, how: str
) -> Iterator[Check]:
    """`moved` is at once: before the live load if there is any, with it, and then sustained."""
    rules, text = basis.rules, basis.units.text
    whole, sustained = moved[int(has_live)], moved[-1]
    at, sag = _largest(whole)
    part = basis.member.part_at(xy[at])
    ratio = _compression_steel(basis, part, whole[at])
    factor, slenderness = rules["creep"] / (1 + 50 * ratio), rules["span_over_deflection"]
    at, later = _largest(factor * sustained + whole - sustained)
    note = (
        f"{how}At once it moves {text(sag, 'length', 3)}, of which "
        f"{text(float(np.linalg.norm(sustained[at])), 'length', 3)} is sustained. Time adds "
        f"λΔ = {rounded(rules['creep'])} / (1 + 50 × {ratio:.4f}) = {factor:.2f} times that, and "
        "the rest of the load adds its own."
    )
    found = [(stretch.name, at, later, slenderness, "24.2.4.1 and Table 24.2.2", note)]
    if has_live:
        # One who relaxes the other limit has a roof, not a floor.
        limit = ACI_LIVE if slenderness >= ACI_AFTER else slenderness
        name, note = f"{stretch.name}, live load alone", "At once, as the live load is added."
        found.append((name, *_largest(whole - moved[0]), limit, "Table 24.2.2", note))
    for name, at, sag, limit, clause, note in found:
        note += f" The limit is {text(stretch.length, 'length')} / {rounded(limit)}."
        most, place = stretch.length / limit, point(xy[at])
        check = Check("deflection", name, sag, most, "length", f"{ACI}, {clause}", place, note)
        yield check if check.passed else _by_depth(basis, part, check)


def _compression_steel(basis: Basis, part: Part, moved: Floats) -> float:
    """Its ratio at midspan, or at the support of a cantilever (24.2.4.1.2)."""
    section = basis.member.typical_section(part)
    pressed = int((moved[1 - part.along] < 0) != part.is_cantilever)
    width = width_at(basis.model, np.array(section.at(abs(pressed - 0.01))))
    return section.ties[pressed].area / (width * section.ties[1 - pressed].effective_depth)


def _by_depth(basis: Basis, part: Part, check: Check) -> Check:
    """A beam as deep as Table 9.3.1.1 needs no calculation, unless the user sets a limit."""
    if basis.rules.clause("span_over_deflection") == GIVEN:
        return check
    ends = sum(basis.continuity(part))
    slenderness = ACI_CANTILEVER if part.is_cantilever else ACI_SLENDERNESS[ends]
    fy = max((fyk_of(bar.steel) for bar in basis.model.bars if not bar.stirrup), default=0.0)
    span = part.clear if part.is_cantilever else part.span
    least, text = span / slenderness * (0.4 + fy / PSI / 100_000), basis.units.text
    depth = basis.member.section(part, part.middle).depth
    if not fy or least > depth * (1 + 1e-9):
        return check
    sag, most = (text(own or 0.0, "length", 3) for own in (check.demand, check.limit))
    note = (
        f"These figures are depths: one of {text(span, 'length')} / {slenderness} × (0.4 + fy / "
        "100 ksi) needs no calculation, unless the beam carries partitions that could crack. If it "
        f"does, give span_over_deflection = 480. By calculation it deflects {sag}, against {most}."
    )
    clause = f"{ACI}, Table 9.3.1.1"
    return replace(check, demand=min(least, depth), limit=depth, clause=clause, note=note)
