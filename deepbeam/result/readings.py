"""What can be read from the fields of a run."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from deepbeam.result.bars import bar_index
from deepbeam.result.outcome import CrackOrLine, Outcome
from deepbeam_base.arrays import Floats
from deepbeam_base.errors import InputError
from deepbeam_base.records import Named
from fem.recovery import records
from fem.recovery.steel.profile import BarProfile
from fem.recovery.truss.records import StrutAndTie

if TYPE_CHECKING:
    from validation.sdof.response import PressureImpulse, Sdof


class Readings(Outcome):
    def fields(self, step: int | None = None) -> records.Fields:
        """Read the concrete's stresses, strains and displacements at every node."""
        return self._units.convert(self._recovery.fields(step))

    def probe(self, x: ArrayLike, y: ArrayLike, step: int | None = None) -> records.Values:
        """Read the concrete's stresses, strains and displacements at (x, y), in mm or in.

        A single point must lie in the concrete. Arrays give a row for each point, with NaN for
        those outside it.
        """
        points = self._points("probe", x, y)
        values = self._recovery.probe(points, step)
        if points.ndim > 1:
            return self._units.convert(values)
        if np.isnan(values.stress).any():
            where = self._units.point((points[0], points[1]))
            raise InputError(f"probe: {where} is outside the concrete; give a point inside it.")
        return self._units.convert(
            records.Values(**{name: row[0] for name, row in vars(values).items()})
        )

    def cut(
        self,
        start: tuple[float, float] | None = None,
        end: tuple[float, float] | None = None,
        step: int | None = None,
        *,
        x: float | None = None,
        y: float | None = None,
    ) -> records.Cut:
        """Find the forces and stresses on a straight cut. Coordinates are in mm or in.

        Give two points as `start` and `end`; the cut may end inside the member. Or give `x` alone
        for a vertical cut, drawn upward through the whole member, or `y` alone for a horizontal
        cut, drawn to the right.

        A cut along a face is taken just inside the concrete. A cut that reaches a plate goes on
        through it, and the load then acts at the plate's centre.
        """
        given = [value is not None for value in (start, end, x, y)]
        first, last = np.ravel(np.array(start, object)), np.ravel(np.array(end, object))
        if given == [True, True, False, False] and len(first) == len(last) == 2:
            ends = self._points("cut", [first[0], last[0]], [first[1], last[1]])
        elif given in ([False, False, True, False], [False, False, False, True]):
            at = self._points("cut", x or 0.0, y or 0.0)
            ends = self._recovery.section(0 if y is None else 1, float(at.sum()))
        else:
            raise InputError("cut: give two points, as in cut((6, 0), (6, 9)), or x=, or y=.")
        return self._units.convert(self._recovery.cut(ends[0], ends[1], step))

    def free_body(self, crack: CrackOrLine = None, step: int | None = None) -> records.FreeBody:
        """Cut the member along a crack, and find what carries the shear across it.

        `crack` is one of `cracks()` or its number, or the points (x, y) of any line, in mm or in.
        By default it is the critical crack: that with the most inclined opening, near the place of
        failure. An end that stops short of a face goes on square to the member's axis.
        """
        return self._units.convert(self._cut_along(crack).free_body(step))

    def lever_arm(self, step: int | None = None) -> records.LeverArm:
        """Find the resultants of tension and compression on vertical sections along the span.

        Raises `NotApplicable` for a member that is pushed sideways.
        """
        return self._units.convert(self._recovery.lever_arm(step))

    def arch(self, step: int | None = None) -> records.Arch:
        """Find the tie, the thrust line and the struts of the tied arch.

        The member needs a tie, and a downward load between two supports. Its soffit must have no
        notch, and no opening may cross the line from a support to its load. Otherwise this raises
        `NotApplicable`.
        """
        return self._units.convert(self._recovery.arch(step))

    def strut_and_tie(self, step: int | None = None) -> StrutAndTie:
        """Find a small truss that follows the solved stresses, or raise `NotApplicable`."""
        return self._units.convert(self._recovery.strut_and_tie(step))

    def trajectories(
        self, step: int | None = None, spacing: float | None = None
    ) -> list[records.Trajectory]:
        """Trace curves along both principal stresses, by the method of Jobard and Lefer (1997).

        They are about `spacing` apart, in mm or in; by default, a twelfth of the depth. A curve
        ends at a face, near another curve, or where the two principal stresses are equal.
        """
        internal = None if spacing is None else spacing * self._units.size("length")
        return self._units.convert(self._recovery.trajectories(step, internal))

    def cracks(self, step: int | None = None) -> list[records.Crack]:
        """List the lines of the crack map, in the order in which they appeared."""
        return self._units.convert(self._recovery.cracks(step))

    def crushed_zones(self, step: int | None = None) -> list[records.CrushedZone]:
        """List the patches of concrete that are past their strength and have shortened by 0.002."""
        return self._units.convert(self._recovery.crushed_zones(step))

    def yielded_bars(self, step: int | None = None) -> list[records.YieldedBar]:
        """List the steel whose strain has reached fy / E, in tension or in compression."""
        return self._units.convert(self._recovery.yielded_bars(step))

    def bar(
        self, name: str, step: int | None = None, *, near: tuple[float, float] | None = None
    ) -> BarProfile:
        """Read the stress, strain, force and slip along one bar.

        `name` is the bar's name in the model; an unnamed bar has one such as "bars[1]". Where
        several share a name, as stirrups do, this is the one that is most strained at `peak_step`.
        Give a point (x, y) as `near`, in mm or in, for the nearest one instead. Smeared steel
        raises `NotApplicable`.
        """
        index = bar_index(self._recovery, name, near)
        return self._units.convert(self._recovery.bar(index, step))

    def steel(self, step: int | None = None) -> list[records.SteelUse]:
        """List the greatest stress and strain, and the yield load, of the steel of each name.

        The list covers the run up to `step`. By default it goes up to the peak, or to the end of a
        run that has no peak.
        """
        return self._units.convert(self._recovery.steel(step))

    # Of a dynamic run only: these raise NotApplicable for a static one

    @property
    def histories(self) -> dict[str, Floats]:
        """The histories of a dynamic run, by name, with a value for each step.

        They are the time (s), the deflection (mm or in), the load, resistance, reactions and shears
        (kN or kip), the strains, and the energies (kN m or kip in). A static run raises
        `NotApplicable`.
        """
        from deepbeam.output.curve_csv import histories, reactions

        curve, units = self._dynamic_run().curve, self._units
        return Named(
            time=curve.time.copy(),
            load=units.value(curve.load, "force"),
            deflection=units.value(curve.deflection, "length"),
            **{name: values for name, _, values in (*reactions(self.raw), *histories(self.raw))},
        )

    def sdof(self, resistance: str = "pushover") -> Sdof:
        """Apply the pulses of a dynamic run to a single-degree-of-freedom (SDOF) model.

        Its `resistance` curve comes from a static run of the member ("pushover") or from Keenan's
        formulas ("keenan").
        """
        from validation.sdof.response import follow

        return self._units.convert(follow(self._dynamic_run(), resistance))

    def pressure_impulse(
        self, deflection: float | None = None, resistance: str = "pushover"
    ) -> PressureImpulse:
        """Find the pulses that just bring the SDOF model of a dynamic run to a deflection.

        `deflection` is in mm or in; by default it is that at failure. `resistance` is as for
        `sdof`.
        """
        from validation.sdof.response import iso_damage

        internal = None if deflection is None else deflection * self._units.size("length")
        return self._units.convert(iso_damage(self._dynamic_run().model, resistance, internal))

    def _points(self, caller: str, x: ArrayLike, y: ArrayLike) -> Floats:
        try:
            points = np.stack(np.broadcast_arrays(x, y), axis=-1).astype(float)
        except (TypeError, ValueError):
            points = np.array(np.nan)
        if not np.isfinite(points).all():
            unit = self._units.label("length")
            raise InputError(f"{caller}: give x and y as numbers in {unit}, as many of each.")
        return points * self._units.size("length")
