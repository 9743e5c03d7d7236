"""One bar counts once, however it is drawn."""

import pytest
import shapely


@pytest.mark.parametrize(
    "points",
    [[(2360, 80), (40, 80)], [(40, 80), (900, 80), (2360, 80)], [(40, 80.01), (2360.1, 80)]],
)
def test_a_whole_copy_counts_once(sheet, points):
    sheet.path(points)
    assert sheet.others() == []


@pytest.mark.parametrize(
    ("paths", "place"),
    [
        ([[(300, 80), (2100, 80)]], "1200, 80"),
        ([[(2380, 80), (2000, 80)]], "2180, 80"),
        ([[(2360, 80), (2000, 80)]], "2180, 80"),  # there, and part of the way back
        ([[(40, 80), (900, 80)], [(900, 80), (2360, 80)]], r"\d+, 80"),
        ([[(40, 81), (2360, 83)]], "1200, 8"),
        ([[(40, 96), (2360, 96)]], "1200, 80"),  # its two edges
        ([[(500, 300), (1500, 300), (1500, 600)], [(1500, 400), (1500, 800)]], "1500, 500"),
    ],
)
def test_lines_that_run_together_are_refused_with_their_place(sheet, paths, place):
    for points in paths:
        sheet.path(points)
    sheet.refuses(rf"two lines lie .* at \({place}.*put one on another layer")


@pytest.mark.parametrize("radius", [30, 100, 400])
@pytest.mark.parametrize("angles", [(10, 70), (33, 140), (0, 45)])
def test_an_arc_on_an_arc_is_refused(sheet, radius, angles):
    for own in ((0, 90), angles):
        sheet.space.add_arc((1000, 300), radius, *own, dxfattribs=dict(layer="TIE"))
    sheet.refuses("two lines lie")


@pytest.mark.parametrize("thickness", [8, 16, 40])
@pytest.mark.parametrize("ends", ["flat", "round"])
@pytest.mark.parametrize("bend", [[], [(2000, 700)]])
def test_a_bar_drawn_as_its_outline_is_refused(sheet, thickness, ends, bend):
    centre = shapely.LineString([(200, 300), (2000, 300), *bend])
    sheet.path(centre.buffer(thickness / 2, cap_style=ends).exterior.coords)
    sheet.refuses("one line along its centre")
    sheet.refuses("one line along its centre", bars=[dict(layer="TIE", area=400, fy=500)])


def test_bars_that_are_close_or_cross_or_loop_are_all_read(sheet):
    paths = [
        ((40, 116), (2360, 116)),  # 20 mm clear
        ((100, 200), (2300, 300)),
        ((100, 300), (2300, 200)),
        ((200, 500), (900, 500), (900, 600), (200, 600), (200, 500)),
    ]
    for points in paths:
        sheet.path(points)
    sheet.path([(1200, 500), (2200, 500, 1), (2200, 580), (2100, 580)])  # a hook
    *found, hooked = sheet.others()
    assert shapely.MultiLineString(found).equals(shapely.MultiLineString(paths))
    assert (hooked[0], hooked[-1]) == ((1200, 500), (2100, 580))


def test_bars_on_two_layers_may_lap(sheet):
    sheet.line((600, 80), (1800, 80), "MORE")
    bars = [dict(layer=layer, area=400, fy=500) for layer in ("TIE", "MORE")]
    assert sheet.others(bars=bars) == [((600, 80), (1800, 80))]
