"""The crack map: cracks weighted by width, crushed concrete and yielded steel."""

from __future__ import annotations

import numpy as np
import shapely

from deepbeam.views import style
from deepbeam.views.layers.pose import Elevation, Pose
from deepbeam.views.marks import Key, Layer, Patch, Strokes
from deepbeam_base.arrays import Floats, Ints
from fem.recovery import Recovery
from fem.recovery.records import Crack
from mesh.cells import anticlockwise

KINDS = {"flexural": style.INK, "diagonal": style.TENSION, "splitting": style.GREEN}
HAIRLINE, BOLD = 0.7, 6.0  # pixels


def cracks(pose: Pose, recovery: Recovery, reference: int) -> Layer:
    """Line weights are set by the widest crack at the step `reference`."""
    member, units = pose.member, pose.member.units
    if member.model.analysis.type == "linear":
        return Layer(notes=["A linear analysis has no cracks: its concrete stays elastic."])
    found = _cracks(member, recovery, pose.step)
    if not found:
        return Layer(notes=["No cracks at this step."])
    # Hairline cracks stay hairlines, however narrow the widest is.
    shown = member.references(recovery, reference)
    widest = max([0.1, *(crack.width for one in shown for crack in _cracks(*one))])
    full = style.round_down(widest, units.size("length"))
    boldest = BOLD * max(member.stoutness, 0.55)

    def weight(width: Floats) -> Floats:
        return HAIRLINE + (boldest - HAIRLINE) * np.sqrt(np.clip(width / widest, 0, 3))

    layer = Layer()
    for kind, colour in KINDS.items():
        if chosen := [crack for crack in found if crack.kind == kind]:
            lines = pose.moved_lines([crack.points for crack in chosen])
            layer.marks.append(Strokes(lines, colour, [weight(crack.widths) for crack in chosen]))
            layer.keys.append(Key(f"{kind} crack", colour, 2.2))
    samples = full * np.array([0.1, 1])
    for width, pixels in zip(samples, weight(samples), strict=True):
        layer.keys.append(
            Key(f"opening of {units.text(width, 'length')}", style.MUTED, float(pixels))
        )
    layer.notes.append(
        "A line's opening is the sum of all the cracks that it stands for: it is not a crack "
        "width to check against a service limit."
    )
    return layer


def _cracks(member: Elevation, recovery: Recovery, step: int) -> list[Crack]:
    return member.once(("cracks", step), lambda: recovery.cracks(step))


def crushing(pose: Pose, recovery: Recovery) -> Layer:
    zones = pose.member.once(("crushed", pose.step), lambda: recovery.crushed_zones(pose.step))
    if not zones:
        return Layer()
    rings = [zone.outline for zone in zones]
    return _areas(pose, rings, style.CRUSHED, 0.35, "crushed concrete")


def yielding(pose: Pose, recovery: Recovery) -> Layer:
    yielded = pose.member.once(("yielded", pose.step), lambda: recovery.yielded_bars(pose.step))
    layer = Layer()
    if rings := [steel.points for steel in yielded if steel.smeared]:
        layer += _areas(pose, rings, style.YIELDED, 0.18, "yielded web steel")
    if lines := [steel.points for steel in yielded if not steel.smeared]:
        layer.marks.append(Strokes(pose.moved_lines(lines), style.YIELDED, 3.4))
        layer.keys.append(Key("yielded bar", style.YIELDED, 3.4))
    return layer


def _areas(pose: Pose, rings: list[Floats], colour: str, opacity: float, name: str) -> Layer:
    nodes, cells = pose.member.once((name, pose.step), lambda: _rounded(pose.member, rings))
    patch = Patch(pose.moved(nodes), cells, colour, opacity)
    return Layer([patch], [Key(name, colour, opacity=opacity)])


def _rounded(member: Elevation, rings: list[Floats]) -> tuple[Floats, Ints]:
    """As triangles, with the corners that only the mesh put there rounded off."""
    radius = 0.3 * member.solution.element_size
    area = shapely.union_all([shapely.Polygon(ring).buffer(0) for ring in rings])
    area = area.simplify(0.01 * radius)  # nodes along a straight side only slow what follows
    beyond = area.buffer(2 * radius, 2).difference(member.shape)
    soft = area.union(beyond).buffer(radius, 4).buffer(-2 * radius, 4).buffer(radius, 4)
    parts = shapely.get_parts(area)  # those in a fine part of the mesh would vanish
    small = parts[shapely.area(shapely.intersection(parts, soft)) < 0.5 * shapely.area(parts)]
    area = shapely.union_all([soft, *small]).intersection(member.shape).segmentize(3 * radius)
    triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(area))
    corners = shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, [0, 1, 2, 2]]
    nodes, cells = np.unique(corners.reshape(-1, 2), axis=0, return_inverse=True)
    return nodes, anticlockwise(nodes, cells.reshape(-1, 4))
