"""How the load travels: stress trajectories and the tied arch."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from deepbeam.summary.targets import listed
from deepbeam.views import style
from deepbeam.views.layers.contours import fields_of
from deepbeam.views.layers.pose import Pose, Shown
from deepbeam.views.marks import Key, Label, Layer, Strokes
from deepbeam_base.arrays import Floats
from deepbeam_base.errors import NotApplicable
from fem.recovery import Recovery
from fem.recovery.records import Arch, Strut
from fem.recovery.solved_member import SolvedMember
from fem.recovery.spans import top_tie

HAIRLINE = 0.6  # pixels
TOP_TIE = 0.1  # of the largest tie force: with less, top bars are not drawn as a tie
FAMILIES = (("tension", style.TENSION, 1, 1.1), ("compression", style.COMPRESSION, -1, 4.6))


def trajectories(pose: Pose, recovery: Recovery, reference: int, zoom: float) -> Layer:
    """Each family is weighted by its own stress, and drawn only where that has its sign."""
    depth = float(pose.member.extent.min())
    spacing = min(9 / zoom, depth / 3) if zoom * depth < 120 else None  # or they would merge
    found, units, layer = recovery.trajectories(pose.step, spacing), pose.member.units, Layer()
    stresses = [
        fields_of(one).principal_stress for one in pose.member.references(recovery, reference)
    ]
    slenderness = max(pose.member.stoutness, 0.5)
    for column, (family, colour, sign, boldest) in enumerate(FAMILIES):
        full = max(1e-6, *(float(np.percentile(sign * one[:, column], 99)) for one in stresses))
        full = float(f"{units.value(full, 'stress'):.2g}") * units.size("stress")
        lines, widths = [], []
        for curve in (curve for curve in found if curve.family == family):
            share = sign * curve.stress / full
            for run in _runs(share > 0):
                lines.append(curve.points[run])
                widths.append(HAIRLINE + boldest * slenderness * np.minimum(share[run], 1.5))
        if lines:
            layer.marks.append(Strokes(pose.moved_lines(lines), colour, widths))
            text = f"{family}, this weight at {units.text(full, 'stress')}"
            layer.keys.append(Key(text, colour, HAIRLINE + boldest * slenderness))
    if not layer.marks:
        layer.notes.append("The concrete carries no stress at this step.")
    return layer


def arch(pose: Pose, recovery: Recovery, reference: int, zoom: float) -> Layer:
    units = pose.member.units
    try:
        found = recovery.arch(pose.step)
    except NotApplicable as reason:
        return Layer(notes=[f"No tied arch is drawn. {reason}"])
    layer = Layer()
    for strut in found.struts:
        layer += _strut(pose, strut, zoom)
    thrust = np.column_stack([found.x, found.thrust_y])
    if lines := [thrust[run] for run in _runs(np.isfinite(found.thrust_y))]:
        layer.marks.append(Strokes(pose.moved_lines(lines), style.THRUST, 3.2))
        layer.keys.append(Key("thrust line", style.THRUST, 3.2))
    largest = max(map(_largest_tie_force, pose.member.references(recovery, reference)))
    layer += _ties(pose, found, largest, zoom)
    if found.formed and found.formed_at:
        layer.notes.append(f"The arch formed at {units.text(found.formed_at, 'force', 3)}.")
    shares = [f"{s.arch_share:.0%}" if s.arch_share < 1 else "all" for s in found.struts]
    shares = shares if len(set(shares)) > 1 else shares[:1]
    if shares:
        where = ", from left to right" * (len(shares) > 1)
        layer.notes.append(f"Arch action carries {listed(shares)} of the shear{where}.")
    return replace(layer, notes=[], findings=layer.notes)


def _largest_tie_force(shown: Shown) -> float:
    def find() -> float:
        try:
            found = shown.recovery.arch(shown.step)
        except NotApplicable:
            return 0.0
        _, top = top_tie(SolvedMember(shown.member.solution), shown.step, found.x)
        return float(max(np.nan_to_num(found.tie_force).max(), top.max()))

    return shown.member.once(("tie", shown.step), find)


def _strut(pose: Pose, strut: Strut, zoom: float) -> Layer:
    """Its width as a dimension line, halfway along, with its angle beside it."""
    axis, units = np.array([strut.start, strut.end]), pose.member.units
    if not np.isfinite([*axis.ravel(), strut.width]).all() or not strut.width > 0:
        return Layer()
    run, rise = axis[1] - axis[0]
    along = np.array([math.cos(strut.angle), math.copysign(math.sin(strut.angle), run * rise)])
    across = np.array([-along[1], along[0]])  # upward
    ends = pose.moved(axis.mean(axis=0) + np.outer([-0.5, 0.5], across) * strut.width)
    ticks = ends[:, None] + np.outer([-5, 5], along) / zoom
    angle, width = f"{math.degrees(strut.angle):.0f}°", units.text(strut.width, "length", 2)
    layer = Layer([Strokes([ends, *ticks], style.INK, 1.1)], [Key("strut's width", style.INK, 1.1)])
    text = f"{angle}, {width}"
    x, y = ends[1] + across * [style.text_width(text, 13) / 2 + 14, 16] / zoom
    if zoom * pose.member.extent[1] > 120:  # a slender member has no room for it
        layer.marks.append(Label(text, (x, y), style.INK, backed=True))
    layer.notes.append(
        f"Strut at {angle}, {width} wide, stressed up to {units.text(-strut.stress, 'stress', 3)}."
    )
    return layer


def _ties(pose: Pose, found: Arch, largest: float, zoom: float) -> Layer:
    """The bottom bars, and the top bars where the member hogs."""
    bottom = np.nan_to_num(found.tie_force)
    top_y, top = top_tie(SolvedMember(pose.member.solution), pose.step, found.x)
    most = max(bottom.max(), top.max())
    top = top * (top > TOP_TIE * most)
    full, feet = max(largest, most), [strut.start[0] for strut in found.struts]
    layer = _tie(pose, np.column_stack([found.x, found.tie_y]), bottom, full, feet, zoom)
    layer += _tie(pose, np.column_stack([found.x, top_y]), top, full, [], zoom)
    if layer.marks:
        most = full if pose.member.beside else most
        text = f"tie, weighted by its force: up to {pose.member.units.text(most, 'force', 3)}"
        layer.keys.append(Key(text, style.TENSION, 6.0))
    return layer


def _tie(
    pose: Pose, points: Floats, force: Floats, full: float, feet: list[float], zoom: float
) -> Layer:
    member, (xs, ys) = pose.member, points.T
    # Where other bars take over, as at a notch, nothing joins the two.
    jumps = np.abs(np.diff(ys, prepend=ys[0])) > 2 * (xs[1] - xs[0])
    runs = _runs(np.isfinite(ys) & (force > 0) & ~jumps)
    if not runs:
        return Layer()
    boldest = min(14.0, 0.15 * zoom * member.shallowest)
    widths = [HAIRLINE + boldest * force[run] / full for run in runs]
    layer = Layer([Strokes(pose.moved_lines([points[run] for run in runs]), style.TENSION, widths)])
    if zoom * member.extent[1] > 120:
        strongest = [xs[run].mean() for run in _runs(force > 0.95 * force.max())]
        written: list[float] = []
        for station in (*feet, *strongest):
            index = int(np.abs(xs - station).argmin())
            if force[index] > 0 and all(zoom * abs(station - other) > 80 for other in written):
                written.append(station)
                inward = np.sign(member.shape.centroid.y - ys[index]) if not feet else 1.0
                x, y = pose.moved(points[[index]])[0] + [0, inward * (boldest / 2 + 12) / zoom]
                text = member.units.text(force[index], "force", 3)
                layer.marks.append(Label(text, (x, y), style.TENSION, backed=True))
    return layer


def _runs(chosen: np.ndarray) -> list[slice]:
    """The stretches of two or more consecutive true values."""
    padded = np.concatenate([[False], chosen, [False]])
    edges = np.flatnonzero(padded[1:] != padded[:-1]).reshape(-1, 2).tolist()
    return [slice(start, end) for start, end in edges if end - start > 1]
