"""The tied arch: its tie, its thrust line, its struts and its share of the shear.

With the moment M = T z, for a tension T on a lever arm z, the shear is T dz/dx + z dT/dx: arch
action plus beam action.
"""

from __future__ import annotations

from bisect import bisect_left

import numpy as np
import shapely

from deepbeam_base.arrays import Floats
from deepbeam_base.errors import NotApplicable
from fem.model import AnalysisModel
from fem.recovery.history import state_at
from fem.recovery.records import Arch, Event, Fields, LeverArm, Strut
from fem.recovery.sections.lever_arm import Sections, smoothed
from fem.recovery.smoothing import Smoother
from fem.recovery.solved_member import SolvedMember
from fem.recovery.spans import ShearSpan, shear_spans, tie_areas

STRUT_EDGE = 0.25  # of the strut's largest stress: where its width is taken
NOTCH = 0.15  # of the depth: so sudden a step in the soffit breaks the tie
DUCT = 0.1  # of the depth: a strut passes round a smaller opening
INSTEAD = "so it is no tied arch; take its strut-and-tie model instead."

Forming = tuple[int, float] | None  # the step and the load


def forming(smoother: Smoother, sections: Sections, even_tie: Event | None) -> Forming:
    """When arch action comes to carry most of the shear, or the tie's force evens out if sooner."""
    member = smoother.member

    def is_arched(step: int) -> bool:
        fields = smoother.fields(step)
        return _carry_most(_struts(smoother, fields, sections.lever_arm(fields, step)))

    last = even_tie.step if even_tie else member.default_step
    steps = [step for step in member.steps[1:] if step <= last]
    if not (steps and is_arched(steps[-1])):
        return (even_tie.step, even_tie.load) if even_tie else None
    step = steps[bisect_left(steps, True, key=is_arched)]
    if even_tie and step == even_tie.step:
        return step, even_tie.load
    return step, state_at(member.solution, step).load


def find_arch(
    smoother: Smoother, fields: Fields, step: int, sections: LeverArm, formed: Forming
) -> Arch:
    member, x = smoother.member, sections.x
    spans, frame = shear_spans(member), member.frame(step)
    areas = tie_areas(member, x)
    if not areas.any():
        raise NotApplicable("No bar runs along the lower half of the span, so there is no tie.")
    for span in spans:
        _require_clear(member, span)
    area = np.where(areas.any(axis=1), areas.sum(axis=1), np.nan)
    centres = [member.model.supports[span.support].contact.centre[0] for span in spans]
    between = (x >= min(centres) - 1e-6) & (x <= max(centres) + 1e-6)
    tension, z = smoothed(sections.tension), smoothed(sections.z)
    struts = _struts(smoother, fields, sections)
    return Arch(
        x=x,
        tie_y=(areas * member.piece_heights(x)).sum(axis=1) / area,
        tie_force=areas @ frame.bar_stress,
        tie_strain=areas @ frame.bar_strain / area,
        thrust_y=np.where(between, _thrust(member, sections, spans), np.nan),
        arch_shear=np.where(between, tension * np.gradient(z, x), np.nan),
        beam_shear=np.where(between, z * np.gradient(tension, x), np.nan),
        struts=struts,
        formed_at=formed[1] if formed else None,
        formed=_carry_most(struts) or (formed is not None and formed[0] <= step),
    )


def _struts(smoother: Smoother, fields: Fields, sections: LeverArm) -> tuple[Strut, ...]:
    found = (_strut(smoother, fields, sections, span) for span in shear_spans(smoother.member))
    return tuple(strut for strut in found if strut)


def _carry_most(struts: tuple[Strut, ...]) -> bool:
    return any(strut.arch_share > 0.5 for strut in struts)


def _require_clear(member: SolvedMember, span: ShearSpan) -> None:
    """An arch needs one tie that reaches the support, and concrete for a strut down to it."""
    foot = member.model.supports[span.support].contact.centre[0]
    bottom, top = member.faces_at(np.linspace(foot, span.crown, 200))
    depth = float((top - bottom).min())
    if (np.diff(bottom) < -NOTCH * depth).any():
        raise NotApplicable(f"The soffit is notched between a support and the load, {INSTEAD}")
    head = member.faces_at(np.array([span.load]))[1][0]
    strut = shapely.LineString([(foot, bottom[0]), (span.load, head)])
    for opening in map(shapely.Polygon, member.shape.interiors):
        if (opening & strut).length > DUCT * depth:
            raise NotApplicable(f"An opening lies across the strut to a support, {INSTEAD}")


def _thrust(member: SolvedMember, sections: LeverArm, spans: list[ShearSpan]) -> Floats:
    """Straight over a bearing, where the bonded plate's own forces would put a hook in it."""
    x, y = sections.x, sections.compression_y.copy()
    for span in spans:
        centre = member.model.supports[span.support].contact.centre[0]
        inward = (x - centre) * span.sign
        reach = abs(span.face - centre) + member.element_size
        over = np.flatnonzero((inward >= 0) & (inward <= reach) & np.isfinite(y))
        if len(over) > 2:
            y[over] = np.interp(x[over], x[over[[0, -1]]], y[over[[0, -1]]])
    return y


def _strut(smoother: Smoother, fields: Fields, sections: LeverArm, span: ShearSpan) -> Strut | None:
    """None while the shear span carries nothing."""
    member = smoother.member
    reach = max((span.load - span.face) * span.sign, 2 * member.element_size)
    inward = (sections.x - span.face) * span.sign
    own = np.flatnonzero((inward >= 0) & (inward <= reach) & np.isfinite(sections.z))
    if len(own) < 2:
        return None
    own = own[np.argsort(inward[own])]
    clear = own[~_under_plates(member.model, sections.x[own])]
    clear = clear if len(clear) > 2 else own
    tension, z = sections.tension[clear], sections.z[clear]
    # The change in T z from one section to the next is exactly these two parts.
    arching = float((tension[1:] + tension[:-1]) / 2 @ np.diff(z))
    bending = float((z[1:] + z[:-1]) / 2 @ np.diff(tension))
    if arching + bending <= 0:
        return None
    start, end = np.column_stack([sections.x, sections.compression_y])[own[[0, -1]]]
    middle = np.array([sections.x[own].mean(), np.median(sections.compression_y[own])])
    angle, width, stress = _across_strut(smoother, fields, middle)
    total = arching + bending
    if z[0] < 0:  # the tension changes chords, which alters z without any arching
        arching = float((tension[1:] + tension[:-1]) / 2 @ np.diff(sections.compression_y[clear]))
    share = arching / total
    ends = (float(start[0]), float(start[1])), (float(end[0]), float(end[1]))
    return Strut(span.support, *ends, angle, width, stress, share, 1 - share)


def _under_plates(model: AnalysisModel, x: Floats) -> np.ndarray:
    """A bonded plate takes compression, which lengthens the lever arm without any arching."""
    plates = [load.contact for load in model.loads if load.contact.plate]
    ends = np.array([(plate.start[0], plate.end[0]) for plate in plates]).reshape(-1, 2)
    return ((x[:, None] > ends.min(axis=1)) & (x[:, None] < ends.max(axis=1))).any(axis=1)


def _across_strut(smoother: Smoother, fields: Fields, middle: Floats) -> tuple[float, float, float]:
    """The compression's angle, width and largest stress on a line square to it through a point."""
    member = smoother.member
    levels = np.linspace(member.low[1], member.high[1], 41)
    section = smoother.probe(fields, np.column_stack([np.full(len(levels), middle[0]), levels]))
    weight = np.nan_to_num(np.minimum(section.principal_stress[:, 1], 0)) ** 2
    major = np.angle(weight @ np.nan_to_num(np.exp(2j * section.principal_angle))) / 2
    across = np.array([np.cos(major), np.sin(major)])
    offsets = np.linspace(-1, 1, 201) * member.depth
    line = smoother.probe(fields, middle + offsets[:, None] * across)
    xx, yy, xy = np.nan_to_num(line.stress).T
    pressure = -(xx * across[1] ** 2 + yy * across[0] ** 2 - 2 * xy * across[0] * across[1])
    core = int(np.argmax(pressure * (np.abs(offsets) <= member.depth / 4)))
    edges = np.r_[-1, np.flatnonzero(pressure < STRUT_EDGE * pressure[core]), len(offsets)]
    count = edges[edges > core].min() - edges[edges < core].max() - 1
    width = float(count * (offsets[1] - offsets[0]))
    return float(np.pi / 2 - abs(major)), width, -float(pressure[core])
