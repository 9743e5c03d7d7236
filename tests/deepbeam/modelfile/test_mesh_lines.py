"""A model must use, or ignore by name, each line of its mesh that could be a bar."""

import pytest

import deepbeam
from mesh.generation.gmsh_session import gmsh_model

# Two surfaces side by side, with curve 7 between them, and curve 8 loose across both.
SCRIPT = """
Point(1) = {0, 0, 0}; Point(2) = {500, 0, 0}; Point(3) = {1000, 0, 0};
Point(4) = {1000, 400, 0}; Point(5) = {500, 400, 0}; Point(6) = {0, 400, 0};
For i In {1:6}
  Line(i) = {i, i % 6 + 1};
EndFor
Line(7) = {2, 5};
Curve Loop(1) = {1, 7, 5, 6}; Plane Surface(1) = {1};
Curve Loop(2) = {2, 3, 4, -7}; Plane Surface(2) = {2};
Physical Surface("left", 1) = {1}; Physical Surface("right", 2) = {2};
Physical Curve("soffit", 3) = {1, 2};
"""
LOOSE = "Point(7) = {20, 50, 0}; Point(8) = {980, 50, 0}; Line(8) = {7, 8};\n"
NAMED = LOOSE + 'Physical Curve("lower", 4) = {8};\n'
BAR = {"area": 400, "fy": 500}


def model(folder, more, suffix=".geo", bars=(), **mesh):
    (path := folder / "a.geo").write_text(SCRIPT + more)
    if suffix != ".geo":
        with gmsh_model({"Mesh.SaveAll": 1}) as gmsh:
            gmsh.merge(str(path))
            gmsh.model.mesh.generate(2)
            gmsh.write(str(path := path.with_suffix(suffix)))
    return deepbeam.Model.from_dict(
        {
            "units": "SI",
            "mesh": {"file": path.as_posix(), **mesh},
            "beam": {"width": 200},
            "concrete": {"fc": 30},
            "bars": list(bars),
            "supports": [{"x": 100, "plate": 100}, {"x": 900, "plate": 100}],
            "loads": [{"x": 500, "plate": 100}],
        }
    )


@pytest.mark.parametrize("suffix", [".geo", ".msh", ".inp", ".med", ".vtk"])
def test_a_loose_line_is_refused_and_a_seam_is_not(tmp_path, suffix):
    model(tmp_path, "", suffix)
    with pytest.raises(deepbeam.InputError, match=r"mesh\.file: .*, 50\) mm, that no \[\[bars"):
        model(tmp_path, LOOSE, suffix)


def test_a_group_is_used_by_name_or_by_coordinates_or_ignored(tmp_path):
    with pytest.raises(deepbeam.InputError, match='group = "lower"'):
        model(tmp_path, NAMED, bars=[BAR | {"y": 350}])
    model(tmp_path, NAMED, bars=[BAR | {"group": "lower"}])
    model(tmp_path, NAMED, bars=[BAR | {"y": 50}])
    assert not model(tmp_path, NAMED, ignore="lower").resolve().bars


def test_the_border_of_two_surface_groups_is_harmless_unless_it_is_called_steel(tmp_path):
    model(tmp_path, 'Physical Curve("joint", 4) = {7};')
    with pytest.raises(deepbeam.InputError, match='group = "stirrup"'):
        model(tmp_path, 'Physical Curve("stirrup", 4) = {7};')
