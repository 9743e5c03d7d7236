"""What a verification starts from: the member, its code, and what the solver does not keep."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from constitutive.properties import BarEnd, Concrete
from deepbeam.design.codes.materials import fck_of
from deepbeam.design.codes.rules import Rules, is_deep_to_aci
from deepbeam.design.member.webs import Webs
from deepbeam.modelfile import schema
from deepbeam.units import Units
from deepbeam_base.constants import INCH
from fem.member.description import Member
from fem.member.parts import Kind, Part
from fem.model import AnalysisModel

DEAD, LIVE = "dead", "live"
THICK_COVER = 75.0  # mm: for the spacing of legs whose cover is not given, so that it fails none
ON_FACE = 0.5  # mm: a bar that ends so near the outline is taken to run on
End = BarEnd | Literal["continued"]  # as a loop or a branch of the same entry


@dataclass(frozen=True)
class Detail:
    """How an entry's steel is made up."""

    diameter: float
    count: int  # side by side, across the width
    cover: float  # to the side faces, for steel that is far from any edge in the plane
    spacing: float | None = None  # of stirrups and smeared steel
    ends: tuple[End, End] = ("free", "free")
    good_bond: bool | None = None  # None: as its place in the pour suggests
    has_cover: bool = False  # whether the cover is given or drawn, and not assumed


@dataclass(frozen=True)
class Basis:
    model: AnalysisModel  # with mean strengths
    rules: Rules
    cases: tuple[str, ...]  # of each of model.loads
    bars: tuple[Detail, ...]  # of each of model.bars
    smeared: tuple[Detail, ...]  # of each of model.web_steel
    design: schema.Design
    load_entries: tuple[schema.Load, ...]  # of each of model.loads
    self_weight: bool
    assumed: tuple[str, ...]
    spec: schema.ModelFile  # as the user wrote it

    @property
    def units(self) -> Units:
        return Units(self.model.units)

    @cached_property
    def member(self) -> Member:
        """Each part has the kind that its shape and loads give it, and on which strength rests."""
        return Member(self.model, is_deep_to_aci) if self.rules.is_aci else Member(self.model)

    @cached_property
    def webs(self) -> dict[str, Webs]:
        """By the name of each part. They do not depend on the loads of a combination."""
        member, rules = self.member, self.rules
        return {part.name: Webs(member, part, rules, self.least_fck) for part in member.parts}

    @property
    def least_fck(self) -> float:
        """Of the weakest concrete, which resists least."""
        return min(map(fck_of, self.model.concretes))

    @property
    def most_fck(self) -> float:
        """Of the strongest, which asks for the most steel."""
        return max(map(fck_of, self.model.concretes))

    def is_slender(self, part: Part) -> bool:
        """Both by its shape and by design.member, which never makes it stronger."""
        return part.kind == self.kind_of(part) == Kind.SLENDER_BEAM

    def inches(self, count: float) -> float:
        """A least length of ACI's, whose metric edition has 25 mm for an inch."""
        return count * (INCH if self.units.system == "US" else 25.0)

    def kind_of(self, part: Part) -> Kind:
        """Whose detailing applies. design.member overrules all but the nibs and the columns."""
        given, kinds = self.design.member, {own.kind for own in self.member.parts}
        is_beside = part.kind in (Kind.DAPPED_END, Kind.COLUMN) and len(kinds) > 1
        names_nib = given == Kind.DAPPED_END and Kind.DAPPED_END in kinds
        return part.kind if given is None or is_beside or names_nib else Kind(given)

    def continuity(self, part: Part) -> tuple[bool, bool]:
        """Whether another span follows, before its start and after its end."""
        across = 1 - part.along
        low, high = part.shape.bounds[across::2]
        spans = [
            own
            for own in self.member.parts
            if own.along == part.along and not own.is_cantilever
            if own.shape.bounds[across] < high and low < own.shape.bounds[across + 2]
        ]
        return any(o.end <= part.start for o in spans), any(o.start >= part.end for o in spans)

    def bearing_width(self, name: str) -> float | None:
        return next((own.width for own in self.model.contacts if own.name == name), None)


def case_name(given: str) -> str:
    return " ".join(given.lower().split())


def with_concretes(
    spec: schema.ModelFile,
    model: AnalysisModel,
    change: Callable[[Concrete, schema.Concrete], Concrete],
) -> AnalysisModel:
    """`change` is given each concrete, and the table that the user wrote for it."""
    zones = tuple(
        replace(zone, concrete=change(zone.concrete, table.concrete or spec.concrete))
        for zone, table in zip(model.zones, spec.zones, strict=True)
    )
    return replace(model, concrete=change(model.concrete, spec.concrete), zones=zones)
