"""The steel whose bond keeps tension in the cracked concrete round it."""

from __future__ import annotations

import numpy as np
import shapely
from scipy.sparse import csr_matrix

from deepbeam_base.arrays import Floats, Ints
from deepbeam_base.kernel_cache import cached
from deepbeam_base.simd.point_arrays import PointArrays
from fem.discretisation.discretise import Discretisation
from fem.discretisation.reinforcement import can_slip, direction_tensors
from mesh.cells import project
from mesh.locate import nearest_of
from mesh.mesh import PLATE

CHORD_REACH = 1.5  # times a bar's cover: the chord is 2.5 covers deep (EN 1992-1-1, 7.3.2)
STEP_AHEAD = 1.1  # the most that a bar's strain is expected to grow while a law stays frozen


class TensionChords:
    """`bonded` is the part of each point that lies within a tension chord."""

    def __init__(
        self, discretisation: Discretisation, size: Floats, pieces: PointArrays, webs: PointArrays
    ) -> None:
        model, layout, steel = discretisation.model, discretisation.solved, discretisation.steel
        self._pieces, self._webs = pieces, webs
        self._web_ratio = layout.web_ratio[:, layout.point_cell]
        self._web_directions = direction_tensors(np.array([w.angle for w in model.web_steel]))
        self._piece_directions = direction_tensors(steel.angle)

        xy = layout.point_xy
        concrete, smeared = layout.region[layout.point_cell] != PLATE, self._web_ratio.sum(axis=0)
        self.bonded = (smeared > 0).astype(float)
        middles, faces = steel.ends.mean(axis=1), shapely.LinearRing(model.geometry.outline)
        entries: list[tuple[Floats, Ints, Ints]] = [(np.empty(0), np.arange(0), np.arange(0))]
        bonded = ~can_slip(model, steel)  # where slip is solved for, it passes the tension on
        for index in np.unique(steel.bar[bonded]):
            bar, own = model.bars[index], np.flatnonzero((steel.bar == index) & bonded)
            cover = np.median(shapely.distance(shapely.points(middles[own]), faces))
            reach = np.maximum(CHORD_REACH * cover, size / 2)
            nearest = own[nearest_of(middles[own], xy, (reach + size).max() + steel.length.max())]
            distance = project(xy, steel.ends[nearest, 0], steel.ends[nearest, 1])[1]
            inside = np.clip(0.5 + 2 * (reach - distance) / size, 0, 1) * concrete
            points = np.flatnonzero(inside)
            ratio = bar.area * steel.length[own].sum() / max(inside @ layout.point_volume, 1e-9)
            entries.append((ratio * inside[points], points, nearest[points]))
            self.bonded = np.minimum(self.bonded + inside, 1.0)
        ratios, rows, columns = map(np.concatenate, zip(*entries, strict=True))
        self._chord_ratio = csr_matrix((ratios, (rows, columns)), shape=(len(xy), len(middles)))

    def reserve(self, cos: Floats, sin: Floats) -> Floats:
        """The further stress that the steel can carry across each point's crack before it yields.

        The sum of ratio * (fy - stress) * cos^2 (Vecchio and Collins 1986). `cos` and `sin` are of
        twice the angle of the crack's normal.
        """
        ratios, tensor = self._chord_ratio, np.zeros((3, len(cos)))
        if len(self._web_ratio):
            tensor = self._web_directions @ (self._web_ratio * _spare(self._webs))
        spare = _spare(self._pieces) * self._piece_directions
        reserve = np.empty(len(cos))
        _reserve((ratios.indptr, ratios.indices, ratios.data), spare, tensor, cos, sin, reserve)
        return reserve


@cached(_nrt=False)
def _reserve(
    chords: tuple[Ints, Ints, Floats],
    spare: Floats,
    web: Floats,
    cos: Floats,
    sin: Floats,
    reserve: Floats,
) -> None:
    """Fill `reserve`. `chords` is their sparse matrix; `spare` and `web` are tensors."""
    starts, pieces, ratios = chords
    for point in range(len(cos)):
        mean = by_cos = by_sin = 0.0
        for entry in range(starts[point], starts[point + 1]):
            mean += ratios[entry] * spare[0, pieces[entry]]
            by_cos += ratios[entry] * spare[1, pieces[entry]]
            by_sin += ratios[entry] * spare[2, pieces[entry]]
        mean, by_cos, by_sin = mean + web[0, point], by_cos + web[1, point], by_sin + web[2, point]
        reserve[point] = max(mean + by_cos * cos[point] + by_sin * sin[point], 0.0)


def _spare(fibres: PointArrays) -> Floats:
    return np.maximum(fibres["fy"] - STEP_AHEAD * fibres["E"] * fibres["stretched"], 0.0)
