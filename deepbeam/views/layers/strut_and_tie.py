"""The strut-and-tie model: struts at their widths, ties on their steel, and the force in each."""

from __future__ import annotations

import numpy as np
import shapely

from deepbeam.summary.strut_and_tie import concrete_tension_text
from deepbeam.units import rounded
from deepbeam.views import style
from deepbeam.views.layers.pose import Pose, Shown
from deepbeam.views.marks import Key, Label, Layer, Strokes, polygons
from deepbeam_base.arrays import Floats
from deepbeam_base.errors import NotApplicable
from fem.recovery import Recovery
from fem.recovery.truss.records import StrutAndTie, TrussMember

# kind: (its colour, its entry in the legend)
KINDS = {
    "strut": (style.COMPRESSION, "strut"),
    "tie": (style.TENSION, "tie"),
    "resultant": (style.RESULTANT, "resultant of stirrups or web steel"),
    "concrete tie": (style.GREEN, "tie of concrete alone"),
}
BAND = 0.14  # the opacity of a strut's width
DASH, GAP = 11, 6  # pixels
SIZE = 12  # of a force's label
SHORTEST = 30  # pixels: a shorter member has no room for one


def strut_and_tie(pose: Pose, recovery: Recovery, zoom: float) -> Layer:
    try:
        truss = recovery.strut_and_tie(pose.step)
    except NotApplicable as reason:
        return Layer(notes=[f"No strut-and-tie model is drawn. {reason}"])
    member, units = pose.member, pose.member.units
    places = pose.moved(np.array([node.place for node in truss.nodes]))
    largest = max(map(_largest_force, member.references(recovery, pose.step)))
    boldest = min(4.5, 0.04 * zoom * min(one.extent.min() for one in member.company))
    layer = _bands(pose, truss) + _lines_of_action(pose, truss)
    for kind, (colour, text) in KINDS.items():
        own = [each for each in truss.members if _kind(pose, each) == kind]
        for each in own:
            ends = places[list(each.nodes)]
            lines = _dashes(ends, zoom) if kind == "strut" else [ends]
            weight = 1.3 + boldest * (abs(each.force) / largest) ** 0.7
            layer.marks.append(Strokes(lines, colour, weight))
        layer.keys += [Key(text, colour, 3.0)] * bool(own)
    layer.keys.append(Key("strut's width", style.COMPRESSION, opacity=BAND))
    layer.marks.append(polygons(_discs(places, (1.5 + 0.7 * boldest) / zoom), style.INK))
    layer.marks += _forces(pose, truss, places, zoom)
    layer.notes.append(f"Forces in {units.label('force')}, tension positive.")
    layer.findings.append(concrete_tension_text(truss))
    return layer


def _largest_force(shown: Shown) -> float:
    try:
        return max(abs(each.force) for each in shown.recovery.strut_and_tie(shown.step).members)
    except NotApplicable:
        return 0.0


def _kind(pose: Pose, member: TrussMember) -> str:
    bars = {bar.name for bar in pose.member.model.bars if not bar.stirrup}
    return "resultant" if member.bars and bars.isdisjoint(member.bars) else member.kind


def _bands(pose: Pose, truss: StrutAndTie) -> Layer:
    """None is drawn wider than it is long: such a strut is part of a nodal zone."""
    axes = shapely.linestrings([(each.start, each.end) for each in truss.members])
    widths = np.minimum([each.width or 0.0 for each in truss.members], shapely.length(axes))
    struts = shapely.buffer(axes, widths / 2, cap_style="flat")
    covered = shapely.union_all(struts) & pose.member.shape
    triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(covered))
    if not len(triangles):
        return Layer()
    corners = shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, [0, 1, 2, 2]]
    return Layer([polygons(pose.moved(corners.reshape(-1, 2)), style.COMPRESSION, BAND)])


def _lines_of_action(pose: Pose, truss: StrutAndTie) -> Layer:
    """From each node that takes a load or a reaction, out to the nearer face."""
    member, lines = pose.member, []
    for node in truss.nodes:
        place, force = np.array(node.place), np.add(node.load, node.reaction)
        if force.any():
            reach = np.outer([-1, 1], force) / np.linalg.norm(force) * member.extent.sum()
            faces = shapely.get_coordinates(
                member.shape.boundary & shapely.LineString(place + reach)
            )
            if len(faces):
                lines.append(np.array([place, faces[np.hypot(*(faces - place).T).argmin()]]))
    return Layer([Strokes(pose.moved_lines(lines), style.INK, 0.8)])


def _dashes(ends: Floats, zoom: float) -> list[Floats]:
    length = zoom * float(np.linalg.norm(ends[1] - ends[0]))
    count = max(round((length + GAP) / (DASH + GAP)), 1)
    shares = (np.arange(count)[:, None] * (DASH + GAP) + [0, DASH]) / (count * (DASH + GAP) - GAP)
    return list(ends[0] + shares[..., None] * (ends[1] - ends[0]))


def _discs(centres: Floats, radius: float) -> Floats:
    """Each as six quadrilaterals about its centre."""
    angles = np.pi / 6 * (2 * np.arange(6)[:, None] + np.arange(3))
    rim = np.pad(np.stack([np.cos(angles), np.sin(angles)], axis=-1), [(0, 0), (1, 0), (0, 0)])
    return centres[:, None, None] + radius * rim


def _forces(pose: Pose, truss: StrutAndTie, places: Floats, zoom: float) -> list[Label]:
    """Each on its own member, where it hides least of the others; the ties choose first."""
    lines = shapely.linestrings(zoom * places[[list(each.nodes) for each in truss.members]])
    taken: list[shapely.Geometry] = []
    labels = []
    for index, each in sorted(enumerate(truss.members), key=lambda pair: _rank(pair[1])):
        text = rounded(pose.member.units.value(each.force, "force"), 3).replace("-", "−")
        half = np.array([0.52 * style.text_width(text, SIZE) + 4, 0.65 * SIZE])
        shares = np.array([0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8])
        spots = shapely.get_coordinates(lines[index].interpolate(shares, normalized=True))
        boxes = shapely.box(*(spots - half).T, *(spots + half).T)
        hidden = shapely.length(shapely.intersection(boxes[:, None], np.delete(lines, index)))
        free = ~shapely.intersects(boxes[:, None], np.array(taken, object)).any(axis=1)
        best = int(np.argmin(np.where(free, hidden.sum(axis=1), np.inf)))
        roomy = lines[index].length > SHORTEST and free[best] and hidden[best].sum() < 2 * half[0]
        if roomy and not boxes[best].buffer(3).covers(lines[index]):
            taken.append(boxes[best])
            x, y = spots[best] / zoom
            labels.append(Label(text, (x, y), KINDS[_kind(pose, each)][0], SIZE, backed=True))
    return labels


def _rank(member: TrussMember) -> tuple[bool, float]:
    return member.force < 0, -abs(member.force)
