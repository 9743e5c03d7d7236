"""The concrete's smoothed fields, as bands of colour."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from deepbeam.units import Units, rounded
from deepbeam.views.colours import OURS, Colours, colour_scale
from deepbeam.views.layers.pose import Pose, Shown
from deepbeam.views.marks import Contours, Layer, Scale
from deepbeam.views.style import COMPRESSION, tint
from deepbeam_base.arrays import Floats
from deepbeam_base.errors import InputError
from fem.recovery import Recovery
from fem.recovery.records import Fields
from mesh.cells import NEXT


@dataclass(frozen=True)
class FieldKind:
    title: str
    kind: str  # of unit, or "strain"
    read: Callable[[Fields], Floats]
    signed: bool = True

    def values(self, fields: Fields, units: Units) -> Floats:
        return (
            self.read(fields)
            if self.kind == "strain"
            else units.value(self.read(fields), self.kind)
        )


FIELDS = {
    "stress_min": FieldKind("Least principal stress", "stress", lambda f: f.principal_stress[:, 1]),
    "stress_max": FieldKind(
        "Greatest principal stress", "stress", lambda f: f.principal_stress[:, 0]
    ),
    "stress_xx": FieldKind("Horizontal stress", "stress", lambda f: f.stress[:, 0]),
    "stress_yy": FieldKind("Vertical stress", "stress", lambda f: f.stress[:, 1]),
    "stress_xy": FieldKind("Shear stress", "stress", lambda f: f.stress[:, 2]),
    "strain_min": FieldKind("Least principal strain", "strain", lambda f: f.principal_strain[:, 1]),
    "strain_max": FieldKind(
        "Greatest principal strain", "strain", lambda f: f.principal_strain[:, 0]
    ),
    "strain_xx": FieldKind("Horizontal strain", "strain", lambda f: f.strain[:, 0]),
    "strain_yy": FieldKind("Vertical strain", "strain", lambda f: f.strain[:, 1]),
    "strain_xy": FieldKind("Shear strain", "strain", lambda f: f.strain[:, 2]),
    "crack_width": FieldKind("Crack opening per element", "length", lambda f: f.crack_width, False),
    "crushing": FieldKind("Crushing (softening above 1)", "ratio", lambda f: f.crushing, False),
    "displacement": FieldKind(
        "Displacement", "length", lambda f: np.hypot(*f.displacement.T), False
    ),
    "displacement_x": FieldKind(
        "Horizontal displacement", "length", lambda f: f.displacement[:, 0]
    ),
    "displacement_y": FieldKind("Vertical displacement", "length", lambda f: f.displacement[:, 1]),
}


def field_named(name: str) -> FieldKind:
    if name not in FIELDS:
        raise InputError(f"There is no field {name!r}. Choose from {', '.join(FIELDS)}.")
    return FIELDS[name]


def field(
    pose: Pose, recovery: Recovery, reference: int, name: str, colours: Colours = OURS
) -> Layer:
    """The colours span the field at the step `reference`, but for its sharpest peaks."""
    quantity, units = field_named(name), pose.member.units
    fields = recovery.fields(pose.step)
    factor, unit = (1e3, "‰") if quantity.kind == "strain" else (1, units.label(quantity.kind))
    values = factor * quantity.values(fields, units)
    spreads = [
        factor * quantity.values(fields_of(shown), units)
        for shown in pose.member.references(recovery, reference)
    ]
    ends = np.array([np.percentile(spread, [0.5, 99.5]) for spread in spreads])
    if np.ptp(ends) < 1e-12:
        ends = np.concatenate(spreads)
    title = f"{quantity.title} ({unit})" if unit else quantity.title
    scale = colour_scale(title, ends.min(), ends.max(), quantity.signed, colours)
    scale = replace(scale, extremes=extremes(values), unit=unit)
    return Layer([_contours(pose, fields, values, scale)], scales=[scale])


def fields_of(shown: Shown) -> Fields:
    """Kept here, because the recovery keeps only the last step that it was asked for."""
    return shown.member.once(("fields", shown.step), lambda: shown.recovery.fields(shown.step))


def compression_wash(pose: Pose, recovery: Recovery, reference: int) -> Layer:
    """The least principal stress in pale tints, for other things to be drawn over."""
    layer = field(pose, recovery, reference, "stress_min")
    contours, scale = layer.marks[0], layer.scales[0]
    assert isinstance(contours, Contours)
    depth = np.clip(scale.edges[1:] / min(scale.edges[0], -1e-12), 0, 1)
    scale = replace(scale, colours=tuple(tint(COMPRESSION, 0.8 * share**0.8) for share in depth))
    return Layer([replace(contours, scale=scale)], scales=[scale])


def _contours(pose: Pose, fields: Fields, values: Floats, scale: Scale) -> Contours:
    """Each cell becomes a fan about its middle: a diagonal would make the bands lopsided."""
    nodes, cells = fields.xy + pose.magnification * fields.displacement, fields.cells
    middle = np.repeat(len(nodes) + np.arange(len(cells)), 4)
    fans = np.column_stack([cells.ravel(), cells[:, NEXT].ravel(), middle, middle])
    nodes, values = (np.concatenate([at, at[cells].mean(axis=1)]) for at in (nodes, values))
    return Contours(nodes, fans[fans[:, 0] != fans[:, 1]], values, scale)


def extremes(values: Floats) -> str:
    tiny = 1e-4 * np.abs(values).max()
    low, high = (rounded(end * (abs(end) > tiny), 3) for end in (values.min(), values.max()))
    return f"min {low}, max {high}".replace("-", "−")
