"""The solved compression, as the price of a strut: cheap where it follows the field."""

from __future__ import annotations

import numpy as np

from deepbeam_base.arrays import Floats
from fem.recovery.solved_member import SolvedMember, principal
from fem.recovery.truss.setting.grid import Grid, along, directions, lengths
from fem.solution import Frame
from mesh.mesh import PLATE

MOST_PIXELS = 6000
SAMPLES = 8  # along a strut
ASKEW = 8.0  # added to a price of one, for running square to the compression
IDLE = 5.0  # and for running where there is none


class Compression:
    def __init__(self, member: SolvedMember, frame: Frame, depth: float) -> None:
        layout = member.layout
        pixel = max(depth / 30, float(np.sqrt((member.high - member.low).prod() / MOST_PIXELS)))
        grid = self.grid = Grid(np.array([member.low, member.high]), pixel)
        concrete = member.point_region != PLATE
        xx, yy, xy = frame.stress[concrete].T
        major, minor = (np.maximum(-value, 0) for value in principal(xx, yy, xy))
        doubled = np.arctan2(2 * xy, xx - yy)
        volume = layout.point_volume[concrete]
        pushed = np.maximum(-frame.bar_stress, 0) * member.piece_area * lengths(layout.piece_ends)
        bars = 2 * np.arctan2(*member.piece_direction.T[::-1])
        places = np.vstack([layout.point_xy[concrete], layout.piece_ends.mean(axis=1)])
        # Force per width along a direction t is mean + cos * cos(2t) + sin * sin(2t).
        swing = np.r_[(major - minor) * volume * np.exp(1j * doubled), pushed * np.exp(1j * bars)]
        parts = np.r_[(major + minor) * volume, pushed], swing.real, swing.imag
        blur = max(0.04 * depth, 0.45 * member.element_size)
        # Near a face the blur reaches over nothing, which must not pass for less compression.
        filled = grid.density(layout.point_xy[concrete], member.point_area[concrete], blur)
        mean, cos, sin = (
            grid.density(places, p / 2, blur) / np.maximum(filled, 0.5) for p in parts
        )
        self.flow = mean + np.hypot(cos, sin)
        self._faint = 0.3 * (self.flow**2).sum() / max(self.flow.sum(), 1e-12) + 1e-12
        self._images = np.array([mean, cos, sin, self.flow])

    def price(self, ends: Floats) -> Floats:
        """Of struts, per force and length."""
        mean, cos, sin, most = self.grid.read(self._images, along(ends, SAMPLES))
        dx, dy = directions(ends).T[..., None]
        flow = np.maximum(mean + cos * (dx * dx - dy * dy) + sin * 2 * dx * dy, 0)
        askew = 1 - flow / (most + 1e-6 * self._faint)
        idle = self._faint / (self._faint + flow)
        return 1 + (ASKEW * askew + IDLE * idle).mean(axis=1)
