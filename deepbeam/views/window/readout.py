"""The values at the place that was clicked."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np
import pyvista

from deepbeam.units import rounded
from deepbeam.views import style
from deepbeam.views.blocks.faces import real_widths
from deepbeam.views.layers.pose import Pose
from deepbeam.views.marks import Label, Mark, Strokes
from deepbeam.views.page.layout import EDGE
from deepbeam.views.window.bodies import Body
from deepbeam_base.arrays import Floats
from fem.recovery import Recovery
from mesh.cells import project
from mesh.locate import Locator
from mesh.mesh import PLATE

HEIGHT = 62  # pixels
REACH = 5  # pixels: a click this near to a bar reads it too
HINT = "Click on the member for the values there."


def place_under(pose: Pose, drawn: Floats) -> Floats | None:
    """The point of the concrete, at rest, that is drawn here."""
    cells = pose.member.cells
    cell, shape = Locator(pose.nodes, cells).locate(drawn[None])
    return None if cell[0] < 0 else shape[0] @ pose.member.layout.nodes[cells[cell[0]]]


def lines(pose: Pose, recovery: Recovery, place: Floats, zoom: float) -> list[str]:
    units, values = pose.member.units, recovery.probe(place, pose.step)

    def listed(numbers: Floats, kind: str) -> str:
        if kind == "strain":
            return ", ".join(rounded(round(1e3 * number, 4), 3) for number in numbers) + " ‰"
        shown = (rounded(round(units.value(number, kind), 6), 3) for number in numbers)
        return f"{', '.join(shown)} {units.label(kind)}"

    angle = round(math.degrees(values.principal_angle[0]))
    rows = [
        [
            f"At {units.point((place[0], place[1]), 4)}",
            f"displacement x, y: {listed(values.displacement[0], 'length')}",
            *_bar(pose, place, REACH / zoom),
        ],
        [
            f"Stress xx, yy, xy: {listed(values.stress[0], 'stress')}",
            f"principal: {listed(values.principal_stress[0], 'stress')}, the first at {angle}°",
            f"crushing: {values.crushing[0]:.2f}",
        ],
        [
            f"Strain xx, yy, xy: {listed(values.strain[0], 'strain')}",
            f"principal: {listed(values.principal_strain[0], 'strain')}",
            f"crack opening per element: {listed(values.crack_width[:1], 'length')}",
        ],
    ]
    return ["  ·  ".join(row).replace(" -", " −") for row in rows]


def _bar(pose: Pose, place: Floats, reach: float) -> Iterator[str]:
    member, ends = pose.member, pose.member.layout.piece_ends
    distance = project(place, ends[:, 0], ends[:, 1])[1]
    if (distance < reach).any():
        piece = distance.argmin()
        name = member.model.bars[member.layout.piece_bar[piece]].name[:30]
        stress = member.units.text(pose.frame.bar_stress[piece], "stress", 3)
        yield f"{name}: {stress}, {rounded(1e3 * pose.frame.bar_strain[piece], 3)} ‰"


def panel(texts: list[str], bottom: float) -> Iterator[Mark]:
    for row, text in enumerate(texts or [HINT]):
        at = EDGE, bottom + HEIGHT - 12 - 18 * row
        yield Label(text, at, style.INK if texts else style.MUTED, 13, "start")


def cross(pose: Pose, place: Floats, zoom: float) -> list[Mark]:
    arms = list(
        pose.moved(place[None]) + 9 / zoom * np.array([[[-1, 0], [1, 0]], [[0, -1], [0, 1]]])
    )
    return [Strokes(arms, "#ffffff", 4.5), Strokes(arms, style.MAGENTA, 2.0)]


def pin(pose: Pose, place: Floats, zoom: float) -> Body:
    """A cross on each face and a line between them: the values are the same through the width."""
    member = pose.member
    widths = real_widths(member.solution)[member.layout.region != PLATE]
    half = widths[member.locator.cells_at(place[None])[0]] / 2 + 1 / zoom
    arms = 9 / zoom * np.array([[-1, 0, 0], [1, 0, 0], [0, -1, 0], [0, 1, 0]])
    faces = np.append(pose.moved(place[None]), 0) + np.outer([-half, half], [0, 0, 1])
    ends = member.units.value(np.vstack([faces, faces[0] + arms, faces[1] + arms]), "length")
    return Body(pyvista.line_segments_from_points(ends), style.MAGENTA, line_width=2.5)
