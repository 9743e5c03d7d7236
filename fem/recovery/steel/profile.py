"""The stress and strain along one bar."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely

from deepbeam_base.arrays import Floats
from deepbeam_base.errors import InputError, NotApplicable
from deepbeam_base.records import Columns
from fem.recovery.records import Forces, Lengths, Stress, Stresses
from fem.recovery.solved_member import SolvedMember


@dataclass(frozen=True)
class BarProfile(Columns):
    """One bar, with a row for each element that it crosses. Tension is positive.

    Each value is the mean over that piece of the bar, and is placed at the middle of the piece.
    """

    distance: Lengths
    """The distance along the bar from its first point, round any bends."""
    xy: Lengths
    """The position (x, y)."""
    stress: Stresses
    """The stress. It includes any prestress."""
    strain: Floats
    """The strain. It includes that of any prestress."""
    force: Forces
    """The stress times the area of all the bars in the layer, or of all the legs of a stirrup."""
    slip: Lengths
    """The movement of the bar through the concrete, towards its last point. It is zero where the
    bond is perfect.
    """
    fy: Stress
    """The yield strength. For FRP, it is the stress at rupture."""


def bar_named(member: SolvedMember, name: str, near: Floats | None) -> int:
    """An index into model.bars. Of several, it is the same bar whichever step is read."""
    bars, layout = member.model.bars, member.layout
    named = [index for index, bar in enumerate(bars) if bar.name == name]
    if not named and name in (web.name for web in member.model.web_steel):
        raise NotApplicable(
            f"{name!r} is smeared steel, which has no single bars. See its stress with plot_bars, "
            "or give it a spacing and an area in the model."
        )
    if not named:
        names = ", ".join(dict.fromkeys(repr(bar.name) for bar in bars))
        cure = f"Choose from {names}." if bars else "This member has no separate bars."
        raise InputError(f"There is no bar {name!r}. {cure}")
    if near is not None:
        point = shapely.Point(near)
        return min(named, key=lambda index: shapely.LineString(bars[index].points).distance(point))
    pieces = np.flatnonzero(np.isin(layout.piece_bar, named))
    strain = np.abs(member.frame(member.default_step).bar_strain[pieces])
    most = strain >= (1 - 1e-6) * strain.max()  # the first of two mirror images
    return int(layout.piece_bar[pieces[most.argmax()]])


def bar_profile(member: SolvedMember, index: int, step: int) -> BarProfile:
    bar, frame, own = member.model.bars[index], member.frame(step), member.layout.piece_bar == index
    ends = member.layout.piece_ends[own]
    length = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
    return BarProfile(
        distance=np.cumsum(length) - length / 2,
        xy=ends.mean(axis=1),
        stress=frame.bar_stress[own],
        strain=frame.bar_strain[own],
        force=bar.area * frame.bar_stress[own],
        slip=frame.bar_slip[own],
        fy=bar.steel.fy,
    )
