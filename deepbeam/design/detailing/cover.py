"""The cover of each bar. Unless design.cover is given, the member is taken to be indoors."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import shapely

from deepbeam.design.codes.rules import GIVEN
from deepbeam.design.member.basis import ON_FACE, Basis
from deepbeam.design.records import Check, point
from deepbeam.design.steel.footings import goes_into_support
from deepbeam_base.arrays import Floats
from deepbeam_base.constants import INCH
from fem.member.cuts import PARALLEL
from fem.member.parts import Kind
from mesh.geometry import Point
from mesh.shapes import faces

DEVIATION = 10.0  # mm (EN 1992-1-1, 4.4.1.3(1))
COARSE, FOR_COARSE = 32.0, 5.0  # mm: larger aggregate needs so much more for bond (Table 4.2)
ACI_WALL_COVER, ACI_WALL_BAR = 0.75 * INCH, 36.0  # for bars up to No. 11


def least_cover(basis: Basis, place: Point, diameter: float) -> tuple[float, str]:
    """With its working."""
    rules, text = basis.rules, basis.units.text
    least, is_given = rules["cover"], rules.clause("cover") == GIVEN
    more = FOR_COARSE * ((basis.spec.concrete.aggregate or 0.0) > COARSE)
    bond = diameter + more if diameter and not rules.is_aci else 0.0
    coarse = f" and {text(more, 'length', 3)} for the coarse aggregate" * bool(more)
    or_bar = f", or the diameter of {text(diameter, 'length')}{coarse}" * bool(bond)
    if is_given:
        return max(least, bond), f"The least is design.cover{or_bar}."
    harsher = "For another exposure, or for fire, give design.cover."
    if rules.is_aci:
        kind = basis.kind_of(basis.member.part_at(place))
        is_slab = kind == Kind.SLENDER_BEAM and rules.web_ratio == 0
        least = (
            ACI_WALL_COVER if (is_slab or kind == Kind.WALL) and diameter <= ACI_WALL_BAR else least
        )
        return least, f"The least is for concrete away from weather and ground. {harsher}"
    working = (
        f"The least is {text(least - DEVIATION, 'length', 3)} for class XC1{or_bar}, plus "
        f"{text(DEVIATION, 'length', 3)} for deviation. {harsher}"
    )
    return max(least, bond + DEVIATION), working


def cover_checks(basis: Basis) -> Iterator[Check]:
    edges = np.vstack([faces(piece) for piece in shapely.get_parts(basis.member.shape)])
    clause = basis.rules.clause("cover")
    for bar, detail in zip(basis.model.bars, basis.bars, strict=True):
        size = bar.diameter or 0.0  # a diameter that was only assumed fails nothing
        if not bar.stirrup:
            found = list(_covers(basis, np.array(bar.points), size, edges))
        else:
            found = [(detail.cover, size, bar.points[0])] * detail.has_cover
        for cover, diameter, place in found:
            least, note = least_cover(basis, place, diameter)
            yield Check("cover", bar.name, least, max(cover, 0.0), "length", clause, place, note)


def _covers(
    basis: Basis, path: Floats, size: float, edges: Floats
) -> Iterator[tuple[float, float, Point]]:
    """Beside a bar and beyond each tip: the cover, the diameter that bond needs, and the place."""
    line, lines = shapely.LineString(path), shapely.linestrings(edges)
    gaps, beside = shapely.distance(line, lines), np.ones(len(edges), bool)
    run = np.diff(edges, axis=1)[:, 0]
    for tip, behind in (path[:2], path[:-3:-1]):
        way = (tip - behind) / np.linalg.norm(tip - behind)
        to_tip = shapely.distance(shapely.Point(tip), lines)
        is_parallel = np.abs(run @ way) > PARALLEL * np.linalg.norm(run, axis=1)
        ahead = (to_tip <= gaps + 1e-6) & (~is_parallel | (to_tip < ON_FACE))
        # A bar that lies along a face has no cover, though its tips are on that face too.
        ahead &= shapely.distance(shapely.Point((tip + behind) / 2), lines) > ON_FACE
        beside &= ~ahead
        runs_on = to_tip.min() < ON_FACE or goes_into_support(basis.model, point(tip))
        if ahead.any() and not runs_on:
            yield float(to_tip[ahead].min()), 0.0, point(tip)
    if beside.any():
        nearest = np.flatnonzero(beside)[gaps[beside].argmin()]
        place = shapely.shortest_line(line, lines[nearest]).coords[0]
        yield float(gaps[nearest]) - size / 2, size, (place[0], place[1])
