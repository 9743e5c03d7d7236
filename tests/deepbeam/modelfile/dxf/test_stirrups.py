"""Stirrups from a layer are those that a spacing would give."""

import numpy as np
import pytest
from pytest import approx

from deepbeam.design.member.drawn_stirrups import with_drawn_stirrups

STEEL = dict(legs=2, diameter=8, fy=500)
DRAWN = dict(layer="LINKS", **STEEL)


def upright(sheet, xs, bottom=40, top=860):
    for x in xs:
        sheet.line((x, bottom), (x, top), "LINKS")


def entries(sheet):
    return with_drawn_stirrups(sheet.model(stirrups=[DRAWN])._whole).bar_entries[1:]


def test_drawn_stirrups_are_the_typed_ones(sheet):
    upright(sheet, range(75, 2400, 150))
    typed = {"from": 75, "to": 2325, "spacing": 150, "cover": 36, **STEEL}
    drawn, spaced = (sheet.model(stirrups=[own]).resolve().bars for own in (DRAWN, typed))
    for own, other in zip(drawn, spaced, strict=True):
        assert np.array(own.points) == approx(np.array(other.points))
        assert vars(own) | {"points": ()} == vars(other) | {"points": ()}
    assert {(own.spacing, own.cover) for own in entries(sheet)} == {(150, 36)}


def test_the_spacing_is_the_wider_gap_within_a_group(sheet):
    upright(sheet, [100, 200, 300, 500, 2000, 2250], 0, 900)
    assert [own.spacing for own in entries(sheet)] == [100, 100, 200, 200, 250, 250]
    assert {own.cover for own in entries(sheet)} == {None}


def test_level_bars_are_spaced_along_y(sheet):
    for y in (300, 480, 660):
        sheet.line((50, y), (2350, y), "LINKS")
    assert {(own.spacing, own.cover) for own in entries(sheet)} == {(180, 46)}


@pytest.mark.parametrize(
    "more", [dict(spacing=150), dict(ratio=0.002), dict(angle=45), dict(cover=30), dict(to=900)]
)
def test_keys_that_would_place_them_are_refused(sheet, more):
    upright(sheet, [500])
    sheet.refuses(f"`{next(iter(more))}` does not go with `layer`", stirrups=[DRAWN | more])


@pytest.mark.parametrize(
    ("points", "message"),
    [
        ([(508, 40), (508, 860)], "only 8 mm apart"),
        ([(700, 40), (700, 990)], "outside the concrete"),
        ([(700, 40), (870, 40), (870, 860), (700, 860), (700, 40)], "is closed"),
    ],
)
def test_a_fault_among_them_is_named(sheet, points, message):
    upright(sheet, [500])
    sheet.path(points, "LINKS")
    sheet.refuses(rf"stirrups\[1\].*{message}", stirrups=[DRAWN])
