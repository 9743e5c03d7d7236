"""The kinds of value in a model file, each with its plausible range in N, mm, MPa and s."""

from __future__ import annotations

import difflib
import math
from typing import Annotated, Any, get_args

from pydantic import (
    BeforeValidator,
    Field,
    GetPydanticSchema,
    PlainValidator,
    ValidationInfo,
    WrapValidator,
)

from deepbeam.modelfile.quantities import Quantity, split
from deepbeam_base.errors import InputError

LARGEST = 200_000.0  # mm
FARTHEST = 1e10  # mm from the origin; a survey's northing may reach 10,000 km
MAX_POINTS = 1000
MAX_READINGS = 20_000
LONGEST_NAME = 40
_DIAMETER = Quantity("length", 2, 100, (4, 60))
WHOLE_STRETCH = math.inf  # plate = true


def _range(*arguments: Any, **options: Any) -> BeforeValidator:
    return BeforeValidator(Quantity(*arguments, **options).read)


def between(low: float, high: float, kind: str = "ratio") -> BeforeValidator:
    return _range(kind, low, high)


def _one_of(*options: str) -> BeforeValidator:
    spelling = {option.lower(): option for option in options}

    def validate(given: Any) -> str:
        word = str(given).strip().lower()[:40]
        if word in spelling:
            return spelling[word]
        close = difflib.get_close_matches(word, spelling, n=1)
        hint = f' Did you mean "{spelling[close[0]]}"?' if close else ""
        listed = ", ".join(f'"{option}"' for option in options)
        raise InputError(f'"{str(given)[:40]}" is not one of {listed}.{hint}')

    return BeforeValidator(validate)


def _whole(given: Any) -> int:
    number, unit = split(given)
    if unit or number != int(number) or not 1 <= number <= 10_000:
        raise InputError(f"it must be a whole number from 1 to 10000, not {given}.")
    return int(number)


def _bar_size(given: Any, info: ValidationInfo) -> float | str:
    """A diameter, or a name such as "#5"."""
    is_named = isinstance(given, str) and given.strip().lower().startswith(("#", "no."))
    return given if is_named else _DIAMETER.read(given, info)


def _pair(example: str) -> BeforeValidator:
    def validate(given: Any) -> Any:
        if not isinstance(given, list) or len(given) != 2:
            raise InputError(f"it must be a pair {example}, not {str(given)[:40]}.")
        return given

    return BeforeValidator(validate)


def _label(given: Any) -> str:
    if isinstance(given, bool) or not isinstance(given, str | int) or not str(given).strip():
        raise InputError("it must be a name in quotation marks.")
    if len(str(given)) > 1000 or not str(given).isprintable():
        raise InputError("it must be one short line of text. In a path, use forward slashes.")
    return str(given)


def _name(given: Any) -> str:
    name = " ".join(_label(given).split())
    if len(name) > LONGEST_NAME:
        raise InputError(f"it must fit in a picture. Shorten it to {LONGEST_NAME} characters.")
    return name


def _measured_strain(given: Any, info: ValidationInfo) -> float:
    number, unit = split(given)
    if abs(number) > 0.5 and not unit:
        raise InputError(f"{number:g} is too large for a strain. Call the list microstrain.")
    return Quantity("ratio", -0.5, 0.5).read(given, info)


def _direction(given: Any) -> tuple[float, float]:
    named = {"down": (0.0, -1.0), "up": (0.0, 1.0), "left": (-1.0, 0.0), "right": (1.0, 0.0)}
    if isinstance(given, str) and given.strip().lower() in named:
        return named[given.strip().lower()]
    if isinstance(given, list) and len(given) == 2:
        x, y = (split(part)[0] for part in given)
        if (length := math.hypot(x, y)) > 0:
            return x / length, y / length
    raise InputError('it must be "down", "up", "left", "right" or a vector such as [0.2, -1].')


def _plate(given: Any, info: ValidationInfo) -> float:
    if isinstance(given, bool):
        return WHOLE_STRETCH if given else 0.0
    return Quantity("length", 2, 10_000, (20, 2000), zero=True).read(given, info)


def _time(given: Any, info: ValidationInfo) -> float:
    """A bare number is in seconds, but one of 1 or more is as likely to be milliseconds."""
    number, unit = split(given)
    if number >= 1 and not unit:
        raise InputError(f'give the unit too: "{number:g} ms" or "{number:g} s".')
    return Quantity("time", 1e-6, 1000, (1e-4, 1), zero=True).read(given, info)


def listed(given: Any) -> Any:
    """One item stands for a list of one."""
    return given if isinstance(given, list) else [given]


def _lists(given: Any) -> Any:
    """One list of names stands for a list of one such list."""
    given = listed(given)
    is_flat = given and not any(isinstance(item, list) for item in given)
    return [given] if is_flat else [listed(item) for item in given]


# Marks a Literal, whose words may then be typed in any letter case.
CHOICE = GetPydanticSchema(
    lambda words, then: _one_of(*get_args(words)).__get_pydantic_core_schema__(words, then)
)
OR_FUNCTION = WrapValidator(lambda given, read: given if callable(given) else read(given))
Count = Annotated[int, BeforeValidator(_whole)]
Label = Annotated[str, BeforeValidator(_label)]
Name = Annotated[str, BeforeValidator(_name)]
NameLists = Annotated[list[list[Label]], BeforeValidator(_lists)]
Direction = Annotated[tuple[float, float], BeforeValidator(_direction)]

Coordinate = Annotated[float, _range("length", -FARTHEST, FARTHEST, (100, 20_000))]
Point = Annotated[tuple[Coordinate, Coordinate], _pair("[x, y], with decimal points")]
Points = Annotated[list[Point], Field(max_length=MAX_POINTS)]
Extent = Annotated[float, _range("length", 20, LARGEST, (100, 20_000))]
Width = Annotated[float, _range("length", 1, 5000, (50, 2000))]
Size = Annotated[float, _range("length", 1, LARGEST, (20, 5000))]
ElementSize = Annotated[float, _range("length", 1e-6, LARGEST)]
Plate = Annotated[float, BeforeValidator(_plate)]
Spacing = Annotated[float, _range("length", 10, 2500, (25, 600))]
Diameter = Annotated[float, BeforeValidator(_DIAMETER.read)]
BarSize = Annotated[float | str, PlainValidator(_bar_size)]
Cover = Annotated[float, _range("length", 5, 200, (15, 100))]
Aggregate = Annotated[float, _range("length", 1, 150, (4, 40))]
Settlement = Annotated[float, _range("length", -1000, 1000)]
Deflection = Annotated[float, _range("length", -10_000, 10_000)]
Area = Annotated[float, _range("area", 2, 500_000, (10, 20_000))]
Angle = Annotated[float, _range("angle", -math.pi, math.pi)]

_REVERSE = (
    "Loads act downward unless `direction` says otherwise. To reverse one, give its size and the "
    'opposite `direction`, such as "up".'
)
_REVERSE_CASE = (
    'To reverse a load, give the load itself the opposite `direction` (such as "up") or `moment`. '
    "If it acts both ways, list it twice, each in a `case` of its own."
)
_TENSION = "It is the tension in the steel. Steel that starts in compression cannot be modelled."
Force = Annotated[float, _range("force", 1e-3, 1e10, (1e3, 1e7), sign=_REVERSE)]
TargetForce = Annotated[float, _range("force", -1e10, 1e10, (1e3, 1e7))]
Intensity = Annotated[float, _range("intensity", 1e-6, 1e6, sign=_REVERSE, needs_unit=True)]
Moment = Annotated[float, _range("moment", -1e14, 1e14, needs_unit=True)]
Stiffness = Annotated[float, _range("stiffness", 1, 1e10, needs_unit=True)]

Strength = Annotated[float, _range("stress", 5, 250, (10, 130))]
TensileStrength = Annotated[float, _range("stress", 0.05, 30, (1, 8))]
ConcreteModulus = Annotated[float, _range("stress", 2000, 100_000, (10_000, 60_000))]
Poisson = Annotated[float, _range("ratio", 0, 0.45)]
FractureEnergy = Annotated[float, _range("fracture_energy", 0.005, 10, (0.02, 0.4))]
CrushingEnergy = Annotated[float, _range("fracture_energy", 1, 1000, (5, 100))]
Density = Annotated[float, _range("density", 0.5e-9, 6e-9, (1.4e-9, 3e-9))]
SteelStrength = Annotated[float, _range("stress", 130, 3000, (200, 2100))]
SteelModulus = Annotated[float, _range("stress", 35_000, 400_000, (150_000, 220_000))]
Prestress = Annotated[float, _range("stress", 10, 2500, (300, 1600), zero=True, sign=_TENSION)]
Strain = Annotated[float, _range("ratio", 1e-4, 0.4)]
SteelRatio = Annotated[float, _range("ratio", 0, 0.08)]
Variation = Annotated[float, _range("ratio", 0, 0.3)]
Retention = Annotated[float, _range("ratio", 1e-4, 1)]
Factor = Annotated[float, _range("ratio", -1000, 1000)]
StepScale = Annotated[float, _range("ratio", 0.01, 10)]
LoadFactor = Annotated[float, _range("ratio", 0, 10, sign=_REVERSE_CASE)]
SafetyFactor = Annotated[float, _range("ratio", 1, 5)]
Share = Annotated[float, _range("ratio", 0, 1)]
Reduction = Annotated[float, _range("ratio", 0.3, 1)]
Coefficient = Annotated[float, _range("ratio", 0, 6)]
Reliability = Annotated[float, _range("ratio", 2, 6)]
CrackWidth = Annotated[float, _range("length", 0.02, 1.5, (0.05, 0.6))]
SpanRatio = Annotated[float, _range("ratio", 50, 5000)]
Damping = Annotated[float, _range("ratio", 0, 0.9, (0.005, 0.3))]
Decay = Annotated[float, _range("ratio", 0, 20)]
Time = Annotated[float, BeforeValidator(_time)]
MeasuredStrain = Annotated[float, BeforeValidator(_measured_strain)]
Microstrain = Annotated[float, _range("ratio", -5e5, 5e5)]
READINGS = Field(min_length=1, max_length=MAX_READINGS)
History = Annotated[
    list[Annotated[tuple[Time, Factor], _pair('[time, factor], such as ["5 ms", 1]')]],
    Field(min_length=2, max_length=MAX_POINTS),
]
