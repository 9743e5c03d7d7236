"""The reinforcement: plain, or coloured by its stress."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from deepbeam.units import Units
from deepbeam.views import style
from deepbeam.views.colours import OURS, Colours, colour_scale
from deepbeam.views.layers.contours import extremes
from deepbeam.views.layers.pose import Elevation, Pose
from deepbeam.views.marks import Key, Layer, Scale, Strokes
from deepbeam_base.arrays import Floats
from mesh.mesh import PLATE

HATCH_GAP = 26  # pixels between the lines that stand for smeared steel


def _is_stirrup(pose: Pose) -> np.ndarray:
    flags = np.array([bar.stirrup for bar in pose.member.model.bars], dtype=bool)
    return flags[pose.member.layout.piece_bar]


def plain_bars(pose: Pose) -> Layer:
    stirrup, layer = _is_stirrup(pose), Layer()
    for chosen, name, width in ((stirrup, "stirrup", 0.8), (~stirrup, "bar", 2.4)):
        if chosen.any():
            layer.marks.append(Strokes(pose.bar_runs(chosen), style.STEEL, width))
            layer.keys.append(Key(name, style.STEEL, width))
    return layer


def stress_unit(units: Units) -> tuple[str, float]:
    """That in which pictures give the stress of steel, and its size in MPa."""
    return ("ksi", 1000 * units.size("stress")) if units.system == "US" else ("MPa", 1.0)


def bar_stress(pose: Pose, reference: int, zoom: float, colours: Colours = OURS) -> Layer:
    member, stirrup = pose.member, _is_stirrup(pose)
    stresses = _stresses(member, pose.step)
    if not len(stresses):
        return Layer(notes=["This member has no reinforcement."])
    unit, size = stress_unit(member.units)
    shown = [(one.member, one.step) for one in member.beside] or [(member, reference)]
    spread = np.concatenate([_stresses(*one) for one in shown]) / size
    scale = colour_scale(f"Steel stress ({unit})", spread.min(), spread.max(), asked=colours)
    scale = replace(scale, extremes=extremes(stresses / size), unit=unit)
    layer = Layer(scales=[scale])
    for index in range(len(member.model.web_steel)):
        layer += _smeared(pose, index, scale, size, HATCH_GAP / zoom)
    band = scale.band(pose.frame.bar_stress / size)
    # In a small panel, a bar must still be wide enough to show its colour.
    thickest = 7.0 if member.beside else min(7.0, 0.08 * zoom * member.extent[1] + 1)
    for chosen, width in ((stirrup, 0.45 * thickest), (~stirrup, thickest)):
        layer.marks.append(Strokes(pose.bar_runs(chosen), style.MUTED, width + 1.2))
        for number in np.unique(band[chosen]):
            runs = pose.bar_runs(chosen & (band == number))
            layer.marks.append(Strokes(runs, scale.colours[number], width))
    strengths = {bar.steel.fy for bar in member.model.bars}
    strengths |= {web.steel.fy for web in member.model.web_steel}
    listed = ", ".join(f"{fy / size:.4g}" for fy in sorted(strengths))
    frp = any(bar.steel.is_frp for bar in member.model.bars)
    limit = "Strength (of FRP, at rupture)" if frp else "Yield strength"
    layer.notes += ["Tension is positive.", f"{limit}: {listed} {unit}."]
    return layer


def _stresses(member: Elevation, step: int) -> Floats:
    frame, layout = member.solution.frame(step), member.layout
    present = layout.web_ratio[:, layout.point_cell] > 0
    return np.concatenate([frame.bar_stress, frame.web_stress[present]])


def _smeared(pose: Pose, index: int, scale: Scale, size: float, gap: float) -> Layer:
    """Dashes along the smeared bars, coloured by the stress of the cell that each lies in."""
    member, layout = pose.member, pose.member.layout
    angle = member.model.web_steel[index].angle
    axes = np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]])
    turned = layout.nodes[np.unique(member.cells)] @ axes.T
    low, high = turned.min(axis=0), turned.max(axis=0)
    counts = np.maximum((high - low) / [gap / 2, gap], 3).astype(int)
    rows = (low[k] + (high - low)[k] * (np.arange(n) + 0.5) / n for k, n in enumerate(counts))
    middles = np.stack(np.meshgrid(*rows), axis=-1).reshape(-1, 2) @ axes
    found = member.locator.cells_at(middles)
    cell = np.flatnonzero(layout.region != PLATE)[found]
    kept = (found >= 0) & (layout.web_ratio[index, cell] > 0)
    band = scale.band(layout.cell_means(pose.frame.web_stress[index])[cell[kept]] / size)
    reach = 0.38 * (high - low)[0] / counts[0] * axes[0]
    dashes = pose.moved(middles[kept])[:, None] + np.array([-reach, reach])
    layer = Layer([Strokes(dashes, style.STEEL, 3.4)])
    for number in np.unique(band):
        layer.marks.append(Strokes(dashes[band == number], scale.colours[number], 2.4))
    layer.notes.append("Dashes stand for smeared web steel.")
    return layer
