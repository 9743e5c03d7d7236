"""What the concrete beside a tie tells of a crack there: its strains, and the tension it sheds."""

from __future__ import annotations

import numpy as np

from deepbeam.design.steel.groups import Group
from deepbeam.design.steel.pieces import Pieces
from deepbeam_base.arrays import Floats, Ints
from fem.member.cuts import PARALLEL
from fem.model import AnalysisModel
from fem.solution import Frame, Layout
from mesh.mesh import PLATE

LEVER_ARM = 0.87  # of the effective depth


class Beside:
    """The section within `reach` of a place on a tie. What is nearer along it counts for more."""

    def __init__(
        self, layout: Layout, frame: Frame, tie: Group, xy: Floats, direction: Floats, reach: float
    ) -> None:
        self.layout, self.frame, self.tie = layout, frame, tie
        self.xy, self.direction, self.reach = xy, direction, reach
        concrete = np.flatnonzero(layout.region[layout.point_cell] != PLATE)
        rows, weights, self.inside = self._window(layout.point_xy[concrete])
        self.points = concrete[rows]
        self.volume = weights * layout.point_volume[self.points]

    def _window(self, places: Floats) -> tuple[Ints, Floats, Floats]:
        """The places that are within it, their weights, and how far in from the edge."""
        weights = 1 - np.abs((places - self.xy) @ self.direction) / self.reach
        inside = self.tie.own + (places - self.xy) @ self.tie.inward
        rows = np.flatnonzero((weights > 0) & (inside >= 0) & (inside <= self.tie.section.depth))
        return rows, weights[rows], inside[rows]

    def face_strains(self) -> tuple[float, float]:
        """At the tie's edge and the opposite one, by a straight line through the section's."""
        layout, (c, s) = self.layout, self.direction
        if len(self.points) < 2 or np.ptp(self.inside) < 1e-6:
            return 1.0, 1.0
        areas = self.volume / layout.thickness[layout.point_cell[self.points]]
        strain = self.frame.strain[self.points] @ [c * c, s * s, c * s]
        slope, near = np.polyfit(self.inside, strain, 1, w=np.sqrt(areas))
        return max(float(near), 1e-12), float(near + slope * self.tie.section.depth)

    def released(self, model: AnalysisModel, pieces: Pieces, height: float) -> float:
        """The stress that a crack adds to the bar, by moments about the compression chord.

        Each bar of the section gains in proportion to its lever arm.
        """
        layout, tie, points, (c, s) = self.layout, self.tie, self.points, self.direction
        arm = LEVER_ARM * (tie.section.depth - tie.centroid)
        whole = height >= 0.999 * tie.section.depth

        def lever(inside: Floats) -> Floats:
            return np.maximum(1 - (inside - tie.centroid) / arm * (not whole), 0.0)

        volume = self.volume * lever(self.inside)
        tension = np.maximum(self.frame.stress[points] @ [c * c, s * s, 2 * c * s], 0.0) @ volume
        webs = [np.cos(web.angle - np.arctan2(s, c)) ** 4 for web in model.web_steel]
        smeared = webs @ layout.web_ratio[:, layout.point_cell[points]]
        steel = smeared @ (volume * lever(self.inside))
        rows, weights, inside = self._window(pieces.middle)
        parallel = np.abs(pieces.direction[rows] @ self.direction) > PARALLEL
        steel += (weights * pieces.length[rows] * pieces.area[rows] * parallel) @ lever(inside) ** 2
        return float(tension / steel * lever(np.array(tie.own))) if steel else 0.0
