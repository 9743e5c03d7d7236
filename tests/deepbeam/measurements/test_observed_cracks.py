import ezdxf
import numpy as np
import pytest
from PIL import Image
from pytest import approx

import deepbeam
from deepbeam.measurements.cracks import compare_cracks
from deepbeam.views.layers.pose import Elevation
from tests.deepbeam.views import boxes


def scores(prism, observed, computed, region=None):
    """Of lines in the model's units."""
    mm = {"SI": 1, "US": 25.4}[prism.units]
    seen = [mm * np.array(line, float) @ [1, 1j] for line in observed]
    ours = [mm * np.array(line, float) for line in computed]
    found = compare_cracks(
        Elevation(prism.raw), 1, seen, ours, region and mm * np.array(region), None
    )
    return found.observed_to_computed, found.computed_to_observed, found.distance


def upright(x, top=400):
    return [(x, 0), (x, top)]


def test_distances_have_their_closed_forms(prism):
    assert scores(prism, [upright(300)], [upright(330)]) == approx((30, 30, 30))
    # The upper half of ours is on average 100 from the tip of a crack that stops half way.
    assert scores(prism, [upright(300, 200)], [upright(300)]) == approx((0, 50, 25), abs=1e-3)
    # Lines that part at 45 degrees.
    there, back, _ = scores(prism, [[(300, 0), (700, 400)]], [upright(300)])
    assert (there, back) == approx((200, 200 / np.sqrt(2)))


def test_neither_many_lines_nor_many_points_improve_the_score(prism):
    everywhere = [upright(x) for x in range(100, 1000, 100)]
    assert scores(prism, [upright(500)], everywhere) == approx((0, 2000 / 9, 1000 / 9))
    assert scores(prism, everywhere, [upright(500)]) == approx((2000 / 9, 0, 1000 / 9))
    fine = [(500, y) for y in range(401)]
    assert scores(prism, [fine, fine, upright(500), upright(700)], [upright(500)])[0] == approx(100)
    assert scores(prism, [upright(90)], everywhere, (0, 0, 150, 400)) == approx((10, 10, 10))
    assert scores(prism, [upright(90)], []) == (None, None, None)


@pytest.fixture(scope="module")
def seen(result):
    """Two straight cracks, in inches, and their comparison as arrays."""
    lines = [np.array([(6.0, 0), (10, 4), (14, 7)]), np.array([(20.0, 0), (20.5, 5)])]
    return lines, result.compare_cracks(lines)


def test_our_own_cracks_score_zero_at_their_own_load(result):
    load = 0.6 * result.capacity
    ours = result.cracks(result.step_at(load))
    assert result.compare_cracks(ours, load).distance < 1e-9 < result.compare_cracks(ours).distance
    widest = max(crack.width for crack in ours)
    assert 0 < len(result.compare_cracks(ours, load, min_width=0.99 * widest).computed) < len(ours)


def test_tables_and_drawings_give_the_same_lines(result, seen, tmp_path):
    lines, clean = seen
    file, rows = tmp_path / "cracks.csv", [[f"{x:g};{y:g}" for x, y in line] for line in lines]
    named = [f"#{number};{row}" for number, own in enumerate(rows) for row in own]
    for text in (["Crack no.;x (in);y (in)", *named], ["x_in;y_in", *rows[0], "", *rows[1]]):
        file.write_text("\n".join(text).replace(".5", ",5"))
        assert result.compare_cracks(file).distance == approx(clean.distance)
    file.write_text("\n".join(["x_in;y_in", *rows[0], *rows[1], *rows[0]]))
    with pytest.raises(deepbeam.InputError, match="one line that jumps back"):
        result.compare_cracks(file)
    drawing, corner = ezdxf.new(units=ezdxf.units.MM), np.array([5000, 2000])
    outline = np.array(result.raw.model.geometry.outline) / 25.4
    for layer, line in (("Cracks", lines[0]), ("Cracks", lines[1]), ("Beam", outline)):
        drawing.modelspace().add_lwpolyline(corner + 25.4 * line, dxfattribs={"layer": layer})
    drawing.saveas(file := tmp_path / "face.dxf")
    for origin in ("beam", -corner / 25.4):
        found = result.compare_cracks(file, layer="cracks", origin=origin)
        assert found.distance == approx(clean.distance)
    for options, message in (
        (dict(layer="cracks"), "face.dxf: 100% of the points miss"),
        (dict(layer="cracks", origin="beam", unit="cm"), "has the size"),
        (dict(layer="risse"), "Those with lines are Beam, Cracks"),
        ({}, "which layer"),
    ):
        with pytest.raises(deepbeam.InputError, match=message):
            result.compare_cracks(file, **options)


@pytest.mark.slow
def test_a_turned_photograph_and_its_traces_land_on_the_member(result, seen, tmp_path):
    def pixels(points):
        turned = 10 * np.exp(0.1j) * (np.array(points) @ [1, 1j]) + (30 - 170j)
        return np.column_stack([turned.real, -turned.imag])

    colours, ((column, row),) = np.full((200, 520, 3), 255, np.uint8), pixels([(3, 7)]).astype(int)
    colours[row - 3 : row + 4, column - 3 : column + 4, [0, 2]] = 0
    exif = Image.Exif()
    exif[0x0112] = 6  # stored on its side, as a telephone does
    Image.fromarray(np.rot90(colours)).save(photo := tmp_path / "face.png", exif=exif)
    points = [(0, 0), (30, 9)]
    placed = dict(photo=photo, pixels=pixels(points), points=points)
    found = result.compare_cracks([*map(pixels, seen[0])], unit="px", **placed)
    assert found.distance == approx(seen[1].distance)
    figure = result.compare_cracks(**placed).plot(width="90 mm")
    assert not boxes.faults(figure)
    figure.canvas.draw()
    drawn = np.asarray(figure.canvas.buffer_rgba())[::-1].astype(int)
    green = np.argwhere(drawn[..., 1] - drawn[..., [0, 2]].max(axis=2) > 120).mean(axis=0)[::-1]
    assert figure.axes[0].transData.inverted().transform(green + 0.5) == approx([3, 7], abs=0.2)
    for data, options, message in (
        (seen[0], placed, "has no unit"),
        (None, dict(photo=photo), "pixels="),
        (None, placed | dict(photo=__file__), "cannot be read as a picture"),
        (None, placed | dict(pixels=[(0, 900), (900, 0)]), "only 520 × 200"),
    ):
        with pytest.raises(deepbeam.InputError, match=message):
            result.compare_cracks(data, **options)


def test_cracks_that_are_upside_down_are_doubted(result, linear):
    depth = result.fields().xy[:, 1].max()
    lines = [crack.points * [1, -1] + [0, depth] for crack in result.cracks()]
    with pytest.raises(deepbeam.InputError, match="upside down"):
        result.compare_cracks(lines)
    assert result.compare_cracks(lines, y_down=True, origin=(0, depth)).distance < 1e-9
    assert result.compare_cracks(lines, y_down=False).distance > 0.1
    with pytest.raises(deepbeam.NotApplicable):
        linear.compare_cracks(lines)
