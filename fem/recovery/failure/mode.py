"""The failure mode: read from how the member moves as the load falls, and what gives way."""

from __future__ import annotations

from math import dist

import numpy as np

from deepbeam_base.arrays import Floats
from fem.ending import Cause
from fem.recovery.failure import parts
from fem.recovery.failure.axial import axial_failure
from fem.recovery.failure.events import COLLAPSED, carried, collapse_step
from fem.recovery.failure.giving_way import GOVERNS, GivingWay
from fem.recovery.failure.mechanism import find_mechanism
from fem.recovery.failure.steel_roles import HANGERS, MAIN_TIE, STIRRUPS, TIE, main_tie
from fem.recovery.limbs import has_joints
from fem.recovery.records import Event, Failure, Family
from fem.recovery.solved_member import SolvedMember
from mesh.cells import project
from mesh.geometry import Point

FAMILIES: dict[str, Family] = {
    "flexure": "flexure",
    "flexure-shear": "either",
    "diagonal tension": "shear",
    "shear compression": "shear",
    "bearing": "shear",
    "bar rupture": "flexure",
    "anchorage": "shear",
    "web crushing": "shear",
    "hanger yield": "shear",
    "tie yield": "flexure",
    "axial compression": "flexure",
    "axial tension": "flexure",
}
DUCTILE = 2.0  # deflection at the peak over that at yield: the flexural strength was reached
BEARING = 0.85  # of fc: the least pressure that can crush a bearing (ACI 318-19, 22.8.3)
LAST_RISE = 0.9  # of the peak: where the approach to it begins
SHEARING = 1 / 3  # of the work on that approach: a larger share in shear rules out flexure
THIN = 0.7  # of the widest part of its section: concrete narrower than this is a web
NEAR_RUPTURE = 0.5  # of the rupture strain, at the peak: with less, rupture was not the cause
PULLED_OUT = {"ribbed": 1.0, "plain": 0.1}  # mm: bond is at its strength (fib Model Code 2010)
CRACK_SHARES = (
    "Of the shear on the critical crack, the concrete could carry {:.0%}, the stirrups {:.0%} and "
    "a direct strut {:.0%}."
)
KNIFE_EDGE = (
    ", a knife edge, so this capacity depends on the element size and is not the member's: "
    "give it a plate."
)


def find_failure(member: SolvedMember, events: dict[str, Event | None]) -> Failure | None:
    if member.solution.status != "peak":
        return None
    collapse = _Collapse(member, events)
    return (
        collapse.rupture()
        or collapse.anchorage()
        or collapse.local_yield()
        or collapse.bearing()
        or collapse.critical_crack()
        or collapse.axial()
        or collapse.of_section()
    )


def _failure(
    mode: str, place: Floats, gave_way: str, *evidence: str, family: Family | None = None
) -> Failure:
    point: Point = (float(place[0]), float(place[1]))
    return Failure(mode, family or FAMILIES[mode], point, evidence, gave_way)


class _Collapse:
    """Compares the peak with the step by which the load has clearly fallen."""

    def __init__(self, member: SolvedMember, events: dict[str, Event | None]) -> None:
        self.member, self.layout, self.events = member, member.layout, events
        self.last = collapse_step(member)
        self.first = min(member.default_step, member.steps[max(len(member.steps) - 2, 0)])
        self.before, self.after = member.frame(self.first), member.frame(self.last)
        self.mechanism = find_mechanism(member, self.first, self.last)
        self.start = self._start_of_last_rise()
        self.giving = GivingWay(member, self.start, self.first, self.last)
        self.crushing = self.giving.fall.crushing

    def rupture(self) -> Failure | None:
        member, after = self.member, self.after
        limit = member.steel_property("rupture_strain")
        earlier, use = self.before.bar_strain / limit, after.bar_strain / limit
        broken = np.flatnonzero((use >= 1) & (use > earlier) & (earlier >= NEAR_RUPTURE))
        if not len(broken):
            return None
        broken = broken[use[broken] >= use[broken].max() * (1 - 1e-9)]
        piece = broken[self.layout.piece_ends[broken, :, 0].sum(axis=1).argmin()]
        bar = member.model.bars[self.layout.piece_bar[piece]]
        return _failure(
            "bar rupture",
            self.layout.piece_ends[piece].mean(axis=0),
            f"{parts.bar_words(member, piece)} broke",
            f"{bar.name} passed its rupture strain of {bar.steel.rupture_strain:.1%} "
            "as the load fell.",
            family=None if member.is_main_steel[piece] else "shear",
        )

    def anchorage(self) -> Failure | None:
        worst, found = 1.0, None
        for index, bar in enumerate(self.member.model.bars):
            if not bar.bond:
                continue
            pieces = np.flatnonzero(self.layout.piece_bar == index)
            for end, piece, inward in ((0, pieces[0], 1), (1, pieces[-1], -1)):
                earlier, slip = (inward * f.bar_slip[piece] for f in (self.before, self.after))
                use = slip / PULLED_OUT[bar.bond.surface]
                if bar.bond.ends[end] != "plated" and slip > 1.2 * earlier and use > worst:
                    worst = use * (1 + 1e-6)
                    found = _failure(
                        "anchorage",
                        self.layout.piece_ends[piece, end],
                        f"{parts.bar_words(self.member, piece)} pulled out",
                        f"The {bar.bond.ends[end]} end of {bar.name} pulled out as the load fell, "
                        f"by {use:.1f} times the slip at which bond reaches its strength.",
                    )
        return found

    def local_yield(self) -> Failure | None:
        """Of hangers, or of a tie other than the main one, whatever then breaks."""
        giving = self.giving
        if (steel := giving.leading_steel) is None or steel.role not in (HANGERS, TIE):
            return None
        return _failure(
            "hanger yield" if steel.role == HANGERS else "tie yield",
            steel.place,
            giving.steel_words,
            *giving.evidence,
            self._steel_evidence(self._ductility()),
        )

    def bearing(self) -> Failure | None:
        shares, contacts = self.mechanism.indentation, self.member.model.contacts
        if shares.sum() < GOVERNS or not self.crushing.any():
            return None
        under = np.zeros((len(contacts), len(self.crushing)), bool)
        for row, contact in zip(under, contacts, strict=True):
            start, end = np.array(contact.start), np.array(contact.end) + 1e-6
            reach = min(float(np.linalg.norm(end - start)), self.member.depth / 4)
            reach = max(reach, 2 * self.member.element_size)
            row[:] = project(self.layout.point_xy, start, end)[1] < reach
        if self.crushing[under.any(axis=0)].sum() < GOVERNS * self.crushing.sum():
            return None
        place = self.giving.centre(self.crushing * under.any(axis=0))
        near = parts.nearness(self.member, self.layout.point_xy, place)
        index = int(np.argmax(under @ (self.crushing * near)))
        pressure = self._pressure(index, under[index])
        if pressure < BEARING:
            return None
        return _failure(
            "bearing",
            place,
            self.giving.after_steel(f"the node at {contacts[index].name} crushed"),
            *self.giving.evidence,
            f"As the load fell, {shares.sum():.0%} of the work went into indenting the concrete.",
            f"It crushed at {contacts[index].name}"
            + (f", under a pressure of {pressure:.2f} fc." if pressure < np.inf else KNIFE_EDGE),
        )

    def _pressure(self, index: int, under: np.ndarray) -> float:
        """The mean on a contact at the peak, over fc; infinite at a knife edge."""
        member, curve = self.member, self.member.solution.curve
        forces = np.r_[np.hypot(*curve.reactions[self.first].T), np.abs(curve.forces[self.first])]
        contact = member.model.contacts[index]
        point = np.argmax(self.crushing * under)
        area = (
            dist(contact.start, contact.end) * self.layout.thickness[self.layout.point_cell[point]]
        )
        return forces[index] / area / member.concrete_property("fc")[point] if area else np.inf

    def critical_crack(self) -> Failure | None:
        """Unless the load had already fallen."""
        solution, ductility = self.member.solution, self._ductility()
        load, crack = carried(solution.curve), solution.ending.crack
        if solution.ending.cause != Cause.SHEAR_CRACK:
            return None
        if not self.member.is_dynamic and load[-2:].max() < COLLAPSED * load[solution.peak_step]:
            return None
        if crack:
            place, strength = np.mean([crack.foot, crack.head], axis=0), crack.strength
            shares = (part / strength for part in (crack.interlock, crack.stirrups, crack.strut))
            evidence = [CRACK_SHARES.format(*shares)]
        else:  # a result of format 1
            place, evidence = self.giving.centre((self.giving.rise + self.giving.fall).cracking), []
        return _failure(
            "flexure-shear" if ductility >= DUCTILE else "diagonal tension",
            place,
            f"{'the main tie yielded, then ' * (ductility >= DUCTILE)}a diagonal crack slid",
            *evidence,
            self._steel_evidence(ductility),
        )

    def axial(self) -> Failure | None:
        giving = self.giving
        if not (found := axial_failure(self.member, self.before, giving)):
            return None
        mode, words, evidence = found
        return _failure(mode, giving.place, words, *giving.evidence, evidence)

    def of_section(self) -> Failure:
        giving, ductility = self.giving, self._ductility()
        crushed, steel = giving.crushed, giving.leading_steel
        share = self.mechanism.shear + self.mechanism.indentation.sum()
        slides = share >= GOVERNS
        motion = [
            f"As the load fell, {share if slides else 1 - share:.0%} of the work went into "
            + ("shearing the member." if slides else "turning a hinge.")
        ]
        if self._is_hinge_of_frame():
            slides, motion = False, []
        evidence = [*giving.evidence, *motion, self._steel_evidence(ductility)]
        if crushed:
            evidence.insert(
                -1, f"The concrete that crushed had carried {crushed.strength:.2f} fc at the peak."
            )
        if steel and steel.role == STIRRUPS and ductility < DUCTILE:
            mode = "diagonal tension"
        elif ductility >= DUCTILE or not motion:
            mode = "flexure-shear" if slides else "flexure"
        elif slides:
            mode = self._shear_mode()
        else:
            mode, shearing = "flexure", find_mechanism(self.member, self.start, self.first).shear
            if self.crushing.any() and shearing >= SHEARING and self.events["diagonal_crack"]:
                mode = "shear compression"
                evidence.append(
                    f"The hinge is at the head of a diagonal crack: shearing took {shearing:.0%} "
                    "of the work just before the peak."
                )
        return _failure(mode, giving.place, giving.words, *evidence)

    def _is_hinge_of_frame(self) -> bool:
        """A frame on hinges sways as if its sections slid, so its steel must tell."""
        steel, crushed = self.giving.leading_steel, self.giving.crushed
        if not steel or steel.role != MAIN_TIE or (crushed and crushed.kind == parts.STRUT):
            return False
        return has_joints(self.member)

    def _shear_mode(self) -> str:
        crushed = self.giving.crushed
        if crushed is None:
            return "diagonal tension"
        is_sound = crushed.strength >= parts.SOUND
        if crushed.kind == parts.STRUT and (self._in_thin_web() or (not is_sound and self._held())):
            return "web crushing"
        return "shear compression" if is_sound else "diagonal tension"

    def _in_thin_web(self) -> bool:
        member, layout = self.member, self.layout
        offset = layout.point_xy - self.giving.place
        thickness = layout.thickness[layout.point_cell] * (member.point_region >= 0)
        section = np.abs(offset[:, member.along]) < member.element_size
        return thickness[np.hypot(*offset.T).argmin()] < THIN * thickness[section].max()

    def _held(self) -> bool:
        """Whether stirrups cross the crushed concrete, and none of them had yielded at the peak."""
        member, layout, before = self.member, self.layout, self.before
        is_stirrup = np.array([bar.stirrup for bar in member.model.bars], bool)[layout.piece_bar]
        crosses = is_stirrup & (np.abs(member.piece_direction[:, member.across]) > 0.5)
        use = before.bar_strain * member.steel_property("E") / member.steel_property("fy")
        places, uses = [layout.piece_ends.mean(axis=1)[crosses]], [use[crosses]]
        for index, web in enumerate(member.model.web_steel):
            if abs(np.sin(web.angle - member.along * np.pi / 2)) > 0.5:
                present = layout.web_ratio[index, layout.point_cell] > 0
                places.append(layout.point_xy[present])
                uses.append(before.web_strain[index, present] * web.steel.E / web.steel.fy)
        near = np.linalg.norm(np.vstack(places) - self.giving.place, axis=1) < member.depth / 2
        return bool(near.any() and np.concatenate(uses)[near].max() < 1)

    def _ductility(self) -> float:
        """The deflection at the peak over that at yield; 0 without yield."""
        yielded = self.events["yield"]
        if yielded is None:
            return 0.0
        at_peak = abs(self.member.solution.curve.deflection[self.first])
        return max(float(at_peak) / max(abs(yielded.deflection), 1e-9), 1.0)

    def _steel_evidence(self, ductility: float) -> str:
        main = main_tie(self.member)
        if ductility:
            steel = "main bars" if main.any() else "steel"
            return (
                f"The {steel} had yielded: the peak came at {ductility:.1f} times that deflection."
            )
        if not main.any():
            return "There are no main bars."
        use = (self.before.bar_stress / self.member.steel_property("fy"))[main].max(initial=0.0)
        if self.member.steel_property("is_frp")[main].all():
            return f"The main bars, of FRP, stood at {use:.0%} of their strength."
        return f"The main bars had not yielded: they stood at {use:.0%} of fy."

    def _start_of_last_rise(self) -> int:
        curve, steps = self.member.solution.curve, self.member.steps
        load = np.abs(curve.deflection) if self.member.is_dynamic else curve.load
        earlier = [s for s in steps if s < self.first and load[s] <= LAST_RISE * load[self.first]]
        return max(earlier, default=steps[0])
