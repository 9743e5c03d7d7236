"""The bars that a design may use, and the round numbers at which they are placed."""

from __future__ import annotations

from dataclasses import dataclass, field
from math import ceil, pi
from typing import Any

from deepbeam.design.member.basis import Basis
from deepbeam.modelfile.resolve.bars import us_size
from deepbeam_base.constants import INCH
from deepbeam_base.errors import InputError

METRIC = (8.0, 10.0, 12.0, 16.0, 20.0, 25.0, 32.0)
US = ("#3", "#4", "#5", "#6", "#7", "#8", "#9", "#10", "#11")
SMALLEST_TIE, LARGEST_LINK = 9.5, 16.0  # mm, unless the user allows no others
ACI_SMALLEST = 9.5  # mm: No. 3 (25.7.2.2)


@dataclass(frozen=True, order=True)
class Size:
    diameter: float
    area: float
    keys: dict[str, Any] = field(compare=False)  # as a model file gives it


class Stock:
    def __init__(self, basis: Basis) -> None:
        table, self._units, is_us = basis.design, basis.units, basis.units.system == "US"
        if table.steel is None:
            raise InputError(
                'design.steel is missing. Give a grade, such as "B500B" or "Grade 60".'
            )
        if table.cover is None:
            raise InputError('design.cover is missing. Give that of the links, such as "40 mm".')
        if basis.rules.is_assessment:
            raise InputError("design.safety_format is for members that exist. Remove it to design.")
        self.fyk, self.cover = table.steel.fyk, table.cover
        self.grid, self.inch = INCH / 4 if is_us else 5.0, basis.inches(1)
        usual = US if is_us else [d for d in METRIC if d > ACI_SMALLEST * basis.rules.is_aci]
        self.sizes = sorted(set(map(self.size, table.diameters or usual)))
        self.ties = [own for own in self.sizes if own.diameter >= SMALLEST_TIE] or self.sizes[-1:]
        self.links = [own for own in self.sizes if own.diameter <= LARGEST_LINK] or self.sizes[:1]

    def size(self, given: float | str) -> Size:
        if isinstance(given, str):
            return Size(*us_size("design.diameters", given), {"size": given})
        return Size(given, pi * given**2 / 4, {"diameter": self.written(given)})

    def rounded_up(self, length: float) -> float:
        return self.grid * ceil(length / self.grid - 1e-9)

    def written(self, length: float) -> float:
        """In the model's unit."""
        value = round(float(self._units.value(length, "length")), 6)
        return int(value) if value.is_integer() else value
