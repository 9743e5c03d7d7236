"""What is to be meshed, as plain data in mm."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

Point = tuple[float, float]
Polyline = tuple[Point, ...]
Polygon = tuple[Point, ...]  # not closed: the last corner joins the first


@dataclass(frozen=True)
class Circle:
    centre: Point
    diameter: float


@dataclass(frozen=True)
class MeshFile:
    path: str
    scale: float  # mm per unit of the file
    size: float | None = None  # at which its shape is meshed again; None keeps its own elements


class NamedOnly(MeshFile):
    """A mesh file that a stored result names. Anyone may have written that, so it stays shut."""


@dataclass(frozen=True)
class Geometry:
    """The concrete in elevation. With a file, outline and holes are those of its mesh."""

    outline: Polygon
    holes: tuple[Polygon | Circle, ...] = ()
    file: MeshFile | None = None


@dataclass(frozen=True)
class Region:
    """Part of the concrete: a polygon, which may overhang it, or a group of a mesh file."""

    name: str
    polygon: Polygon = ()
    group: str | None = None


@dataclass(frozen=True)
class Contact:
    """Where a load or support acts: a straight stretch of the boundary, or a point if start == end.

    With `plate` it acts through a steel block over that stretch, and with `pad` as an even
    pressure that leaves the face free to turn and bend. With `group` it acts on that group of a
    mesh file, and start and end only say where to draw it.
    """

    name: str  # as the user would find it, such as "loads[2]"
    start: Point
    end: Point
    plate: bool = False
    group: str | None = None
    pad: bool = False
    width: float | None = None  # out of the plane; None: that of the member

    @property
    def centre(self) -> Point:
        return (self.start[0] + self.end[0]) / 2, (self.start[1] + self.end[1]) / 2

    @property
    def is_bearing(self) -> bool:
        """It has a length, but acts as one force at its centre."""
        return self.plate or self.pad

    @property
    def is_half_of_couple(self) -> bool:
        """One of the two opposed pressures that stand for an applied moment."""
        return self.name.endswith(".moment")

    @property
    def is_scattered(self) -> bool:
        """It is a group that may lie in many places, of which `start` is only one."""
        return self.group is not None and self.start == self.end


@dataclass(frozen=True)
class Refinement:
    centre: Point
    radius: float
    size: float


@dataclass(frozen=True)
class MeshOptions:
    size: float | None = None  # None: a size that suits the member
    # "regular" is a grid where the shape allows one, and unstructured quadrilaterals elsewhere
    elements: Literal["regular", "quadrilaterals", "triangles"] = "regular"
    refinements: tuple[Refinement, ...] = ()
