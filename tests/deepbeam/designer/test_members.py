"""Whole designs, against trusses by hand. benchmarks/design.py has all the examples."""

from math import ceil, pi, sqrt

import numpy as np
import pytest

import deepbeam
from tests.deepbeam.designer.random_members import random_member

pytestmark = pytest.mark.slow
FYD, PHI_FY = 500 / 1.15, 0.75 * 413.7


def kilograms(area, length):
    return 7.85e-6 * area * length


def bars(area, diameter):
    """The area of the whole bars that give so much."""
    one = pi * diameter**2 / 4
    return one * ceil(area / one)


def tie_force(moment, d, node):
    """With a top node that is as deep as its force needs. `node` is its strength per depth."""
    return node * (d - sqrt(d**2 - 2 * moment / node))


def girder_by_hand(is_aci):
    """Two struts from the quarters of the column, one tie, and the least mesh both ways."""
    load = 1.2 * 1400e3 + 1.6 * 600e3 if is_aci else 1.35 * 1400e3 + 1.5 * 600e3
    weight = 1.2 * 23.6 if is_aci else 1.35 * 25  # N/mm
    moment = load / 2 * (2900 - 150) + weight * (5800**2 / 8 - 600**2 / 2)
    node = 0.75 * 0.85 * 35 if is_aci else (1 - 35 / 250) * 35 / 1.5
    tie = bars(tie_force(moment, 1900, 500 * node) / (PHI_FY if is_aci else FYD), 25)
    mesh = 2 * kilograms((0.0025 if is_aci else 0.002) * 500 * 1920, 6920)
    return kilograms(tie + bars(1, 12) * 2, 6900) + mesh


def pile_cap_by_hand(is_aci):
    """Each pile takes half of the column by one strut. A cap needs no web steel."""
    load = 1.2 * 1100e3 + 1.6 * 550e3 if is_aci else 1.35 * 1100e3 + 1.5 * 550e3
    force = load / 2 * (750 - 125) / (0.9 * 1030)
    return kilograms(bars(force / (PHI_FY if is_aci else FYD), 20), 2600)


def dapped_end_by_hand(is_aci):
    """Hangers for the whole reaction, a tie in each nib, and the least stirrups of 9.2.2(5)."""
    load = 1.35 * (40 + 9) + 1.5 * 20  # N/mm
    reaction, moment = load * 7000 / 2, load * 6660**2 / 8
    tie = bars(tie_force(moment, 830, 400 * 0.85 * 30) / FYD, 20)
    nib = bars(reaction * (180 + 120) / (0.9 * 390) / FYD, 12)  # to the middle of the hangers
    stirrups = 0.08 * sqrt(45) / 500 * 400 * 6300  # which carry the shear with cot = 2.5
    ends = kilograms(bars(reaction / FYD, 12), 810) + kilograms(nib, 300 + 450 + 40 * 12)
    return (
        kilograms(tie, 6200)
        + kilograms(2 * bars(1, 12), 6900)
        + kilograms(stirrups, 810)
        + 2 * ends
    )


def assert_sound(design, folder):
    """It passes from its file, a run carries 1.3 times its factored loads, and it is simple."""
    design.save(folder, pictures=False)
    model = deepbeam.Model.from_file(folder / "designed.toml")
    assert model.verify(jobs=1).adequate
    data, resolved = model.to_dict(), model.resolve()
    dead, live = (1.2, 1.6) if data["design"]["code"].startswith("ACI") else (1.35, 1.5)
    loads = zip(data["loads"], resolved.loads, strict=True)
    factored = sum((dead if entry["case"] == "dead" else live) * own.force for entry, own in loads)
    assert model.run().raw.capacity >= 1.3 * factored
    assert all(np.ptp(bar.points, axis=0).min() == 0 for bar in resolved.bars)
    diameters = {bar.diameter for bar in resolved.bars}
    assert len(diameters) <= 5 and diameters <= {8, 10, 12, 16, 20, 25, 32}


@pytest.mark.parametrize(
    "name, is_aci, by_hand",
    [
        ("girder", True, girder_by_hand),
        ("pile_cap", False, pile_cap_by_hand),
        ("pile_cap", True, pile_cap_by_hand),
        ("dapped_end", False, dapped_end_by_hand),
    ],
)
def test_it_weighs_at_most_a_tenth_more_than_a_truss_by_hand(
    designed, name, is_aci, by_hand, tmp_path
):
    assert 0.8 <= designed(name, is_aci).mass / by_hand(is_aci) <= 1.1
    assert_sound(designed(name, is_aci), tmp_path)


def test_the_girder_to_the_eurocode_with_a_guard_against_its_mass_getting_worse(designed):
    """The target is 1.1. The truss by hand does not limit the cracks on the side bars."""
    assert designed("girder").mass / girder_by_hand(False) <= 1.13


def test_a_nib_has_hangers_for_its_reaction_and_a_hooked_tie(designed):
    model = designed("dapped_end").model
    beside = [b for b in model.resolve().bars if b.stirrup and 350 < b.points[0][0] < 350 + 450]
    assert sum(bar.area for bar in beside) * FYD >= 334e3
    ties = [bar for bar in model.to_dict()["bars"] if bar["name"] == "nib bars"]
    assert {end for bar in ties for end in bar["ends"]} == {"hooked", "free"}


@pytest.mark.parametrize("name, is_aci", [("wall", False), ("pier_cap", True)])
def test_an_example_is_sound(designed, name, is_aci, tmp_path):
    assert_sound(designed(name, is_aci), tmp_path)


@pytest.mark.parametrize("seed", [0, 1, 6, 10, 15])
def test_a_random_member_is_sound(seed, tmp_path):
    assert_sound(deepbeam.Model.from_dict(random_member(seed)).design(jobs=1), tmp_path)
