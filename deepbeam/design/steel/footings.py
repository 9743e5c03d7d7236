"""Bars that go on into a fixed support, as into a footing that the model leaves out."""

from __future__ import annotations

from dataclasses import replace
from math import dist

import numpy as np

from deepbeam.design.member.basis import Detail
from deepbeam_base.arrays import Floats
from fem.member.cuts import PARALLEL
from fem.member.spans import is_built_in
from fem.model import AnalysisModel, Bar
from mesh.cells import project
from mesh.geometry import Contact, Point

AT_SUPPORT = 25.0  # mm: an end so near a held stretch goes on into it


def goes_into_support(model: AnalysisModel, tip: Point) -> bool:
    held = (support.contact for support in model.supports if is_built_in(support))
    return any(dist(tip, _nearest(contact, np.array(tip))) < AT_SUPPORT for contact in held)


def into_supports(model: AnalysisModel, bar: Bar, detail: Detail) -> Bar:
    """A bar that stops at its cover from a fixed support is drawn on to it."""
    points = np.array(bar.points)
    reach = detail.cover + detail.diameter if bar.stirrup else AT_SUPPORT
    for held in (s.contact for s in model.supports if is_built_in(s) and len(s.fixed) > 1):
        for tip, inner in ((0, 1), (-1, -2)):
            foot, run = _nearest(held, points[tip]), points[tip] - points[inner]
            gap = dist(foot, points[tip])
            if gap < reach and (foot - points[tip]) @ run > PARALLEL * gap * np.linalg.norm(run):
                points[tip] = foot
    return replace(bar, points=tuple(map(tuple, points.tolist())))


def _nearest(held: Contact, xy: Floats) -> Floats:
    start, end = np.array(held.start), np.array(held.end)
    return start + project(xy, start, end)[0] * (end - start)
