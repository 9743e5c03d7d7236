"""The patterns of variable load, against beam statics over every subset and position."""

from itertools import product

import numpy as np
import pytest
from pytest import approx

from deepbeam.design import runs
from deepbeam.design.loading.combinations import combinations_of
from deepbeam.design.loading.influence import Influence
from deepbeam.design.member.reading import basis_of
from fem.discretisation.discretise import discretise

SUPPORTS = 300, 5300
OPENING = dict(x=2800, y=250, width=800, height=200)


def live(x, force, **more):
    return dict(case="live", x=x, pad=100, force=force) | more


def patterns(model, loads, **values):
    """With no self-weight. The combinations are those for strength."""
    values = {key.replace("__", "."): value for key, value in values.items()}
    changed = model.with_values({"loads": loads, "analysis.self_weight": False} | values)
    basis = basis_of(changed._whole)
    return basis, combinations_of(basis)[0]


def points(basis, combination):
    """The x and the factored kN of each load."""
    return [(load.contact.centre[0], load.force / 1e3) for _, load in combination.loads(basis)]


def statics(loads, x, supports=SUPPORTS):
    """The shear and the sagging moment at x, in a beam on two supports."""
    left, right = supports
    lift = sum(force * (right - at) for at, force in loads) / (right - left)
    forces = [(left, lift), (right, sum(force for _, force in loads) - lift)]
    forces += [(at, -force) for at, force in loads]
    before = [(at, force) for at, force in forces if at < x]
    return np.array([sum(f for _, f in before), sum(f * (x - at) for at, f in before)])


def test_section_forces_and_reactions_are_those_of_statics(slender):
    basis, _ = patterns(slender, [live(1500, 40)], openings=[OPENING])
    influence = Influence(basis.model, [(), ((0, basis.model.loads[0]),)], False)
    assert influence.reaction(0, (0.0, 1.0))[1] == approx(40e3 * 3800 / 5000)
    for x in (900, 4000):
        _, *found = influence.section_forces(0, x, [(0, 500)])[0, :, 1]
        assert np.abs(found) == approx(np.abs(statics([(1500, 40e3)], x)), rel=1e-6)
    low, high = influence.section_forces(0, 2600, [(0, 150), (350, 500)])[:, :, 1]
    assert low[2] + high[2] + 175 * (low[0] - high[0]) == approx(statics([(1500, 40e3)], 2600)[1])


def test_three_spans_get_the_classical_patterns(slender):
    supports = [dict(x=x, pad=100) for x in (100, 1800, 3800, 5500)]
    floor = dict(name="floor", case="live", uniform=True, intensity="100 kN/m")
    basis, found = patterns(slender, [floor], supports=supports)
    totals = {one.name.partition(", ")[2]: sum(f for _, f in points(basis, one)) for one in found}
    lengths = {"": 5.6, "without floor on span 2": 3.6, "without floor on spans 1 and 3": 2.0}
    lengths |= {"without floor on span 1": 3.8, "without floor on span 3": 3.8}
    assert {name: totals[name] / 150 for name in lengths} == approx(lengths)


def test_a_spread_load_stops_at_an_opening(slender):
    floor = dict(case="live", from_=300, to=5300, intensity="20 kN/m")
    basis, found = patterns(slender, [floor], openings=[OPENING])
    shears = [statics(points(basis, one), 2800)[0] for one in found if "2800" in one.name]
    assert (min(shears), max(shears)) == approx((-30 * 5 / 8, 30 * 5 / 8))  # w L / 8


def test_a_live_load_that_relieves_an_opening_is_taken_off(slender):
    loads = [live(1800, 60, case="dead"), live(3800, 50)]
    assert "1.35 dead" in [one.name for one in patterns(slender, loads, openings=[OPENING])[1]]


@pytest.mark.parametrize("seed", range(5))
def test_a_few_patterns_do_as_much_as_every_subset(slender, seed):
    """At an opening, in the span, and over the support of an overhang."""
    rng, supports = np.random.default_rng(seed), (300, 4300)
    places = np.array([900, 1600, 2050, 3500, 4900, 5400]) + rng.integers(-100, 100, 6)
    loads = list(zip(places.tolist(), rng.integers(20, 60, 6).tolist(), strict=True))
    pads = [dict(x=x, pad=100) for x in supports]
    basis, found = patterns(
        slender, [live(*one) for one in loads], supports=pads, openings=[OPENING]
    )

    def extremes(sets):
        shear, moment = np.transpose(
            [[statics(own, x, supports) for x in range(400, 4400, 100)] for own in sets]
        )
        return np.array([shear[0].max(), -shear[24].min(), -shear[-1].min(), *moment_range(moment)])

    def moment_range(moment):
        return moment.max(), -moment.min()

    subsets = [
        [(x, 1.5 * force * on) for (x, force), on in zip(loads, ons, strict=True)]
        for ons in product((0, 1), repeat=6)
    ]
    assert len(found) <= 10
    assert extremes([points(basis, one) for one in found]) == approx(extremes(subsets), rel=0.03)


def test_two_wheels_give_the_known_moment_and_shear(slender):
    wheels = [live(x, 40, name="crane") for x in (1000, 2200)]
    basis, found = patterns(
        slender, wheels, design__moving=[dict(loads="crane", from_=250, to=5350)]
    )
    sets = [points(basis, one) for one in found]
    assert all(right[0] - left[0] == approx(1200) for left, right in sets)
    moment = max(statics(own, x)[1] for own in sets for x, _ in own)
    assert moment == approx(60 * (5000 - 1200 / 2) ** 2 / (2 * 5000), rel=0.02)
    assert max(statics(own, 300.001)[0] + 60 * (own[0][0] <= 300) for own in sets) == approx(
        60 * (2 - 1200 / 5000), rel=0.02
    )
    assert found[0].name == "1.35 dead + 1.5 live, with crane at x = 1000 and 2200 mm"


def test_one_wheel_stands_at_midspan_when_the_other_has_run_off(slender):
    wheels = [live(500, 40), live(4500, 40)]
    basis, found = patterns(slender, wheels, design__moving=[dict(loads=[1, 2])])
    sets = [points(basis, one) for one in found]
    assert max(statics(own, x)[1] for own in sets for x, _ in own) == approx(60 * 1250, rel=0.02)
    assert all(50 <= x <= 5550 for own in sets for x, _ in own)


def test_a_plate_may_move_past_another(slender):
    loads = [dict(case="dead", x=2700, plate=1200, force=10), dict(case="live", x=900, force=80)]
    basis, found = patterns(slender, loads, design__moving=[dict(loads="live")])
    wheels = [one.loads(basis)[-1][1].contact for one in found]
    assert {wheel.pad for wheel in wheels} == {True, False}
    for one, wheel in zip(found, wheels, strict=True):
        assert wheel.pad or abs(wheel.centre[0] - 2700) > 600
        discretise(runs.loaded(basis, one)[0])


def test_loads_that_exclude_each_other_never_meet(slender):
    loads = [live(x, f, name=n) for x, f, n in ((2400, 30, "a"), (2800, 50, "b"), (3200, 30, "c"))]
    basis, found = patterns(slender, loads, design__exclusive=[["a", "b"], ["B", "c"]])
    on = {tuple(x for x, _ in points(basis, one)) for one in found}
    assert {(2400, 3200), (2800,)} <= on
    assert all(own == (2800,) for own in on if 2800 in own)


def test_the_users_combinations_are_patterned_but_keep_their_own_cases(slender):
    loads = [live(1800, 60), live(3800, 60), live(1000, 5, case="snow")]
    own = [dict(name="6.10b", factors=dict(live=1.5, snow=0.75))]
    basis, found = patterns(slender, loads, openings=[OPENING], design__combinations=own)
    assert {one.name: points(basis, one) for one in found} == {
        "6.10b": [(1800, 90), (3800, 90), (1000, 3.75)],
        "6.10b, without loads[1]": [(3800, 90), (1000, 3.75)],
        "6.10b, without loads[2]": [(1800, 90), (1000, 3.75)],
    }


def test_a_force_and_its_moment_come_and_go_together(slender):
    loads = [live(1800, 60, moment="5 kN m", pad=300), live(3800, 60)]
    basis, found = patterns(slender, loads, openings=[OPENING])
    assert {len(one.loads(basis)) for one in found} == {4, 3, 1}


def test_many_loads_and_cases_need_few_runs(slender):
    loads = [live(x, 5, case="live" if x % 400 else f"case {x}") for x in range(600, 5200, 200)]
    basis, found = patterns(slender, loads)
    assert len(found) <= 8
    assert max(sum(force for _, force in points(basis, one)) for one in found) == approx(23 * 7.5)
