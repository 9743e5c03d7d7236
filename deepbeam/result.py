"""The answer to a run: all that it offers, in the model's units."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from deepbeam.output.folder import RESULT, read_checks, write_all
from deepbeam.summary.cautions import warnings_of
from deepbeam.summary.ending import reason_of
from deepbeam.summary.gauges import gauge_readings
from deepbeam.summary.run import headline, summarise
from deepbeam.summary.targets import load_factor
from deepbeam.summary.trust import Trust, trust_in
from deepbeam.units import Units
from deepbeam_base.arrays import Floats
from deepbeam_base.errors import InputError, NotApplicable
from fem.recovery import Recovery, records
from fem.recovery.truss.records import StrutAndTie
from fem.solution import Solution

if TYPE_CHECKING:
    import pyvista
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from deepbeam.summary.convergence import Check
    from deepbeam.views.paper.sheet import Sheet
    from validation.sdof.response import PressureImpulse, Sdof

    Ax = Axes | Sequence[Axes] | None
    View = pyvista.Plotter | Figure | None

File = str | Path | None
Width = float | str | None


class Curve(NamedTuple):
    """One value per converged step, so that `plt.plot(*result.curve)` draws it."""

    deflection: Floats
    load: Floats


class Result:
    """Numbers are in the model's units: kN and mm, or kip and in. `summary` is always kN and mm.

    Angles are in degrees and times in seconds. `step` indexes `curve`: None is the peak and -1 the
    last. `resistance` says where the single-degree-of-freedom (SDOF) model takes its resistance
    from: "pushover" or "keenan".

    Each `plot_` method returns its picture, and also saves it if given a `file`. `deformed` is
    True, or a factor on the displacements. Views of the member are pyvista plotters: call
    `.show()`, or end a notebook cell with one. Saved as .svg or .pdf, they return nothing.
    `title=False` leaves the heading out. With `width` (as printed, such as "90 mm") or `ax` (your
    matplotlib axes), any picture is drawn by matplotlib, and its figure is returned.
    """

    def __init__(self, raw: Solution) -> None:
        self.raw = raw  # the solver's own fields, in N, mm and MPa
        self._units = Units(raw.model.units)
        self._checks: list[Check] = []  # of convergence, for the report

    # The outcome

    @property
    def units(self) -> str:
        """ "SI" (kN, mm) or "US" (kip, in)."""
        return self._units.system

    @property
    def status(self) -> str:
        """ "peak" (the load passed its maximum), "limit" (it got as far as asked) or "stalled"."""
        return self.raw.status

    @property
    def reason(self) -> str:
        """Why the run ended."""
        return reason_of(self.raw)

    @property
    def capacity(self) -> float | None:
        """The total applied load at the peak; None unless the status is "peak"."""
        capacity = self.raw.capacity
        return None if capacity is None else self._units.value(capacity, "force")

    @property
    def load_factor(self) -> float | None:
        """The multiple of their `force` that the pushed loads reached at the peak."""
        return load_factor(self.raw)

    @property
    def deflection_at_peak(self) -> float | None:
        return None if self.capacity is None else float(self.curve.deflection[self.raw.peak_step])

    @property
    def curve(self) -> Curve:
        curve, units = self.raw.curve, self._units
        return Curve(units.value(curve.deflection, "length"), units.value(curve.load, "force"))

    @property
    def gauges(self) -> dict[str, Floats]:
        """Each of the model's gauges, by name: a strain or a displacement for each step."""
        return {gauge.name: values for gauge, values in gauge_readings(self.raw).items()}

    @property
    def events(self) -> dict[str, records.Event | None]:
        """flexural_crack, diagonal_crack, arch, yield and peak; None for what did not happen."""
        return {name: self._units.convert(event) for name, event in self._recovery.events.items()}

    @property
    def failure(self) -> records.Failure | None:
        """The mode, its family, what gave way, where, and the evidence; None without a peak."""
        return self._units.convert(self._recovery.failure)

    @property
    def warnings(self) -> list[str]:
        """Sentences on what may make this answer wrong, each with its cure."""
        return warnings_of(self.raw)

    @property
    def trust(self) -> Trust:
        """How the model did on tests like this member, or why none is like it."""
        return self._units.convert(trust_in(self.raw, bool(self.warnings)))

    @cached_property
    def summary(self) -> dict[str, Any]:
        """The contents of summary.json."""
        return summarise(self.raw, self._recovery)

    def convergence(self) -> list[Check]:
        """Solve again on a finer mesh, another mesh and with half the step; how far each moves."""
        from deepbeam.summary.convergence import check_convergence

        self._checks = list(check_convergence(self.raw))
        return list(self._checks)

    # Steps

    @property
    def peak_step(self) -> int:
        """The step of the largest load (if dynamic, of failure or the largest deflection)."""
        return self._recovery.default_step

    @property
    def steps(self) -> list[int]:
        """Those that have fields: all, unless a large or dynamic run kept only some."""
        return self.raw.steps

    def step_at(self, load: float) -> int:
        """The step nearest to where the load first reaches this value."""
        if isinstance(load, str):
            raise InputError(f"step_at: give the load as a number in {self._units.label('force')}.")
        steps = self.raw.steps
        loads = self._units.value(self.raw.curve.load[steps], "force")
        if not loads.min() <= load <= loads.max():
            raise InputError(
                f"step_at: the load never was {load:g} {self._units.label('force')}; "
                f"give one from {loads.min():.4g} to {loads.max():.4g}."
            )
        reached = int(np.argmax(loads >= load if load >= loads[0] else loads <= load))
        nearest = min(max(reached - 1, 0), reached, key=lambda index: abs(loads[index] - load))
        return steps[nearest]

    # Readings of one step

    def fields(self, step: int | None = None) -> records.Fields:
        """The concrete's smoothed stresses and strains at every node."""
        return self._units.convert(self._recovery.fields(step))

    def probe(self, x: ArrayLike, y: ArrayLike, step: int | None = None) -> records.Values:
        """The same at a point, which must be in the concrete; or at arrays (NaN outside)."""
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
        """N, V, M and the stresses on a line: from `start` to `end`, or right across at x or y."""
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

    def lever_arm(self, step: int | None = None) -> records.LeverArm:
        """The resultants along the span. Raises NotApplicable for a member pushed sideways."""
        return self._units.convert(self._recovery.lever_arm(step))

    def arch(self, step: int | None = None) -> records.Arch:
        """Tie, thrust line and struts. Raises NotApplicable for all but a plain, tied span."""
        return self._units.convert(self._recovery.arch(step))

    def strut_and_tie(self, step: int | None = None) -> StrutAndTie:
        """A small truss read from the solved fields. Raises NotApplicable where none is fair."""
        return self._units.convert(self._recovery.strut_and_tie(step))

    def trajectories(
        self, step: int | None = None, spacing: float | None = None
    ) -> list[records.Trajectory]:
        """Curves along both principal stresses, about `spacing` apart."""
        internal = None if spacing is None else spacing * self._units.size("length")
        return self._units.convert(self._recovery.trajectories(step, internal))

    def cracks(self, step: int | None = None) -> list[records.Crack]:
        """The crack map, in order of appearance."""
        return self._units.convert(self._recovery.cracks(step))

    def crushed_zones(self, step: int | None = None) -> list[records.CrushedZone]:
        return self._units.convert(self._recovery.crushed_zones(step))

    def yielded_bars(self, step: int | None = None) -> list[records.YieldedBar]:
        return self._units.convert(self._recovery.yielded_bars(step))

    def steel(self, step: int | None = None) -> list[records.SteelUse]:
        """Each bar's greatest stress and strain, and its yield load, up to the peak or a step."""
        return self._units.convert(self._recovery.steel(step))

    # Of a dynamic run only: these raise NotApplicable for a static one

    @property
    def histories(self) -> dict[str, Floats]:
        """time, load, deflection, resistance, reactions, shears, strains and energy, by step."""
        from deepbeam.output.curve_csv import histories, reactions

        curve, units = self._dynamic_run().curve, self._units
        return {
            "time": curve.time.copy(),
            "load": units.value(curve.load, "force"),
            "deflection": units.value(curve.deflection, "length"),
            **{name: values for name, _, values in (*reactions(self.raw), *histories(self.raw))},
        }

    def step_at_time(self, time: float) -> int:
        """The nearest step that has fields, for the `step` of any reading or plot."""
        raw = self._dynamic_run()
        return min(reversed(raw.steps), key=lambda step: abs(raw.curve.time[step] - time))

    def sdof(self, resistance: str = "pushover") -> Sdof:
        """The SDOF model's answer to the same pulses."""
        from validation.sdof.response import follow

        return self._units.convert(follow(self._dynamic_run(), resistance))

    def pressure_impulse(
        self, deflection: float | None = None, resistance: str = "pushover"
    ) -> PressureImpulse:
        """The pulses that just bring the SDOF model to a deflection; by default, to failure."""
        from validation.sdof.response import iso_damage

        internal = None if deflection is None else deflection * self._units.size("length")
        return self._units.convert(iso_damage(self._dynamic_run().model, resistance, internal))

    # Pictures

    def plot_cracks(
        self,
        file: File = None,
        *,
        step: int | None = None,
        deformed: bool | float = False,
        title: bool = True,
        width: Width = None,
        ax: Ax = None,
    ) -> View:
        """Cracks weighted by their width, with crushed concrete and yielded steel."""
        return self._plot("cracks", file, step, deformed, self._sheet(title, width, ax))

    def plot_trajectories(
        self,
        file: File = None,
        *,
        step: int | None = None,
        deformed: bool | float = False,
        title: bool = True,
        width: Width = None,
        ax: Ax = None,
    ) -> View:
        """The paths of principal compression and tension, weighted by stress."""
        return self._plot("trajectories", file, step, deformed, self._sheet(title, width, ax))

    def plot_arch(
        self,
        file: File = None,
        *,
        step: int | None = None,
        deformed: bool | float = False,
        title: bool = True,
        width: Width = None,
        ax: Ax = None,
    ) -> View:
        """The thrust line, the struts and the tie."""
        return self._plot("arch", file, step, deformed, self._sheet(title, width, ax))

    def plot_strut_and_tie(
        self,
        file: File = None,
        *,
        step: int | None = None,
        deformed: bool | float = False,
        title: bool = True,
        width: Width = None,
        ax: Ax = None,
    ) -> View:
        """The strut-and-tie model with its forces; or the member alone, and why it has none."""
        return self._plot("strut_and_tie", file, step, deformed, self._sheet(title, width, ax))

    def plot_bars(
        self,
        file: File = None,
        *,
        step: int | None = None,
        deformed: bool | float = False,
        title: bool = True,
        width: Width = None,
        ax: Ax = None,
    ) -> View:
        """The stress in the bars and the smeared web steel."""
        return self._plot("bars", file, step, deformed, self._sheet(title, width, ax))

    def plot_field(
        self,
        name: str = "stress_min",
        file: File = None,
        *,
        step: int | None = None,
        deformed: bool | float = False,
        title: bool = True,
        width: Width = None,
        ax: Ax = None,
    ) -> View:
        """A field of the concrete, such as "stress_min", "stress_xy" or "strain_max"."""
        from deepbeam.views.layers.contours import field_named

        field_named(name)
        return self._plot(name, file, step, deformed, self._sheet(title, width, ax))

    def plot_curve(
        self, file: File = None, *, title: bool = True, width: Width = None, ax: Ax = None
    ) -> Figure:
        """Load against deflection with the events; of a dynamic run, its histories."""
        return self._chart("curve", file, self._sheet(title, width, ax))

    def plot_gauges(
        self, file: File = None, *, title: bool = True, width: Width = None, ax: Ax = None
    ) -> Figure:
        """Each gauge against load or time, with its measurements. Raises NotApplicable if none."""
        return self._chart("gauges", file, self._sheet(title, width, ax))

    def plot_span(
        self, file: File = None, *, title: bool = True, width: Width = None, ax: Ax = None
    ) -> Figure:
        """The tie's force, and arch and beam action. Raises NotApplicable as `arch` does."""
        return self._chart("span", file, self._sheet(title, width, ax))

    def plot_pressure_impulse(
        self,
        file: File = None,
        *,
        resistance: str = "pushover",
        title: bool = True,
        width: Width = None,
        ax: Ax = None,
    ) -> Figure:
        """The curves of yield and failure, with this run's pulses among them."""
        from deepbeam.views.charts.dynamic import draw_pressure_impulse
        from deepbeam.views.paper.figure import save_figure

        model, sheet = self._dynamic_run().model, self._sheet(title, width, ax)
        return save_figure(draw_pressure_impulse(model, resistance, sheet), file)

    def plot_modes(
        self, file: File = None, *, title: bool = True, width: Width = None, ax: Ax = None
    ) -> Figure:
        """The first mode shapes of the uncracked member, with their periods."""
        return self._chart("modes", file, self._sheet(title, width, ax))

    def animate(
        self, file: str | Path, view: str = "cracks", *, deformed: bool | float = False
    ) -> Path:
        """A GIF of the run. `view` is a field, or a view by its `plot_` name, such as "arch"."""
        from deepbeam.views.animation import write_gif

        return write_gif(self.raw, self._recovery, Path(file), view, deformed)

    def view(self) -> None:
        """Open the window of `deepbeam view`, and return when it is closed."""
        from deepbeam.views.window.viewer import open_viewer

        open_viewer(self.raw, self._recovery)

    # Files and exports

    def save(self, folder: str | Path, pictures: bool = True) -> list[str]:
        """Write what `deepbeam run` writes. Returns a note on anything that had to be left out."""
        return write_all(
            self.raw, lambda: (self._recovery, self.summary), Path(folder), pictures, self._checks
        )

    def report(self, file: str | Path = "report.html") -> Path:
        """Write the one-file HTML report. It needs no OpenGL."""
        from deepbeam.report.run import write_report

        return write_report(self.raw, self._recovery, Path(file), self._checks)

    def to_pyvista(self, step: int | None = None) -> pyvista.UnstructuredGrid:
        """The concrete's mesh with every field of `plot_field`, in the model's units."""
        from deepbeam.views.export import to_grid

        return to_grid(self.raw, self._recovery, step)

    def __repr__(self) -> str:
        return f"<Result {self.raw.model.name!r}: {headline(self.raw)}>"

    @cached_property
    def _recovery(self) -> Recovery:
        return Recovery(self.raw)

    def _points(self, caller: str, x: ArrayLike, y: ArrayLike) -> Floats:
        try:
            points = np.stack(np.broadcast_arrays(x, y), axis=-1).astype(float)
        except (TypeError, ValueError):
            points = np.array(np.nan)
        if not np.isfinite(points).all():
            unit = self._units.label("length")
            raise InputError(f"{caller}: give x and y as numbers in {unit}, as many of each.")
        return points * self._units.size("length")

    def _dynamic_run(self) -> Solution:
        if not self.raw.is_dynamic:
            raise NotApplicable('This run has no time: it needs analysis.type = "dynamic".')
        return self.raw

    def _sheet(self, title: bool, width: Width, ax: Ax) -> Sheet:
        from deepbeam.views.paper.sheet import Sheet

        return Sheet.of(title, width, ax, self._units.system)

    def _plot(
        self, view: str, file: File, step: int | None, deformed: bool | float, sheet: Sheet
    ) -> View:
        from deepbeam.views.export import plot

        return plot(self.raw, self._recovery, view, file, step, deformed, sheet)

    def _chart(self, name: str, file: File, sheet: Sheet) -> Figure:
        from deepbeam.views.export import chart

        return chart(self.raw, self._recovery, name, file, sheet)


def load(path: str | Path) -> Result:
    """Reopen a run from its folder or its result.h5."""
    from fem.storage.result_file import read_result

    file = Path(path) / RESULT if Path(path).is_dir() else Path(path)
    if file.suffix.lower() == ".toml":
        raise InputError(f"{file}: this is a model. Run it, and name the folder of its results.")
    if not file.is_file():
        raise InputError(f"{file}: there is no such result. Name a folder that a run has written.")
    result = Result(read_result(file))
    if file.name == RESULT:
        result._checks = read_checks(file.parent)
    return result
