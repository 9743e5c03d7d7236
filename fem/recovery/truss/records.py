"""A strut-and-tie model as plain data, in the manner of `fem.recovery.records`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated, Literal

from deepbeam_base.records import Record
from fem.recovery.records import Force, Place
from mesh.geometry import Point


@dataclass(frozen=True)
class TrussNode(Record):
    """A node of a strut-and-tie model. Its members, its load and its reaction are in balance."""

    place: Place
    """The position (x, y)."""
    load: Annotated[Point, "force"]
    """The load (x, y), with the node's share of self-weight and inertia."""
    reaction: Annotated[Point, "force"]
    """The reaction (x, y) of a support."""


@dataclass(frozen=True)
class TrussMember(Record):
    """A strut or a tie. A field that does not apply to its kind is `None`, or empty."""

    kind: Literal["strut", "tie", "concrete tie"]
    """`"strut"`, `"tie"`, or `"concrete tie"` where there is tension but no steel."""
    nodes: tuple[int, int]
    """The indices of its two ends in `StrutAndTie.nodes`."""
    start: Place
    """The position (x, y) of its first node."""
    end: Place
    """The position (x, y) of its second node."""
    force: Force
    """The axial force, which is positive in tension."""
    bars: tuple[str, ...] = ()
    """The names of a tie's bars or web steel."""
    steel_force: Annotated[float | None, "force"] = None
    """The largest force that a cut finds in that steel, along the tie."""
    width: Annotated[float | None, "length"] = None
    """The width of a strut, half way along."""
    stress_ratio: float | None = None
    """A strut's stress over that width, as a positive fraction of fc."""


@dataclass(frozen=True)
class StrutAndTie(Record):
    """A small truss that carries the loads as the solved stresses do."""

    nodes: tuple[TrussNode, ...]
    """Each `TrussNode`, from left to right."""
    members: tuple[TrussMember, ...]
    """Each `TrussMember`: first the ties, and then the struts."""
    concrete_tension: float
    """The fraction of the ties' force times length that no steel carries."""
