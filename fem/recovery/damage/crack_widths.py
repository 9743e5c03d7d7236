"""Shares the opening of the concrete among the lines that stand for its cracks."""

from __future__ import annotations

import numpy as np
from scipy import ndimage, sparse
from scipy.spatial import KDTree

from deepbeam_base.arrays import Floats
from fem.recovery.damage.crack_lines import BLUR, CrackLines

REACH = 2.0  # spacings: no line stands for concrete that is further off
MISALIGNED = np.radians(15)  # this angle weakens a line's claim as much as half a spacing does
DOMINANCE = 3  # the claim rises as this power of the line's opening, so a band keeps its flanks


class CrackWidths:
    """Arrays run over the places of all lines, of which `rows` are each line's."""

    def __init__(self, drawing: CrackLines, xy: Floats, rows: list[slice]) -> None:
        self._drawing, self._rows = drawing, rows
        runs = np.vstack([np.gradient(xy[own], axis=0) for own in rows])
        self.angle, self._length = np.arctan2(runs[:, 1], runs[:, 0]), np.hypot(*runs.T)
        self._line = np.repeat(np.arange(len(rows)), [own.stop - own.start for own in rows])
        raster, found = drawing.raster, []
        spacing = drawing.spacing * raster.pixel
        grid = np.arange(len(raster.xy)).reshape(raster.shape)
        for own in rows:
            box = np.add([xy[own].min(axis=0), xy[own].max(axis=0)], -raster.origin) / raster.pixel
            low, high = np.maximum(box + np.c_[[-1, 1]] * REACH * drawing.spacing, 0).astype(int)
            near = grid[low[0] : high[0] + 1, low[1] : high[1] + 1].ravel()
            found.append([own.start + KDTree(xy[own]).query(raster.xy[near])[1], near])
        places, pixels = np.hstack(found)
        offset = (raster.xy[pixels] - xy[places]) @ [1, 1j] * np.exp(-1j * self.angle[places])
        # A place stands for what lies abreast of it: a tip gathers nothing from beyond.
        kept = (np.abs(offset.real) <= raster.pixel) & (np.abs(offset) < REACH * spacing)
        self._pairs, self._distance = (places[kept], pixels[kept]), np.abs(offset[kept]) / spacing

    def read(self, strains: Floats, field: np.ndarray, drawn: np.ndarray) -> Floats:
        """From (steps, points), the widths; then those of one spacing of the strain at the line.

        `field` has the direction of the cracks, and `drawn` tells which places count so far.
        """
        drawing, (places, pixels) = self._drawing, self._pairs
        shape = len(self.angle), field.size
        skew = np.sin(np.angle(field.ravel()[pixels]) / 2 - self.angle[places]) / np.sin(MISALIGNED)
        nearness = np.exp(-((2 * self._distance) ** 2) - skew**2)
        onto_places = sparse.csr_array((nearness, self._pairs), shape)
        onto_pixels = onto_places.T
        gauge = sparse.csr_array((np.exp(-((self._distance / BLUR) ** 2) / 2), self._pairs), shape)
        area = np.maximum(gauge @ drawing.areas.sum(axis=1), 1e-9)
        scale = drawn * drawing.spacing * drawing.raster.pixel / area
        widths, local = np.empty((2, len(strains), len(self.angle)))
        for step, strain in enumerate(strains):
            opening = drawing.areas @ strain
            local[step] = scale * (gauge @ opening)
            # Its mean counts too, or a fine line would grow wide where it runs into a band.
            mean = np.bincount(self._line, local[step]) / np.bincount(self._line)
            claim = drawn * (local[step] * mean[self._line] + 1e-12) ** (DOMINANCE / 2)
            widths[step] = claim * (onto_places @ (opening / (onto_pixels @ claim + 1e-99)))
        for own in self._rows:  # per length, and smoothed, since each pixel goes to one place
            amounts = np.vstack([widths[:, own], self._length[own]])
            amounts[:, [0, -1]] = 0  # how much length an end stands for is not known
            amounts = ndimage.gaussian_filter1d(amounts, drawing.spacing / 2)
            widths[:, own] = amounts[:-1] / amounts[-1]
        return np.stack([widths, local])
