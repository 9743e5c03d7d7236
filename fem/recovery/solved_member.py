"""What every recovery needs to know of a solved member, worked out once."""

from __future__ import annotations

from functools import cached_property

import numpy as np
import shapely

from deepbeam_base.arrays import Floats, Ints
from deepbeam_base.constants import GRAVITY
from fem.member.axes import LocalAxes
from fem.member.cuts import PARALLEL, faces_at
from fem.member.description import Member
from fem.recovery.fibres import Fibres
from fem.solution import Frame, Solution
from mesh.cells import cross, edge_keys, edges_of, project
from mesh.depth import local_depth
from mesh.geometry import Contact
from mesh.locate import Locator
from mesh.mesh import PLATE


def principal(xx: Floats, yy: Floats, xy: Floats) -> tuple[Floats, Floats]:
    """The major and minor values of a tensor; `xy` is half of an engineering shear strain."""
    mean, radius = (xx + yy) / 2, np.sqrt((xx - yy) ** 2 / 4 + xy**2)
    return mean + radius, mean - radius


def principal_angle(xx: Floats, yy: Floats, xy: Floats) -> Floats:
    """Of the major value, from the x axis."""
    return np.arctan2(2 * xy, xx - yy) / 2


def principal_strains(strain: Floats) -> tuple[Floats, Floats]:
    """From rows of (xx, yy, engineering shear strain)."""
    return principal(strain[:, 0], strain[:, 1], strain[:, 2] / 2)


class SolvedMember:
    """`along` and `across` are the member's own axes, 0 for x and 1 for y.

    It spans across the loads that are pushed last: along x as a beam, along y as a wall or a frame
    that is pushed sideways. `axes` has the parts that run the other way.
    """

    def __init__(self, solution: Solution) -> None:
        self.solution, self.model, self.layout = solution, solution.model, solution.layout
        self.steps = solution.steps
        self.is_dynamic = solution.is_dynamic
        pushed = [self.model.loads[index] for index in self.model.stages[-1].loads]
        self.across = int(np.argmax(sum(load.force * np.abs(load.direction) for load in pushed)))
        self.along = 1 - self.across
        self.concrete_cells = np.flatnonzero(self.layout.region != PLATE)
        self.point_region = self.layout.region[self.layout.point_cell]
        self.point_area = self.layout.point_volume / self.layout.thickness[self.layout.point_cell]
        self.described = Member(self.model)
        self.shape = self.described.shape
        self.low, self.high = np.reshape(self.shape.bounds, (2, 2))
        self.depth = float((self.high - self.low).min())
        cell_area = np.bincount(self.layout.point_cell, self.point_area)[self.concrete_cells]
        # That of the elements which cover most of the member, whatever is refined.
        self.element_size = float(np.sqrt((cell_area**2).sum() / cell_area.sum()))
        self._frames: dict[int, Frame] = {}

    @cached_property
    def default_step(self) -> int:
        """That of the largest load; in a dynamic run, of failure or the largest deflection."""
        return self.steps[int(np.abs(np.subtract(self.steps, self.solution.peak_step)).argmin())]

    @cached_property
    def cracked_depth(self) -> float:
        """That of the parts which crack: of a frame's beams and columns, not of its storey."""
        cracked = self.layout.point_xy[self.frame(self.default_step).crack_width > 0]
        if not len(cracked):
            return self.depth
        depths = local_depth(shapely.Polygon(self.shape.exterior), cracked)
        return min(round(float(np.median(depths)), 6), self.depth)

    def frame(self, step: int) -> Frame:
        if step not in self._frames:
            if len(self._frames) > 3:
                del self._frames[next(iter(self._frames))]
            self._frames[step] = self.solution.frame(step)
        return self._frames[step]

    @cached_property
    def axes(self) -> LocalAxes:
        return LocalAxes(self.described, self.along)

    @cached_property
    def fibres(self) -> Fibres:
        return Fibres(self.model, self.layout)

    @cached_property
    def locator(self) -> Locator:
        return Locator(self.layout.nodes, self.layout.cells, self.concrete_cells)

    def concrete_property(self, name: str) -> Floats:
        """At each point."""
        return self.model.concrete_property(name, self.point_region)

    @cached_property
    def point_mass(self) -> Floats:
        """Plates have none."""
        volume = self.layout.point_volume * (self.point_region != PLATE)
        return self.concrete_property("density") * volume

    @property
    def self_weight(self) -> float:
        """Zero if the analysis leaves it out."""
        return GRAVITY * float(self.point_mass.sum()) if self.model.analysis.self_weight else 0.0

    def total_load(self, step: int) -> float:
        """A measure of all that acts, whatever its direction."""
        curve = self.solution.curve
        reactions = np.abs(curve.reactions[step].sum(axis=0)).max()
        return float(max(np.abs(curve.forces[step]).sum(), reactions))

    def contact_distances(self, xy: Floats) -> Floats:
        """(places, contacts)."""
        ends = np.array([(contact.start, contact.end) for contact in self.model.contacts], float)
        return project(xy[..., None, :], ends[:, 0], ends[:, 1] + 1e-6)[1]  # a point has no length

    @cached_property
    def contact_nodes(self) -> list[Ints]:
        """Per contact: the nodes of its stretch, or the one at its point."""
        return [
            np.unique(edges)
            if len(edges := self.edges_along(contact))
            else np.linalg.norm(self.layout.nodes - contact.centre, axis=1).argmin(keepdims=True)
            for contact in self.model.contacts
        ]

    def edges_along(self, contact: Contact) -> Ints:
        """The concrete's edges that lie in this stretch."""
        if contact.start == contact.end:
            return np.empty((0, 2), np.int64)
        nodes, start, end = self.layout.nodes, np.array(contact.start), np.array(contact.end)
        offset = np.abs(cross(nodes - start, end - start)) / np.linalg.norm(end - start)
        cells = self.layout.cells[self.concrete_cells]
        edges = edges_of(cells[(offset < 0.1 * self.element_size)[cells].any(axis=1)])[0]
        edges = edges[np.unique(edge_keys(edges), return_index=True)[1]]
        length = np.linalg.norm(nodes[edges[:, 1]] - nodes[edges[:, 0]], axis=1)
        gap = project(nodes[edges].mean(axis=1), start, end)[1]
        return edges[np.maximum(offset[edges].max(axis=1), gap) < 0.1 * length]

    @cached_property
    def piece_area(self) -> Floats:
        return np.array([bar.area for bar in self.model.bars], float)[self.layout.piece_bar]

    @cached_property
    def piece_direction(self) -> Floats:
        run = self.layout.piece_ends[:, 1] - self.layout.piece_ends[:, 0]
        return run / np.linalg.norm(run, axis=1, keepdims=True)

    def piece_heights(self, x: Floats) -> Floats:
        """(stations, pieces): the y of each piece's line at each x."""
        (dx, dy), (x0, y0) = self.piece_direction.T, self.layout.piece_ends[:, 0].T
        return y0 + (x[:, None] - x0) * np.divide(dy, dx, out=np.zeros(len(dx)), where=dx != 0)

    @cached_property
    def is_main_steel(self) -> np.ndarray:
        """Per piece: of a tie at either face, which a web bar or an opening's trimming is not."""
        stations = self.layout.piece_ends[..., self.along].mean(axis=1)
        bars, areas, _ = self.described.ties_at(self.along, stations, *self.faces_at(stations))
        in_tie = (areas.any(axis=0) & (bars == self.layout.piece_bar[:, None])).any(axis=1)
        return in_tie & (np.abs(self.piece_direction[:, self.along]) > PARALLEL)

    def faces_at(self, stations: Floats) -> tuple[Floats, Floats]:
        """The lowest and highest concrete, across the member, at places along it."""
        return faces_at(self.shape, self.along, stations)

    @cached_property
    def _elasticity(self) -> tuple[Floats, Floats]:
        return self.concrete_property("E"), self.concrete_property("nu")

    def crack_strain(self, frame: Frame, points: Ints) -> Floats:
        """e1 - (s1 - nu s2) / E, at cracked points. Integrated across a crack, it is the width."""
        modulus, poisson = (values[points] for values in self._elasticity)
        major, minor = principal(*frame.stress[points].T)
        stretch = principal_strains(frame.strain[points])[0]
        return np.maximum(stretch - (major - poisson * minor) / modulus, 0.0)

    def inelastic_strain(self, frame: Frame, points: Ints) -> Floats:
        """(points, 3): the strain, less that which the stress would cause in whole concrete."""
        modulus, poisson = (values[points] for values in self._elasticity)
        xx, yy, xy = frame.stress[points].T / modulus
        elastic = np.column_stack([xx - poisson * yy, yy - poisson * xx, 2 * (1 + poisson) * xy])
        return frame.strain[points] - elastic

    def web_stress(self, frame: Frame) -> Floats:
        """The smeared steel's force per area of concrete, as a tensor at each point."""
        angle = np.array([web.angle for web in self.model.web_steel], float)
        cos, sin = np.cos(angle), np.sin(angle)
        smeared = frame.web_stress * self.layout.web_ratio[:, self.layout.point_cell]
        return smeared.T @ np.column_stack([cos * cos, sin * sin, cos * sin])

    def cell_forces(self, frame: Frame) -> Floats:
        """(cells, 4, 2): the forces at its corners that hold each cell, with its steel."""
        pull = (frame.bar_stress * self.piece_area)[:, None] * self.piece_direction
        shares = self.layout.piece_shape[:, 1] - self.layout.piece_shape[:, 0]
        of_pieces = (shares[:, :, None] * pull[:, None]).reshape(-1, 8)
        stress = frame.stress + self.web_stress(frame)
        return self.layout.cell_forces(stress.T, of_pieces).reshape(-1, 4, 2)

    def node_forces(self, cell_forces: Floats) -> Floats:
        """(nodes, 2): what the stresses are in balance with: loads, reactions, weight, inertia."""
        nodes, count = self.layout.cells.ravel(), len(self.layout.nodes)
        return np.column_stack(
            [np.bincount(nodes, cell_forces[..., axis].ravel(), count) for axis in (0, 1)]
        )

    def sum_before(self, stations: Floats, values: Floats) -> Floats:
        """Of a value at each node: its sum over the free body before each station."""
        order = np.argsort(self.layout.nodes[:, self.along])
        passed = np.searchsorted(self.layout.nodes[order, self.along], stations)
        return np.r_[0, np.cumsum(values[order])][passed]
