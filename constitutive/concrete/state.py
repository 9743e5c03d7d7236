"""The concrete between steps: how a converged step sets the law that the next one will follow."""

from __future__ import annotations

from dataclasses import fields
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from constitutive.concrete import memory, strength
from constitutive.concrete.curves import SOFTENING
from constitutive.concrete.law import ConcreteLaw
from constitutive.concrete.response import LAW, TRIAL
from constitutive.concrete.weakening import kept_strength
from constitutive.properties import Concrete
from deepbeam_base.arrays import Floats
from deepbeam_base.simd.point_arrays import PointArrays

PROPERTIES = np.dtype([(field.name, float) for field in fields(Concrete)])
LEAST_SHEAR_RETENTION = 0.01


class Surroundings(Protocol):
    """What points need to know of the space around them."""

    # (3, points): a plate's hold out of plane, from 0 to 1, as a tensor along the plate's face.
    restraint: Floats
    web_strength: Floats  # (3, points): ratio * fy of the web steel, as a tensor along it
    corners: Floats  # (2, 4, points): of each point's cell
    size: Floats  # of that cell, which is its band until it has a direction
    at_axis: NDArray[np.bool_]  # an upright band here and its mirror image are one crack
    averaging_length: Floats

    @property
    def bonded(self) -> Floats:
        """The part of each point that is near enough to steel to be stiffened by bond."""

    def steel_reserve(self, cos: Floats, sin: Floats) -> Floats:
        """The further stress that steel can carry in a direction before it yields."""

    def average(self, values: Floats) -> Floats:
        """Each row over a neighbourhood that is the same on every mesh."""


class ConcreteState:
    """The laws and trial values of many points."""

    def __init__(
        self,
        properties: NDArray[np.void],
        elastic: NDArray[np.bool_],
        surroundings: Surroundings,
        constants: ConcreteLaw,
        fixed_cracks: bool = False,
        shear_retention: float | None = None,
    ) -> None:
        count = len(properties)
        given = self.properties = {name: properties[name].copy() for name in PROPERTIES.names or ()}
        self.surroundings, self.constants = surroundings, constants
        self.fixed_cracks, self.shear_retention = fixed_cracks, shear_retention
        self.law, self.trial = PointArrays(LAW, count), PointArrays(TRIAL, count)
        self.law["E"], self.law["nu"] = given["E"], given["nu"]
        self.law["elastic"], self.law["crack_cos"], self.trial["cos"] = elastic, 1.0, 1.0
        self.law["softening"] = SOFTENING[constants.softening_law]

        self._site = _site(given, surroundings, constants)
        past = self._past = PointArrays(memory.PAST, count)
        for name in ("tension_gain", "compression_gain", "grip_left", "weakening", "damage"):
            past[name] = 1.0
        past["band"] = past["crack_length"] = past["crush_length"] = surroundings.size
        self._own, self._means = (PointArrays(memory.CRACKING, count) for _ in range(2))
        self._points = (
            memory.record_of(constants),
            *(points.array for points in (self.law, self.trial, self._site, past)),
            count,
        )
        self.cracked, self.crushing = past["cracked"], past["crushing"]
        self.crack_strain, self.crack_width = self._own["strain"], past["crack_width"]
        # Multiples of the static strengths, which a dynamic analysis fills in before each commit.
        self.tension_gain, self.compression_gain = past["tension_gain"], past["compression_gain"]
        # Likewise filled in: the part of a plate's grip that is left as it lifts off.
        self.grip_left = past["grip_left"]
        # How fast cracks opened in the last step, and so how far its frozen laws fell behind.
        self.lag = 0.0
        memory.remember(self._points)
        self._set_curves()

    @property
    def crack_angle(self) -> Floats:
        return np.arctan2(self.trial["sin"], self.trial["cos"], dtype=np.float32) / 2

    def commit(self) -> None:
        memory.remember(self._points)
        if self.cracked.any():
            self._follow_cracks()
        self._set_curves()
        if self.fixed_cracks:
            self._fix_cracks()

    def _follow_cracks(self) -> None:
        site, past, around = self._site, self._past, self.surroundings
        site["bonded"] = around.bonded
        past["steel_reserve"] = around.steel_reserve(self.trial["cos"], self.trial["sin"])
        is_default = self.constants.weakening_law == "default"
        memory.open_cracks(self._points, self._own.array, is_default)
        self._means.rows[:] = around.average(self._own.rows)
        memory.share_cracks(self._points, self._means.array)
        self.lag = float(past["lag"].max())
        if not is_default:
            fc, ft, modulus = (self.properties[name] for name in ("fc", "ft", "E"))
            past["weakening"] = kept_strength(self.constants, past["lateral"], fc, ft / modulus)

    def _set_curves(self) -> None:
        past = self._past
        past["confinement"] = strength.confinement(
            self.constants, past["restraint"], self.law["nu"]
        )
        past["toughness"] = past["confinement"] ** self.constants.confined_ductility
        memory.set_curves(self._points)

    def _fix_cracks(self) -> None:
        law = self.law
        law["fixed"] = self.cracked
        retention: Floats | float | None = self.shear_retention
        if retention is None:  # about that of the secant stiffness across the crack
            cracking = law["ft"] / law["E"]
            stretched = np.maximum(np.maximum(law["stretched1"], law["stretched2"]), cracking)
            secant = np.exp((cracking - stretched) / law["decay_strain"]) * cracking / stretched
            retention = np.maximum(secant, LEAST_SHEAR_RETENTION)
        law["crack_shear_modulus"] = retention * law["E"] / (2 + 2 * law["nu"])


def _site(given: dict[str, Floats], around: Surroundings, constants: ConcreteLaw) -> PointArrays:
    site = PointArrays(memory.SITE, len(around.size))
    for name in ("fc", "ft", "Gf", "Gc", "aggregate"):
        site[name] = given[name]
    site["brittleness"] = strength.brittleness(constants, given["fc"])
    site["peak_strain"] = strength.peak_strain(given["fc"], given["E"])
    site["grip"], site["grip_cos"], site["grip_sin"] = around.restraint
    site["web"], site["web_cos"], site["web_sin"] = around.web_strength
    site["averaging_length"], site["at_axis"] = around.averaging_length, around.at_axis
    for axis, corners in zip("xy", around.corners, strict=True):
        for corner in (1, 2, 3):
            site[f"{axis}{corner}"] = corners[corner] - corners[0]
    return site
