"""The two systems of units, and showing internal values (N, mm, MPa, s, tonne) in them."""

from __future__ import annotations

import math
from copy import copy
from dataclasses import dataclass, is_dataclass, replace
from functools import cache
from typing import Any, Literal, TypeVar, cast, get_type_hints

from deepbeam_base.constants import FOOT, GRAVITY, INCH, KIP, POUND, PSI
from deepbeam_base.records import Grouped, Listed, Named

Data = TypeVar("Data")

# The size of each unit in N, mm, s and tonne. Reading these needs no pint, which is slow to load.
SIZES: dict[str, dict[str, float]] = {
    "length": {"mm": 1, "m": 1e3, "cm": 10, "in": INCH, "ft": FOOT},
    "area": {"mm2": 1, "in2": INCH**2, "m2": 1e6, "cm2": 100},
    "stress": {"MPa": 1, "psi": PSI, "GPa": 1e3, "ksi": 1e3 * PSI, "Pa": 1e-6, "kPa": 1e-3}
    | {"N/mm2": 1},
    "force": {"kN": 1e3, "kip": KIP, "N": 1, "MN": 1e6, "lbf": POUND, "lb": POUND} | {"kips": KIP},
    "intensity": {"kN/m": 1, "kip/ft": KIP / FOOT, "kip/in": KIP / INCH}
    | {"N/mm": 1, "kN/mm": 1e3, "lb/ft": POUND / FOOT, "lb/in": POUND / INCH}
    | {"klf": KIP / FOOT, "plf": POUND / FOOT},
    "fracture_energy": {"N/m": 1e-3, "N/mm": 1, "J/m2": 1e-3, "kN/m": 1}
    | {"lbf/in": POUND / INCH, "lb/in": POUND / INCH},
    "density": {"kg/m3": 1e-12, "kN/m3": 1e-6 / GRAVITY, "t/m3": 1e-9}
    | dict.fromkeys(("lb/ft3", "pcf"), POUND / GRAVITY / FOOT**3),
    "moment": {"kN m": 1e6, "kip in": KIP * INCH, "kip ft": KIP * FOOT, "MN m": 1e9, "N mm": 1}
    | {"N m": 1e3, "ft kip": KIP * FOOT, "in kip": KIP * INCH},
    "stiffness": {"kN/mm": 1e3, "kip/in": KIP / INCH, "kN/m": 1, "MN/m": 1e3, "N/mm": 1}
    | {"kip/ft": KIP / FOOT},
    "angle": {"deg": math.pi / 180, "°": math.pi / 180, "rad": 1},
    "time": {"s": 1, "ms": 1e-3},
    "ratio": {"": 1, "%": 0.01},
}
# (SI, US): what a bare number means, and how results are shown.
_LABELS = {
    "length": ("mm", "in"),
    "area": ("mm2", "in2"),
    "stress": ("MPa", "psi"),
    "force": ("kN", "kip"),
    "intensity": ("kN/m", "kip/ft"),
    "fracture_energy": ("N/mm", "lbf/in"),
    "density": ("kg/m3", "lb/ft3"),
    "moment": ("kN m", "kip in"),
    "stiffness": ("kN/mm", "kip/in"),
    "angle": ("deg", "deg"),
    "time": ("s", "s"),
    "ratio": ("", ""),
}


@dataclass(frozen=True)
class Units:
    """`Units(model.units).text(213_500, "force")` is "48 kip" or "213.5 kN"."""

    system: Literal["SI", "US"]

    def label(self, kind: str) -> str:
        return _LABELS[kind][self.system == "US"]

    def size(self, kind: str) -> float:
        """One such unit in N, mm, s and tonne."""
        return SIZES[kind][self.label(kind)]

    def value(self, internal: Any, kind: str) -> Any:
        """A number or an array in these units."""
        return internal / self.size(kind)

    def convert(self, data: Data, kind: str | None = None) -> Data:
        """A copy in these units, of records whose fields are annotated with their kinds.

        Lists of records come back as lists that print briefly.
        """
        found: Any = data
        if is_dataclass(found):
            kinds = _kinds(cast(type, type(found)))
            values = {name: self.convert(value, kinds[name]) for name, value in vars(data).items()}
            return replace(cast(Any, data), **values)
        if isinstance(found, list | tuple):
            holder: type = type(found)
            if found and is_dataclass(found[0]):
                holder = Listed if isinstance(found, list) else Grouped
            return cast(Data, holder(self.convert(item, kind) for item in found))
        if isinstance(found, dict):
            return cast(Data, Named({key: self.convert(one, kind) for key, one in found.items()}))
        return self.value(data, kind) if kind and data is not None else copy(data)

    def text(self, internal: float, kind: str, digits: int = 4) -> str:
        return f"{rounded(self.value(internal, kind), digits)} {self.label(kind)}".rstrip()

    def point(self, point: tuple[float, float], digits: int = 5) -> str:
        x, y = (rounded(round(self.value(along, "length"), 9), digits) for along in point)
        return f"({x}, {y}) {self.label('length')}"


def rounded(number: float, digits: int = 4) -> str:
    """To so many significant digits, without an exponent at everyday sizes."""
    return f"{float(f'{number:.{digits}g}') + 0.0:.10g}"


def as_text(value: Any) -> str:
    """A value that the user gave, without the round-off of a range such as numpy's."""
    return f"{value:.12g}" if isinstance(value, float) else str(value)


def milliseconds(seconds: float, digits: int = 4) -> str:
    return f"{rounded(1000 * seconds, digits)} ms"


@cache
def _kinds(record: type) -> dict[str, str | None]:
    hints = get_type_hints(record, include_extras=True)
    return {name: getattr(hint, "__metadata__", (None,))[0] for name, hint in hints.items()}
