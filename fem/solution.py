"""What a solver leaves: the whole member's layout, its curve and its fields step by step."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from deepbeam_base.arrays import Floats, Ints
from deepbeam_base.records import Record
from fem.ending import Ending, Status
from fem.model import AnalysisModel

TENSOR_IMAGE = np.array([1.0, 1.0, -1.0])  # a mirror reverses the shear
CRITICAL_CRACK = "critical_crack"  # a history, which reaches 1 as that crack slides


def gauge_history(index: int) -> str:
    """The name of the history that holds one of model.gauges."""
    return f"gauge_{index + 1}"


@dataclass(frozen=True)
class Layout:
    """Where the fields live. A quadrilateral has four integration points, a triangle one."""

    nodes: Floats  # (nodes, 2)
    cells: Ints  # (cells, 4), anticlockwise; a triangle repeats its third node
    region: Ints  # per cell: mesh.mesh.PLATE, 0 for the body, k for model.zones[k - 1]
    thickness: Floats  # per cell
    point_cell: Ints  # ascending
    point_xy: Floats  # (points, 2)
    point_volume: Floats
    point_strain_matrix: Floats  # (points, 3, 8): strain from the cell's (u0, v0, ... u3, v3)
    web_ratio: Floats  # (len(model.web_steel), cells), of the cell's own thickness
    piece_bar: Ints  # index into model.bars; ascending, each bar's pieces in order along it
    piece_cell: Ints
    piece_ends: Floats  # (pieces, 2 ends, 2)
    piece_shape: Floats  # (pieces, 2 ends, 4): the cell's shape functions at each end

    def cell_means(self, values: Floats) -> Floats:
        """Of a value at each point."""
        return np.bincount(self.point_cell, values) / np.bincount(self.point_cell)

    def cell_forces(self, stress: Floats, of_pieces: Floats) -> Floats:
        """(cells, 8): the corner forces that hold each cell, from the stress at its points
        (3, points) and the corner forces that hold its pieces of bar (pieces, 8)."""
        at_points = np.einsum("ip,pij->pj", stress * self.point_volume, self.point_strain_matrix)
        forces = np.add.reduceat(at_points, np.flatnonzero(np.diff(self.point_cell, prepend=-1)))
        np.add.at(forces, self.piece_cell, of_pieces)
        return forces


@dataclass(frozen=True)
class Frame:
    """The fields at one converged step. Tensors are (xx, yy, xy), with engineering shear strain."""

    displacement: Floats  # (nodes, 2)
    strain: Floats  # (points, 3)
    stress: Floats  # (points, 3), of the concrete or plate alone
    crack_width: Floats  # per point: the present opening of its crack band; 0 if uncracked
    crack_angle: Floats  # per point: of the crack's normal from the x axis, in (-pi/2, pi/2]
    crushing: Floats  # per point: largest shortening so far over that at peak stress; > 1 softens
    web_strain: Floats  # (len(model.web_steel), points)
    web_stress: Floats
    bar_strain: Floats  # per piece, prestrain included
    bar_stress: Floats
    bar_slip: Floats  # per piece, along the bar, relative to the concrete; 0 with perfect bond


@dataclass(frozen=True)
class Curve:
    """One row per converged step. Step 0 holds self-weight, prestress and settlement alone."""

    load: Floats  # the applied loads' resultant along those pushed last, without self-weight
    deflection: Floats  # at Analysis.gauge in that direction, from step 0
    time: Floats  # zero in a static analysis
    stage: Ints  # index into model.stages
    forces: Floats  # (steps, len(model.loads)), each along its own direction
    reactions: Floats  # (steps, len(model.supports), 2), acting on the member
    iterations: Ints  # those of abandoned attempts included
    residual: Floats  # out-of-balance force over the load
    histories: dict[str, Floats] = field(default_factory=dict)  # more columns, by name


@dataclass(frozen=True)
class Modes(Record):
    """The natural modes of vibration of the whole, uncracked member, on a mesh of their own."""

    periods: Floats
    """The periods in seconds, the longest first."""
    shapes: Floats
    """The movement (x, y) of each node in each mode, scaled so that the largest is 1."""
    nodes: Floats
    """The position (x, y) of each node, in mm or in."""
    cells: Ints
    """The node indices of each element."""


@dataclass(frozen=True)
class Mirror:
    """The whole has the half's nodes, cells and points, and after them their images."""

    imaged_nodes: Ints  # those off the axis
    anchor_nodes: Ints  # the pin, which stays in place; empty if the axis does
    web_source: Ints  # the layer that each layer's right half copies
    piece_source: Ints  # the half's piece that each of the whole's copies
    slip_sign: Floats

    def frame(self, half: Frame) -> Frame:
        image = half.displacement[self.imaged_nodes] * [-1.0, 1.0]
        displacement = np.concatenate([half.displacement, image])
        displacement[:, 0] -= displacement[self.anchor_nodes, 0].sum()
        return Frame(
            displacement=displacement,
            strain=np.concatenate([half.strain, half.strain * TENSOR_IMAGE]),
            stress=np.concatenate([half.stress, half.stress * TENSOR_IMAGE]),
            crack_width=np.tile(half.crack_width, 2),
            crack_angle=np.concatenate([half.crack_angle, -half.crack_angle]),
            crushing=np.tile(half.crushing, 2),
            web_strain=np.hstack([half.web_strain, half.web_strain[self.web_source]]),
            web_stress=np.hstack([half.web_stress, half.web_stress[self.web_source]]),
            bar_strain=half.bar_strain[self.piece_source],
            bar_stress=half.bar_stress[self.piece_source],
            bar_slip=half.bar_slip[self.piece_source] * self.slip_sign,
        )


@dataclass(frozen=True)
class Solution(Record):
    model: AnalysisModel
    layout: Layout
    curve: Curve
    stored: dict[int, Frame]  # by step, as solved: read them through `frame`
    mirror: Mirror | None  # how a solved half makes the whole
    ending: Ending
    unknowns: int
    element_size: float
    seconds: float  # to mesh and solve
    modes: Modes | None = None  # of a dynamic analysis
    failure_step: int | None = None  # where a member that collapsed in time began to give way
    source: str = ""  # the model as its user gave it, in JSON. It is only stored and handed back.

    @property
    def status(self) -> Status:
        return self.ending.status

    @property
    def is_dynamic(self) -> bool:
        """False too if a dynamic analysis ended under its static loads."""
        return bool(self.curve.time.any())

    @property
    def peak_step(self) -> int:
        """The step with the largest load; a capacity only if the status is `peak`.

        In a dynamic run, that of failure, or else of the largest deflection.
        """
        if self.is_dynamic:
            return self.failure_step or int(np.argmax(np.abs(self.curve.deflection)))
        return int(np.argmax(self.curve.load))

    @property
    def capacity(self) -> float | None:
        """Never that of a dynamic run: a pulse may be far above what the member can carry."""
        if self.status != "peak" or self.is_dynamic:
            return None
        return float(self.curve.load[self.peak_step])

    @property
    def critical_step(self) -> int | None:
        """The step in which a critical shear crack reached its strength, if one did."""
        opened = np.flatnonzero(self.curve.histories.get(CRITICAL_CRACK, np.empty(0)) >= 1)
        return int(opened[0]) if len(opened) else None

    @property
    def is_upper_bound(self) -> bool:
        """Whether the run was made to go on past that crack."""
        return self.critical_step is not None and not self.model.analysis.critical_crack

    @property
    def steps(self) -> list[int]:
        """The steps that have fields: all, unless a large run thinned them (never the peak)."""
        return sorted(self.stored)

    def frame(self, step: int) -> Frame:
        """The whole member's fields at one of `steps`."""
        solved = self.stored[step]
        return self.mirror.frame(solved) if self.mirror else solved
