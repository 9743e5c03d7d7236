"""A run beside what a test measured."""

from __future__ import annotations

import copy
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from deepbeam.result.outcome import Outcome
from deepbeam_base.errors import InputError, NotApplicable, naming

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from deepbeam.measurements.cracks import CrackComparison
    from deepbeam.measurements.displacements import DisplacementComparison

    Columns = Sequence[str | int] | Mapping[str, str | int] | None


class Measurements(Outcome):
    def with_measured(
        self,
        file: str | Path | None = None,
        *,
        load: ArrayLike | None = None,
        time: ArrayLike | None = None,
        deflection: ArrayLike | None = None,
        gauges: Mapping[str, ArrayLike] | None = None,
        sheet: str | None = None,
    ) -> Self:
        """Return a copy whose charts, report and saved files have a test's readings.

        With a CSV or xlsx `file`, name its columns as in a model file's `[measured]`. Without one,
        give arrays in the model's units, and plain strains. `gauges` has a column or an array for
        each gauge's name, as in `{"tie": "SG 1"}`. A dynamic run takes `time` in place of `load`.
        """
        from deepbeam.measurements.curves import with_curves

        model = with_curves(self.raw.model, file, sheet, load, time, deflection, gauges or {})
        other = copy.copy(self)
        other.raw = replace(self.raw, model=model)
        return other

    def compare_displacements(
        self,
        data: Any,
        load: float | None = None,
        *,
        step: int | None = None,
        from_load: float | None = None,
        from_step: int | None = None,
        unit: str | None = None,
        origin: tuple[float, float] | None = None,
        y_down: bool | None = None,
        pixels: ArrayLike | None = None,
        points: ArrayLike | None = None,
        columns: Columns = None,
        sheet: str | None = None,
    ) -> DisplacementComparison:
        """Compare a measured field of displacement with ours, with rigid motion removed.

        `data` is a CSV or xlsx file, a DataFrame, or four arrays `(x, y, u, v)` in mm or in. Gaps
        are blank or NaN. `columns` gives the four headings or numbers, if they are not found.

        Ours is interpolated to where the run first reaches `load` (kN or kip), or is that of a
        `step`. It counts from step 0, or from the `from_load` or `from_step` of the first image.

        `unit` is that of columns which have none. `origin` is the place on the member, in mm or in,
        of the data's zero, and `y_down` says that y and v point down. For data in pixels, give two
        `pixels` instead, and their places on the member as `points`.
        """
        from deepbeam.measurements.displacements import compare_displacements, read_field
        from deepbeam.measurements.placing import Camera, Placing, file_of
        from deepbeam.measurements.states import state_at
        from deepbeam.views.layers.pose import Elevation

        if load is None and step is None:
            raise InputError("compare_displacements: give the load of the image, or a step.")
        reached, moved = state_at(self._recovery, load, step)
        first = 0 if from_load is None and from_step is None else from_step
        moved = moved - state_at(self._recovery, from_load, first, "from_")[1]
        camera, file = Camera.of(pixels, points, self._units), file_of(data)
        placing = Placing(self._units, unit, origin, y_down, camera, bool(file))
        read = read_field(data, placing, columns, sheet)
        with naming(file):
            return compare_displacements(Elevation(self.raw), moved, reached, read, placing)

    def compare_cracks(
        self,
        data: Any = None,
        load: float | None = None,
        *,
        step: int | None = None,
        layer: str | None = None,
        photo: str | Path | None = None,
        pixels: ArrayLike | None = None,
        points: ArrayLike | None = None,
        unit: str | None = None,
        origin: tuple[float, float] | str | None = None,
        y_down: bool | None = None,
        region: tuple[float, float, float, float] | None = None,
        min_width: float = 0.0,
        columns: Columns = None,
        sheet: str | None = None,
    ) -> CrackComparison:
        """Compare observed cracks with ours at the peak, at a `step`, or nearest to a `load`.

        `data` is a DXF file with its `layer`; a CSV or xlsx file or a DataFrame with the columns
        x, y and crack; or a list of lines of (x, y), in mm or in. The other arguments that describe
        it are those of `compare_displacements`. For a drawing, `origin` may also be the name of the
        layer that has the member's outline.

        A `photo` is placed under the cracks by two of its `pixels`, counted from the top left, and
        their `points` on the member. With a photograph, `data` may be left out.

        Only what lies in the photograph and in `region` (left, bottom, right, top) is compared.
        Those of our cracks that are narrower than `min_width` are left out. Both are in mm or in.
        """
        from deepbeam.measurements import crack_files, cracks
        from deepbeam.measurements.placing import Camera, Placing, file_of, numbers
        from deepbeam.measurements.states import nearest_step
        from deepbeam.views.layers.pose import Elevation

        if self.raw.model.analysis.type == "linear":
            raise NotApplicable("A linear analysis has no cracks: its concrete stays elastic.")
        if data is None and photo is None:
            raise InputError("compare_cracks: give the observed cracks, or a photo, or both.")
        step, size = nearest_step(self._recovery, load, step), self._units.size("length")
        least = size * numbers("min_width", min_width, (), "a number")
        box = None if region is None else size * numbers("region", region, (4,), "four numbers")
        camera, member = Camera.of(pixels, points, self._units), Elevation(self.raw)
        picture = None if photo is None else cracks.read_photo(Path(photo), camera, pixels)
        file = file_of(data)
        is_drawing = file is not None and (layer is not None or file.suffix.lower() == ".dxf")
        placing = Placing(self._units, unit, origin, y_down, camera, bool(file) and not is_drawing)
        ours = [crack.points for crack in self._recovery.cracks(step) if crack.width >= least]
        if data is None:
            return cracks.compare_cracks(member, step, [], ours, box, picture)
        if file and is_drawing:
            seen = crack_files.from_drawing(file, layer, placing, member)
        else:
            seen = crack_files.from_table(data, placing, columns, sheet, photo is not None)
        with naming(file):
            cracks.check_places(seen, member, placing)
            found = cracks.compare_cracks(member, step, seen, ours, box, picture)
            if y_down is None and camera is None and not is_drawing:
                cracks.check_upright(found)
        return found
