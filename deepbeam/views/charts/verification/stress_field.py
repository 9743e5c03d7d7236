"""The struts and ties of a stress field at its design load."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely
from matplotlib.tri import Triangulation
from scipy.spatial import KDTree

from deepbeam.design.field import Field
from deepbeam.design.records import Findings
from deepbeam.views import style
from deepbeam.views.charts.drawing import hatching
from deepbeam.views.charts.verification.elevation import (
    COLOURS,
    LEVELS,
    SCALE,
    THICK,
    THIN,
    Elevation,
)
from deepbeam.views.layers.symbols import shared_arrows
from deepbeam_base.arrays import Floats
from fem.model import WebSteel
from mesh.cells import centres
from mesh.mesh import PLATE

GRID = 12  # pixels between the strokes of compression
SMEARED = 42  # pixels between the lines that stand for smeared steel


def draw_field(elevation: Elevation, findings: Findings) -> str:
    """Of the weakest combination. Returns its title."""
    found, basis = findings.weakest, findings.basis
    if (field := found.field) is None:
        elevation.supports(replace(basis.model, loads=()))
        return f"No stress field was found under {found.combination.name}"
    # The checks of a stress field have its model factor in their limits.
    factor = 1.0 if found.error else basis.rules.model_factor
    _struts(elevation, field, factor)
    stirrup = field.pieces.is_stirrup
    used = factor * field.bar_stress / field.bar_strength
    for chosen, weight, label in ((~stirrup, THICK, "tie"), (stirrup, THIN, "web steel")):
        elevation.steel(field.layout.piece_ends[chosen], used[chosen], weight)
        if chosen.any():
            elevation.key(label, color=COLOURS[4], lw=weight)
    # Any layers after the member's own stand for the concrete's share of the shear.
    for index, web in enumerate(basis.model.web_steel):
        _smeared(
            elevation, field, web, factor * field.web_stress[index] / field.web_strength[index]
        )
    if basis.model.web_steel:
        elevation.key("smeared steel", color=COLOURS[4], lw=THIN, ls="--")
    _forces(elevation, field)
    return f"Stress over design strength at the design load, under {found.combination.name}"


def _struts(elevation: Elevation, field: Field, factor: float) -> None:
    """Bands that pass through each element's mean, which is what the checks read."""
    layout = field.layout
    concrete = layout.region != PLATE
    stress, strength = map(layout.cell_means, (field.compression, field.concrete_strength))
    used, cells = factor * (stress / strength)[concrete], layout.cells[concrete]
    middles, count = centres(layout.nodes, cells), len(layout.nodes)
    shared = np.maximum(np.bincount(cells.ravel(), minlength=count), 1)
    at_nodes = np.bincount(cells.ravel(), np.repeat(used, 4), count) / shared
    hubs = np.repeat(count + np.arange(len(cells)), 4)
    fans = np.c_[cells.ravel(), np.roll(cells, -1, axis=1).ravel(), hubs]
    x, y = elevation.scale * np.vstack([layout.nodes, middles]).T
    mesh = Triangulation(x, y, fans[fans[:, 0] != fans[:, 1]])
    looks = dict(levels=LEVELS, cmap=SCALE.cmap, norm=SCALE.norm, extend="max", zorder=0.5)
    elevation.axes.tricontourf(mesh, np.r_[at_nodes, used], **looks)  # type: ignore[call-overload]
    elevation.cross(middles, used)

    places = _grid(elevation)
    near = KDTree(middles).query(places)[1]
    xx, yy, xy = (layout.cell_means(own)[concrete][near] for own in field.stress.T)
    angle = np.arctan2(-2 * xy, yy - xx) / 2
    share = np.minimum(used[near] / np.clip(used.max(), 1e-9, 1), 1)
    reach = GRID * elevation.pixel * (0.2 + 0.35 * np.sqrt(share))
    half = (reach * np.array([np.cos(angle), np.sin(angle)])).T
    ends, shown = np.stack([places - half, places + half], axis=1), share > 0.05
    for chosen, colour in ((used[near] < LEVELS[-2], style.INK), (used[near] >= LEVELS[-2], "w")):
        elevation.strokes(ends[shown & chosen], colors=colour, lw=0.5, zorder=1)
    elevation.key("compression", color=style.INK, marker=(2, 2, -45), mew=0.6, ls="")


def _grid(elevation: Elevation) -> Floats:
    """Points in the concrete, as symmetric as it is."""
    viewport, step = elevation.viewport, GRID * elevation.pixel
    counts = np.maximum((viewport.high - viewport.low) // step, 3).astype(int)
    xs, ys = (
        np.linspace(low, high, 2 * count + 1)[1::2]
        for low, high, count in zip(viewport.low, viewport.high, counts, strict=True)
    )
    places = np.stack(np.meshgrid(xs, ys), axis=-1).reshape(-1, 2)
    return places[shapely.contains_xy(elevation.shape, places)]


def _smeared(elevation: Elevation, field: Field, web: WebSteel, used: Floats) -> None:
    dashes = [np.empty((0, 2, 2))]
    for line in hatching(elevation.shape, web, SMEARED * elevation.pixel):
        count = max(round(np.linalg.norm(line[-1] - line[0]) / (GRID * elevation.pixel)), 1)
        shares = (np.arange(count)[:, None] + [0.15, 0.85]) / count
        dashes.append(line[0] + shares[..., None] * (line[-1] - line[0]))
    ends = np.concatenate(dashes)
    elevation.steel(ends, used[KDTree(field.layout.point_xy).query(ends.mean(axis=1))[1]], THIN)


def _forces(elevation: Elevation, field: Field) -> None:
    """The factored loads and the reactions."""
    model, units, labels = field.model, elevation.units, []
    for reaction in field.reactions:
        acts = np.flatnonzero(np.abs(reaction) > 1e-3 * np.abs(field.reactions).max())
        arrows = (("←→", "↓↑")[axis][int(reaction[axis] > 0)] for axis in acts)
        sizes = (units.text(abs(reaction[axis]), "force") for axis in acts)
        labels.append("  ".join(map(" ".join, zip(arrows, sizes, strict=True))))
    elevation.supports(model, labels)
    for loads in shared_arrows(model):
        if (force := sum(model.loads[index].force for index in loads)) > 1:  # not a token
            elevation.symbols.load(model.loads[loads[0]], units.text(force, "force"))
