"""The free body beside a crack, with the forces that hold it, as textbooks draw it."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely
from scipy import ndimage

from deepbeam.units import Units
from deepbeam.views import style
from deepbeam.views.layers.loads_and_supports import reaction_text
from deepbeam.views.layers.pose import Pose, Shown
from deepbeam.views.layers.symbols import Symbols, shared_arrows
from deepbeam.views.marks import Key, Label, Layer, Mark, Patch, Strokes, polygons
from deepbeam_base.arrays import Floats, Ints
from deepbeam_base.errors import NotApplicable
from fem.recovery import Recovery
from fem.recovery.crack_kinds import HAIRLINE
from fem.recovery.records import FreeBody
from mesh.mesh import PLATE

LONGEST, SHORTEST = 60, 16  # pixels: the arrow of the largest force, and any other
ARROWS = 62  # pixels that a small picture keeps clear for them
NEGLIGIBLE = 0.005  # of the largest force: a smaller one has no arrow
MINOR = 0.1  # the same, for a force along the axis


def corners(pose: Pose, recovery: Recovery) -> Floats:
    """Of the free body and its plates, or of the whole member if it has none."""
    layout = pose.member.layout
    try:
        outline = recovery.free_body(pose.step).outline
    except NotApplicable:
        return layout.nodes
    plates = _plates(pose, shapely.Polygon(outline))
    return np.vstack([outline, layout.nodes[layout.cells[plates].ravel()]])


def free_body(pose: Pose, recovery: Recovery, reference: int, zoom: float) -> Layer:
    try:
        body = recovery.free_body(pose.step)
    except NotApplicable as reason:
        return pose.concrete() + Layer([pose.outline()], notes=[str(reason)])
    largest = max(map(_largest_force, pose.member.references(recovery, reference)))
    part = shapely.Polygon(body.outline)
    layer = _concrete_and_steel(pose, part, zoom) + _loads(pose, part, zoom)
    is_open = body.opening >= HAIRLINE
    for cracked, name in ((False, "compression zone"), (True, "crack")):
        pieces = np.stack([body.points[:-1], body.points[1:]], axis=1)
        own = shapely.multilinestrings(pieces[(is_open[1:] & is_open[:-1]) == cracked])
        layer.marks.append(Strokes(_lines(own & pose.member.shape), style.SHARES[name], 3.5))
    findings = Layer(findings=_findings(pose.member.units, body))
    return findings + layer + _mechanisms(pose, body, largest, zoom)


def _lines(geometry: shapely.Geometry) -> list[Floats]:
    parts = shapely.get_parts(shapely.line_merge(geometry, directed=True))
    return [shapely.get_coordinates(part) for part in parts]


def _concrete_and_steel(pose: Pose, part: shapely.Polygon, zoom: float) -> Layer:
    layout, concrete = pose.member.layout, part & pose.member.shape
    corners = shapely.get_coordinates(shapely.constrained_delaunay_triangles(concrete))
    cells = np.arange(len(corners)).reshape(-1, 4)[:, [0, 1, 2, 2]]
    marks: list[Mark] = [Patch(corners, cells, style.CONCRETE)]
    stirrup = np.array([bar.stirrup for bar in pose.member.model.bars], bool)[layout.piece_bar]
    for own, width in ((stirrup, 0.8), (~stirrup, 2.4)):
        bars = shapely.MultiLineString(pose.bar_runs(own)) & part.buffer(8 / zoom)
        marks.append(Strokes(_lines(bars), style.STEEL, width))
    outline = Strokes(_lines(concrete.boundary), style.INK, 1.4)
    return Layer([*marks, pose.patch(_plates(pose, part), style.PLATE), outline])


def _plates(pose: Pose, part: shapely.Polygon) -> Ints:
    layout = pose.member.layout
    plates = np.flatnonzero(layout.region == PLATE)
    middles = shapely.points(layout.nodes[layout.cells[plates]].mean(axis=1))
    rest = pose.member.shape - part
    return plates[shapely.distance(part, middles) < shapely.distance(rest, middles)]


def _loads(pose: Pose, part: shapely.Polygon, zoom: float) -> Layer:
    """Those on the free body. Of a spread load, the part that is on it."""
    member, units, curve = pose.member, pose.member.units, pose.member.solution.curve
    model, symbols = member.model, Symbols(member.shape, 1 / zoom)
    reach = part.buffer(1e-6 * part.length)
    for loads in shared_arrows(model):
        load, force = model.loads[loads[0]], curve.forces[pose.step, loads].sum()
        contact, share = load.contact, 1.0
        if contact.start != contact.end and not contact.is_bearing:
            whole = shapely.LineString([contact.start, contact.end])
            if len(ends := shapely.get_coordinates(whole & reach)):
                share = (whole & reach).length / whole.length
                contact = replace(contact, start=tuple(ends[0]), end=tuple(ends[-1]))
        if force and shapely.contains_xy(reach, *contact.centre):
            text = units.text(abs(force) * share, "force", 3)
            symbols.load(replace(load, contact=contact), text, force < 0)
    for support, reaction in zip(model.supports, curve.reactions[pose.step], strict=True):
        if shapely.contains_xy(reach, *support.contact.centre):
            is_whole = shapely.contains_xy(
                reach, [support.contact.start, support.contact.end]
            ).all()
            symbols.support(support, reaction_text(units, reaction) * int(is_whole))
    unseen = ["Self-weight"] * model.analysis.self_weight + ["Inertia"] * member.solution.is_dynamic
    return Layer(symbols.marks, findings=[f"{name} acts too." for name in unseen])


def _along_axis(body: FreeBody) -> list[Floats]:
    """The forces at each point, in groups: each tie, and all the rest."""
    way = np.abs(body.direction[::-1])
    whole, bars = way * np.sum([*body.forces.values()], axis=0), way * body.forces["bars"]
    ties = bars * (bars @ body.forces["compression zone"].sum(axis=0) < 0)[:, None]
    return [*_runs(ties), whole - ties]


def _largest_force(shown: Shown) -> float:
    try:
        body = shown.recovery.free_body(shown.step)
    except NotApplicable:
        return 0.0
    return max(abs(body.V), *(np.hypot(*group.sum(axis=0)) for group in _along_axis(body)), 1e-9)


def _mechanisms(pose: Pose, body: FreeBody, largest: float, zoom: float) -> Layer:
    """Arrows for each part of the shear, and grey ones for the forces along the axis."""
    units, layer, across = pose.member.units, Layer(), np.array(body.direction)
    part = shapely.Polygon(body.outline)

    def arrow(place: Floats, force: Floats, colour: str, inside: bool, text: str) -> list[Mark]:
        unit = force / np.hypot(*force) / zoom
        ends_there = shapely.dwithin(part, shapely.Point(place + 10 * unit), 1 / zoom) != inside
        return _arrow(place, unit, np.hypot(*force) / largest, ends_there, text, colour)

    *ties, thrust = _along_axis(body)
    head = _head(body, ties)
    for chord, place in (*((tie, _places(body, tie)[0]) for tie in ties), (thrust, head)):
        if (size := np.hypot(*(force := chord.sum(axis=0)))) > MINOR * largest:
            layer.marks += arrow(place, force, style.MUTED, False, units.text(size, "force", 3))
    for name, share in body.shares.items():
        if abs(share) > NEGLIGIBLE * largest:
            colour, count = style.SHARES[name], 3 if name == "stirrups" else 1
            places = _places(body, body.forces[name] * across, count)
            if name == "compression zone":  # clear of the cut, which runs the same way
                way = np.abs(across[::-1])
                places = head[None] + 9 / zoom * way * np.sign(
                    (head - part.centroid.coords[0]) @ way
                )
            for index, place in enumerate(places):
                text = units.text(share, "force", 3) * (index == count // 2)
                inside = name == "crack"
                layer.marks += arrow(place, share * across / count, colour, inside, text)
            layer.keys.append(Key(name, colour, 3.5))
    layer.keys.append(Key("force along the axis", style.MUTED, 3.5))
    return layer


def _findings(units: Units, body: FreeBody) -> list[str]:
    parts = [
        f"{name} {share / body.V:.0%}".replace("-", "−")
        for name, share in body.shares.items()
        if abs(body.V) > max(0.1 * abs(share), 1.0) and abs(share / body.V) > 0.005
    ]
    found = [
        f"The shear is {units.text(body.V, 'force', 3)}{': ' * bool(parts)}{', '.join(parts)}."
    ]
    if body.opening.max() >= HAIRLINE:
        widest = units.text(body.opening.max(), "length", 2)
        slip = units.text(np.abs(body.slip).max(), "length", 2)
        found.append(f"The crack opens by up to {widest}, and slips by up to {slip}.")
    return found


def _runs(forces: Floats) -> list[Floats]:
    """The forces of each stretch of the cut that has any, with zeros elsewhere."""
    groups, count = ndimage.label(ndimage.binary_dilation(forces.any(axis=1), iterations=2))
    return [forces * (groups == group + 1)[:, None] for group in range(count)]


def _places(body: FreeBody, forces: Floats, count: int = 1) -> Floats:
    """On the cut, at the middles of equal parts of these forces."""
    taken = np.cumsum(np.hypot(*forces.T))
    return body.points[np.searchsorted(taken, taken[-1] * (np.arange(count) + 0.5) / count)]


def _head(body: FreeBody, ties: list[Floats]) -> Floats:
    """Where the compression is drawn: where it is densest in the half away from the main tie."""
    forces = body.forces["compression zone"]
    density = ndimage.gaussian_filter1d(forces @ forces.sum(axis=0), 2)
    if ties:
        tie = np.abs(sum(ties)).sum(axis=1).argmax()
        is_upper = np.arange(len(density)) >= len(density) / 2
        density[is_upper == is_upper[tie]] = -np.inf
    return body.points[density.argmax()]


def _arrow(
    place: Floats, unit: Floats, size: float, ends_there: bool, text: str, colour: str
) -> list[Mark]:
    """`unit` is one pixel along it, and `size` is a fraction of the largest force."""
    run = unit * (SHORTEST + (LONGEST - SHORTEST) * size)
    tail, barb = place - run * ends_there, unit[::-1] * [-5, 5]
    head = tail + run - np.array([0 * unit, 12 * unit + barb, 12 * unit - barb, 0 * unit])
    marks: list[Mark] = [
        Strokes([np.array([tail, tail + run - 10 * unit])], colour, 2.6),
        polygons([head], colour),
    ]
    half, pixel = style.text_width(text, 13) / 2, np.hypot(*unit)
    is_level = abs(unit[0]) > abs(unit[1])  # then a chord's label is above it, a tie's below
    away = unit * (half + 6) if is_level else run + 11 * unit
    x, y = (
        place
        + away * (-1 if ends_there else 1)
        + [0, (14 if ends_there else -14) * pixel * is_level]
    )
    return marks + [Label(text.replace("-", "−"), (x, y), colour, backed=True)] * bool(text)
