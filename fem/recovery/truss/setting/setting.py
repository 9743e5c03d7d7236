"""All that a truss must fit at one step: the concrete, its compression, the steel and the loads."""

from __future__ import annotations

import numpy as np
import shapely

from deepbeam_base.arrays import Floats, Ints
from deepbeam_base.errors import NotApplicable
from fem.recovery.solved_member import SolvedMember
from fem.recovery.truss.setting.actions import Action, find_actions
from fem.recovery.truss.setting.compression import Compression
from fem.recovery.truss.setting.grid import directions, lengths, meetings, normal
from fem.recovery.truss.setting.steel import BarLine, WebField, bar_lines, web_fields

MOST_ACTIONS = 40
NODES = 50  # about so many are spread over the concrete, besides those where lines cross
COVER = 0.06  # of the depth: how far inside a face a node starts
CLEAR = 0.03  # of the depth: how near to a face it may move, and how far past the end of its bars
SLIDE = 0.25  # of the depth: how far from its face a load's node may lie


class Setting:
    """Of a member solved as a half, it is the left half: so its truss is symmetric too."""

    def __init__(self, member: SolvedMember, step: int) -> None:
        if member.total_load(step) <= 1e-6 * member.total_load(member.default_step):
            raise NotApplicable("Nothing loads the member at this step.")
        frame, shape = member.frame(step), member.shape
        # The depth of a corbel or a frame is that of its limbs, not of the box round it.
        solid = shapely.Polygon(shape.exterior)
        self.depth = depth = 2 * shapely.maximum_inscribed_circle(solid).length
        self.axis = (member.low[0] + member.high[0]) / 2 if member.solution.mirror else None
        self.actions, self.edges = find_actions(member, step, depth, self.axis)
        if not 0 < len(self.actions) <= MOST_ACTIONS:
            raise NotApplicable(
                f"A truss is read for 1 to {MOST_ACTIONS} loads and reactions, and at this step "
                f"the member has {len(self.actions)}."
            )
        self.points = np.array([action.point for action in self.actions])
        self.forces = np.array([action.force for action in self.actions])
        self.held = np.array([edge.ends for edge in self.edges]).reshape(-1, 2, 2)
        largest = float(np.linalg.norm(self.forces, axis=1).max())

        self.compression = Compression(member, frame, depth)
        self.bars = bar_lines(member, frame, depth, largest)
        self.webs = web_fields(member, frame, depth, largest)
        self.steel: list[BarLine | WebField] = [*self.bars, *self.webs]
        self.force = max([largest, *(float(bar.forces.max()) for bar in self.bars)])  # for scale
        self.across = normal(np.array([s.direction for s in self.steel]).reshape(-1, 2))
        self.bar_ends = np.array(
            [bar.ends + np.outer([-1, 1], bar.direction) * CLEAR * depth for bar in self.bars]
        ).reshape(-1, 2, 2)

        self.core = shape.simplify(CLEAR * depth).buffer(-COVER * depth, join_style="mitre")
        corners = shapely.get_coordinates(shape.simplify(0.005 * depth))
        corners = corners[shapely.contains_xy(shape.convex_hull.buffer(-0.01 * depth), *corners.T)]
        if self.axis is not None:
            shape &= shapely.box(*(member.low - 1), self.axis, member.high[1] + 1)
        regions = [shape, *(web.region & shape for web in self.webs)]
        self.sides = [_sides(region, depth) for region in regions]
        # With a margin, or rounding would put a node on a held edge outside them.
        self.rooms = shapely.buffer(regions, 1e-4 * depth, join_style="mitre")
        self._clear = self.rooms[0] - shapely.multipoints(corners).buffer(0.02 * depth, quad_segs=2)
        shapely.prepare([*self.rooms, self._clear, self.core])

        self.slides = np.array([self._slide(action) for action in self.actions])
        self.inward = directions(self.slides)
        self.entries = self._entries()
        # A strut from a node on the very face would have no width.
        inset = np.linalg.norm(self.entries - self.slides[:, 0], axis=1, keepdims=True)
        self.slides[:, 0] += np.minimum(inset, CLEAR * depth) * self.inward
        self.spacing = max(depth / 5, float(np.sqrt(shape.area / NODES)))  # of the first nodes
        hung = ((self.forces * self.inward).sum(axis=1) < 0) | [not a.on_face for a in self.actions]
        lines, bends = [*self.bar_ends[:, None]], self._bends()
        for web, region in zip(self.webs, regions[1:], strict=True):
            loads = self.entries[hung & (np.abs(self.inward @ web.direction) > 0.9)]
            lines.append(web.lines(region, np.vstack([loads, bends]), self.spacing))
        # Where a tie may start, and the index into `steel` of each line.
        self.tie_lines = np.vstack([np.empty((0, 2, 2)), *lines])
        self.tie_steel = np.array([index for index, own in enumerate(lines) for _ in own], int)

    def _bends(self) -> Floats:
        """Where two lines of bars meet end to end: web steel may have to hold them there."""
        share, run = meetings(self.bar_ends, self.bar_ends), np.diff(self.bar_ends, axis=1)
        from_end = np.minimum(np.abs(share), np.abs(1 - share)) * lengths(self.bar_ends)[:, None]
        places = self.bar_ends[:, :1] + share[..., None] * run
        return places[np.triu(np.maximum(from_end, from_end.T) < COVER * self.depth)]

    def _slide(self, action: Action) -> Floats:
        """The stretch of its line of action on which its node may lie."""
        unit = action.force / np.linalg.norm(action.force) * self.depth
        probes = shapely.points(action.point + np.outer([COVER, -COVER], unit))
        ahead, behind = shapely.distance(self.core, probes)
        unit = unit if ahead <= behind else -unit
        # The centre of a part's weight may be in an opening.
        places = action.point + np.outer(np.linspace(0, 1, 34), unit)
        start = places[np.argmax(shapely.intersects_xy(self.rooms[0], *places.T))]
        return np.array([start, start + SLIDE * unit])

    def _entries(self) -> Floats:
        """Where each action meets its first bars in tension, if they are near; or just inside."""
        share = meetings(self.slides, self.bar_ends)
        on_bar = np.abs(meetings(self.bar_ends, self.slides).T - 0.5) < 0.5
        first = np.where(on_bar & (share >= 0), share, np.inf).min(axis=1, initial=np.inf)
        share = np.where(first <= 1, first, COVER / SLIDE)
        places = self.slides[:, 0] + share[:, None] * SLIDE * self.depth * self.inward
        inside = shapely.intersects_xy(self.rooms[0], *places.T)
        return np.where(inside[:, None], places, self.slides[:, 0])

    def is_bar(self, kind: Ints) -> np.ndarray:
        return (kind >= 0) & (kind < len(self.bars))

    def is_axis(self, edge: Ints) -> np.ndarray:
        return (edge == len(self.edges) - 1) & (self.axis is not None)

    def room_of(self, kind: Ints) -> Ints:
        """An index into `rooms` and `sides`: the concrete, or else a resultant's web field."""
        return np.maximum(kind - len(self.bars) + 1, 0)

    def holds(self, ends: Floats, kind: Ints) -> np.ndarray:
        """Whether each member stays in its room."""
        return shapely.covers(self.rooms[self.room_of(kind)], shapely.linestrings(ends))

    def is_clear(self, ends: Floats) -> np.ndarray:
        """Whether each line stays in the concrete, with room to spare at re-entrant corners."""
        return shapely.covers(self._clear, shapely.linestrings(ends))


def _sides(shape: shapely.Geometry, depth: float) -> Floats:
    """(sides, 2 ends, 2) of all its rings."""
    rings = shapely.get_rings(shapely.get_parts(shape.simplify(0.01 * depth)))
    corners, ring = shapely.get_coordinates(rings, return_index=True)
    return np.stack([corners[:-1], corners[1:]], axis=1)[ring[:-1] == ring[1:]]
