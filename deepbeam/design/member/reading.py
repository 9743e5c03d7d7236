"""The basis of a model file, and what had to be assumed for it."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import replace

import shapely

from constitutive.properties import Concrete, Steel
from deepbeam.design.codes.rules import ACI, STRESS_FIELD, rules_of
from deepbeam.design.member.basis import (
    ON_FACE,
    THICK_COVER,
    Basis,
    Detail,
    End,
    case_name,
    with_concretes,
)
from deepbeam.design.member.drawn_stirrups import with_drawn_stirrups
from deepbeam.modelfile import schema
from deepbeam.modelfile.grades import CONCRETE_MARGIN, DUCTILITY, characteristic_fc
from deepbeam.modelfile.resolve.model import Resolved
from deepbeam.summary.targets import listed
from deepbeam.units import Units
from deepbeam_base.constants import GRAVITY
from deepbeam_base.errors import InputError
from fem.model import Bar, WebSteel
from mesh.geometry import Point
from mesh.shapes import concrete_shape

REINFORCED_DENSITY = 25e-6 / GRAVITY  # 25 kN/m3 (EN 1991-1-1, Table A.1)
USUAL_COVER = 40.0  # mm
LARGEST_BAR = 40.0  # mm: the most that is assumed of bars given by their area
SMEARED_SPACING = 300.0  # mm: the widest that either code allows in a deep beam


def basis_of(resolved: Resolved) -> Basis:
    resolved = with_drawn_stirrups(resolved)
    spec, model = resolved.spec, resolved.model
    if spec.design is None:
        raise InputError('design is missing. Add a [design] table with code = "EN 1992-1-1".')
    cover = max((table.cover or 0.0 for table in spec.stirrups), default=0.0) or USUAL_COVER
    bars = list(zip(model.bars, resolved.bar_entries, strict=True))
    webs = list(zip(model.web_steel, resolved.web_entries, strict=True))
    tips = Counter((id(own), bar.points[end]) for bar, own in bars for end in (0, -1))
    self_weight = model.analysis.self_weight
    if spec.design.code != ACI:
        model = with_concretes(spec, model, _reinforced)
    return Basis(
        model=replace(
            model,
            bars=tuple(replace(bar, steel=_ductile(bar.steel, own)) for bar, own in bars),
            web_steel=tuple(replace(web, steel=_ductile(web.steel, own)) for web, own in webs),
            gauges=(),
            measured=(),
        ),
        rules=rules_of(spec.design),
        cases=tuple(case_name(entry.case or "") for entry in resolved.load_entries),
        bars=tuple(_of_bar(bar, entry, cover, tips) for bar, entry in bars),
        smeared=tuple(_of_web(web, model.thickness, cover) for web in model.web_steel),
        design=spec.design,
        load_entries=resolved.load_entries,
        self_weight=self_weight,
        assumed=tuple(_assumed(resolved, cover, self_weight)),
        spec=spec,
    )


def _reinforced(concrete: Concrete, table: schema.Concrete) -> Concrete:
    """A run's density is that of plain concrete, and of ACI's 150 lb/ft3."""
    return concrete if table.density else replace(concrete, density=REINFORCED_DENSITY)


def _ductile(steel: Steel, entry: schema.Reinforcement) -> Steel:
    """A bare fyk promises less hardening than a run's default."""
    if entry.fyk is None or entry.fyk.ductility or entry.fu:
        return steel
    ratio, strain = DUCTILITY["B"]
    if entry.rupture_strain or steel.hardening_strain >= strain:
        strain = steel.rupture_strain
    return replace(steel, fu=ratio * steel.fy, rupture_strain=strain)


def _of_bar(
    bar: Bar, entry: schema.Reinforcement, cover: float, tips: Counter[tuple[int, Point]]
) -> Detail:
    diameter = bar.diameter or min(math.sqrt(2 * bar.area / math.pi), LARGEST_BAR)
    count = max(round(bar.area / (math.pi * diameter**2 / 4)), 1)
    if isinstance(entry, schema.Stirrups):
        return Detail(
            diameter, count, entry.cover or cover, entry.spacing, has_cover=bool(entry.cover)
        )
    assert isinstance(entry, schema.Bar)
    good = entry.bond_condition == "good" if entry.given("bond_condition") else None
    ends: list[End] = [
        "continued" if tips[id(entry), bar.points[end]] > 1 else entry.ends[end] for end in (0, -1)
    ]
    return Detail(diameter, count, cover, None, (ends[0], ends[1]), good)


def _of_web(web: WebSteel, width: float, cover: float) -> Detail:
    area = web.ratio * width * SMEARED_SPACING
    return Detail(math.sqrt(2 * area / math.pi), 2, cover, SMEARED_SPACING)


def _assumed(resolved: Resolved, cover: float, self_weight: bool) -> list[str]:
    spec, model, units = resolved.spec, resolved.model, Units(resolved.model.units)
    entries = [*spec.bars, *spec.stirrups]
    unsized = list(dict.fromkeys(bar.name for bar in model.bars if not bar.diameter))
    smeared = list(dict.fromkeys(web.name for web in model.web_steel))
    concretes = [spec.concrete, *(zone.concrete for zone in spec.zones if zone.concrete)]
    fck = listed([units.text(characteristic_fc(own.fc), "stress") for own in concretes if own.fc])
    outline = concrete_shape(model.geometry).boundary
    uncovered = [
        bar.name
        for bar in model.bars
        if not bar.stirrup
        and outline.distance(shapely.MultiPoint([bar.points[0], bar.points[-1]])) < ON_FACE
    ]
    found = {
        f"fc is a mean, so fck is taken {units.text(CONCRETE_MARGIN, 'stress', 3)} lower, at "
        f"{fck}. If you meant the specified strength, write fck.": any(c.fc for c in concretes),
        "fy is a mean, so fyk is taken as fy / 1.1. If you meant the specified strength, write "
        "fyk.": any(entry.fy for entry in entries),
        "Steel with fy and no fu is taken to harden by 25%, which is more than a grade such as "
        "B500B promises.": spec.design
        and spec.design.safety_format != STRESS_FIELD
        and any(entry.fy and not entry.fu for entry in entries),
        "Steel with fyk but no grade or fu is taken as of ductility class B.": any(
            entry.fyk and not entry.fyk.ductility and not entry.fu for entry in entries
        ),
        f"With no diameter, {listed(unsized)} is taken as two bars side by side, or as more of "
        f"{units.text(LARGEST_BAR, 'length', 2)}. Give it for true crack widths and anchorage, and "
        "for the checks of clear spacing, fit and legs, which leave it out.": unsized,
        f"The cover at the ends of {listed(list(dict.fromkeys(uncovered)))} is not checked where "
        "they reach the outline. Give their real ends, unless they run on.": uncovered,
        f"For crack widths, the smeared steel of {listed(smeared)} is taken as two legs at "
        f"{units.text(SMEARED_SPACING, 'length', 2)}. Its spacing and cover are not "
        "checked.": smeared,
        f"Web steel with no cover is given {units.text(cover, 'length', 2)} for its crack "
        "widths. Its cover is not checked. The bars inside it are given the most room that the "
        f"code allows, and its legs are put {units.text(THICK_COVER, 'length', 2)} from the "
        "faces.": any(table.cover is None and table.ratio is None for table in spec.stirrups),
        "Self-weight is left out, because analysis.self_weight is false.": not self_weight,
        "The [[stages]] are not used: the loads of a combination rise together.": spec.stages,
    }
    return [sentence for sentence, holds in found.items() if holds]
