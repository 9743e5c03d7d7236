"""The tables and keys of a model file. Once validated, every value is in N, mm, MPa and s."""

from __future__ import annotations

from typing import Annotated, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, WrapValidator

from deepbeam.modelfile import grades, values
from deepbeam.modelfile.values import (
    CHOICE,
    Coordinate,
    Count,
    Label,
    Point,
    Points,
    between,
    listed,
)

FORMAT = 1

Face = Annotated[Literal["top", "bottom", "left", "right"], CHOICE]
BarEnd = Annotated[Literal["free", "hooked", "plated"], CHOICE]
MemberKind = Annotated[
    Literal["slender beam", "deep beam", "corbel", "dapped end", "pile cap", "wall"], CHOICE
]
OR_COLUMN = WrapValidator(lambda given, read: given if type(given) in (str, int) else read(given))


class Table(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    def given(self, *keys: str) -> list[str]:
        """Those of these keys that the user wrote."""
        return [key for key in keys if key.replace("from", "from_") in self.model_fields_set]


class Beam(Table):
    length: values.Extent | None = None
    depth: values.Extent | None = None
    width: values.Width
    outline: Points | None = None
    layer: Label | None = None


class Drawing(Table):
    file: Label
    unit: Label | None = None


class Concrete(Table):
    fc: values.Strength | None = None
    fck: grades.ConcreteClass | None = None
    ft: values.TensileStrength | None = None
    E: values.ConcreteModulus | None = None
    nu: values.Poisson | None = None
    Gf: values.FractureEnergy | None = None
    Gc: values.CrushingEnergy | None = None
    aggregate: values.Aggregate | None = None
    density: values.Density | None = None


class Constants(Table):
    """Of the concrete law. Those of earlier laws are in migration.py."""

    averaging_length: Annotated[float, between(0.01, 1)] | None = None
    half_strength_strain: Annotated[float, between(1e-05, 1)] | None = None
    brittleness: Annotated[float, between(0, 3)] | None = None
    lateral_strain_limit: Annotated[float, between(0.0001, 1)] | None = None
    crack_slip_factor: Annotated[float, between(0, 20)] | None = None
    plain_concrete_factor: Annotated[float, between(0, 1)] | None = None
    confinement: Annotated[float, between(0, 10)] | None = None
    plate_reach: Annotated[float, between(0.05, 5)] | None = None
    restraint_along: Annotated[float, between(0, 1)] | None = None
    confined_ductility: Annotated[float, between(0, 10)] | None = None
    web_ductility: Annotated[float, between(0, 1000)] | None = None
    tension_stiffening: Annotated[float, between(0, 1)] | None = None
    plateau_share: Annotated[float, between(0, 1)] | None = None
    interlock: Annotated[float, between(0, 3)] | None = None
    crack_strength: Annotated[float, between(0.01, 100)] | None = None
    crack_strain: Annotated[float, between(1e-05, 1)] | None = None
    largest_crack_strain: Annotated[float, between(0, 1)] | None = None
    crack_size: Annotated[float, between(0.1, 1e6)] | None = None
    crack_slope: Annotated[float, between(1, 5)] | None = None
    crack_cohesion: Annotated[float, between(0, 100)] | None = None


class Law(Table):
    compression_softening: Annotated[
        Literal["default", "vecchio-collins", "belarbi-hsu", "kaufmann-marti", "none"],
        CHOICE,
        values.OR_FUNCTION,
    ] = "default"
    tension_softening: Annotated[
        Literal["default", "hordijk", "linear", "bilinear", "exponential"], CHOICE
    ] = "default"
    confinement: Annotated[Literal["default", "richart", "mander", "ec2", "none"], CHOICE] = (
        "default"
    )
    constants: Constants = Field(default_factory=Constants)


class Scatter(Table):
    fc: values.Variation | None = None
    fy: values.Variation | None = None
    fc_within: values.Variation | None = None
    ft_within: values.Variation | None = None
    correlation_length: values.Extent | None = None


class Opening(Table):
    x: Coordinate | None = None
    y: Coordinate | None = None
    width: values.Size | None = None
    height: values.Size | None = None
    diameter: values.Size | None = None
    points: Points | None = None
    layer: Label | None = None


class Window(Table):
    """A range of x and of y; a side that is left out is that of the member."""

    from_: Coordinate | None = Field(None, alias="from")
    to: Coordinate | None = None
    bottom: Coordinate | None = None
    top: Coordinate | None = None


class Zone(Window):
    points: Points | None = None
    group: Label | None = None
    width: values.Width | None = None
    concrete: Concrete | None = None


class Reinforcement(Window):
    name: values.Name | None = None
    layer: Label | None = None
    area: values.Area | None = None
    diameter: values.Diameter | None = None
    size: Label | None = None
    material: Annotated[Literal["steel", "frp"], CHOICE] = "steel"
    fy: values.SteelStrength | None = None
    fyk: grades.Grade | None = None
    fu: values.SteelStrength | None = None
    E: values.SteelModulus | None = None
    hardening_strain: values.Strain | None = None
    rupture_strain: values.Strain | None = None


class Bar(Reinforcement):
    y: Coordinate | None = None
    x: Coordinate | None = None
    points: Points | None = None
    group: Label | None = None
    count: Count | None = None
    prestress: values.Prestress = 0.0
    bond: Annotated[Literal["default", "perfect", "ribbed", "plain"], CHOICE] = "default"
    bond_condition: Annotated[Literal["good", "other"], CHOICE] = "good"
    ends: Annotated[list[BarEnd], BeforeValidator(listed), Field(min_length=1, max_length=2)] = [
        "free"
    ]


class Stirrups(Reinforcement):
    legs: Count | None = None
    spacing: values.Spacing | None = None
    ratio: values.SteelRatio | None = None
    angle: values.Angle | None = None
    cover: values.Cover | None = None


class Contact(Table):
    x: Coordinate | None = None
    y: Coordinate | None = None
    face: Face | None = None
    plate: values.Plate | None = None
    pad: values.Plate | None = None
    bearing_width: values.Width | None = None
    from_: Coordinate | None = Field(None, alias="from")
    to: Coordinate | None = None
    group: Label | None = None


class Support(Contact):
    fix: Annotated[Literal["x", "y", "xy"], CHOICE] | None = None
    settlement: values.Settlement = 0.0
    lift_off: bool = False
    stiffness: values.Stiffness | None = None


class Load(Contact):
    name: Label | None = None
    case: values.Name | None = None
    uniform: bool = False
    force: values.Force | None = None
    intensity: values.Intensity | None = None
    moment: values.Moment | None = None
    direction: values.Direction | None = None


class Stage(Table):
    loads: Annotated[list[Label], BeforeValidator(listed), Field(min_length=1)] | None = None
    factor: values.Factor | None = None
    load: values.TargetForce | None = None
    deflection: values.Deflection | None = None


class Pulse(Table):
    shape: Annotated[Literal["step", "triangular", "exponential", "table"], CHOICE]
    loads: Annotated[list[Label], BeforeValidator(listed), Field(min_length=1)] | None = None
    factor: values.Factor | None = None
    load: values.TargetForce | None = None
    rise_time: values.Time = 0.0
    duration: values.Time | None = None
    decay: values.Decay = 1.0
    points: values.History | None = None
    end_time: values.Time | None = None


class Measured(Table):
    """Each quantity is a list of readings, or the heading or number of a column of the file."""

    file: Label | None = None
    sheet: Label | None = None
    load: Annotated[list[values.TargetForce], values.READINGS, OR_COLUMN] | None = None
    time: Annotated[list[values.Time], values.READINGS, OR_COLUMN] | None = None
    deflection: Annotated[list[values.Deflection], values.READINGS, OR_COLUMN] | None = None
    strain: Annotated[list[values.MeasuredStrain], values.READINGS, OR_COLUMN] | None = None
    microstrain: Annotated[list[values.Microstrain], values.READINGS, OR_COLUMN] | None = None


class Gauge(Table):
    name: values.Name | None = None
    points: Points | None = None
    bar: Label | None = None
    x: Coordinate | None = None
    y: Coordinate | None = None
    direction: values.Direction | None = None
    measured: Measured | None = None


class Refinement(Table):
    x: Coordinate
    y: Coordinate
    radius: values.Size
    size: values.ElementSize


class Mesh(Table):
    size: values.ElementSize | None = None
    elements: Annotated[Literal["regular", "quadrilaterals", "triangles"], CHOICE] = "regular"
    refine: list[Refinement] = []
    file: Label | None = None
    unit: Label | None = None
    ignore: Annotated[list[Label], BeforeValidator(listed)] = []


class Analysis(Table):
    type: Annotated[Literal["pushover", "linear", "dynamic"], CHOICE] = "pushover"
    self_weight: bool | None = None
    symmetry: bool = True
    cracks: Annotated[Literal["rotating", "fixed"], CHOICE] = "rotating"
    shear_retention: values.Retention | None = None
    critical_crack: bool = True
    step_scale: values.StepScale | None = None
    max_iterations: Count | None = None
    gauge: Point | None = None
    damping: values.Damping | None = None
    rate_effects: bool = True
    time_step: values.Time | None = None


class Combination(Table):
    name: values.Name | None = None
    type: Annotated[Literal["strength", "service"], CHOICE] = "strength"
    factors: dict[str, values.LoadFactor]
    sustained: dict[str, values.LoadFactor] | None = None


class Moving(Table):
    loads: Annotated[list[Label], BeforeValidator(listed), Field(min_length=1)]
    from_: Coordinate | None = Field(None, alias="from")
    to: Coordinate | None = None


class Design(Table):
    code: Annotated[Literal["EN 1992-1-1", "ACI 318-19"], CHOICE]
    safety_format: Annotated[Literal["stress field", "ecov", "partial", "global"], CHOICE] = (
        "stress field"
    )
    member: MemberKind | None = None
    combinations: list[Combination] = []
    exclusive: values.NameLists = []
    moving: list[Moving] = []
    gamma_G: values.SafetyFactor | None = None
    gamma_G_inf: values.Reduction | None = None
    gamma_Q: values.SafetyFactor | None = None
    psi_0: values.Share | None = None
    psi_2: values.Share | None = None
    gamma_c: values.SafetyFactor | None = None
    gamma_s: values.SafetyFactor | None = None
    alpha_cc: values.Reduction | None = None
    gamma_R: values.SafetyFactor | None = None
    gamma_Rd: values.SafetyFactor | None = None
    phi: values.Reduction | None = None
    phi_flexure: values.Reduction | None = None
    beta: values.Reliability | None = None
    crack_width: values.CrackWidth | None = None
    k3: values.Coefficient | None = None
    k4: values.Share | None = None
    steel_stress: values.Reduction | None = None
    span_over_deflection: values.SpanRatio | None = None
    creep: values.Coefficient | None = None
    web_ratio: values.SteelRatio | None = None
    cover: values.Cover | None = None
    steel: grades.Grade | None = None
    diameters: Annotated[list[values.BarSize], BeforeValidator(listed), Field(min_length=1)] = []


class ModelFile(Table):
    format: Count = FORMAT
    name: Label | None = None
    units: Annotated[Literal["SI", "US"], CHOICE]
    beam: Beam
    concrete: Concrete
    law: Law = Field(default_factory=Law)
    scatter: Scatter = Field(default_factory=Scatter)
    drawing: Drawing | None = None
    openings: list[Opening] = []
    zones: list[Zone] = []
    bars: list[Bar] = []
    stirrups: list[Stirrups] = []
    supports: list[Support]
    loads: list[Load]
    stages: list[Stage] = []
    pulses: list[Pulse] = []
    gauges: list[Gauge] = []
    measured: Measured | None = None
    design: Design | None = None
    mesh: Mesh = Field(default_factory=Mesh)
    analysis: Analysis = Field(default_factory=Analysis)
