"""A simply supported rectangular beam, as the closed-form criteria see it."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Literal

from constitutive.properties import Concrete
from deepbeam_base.errors import InputError
from deepbeam_base.records import Record

_POSITIVE = ("width", "depth", "effective_depth", "span", "shear_span", "fc", "tension_area", "fy")


@dataclass(frozen=True)
class LoadPlate(Record):
    """One of the loads on a `Beam`."""

    x: float
    """The distance of its centre from the support, in mm."""
    length: float
    """Its length along the span, in mm."""
    share: float
    """Its fraction of the total load."""


@dataclass(frozen=True, kw_only=True)
class Beam(Record):
    """A simply supported rectangular beam, seen from one of its two supports.

    A criterion gives the shear beside that support. Give the fields as keywords. Those with no
    default are required.
    """

    width: float
    """The width, in mm."""
    depth: float
    """The overall depth, in mm."""
    effective_depth: float
    """The depth from the top face to the centroid of the tension steel, in mm."""
    span: float
    """The distance between the centres of the supports, in mm."""
    shear_span: float
    """The largest moment over the shear, in mm: from support to load, or span / 4 if uniform."""
    support_plate: float = 0.0
    """The length of the support's plate along the span, in mm. The default is 0."""
    load_plate: float = 0.0
    """The length of the load's plate along the span, in mm. The default is 0."""
    loading: Literal["point", "uniform"] = "point"
    """Either "point" (the default) or "uniform"."""
    loads: tuple[LoadPlate, ...] = ()
    """A `LoadPlate` for each load, in order from the support. By default they are symmetric."""

    fc: float
    """The cylinder strength, in MPa."""
    fsp: float = 0.0
    """The splitting strength, in MPa. The default is 0.56 √fc (ACI 318)."""
    fr: float = 0.0
    """The modulus of rupture, in MPa. The default is 0.62 √fc (ACI 318)."""
    Ec: float = 0.0
    """The concrete's modulus, in MPa. The default is that of a model file."""
    aggregate: float = 19.0
    """The largest size of the aggregate, in mm. The default is 19."""

    tension_area: float
    """The area of the tension steel, in mm²."""
    fy: float
    """Its yield strength, in MPa."""
    fu: float = 0.0
    """Its tensile strength, in MPa. The default is 1.25 fy."""
    Es: float = 200_000.0
    """Its modulus, in MPa. The default is 200,000."""
    hardening_strain: float = 0.01
    """The strain at which its yield plateau ends. The default is 0.01."""
    rupture_strain: float = 0.12
    """The strain at which it reaches fu. The default is 0.12."""
    prestress: float = 0.0
    """Its effective prestress, in MPa. The default is 0."""
    plain_bars: bool = False
    """True if its bars are plain. By default they are ribbed."""
    bar_diameter: float = 0.0
    """The diameter of one bar, in mm. The default is that of four equal bars, but at most 36."""

    top_area: float = 0.0
    """The area of the compression steel, in mm². The default is 0."""
    top_depth: float = 0.0
    """Its depth below the top face, in mm. The default is the lesser of depth - effective_depth and
    effective_depth / 4.
    """
    top_fy: float = 0.0
    """Its yield strength, in MPa. The default is fy."""

    rho_v: float = 0.0
    """The vertical web steel in the shear span, as area / (width × spacing). The default is 0."""
    fyv: float = 0.0
    """Its yield strength, in MPa. It is required with `rho_v`."""
    rho_h: float = 0.0
    """The horizontal web steel, as area / (width × spacing). The default is 0."""
    fyh: float = 0.0
    """Its yield strength, in MPa. It is required with `rho_h`."""
    horizontal_area: float = 0.0
    """The area of all the horizontal web bars, in mm². By default it follows from `rho_h`."""

    time_to_failure: float = 0.0
    """The time to failure under a sudden load, in seconds. The default, 0, is a static load."""
    caveats: tuple[str, ...] = ()
    """Sentences on what was simplified to describe a model as this beam. By default, none."""
    columns: Mapping[str, Any] = field(default_factory=dict, compare=False)
    """The beam's row of a table, by heading, in the headings' own units. By default it is empty."""

    def __post_init__(self) -> None:
        self._check()
        cover = min(self.depth - self.effective_depth, self.effective_depth / 4)
        web_height = self.effective_depth - (self.top_depth or cover)
        automatic = {
            "fsp": 0.56 * math.sqrt(self.fc),
            "fr": 0.62 * math.sqrt(self.fc),
            "Ec": Concrete.with_defaults(self.fc).E,
            "fu": 1.25 * self.fy,
            "bar_diameter": min(math.sqrt(self.tension_area / math.pi), 36.0),
            "top_depth": cover,
            "top_fy": self.fy,
            "horizontal_area": self.rho_h * self.width * web_height,
        }
        for name, value in automatic.items():
            if not getattr(self, name):
                object.__setattr__(self, name, value)

    def _check(self) -> None:
        for name in (one.name for one in fields(self) if one.type == "float"):
            value = getattr(self, name)
            if not 0 <= value < math.inf or (name in _POSITIVE and value == 0):
                raise InputError(f"Beam: {name} is {value}; give a positive number (mm, MPa)")
        for small, large in (
            ("effective_depth", "depth"),
            ("top_depth", "effective_depth"),
            ("shear_span", "span"),
            ("support_plate", "span"),
            ("prestress", "fy"),
        ):
            if getattr(self, small) >= getattr(self, large):
                raise InputError(f"Beam: {small} must be less than {large}")
        for ratio, strength in (("rho_v", "fyv"), ("rho_h", "fyh")):
            if getattr(self, ratio) and not getattr(self, strength):
                raise InputError(f"Beam: {ratio} is given, so give its yield strength {strength}")
        if self.loading not in ("point", "uniform"):
            raise InputError(f'Beam: loading is {self.loading!r}; give "point" or "uniform"')
        if self.loads:
            return
        if self.uniform and not math.isclose(self.shear_span, self.span / 4, rel_tol=1e-3):
            raise InputError("Beam: under a uniform load, give shear_span = span / 4")
        if self.shear_span > 0.5005 * self.span:
            raise InputError("Beam: shear_span is over half the span; shorten it, or give loads")

    @property
    def uniform(self) -> bool:
        return self.loading == "uniform"

    @property
    def rho(self) -> float:
        """The area of the tension steel, over the width times the effective depth."""
        return self.tension_area / (self.width * self.effective_depth)

    @property
    def rho_top(self) -> float:
        """The area of the compression steel, over the width times the effective depth."""
        return self.top_area / (self.width * self.effective_depth)

    @property
    def a_over_d(self) -> float:
        """The shear span over the effective depth."""
        return self.shear_span / self.effective_depth

    @property
    def clear_span(self) -> float:
        """The distance between the faces of the supports, in mm."""
        return self.span - self.support_plate

    @property
    def clear_shear_span(self) -> float:
        """The length between the plates, in mm; if uniform, a quarter of the clear span."""
        if self.uniform:
            return self.clear_span / 4
        return max(self.shear_span - (self.support_plate + self.load_plate) / 2, 0.0)

    @property
    def load_plates(self) -> tuple[LoadPlate, ...]:
        """`loads`, or the symmetric arrangement that their absence stands for."""
        if self.loads:
            return self.loads
        if self.uniform:
            return (LoadPlate(self.span / 2, self.span, 1.0),)
        if self.shear_span > 0.4995 * self.span:
            return (LoadPlate(self.span / 2, self.load_plate, 1.0),)
        places = (self.shear_span, self.span - self.shear_span)
        return tuple(LoadPlate(x, self.load_plate, 0.5) for x in places)

    @property
    def support_share(self) -> float:
        """The shear beside the support, as a fraction of the total load."""
        return sum(load.share * (1 - load.x / self.span) for load in self.load_plates)

    @property
    def load_bearing(self) -> float:
        """The length of load plate whose load goes to this support."""
        length, left = 0.0, self.support_share
        for load in self.load_plates:
            taken = min(left, load.share)
            length += load.length * taken / load.share
            left -= taken
        return length

    def shear_ratio(self, x: float) -> float:
        """The shear at x in the shear span / the shear at the support."""
        return 1 - 2 * x / self.span if self.uniform else 1.0

    def support_shear(self, stress: float, x: float) -> float:
        """The shear at the support, when V / bd has this value at x in the shear span."""
        return stress * self.width * self.effective_depth / self.shear_ratio(x)

    def moment_ratio(self, x: float) -> float:
        """M / Vd at x in the shear span."""
        moment = x * (1 - x / self.span) if self.uniform else x
        return moment / (self.shear_ratio(x) * self.effective_depth)
