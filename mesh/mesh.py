"""A finished mesh, as plain arrays in mm."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from deepbeam_base.arrays import Floats, Ints

PLATE = -1  # the region of a bearing plate's cells


@dataclass(frozen=True)
class Footprint:
    """The nodes through which one Contact acts. A plate acts through the pin at its back."""

    nodes: Ints
    # Each node's share of the force. They sum to the part of the contact that was meshed:
    # 1, or in a half model 0.5 for a contact centred on the axis and 0 for one beyond it.
    weights: Floats
    plate_cells: Ints  # empty without a plate
    # Where a plate meets the concrete, and the plate's own nodes there.
    face: Footprint | None = None
    sole: Ints = field(default_factory=lambda: np.empty(0, np.int64))


@dataclass(frozen=True)
class Mesh:
    nodes: Floats  # (nodes, 2)
    cells: Ints  # (cells, 4), anticlockwise; a triangle repeats its third node
    region: Ints  # per cell: PLATE, 0 for the body, or k for the k-th Region (the last one wins)
    footprints: tuple[Footprint, ...]  # one per Contact, in their order
    size: float  # the nominal element size
    mirror_x: float | None = None  # of a half model: only x <= mirror_x is meshed


@dataclass(frozen=True)
class Body:
    """The concrete's cells alone, before contacts are fitted to them. Fields as in Mesh."""

    nodes: Floats
    cells: Ints
    region: Ints


@dataclass(frozen=True)
class Pieces:
    """A bar cut at the element edges: consecutive pieces from its first point to its last."""

    ends: Floats  # (pieces, 2 ends, 2)
    cell: Ints  # the concrete cell that holds each piece
    shape: Floats  # (pieces, 2 ends, 4): that cell's shape functions at each end
