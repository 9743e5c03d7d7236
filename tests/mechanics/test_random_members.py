"""What any member must do, whatever its capacity. `make test` runs the first seed."""

from dataclasses import replace

import pytest
from pytest import approx

from tests.mechanics.random_member import capacity, fails_in_shear, gain, random_member

QUICK, SEEDS = 1, 30


def each_member(chosen=bool):
    members = {seed: member for seed in range(SEEDS) if chosen(member := random_member(seed))}
    cases = [
        pytest.param(member, id=str(seed), marks=[pytest.mark.slow] * (index >= QUICK))
        for index, (seed, member) in enumerate(members.items())
    ]
    return pytest.mark.parametrize("member", cases)


@each_member()
def test_an_overhang_or_a_small_hole_beyond_the_support_changes_nothing(member):
    assert gain(member, overhang=1.5) == approx(1, abs=0.05)
    assert gain(member, small_holes=True) == approx(1, abs=0.05)


@each_member(lambda member: member.slenderness > 2)
def test_column_bars_change_nothing(member):
    """In a shorter span they cross the strut, and reinforce its ends."""
    assert gain(member, column_bars=True) == approx(1, abs=0.05)


@each_member()
def test_a_tenth_more_of_a_material_neither_weakens_nor_jumps(member):
    for name in ("tie", "fy", "fc"):
        assert 0.97 < capacity(member.scaled(name, 1.1)) / capacity(member) < 1.25, name


@each_member()
def test_a_tenth_more_of_a_dimension_does_not_jump(member):
    for name in ("slenderness", "depth", "plate"):
        assert capacity(member.scaled(name, 1.1)) / capacity(member) == approx(1, abs=0.25), name


@each_member()
def test_added_steel_never_weakens(member):
    assert gain(member, tie=1.5 * member.tie) > 0.97
    assert gain(member, stirrups=member.stirrups + 0.001) > 0.97
    assert gain(member, web_bars=0.003) > 0.97


@each_member(lambda member: member.stirrups)
def test_the_capacity_rises_no_faster_than_the_stirrups(member):
    for name in ("stirrups", "stirrup_fy"):
        assert 0.97 < capacity(member.scaled(name, 1.1)) / capacity(member) < 1.1, name


@each_member(lambda member: member.stirrups > 1e-4)  # less would be no real bar
def test_separate_stirrups_act_as_smeared_ones(member):
    assert gain(member, stirrup_spacing=0.5) == approx(1, abs=0.1)


@each_member()
def test_axial_compression_strengthens_and_tension_weakens(member):
    member = replace(member, top_bars=0.2 * member.tie)
    pressed, pulled = (gain(member, axial_stress=stress) for stress in (-2.0, 2.0))
    if fails_in_shear(member):  # in bending, compression can crush a section sooner
        assert pulled < 1
        assert pressed > (1 if member.slenderness > 1.5 else 0.97)  # it cannot help a steep strut
