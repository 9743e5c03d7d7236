"""What recovery gives: plain data in N, mm, MPa and radians, each field tagged with its kind.

`Result` converts them to the model's units by those tags. The docstrings are the user's reference.
Each inherits `Record`, or `Columns` if its arrays make a table.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated, Literal

from deepbeam_base.arrays import Floats, Ints
from deepbeam_base.records import Columns, Record
from mesh.geometry import Point

Length = Annotated[float, "length"]
Lengths = Annotated[Floats, "length"]
Force = Annotated[float, "force"]
Forces = Annotated[Floats, "force"]
Angle = Annotated[float, "angle"]
Angles = Annotated[Floats, "angle"]
Moment = Annotated[float, "moment"]
Moments = Annotated[Floats, "moment"]
Stress = Annotated[float, "stress"]
Stresses = Annotated[Floats, "stress"]
Place = Annotated[Point, "length"]

CrackKind = Literal["flexural", "diagonal", "splitting"]
Family = Literal["shear", "flexure", "either"]
EVENTS = ("flexural_crack", "diagonal_crack", "arch", "yield", "peak")
SHARES = ("compression zone", "crack", "stirrups", "bars")


@dataclass(frozen=True)
class Values(Columns):
    """The concrete's own stresses and strains, without the steel, with a row for each point.

    They are smoothed by fitting a plane to the integration points round each node. Beside a crack,
    the mean of those points is taken.
    """

    xy: Lengths
    """The position (x, y)."""
    displacement: Lengths
    """The displacement (x, y)."""
    stress: Stresses
    """The stresses (xx, yy, xy)."""
    strain: Floats
    """The strains (xx, yy, xy). The last is the engineering shear strain."""
    principal_stress: Stresses
    """The principal stresses (major, minor)."""
    principal_strain: Floats
    """The principal strains (major, minor)."""
    principal_angle: Angles
    """The direction of the major principal stress, from the x axis."""
    crack_width: Lengths
    """The crack opening within one element."""
    crushing: Floats
    """The largest shortening so far, over that at the compressive strength. Above 1, the concrete
    softens.
    """


@dataclass(frozen=True)
class Fields(Values):
    """All that `Values` has, at each node of the concrete, and the mesh that joins the nodes.

    Each zone has its own nodes, because the stress jumps between zones.
    """

    cells: Ints
    """The four node indices of each element. A triangle repeats its third."""


@dataclass(frozen=True)
class BarCrossing(Record):
    """A bar where it crosses a cut, or the resultant of the smeared steel of one name."""

    name: str
    """The bar's name."""
    place: Place
    """The position (x, y) of the crossing."""
    stress: Stress
    """The stress in the bar, or the mean stress in the smeared steel."""
    force: Force
    """The force along the steel."""
    N: Force
    """Its part of the cut's normal force."""
    V: Force
    """Its part of the cut's shear force."""
    smeared: bool
    """True for smeared steel."""


@dataclass(frozen=True)
class Cut(Columns):
    """The forces and stresses on a straight cut.

    The forces are found by virtual work from the concrete and the steel that it crosses, so they
    are in equilibrium with the loads.
    """

    N: Force
    """The normal force."""
    V: Force
    """The shear force."""
    M: Moment
    """The moment about the middle of the cut."""
    xy: Lengths
    """The positions (x, y) of points along the cut."""
    distance: Lengths
    """The distance of each point from the start."""
    normal_stress: Stresses
    """The concrete's normal stress at each point, or NaN where there is no concrete."""
    shear_stress: Stresses
    """The concrete's shear stress at each point, with the sign of `V`."""
    width: Lengths
    """The member's width at each point, or 0 where there is no concrete."""
    bars: tuple[BarCrossing, ...]
    """A `BarCrossing` for each bar that the cut crosses, and then for the smeared steel."""


@dataclass(frozen=True)
class FreeBody(Columns):
    """The part of a member on one side of a crack, and what carries the shear across the crack.

    The shear acts square to the member's axis. Each dictionary has the keys "compression zone",
    "crack", "stirrups" and "bars".
    """

    points: Lengths
    """The points (x, y) of the cut. It follows the crack, and goes on to both faces."""
    opening: Lengths
    """The opening square to the cut at each point."""
    slip: Lengths
    """The sliding along the cut at each point. It is positive if the shear drives it."""
    V: Force
    """The shear across the cut, which balances all the loads and reactions on the free body."""
    shares: Annotated[dict[str, float], "force"]
    """The part of `V` that each mechanism carries."""
    forces: Annotated[dict[str, Floats], "force"]
    """The force (x, y) that each mechanism applies to the free body at each point."""
    direction: Point
    """The unit vector in which a positive share acts on the free body."""
    outline: Lengths
    """The points (x, y) of a closed ring round the free body, which is the smaller part."""


@dataclass(frozen=True)
class LeverArm(Columns):
    """Vertical sections along the span. Heights are NaN where a section carries almost nothing."""

    x: Lengths
    """The position of each section."""
    z: Lengths
    """The height of the compression resultant above the tension resultant. Hogging makes it
    negative.
    """
    tension: Forces
    """The horizontal tension in bars, smeared steel and concrete together."""
    tension_y: Lengths
    """The height of the tension resultant."""
    compression_y: Lengths
    """The height of the compression resultant."""
    N: Forces
    """The normal force."""
    V: Forces
    """The shear force."""
    M: Moments
    """The moment about mid-depth."""


@dataclass(frozen=True)
class Strut(Record):
    """The compression in one shear span, from a support to the loads that it carries."""

    support: int
    """The index of its support among the model's supports, from 0."""
    start: Place
    """The point (x, y) of the thrust line at the face of the support."""
    end: Place
    """The point (x, y) of the thrust line at the resultant of the loads."""
    angle: Angle
    """The angle of the principal compression to the horizontal, half way along. It is positive."""
    width: Length
    """The width, half way along, over which the compression exceeds a quarter of `stress`."""
    stress: Stress
    """The largest compressive stress across that width. It is negative."""
    arch_share: float
    """The fraction of the shear that arch action carries, from `start` to the load's plate. It
    exceeds 1 if the tension grows towards the support. Next to a hogging support, only the slope of
    the thrust line counts.
    """
    beam_share: float
    """The fraction of the shear that beam action carries."""


@dataclass(frozen=True)
class Arch(Columns):
    """The tied arch, on vertical sections along the span.

    The tie is the lowest bars in the lower half of the section, with any layers within 0.2 of the
    depth above them.
    """

    x: Lengths
    """The position of each section."""
    tie_y: Lengths
    """The height of the tie, or NaN where there is none."""
    tie_force: Forces
    """The force in the tie."""
    tie_strain: Floats
    """The strain in the tie, or NaN where there is none."""
    thrust_y: Lengths
    """The height of the thrust line, or NaN outside the supports."""
    arch_shear: Forces
    """The shear that arch action carries, T dz/dx."""
    beam_shear: Forces
    """The shear that beam action carries, z dT/dx."""
    struts: tuple[Strut, ...]
    """A `Strut` for each side of each loaded span."""
    formed_at: Annotated[float | None, "force"]
    """The load at which the arch forms, or None if it does not form in this run. It has formed
    once arch action carries most of a span's shear, or the tie's force is nearly even.
    """
    formed: bool
    """True if the arch has formed by this step."""


@dataclass(frozen=True)
class Trajectory(Record):
    """A curve that follows one principal stress."""

    family: Literal["tension", "compression"]
    """"tension" follows the major stress and "compression" the minor, whatever their signs."""
    points: Lengths
    """The points (x, y) of the curve."""
    stress: Stresses
    """That principal stress at each point."""


@dataclass(frozen=True)
class Crack(Record):
    """One line of the crack map. It may stand for several finer cracks."""

    number: int
    """Its number in order of appearance, from 1, which is the same at every step."""
    kind: CrackKind
    """"flexural" if it is steeper than 75° to the local axis, "splitting" if it is flatter than
    15°, and otherwise "diagonal". The slope is a mean, weighted by width.
    """
    points: Lengths
    """The points (x, y) of the line."""
    widths: Lengths
    """The width at each point: the opening of all the concrete that this line stands for."""
    width: Length
    """The largest of those widths."""
    angle: Angle
    """The angle to the x axis, from zero to half a turn."""
    load: Force
    """The load at which it was first 0.02 mm wide."""


@dataclass(frozen=True)
class CrushedZone(Record):
    """A patch of crushed concrete."""

    outline: Lengths
    """The points (x, y) of a closed ring round it."""
    area: Annotated[float, "area"]
    """Its area in the plane of the member."""


@dataclass(frozen=True)
class YieldedBar(Record):
    """A length of bar, or a patch of smeared steel, that has yielded."""

    name: str
    """The name of the bars or stirrups."""
    points: Lengths
    """The points (x, y) along the bar, or round the patch."""
    strain: float
    """The largest strain so far, with its sign."""
    smeared: bool
    """True for smeared steel."""


@dataclass(frozen=True)
class SteelUse(Record):
    """How hard the bars or stirrups of one name have worked."""

    name: str
    """The name that they have in the model."""
    role: str
    """What the steel does at `place`, such as "main tie" or "stirrups"."""
    fy: Stress
    """The yield strength."""
    stress: Stress
    """The greatest stress so far, with its sign. It includes any prestress."""
    strain: float
    """The greatest strain so far, with its sign. It includes any prestress."""
    place: Place
    """The position (x, y) of that strain."""
    yield_load: Annotated[float | None, "force"]
    """The load at which the strain first reached fy / E anywhere, or None if it has not."""


@dataclass(frozen=True)
class Event(Record):
    """Something that happened during a run, such as the first diagonal crack."""

    name: str
    """Its key in `Result.events`."""
    load: Force
    """The load at which it happened. In a dynamic run, this is the member's resistance."""
    deflection: Length
    """The deflection at which it happened."""
    time: float
    """The time in a dynamic run, in seconds."""
    step: int
    """The first kept step that shows it."""
    place: Annotated[Point | None, "length"]
    """The position (x, y) where it happened, or None for the peak."""


@dataclass(frozen=True)
class Failure(Record):
    """How and where the member failed."""

    mode: str
    """The failure mode, such as "shear compression"."""
    family: Family
    """One of "shear", "flexure" and "either"."""
    place: Place
    """The point (x, y) where the part that failed dissipates the most energy, where a bar breaks or
    slips, or the middle of a critical shear crack. Of two mirror images, it is the left one.
    """
    evidence: tuple[str, ...]
    """Sentences that give the reasons for this mode."""
    gave_way: str = ""
    """What gave way, such as "the main tie yielded, then the compression zone crushed"."""
