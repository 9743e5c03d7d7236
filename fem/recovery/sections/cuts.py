"""A straight cut: its forces, the stresses along it and the bars that it crosses."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from deepbeam_base.arrays import Floats, Ints
from deepbeam_base.errors import InputError
from fem.recovery.records import BarCrossing, Cut, Fields
from fem.recovery.sections.forces import Section, crossing
from fem.recovery.smoothing import Smoother
from fem.recovery.solved_member import SolvedMember
from fem.solution import Frame

SAMPLES = 101


def cut(smoother: Smoother, fields: Fields, step: int, start: Floats, end: Floats) -> Cut:
    member = smoother.member
    length = float(np.linalg.norm(end - start))
    if not length > 0:
        raise InputError("cut: its two ends are the same point; give two different points.")
    section, distance = Section(member, start, end), np.linspace(0, length, SAMPLES)
    axes = section.axes
    xy = start + distance[:, None] * axes[1]
    xx, yy, shear = smoother.probe(fields, xy).stress.T
    if np.isnan(xx).all():
        raise InputError("cut: the line misses the concrete; draw it through the member.")
    traction = axes @ (np.array([[xx, shear], [shear, yy]]).transpose(1, 2, 0) @ axes[0])
    frame, cells = member.frame(step), member.locator.locate(xy)[0]
    width = member.layout.thickness[cells] * (cells >= 0)
    areas = width * length / (SAMPLES - 1) * np.r_[0.5, np.ones(SAMPLES - 2), 0.5]
    return Cut(
        *section.forces(step),
        xy=xy,
        distance=distance,
        normal_stress=traction[0],
        shear_stress=-traction[1],
        width=width,
        bars=(*_bars(member, frame, section), *_smeared(member, frame, axes, xy, cells, areas)),
    )


def _bars(member: SolvedMember, frame: Frame, section: Section) -> Iterator[BarCrossing]:
    layout = member.layout
    at = crossing(*((layout.piece_ends - section.middle) @ section.axes.T).transpose(1, 0, 2))
    for piece in sorted(np.flatnonzero(np.abs(at) <= section.reach), key=at.__getitem__):
        bar, stress = member.model.bars[layout.piece_bar[piece]], float(frame.bar_stress[piece])
        x, y = (section.middle + at[piece] * section.axes[1]).tolist()
        forces = _resolved(stress * bar.area, section.axes @ member.piece_direction[piece])
        yield BarCrossing(bar.name, (x, y), stress, *forces, smeared=False)


def _smeared(
    member: SolvedMember, frame: Frame, axes: Floats, xy: Floats, cells: Ints, areas: Floats
) -> Iterator[BarCrossing]:
    """`areas` are those of the concrete round the points `xy` of the cut, in these `cells`."""
    layout = member.layout
    for web, ratio, stress in zip(
        member.model.web_steel, layout.web_ratio, frame.web_stress, strict=True
    ):
        direction = axes @ [np.cos(web.angle), np.sin(web.angle)]
        steel = ratio[cells] * areas * abs(direction[0].round(9))
        if steel.any():
            forces = steel * layout.cell_means(stress)[cells]
            x, y = np.average(xy, axis=0, weights=np.abs(forces) + 1e-9 * steel).tolist()
            mean, parts = float(forces.sum() / steel.sum()), _resolved(forces.sum(), direction)
            yield BarCrossing(web.name, (x, y), mean, *parts, smeared=True)


def _resolved(force: float, direction: Floats) -> tuple[float, float, float]:
    """The force, and its N and V. `direction` is the steel's, in the axes of the cut."""
    normal, along = force * direction * np.sign(direction[0])
    return float(force), float(normal), float(-along)
