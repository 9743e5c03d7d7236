"""Observed cracks beside ours, and the mean distance between the two patterns."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from deepbeam.measurements.placing import Camera, Placing, Points, pairs
from deepbeam.units import rounded
from deepbeam.views.layers.pose import Elevation
from deepbeam.views.measured.cracks import Photo, draw_cracks
from deepbeam.views.paper.figure import save_figure
from deepbeam.views.paper.sheet import Sheet
from deepbeam_base.arrays import Floats
from deepbeam_base.errors import InputError, naming
from deepbeam_base.records import Record
from fem.recovery.records import Force

SAMPLES = 5000  # along all the lines of a pattern, at least
EDGE = 0.01  # of the depth: a crack that is traced so far past a face is not off the member
MOST_PIXELS = 2400  # along a photograph, which is 340 to the inch across a page

Distance = Annotated[float | None, "length"]
Lines = Annotated[list[Floats], "length"]


@dataclass(frozen=True, repr=False, eq=False)
class CrackComparison(Record):
    """Observed cracks beside ours. The distances are None if either pattern has no cracks."""

    load: Force
    """The load at which ours were read."""
    step: int
    """The step of that load."""
    distance: Distance
    """The score, which is the mean of the next two."""
    observed_to_computed: Distance
    """The mean distance from the observed cracks to the nearest of ours, weighted by length. It is
    large if we miss a crack."""
    computed_to_observed: Distance
    """The same from ours to the observed. It is large if we have a crack where none was seen."""
    observed: Lines
    """The points (x, y) of each observed crack, on the member."""
    computed: Lines
    """The points (x, y) of each of ours."""
    _member: Elevation
    _region: shapely.Geometry
    _photo: Photo | None

    def plot(
        self,
        file: str | Path | None = None,
        *,
        title: bool = True,
        width: float | str | None = None,
        ax: Axes | None = None,
    ) -> Figure:
        """Draw both patterns, over the photograph if there is one. Returns a matplotlib figure.

        The arguments are as for a result's plots.
        """
        member, units = self._member, self._member.units
        sheet = Sheet.of(title, width, ax, units.system)
        lines = (
            [units.size("length") * one for one in own] for own in (self.observed, self.computed)
        )
        shown = next(lines), next(lines), self._region, self._photo, self._words()
        return save_figure(draw_cracks(member, self.step, *shown, sheet), file)

    def _words(self) -> str:
        if not self.computed:
            return "we have no cracks at this load"
        if self.distance is None:
            return "no cracks were traced"
        mean, there, back = (
            f"{rounded(value or 0.0, 3)} {self._member.units.label('length')}"
            for value in (self.distance, self.observed_to_computed, self.computed_to_observed)
        )
        return f"mean distance {mean} (observed to computed {there}, computed to observed {back})"

    def __repr__(self) -> str:
        load = f"{rounded(self.load)} {self._member.units.label('force')}"
        return f"<CrackComparison at {load}: {self._words()}>"


def mean_distance(start: shapely.Geometry, end: shapely.Geometry) -> float:
    """From every point along the first lines to the nearest point of the second."""
    pieces = _segments(start.segmentize(start.length / SAMPLES))
    middles = shapely.centroid(pieces)
    tree = shapely.STRtree(_segments(end))
    _, apart = tree.query_nearest(middles, return_distance=True, all_matches=False)
    return float(np.average(apart, weights=shapely.length(pieces)))


def _segments(lines: shapely.Geometry) -> Any:
    points, owner = shapely.get_coordinates(shapely.get_parts(lines), return_index=True)
    return shapely.linestrings(np.stack([points[:-1], points[1:]], axis=1)[np.diff(owner) == 0])


def _pattern(lines: list[Floats], region: shapely.Geometry) -> shapely.Geometry:
    """Within the region. What is drawn twice counts once."""
    parts = shapely.get_parts(shapely.union_all(list(map(shapely.LineString, lines))) & region)
    return shapely.multilinestrings(parts[shapely.length(parts) > 0]) or shapely.MultiLineString()


def check_places(lines: list[Points], member: Elevation, placing: Placing) -> None:
    whole = shapely.MultiLineString([pairs(line) for line in lines])
    if not whole.length:
        raise InputError("no crack has two different points. Check the layer, or the columns.")
    near = member.shape.buffer(EDGE * member.extent.min())
    inside = sum((line & near).length for line in whole.geoms) / whole.length
    placing.check(np.concatenate(lines), inside, np.reshape(member.shape.bounds, (2, 2)))


def check_upright(found: CrackComparison) -> None:
    """Cracks that are upside down still land on the member, so only their pattern can tell."""
    if found.distance is None:
        return
    member = found._member
    middle = member.units.value(sum(member.shape.bounds[1::2]), "length")
    ours = shapely.MultiLineString(found.computed)
    turned = shapely.MultiLineString([line * [1, -1] + [0, middle] for line in found.observed])
    if mean_distance(turned, ours) + mean_distance(ours, turned) < found.distance:
        raise InputError(
            "the cracks would be twice as near to ours if they were upside down. Give y_down=True "
            "with an origin at the top, or y_down=False to confirm that y points up."
        )


def compare_cracks(
    member: Elevation,
    step: int,
    observed: list[Points],
    computed: list[Floats],
    region: Floats | None,
    photo: Photo | None,
) -> CrackComparison:
    """Only the region, and only what the photograph shows, is compared."""
    area, units = member.shape.buffer(1e-6 * member.extent.min()), member.units
    area &= area if region is None else shapely.box(*region)
    area &= area if photo is None else shapely.Polygon(photo.corners)
    if not area.area:
        raise InputError("the region or the photograph misses the member. Check its coordinates.")
    drawn = [pairs(line) for line in observed]
    seen, ours = _pattern(drawn, area), _pattern(computed, area)
    if drawn and seen.is_empty:
        raise InputError("no observed crack lies in the region. Check region.")
    there = back = mean = None
    if not (seen.is_empty or ours.is_empty):
        there, back = (
            units.value(mean_distance(*way), "length") for way in ((seen, ours), (ours, seen))
        )
        mean = (there + back) / 2
    return CrackComparison(
        load=units.value(float(member.solution.curve.load[step]), "force"),
        step=step,
        distance=mean,
        observed_to_computed=there,
        computed_to_observed=back,
        observed=units.convert(drawn, "length"),
        computed=units.convert(computed, "length"),
        _member=member,
        _region=area,
        _photo=photo,
    )


def read_photo(path: Path, camera: Camera | None, pixels: Any) -> Photo:
    """Turned as a viewer shows it, since that is where the user read its pixels."""
    from PIL import Image, ImageOps

    with naming(path):
        if camera is None:
            raise InputError(
                "give two of its pixels as pixels=, and their places on the member as points=."
            )
        try:
            with Image.open(path) as opened:
                image = ImageOps.exif_transpose(opened)
        except FileNotFoundError:
            raise InputError("there is no such file. Check the name and folder.") from None
        except (OSError, ValueError, Image.DecompressionBombError):
            raise InputError("it cannot be read as a picture. Save it as JPEG or PNG.") from None
        wide, high = image.size
        if not ((np.array(pixels, float) >= -1) & (np.array(pixels, float) <= image.size)).all():
            raise InputError(f"pixels: it has only {wide} × {high}, counted from its top left.")
    if image.mode.startswith(("I", "F")):  # a camera for image correlation has 12 or 16 bits
        grey = np.asarray(image, float)
        image = Image.fromarray((255 * grey / max(grey.max(), 1e-9)).astype(np.uint8))
    image = image.convert("RGBA")
    image.thumbnail((MOST_PIXELS, MOST_PIXELS))
    corners = np.array([1j * high, wide + 1j * high, wide, 0]) - (0.5 + 0.5j)
    return Photo(np.asarray(image), pairs(camera.place(corners)))
