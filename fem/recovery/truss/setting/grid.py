"""Values at scattered places, spread over square pixels and read back anywhere."""

from __future__ import annotations

import numpy as np
from scipy import ndimage

from deepbeam_base.arrays import Floats
from mesh.cells import cross


class Grid:
    """It covers these points with a margin. Its rows run along the first of `axes`."""

    def __init__(self, points: Floats, pixel: float, axes: Floats | None = None) -> None:
        self.pixel, self.axes = pixel, np.eye(2) if axes is None else axes
        local = points @ self.axes.T
        half = np.ceil(np.ptp(local, axis=0) / 2 / pixel).astype(int) + 3
        self.shape = (int(2 * half[0] + 1), int(2 * half[1] + 1))
        self._origin = (local.min(axis=0) + local.max(axis=0)) / 2 - half * pixel
        self.xy = (self._origin + pixel * np.moveaxis(np.indices(self.shape), 0, -1)) @ self.axes

    def _corners(self, places: Floats) -> tuple[list[np.ndarray], list[Floats]]:
        local = (places @ self.axes.T - self._origin) / self.pixel
        i = np.clip(local[..., 0], 0, self.shape[0] - 1.001)
        j = np.clip(local[..., 1], 0, self.shape[1] - 1.001)
        row, column, width = i.astype(int), j.astype(int), self.shape[1]
        first, u, v = row * width + column, i - row, j - column
        pixels = [first, first + 1, first + width, first + width + 1]
        return pixels, [(1 - u) * (1 - v), (1 - u) * v, u * (1 - v), u * v]

    def density(self, places: Floats, amounts: Floats, blur: float) -> Floats:
        """The amounts per area, each spread over about `blur` either way."""
        total = np.zeros(self.shape[0] * self.shape[1])
        for pixels, weights in zip(*self._corners(places), strict=True):
            total += np.bincount(pixels, weights * amounts, len(total))
        spread = total.reshape(self.shape) / self.pixel**2
        return ndimage.gaussian_filter(spread, blur / self.pixel, mode="constant")

    def read(self, images: Floats, places: Floats) -> Floats:
        """`images` is (count, *shape); so is the answer (count, *places)."""
        flat, (pixels, weights) = images.reshape(len(images), -1), self._corners(places)
        values = flat.take(pixels[0], axis=1) * weights[0]
        for pixel, weight in zip(pixels[1:], weights[1:], strict=True):
            values += flat.take(pixel, axis=1) * weight
        return values


def along(ends: Floats, count: int) -> Floats:
    """(lines, count, 2): the middles of equal parts of each line."""
    shares = (np.arange(count)[:, None] + 0.5) / count
    return ends[:, :1] + shares * (ends[:, 1:] - ends[:, :1])


def lengths(ends: Floats) -> Floats:
    run = ends[:, 1] - ends[:, 0]
    return np.maximum(np.hypot(run[:, 0], run[:, 1]), 1e-9)


def directions(ends: Floats) -> Floats:
    return (ends[:, 1] - ends[:, 0]) / lengths(ends)[:, None]


def meetings(lines: Floats, others: Floats) -> Floats:
    """(lines, others): the share of each line at which it would meet another; NaN if parallel."""
    run, unit = lines[:, 1:] - lines[:, :1], directions(others)
    turn = cross(run, unit)
    turn = np.where(np.abs(turn) > 1e-3 * lengths(lines)[:, None], turn, np.nan)
    return cross(others[:, 0] - lines[:, :1], unit) / turn


def normal(direction: Floats) -> Floats:
    return direction[..., ::-1] * [-1.0, 1.0]


def nearest(points: Floats, lines: Floats) -> tuple[Floats, Floats]:
    """(points, lines): how far along each line it is nearest, and the way from there."""
    run, offset = lines[:, 1] - lines[:, 0], points[:, None] - lines[:, 0]
    share = np.clip((offset * run).sum(axis=2) / lengths(lines) ** 2, 0, 1)
    return share, offset - share[..., None] * run
