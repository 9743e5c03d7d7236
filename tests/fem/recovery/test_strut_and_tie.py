"""Strut-and-tie models against statics, and against cuts through the solved member."""

from functools import cache
from itertools import combinations

import numpy as np
import pytest
import shapely

import deepbeam
from mesh.shapes import concrete_shape
from tests.robustness.members import realistic_member

slow = pytest.mark.slow
PILE_CAP = dict(
    beam=dict(
        outline=[
            *[[0, 0], [2700, 0], [2700, 1000], [1650, 1000]],
            *[[1650, 1600], [1050, 1600], [1050, 1000], [0, 1000]],
        ],
        width=900,
    ),
    bars=[dict(y=100, count=8, diameter=25, fy=500)],
    supports=[dict(x=450, pad=500), dict(x=2250, pad=500)],
    loads=[dict(from_=1050, to=1650)],
    mesh=dict(size=100),
)
SLENDER = dict(
    beam=dict(length=5400, depth=600, width=300),
    bars=[dict(y=60, area=2000, fy=500), dict(y=550, area=400, fy=500)],
    stirrups=[dict(name="links", legs=2, diameter=10, spacing=150, fy=500)],
    supports=[dict(x=200, plate=200), dict(x=5200, plate=200)],
    loads=[dict(x=2000, plate=200), dict(x=3400, plate=200)],
    mesh=dict(size=75),
)
# Each opening lies on the straight way from the load to a support.
TWO_OPENINGS = dict(
    beam=dict(length=4000, depth=1500, width=250),
    concrete=dict(fc=35),
    openings=[dict(x=x, y=750, width=500, height=400) for x in (1100, 2900)],
    bars=[dict(y=80, area=2400, fy=500), *(dict(y=y, area=600, fy=500) for y in (500, 1000, 1430))],
    stirrups=[dict(ratio=0.004, fy=500), dict(ratio=0.002, angle=0, fy=500)],
    supports=[dict(x=200, plate=300), dict(x=3800, plate=300)],
    loads=[dict(x=2000, plate=400)],
    mesh=dict(size=100),
)
VARIANTS = {
    "deep": dict(mesh=dict(size=75), bars=[dict(name="tie", y=70, area=1000, fy=500)]),
    "pile_cap": PILE_CAP,
    "slender": SLENDER,
    "two_openings": TWO_OPENINGS,
}
# A short cut across each main tie, where a designer would check it.
MAIN_TIES = {
    "deep": [((1200, 0), (1200, 200))],
    "pile_cap": [((1350, 0), (1350, 200))],
    "corbel": [((400, 960), (400, 1040))],
    "squat_wall": [((0, 50), (200, 50))],
    "dapped_end": [((1400, 0), (1400, 120)), ((290, 420), (290, 455))],
    "continuous": [((1700, 0), (1700, 140)), ((3200, 1060), (3200, 1200))],
    "openings": [((2200, 0), (2200, 180))],
    "pier_cap": [((4000, 3150), (4000, 3400))],
}
KINDS = [*list(MAIN_TIES)[:4], *(pytest.param(name, marks=slow) for name in list(MAIN_TIES)[4:])]


@pytest.fixture(scope="module")
def solved(beam, example):
    return cache(lambda name: beam(**VARIANTS[name]) if name in VARIANTS else example(name))


def axis_of(member):
    return shapely.LineString([member.start, member.end])


def direction(member):
    return np.subtract(member.end, member.start) / axis_of(member).length


def assert_is_sound(result, step=None):
    """It balances the solved loads, within the concrete, with its ties on steel. In SI units."""
    truss, model = result.strut_and_tie(step), result.raw.model
    step = result.peak_step if step is None else step
    largest = max(abs(member.force) for member in truss.members)
    left = np.array([np.add(node.load, node.reaction) for node in truss.nodes])
    concrete = concrete_shape(model.geometry).buffer(1.0)
    depth = np.ptp(result.raw.layout.nodes, axis=0).min()
    for member in truss.members:
        first, second = member.nodes
        assert (member.start, member.end) == (truss.nodes[first].place, truss.nodes[second].place)
        left[first] += member.force * direction(member)
        left[second] -= member.force * direction(member)
        assert concrete.covers(axis_of(member))
        assert (member.force < 0) == (member.kind == "strut") == (member.width is not None)
        assert bool(member.bars) == (member.kind == "tie")
        own = [shapely.LineString(bar.points) for bar in model.bars if bar.name in member.bars]
        if own and not any(web.name in member.bars for web in model.web_steel):
            # The resultant of layers or of stirrups lies between them.
            assert shapely.union_all(own).buffer(0.2 * depth).covers(axis_of(member))
    assert np.abs(left).max() < 1e-6 * largest
    reactions = result.raw.curve.reactions[step].sum(axis=0) / 1000
    found = np.sum([node.reaction for node in truss.nodes], axis=0)
    assert found == pytest.approx(reactions, abs=0.02 * largest)
    assert 0 <= truss.concrete_tension <= 0.5


@pytest.mark.parametrize("name", KINDS)
def test_it_is_small_and_sound(solved, name):
    assert_is_sound(solved(name))
    truss = solved(name).strut_and_tie()
    assert len(truss.members) <= 40
    assert all(member.kind != "concrete tie" for member in truss.members)
    for first, second in combinations(map(axis_of, truss.members), 2):
        assert (first.buffer(1.0) & second).length < 30, "one member lies on another"


@pytest.mark.parametrize("name", KINDS)
def test_main_ties_carry_what_a_cut_finds_in_the_steel(solved, name):
    result = solved(name)
    for line in MAIN_TIES[name]:
        in_steel = max(result.cut(*line).bars, key=lambda bar: bar.force)
        crossed = [
            member
            for member in result.strut_and_tie().members
            if in_steel.name in member.bars and axis_of(member).intersects(shapely.LineString(line))
        ]
        bars = [bar.force for bar in result.cut(*line).bars if bar.name in crossed[0].bars]
        assert crossed[0].force == pytest.approx(sum(bars), rel=0.15)


def test_a_deep_beam_is_two_struts_and_a_tie(solved):
    result = solved("deep")
    truss, reaction = result.strut_and_tie(), result.capacity / 2
    (tie,) = (member for member in truss.members if member.force > 0)
    left, top, right = (member for member in truss.members if member.force < 0)
    assert (*tie.start, *tie.end) == pytest.approx((200, 70, 2200, 70))
    assert tie.bars == ("tie",)
    # Each half of the load acts at a quarter point of its plate.
    assert (top.start[0], top.end[0]) == pytest.approx((1125, 1275))
    assert tie.force == pytest.approx(reaction * 925 / (top.start[1] - 70), rel=0.005)
    assert -left.force == pytest.approx(np.hypot(reaction, tie.force), rel=0.005)
    assert right.force == pytest.approx(left.force)
    assert left.stress_ratio * 30 * left.width * 250 == pytest.approx(-1000 * left.force)
    middle = result.probe(*axis_of(left).centroid.coords[0])
    assert left.stress_ratio * 30 == pytest.approx(-middle.principal_stress[1], rel=0.35)
    assert truss.concrete_tension < 0.1


def test_a_corbel_hangs_its_load_from_the_top_tie(solved):
    result = solved("corbel")
    truss = result.strut_and_tie()
    (number,) = (index for index, node in enumerate(truss.nodes) if any(node.load))
    node = truss.nodes[number]
    vertical = result.capacity / np.hypot(1, 0.2)
    assert node.load[0] == pytest.approx(0.2 * vertical, rel=0.005)
    assert 0 < -node.load[1] - vertical < 10  # kN: the member's weight comes to this node too
    assert node.place[1] == pytest.approx(1000)
    assert sorted(m.kind for m in truss.members if number in m.nodes) == ["strut", "tie"]


def test_the_reactions_of_a_wall_resist_its_overturning(solved):
    result = solved("squat_wall")
    base = [node for node in result.strut_and_tie().nodes if any(node.reaction)]
    assert all(node.place[1] == pytest.approx(0, abs=1e-3) for node in base)
    moment = sum((node.place[0] - 1500) * node.reaction[1] for node in base)
    assert moment == pytest.approx(result.capacity * 2150, rel=0.01)


def test_a_slender_beam_needs_its_stirrups(solved):
    result = solved("slender")
    assert_is_sound(result)
    links = [member for member in result.strut_and_tie().members if member.bars == ("links",)]
    assert 2 <= len(links) <= 6
    assert all(link.start[0] == pytest.approx(link.end[0]) for link in links)
    assert max(link.force for link in links) > 0.5 * result.capacity / 2


@pytest.mark.parametrize("name", ["two_openings", pytest.param("openings", marks=slow)])
def test_it_goes_round_two_openings_without_a_tangle(solved, name):
    result = solved(name)
    assert_is_sound(result)
    truss = result.strut_and_tie()
    assert truss.concrete_tension < 0.25
    struts = [axis_of(member) for member in truss.members if member.kind == "strut"]
    assert not any(first.crosses(second) for first, second in combinations(struts, 2))
    openings = concrete_shape(result.raw.model.geometry).interiors
    assert len(openings) == 2
    for centre in (opening.centroid for opening in openings):
        above = shapely.LineString([centre, (centre.x, 10_000)])
        assert any(strut.crosses(above) for strut in struts)
    line = (2000, 0), (2000, 180)
    (tie,) = (m for m in truss.members if m.bars and axis_of(m).crosses(shapely.LineString(line)))
    assert tie.force == pytest.approx(sum(bar.force for bar in result.cut(*line).bars), rel=0.15)


@slow
def test_a_dapped_end_lifts_its_reaction_on_hangers_and_the_diagonal_bar(solved):
    result = solved("dapped_end")
    across = shapely.LineString([(300, 380), (560, 380)])
    ties = [m for m in result.strut_and_tie().members if m.bars and axis_of(m).crosses(across)]
    lifted = sum(tie.force * abs(direction(tie)[1]) for tie in ties)
    assert len(ties) == 2
    assert lifted == pytest.approx(result.capacity * 2000 / 3270, rel=0.15)


@slow
def test_a_hammerhead_meets_its_column_in_two_nodes(solved):
    result = solved("pier_cap")
    across = shapely.LineString([(3100, 700), (4900, 700)])
    legs = [m for m in result.strut_and_tie().members if axis_of(m).crosses(across)]
    half = result.raw.curve.reactions[result.peak_step, 0, 1] / 2000
    assert [leg.force for leg in legs] == pytest.approx([-half, -half], rel=0.01)


@slow
def test_hung_load_is_lifted_into_the_arch(example):
    result = example("hung_load")
    assert_is_sound(result)
    ties = [member for member in result.strut_and_tie().members if member.force > 0]
    lifted = sum(tie.force for tie in ties if abs(direction(tie)[1]) > 0.99 and tie.start[1] < 100)
    weight = 2.4 * 9.81 * 4 * 2 * 0.2  # kN, which the truss takes at its loaded nodes
    assert lifted == pytest.approx(result.capacity + weight, rel=0.01)


def test_it_is_in_the_units_of_the_model(example):
    result = example("g33s31")
    truss = result.strut_and_tie()
    (tie,) = (member for member in truss.members if member.force > 0)
    assert (*tie.start, *tie.end) == pytest.approx((2, 1, 26, 1))
    assert -sum(node.load[1] for node in truss.nodes) == pytest.approx(result.capacity, rel=0.005)
    assert tie.steel_force == pytest.approx(result.cut(x=14).bars[0].force, rel=0.1)


def test_where_no_truss_is_fair_it_says_why(solved, beam):
    unreinforced = beam(bars=[], mesh=dict(size=100))
    for result, step, reason in (
        (solved("deep"), 0, "Nothing loads"),
        (solved("deep"), 1, "No fair truss exists.* uncracked"),
        (unreinforced, None, "leave 100% of its tension to the concrete"),
    ):
        with pytest.raises(deepbeam.NotApplicable, match=reason):
            result.strut_and_tie(step)
    with pytest.raises(deepbeam.InputError, match="there is no step"):
        solved("deep").strut_and_tie(10_000)


@slow
def test_prestress_alone_is_not_passed_off_as_a_truss(example):
    with pytest.raises(deepbeam.NotApplicable):
        example("prestressed").strut_and_tie(0)
    assert_is_sound(example("prestressed"))


@slow
@pytest.mark.parametrize(
    "changes",
    [
        dict(supports=[dict(x=x, plate=200, stiffness="200 kN/mm") for x in (200, 2200)]),
        dict(loads=[dict(x=1200, pad=400, force=100, moment="5 kN m")]),
        dict(loads=[dict(x=1200, plate=300, force=100, bearing_width=150)]),
    ],
    ids=["springs", "moment", "narrow bearing"],
)
def test_it_takes_any_kind_of_load_and_support(beam, changes):
    assert_is_sound(beam(**VARIANTS["deep"], **changes))


@slow
def test_random_members_have_sound_trusses():
    declined = []
    for seed in range(100, 110):
        result = deepbeam.Model(**realistic_member(seed)).run()
        try:
            assert_is_sound(result)
        except deepbeam.NotApplicable as reason:
            declined.append((seed, str(reason)))
    assert len(declined) <= 1, declined


@slow
@pytest.mark.parametrize(("name", "reason"), [("dapped_end", "notched"), ("openings", "opening")])
def test_the_arch_gives_way_to_it(solved, name, reason):
    with pytest.raises(deepbeam.NotApplicable, match=f"{reason}.*strut-and-tie"):
        solved(name).arch()
