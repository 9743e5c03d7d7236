"""The stress field of one combination: the member as the code sees it, and its limits."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from math import inf

import numpy as np
import shapely

from constitutive.properties import Concrete
from deepbeam.design.codes.materials import (
    ACI_BARE_STRUT,
    ACI_CAP_STRUT,
    ACI_WEB_RATIO,
    between_cracks,
    fyd_of,
    strut_strengths,
    ultimate_strain,
)
from deepbeam.design.codes.web_shear import BY_TRUSS_ALONE
from deepbeam.design.field import Field
from deepbeam.design.member.basis import Basis
from deepbeam.design.steel.bar_ends import bonded_ends, developed
from deepbeam.design.steel.footings import into_supports
from deepbeam.design.steel.pieces import Pieces, bar_strengths
from deepbeam.design.strength.concrete_share import concrete_shares
from deepbeam_base.arrays import Floats
from fem.discretisation.discretise import discretise
from fem.member.parts import Kind, Part
from fem.model import AnalysisModel, WebSteel
from fem.solution import Layout, Solution
from fem.stress_field.cover import free_corners
from fem.stress_field.limit_load import limit_load
from fem.stress_field.materials import Limits
from mesh.cells import centres

CHORD_DEPTH = 2.5  # times a bar's distance from the face: the concrete that it cracks


def stress_field(
    basis: Basis, loaded: AnalysisModel, only: Sequence[Part] = ()
) -> tuple[Solution, Field | None]:
    """The field is None if none was found. With `only`, the member is elastic but for those parts
    and one depth beyond them."""
    model = _at_design_strength(basis, loaded)
    discretisation = discretise(model)
    layout = discretisation.layout
    pieces, ends = Pieces(model, layout), bonded_ends(basis, model, layout)
    strength = bar_strengths(basis, pieces)
    anchored = developed(basis.rules, ends, strength, with_bearings=False)
    spacing, strain = _bar_limits(basis, layout, pieces)
    web_strain = [
        between_cracks(web.steel, basis.model.concrete, web.ratio, 0.0)[1]
        for web in basis.model.web_steel
    ]
    reach = max(part.depth for part in basis.member.parts if part.along == 0) if only else 0.0
    checked = shapely.union_all([part.shape.buffer(reach) for part in only])
    corners = free_corners(basis.member, discretisation.mesh.size)
    middles = centres(layout.nodes, layout.cells)
    limits = Limits(
        least_nu=_least_nu(basis, layout),
        concrete_strain=min(ultimate_strain(basis.rules, own) for own in basis.model.concretes),
        bar_strength=anchored,
        bar_strain=np.where(anchored < strength, inf, strain),
        crack_spacing=spacing,
        web_strain=np.array(web_strain + [inf] * (len(model.web_steel) - len(web_strain))),
        elastic=shapely.contains_xy(corners, middles)
        | (bool(only) & ~shapely.contains_xy(checked, middles)),
    )
    found = limit_load(discretisation, limits)
    if found.multiple is None:
        return found.solution, None
    return found.solution, Field(basis, found.solution, found.multiple, found.concrete_strength)


def _at_design_strength(basis: Basis, model: AnalysisModel) -> AnalysisModel:
    """A bar's bond and a bearing's width are left to the limits and the checks that have them."""
    rules = basis.rules

    def concrete(mean: Concrete) -> Concrete:
        return replace(mean, fc=strut_strengths(rules, mean)[0], Gf=inf)

    def smeared(web: WebSteel) -> WebSteel:
        return replace(web, steel=replace(web.steel, fy=fyd_of(rules, web.steel, is_web=True)))

    return replace(
        model.with_materials(concrete),
        bars=tuple(
            replace(into_supports(model, bar, detail), bond=None)
            for bar, detail in zip(model.bars, basis.bars, strict=True)
        ),
        web_steel=(*map(smeared, model.web_steel), *concrete_shares(basis, model)),
        supports=tuple(replace(s, contact=replace(s.contact, width=None)) for s in model.supports),
        loads=tuple(replace(own, contact=replace(own.contact, width=None)) for own in model.loads),
        field_seed=None,
    )


def _least_nu(basis: Basis, layout: Layout) -> Floats:
    """Per cell. ACI leaves less to a strut that has neither web steel nor a check of its shear."""
    struts = np.array([strut_strengths(basis.rules, own) for own in basis.model.concretes])
    found, member = (struts[:, 1] / struts[:, 0])[np.maximum(layout.region, 0)], basis.member
    for part in member.parts if basis.rules.is_aci else ():
        within = shapely.contains_xy(part.shape, centres(layout.nodes, layout.cells))
        if part.kind == Kind.PILE_CAP:
            found[within] = ACI_CAP_STRUT
        elif part.kind in BY_TRUSS_ALONE:
            middle = member.section(part, part.middle).at()
            ratios = (sum(own.ratio for own in member.web_steel(middle, axis)) for axis in (0, 1))
            found[within & (max(ratios) < ACI_WEB_RATIO)] = ACI_BARE_STRUT
    return found


def _bar_limits(basis: Basis, layout: Layout, pieces: Pieces) -> tuple[Floats, Floats]:
    """Per piece: the spacing of the cracks, and the largest mean strain."""
    model, boundary = basis.model, basis.member.shape.boundary
    found = np.zeros((len(model.bars), 2))
    for index, (bar, detail) in enumerate(zip(model.bars, basis.bars, strict=True)):
        own = pieces.of(index)
        piece = own[len(own) // 2]
        inside = boundary.distance(shapely.Point(pieces.middle[piece]))
        height = detail.spacing or CHORD_DEPTH * max(inside, detail.diameter)
        concrete = model.concrete_of(layout.region[layout.piece_cell[piece]])
        ratio = bar.area / (pieces.width[piece] * height)
        found[index] = between_cracks(bar.steel, concrete, ratio, detail.diameter)
    return found[pieces.bar, 0], found[pieces.bar, 1]
