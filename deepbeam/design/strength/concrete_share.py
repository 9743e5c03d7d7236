"""The concrete's share of the shear, in a stress field that has no tension to carry it."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby
from math import pi

import numpy as np
import shapely

from constitutive.properties import Steel
from deepbeam.design.codes.web_shear import LEVER_ARM, shear_strength
from deepbeam.design.member.basis import Basis
from deepbeam.design.member.webs import Webs
from fem.member.parts import Kind
from fem.model import AnalysisModel, WebSteel

SHARE = "the concrete's share of the shear"
SHARE_SLOPE = 2.0  # cot(theta), at which the field carries it: the tie's force shifts by about d
SMALL_OPENING = 0.25  # of the depth: beside a taller one the concrete has no share
TIED = Steel.with_defaults(400.0)


def concrete_shares(basis: Basis, model: AnalysisModel) -> Iterator[WebSteel]:
    """Smeared stirrups that stand for the shear which the code lets a slender web carry by itself.

    They stop a depth short of a nib, a hung load or an opening, where only steel may hold.
    """
    member = basis.member
    hung = [
        shapely.LineString([load.contact.start, load.contact.end])
        for load in model.loads
        if not shapely.contains_xy(member.shape, *np.add(load.contact.centre, load.direction))
        and shapely.contains_xy(member.shape, *np.subtract(load.contact.centre, load.direction))
    ]
    nibs = [part.shape for part in member.parts if part.kind == Kind.DAPPED_END]
    for part in member.parts:
        if part.kind not in (Kind.SLENDER_BEAM, Kind.COLUMN, Kind.WALL):
            continue
        webs, along = basis.webs[part.name], part.along
        shares = np.array([_share(basis, webs, row) for row in range(len(webs.stations))])
        large = [s.station for s in webs.sections if s.solid < (1 - SMALL_OPENING) * s.depth]
        near = [own for own in (*hung, *nibs) if own.distance(part.shape) < 1]
        bare = [own.bounds[along::2] for own in near] + [(at, at) for at in large]
        counts = webs.is_clear & (shares > 0)
        for low, high in bare:
            counts &= (webs.stations < low - part.depth) | (webs.stations > high + part.depth)
        box = np.reshape(part.shape.bounds, (2, 2))
        for count, group in groupby(range(len(counts)), counts.__getitem__):
            rows = list(group)
            if count and len(rows) > 1:
                ends = np.r_[box[0, along], webs.stations[1:-1], box[1, along]][[rows[0], rows[-1]]]
                corners = box.copy()
                corners[:, along] = ends
                polygon = tuple(shapely.box(*corners.ravel()).exterior.coords[:-1])
                width = min(webs.sections[row].width for row in rows) / model.thickness
                ratio = width * shares[rows].max() / (LEVER_ARM * SHARE_SLOPE * TIED.fy)
                yield WebSteel(SHARE, round(ratio, 9), pi / 2 * (1 - along), TIED, polygon)


def _share(basis: Basis, webs: Webs, row: int) -> float:
    """Under either moment. The Eurocode gives none beside the least stirrups."""
    found = (webs.web(row, moment) for moment in (1.0, -1.0))
    is_aci = basis.rules.is_aci
    counted = (web for web in found if is_aci or not web.has_least)
    return max(
        (shear_strength(basis.rules, web, basis.units).concrete for web in counted), default=0.0
    )
