"""What was checked: the parts of the member, its steel, its materials and its factors."""

from __future__ import annotations

import math

import numpy as np
import shapely

from deepbeam.design.codes.materials import fcd_of, fck_of, fyd_of, fyk_of, strut_strengths
from deepbeam.design.codes.rules import GIVEN, USUAL_BETA
from deepbeam.design.field import Field
from deepbeam.design.loading.combinations import own_cases
from deepbeam.design.member.basis import LIVE, Basis
from deepbeam.design.steel.schedule import ENDS, Item, mass_in, schedule_of, size_text
from deepbeam.report.verification.tables import NONE, Table, extent, number
from deepbeam.units import Units, rounded
from deepbeam.views.charts.verification.arrangement import MOST_STATIONS
from fem.member.parts import Kind
from mesh.geometry import Circle


def parts_table(basis: Basis) -> Table:
    units, sizes = basis.units, [">Span", ">Clear", ">Depth h", ">Width b"]
    table = Table(["Part", "Kind", "Section at", "Main bars there", *sizes], wide=3)
    for part in basis.member.parts:
        section = basis.member.typical_section(part)
        ties = [
            f"{face} {units.text(tie.area, 'area')}, "
            f"d = {units.text(tie.effective_depth, 'length')}"
            for face, tie in zip(part.sides, section.ties, strict=True)
            if tie.area
        ]
        lengths = (part.span, part.clear, section.depth, section.width)
        table.add(
            part.name,
            str(basis.kind_of(part)),
            f"{'xy'[part.along]} = {number(round(section.station, 2), 'length', units, 5)}",
            "\n".join(ties) or "none",
            *(number(round(length, 2), "length", units, 5) for length in lengths),
        )
    return table


def shape_notes(basis: Basis) -> list[str]:
    """The sizes for which a drawing may have no room."""
    units, geometry, notes = basis.units, basis.model.geometry, []
    outline = shapely.Polygon(geometry.outline)
    if not outline.equals(outline.envelope) and len(geometry.outline) <= 2 * MOST_STATIONS:
        notes.append(f"The corners are at {', '.join(map(units.point, geometry.outline))}.")
    for hole in geometry.holes:
        if isinstance(hole, Circle):
            size, middle = units.text(hole.diameter, "length"), units.point(hole.centre)
            notes.append(f"There is an opening of {size} in diameter at {middle}.")
        else:
            notes.append(f"There is an opening within {_box(basis, np.array(hole))}.")
    return notes


def schedule_table(basis: Basis) -> Table:
    units, items = basis.units, schedule_of(basis)
    sizes = [">Number", ">Size", ">Area", ">Spacing", ">Length"]
    table = Table(["Mark", "Name and place", *sizes, "Ends", "Grade", ">Mass"], wide=1)
    for item in items:
        count = str(item.count or NONE)
        if item.is_web and item.bars:
            legs = f" × {item.count} leg{'s' * (item.count != 1)}" if item.count else ""
            count = f"{len(item.bars)}{legs}"
        table.add(
            str(item.mark),
            item.name,
            count,
            size_text(item, units) or NONE,
            f"{item.ratio:.3%}" if item.ratio else number(item.area, "area", units),
            "smeared" if item.ratio else number(item.spacing, "length", units),
            extent(*item.lengths, units) if item.lengths else NONE,
            ", ".join(dict.fromkeys(ENDS.get(end, end) for end in item.ends or ())) or NONE,
            item.grade,
            _mass(item.mass, units),
            note=_place(basis, item),
        )
    table.add("", "In all", *[""] * 7, _mass(sum(item.mass for item in items), units))
    return table


def _mass(kilograms: float, units: Units) -> str:
    return "{:.1f} {}".format(*mass_in(units, kilograms))


def _place(basis: Basis, item: Item) -> str:
    model, units = basis.model, basis.units
    if item.web is not None:
        web = model.web_steel[item.web]
        within = _box(basis, np.array(web.polygon)) if web.polygon else "throughout"
        return f"at {rounded(math.degrees(web.angle))}° to x, {within}"
    points = np.vstack([model.bars[index].points for index in item.bars])
    if item.is_web or not np.ptp(points, axis=0).all() or len(points) > MOST_STATIONS:
        return _box(basis, points)
    return " to ".join(map(units.point, points))


def _box(basis: Basis, points: np.ndarray) -> str:
    x, y = (extent(own.min(), own.max(), basis.units) for own in points.T)
    return f"x = {x}, y = {y}"


def concrete_table(basis: Basis) -> Table:
    model, rules, units = basis.model, basis.rules, basis.units
    strengths = [">f_ck", ">f_cd = α_cc f_ck / γ_c"]
    strengths = [">f′_c", ">φ 0.85 f′_c"] if rules.is_aci else strengths
    struts = [">Strut, f_c0", ">Least, f_c,min"] * (not rules.is_assessment)
    table = Table(["Concrete", *strengths, *struts, ">f_cm", ">f_ctm", ">E_c"])
    names = ["member", *(zone.region.name for zone in model.zones)]
    for name, own in zip(names, model.concretes, strict=True):
        design = (
            fck_of(own),
            fcd_of(rules, fck_of(own)),
            *strut_strengths(rules, own)[: len(struts)],
        )
        table.add(name, *(number(v, "stress", units) for v in (*design, own.fc, own.ft, own.E)))
    return table


def steel_table(basis: Basis, field: Field | None) -> Table:
    """Under ACI a bar's strength depends on the part that it is in, which a field knows."""
    rules, units, marks = basis.rules, basis.units, dict[tuple[str, ...], list[str]]()
    for item in schedule_of(basis):
        design = [fyd_of(rules, item.steel, item.is_web)]
        if field and item.bars:
            own = field.bar_strength[np.isin(field.layout.piece_bar, item.bars)]
            design = list(np.unique(own)) or design
        fyd = " or ".join(number(value, "stress", units) for value in design)
        fyk, modulus = (number(v, "stress", units) for v in (fyk_of(item.steel), item.steel.E))
        marks.setdefault((item.grade, fyk, fyd, modulus), []).append(str(item.mark))
    strengths = [">f_y", ">φ f_y"] if rules.is_aci else [">f_yk", ">f_yd = f_yk / γ_s"]
    table = Table(["Steel", "Marks", *strengths, ">E_s"], wide=1)
    for (grade, *values), own_marks in marks.items():
        table.add(grade, ", ".join(own_marks), *values)
    return table


def factors_table(basis: Basis) -> Table:
    rules, table = basis.rules, Table(["Key", "Meaning", ">Value", "Source"], wide=1)
    for key, own in rules.provisions.items():
        if key not in _unused(basis):
            is_length = key in ("crack_width", "cover")
            value = basis.units.text(own.value, "length") if is_length else rounded(own.value)
            table.add(key, own.meaning, value, own.clause)
    if rules.least_gamma_Rd:
        table.add("gamma_Rd", "least model factor", rounded(rules.least_gamma_Rd), GIVEN)
    if rules.web_ratio is not None:
        table.add("web_ratio", "least web steel", f"{rules.web_ratio:.3%}", GIVEN)
    return table


def _unused(basis: Basis) -> set[str]:
    rules, own = basis.rules, {table.type for table in basis.design.combinations}
    kinds = {basis.kind_of(part) for part in basis.member.parts}
    unused = {
        ("beta",): not rules.is_assessment and rules["beta"] == USUAL_BETA,
        ("gamma_G", "gamma_G_inf", "gamma_Q"): "strength" in own,
        ("psi_0",): len(own) == 2 or LIVE not in basis.cases or not own_cases(basis),
        ("psi_2",): "service" in own or LIVE not in basis.cases,
        ("phi_flexure",): Kind.SLENDER_BEAM not in kinds,
    }
    return {key for keys, holds in unused.items() if holds for key in keys}
