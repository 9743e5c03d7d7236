"""A field from image correlation beside ours, with the rigid motion between them removed."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from deepbeam.measurements.placing import Placing, Points, columns_of, file_of, named, pairs
from deepbeam.modelfile.sheets.column import Wanted
from deepbeam.units import rounded
from deepbeam.views.layers.pose import Elevation
from deepbeam.views.measured.displacements import draw_displacements
from deepbeam.views.paper.figure import save_figure
from deepbeam.views.paper.sheet import Sheet
from deepbeam_base.arrays import Floats
from deepbeam_base.errors import InputError, naming
from deepbeam_base.records import Columns
from fem.recovery.records import Angle, Force, Length, Lengths, Place

# VIC-2D has x_c in mm beside x in pixels, and VIC-3D has X beside x.
USUAL = {
    "x": ("x_c", "x_undef", "x_ref", "X", "x coordinate", "coordinate x", "position x"),
    "y": ("y_c", "y_undef", "y_ref", "Y", "y coordinate", "coordinate y", "position y"),
    "u": ("u_c", "U", "displacement x", "x displacement", "disp x", "ux", "dx", "u_ref"),
    "v": ("v_c", "V", "displacement y", "y displacement", "disp y", "uy", "dy", "v_ref"),
}
LOST = Wanted("sigma", None, ("sigma",), optional=True)  # VIC marks a lost point with -1
AT_ONCE = 50_000  # points, to keep the memory small
SAMPLE = 2000  # points that are enough to tell which way y runs


@dataclass(frozen=True, repr=False, eq=False)
class DisplacementComparison(Columns):
    """A measured field of displacement beside ours. The arrays have a row for each given point."""

    load: Force
    """The load at which ours was read."""
    rms: Length
    """The root mean square of the length of `difference`."""
    largest: Length
    """The largest length of `difference`."""
    relative: float
    """`rms` over that of the measured deformation, which is the field less its own rigid motion."""
    rotation: Angle
    """The anticlockwise rotation that the measured field had beyond ours, and that was removed."""
    translation: Place
    """The translation (x, y) that was removed with it, at the centroid of the points."""
    count: int
    """The number of points that were compared: those that lie in the concrete and are not gaps."""
    xy: Lengths
    """The place (x, y) of each point on the member."""
    measured: Lengths
    """The measured (u, v), less that rigid motion. It is NaN at a point that was not compared."""
    computed: Lengths
    """Our (u, v), with NaN at the same points."""
    difference: Lengths
    """`computed` less `measured`."""
    _member: Elevation = field(compare=False)

    def plot(
        self,
        file: str | Path | None = None,
        *,
        name: str = "displacement",
        title: bool = True,
        width: float | str | None = None,
        ax: Axes | None = None,
    ) -> Figure:
        """Draw both fields on one colour scale, and their difference. Returns a matplotlib figure.

        `name` may also be "displacement_x" or "displacement_y". The other arguments are as for
        a result's plots.
        """
        units = self._member.units
        sheet = Sheet.of(title, width, ax, units.system)
        xy, fields = units.size("length") * self.xy, (self.measured, self.computed)
        figure = draw_displacements(self._member, xy, *fields, name, *self._words(), sheet)
        return save_figure(figure, file)

    def _words(self) -> tuple[str, str]:
        force, length = (self._member.units.label(kind) for kind in ("force", "length"))
        return f"{rounded(self.load)} {force}", (
            f"RMS difference {rounded(self.rms, 3)} {length} ({self.relative:.1%} of the measured "
            f"deformation), largest {rounded(self.largest, 3)} {length}"
        )

    def __repr__(self) -> str:
        return "<DisplacementComparison at {}: {}, in {} points>".format(*self._words(), self.count)


def read_field(
    data: Any, placing: Placing, columns: Any, sheet: str | None
) -> tuple[Points, Points]:
    """The places, and their movements with NaN for gaps."""
    if not file_of(data) and not hasattr(data, "keys"):
        data = _by_heading(data)
    found = columns_of(data, [*named(USUAL, columns, 4), LOST], sheet)
    with naming(file_of(data)):
        places, unit = placing.pair(found["x"], found["y"])
        moves, own = placing.pair(found["u"], found["v"])
        lost = moves == 0  # as Ncorr leaves what is outside its region
        if "sigma" in found:
            lost |= np.asarray(found["sigma"].parsed().cells) == -1
        moves = np.where(lost, np.nan, placing.movement(moves, own, unit))
        return placing.place(places, unit), moves


def _by_heading(data: Any) -> dict[str, Floats]:
    try:
        array = np.array(data, float)
    except (TypeError, ValueError):
        array = np.empty(0)
    if array.shape[-1:] == (4,) and not (isinstance(data, tuple) and len(data) == 4):
        array = np.moveaxis(array, -1, 0)
    if array.ndim < 2 or len(array) != 4:
        raise InputError("give a file, or four arrays of one shape as (x, y, u, v).")
    return dict(zip(USUAL, array, strict=True))


def compare_displacements(
    member: Elevation,
    nodal: Floats,
    load: float,
    read: tuple[Points, Points],
    placing: Placing,
) -> DisplacementComparison:
    """`nodal` is our displacement at each node, and `read` is from `read_field`."""
    places, moves = read
    has_reading = np.isfinite(places) & np.isfinite(moves)
    if len(distinct := np.unique(places[has_reading])) < 3:
        raise InputError("fewer than three points have x, y, u and v. Check the columns.")
    if len(distinct) < 0.75 * has_reading.sum():
        raise InputError("the same points come again and again. Give those of one load only.")
    ours = np.full(len(places), np.nan, complex)
    ours[has_reading] = _at(member, nodal, places[has_reading])
    used, bounds = np.isfinite(ours), np.reshape(member.shape.bounds, (2, 2))
    placing.check(distinct, used.sum() / has_reading.sum(), bounds)
    at, theirs = places[used], moves[used]
    if np.abs(deformation := _less_rigid(at, theirs, 0)[0]).max() > member.extent.min():
        raise InputError(
            f"a point moves by {member.units.text(np.abs(deformation).max(), 'length')}, which is "
            "more than the member's size. Check the unit of u and v, and leave lost points blank."
        )
    _check_signs(member, nodal, *(own[:: 1 + len(at) // SAMPLE] for own in (at, theirs)))
    aligned = np.full(len(places), np.nan, complex)
    aligned[used], turn, shift = _less_rigid(at, theirs, ours[used])
    apart = np.abs(ours - aligned)[used]
    units = member.units

    def lengths(points: Points) -> Floats:
        return units.value(np.where(np.isnan(points)[:, None], np.nan, pairs(points)), "length")

    return DisplacementComparison(
        load=units.value(load, "force"),
        rms=units.value(_rms(apart), "length"),
        largest=units.value(float(apart.max()), "length"),
        relative=_rms(apart) / _rms(deformation) if _rms(deformation) > 1e-9 else np.inf,
        rotation=units.value(turn, "angle"),
        translation=(units.value(shift.real, "length"), units.value(shift.imag, "length")),
        count=len(at),
        xy=lengths(places),
        measured=lengths(aligned),
        computed=lengths(ours),
        difference=lengths(ours - aligned),
        _member=member,
    )


def _at(member: Elevation, nodal: Floats, places: Points) -> Points:
    """NaN outside the concrete."""
    found, moves = [], nodal @ [1, 1j]
    for some in np.array_split(places, 1 + len(places) // AT_ONCE):
        cell, shape = member.locator.locate(pairs(some))
        found.append(np.where(cell < 0, np.nan, (shape * moves[member.cells[cell]]).sum(axis=1)))
    return np.concatenate(found)


def _less_rigid(places: Points, moves: Points, target: Any) -> tuple[Points, float, complex]:
    """The movements, after the rigid motion that brings them nearest to `target` by least squares;
    and the rotation and translation that they had beyond it. The rotation may be of any size."""
    moved, aim = places + moves, places + target
    arms = moved - moved.mean()
    turn = float(np.angle(np.vdot(aim - aim.mean(), arms)))
    return aim.mean() + arms * np.exp(-1j * turn) - places, turn, complex(moved.mean() - aim.mean())


def _rms(values: Any) -> float:
    return float(np.sqrt(np.mean(np.abs(values) ** 2)))


def _check_signs(member: Elevation, nodal: Floats, places: Points, moves: Points) -> None:
    """A field that is upside down still lands on the member, so only its shape can tell."""

    def unlikeness(places: Points, moves: Points) -> float:
        """0 for our shape at any size, 1 for an unrelated one, and 2 for its opposite."""
        ours = _at(member, nodal, places)
        if (inside := np.isfinite(ours)).mean() < 0.5:
            return 1.0
        a, b = (_less_rigid(places[inside], own[inside], 0)[0] for own in (ours, moves))
        sizes = _rms(a) * _rms(b)
        return 1 - float(np.vdot(a, b).real) / len(a) / sizes if sizes > 1e-12 else 1.0

    mirrored = places.conj() + 1j * (places.imag.min() + places.imag.max())
    cures = {
        "y pointed the other way. Check y_down and origin": unlikeness(mirrored, moves.conj()),
        'v had the other sign. If so, name its column with a minus, as in columns={"v": "-v"}': (
            unlikeness(places, moves.conj())
        ),
    }
    cure = min(cures, key=cures.__getitem__)
    if cures[cure] < 0.2 and unlikeness(places, moves) > max(0.1, 4 * cures[cure]):
        raise InputError(f"the field is unlike ours, but would be like it if {cure}.")
