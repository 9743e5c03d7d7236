"""Where steel can go: along each face, beside each inner corner and hung load, and in the webs.

These follow from the shape alone. The stresses then decide which of them get bars, and how many.
"""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum

import numpy as np
import shapely

from deepbeam.design.member.basis import Basis
from deepbeam.modelfile import schema
from deepbeam_base.arrays import Floats
from fem.member.parts import Kind, Part
from mesh.geometry import Point

SQUARE = 0.9999  # the cosine between two lines that are parallel
BAND = 0.25  # of the depth: the room that a tie has, from its face
RUN_ON = 500.0  # mm: a usual anchorage, to estimate a length before the bars are known


class Role(Enum):
    TIE = "layers of bars along a face"
    HANGERS = "a few close links across the member"
    MESH = "evenly spaced links or side bars"
    USERS_BARS = "an entry of bars that lacks a size"
    USERS_WEB = "an entry of stirrups that lacks a size"


@dataclass(frozen=True)
class Place:
    """Mirror images have the same name, and so the same steel."""

    name: str
    role: Role
    shape: shapely.Geometry  # the face, the zone of a mesh, or the user's lines
    way: Floats  # of the bars
    part: Part
    inward: Point = (0.0, 0.0)  # from a face
    run_on: tuple[float | None, float | None] = (
        None,
        None,
    )  # past each end that is an inner corner
    number: int = 0  # of the user's entry in its table, from 0
    entry: schema.Reinforcement | None = None

    @property
    def ends(self) -> Floats:
        return shapely.get_coordinates(self.shape)

    @property
    def axis(self) -> int:
        return int(np.abs(self.way).argmax())

    @property
    def corners(self) -> int:
        """The inner ones that it trims: one at a nib or a corbel, and two at an opening."""
        return sum(own is not None for own in self.run_on)

    @property
    def is_link(self) -> bool:
        return self.role in (Role.MESH, Role.HANGERS) and self.axis != self.part.along

    @property
    def is_closed(self) -> bool:
        """Whether it is web steel that is bent round the section, and not laid along each side."""
        is_corbels = self.role == Role.MESH and self.part.kind == Kind.CORBEL
        return self.is_link or is_corbels or self.role == Role.USERS_WEB

    @property
    def is_zone(self) -> bool:
        """Of a beam's stirrups."""
        return self.role == Role.MESH and self.is_link and not self.part.along

    @property
    def breadth(self) -> float:
        """Of a mesh, across its bars."""
        spacing = self.entry.spacing if isinstance(self.entry, schema.Stirrups) else None
        return float(np.ptp(self.shape.bounds[1 - self.axis :: 2])) + (spacing or 0.0)

    def distance(self, at: Point) -> float:
        return float(self.shape.distance(shapely.Point(at)))

    def width(self, basis: Basis) -> float:
        """The least of the concrete that its bars lie in."""
        if self.role not in (Role.TIE, Role.USERS_BARS):
            return basis.member.typical_section(self.part).width
        shares = np.linspace(0.05, 0.95, 10)
        along = shapely.line_interpolate_point(self.shape, shares, normalized=True)
        xy = shapely.get_coordinates(along) + np.multiply(2 * basis.rules["cover"], self.inward)
        return float(basis.member.widths(xy).min())

    def length(self, basis: Basis) -> float:
        """Of one of its bars, roughly."""
        if self.role == Role.MESH:
            return float((self.shape & basis.member.shape).area) / self.breadth
        if self.role == Role.HANGERS:
            return self.part.depth
        if self.role == Role.USERS_WEB:
            return float(self.shape.length) / len(self.shape.geoms)
        return float(self.shape.length) + sum(own + RUN_ON for own in self.run_on if own)
