import matplotlib
import numpy as np
import pytest
import shapely
from matplotlib.colors import to_hex, to_rgb

from deepbeam.views.colours import Colours, colour_scale
from deepbeam.views.marks import outlines, ribbon


def test_a_ribbon_keeps_its_width_round_a_corner():
    left, right = ribbon(np.array([[0.0, 0], [10, 0], [10, 10]]), 2.0)
    assert shapely.Polygon([*left, *right[::-1]]).area == pytest.approx(20 * 2)


def test_outlines_go_round_the_member_and_its_hole():
    nodes = np.array([[x, y] for y in range(4) for x in range(4)])
    cells = np.array([[k, k + 1, k + 5, k + 4] for k in (0, 1, 2, 4, 6, 8, 9, 10)])
    assert sorted(shapely.Polygon(nodes[loop]).area for loop in outlines(cells)) == [1, 9]


def test_compression_is_blue_and_tension_red():
    scale = colour_scale("stress", -31.0, 4.0)
    assert scale.edges[0] <= -31 and scale.edges[-1] >= 4 and 0 in scale.edges
    for value in (-99.0, -31.0, -0.1, 0.1, 4.0, 99.0):
        red, _, blue = to_rgb(scale.colours[scale.band(np.array(value))])
        assert (red > blue) == (value > 0)


def test_a_field_of_zeros_still_has_a_scale():
    assert (np.diff(colour_scale("stress", 0.0, 0.0).edges) > 0).all()


@pytest.mark.parametrize(("low", "high"), [(-31, 0.2), (0, 4), (-10, -9), (900, 1000)])
def test_a_field_of_one_sign_uses_the_whole_range_of_colour(low, high):
    greys = matplotlib.colormaps["gray"]
    scale = colour_scale("stress", low, high, asked=Colours(greys))
    ends = scale.band(np.array([low, high - 1e-9]))
    assert [scale.colours[band] for band in ends] == [to_hex(greys(0.0)), to_hex(greys(1.0))]
    ours = colour_scale("stress", low, high).colours
    weak, strong = (to_rgb(ours[band]) for band in (ends if low >= 0 else ends[::-1]))
    assert sum(weak) > 2.7 and sum(strong) < 0.8 and (strong[0] > strong[2]) == (low >= 0)


@pytest.mark.parametrize(
    "clim", [(-30, 3), (-0.7, 0.2), (1, 2), (-31.4, 2.72), (None, 3.3), (-7, None), (50, None)]
)
def test_a_limit_that_is_asked_for_is_kept(clim):
    edges = colour_scale("stress", -20, 5, asked=Colours.of(None, clim)).edges
    assert len(edges) > 5 and np.diff(edges) == pytest.approx(abs(edges[1] - edges[0]))
    low, high = clim
    assert edges[0] <= -20 if low is None else edges[0] == pytest.approx(low)
    assert edges[-1] >= 5 if high is None else edges[-1] == pytest.approx(high)
