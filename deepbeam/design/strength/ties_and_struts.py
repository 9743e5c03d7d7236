"""How hard the steel and the concrete of a stress field work, and what gives way at its limit."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import shapely

from deepbeam.design.codes.materials import strut_strengths
from deepbeam.design.field import Field
from deepbeam.design.member.basis import Basis
from deepbeam.design.records import Check, point
from deepbeam_base.arrays import Floats
from mesh.geometry import Point

AT_LIMIT = 0.99  # of its strength: what is stressed so far is plastic


def tie_checks(basis: Basis, field: Field) -> Iterator[Check]:
    """For each bar and each smeared layer that is in tension."""
    text, clause = basis.units.text, basis.rules.cite("6.5.3", "23.7.2")
    stress, strain = field.bar_stress, field.at_limit.bar_strain
    for index, bar in enumerate(basis.model.bars):
        own, kind = field.pieces.of(index), "stirrups" if bar.stirrup else "tie"
        at = own[_hardest(stress[own] / field.bar_strength[own], strain[own])]
        if stress[at] > 0:
            note = f"{text(stress[at] * bar.area, 'force')} in {text(bar.area, 'area')}."
            limit, place = field.bar_strength[at], point(field.pieces.middle[at])
            yield Check(kind, bar.name, stress[at], limit, "stress", clause, place, note)
    for index, web in enumerate(basis.model.web_steel):
        stress, limit = field.web_stress[index], field.web_strength[index]
        at = _hardest(stress / limit, field.at_limit.web_strain[index])
        if stress[at] > 0:
            place, note = point(field.layout.point_xy[at]), f"In a ratio of {web.ratio:.2%}."
            yield Check("stirrups", web.name, stress[at], limit, "stress", clause, place, note)


def strut_checks(basis: Basis, field: Field) -> Iterator[Check]:
    """For each part, in the element that works hardest."""
    layout, units, clause = field.layout, basis.units, basis.rules.cite("6.5.2", "23.4.3")
    stress, strength = map(layout.cell_means, (field.compression, field.concrete_strength))
    middles = np.column_stack([layout.cell_means(own) for own in layout.point_xy.T])
    for part in basis.member.parts:
        own = np.flatnonzero(shapely.contains_xy(part.shape, middles) & np.isfinite(strength))
        if len(own):
            at = own[_hardest(stress[own] / strength[own], stress[own])]
            whole = strut_strengths(basis.rules, basis.model.concrete_of(layout.region[at]))[0]
            note = (
                f"The strain across it leaves {strength[at] / whole:.2f} of "
                f"{units.text(whole, 'stress', 3)}."
            )
            place = point(middles[at])
            yield Check("strut", part.name, stress[at], strength[at], "stress", clause, place, note)


def _hardest(used: Floats, then: Floats) -> int:
    """Many places reach their strength together. Of two mirror images, it is the first."""
    return int(
        np.argmax(np.where(used >= (1 - 1e-4) * used.max(), then.astype(np.float32), -np.inf))
    )


def mechanism(basis: Basis, field: Field) -> tuple[str, Point]:
    """What takes the most plastic work in the last step to the limit, and where."""
    solution, layout, model = field.solution, field.layout, field.model
    now, before = field.at_limit, solution.frame(solution.steps[-2])
    volume, middles = field.pieces.length * field.pieces.area, field.pieces.middle
    modulus = np.array([bar.steel.E for bar in model.bars])[layout.piece_bar]
    flow = now.bar_strain - before.bar_strain - (now.bar_stress - before.bar_stress) / modulus
    by_bar = np.abs(now.bar_stress * flow) * volume
    yields = np.abs(now.bar_stress) > AT_LIMIT * field.bar_strength
    names = np.array([bar.name for bar in model.bars], object)[layout.piece_bar]
    works: dict[str, tuple[Floats, Floats]] = {}
    for name in dict.fromkeys(names):
        works[f"the yielding of {name}"] = by_bar * (names == name) * yields, middles
        works[f"the anchorage of {name}"] = by_bar * (names == name) * ~yields, middles
    for index, web in enumerate(model.web_steel):
        stress = now.web_stress[index]
        flow = (
            now.web_strain[index]
            - before.web_strain[index]
            - (stress - before.web_stress[index]) / web.steel.E
        )
        work = (
            np.abs(stress * flow) * layout.web_ratio[index, layout.point_cell] * layout.point_volume
        )
        what = f"the yielding of {web.name}" if index < len(basis.model.web_steel) else web.name
        works[what] = work + works.get(what, (0.0,))[0], layout.point_xy
    work = (now.stress * (now.strain - before.strain)).sum(axis=1) * layout.point_volume
    used = field.multiple * field.compression / field.concrete_strength
    works["the crushing of concrete"] = work * (used > 0.9), layout.point_xy
    works["tension that no steel carries"] = (
        work * (used < 0.01) * np.isfinite(field.concrete_strength),
        layout.point_xy,
    )
    what = max(works, key=lambda name: works[name][0].sum())
    work, places = works[what]
    return what, point(places[work.astype(np.float32).argmax()])
