"""A member as the user describes it, in a file or in Python."""

from __future__ import annotations

import copy
import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from numbers import Integral
from pathlib import Path
from typing import TYPE_CHECKING, Any

from deepbeam.files import write_text
from deepbeam.modelfile import keys, source_record, syntax
from deepbeam.modelfile.migration import migrate, refuse_both_names
from deepbeam.modelfile.resolve.model import resolve
from deepbeam.modelfile.validate import check_format, validate
from deepbeam.units import Units
from deepbeam_base.errors import InputError, naming
from deepbeam_base.text import read_text
from fem.model import AnalysisModel

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from deepbeam.designed import Design
    from deepbeam.result import Result
    from deepbeam.verification import Verification
    from fem.solution import Modes, Solution

MAX_FILE_BYTES = 1_000_000
MOST_MODES = 100


class Model:
    """A member with its supports and loads. It is checked when it is made, and cannot be changed.

    The keywords are the keys and tables of a model file. Write `from_` for the key `from`. Bad
    input raises `InputError` at once.
    """

    def __init__(self, *misplaced: object, **tables: Any) -> None:
        if misplaced:
            raise InputError("Model takes keywords only. Use Model.from_file or Model.from_dict.")
        self._build(tables, Path.cwd())

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Model:
        """Make a model from a dictionary with the keys and tables of a model file."""
        return cls.__new__(cls)._build(data, Path.cwd())

    @classmethod
    def from_file(cls, path: str | Path) -> Model:
        """Read a model file. A mesh or drawing that it names is found relative to that file."""
        source = Path(path)
        text = read_text(source, MAX_FILE_BYTES)
        with naming(source):
            data = syntax.parse(text)
        return cls.__new__(cls)._build(data, source.absolute().parent, source, source.stem)

    def _build(
        self, data: Mapping[str, Any], folder: Path, source: Path | None = None, name: str = "beam"
    ) -> Model:
        """`folder` is where relative paths start. `name` is used if the data give none."""
        self._source, self._folder, self._name = source, folder, name
        with naming(source):
            check_format(data)
            self._data = keys.tidy(data)
            current, dropped = migrate(self._data)
            self._whole = resolve(validate(current), name, folder, dropped)
        self._digests = source_record.digests(self._data, folder)  # of the files as they were read
        return self

    @property
    def name(self) -> str:
        """The title of its pictures and reports."""
        return self._whole.model.name

    @property
    def units(self) -> str:
        """The system of units: "SI" (mm, MPa, kN) or "US" (in, psi, kip)."""
        return self._whole.model.units

    def to_dict(self) -> dict[str, Any]:
        """Return the values as they were given, without defaults. Files get their full paths."""
        data = copy.deepcopy(self._data)
        for table in keys.tables_with_files(data):
            table["file"] = str((self._folder / str(table["file"])).resolve())
        return data

    def save(self, path: str | Path) -> None:
        """Write the model to a model file."""
        import tomli_w

        data = self.to_dict()
        if keys.has_function(data):
            raise InputError(
                f"{path}: law.compression_softening is a Python function, which a model file "
                'cannot hold. Save model.with_values({"law.compression_softening": None}), and set '
                "it again after reading."
            )
        for table in keys.tables_with_files(data):
            file, folder = Path(table["file"]), Path(path).resolve().parent
            if file.drive == folder.drive:
                table["file"] = Path(os.path.relpath(file, folder)).as_posix()
        write_text(path, tomli_w.dumps(data))

    def with_values(self, values: Mapping[str, Any]) -> Model:
        """Return a copy with changes such as `{"concrete.fc": 30, "bars.1.area": "500 mm2"}`.

        Bare numbers are in the model's units. An entry of a list goes by its number, from 1, or by
        its `name`: `"bars.tie.area"` sets the area of each bar that is named "tie". The key
        `"loads.*.plate"` sets every load's plate. The value None removes a key.
        """
        data = self._data
        with naming(self._source):
            refuse_both_names(values)
            for key, value in values.items():
                data = keys.tidy(keys.with_value(data, key, value))
        return type(self).__new__(type(self))._build(data, self._folder, self._source, self._name)

    def resolve(self) -> AnalysisModel:
        """What the solver is given: N, mm and MPa, with every default filled in."""
        with naming(self._source):
            self._whole.require_sizes()
        return self._whole.model

    def run(self, on_step: Callable[[int, float, float], None] | None = None) -> Result:
        """Mesh and solve the member.

        `on_step(step, load, deflection)` is called after each converged step, with the load in kN
        or kip and the deflection in mm or in. Ctrl-C ends the run with the status "stalled", and
        keeps the steps so far.
        """
        from fem.solve import solve

        resolved, units = self.resolve(), Units(self._whole.model.units)

        def report(step: int, load: float, deflection: float) -> None:
            if on_step is not None:
                on_step(step, units.value(load, "force"), units.value(deflection, "length"))

        with naming(self._source):
            return self._result(solve(resolved, on_step=report))

    def _result(self, solution: Solution) -> Result:
        """Of this model, which may have been solved elsewhere or under another name."""
        from deepbeam.result import Result

        source = source_record.written(self.to_dict(), self._digests)
        return Result(replace(solution, model=self.resolve(), source=source), self)

    def verify(
        self,
        *,
        rank_steel: bool = False,
        jobs: int | None = None,
        on_run: Callable[[int, int], None] | None = None,
    ) -> Verification:
        """Check the member to the code that its `design` table names.

        `jobs` is the number of runs at once; by default every core is used. `rank_steel` solves
        again with more of each bar, to find where steel helps most. `on_run(finished, total)` is
        called as the runs of the load combinations end.
        """
        from deepbeam.design.strength.ranking import with_ranking
        from deepbeam.design.verify import findings_of
        from deepbeam.verification import Verification

        _check_jobs(jobs)
        with naming(self._source):
            findings = findings_of(self._whole, jobs, on_run)
            return Verification(with_ranking(findings, jobs) if rank_steel else findings)

    def design(
        self, *, jobs: int | None = None, on_trial: Callable[[str], None] | None = None
    ) -> Design[Model]:
        """Find bars with which the member passes `verify`.

        The `design` table must give `steel` and `cover`. Bars that the model has are kept, and
        any without a size are sized. If no steel will do, this raises `NoDesign`, whose message
        says what to enlarge. `on_trial(text)` is called with a line on each trial.
        """
        from deepbeam.designed import Design
        from deepbeam.designer.design import designed

        def with_steel(tables: Mapping[str, Any]) -> Model:
            data = {"name": self.name} | self._data | dict(tables)
            return type(self).__new__(type(self))._build(data, self._folder)

        _check_jobs(jobs)
        with naming(self._source):
            trial = designed(self._data, lambda own: with_steel(own)._whole, jobs, on_trial)
        return Design(with_steel(trial.laid.tables), trial.findings, trial.carries)

    def modes(self, count: int = 6) -> Modes:
        """Find the first `count` natural modes of vibration of the uncracked member."""
        from fem.dynamics.modes import natural_modes

        if not isinstance(count, Integral) or not 1 <= count <= MOST_MODES:
            raise InputError(f"modes: give a whole number from 1 to {MOST_MODES}, not {count!r}.")
        resolved = self.resolve()
        with naming(self._source):
            found = natural_modes(resolved, count)
        return replace(found, nodes=Units(self.units).value(found.nodes, "length"))

    def plot(
        self,
        file: str | Path | None = None,
        *,
        title: bool = True,
        width: float | str | None = None,
        ax: Axes | None = None,
    ) -> Figure:
        """Draw the model as `deepbeam check` does. The arguments are as for a result's plots."""
        from deepbeam.views.charts.drawing import draw_model
        from deepbeam.views.paper.figure import save_figure
        from deepbeam.views.paper.sheet import Sheet
        from fem.discretisation.discretise import discretise

        sheet, resolved = Sheet.of(title, width, ax, self._whole.model.units), self.resolve()
        with naming(self._source):
            layout = discretise(resolved).layout
        return save_figure(draw_model(resolved, layout, sheet), file)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Model) and self.to_dict() == other.to_dict()

    def __repr__(self) -> str:
        model = self._whole.model
        return (
            f"<Model {model.name!r} in {model.units} units: {len(model.bars)} bars, "
            f"{len(model.supports)} supports, {len(model.loads)} loads, {model.analysis.type}>"
        )


def _check_jobs(jobs: int | None) -> None:
    if jobs is not None and (not isinstance(jobs, Integral) or jobs < 1):
        raise InputError(f"jobs is {jobs!r}. Give 1 or more, or omit it to use every core.")
