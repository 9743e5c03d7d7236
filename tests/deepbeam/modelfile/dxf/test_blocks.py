"""Only what CAD shows is read, and it is where CAD shows it."""

import math

import pytest
import shapely
from ezdxf.xclip import XClip
from pytest import approx

from mesh.geometry import Circle

UPPER = ((40, 140), (2360, 140))


def test_an_invisible_line_or_block_is_not_steel(sheet):
    sheet.line(*UPPER, invisible=1)
    sheet.line((40, 200), (2360, 200), block="A", invisible=1)
    sheet.insert("A")
    sheet.line((40, 260), (2360, 260), block="B")
    sheet.insert("B", invisible=1)
    assert sheet.others() == []


@pytest.mark.parametrize("is_nested", [False, True])
@pytest.mark.parametrize(("state", "shown"), [("freeze", []), ("off", [UPPER])])
def test_a_frozen_layer_hides_a_block_and_one_that_is_off_does_not(sheet, state, shown, is_nested):
    getattr(sheet.document.layers.add("Old"), state)()
    sheet.line(*UPPER, block="A")
    sheet.line((40, 200), (2360, 200), "0", block="A")
    sheet.insert("A", layer="OLD", block="B" if is_nested else None)
    sheet.insert("B")
    assert sheet.others() == shown


def test_layer_0_in_a_block_is_the_layer_of_the_insert(sheet):
    sheet.document.layers.get("0").freeze()
    sheet.line(*UPPER, "0", block="A")
    sheet.insert("A", layer="0", block="B")
    sheet.insert("B")
    sheet.line((40, 200), (2360, 200), block="C")
    sheet.insert("C", layer="0")
    assert sheet.others() == [UPPER]


@pytest.mark.parametrize(("state", "cure"), [("freeze", "frozen.*Thaw"), ("off", "off.*Turn it")])
def test_a_named_layer_that_is_not_shown_is_refused(sheet, state, cure):
    getattr(sheet.document.layers.add("TIE"), state)()
    sheet.refuses(rf'bars\[1\].layer: in beam.dxf, layer "TIE" is {cure}')


@pytest.mark.parametrize(
    ("inner", "outer", "expected"),
    [
        (dict(rotation=-90), dict(xscale=2), ((1000, 400), (1400, 400))),
        (dict(rotation=-90), dict(xscale=-2), ((600, 400), (1000, 400))),
        (dict(rotation=-90), dict(extrusion=(0, 0, -1)), ((800, 400), (1000, 400))),
        (dict(yscale=-1), dict(rotation=90, yscale=3), ((1000, 400), (1600, 400))),
        (dict(rotation=-30), dict(xscale=3), ((1000, 400), (1300, 400 + 100 * 3**0.5))),
    ],
)
def test_nested_blocks_are_placed_from_the_inside_out(sheet, inner, outer, expected):
    sheet.line((50, 70), (50, 270), "0", block="BAR")
    sheet.block("BAR").block.dxf.base_point = (50, 70)
    sheet.insert("BAR", (5, 9), "0", block="CAGE", **inner)
    sheet.block("CAGE").block.dxf.base_point = (5, 9)
    sheet.insert("CAGE", (-1000 if "extrusion" in outer else 1000, 400), **outer)
    ((start, end),) = sheet.others()
    assert (*start, *end) == approx((*expected[0], *expected[1]), abs=1e-3)


def test_an_array_is_spaced_by_the_block_that_holds_it_and_not_by_its_own_scale(sheet):
    sheet.line((0, 0), (0, 100), "0", block="BAR")
    sheet.insert("BAR", layer="0", block="ROW", xscale=5, column_count=3, column_spacing=100)
    sheet.insert("ROW", (500, 200), xscale=2, yscale=3)
    assert sheet.others() == [((x, 200), (x, 500)) for x in (500, 700, 900)]


def test_a_circle_stays_round_in_a_mirrored_block_and_not_in_a_stretched_one(sheet):
    sheet.block("DUCT").add_circle((100, 0), 50)
    sheet.insert("DUCT", (800, 500), "HOLES", xscale=-2, yscale=2)
    sheet.insert("DUCT", (1500, 500), "HOLES", xscale=2)
    circle, ellipse = sheet.holes()
    assert circle == Circle((600, 500), 200)
    assert shapely.Polygon(ellipse).bounds == approx((1600, 450, 1800, 550))
    assert shapely.Polygon(ellipse).area == approx(math.pi * 100 * 50, rel=0.01)


def clipped(insert, corners):
    clip = XClip(insert)
    clip.set_block_clipping_path(corners)
    return clip


def test_a_clip_hides_and_shortens_bars_until_it_is_turned_off(sheet):
    sheet.line((0, 0), (2000, 0), block="A")
    sheet.line((0, 100), (2000, 100), block="A")
    clip = clipped(sheet.insert("A", (200, 300)), [(-10, 0), (1500, 50)])
    assert sheet.others() == [((200, 300), (1700, 300))]
    clip.disable_clipping()
    assert len(sheet.others()) == 2


def test_an_inverted_clip_within_another_clip(sheet):
    sheet.line((0, 0), (1000, 0), block="A")
    inner = clipped(sheet.insert("A", block="B"), [(200, -50), (300, 50)])
    inner.invert_clipping_path(ignore_acad_compatibility=True)
    clipped(sheet.insert("B", (100, 300), xscale=2), [(100, -50), (900, 50)])
    assert sheet.others() == [((300, 300), (500, 300)), ((700, 300), (1900, 300))]


def test_a_rectangle_that_clips_a_turned_block_is_square_to_the_drawing(sheet):
    sheet.line((0, 0), (800, 0), block="A")
    insert = sheet.insert("A", (100, 200), rotation=45)
    inverse = insert.matrix44()
    inverse.inverse()
    clipped(insert, [(0, 0), (400, 900)]).get_spatial_filter().set_inverse_insert_matrix(inverse)
    assert sheet.others() == [((100, 200), (400, 500))]


def test_a_clipped_array_and_a_layer_that_is_clipped_away_are_refused(sheet):
    sheet.line(*UPPER, "TOP", block="A")
    insert = sheet.insert("A")
    clipped(insert, [(0, 500), (100, 600)])
    top = [dict(layer="TOP", area=400, fy=500)]
    sheet.refuses("clipped away", bars=top)
    insert.grid((2, 1), (100, 0))
    sheet.refuses('array of block "A" is clipped', bars=top)


@pytest.mark.parametrize(
    ("side", "corners", "layer", "message"),
    [
        (30_000, 0, "0", "900000002 parts"),
        (440, 400, "UNUSED", "77440004 vertices"),
        (100, 2, "TIE", 'layer "TIE" has 10001 parts'),
        (40, 400, "TIE", 'layer "TIE" has 640000 vertices'),
    ],
)
def test_an_array_is_counted_before_it_is_expanded(sheet, side, corners, layer, message):
    if corners:
        sheet.block("A").add_lwpolyline([(x, x % 2) for x in range(corners)])
    sheet.insert("A", layer=layer).grid((side, side), (10, 10))
    sheet.refuses(message)


def test_blocks_of_many_blocks_are_counted_before_they_are_expanded(sheet):
    for level in range(9):
        for _ in range(30):
            sheet.insert(f"B{level + 1}", block=f"B{level}")
    sheet.insert("B0")
    sheet.refuses("The limit is 200000")


def test_nesting_past_the_limit_says_so(sheet):
    sheet.line(*UPPER, block="B10")
    for level in range(10):
        sheet.insert(f"B{level + 1}", block=f"B{level}")
    sheet.insert("B1")
    assert sheet.others() == [UPPER]
    sheet.insert("B0")
    sheet.refuses('nested more than 10 deep, from "B0" down to "B10"')


def test_a_block_in_itself_is_named(sheet):
    sheet.insert("A", block="B")
    sheet.insert("B", block="A")
    sheet.insert("A")
    sheet.refuses('block "A" is nested in itself')


def test_a_block_whose_lines_are_on_no_named_layer_is_not_lost(sheet):
    sheet.line(*UPPER, "REBAR", block="A")
    sheet.insert("A")
    sheet.refuses('block "A" is inserted on layer "TIE", but its lines are on layer "REBAR"')
    both = [dict(layer=layer, count=2, diameter=16, fy=500) for layer in ("TIE", "REBAR")]
    assert sheet.others(bars=both) == [UPPER]
