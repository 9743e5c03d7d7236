"""The free body along a crack, against statics and closed forms."""

from dataclasses import replace

import numpy as np
import pytest

import deepbeam

RATIO, FY = 0.002, 300


@pytest.fixture(scope="module")
def smeared(beam):
    return beam(stirrups=[dict(ratio=RATIO, fy=FY, fu=FY)])


def test_the_shares_add_up_to_the_reaction_at_every_stage(smeared):
    for share in (0.1, 0.6, 1.0):
        step = smeared.step_at(share * smeared.capacity)
        body = smeared.free_body(step=step)
        assert list(body.shares) == ["compression zone", "crack", "stirrups", "bars"]
        assert pytest.approx(smeared.curve.load[step] / 2, rel=0.005) == body.V
        assert sum(body.shares.values()) == pytest.approx(body.V, rel=1e-4)
        assert body.shares["bars"] == pytest.approx(0, abs=1e-9)  # they are level
        sideways = sum(force[:, 0].sum() for force in body.forces.values())
        assert abs(sideways) < 0.005 * body.V


def test_the_critical_crack_runs_from_the_support_to_the_load(smeared):
    body = smeared.free_body()
    (foot, bottom), (head, top) = body.points[[0, -1]]
    assert (bottom, top) == pytest.approx((0, 900)) and 300 < foot < 600 and 900 < head <= 1050
    assert body.opening.max() > 0.5


def test_the_crack_carries_no_more_than_its_tensile_strength_allows(smeared):
    steps = range(1, smeared.peak_step + 1, 5)
    carried = [smeared.free_body(step=step).shares["crack"] for step in steps]
    run = np.ptp(smeared.free_body().points[:, 0])
    assert min(carried) >= 0 and max(carried) < smeared.raw.model.concrete.ft * 250 * run / 1000
    assert 0 < carried[-1] < max(carried) / 2  # it softens as it opens


def test_uncracked_concrete_carries_all_the_shear(smeared):
    body = smeared.free_body(step=1)
    assert not body.opening.any() and not body.shares["crack"]
    assert body.shares["compression zone"] == pytest.approx(body.V, rel=0.03)


def test_smeared_stirrups_that_yield_carry_their_strength(smeared):
    body = smeared.free_body([(600, 300), (850, 600)])  # in the strut, from side to side of it
    in_web = (body.points[:, 1] > 300) & (body.points[:, 1] < 600)
    carried = -body.forces["stirrups"][in_web, 1].sum()
    assert carried == pytest.approx(RATIO * FY * 250 * 250 / 1000, rel=0.15)


def test_separate_stirrups_that_yield_carry_their_strength(beam):
    legs = [dict(points=[[x, 30], [x, 870]], area=40, fy=FY, fu=FY) for x in (620, 740)]
    stirrups = dict(area=40, spacing=120, fy=FY, fu=FY, from_=620, to=740)
    tie = dict(y=70, area=2000, fy=500)
    line = [(350, 0), (1000, 800)]
    body = beam(stirrups=[stirrups]).free_body(line)
    assert body.shares["stirrups"] == pytest.approx(2 * 40 * FY / 1000, rel=0.01)
    body = beam(bars=[tie, *legs]).free_body(line)
    assert body.shares["bars"] == pytest.approx(2 * 40 * FY / 1000, rel=0.01)


def test_a_mirror_image_has_the_same_shares_and_slip(smeared):
    line = np.array([(400, 10), (1000, 800)])
    left, right = smeared.free_body(line), smeared.free_body(line * [-1, 1] + [2400, 0])
    assert right.shares == pytest.approx(left.shares, rel=1e-3, abs=1e-6)
    assert right.slip == pytest.approx(left.slip, abs=0.02 * np.abs(left.slip).max())
    assert smeared.free_body(line[::-1]).shares == pytest.approx(left.shares)


@pytest.mark.parametrize("elements", ["regular", "triangles"])
def test_a_spread_load_divides_at_the_cut(beam, elements):
    result = beam(
        loads=[dict(from_=200, to=2200, force=200)],
        analysis=dict(type="linear", self_weight=False),
        mesh=dict(elements=elements, size=110),
    )
    for x in (640, 700, 935):
        body = result.free_body([(400, -50), (500, 400), (x, 700)])
        assert pytest.approx(100 * (1200 - x) / 1000, rel=0.005) == body.V
        assert sum(body.shares.values()) == pytest.approx(body.V, rel=1e-4)


def test_opening_and_slip_are_the_jump_in_displacement(beam):
    """The right part is moved away and down, with no stress."""
    raw = beam(analysis=dict(type="linear"), mesh=dict(size=50), loads=[dict(x=1300, force=1)]).raw
    layout, step = raw.layout, raw.steps[-1]
    moved = np.outer(layout.nodes[:, 0] > 720, [0.8, -0.3])
    corners = moved[layout.cells[layout.point_cell]].reshape(-1, 8)
    strain = np.einsum("pij,pj->pi", layout.point_strain_matrix, corners)
    frame = raw.frame(step)
    cracked = replace(frame, strain=frame.strain + strain, crack_width=1.0 * (strain[:, 0] > 1e-9))
    result = deepbeam.Result(replace(raw, stored=raw.stored | {step: cracked}))
    body = result.free_body([(720, 0), (720, 900)])
    assert body.opening[3:-3] == pytest.approx(0.8, rel=0.03)
    assert body.slip[3:-3] == pytest.approx(0.3, rel=0.03)
    assert not result.free_body([(900, 0), (900, 900)]).opening.any()


def test_a_wall_and_a_corbel_are_cut_free_with_their_loads(example):
    for name, share in (("squat_wall", 1), ("corbel", 1 / np.hypot(1, 0.2))):
        result = example(name)
        assert pytest.approx(share * result.capacity, rel=0.01) == result.free_body().V


@pytest.mark.parametrize("heights", [(550, 1050), (0, 1600), (1000, 600)])
def test_a_cut_on_the_face_of_a_column_has_the_shear_of_its_corbel(example, heights):
    result = example("corbel")
    body = result.free_body([(400, y) for y in heights])
    assert body.direction == (0, 1) and body.slip.mean() > 0
    assert body.points[[0, -1], 1] == pytest.approx([550, 1050])
    assert pytest.approx(result.capacity / np.hypot(1, 0.2), rel=0.01) == body.V
    assert result.free_body([(0, 1300), (400, 1300)]).direction[1] == 0  # the column itself


def test_a_drawn_line_goes_straight_on_to_the_faces(smeared):
    ends = smeared.free_body([(350, 100), (400, 200)]).points[[0, -1]]  # the end face is nearer
    assert ends == pytest.approx(np.array([(350, 0), (400, 900)]))
    head = smeared.free_body([(800, 0), (1100, 700)]).points[-1]  # under the load's plate
    assert head == pytest.approx((1050, 900), abs=0.1)


def test_a_crack_is_given_by_itself_or_its_number_in_the_models_units(example):
    result = example("g33s31")
    crack = max(result.cracks(), key=lambda crack: crack.width)
    body = result.free_body(crack)
    assert result.free_body(crack.number).shares == body.shares
    assert pytest.approx(result.capacity / 2, rel=0.01) == body.V
    assert body.points[:, 1].max() == pytest.approx(9)
    assert body.opening.max() == pytest.approx(crack.width, rel=0.25)


@pytest.mark.parametrize(
    ("crack", "message"),
    [
        (99, "there is no crack 99"),
        ("widest", "give a crack, its number, or points"),
        ([(600, 300)], "give a crack, its number, or points"),
        ([(600, 1000), (700, 1200)], "misses the concrete"),
        ([(400, 0), (900, 0)], "runs along a face"),
        ([(0, 450), (2400, 450)], "runs along the member's axis"),
        ([(0.4, 0), (1.0, 0.9)], "cuts off less than an element"),
        ([(400, 100), (800, 500), (800, 200), (400, 600)], "turns back on itself"),
    ],
)
def test_a_bad_line_gets_a_message(smeared, crack, message):
    with pytest.raises(deepbeam.InputError, match=message):
        smeared.free_body(crack)


def test_a_member_with_no_crack_says_so(beam):
    with pytest.raises(deepbeam.NotApplicable, match="has no crack"):
        beam(analysis=dict(type="linear")).free_body()
