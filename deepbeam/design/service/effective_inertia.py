"""ACI's immediate deflection (24.2.3): a run's moments over Ec Ie, integrated twice.

A run alone is too stiff just after cracking, since its cracks still carry tension there.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.integrate import cumulative_trapezoid

from deepbeam.design.codes.materials import ACI_RUPTURE, fck_of, root_of
from deepbeam.design.field import section_forces
from deepbeam.design.member.basis import Basis
from deepbeam_base.arrays import Floats
from deepbeam_base.constants import PSI
from fem.member.description import CrossSection
from fem.member.parts import Kind, Part
from fem.member.spans import bearings
from fem.solution import Solution

STATIONS, STRIPS, POINTS = 33, 100, 1001  # along a part, across a section, and along the member
STEEL_MODULUS = 29e6 * PSI  # 20.2.2.2


@dataclass(frozen=True)
class Bending:
    x: Floats
    rise: Floats  # (the run's frames, x), from the line of the supports
    workings: dict[str, str]  # by the name of each part
    is_whole: bool  # whether bending is all: no deep part, column, haunch or large opening


def bending_of(basis: Basis, run: Solution, whole: int) -> Bending | None:
    """From frame `whole` on, the cracks are that frame's. None if the member is no line of beams,
    or cracks where it has no tie."""
    member = basis.member
    beams = sorted((part for part in member.parts if part.along == 0), key=lambda part: part.start)
    if not beams or any(a.end > b.start + 1 for a, b in pairwise(beams)):
        return None
    frames = [run.frame(step) for step in run.steps]
    stations, curvatures, workings, is_whole = [], [], {}, len(beams) == len(member.parts)
    for part in beams:
        places = np.linspace(part.start, part.end, STATIONS)
        sections = [member.section(part, float(at)) for at in places]
        moments = np.array([section_forces(run, frame, sections).moment for frame in frames])
        found = [_stiffness(basis, run, part, sections, own) for own in moments[: whole + 1]]
        found += found[-1:] * (len(frames) - len(found))
        if not all(stiffness for stiffness, _ in found):
            return None
        stations.append(places)
        curvatures.append(moments / [[stiffness] for stiffness, _ in found])
        workings[part.name] = found[-1][1]
        is_whole &= part.kind == Kind.SLENDER_BEAM
        is_whole &= all(own.solid > 0.8 * part.depth for own in sections)
    x = np.linspace(member.outline.bounds[0], member.outline.bounds[2], POINTS)
    seats = np.mean(bearings(basis.model), axis=1)
    rises = [
        _rise(x, np.interp(x, np.hstack(stations), own, 0, 0), seats)
        for own in np.hstack(curvatures)
    ]
    return Bending(x, np.array(rises), workings, is_whole)


def _rise(x: Floats, curvature: Floats, seats: Floats) -> Floats:
    """An overhang turns with the span beside it, and a member on one support does not turn."""
    slope = cumulative_trapezoid(curvature, x, initial=0)
    rise = cumulative_trapezoid(slope, x, initial=0)
    held = np.interp(seats, x, rise)
    turns = np.diff(held) / np.diff(seats) if len(seats) > 1 else np.interp(seats, x, slope)
    beyond = turns[0] * np.minimum(x - seats[0], 0) + turns[-1] * np.maximum(x - seats[-1], 0)
    return rise - np.interp(x, seats, held) - beyond


def _stiffness(
    basis: Basis, run: Solution, part: Part, sections: list[CrossSection], moments: Floats
) -> tuple[float, str]:
    """Ec Ie in the middle of a span, or at the support of a cantilever (24.2.3.7)."""
    first, last = (0, STATIONS) if part.is_cantilever else (STATIONS // 4, STATIONS * 3 // 4 + 1)
    sagging = moments[first:last] * (-1 if moments[STATIONS // 2] < 0 else 1)
    row = first + int(sagging.argmax())
    section, moment, units = sections[row], float(moments[row]), basis.units
    side, modulus = int(moment < 0), run.model.concrete.E
    depths = (np.arange(STRIPS) + 0.5) / STRIPS * section.depth  # from the face in compression
    strips = basis.member.widths(section.strips(1 - side, STRIPS)) * section.depth / STRIPS
    centroid = strips @ depths / strips.sum()
    gross = strips @ (depths - centroid) ** 2
    rupture = ACI_RUPTURE * root_of(fck_of(basis.model.concrete))
    cracking = rupture * gross / (section.depth - centroid)
    tie, other, ratio = section.ties[side], section.ties[1 - side], STEEL_MODULUS / modulus
    steel = np.array([ratio * tie.area, (ratio - 1) * other.area])
    levels = np.array([tie.effective_depth, section.depth - other.effective_depth])
    pressed = np.maximum(depths[:, None] - depths, 0.0) @ strips
    axis = np.interp(0.0, pressed + (depths[:, None] - levels) @ steel, depths)
    cracked = strips @ np.maximum(axis - depths, 0.0) ** 2 + steel @ (levels - axis) ** 2
    whole = min(2 / 3 * cracking / max(abs(moment), 1.0), 1.0) ** 2
    if whole < 1 and not tie.area:
        return 0.0, ""
    effective = gross if whole == 1 else min(1 / (whole / gross + (1 - whole) / cracked), gross)
    working = (
        f"With Ma = {units.text(abs(moment), 'moment', 3)}, Mcr = "
        f"{units.text(cracking, 'moment', 3)} and Icr = {cracked / gross:.3f} Ig, Table 24.2.3.5 "
        f"gives Ie = {effective / gross:.3f} Ig. Ec is {units.text(modulus, 'stress', 3)}. "
    )
    return float(modulus * effective), working
