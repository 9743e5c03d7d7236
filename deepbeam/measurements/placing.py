"""From a laboratory's coordinates to the member's. Points are complex numbers, x + iy, in mm."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from deepbeam.modelfile.sheets.column import PIXELS, Column, Wanted, size_of
from deepbeam.modelfile.sheets.readings import given_columns, read_columns
from deepbeam.units import Units, rounded
from deepbeam_base.arrays import Floats
from deepbeam_base.errors import InputError, naming

Points = NDArray[np.complex128]

LEAST_INSIDE = 2 / 3  # of what was measured; an origin at midspan by mistake leaves a half
LEAST_EXTENT = 1 / 8  # of the member; centimetres taken for millimetres give a tenth


def pairs(points: Points) -> Floats:
    return np.column_stack([points.real, points.imag])


def numbers(name: str, given: Any, shape: tuple[int, ...], example: str) -> Floats:
    """An argument that must be so many finite numbers."""
    try:
        found = np.array(given, float)
    except (TypeError, ValueError):
        found = np.array(np.nan)
    if found.shape != shape or not np.isfinite(found).all():
        raise InputError(f"{name}: give {example}, not {str(given)[:60]}.")
    return found


def file_of(data: Any) -> Path | None:
    return Path(data) if isinstance(data, str | Path) else None


def columns_of(data: Any, wanted: Sequence[Wanted], sheet: str | None) -> dict[str, Column]:
    """Of a file, or of arrays by their headings."""
    file = file_of(data)
    return read_columns(file, wanted, sheet) if file else given_columns(data, wanted)


def named(usual: Mapping[str, tuple[str, ...]], columns: Any, needed: int) -> list[Wanted]:
    """The user names the first columns in order, or some of them by role."""
    if isinstance(columns, list | tuple) and needed <= len(columns) <= len(usual):
        columns = dict(zip(usual, columns, strict=False))
    if columns is not None and not (isinstance(columns, Mapping) and set(columns) <= set(usual)):
        raise InputError(f"columns: give the headings or numbers of {', '.join(usual)}, in order.")
    given = columns or {}
    return [
        Wanted(role, given.get(role), names, optional=place >= needed and role not in given)
        for place, (role, names) in enumerate(usual.items())
    ]


@dataclass(frozen=True)
class Camera:
    """Pixels count to the right and down. The photograph may be turned, but is not distorted."""

    origin: complex  # where pixel (0, 0) lies
    step: complex  # from one pixel to the next on its right

    @classmethod
    def of(cls, pixels: Any, points: Any, units: Units) -> Camera | None:
        if pixels is None and points is None:
            return None
        seen = numbers("pixels", pixels, (2, 2), "two pixels, as in [(90, 950), (2890, 960)]")
        places = numbers("points", points, (2, 2), "their places, as in [(0, 0), (3000, 0)]")
        (a, b), (start, end) = seen @ [1, -1j], units.size("length") * places @ [1, 1j]
        if a == b or start == end:
            raise InputError("pixels and points: give two different ones, far apart.")
        step = (end - start) / (b - a)
        if abs(np.angle(step)) > 0.75 * np.pi:
            raise InputError(
                "pixels and points would turn the photograph upside down. Give both in the same "
                "order, and count pixels from the top left. Mirror a photograph of the back face."
            )
        return cls(complex(start - step * a), complex(step))

    def place(self, pixels: Points) -> Points:
        return self.origin + self.step * pixels.conj()


@dataclass(frozen=True)
class Placing:
    """What the user has said of the coordinates."""

    units: Units
    unit: str | None
    origin: Any
    y_down: bool | None
    camera: Camera | None
    has_headings: bool  # a table in a file, whose units are never assumed

    def unit_of(self, column: Column, default: str | None) -> str:
        """`default` is for a column of which neither the file nor the user says anything."""
        if unit := column.unit or self.unit or default:
            return str(unit)
        raise InputError(
            f'the column "{column.heading}" has no unit. Add it to the heading, or give '
            f'unit="{self.units.label("length")}", or unit="px" for pixels.'
        )

    def place(self, points: Points, unit: str) -> Points:
        if unit.lower() in PIXELS:
            if self.origin is not None or self.y_down is False:
                raise InputError("pixels= and points= place pixels. Leave origin and y_down out.")
            return self._camera().place(points)
        origin = (0, 0) if self.origin is None else self.origin
        x, y = numbers("origin", origin, (2,), "the place (x, y) on the member of the data's zero")
        return self.units.size("length") * complex(x, y) + self._scaled(points, unit)

    def movement(self, moves: Points, unit: str, unit_of_places: str) -> Points:
        """These run along the same axes as the places."""
        if unit.lower() in PIXELS:
            return self._camera().step * moves.conj()
        if unit_of_places.lower() in PIXELS:
            raise InputError(f"x and y are in pixels, but u and v in {unit}. Give all in one kind.")
        return self._scaled(moves, unit)

    def _scaled(self, points: Points, unit: str) -> Points:
        with naming("unit"):
            return size_of(unit, "length") * (points.conj() if self.y_down else points)

    def _camera(self) -> Camera:
        if self.camera is None:
            raise InputError(
                "it is in pixels. Give two of them as pixels=, and their places on the member as "
                "points=."
            )
        return self.camera

    def pair(self, x: Column, y: Column, has_photo: bool = False) -> tuple[Points, str]:
        """Two columns as points in their own unit, and that unit."""
        x, y, default = x.parsed(), y.parsed(), self._default_unit(has_photo)
        across, up = self.unit_of(x, default), self.unit_of(y, default)
        if across.lower() != up.lower():
            raise InputError(f'"{x.heading}" is in {across}, but "{y.heading}" in {up}. Use one.')
        return np.asarray(x.cells) + 1j * np.asarray(y.cells), across

    def _default_unit(self, has_photo: bool) -> str | None:
        """Arrays are in the model's, like any argument. Beside a photograph, it may be either."""
        if self.camera:
            return None if has_photo else "px"
        return None if self.has_headings else self.units.label("length")

    def check(self, points: Points, inside: float, bounds: Floats) -> None:
        """`inside` is the share that lies on the member."""
        own = np.array([pairs(points).min(axis=0), pairs(points).max(axis=0)])
        theirs, ours = (
            "x from {} to {} and y from {} to {} ".format(
                *(rounded(end) for end in self.units.value(box.T.ravel(), "length").round(6))
            )
            + self.units.label("length")
            for box in (own, bounds)
        )
        extents = f"They cover {theirs}, and the member {ours}."
        if inside < LEAST_INSIDE:
            cure = "pixels and points" if self.camera else "unit, origin and y_down"
            raise InputError(
                f"{1 - inside:.0%} of the points miss the member. {extents} Check {cure}."
            )
        if self.unit or self.camera or self.has_headings or isinstance(self.origin, str):
            return
        # An assumed unit that is too small gathers everything at the origin.
        reach = np.abs(points - self.place(np.zeros(1, complex), "mm")).max()
        if reach < LEAST_EXTENT * np.ptp(bounds, axis=0).max():
            raise InputError(
                f"the points cover only a corner. {extents} Give unit= to correct or confirm it."
            )
