"""A member drawn in CAD is the member that its coordinates would give."""

import math

import ezdxf
import pytest
import shapely
from pytest import approx

import deepbeam
from deepbeam.batch.task import Task
from mesh.geometry import Circle

MODEL = """
units = "SI"
drawing = { file = "girder.dxf" }
beam = { layer = "outline", width = 250 }
concrete = { fc = 30 }
openings = [{ layer = "Holes" }]
bars = [{ layer = "Tie", count = 3, diameter = 20, fy = 500 }]
supports = [{ x = 200, plate = 200 }, { x = 2800, plate = 200 }]
loads = [{ x = 1500, plate = 200 }]
"""


def drawn(folder, scale=1.0, unit=4, version="R2010", fmt="asc", change=None):
    """Loose lines, far from the origin, with a note, a block and a bar that is drawn twice."""
    document = ezdxf.new(version, units=unit if version != "R12" else 0)
    space = document.modelspace()

    def at(x, y):
        return (52_000 + x) / scale, (-7000 + y) / scale

    corners = [at(0, 0), at(3000, 0), at(3000, 1000), at(0, 1000)]
    for index in (2, 0, 3, 1):
        space.add_line(corners[index - 1], corners[index], dxfattribs=dict(layer="OUTLINE"))
    space.add_text("girder G1", dxfattribs=dict(layer="OUTLINE"))
    space.add_circle(at(1000, 500), 75 / scale, dxfattribs=dict(layer="Holes"))
    duct = [(x / scale, y / scale) for x, y in ((0, 0), (200, 0), (200, 100), (0, 100))]
    document.blocks.new("duct").add_polyline2d(duct, close=True)
    space.add_blockref("duct", at(1900, 450), dxfattribs=dict(layer="Holes"))
    tie = dict(dxfattribs=dict(layer="Tie"))
    space.add_line(at(150, 60), at(2950, 60), **tie)
    space.add_line(at(2950, 60), at(150, 60), **tie)
    space.add_arc(at(150, 160), 100 / scale, 180, 270, **tie)
    space.add_line(at(50, 160), at(50, 400), **tie)
    if change:
        change(space, at)
    document.saveas(folder / "girder.dxf", fmt=fmt)
    (folder / "girder.toml").write_text(MODEL)
    return deepbeam.Model.from_file(folder / "girder.toml")


@pytest.mark.parametrize(
    "how",
    [{}, dict(scale=1000, unit=6), dict(scale=25.4, unit=1), dict(version="R12"), dict(fmt="bin")],
)
def test_layers_give_the_outline_openings_and_bars(tmp_path, how):
    model = drawn(tmp_path, **how).resolve()
    assert set(model.geometry.outline) == {(0, 0), (3000, 0), (3000, 1000), (0, 1000)}
    circle, duct = model.geometry.holes
    assert circle == Circle((1000, 500), 150)
    assert shapely.Polygon(duct).bounds == (1900, 450, 2100, 550)
    (bar,) = model.bars
    assert shapely.LineString(bar.points).length == approx(2800 + 50 * math.pi + 240, abs=0.5)


def test_a_saved_model_finds_its_drawing_and_a_study_sees_it_change(tmp_path):
    model = drawn(tmp_path)
    (tmp_path / "other").mkdir()
    model.save(tmp_path / "other/copy.toml")
    assert deepbeam.Model.from_file(tmp_path / "other/copy.toml") == model
    before = Task(model.to_dict()).key()
    drawn(tmp_path, version="R12")
    assert Task(model.to_dict()).key() != before


@pytest.mark.parametrize(
    ("layer", "points", "message"),
    [
        ("OUTLINE", [(3000, 0), (3500, 0)], "do not close"),
        ("OUTLINE", [(90, 90), (200, 90), (200, 200), (90, 90)], "more than one closed shape"),
        ("Holes", [(2900, 500), (3100, 500), (3100, 600), (2900, 500)], "reaches outside"),
        ("Tie", [(500, 500), (1500, 500)], r"bars\[1\] is outside the concrete"),
    ],
)
def test_a_fault_in_the_drawing_is_named(tmp_path, layer, points, message):
    def change(space, at):
        space.add_lwpolyline([at(*point) for point in points], dxfattribs=dict(layer=layer))

    with pytest.raises(deepbeam.InputError, match=message):
        drawn(tmp_path, change=change)


def test_a_wrong_layer_unit_or_file_is_named(tmp_path):
    model = drawn(tmp_path)
    for values, message in (
        ({"bars.1.layer": "rebar"}, "Those with lines are Holes, OUTLINE, Tie"),
        ({"drawing.unit": "m"}, "drawing.unit: the member is"),
        ({"drawing.file": "girder.toml"}, "cannot be read as a DXF"),
        ({"drawing.file": "absent.dxf"}, "was not found"),
        ({"drawing": None}, "needs a drawing"),
    ):
        with pytest.raises(deepbeam.InputError, match=message):
            model.with_values(values)
