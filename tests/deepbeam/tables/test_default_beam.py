import pytest

from deepbeam import InputError, Model
from deepbeam.tables.members.default_beam import default_beam, shear_share
from validation.criteria import describe

ROW = dict(depth=500, effective_depth=450, width=200, shear_span=600, fc=30, rho=0.02, fy=500)


def seen(**more):
    return describe(Model.from_dict(default_beam(ROW | more)).resolve())


def test_the_beam_has_the_rows_properties():
    beam = seen(rho_v=0.002, fyv=400, rho_h=0.003, fyh=420, load_plate=80, support_plate=120)
    assert (beam.effective_depth, beam.shear_span, beam.rho) == pytest.approx((450, 600, 0.02))
    assert (beam.rho_v, beam.fyv, beam.rho_h, beam.fyh) == pytest.approx((0.002, 400, 0.003, 420))
    assert (beam.load_plate, beam.support_plate) == pytest.approx((80, 120))


def test_span_and_top_steel_are_used_when_given():
    beam = seen(span=2000, As_top=400, top_depth=40, fy_top=300)
    assert (beam.span, beam.top_area, beam.top_depth, beam.top_fy) == pytest.approx(
        (2000, 400, 40, 300)
    )


@pytest.mark.parametrize(
    ("more", "loads", "share"),
    [
        ({}, 2, 0.5),
        ({"loads": 1}, 1, 0.5),
        ({"span": 1200}, 1, 0.5),
        ({"span": 2400, "loads": 1}, 1, 0.75),
    ],
)
def test_the_shear_follows_from_statics(more, loads, share):
    assert len(default_beam(ROW | more)["loads"]) == loads
    assert shear_share(ROW | more) == pytest.approx(share)


@pytest.mark.parametrize(
    ("more", "words"),
    [({"span": 900}, "too short"), ({"rho_v": 0.002}, "fyv"), ({"loads": 3}, "1 or 2")],
)
def test_contradictions_are_refused(more, words):
    with pytest.raises(InputError, match=words):
        default_beam(ROW | more)
