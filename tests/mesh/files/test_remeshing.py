"""A user's mesh gives the load that ours does, and says so if it was not used as it is."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import deepbeam
from deepbeam.cli.run import _describe
from fem.discretisation.discretise import discretise
from mesh.cells import areas, is_triangle
from mesh.mesh import PLATE

FIRST = deepbeam.Model.from_file(Path(__file__).parents[2] / "cases/concrete/default_size.toml")
OURS = FIRST.to_dict() | dict(beam=dict(length=3400, depth=1200, width=300), mesh={})
RECTANGLE = 'SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 3400, 1200};'
TRIANGLES = "Mesh.RecombineAll = 0; Mesh.Algorithm = 6;"
GROUPS = """
Point(1) = {0, 0, 0}; Point(2) = {1000, 0, 0}; Point(3) = {2000, 0, 0}; Point(4) = {2000, 500, 0};
Point(5) = {1300, 800, 0}; Point(6) = {0, 800, 0}; Point(7) = {330, 410, 0};
Point(8) = {710, 410, 0};
For i In {1:6}
  Line(i) = {i, i % 6 + 1};
EndFor
Line(7) = {2, 5}; Line(8) = {7, 8};
Curve Loop(1) = {1, 7, 5, 6}; Plane Surface(1) = {1}; Curve{8} In Surface{1};
Curve Loop(2) = {2, 3, 4, -7}; Plane Surface(2) = {2};
Physical Surface("concrete") = {1, 2}; Physical Surface("tip") = {2};
Physical Curve("root") = {6}; Physical Curve("bent") = {3, 4}; Physical Curve("inner") = {8};
Physical Point("two") = {2, 5}; Mesh.MeshSizeMax = 400;
"""


def scripted(folder, text, **tables):
    (folder / "beam.geo").write_text(text)
    return deepbeam.Model(**FIRST.to_dict() | dict(mesh=dict(file=folder / "beam.geo")) | tables)


def notes(model):
    return [note.source for note in model.resolve().assumed if note.key == "mesh"]


@pytest.fixture(scope="module")
def ours():
    return deepbeam.Model(**OURS).run().capacity


def test_a_first_script_gives_our_load_and_says_why(ours):
    result = FIRST.run()
    assert result.capacity == approx(ours, rel=0.02)
    assert "mesh            meshed again, in quadrilaterals of 75 mm" in _describe(result)


def test_triangles_that_are_asked_for_give_our_load(ours):
    model = deepbeam.Model(**OURS | dict(mesh=dict(elements="triangles")))
    assert model.run().capacity == approx(ours, rel=0.05)
    assert notes(model) == ["cracked triangles lock"]


@pytest.mark.parametrize(
    ("options", "kind", "why"),
    [
        ("Mesh.MeshSizeMax = 300;", "pushover", "too coarse"),
        (TRIANGLES + "Mesh.MeshSizeMax = 60;", "pushover", "would lock"),
        (TRIANGLES + "Mesh.MeshSizeMax = 120; Mesh.SubdivisionAlgorithm = 1;", "pushover", "lock"),
        (TRIANGLES + "Mesh.MeshSizeMax = 60;", "linear", None),
        ("Mesh.MeshSizeMax = 60;", "pushover", None),
        ("", "linear", "too coarse"),
    ],
)
def test_only_a_mesh_that_would_be_wrong_is_replaced(tmp_path, options, kind, why):
    loads = [dict(x=1700, plate=400, force=100)]
    model = scripted(tmp_path, RECTANGLE + options, loads=loads, analysis=dict(type=kind))
    assert [why in note for note in notes(model)] == [True] * bool(why)
    if kind == "pushover":
        assert is_triangle(discretise(model.resolve()).mesh.cells).mean() < 0.05


def test_every_kind_of_group_keeps_its_place(tmp_path):
    model = scripted(
        tmp_path,
        GROUPS + TRIANGLES,
        bars=[],
        zones=[dict(group="tip", width=500)],
        supports=[dict(group="root", fix="xy")],
        loads=[dict(group=name, force=10) for name in ("bent", "inner", "two", "tip")],
    )
    mesh = discretise(model.resolve()).mesh
    assert notes(model) and (mesh.region != PLATE).all()
    assert areas(mesh.nodes, mesh.cells)[mesh.region == 1].sum() == approx(575_000)
    slope = np.hypot(700, 300)
    bent = (500 * np.array([2000, 250]) + slope * np.array([1650, 650])) / (500 + slope)
    # The tip is a rectangle from x = 1000, less two triangles.
    moments = 800_000 * np.array([1500, 400]) - 120_000 * np.array([1100, 1600 / 3])
    tip = (moments - 105_000 * np.array([5300 / 3, 700])) / 575_000
    centres = [own.weights @ mesh.nodes[own.nodes] for own in mesh.footprints]
    expected = [(0, 400), bent, (520, 410), (1150, 400), tip]
    assert np.array(centres) == approx(np.array(expected), abs=10)
    assert not mesh.nodes[mesh.footprints[0].nodes, 0].any()


@pytest.mark.parametrize("size", [400, 75])
def test_a_zone_given_by_coordinates_keeps_its_edge(tmp_path, size):
    flange = [dict(bottom=1090, width=900)]
    model = scripted(tmp_path, f"{RECTANGLE} Mesh.MeshSizeMax = {size};", zones=flange)
    mesh = discretise(model.resolve()).mesh
    assert areas(mesh.nodes, mesh.cells)[mesh.region == 1].sum() == approx(3400 * 110)
