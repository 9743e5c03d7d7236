"""The compiled passes that follow a converged step, eight points at once. state.py orders them."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from constitutive.concrete import strength
from constitutive.concrete.law import CONSTANTS, ConcreteLaw
from constitutive.concrete.response import LAW, TRIAL
from deepbeam_base.arrays import Floats
from deepbeam_base.kernel_cache import cached
from deepbeam_base.simd.compiled import OPTIONS, Record, inlined
from deepbeam_base.simd.lanes import LANES, Lanes, maximum, minimum, sqrt, where
from deepbeam_base.simd.point_arrays import Block, eight_at, fields_of

RESIDUAL_COMPRESSION = 0.02  # of the strength: crushed concrete keeps its place
SLIGHT_STRAIN = 1e-3  # the growth of a smaller mean crack strain is measured against this

# What never changes at a point: its concrete, its surroundings, and its cell from the first corner.
SITE = fields_of(
    "fc ft Gf Gc aggregate brittleness peak_strain"
    " grip grip_cos grip_sin web web_cos web_sin averaging_length bonded"
    " x1 y1 x2 y2 x3 y3",
    flags="at_axis",
)
# What the steps so far have left there.
PAST = fields_of(
    "band crack_length crack_width spread_width mean_strain lag steel_reserve"
    " crush_length crushing lateral weakening damage restraint confinement toughness ductility"
    " tension_gain compression_gain grip_left",
    flags="cracked",
)
# What is averaged: the crack strain, and its harm as a tensor.
CRACKING = fields_of("strain harm harm_cos harm_sin")

Points = Any  # the constants' record; the arrays of LAW, TRIAL, SITE and PAST; the count


def record_of(constants: ConcreteLaw) -> NDArray[np.void]:
    values = tuple(getattr(constants, name) for name in CONSTANTS)
    return np.array([values], fields_of(" ".join(CONSTANTS)))


@inlined
def _at(points: Points, first: int) -> tuple[Block, Block, Block, Block]:
    return (
        eight_at(points[1], LAW, first),
        eight_at(points[2], TRIAL, first),
        eight_at(points[3], SITE, first),
        eight_at(points[4], PAST, first),
    )


@inlined
def _band(site: Block, cos: Lanes, sin: Lanes) -> tuple[Lanes, Lanes]:
    """The cell's width along a direction, given by cos and sin of twice its angle, and the length
    over which the band spends its energy: at the axis, that of its mirror image too."""
    x, y = sqrt(abs(1 + cos) / 2), sqrt(abs(1 - cos) / 2) * where(sin < 0, -1.0, 1.0)
    a, b, c = site.x1 * x + site.y1 * y, site.x2 * x + site.y2 * y, site.x3 * x + site.y3 * y
    width = maximum(maximum(a, b), maximum(c, 0.0)) - minimum(minimum(a, b), minimum(c, 0.0))
    upright = where(site.at_axis, maximum(cos, 0.0), 0.0)
    return width, width * (1 + upright * upright)


@inlined
def _follow_tension(law: Block, trial: Block, site: Block, past: Block) -> None:
    """A band turns with the principal axes until it cracks."""
    intact, reached = ~past.cracked & ~law.elastic, law.stretched1 * law.E
    width, length = _band(site, trial.cos, trial.sin)
    turning = intact & (reached > 0.3 * law.ft)
    past.band = where(turning, width, past.band)
    past.crack_length = where(turning, length, past.crack_length)
    law.crack_cos = where(intact, trial.cos, law.crack_cos)
    law.crack_sin = where(intact, trial.sin, law.crack_sin)
    past.cracked = past.cracked | (intact & (reached > law.ft))


@inlined
def _follow_compression(
    constants: Record, law: Block, trial: Block, site: Block, past: Block
) -> None:
    """Likewise until it crushes. A plate holds by friction, so mostly what bears on it."""
    turning = (past.crushing < 1) & (trial.stress2 < -0.5 * law.fc)
    past.crush_length = where(turning, _band(site, -trial.cos, -trial.sin)[1], past.crush_length)
    shortened = ~law.elastic & (trial.strain2 < 0)
    past.crushing = maximum(past.crushing, where(shortened, -trial.strain2 / law.peak_strain, 0.0))
    onto = site.grip + site.grip_cos * trial.cos + site.grip_sin * trial.sin
    restraint = past.grip_left * (onto + constants.restraint_along * (2 * site.grip - onto))
    past.restraint = where(past.crushing < 1, restraint, past.restraint)
    crossing = site.web - site.web_cos * trial.cos - site.web_sin * trial.sin
    ductility = strength.web_ductility(constants, crossing, site.fc)
    past.ductility = where(past.crushing < 1, ductility, past.ductility)


@cached(**OPTIONS)
def remember(points: Points) -> None:
    """Keep the largest strains, and the directions of what has cracked or crushed."""
    constants = points[0][0]
    for first in range(0, points[-1], LANES):
        law, trial, site, past = _at(points, first)
        law.stretched1 = maximum(law.stretched1, trial.strain1)
        law.stretched2 = maximum(law.stretched2, trial.strain2)
        law.shortened1 = maximum(law.shortened1, -trial.strain1)
        law.shortened2 = maximum(law.shortened2, -trial.strain2)
        law.last_stress1, law.last_stress2 = trial.stress1, trial.stress2
        _follow_tension(law, trial, site, past)
        _follow_compression(constants, law, trial, site, past)


@cached(**OPTIONS)
def open_cracks(points: Points, cracking: Floats, weighs_harm: bool) -> None:
    """Fill `cracking`. The other laws of weakening were fitted to the plain strain as its harm."""
    constants = points[0][0]
    for first in range(0, points[-1], LANES):
        law, trial, site, past = _at(points, first)
        own = eight_at(cracking, CRACKING, first)
        strain = where(past.cracked, maximum(trial.strain1 - trial.stress1 / law.E, 0.0), 0.0)
        past.crack_width = strain * past.band
        slip = abs(law.crack_cos * trial.sin - law.crack_sin * trial.cos)
        harm = strain
        if weighs_harm:
            across = site.web + site.web_cos * trial.cos + site.web_sin * trial.sin
            harm = strength.harmful_strain(constants, strain, slip, across / site.ft)
        own.strain, own.harm = strain, harm
        own.harm_cos, own.harm_sin = harm * trial.cos, harm * trial.sin


@inlined
def _soften_as_one(law: Block, site: Block, past: Block) -> None:
    """Let bands that open side by side soften as one crack, and so spend Gf once.

    A lone crack of width w has a mean strain of w / 2 l on it, for an averaging length l. So
    2 l times the mean is the width of the whole crack, however many elements it is spread over.
    """
    width = where(past.cracked, 2 * site.averaging_length * past.mean_strain, 0.0)
    past.spread_width = maximum(past.spread_width, width)
    own = maximum(law.stretched1 - law.ft / law.E, 0.0)
    law.nearby = maximum(past.spread_width / past.crack_length - own, 0.0)


@inlined
def _interlock(constants: Record, law: Block, trial: Block, site: Block, past: Block) -> Lanes:
    width = maximum(past.crack_width, 2 * site.averaging_length * past.mean_strain)
    shear = strength.interlock_strength(site.fc, site.aggregate, width)
    turn = law.crack_cos * trial.cos + law.crack_sin * trial.sin
    return strength.bridging(constants, shear, turn, maximum(-trial.stress2, 0.0), law.ft)


@cached(**OPTIONS)
def share_cracks(points: Points, means: Floats) -> None:
    """From the means of CRACKING: what the cracks nearby take from a point, and leave it."""
    constants = points[0][0]
    for first in range(0, points[-1], LANES):
        law, trial, site, past = _at(points, first)
        mean = eight_at(means, CRACKING, first)
        past.lag = abs(mean.strain - past.mean_strain) / (mean.strain + SLIGHT_STRAIN)
        past.mean_strain = mean.strain
        # Only what opens across a point's compression weakens it.
        past.lateral = (mean.harm + mean.harm_cos * trial.cos + mean.harm_sin * trial.sin) / 2
        past.weakening = strength.weakening(constants, site.brittleness * past.lateral)
        _soften_as_one(law, site, past)
        # Bond puts a mean tension between cracks, which the steel must carry at them.
        by_bond = minimum(constants.tension_stiffening * law.ft * site.bonded, past.steel_reserve)
        bridging = maximum(_interlock(constants, law, trial, site, past), by_bond)
        law.bridging = where(past.cracked, bridging, 0.0)


@cached(**OPTIONS)
def set_curves(points: Points) -> None:
    for first in range(0, points[-1], LANES):
        law, trial, site, past = _at(points, first)
        law.ft = where(past.cracked, law.ft, site.ft * past.tension_gain)
        cracking = law.ft / law.E
        decay = site.Gf / (past.crack_length * law.ft) - cracking / 2
        law.decay_strain = maximum(decay, 0.1 * cracking)

        kept = minimum(past.damage, past.weakening)
        # The axes of an idle point wander, as on unloading, so only a loss under load lasts.
        past.damage = where(trial.stress2 < -site.ft, kept, past.damage)
        gain = strength.biaxial_gain(trial.stress1, trial.stress2) * past.confinement
        gain *= past.compression_gain
        law.fc, law.peak_strain = kept * gain * site.fc, gain * site.peak_strain
        law.residual_stress = RESIDUAL_COMPRESSION * law.fc
        law.softening_strain = (
            1.5 * past.ductility * past.toughness * site.Gc / (past.crush_length * law.fc)
        )
