"""A member, its loads and what to do with them: frozen plain data in N, mm, MPa and s."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from constitutive.concrete.law import ConcreteLaw
from constitutive.properties import Bond, Concrete, Steel
from deepbeam_base.arrays import Floats, Ints
from mesh.geometry import Contact, Geometry, MeshOptions, Point, Polygon, Polyline, Region

X: Point = (1.0, 0.0)
Y: Point = (0.0, 1.0)
DOWN: Point = (0.0, -1.0)
MESH_NOTE = "mesh"  # the key of the Assumption that says what was done to the user's mesh


@dataclass(frozen=True)
class Zone:
    """Part of the member with its own thickness and concrete. A later zone covers an earlier."""

    region: Region
    thickness: float
    concrete: Concrete


@dataclass(frozen=True)
class Bar:
    name: str  # as the user would find it, such as "tie" or "bars[1]"; bars may share one
    points: Polyline
    area: float
    steel: Steel
    diameter: float | None = None  # of one bar of the bundle; bond needs it
    prestress: float = 0.0  # effective: the stress left in the bar after all losses
    bond: Bond | None = None  # None: perfect bond
    stirrup: bool = False


@dataclass(frozen=True)
class WebSteel:
    """Parallel bars smeared over the concrete."""

    name: str
    ratio: float  # of model.thickness, so that a flange adds no steel
    angle: float  # radians from the x axis
    steel: Steel
    polygon: Polygon = ()  # empty: everywhere


@dataclass(frozen=True)
class Support:
    contact: Contact
    fixed: tuple[Point, ...]  # unit vectors along which it holds the member
    settlement: float = 0.0  # downward; imposed with the self-weight, before any load
    lift_off: bool = False  # if so it pushes up, but never pulls down
    stiffness: float | None = None  # of all of it, along the last of `fixed`; None: rigid


@dataclass(frozen=True)
class Load:
    contact: Contact
    force: float  # its total at a load factor of one; positive
    direction: Point = DOWN  # a unit vector
    self_weight: float = 0.0  # the multiple of the member's own weight that rises with it

    @property
    def drag(self) -> Floats:
        """The part of its direction that runs along its plate. That acts where the plate meets the
        concrete, as at the pin it would tip the plate."""
        run = np.subtract(self.contact.end, self.contact.start)
        return run * (run @ self.direction) / (run @ run) if self.contact.plate else np.zeros(2)


@dataclass(frozen=True)
class Stage:
    """Drive some loads together while the others stay as they are.

    It ends when they stand at `factor` times their force, or at `deflection`, whichever comes
    first; with neither, at failure.
    """

    loads: tuple[int, ...]  # indices into model.loads
    factor: float | None = None
    deflection: float | None = None


@dataclass(frozen=True)
class Pulse:
    """One shot: some loads at a multiple of their force that is straight between the given times.

    It starts from nothing, a repeated time is a jump, and the last multiple is held.
    """

    loads: tuple[int, ...]  # indices into model.loads; these are in no static stage
    times: tuple[float, ...]  # from the start of the shot
    factors: tuple[float, ...]
    end_time: float | None = None  # None: until the member has swung a few times after it


@dataclass(frozen=True)
class Dynamics:
    pulses: tuple[Pulse, ...]
    damping: float = 0.05  # of critical
    rate_effects: bool = True
    time_step: float | None = None  # the longest; None: automatic


@dataclass(frozen=True)
class Analysis:
    type: Literal["pushover", "linear", "dynamic"] = "pushover"
    stages: tuple[Stage, ...] = ()  # none: all loads to failure (linear: to their force)
    self_weight: bool = False
    symmetry: bool = True  # solve a half where the model allows it
    cracks: Literal["rotating", "fixed"] = "rotating"
    shear_retention: float | None = None  # fixed cracks only; None: it falls as a crack opens
    critical_crack: bool = True  # false: go on past it, to an arch that is only an upper bound
    step_scale: float = 1.0  # times the automatic step
    max_iterations: int = 1000  # in one step
    # Where deflection is read, along the pushed loads. None: their work-conjugate displacement.
    gauge: Point | None = None
    dynamics: Dynamics | None = None  # of a dynamic analysis, whose `stages` come before it


@dataclass(frozen=True)
class Gauge:
    """The mean strain between two points; or, at one, a bar's strain or a displacement."""

    name: str
    points: tuple[Point, ...]
    bar: int | None = None  # index into model.bars
    direction: Point | None = None  # of a displacement

    @property
    def is_strain(self) -> bool:
        return self.direction is None

    @property
    def column(self) -> str:
        """Its heading in a table, without the unit."""
        words = re.sub(r"[\s!-/:-@\[-`{-~]+", "_", self.name.lower()).strip("_")
        return f"gauge_{words.removeprefix('gauge_')}"


@dataclass(frozen=True)
class Readings:
    """What a test measured."""

    gauge: int | None  # index into model.gauges; None for the member's deflection
    at: tuple[float, ...]  # loads; in a dynamic analysis, times
    values: tuple[float, ...]


@dataclass(frozen=True)
class Scatter:
    """Coefficients of variation: between members that are meant to be alike, and within one."""

    fc: float = 0.04
    fy: float = 0.02
    fc_within: float = 0.07
    ft_within: float = 0.10  # beyond what follows from fc
    correlation_length: float = 200.0


@dataclass(frozen=True)
class Assumption:
    """A value that the user did not give, worded for them in their units."""

    key: str
    value: str
    source: str


@dataclass(frozen=True)
class AnalysisModel:
    geometry: Geometry
    thickness: float
    concrete: Concrete
    supports: tuple[Support, ...]
    loads: tuple[Load, ...]
    bars: tuple[Bar, ...] = ()
    web_steel: tuple[WebSteel, ...] = ()
    zones: tuple[Zone, ...] = ()
    mesh: MeshOptions = field(default_factory=MeshOptions)
    analysis: Analysis = field(default_factory=Analysis)
    law: ConcreteLaw = field(default_factory=ConcreteLaw)
    gauges: tuple[Gauge, ...] = ()
    scatter: Scatter = field(default_factory=Scatter)
    field_seed: int | None = None  # of the variation within the concrete; None: it has none
    # For the outputs only: the solver reads none of these.
    name: str = "beam"
    units: Literal["SI", "US"] = "SI"
    assumed: tuple[Assumption, ...] = ()
    measured: tuple[Readings, ...] = ()

    @property
    def contacts(self) -> tuple[Contact, ...]:
        """Those of the supports, then those of the loads."""
        return (*(s.contact for s in self.supports), *(load.contact for load in self.loads))

    @property
    def stages(self) -> tuple[Stage, ...]:
        if dynamics := self.analysis.dynamics:  # one more for each shot, with no static load
            return (*self.analysis.stages, *(Stage(pulse.loads, 0.0) for pulse in dynamics.pulses))
        target = 1.0 if self.analysis.type == "linear" else None
        return self.analysis.stages or (Stage(tuple(range(len(self.loads))), target),)

    @property
    def slides(self) -> bool:
        """On rollers alone, which a dynamic analysis allows if no load pushes sideways."""
        held = any(X in support.fixed for support in self.supports)
        pushed = any(abs(load.direction[0]) > 1e-12 for load in self.loads)
        return self.analysis.dynamics is not None and not held and not pushed

    @property
    def concretes(self) -> tuple[Concrete, ...]:
        """By region: the body's, then each zone's."""
        return (self.concrete, *(zone.concrete for zone in self.zones))

    def concrete_of(self, region: int) -> Concrete:
        return self.concretes[max(region, 0)]

    def with_materials(
        self,
        concrete: Callable[[Concrete], Concrete],
        steel: Callable[[Steel], Steel] = lambda same: same,
    ) -> AnalysisModel:
        """A copy in which each concrete and each steel is changed."""
        return replace(
            self,
            concrete=concrete(self.concrete),
            zones=tuple(replace(zone, concrete=concrete(zone.concrete)) for zone in self.zones),
            bars=tuple(replace(bar, steel=steel(bar.steel)) for bar in self.bars),
            web_steel=tuple(replace(web, steel=steel(web.steel)) for web in self.web_steel),
        )

    def concrete_property(self, name: str, regions: Ints) -> Floats:
        """In each of these regions. A plate is given the body's."""
        values = np.array([getattr(concrete, name) for concrete in self.concretes], float)
        return values[np.maximum(regions, 0)]
