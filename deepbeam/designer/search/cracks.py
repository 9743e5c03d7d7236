"""Which steel a crack's width depends on.

A width is a strain times a spacing. The spacing is set by the bar that the crack crosses, but the
strain by whichever steel carries the tension there. So a side bar's cracks are closed by the tie.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from deepbeam.design.records import Check, Findings
from fem.member.cuts import PARALLEL
from mesh.geometry import Point

# Each is the power of a crack's utilisation by which an area must grow. A carrier's own cracks
# close faster than its stress falls, since more steel also brings them closer together.
OWN, FOR_WEB, FOR_BAR = 0.7, 0.65, 0.3
THINNER = 0.65  # the power of a web bar's diameter to which its cracks are in proportion
NEAR = 0.3  # of the depth: steel so far off counts for half


class Cause(NamedTuple):
    name: str
    place: Point
    factor: float  # on its steel, for the crack to be at its limit
    is_crossed: bool  # by the crack, so that its diameter counts too


def causes(check: Check, findings: Findings, width: float = 1.0) -> Iterator[Cause]:
    """`width` is the share of the crack that other changes leave."""
    name, place, is_led = _carrier(check, findings)
    used = width * check.severity
    if name != check.name:
        yield Cause(name, place, used ** (FOR_WEB if is_led else FOR_BAR), False)
    if not is_led:
        yield Cause(check.name, check.place or place, used**OWN, True)


def _carrier(check: Check, findings: Findings) -> tuple[str, Point, bool]:
    """The entry with the most tension beside the crack, and where. Last, whether that is a tie and
    the crack is on a web bar, which is too light to change the strain."""
    basis, at = findings.basis, np.array(check.place)
    if check.name not in (bar.name for bar in basis.model.bars):  # it is smeared
        return check.name, (at[0], at[1]), False
    service = next(own for own in findings.service if own.combination.name == check.combination)
    lines = list(zip(basis.model.bars, service.short_term, strict=False))
    rows = [int(np.linalg.norm(along.xy - at, axis=1).argmin()) for _, along in lines]
    offsets = np.array([along.xy[row] for (_, along), row in zip(lines, rows, strict=True)]) - at
    runs = np.array([np.subtract(bar.points[1], bar.points[0]) for bar, _ in lines])
    ways, distances = runs / np.linalg.norm(runs, axis=1)[:, None], np.linalg.norm(offsets, axis=1)
    crossed = int(
        np.where([bar.name == check.name for bar, _ in lines], distances, np.inf).argmin()
    )
    reach, forces, places = NEAR * basis.member.part_at(at).depth, Counter[str](), {}
    for index in np.argsort(-distances):
        bar, along = lines[index]
        is_beside = abs(offsets[index] @ ways[crossed]) < reach / 2
        if is_beside and abs(ways[index] @ ways[crossed]) > PARALLEL:
            path = shapely.LineString([at, at + offsets[index]])
            if index == crossed or basis.member.shape.covers(path):
                weight = 1 / (1 + (distances[index] / reach) ** 2)
                forces[bar.name] += weight * bar.area * along.stress[rows[index]]
                places[bar.name] = tuple(at + offsets[index])
    name = max(forces, key=forces.__getitem__)
    is_tie = not next(bar.stirrup for bar, _ in lines if bar.name == name)
    return name, places[name], is_tie and lines[crossed][0].stirrup
