"""A strut-and-tie model as plain data, in the manner of `fem.recovery.records`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated, Literal

from deepbeam_base.records import Record
from fem.recovery.records import Force, Place
from mesh.geometry import Point


@dataclass(frozen=True)
class TrussNode(Record):
    place: Place
    load: Annotated[Point, "force"]  # (x, y), with its share of self-weight and inertia
    reaction: Annotated[Point, "force"]


@dataclass(frozen=True)
class TrussMember(Record):
    kind: Literal["strut", "tie", "concrete tie"]
    nodes: tuple[int, int]  # indices into StrutAndTie.nodes
    start: Place
    end: Place
    force: Force  # tension is positive
    bars: tuple[str, ...] = ()  # of a tie: the names of its steel
    steel_force: Annotated[float | None, "force"] = None  # the most that a cut finds in that steel
    width: Annotated[float | None, "length"] = None  # of a strut, half way along
    stress_ratio: float | None = None  # its stress over that width, as a positive share of fc


@dataclass(frozen=True)
class StrutAndTie(Record):
    nodes: tuple[TrussNode, ...]
    members: tuple[TrussMember, ...]
    concrete_tension: float  # the share of the ties' force times length that no steel carries
