"""The pictures of a run."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, TypedDict, Unpack

from deepbeam.result.bars import bar_index
from deepbeam.result.outcome import CrackOrLine, Outcome
from deepbeam_base.errors import InputError

if TYPE_CHECKING:
    import pyvista
    from matplotlib.axes import Axes
    from matplotlib.colors import Colormap
    from matplotlib.figure import Figure

    from deepbeam.views.paper.sheet import Sheet

    Ax = Axes | Sequence[Axes] | None
    View = pyvista.Plotter | Figure | None
    Cmap = str | Colormap | None
    Clim = tuple[float | None, float | None] | None

File = str | Path | None
Width = float | str | None
Steps = Iterable[int | None] | None


class ChartOptions(TypedDict, total=False):
    title: bool
    width: Width
    ax: Ax


class ViewOptions(ChartOptions, total=False):
    step: int | None
    deformed: bool | float
    plotter: pyvista.Plotter | None


class ColourOptions(ViewOptions, total=False):
    cmap: Cmap
    clim: Clim


def listed_steps(step: int | None, steps: Steps) -> list[int | None]:
    if steps is None:
        return [step]
    listed = list(steps) if isinstance(steps, Iterable) and not isinstance(steps, str) else []
    if step is not None or not listed:
        raise InputError("Give one step as step=, or a list such as steps=[5, 10, -1]; not both.")
    return listed


class Pictures(Outcome):
    def plot_cracks(self, file: File = None, **options: Unpack[ViewOptions]) -> View:
        """Draw the cracks by their width, with the crushed concrete and the yielded steel."""
        return self._plot("cracks", file, **options)

    def plot_trajectories(self, file: File = None, **options: Unpack[ViewOptions]) -> View:
        """Draw the paths of principal compression and tension, weighted by their stress."""
        return self._plot("trajectories", file, **options)

    def plot_arch(self, file: File = None, **options: Unpack[ViewOptions]) -> View:
        """Draw the thrust line, the struts and the tie."""
        return self._plot("arch", file, **options)

    def plot_strut_and_tie(self, file: File = None, **options: Unpack[ViewOptions]) -> View:
        """Draw the strut-and-tie model with its forces. If there is none, the picture says why."""
        return self._plot("strut_and_tie", file, **options)

    def plot_free_body(
        self, file: File = None, *, crack: CrackOrLine = None, **options: Unpack[ViewOptions]
    ) -> View:
        """Draw the free body of `free_body`, with the forces on it. It is never deformed."""
        return self._plot("free_body", file, crack=crack, **options)

    def plot_shares(
        self, file: File = None, *, crack: CrackOrLine = None, **options: Unpack[ChartOptions]
    ) -> Figure:
        """Draw the shares of `free_body` against the load, on one cut and up to the peak."""
        return self._chart("shares", file, self._sheet(**options), crack)

    def plot_bars(self, file: File = None, **options: Unpack[ColourOptions]) -> View:
        """Draw the stress in the bars and in the smeared web steel.

        It takes `cmap` and `clim` as `plot_field` does. The limits are in MPa or ksi.
        """
        return self._plot("bars", file, **options)

    def plot_solid(self, file: File = None, **options: Unpack[ViewOptions]) -> View:
        """Draw the member in three dimensions, with its bars and cracks. This needs OpenGL."""
        return self._plot("solid", file, **options)

    def plot_field(
        self, name: str = "stress_min", file: File = None, **options: Unpack[ColourOptions]
    ) -> View:
        """Draw contours of one field of the concrete.

        The stresses are "stress_min" and "stress_max" (principal), "stress_xx", "stress_yy" and
        "stress_xy". The strains are "strain_min", "strain_max", "strain_xx", "strain_yy" and
        "strain_xy". The other fields are "crack_width", "crushing", "displacement",
        "displacement_x" and "displacement_y".

        `cmap` is a matplotlib colour map or its name. `clim` is (lowest, highest) in the unit of
        the colour bar: MPa or psi, mm or in, and ‰ for a strain. Either limit may be None.
        """
        from deepbeam.views.layers.contours import field_named

        field_named(name)
        return self._plot(name, file, **options)

    def plot_bar(
        self,
        name: str,
        file: File = None,
        *,
        step: int | None = None,
        steps: Steps = None,
        near: tuple[float, float] | None = None,
        **options: Unpack[ChartOptions],
    ) -> Figure:
        """Draw the stress, the strain and any slip along one bar, with its yield stress.

        `steps` draws a line for each of several steps. `name` and `near` are as for `bar`.
        """
        from deepbeam.views.charts.bar import draw_bar
        from deepbeam.views.paper.figure import save_figure

        index, sheet = bar_index(self._recovery, name, near), self._sheet(**options)
        shown = [self._recovery.stored_step(one) for one in listed_steps(step, steps)]
        return save_figure(draw_bar(self.raw, self._recovery, index, shown, sheet), file)

    def plot_curve(self, file: File = None, **options: Unpack[ChartOptions]) -> Figure:
        """Draw load against deflection, with the events. For a dynamic run, draw its histories."""
        return self._chart("curve", file, self._sheet(**options))

    def plot_gauges(self, file: File = None, **options: Unpack[ChartOptions]) -> Figure:
        """Draw each gauge against load or time. Raises `NotApplicable` if there are no gauges."""
        return self._chart("gauges", file, self._sheet(**options))

    def plot_span(self, file: File = None, **options: Unpack[ChartOptions]) -> Figure:
        """Draw the tie's force, and arch and beam action, along a span where `arch` applies."""
        return self._chart("span", file, self._sheet(**options))

    def plot_pressure_impulse(
        self,
        file: File = None,
        *,
        resistance: str = "pushover",
        **options: Unpack[ChartOptions],
    ) -> Figure:
        """Draw the pressure-impulse curves of yield and failure, with this dynamic run's pulses."""
        from deepbeam.views.charts.dynamic import draw_pressure_impulse
        from deepbeam.views.paper.figure import save_figure

        model, sheet = self._dynamic_run().model, self._sheet(**options)
        return save_figure(draw_pressure_impulse(model, resistance, sheet), file)

    def plot_modes(self, file: File = None, **options: Unpack[ChartOptions]) -> Figure:
        """Draw the first mode shapes of the uncracked member, with their periods."""
        return self._chart("modes", file, self._sheet(**options))

    def animate(
        self,
        file: str | Path,
        view: str = "cracks",
        *,
        deformed: bool | float = False,
        cmap: Cmap = None,
        clim: Clim = None,
    ) -> Path:
        """Write a GIF of the run. `view` is a field, or the name after `plot_`, such as "arch".

        `cmap` and `clim` are as for `plot_field`.
        """
        from deepbeam.views.animation import write_gif
        from deepbeam.views.export import colours_for

        colours = colours_for(view, cmap, clim)
        return write_gif(self.raw, self._recovery, Path(file), view, deformed, colours)

    def view(self) -> None:
        """Open the window of `deepbeam view`, and return when it is closed."""
        from deepbeam.views.window.viewer import open_viewer

        open_viewer(self.raw, self._recovery)

    def _sheet(self, title: bool = True, width: Width = None, ax: Ax = None) -> Sheet:
        from deepbeam.views.paper.sheet import Sheet

        return Sheet.of(title, width, ax, self._units.system)

    def _plot(
        self,
        view: str,
        file: File,
        step: int | None = None,
        deformed: bool | float = False,
        cmap: Cmap = None,
        clim: Clim = None,
        crack: CrackOrLine = None,
        plotter: pyvista.Plotter | None = None,
        **options: Unpack[ChartOptions],
    ) -> View:
        from deepbeam.views.export import colours_for, plot

        sheet, colours = self._sheet(**options), colours_for(view, cmap, clim, solid=True)
        recovery = self._cut_along(crack)
        return plot(self.raw, recovery, view, file, step, deformed, sheet, colours, plotter)

    def _chart(self, name: str, file: File, sheet: Sheet, crack: CrackOrLine = None) -> Figure:
        from deepbeam.views.export import chart

        return chart(self.raw, self._cut_along(crack), name, file, sheet)
