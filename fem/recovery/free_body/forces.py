"""The forces across a cut of any shape, and how the cut opens and slides.

The free body is moved by a virtual unit displacement. The work that each stress then does is its
part of the force across the cut, so the parts add up to what statics requires on any mesh.
"""

from __future__ import annotations

import numpy as np
import shapely
from scipy import ndimage, special
from scipy.spatial import KDTree

from deepbeam_base.arrays import Floats, Ints
from fem.recovery.crack_kinds import HAIRLINE
from fem.recovery.free_body.path import Path
from fem.recovery.records import SHARES, Crack, FreeBody
from fem.recovery.sections.spread_loads import spread_loads
from fem.recovery.solved_member import SolvedMember
from fem.solution import Frame

BAND = 0.25  # of the depth: smeared cracking up to so far from the cut may be its opening
SAME_CRACK = 0.08  # of the depth: a traced crack this near to the cut is the one that it follows


class CrackCut:
    """One cut, to be read at any step. Signs are those that make V positive at `reference`."""

    def __init__(
        self, member: SolvedMember, path: Path, cracks: list[Crack], reference: int
    ) -> None:
        self.member, self.path, layout = member, path, member.layout
        self._stations = KDTree(path.points)
        self._gap = path.distances(layout.nodes)
        self._moved = (self._gap > 0).astype(float)[layout.cells]
        self._cut = np.flatnonzero(np.ptp(self._moved, axis=1)[layout.point_cell])
        self._band = self._own_band(cracks)
        self._normals = path.normals[self._stations.query(layout.point_xy[self._band])[1]]
        self._spreading = self._kernel(layout.point_xy[self._band])
        self._sign = 1.0
        self._sign = float(np.sign(self.at(reference).V)) or 1.0

    def at(self, step: int) -> FreeBody:
        member, path, frame = self.member, self.path, self.member.frame(step)
        opening, slip = self._movement(frame)
        concrete, stirrups, bars = self._forces(frame)
        outside = member.node_forces(member.cell_forces(frame))
        divided = self._divided_loads(step, outside)
        concrete -= divided
        is_crack = opening >= HAIRLINE
        for end in path.extensions:  # beyond a crack's tip, splitting does not make a crack
            pull = (concrete + stirrups + bars)[end, 1 - path.across].sum()
            is_crack[end] &= pull * path.normals[end, 1 - path.across].sum() > 0
        parts = concrete * ~is_crack[:, None], concrete * is_crack[:, None], stirrups, bars
        forces = dict(zip(SHARES, parts, strict=True))
        applied = outside[self._gap > 0].sum(axis=0) + divided.sum(axis=0)
        sign = self._sign
        shares = (sign * np.sum(parts, axis=1)[:, path.across]).round(6) + 0.0
        return FreeBody(
            points=path.points,
            opening=opening,
            slip=sign * slip,
            in_crack=is_crack,
            V=float(-sign * applied[path.across]),
            shares=dict(zip(SHARES, shares.tolist(), strict=True)),
            forces=forces,
            direction=(0.0, sign) if path.across else (sign, 0.0),
            outline=shapely.get_coordinates(path.body.exterior),
        )

    def _forces(self, frame: Frame) -> tuple[Floats, Floats, Floats]:
        """(points of the cut, 2) each: what concrete, stirrups and bars apply to the free body."""
        member, layout, cut = self.member, self.member.layout, self._cut
        matrices = layout.point_strain_matrix[cut].reshape(-1, 3, 4, 2)
        strain = np.einsum("pica,pc->pia", matrices, self._moved[layout.point_cell[cut]])
        strain *= -layout.point_volume[cut, None, None]
        concrete, smeared = (
            self._gathered(layout.point_xy[cut], np.einsum("pi,pia->pa", stress[cut], strain))
            for stress in (frame.stress, member.web_stress(frame))
        )
        shape = layout.piece_shape[:, 0] - layout.piece_shape[:, 1]
        pull = (
            frame.bar_stress * member.piece_area * (shape * self._moved[layout.piece_cell]).sum(1)
        )
        pull, xy = pull[:, None] * member.piece_direction, layout.piece_ends.mean(axis=1)
        stirrup = np.array([bar.stirrup for bar in member.model.bars], bool)[layout.piece_bar]
        separate, bars = (self._gathered(xy[own], pull[own]) for own in (stirrup, ~stirrup))
        return concrete, smeared + separate, bars

    def _divided_loads(self, step: int, outside: Floats) -> Floats:
        """A spread load divides at the cut, and not between nodes: what that adds to the body."""
        spread, nodes = spread_loads(self.member, step, outside), self.member.layout.nodes
        first, second = self._gap[spread.lines].T
        lines = np.flatnonzero((first > 0) != (second > 0))
        moved, places = spread.misplaced(lines, first[lines] / (first - second)[lines], nodes)
        moved = moved.sum(axis=1) * np.where(first[lines, None] > 0, 1.0, -1.0)
        return self._gathered(places[:, 1], moved)

    def _own_band(self, cracks: list[Crack]) -> Ints:
        """The points that are nearer to the cut than to another crack."""
        member, xy = self.member, self.member.layout.point_xy
        distance = self._stations.query(xy)[0]
        own = (distance < BAND * member.cracked_depth) & (member.point_region >= 0)
        same = max(SAME_CRACK * member.cracked_depth, member.element_size)
        traced = np.vstack([np.empty((0, 2)), *(crack.points for crack in cracks)])
        others = traced[self._stations.query(traced)[0] > same]
        own &= distance <= KDTree(others).query(xy)[0]
        return np.flatnonzero(own)

    def _kernel(self, xy: Floats) -> Floats:
        """(points of the cut, places): spreads what is at each place along the cut, per length."""
        line, member = self.path.line, self.member
        along = np.linspace(0, line.length, len(self.path.points))
        blur = max(member.element_size, SAME_CRACK * member.cracked_depth)
        away = along[:, None] - shapely.line_locate_point(line, shapely.points(xy))
        covered = special.ndtr(along / blur) - special.ndtr((along - line.length) / blur)
        return np.exp(-0.5 * (away / blur) ** 2) / (np.sqrt(2 * np.pi) * blur * covered[:, None])

    def _movement(self, frame: Frame) -> tuple[Floats, Floats]:
        """Opening and slip: the inelastic strain, integrated across the crack's band."""
        member, path, band = self.member, self.path, self._band
        area = member.point_area[band] * (frame.crack_width[band] > 0)
        (xx, yy, xy), (nx, ny) = member.inelastic_strain(frame, band).T * area, self._normals.T
        opening = self._spreading @ (xx * nx**2 + yy * ny**2 + xy * nx * ny)
        slip = self._spreading @ (2 * (yy - xx) * nx * ny + xy * (nx**2 - ny**2))
        # Cracks beside the cut do not open it where its own concrete is whole.
        here = self._gathered(member.layout.point_xy[self._cut], frame.crack_width[self._cut, None])
        is_cracked = ndimage.maximum_filter1d(here[:, 0], 5) > 0
        turn = np.sign((path.normals @ [[0, 1], [-1, 0]])[:, path.across].sum())
        return np.maximum(opening, 0) * is_cracked, turn * slip * is_cracked

    def _gathered(self, xy: Floats, values: Floats) -> Floats:
        """Summed at the nearest points of the cut."""
        sums = np.zeros((len(self.path.points), values.shape[1]))
        np.add.at(sums, self._stations.query(xy)[1], values)
        return sums
