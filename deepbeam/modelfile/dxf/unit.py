"""Whether a drawing's unit fits the rest of the model. Files often keep a template's."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import shapely

from deepbeam.modelfile import schema
from deepbeam.modelfile.values import LARGEST
from deepbeam.units import SIZES, Units
from deepbeam_base.arrays import Floats
from deepbeam_base.errors import InputError

# What is usual. None of these refuses a model, unless another unit suits it better.
LEAST_REACH = 0.45  # of the member, by its supports and loads; cm for in gives 0.39 at most
LEAST_DEPTH = 100.0  # mm
DEPTH_OVER_WIDTH = 30
COVER = (12.0, 200.0)  # mm, to the centre of the bar that is nearest a face


def check_unit(
    spec: schema.ModelFile, scale: float, source: str, outline: list[Floats], bars: list[Floats]
) -> None:
    """The lines are in the drawing's unit, which is taken as `scale` mm."""
    units, size = Units(spec.units), np.ptp(np.vstack(outline), axis=0)
    middles = [(line[1:] + line[:-1]) / 2 for line in bars]  # as their ends may run to a face
    faces = shapely.MultiLineString(outline)
    cover = shapely.MultiPoint(np.vstack(middles)).distance(faces) if bars else None
    places = list(_places(spec))

    def is_possible(scale: float) -> bool:
        within = all(value <= 1.001 * scale * size[axis] for _, value, axis in places)
        return within and scale * size.max() <= LARGEST

    def length(value: float) -> str:
        return units.text(value, "length", 5)

    def doubts(scale: float) -> list[str]:
        found, depth = [], scale * size.min()
        if places:
            key, value, axis = max(places, key=lambda own: own[1] / size[own[2]])
            if (reach := value / (scale * size[axis])) > 1.001:
                found.append(f"{key} is off it, at {length(value)}")
            elif reach < LEAST_REACH:
                found.append(f"its supports and loads reach only to {length(value)}")
        if cover and not COVER[0] <= scale * cover <= COVER[1]:
            found.append(f"the drawn bar nearest a face is {length(scale * cover)} from it")
        is_thin = depth > DEPTH_OVER_WIDTH * spec.beam.width and spec.analysis.type != "linear"
        if is_thin or depth < LEAST_DEPTH or scale * size.max() > LARGEST:
            found.append(f"beam.width is {length(spec.beam.width)}")
        return found

    if not size.min() or not (own := doubts(scale)):
        return
    others = {unit: len(doubts(mm)) for unit, mm in SIZES["length"].items() if is_possible(mm)}
    margin = len(own) - min(others.values(), default=len(own))
    assert spec.drawing is not None
    if margin < (2 if spec.drawing.unit else 1):  # the user's own word outweighs one doubt
        return
    cures = " or ".join(
        f'unit = "{unit}", which makes it {length(SIZES["length"][unit] * size[0])} long'
        for unit, count in others.items()
        if count == len(own) - margin
    )
    otherwise = "correct the model"
    if margin == 1 and is_possible(scale):
        otherwise = "state the unit there to confirm it"
    raise InputError(
        f"drawing.unit: the member is {length(scale * size[0])} long and {length(scale * size[1])} "
        f"deep in {source}. But {', and '.join(own)}. In [drawing], give {cures}. "
        f"Only if the first size is right, {otherwise}."
    )


def _places(spec: schema.ModelFile) -> Iterator[tuple[str, float, int]]:
    """The typed coordinates of supports and loads, each with its key and axis."""
    for kind in ("supports", "loads"):
        for number, table in enumerate(getattr(spec, kind), 1):
            for name, axis in (("x", 0), ("y", 1), ("to", int(table.face in ("left", "right")))):
                if (value := getattr(table, name) or 0) > 0:
                    yield f"{kind}[{number}].{name}", value, axis
