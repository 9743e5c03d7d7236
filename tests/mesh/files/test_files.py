import meshio
import numpy as np
import pytest

from constitutive.properties import Concrete, Steel
from deepbeam_base.errors import InputError
from fem.model import Analysis, AnalysisModel, Bar, Load, Support, X, Y, Zone
from fem.solve import solve
from mesh.build import build_mesh
from mesh.cells import areas, centres, corner_sines
from mesh.files.cleaning import clean
from mesh.files.groups import group_contact, group_lines
from mesh.files.raw import RawMesh
from mesh.files.reading import read_geometry
from mesh.generation.gmsh_session import gmsh_model
from mesh.geometry import Contact, MeshFile, MeshOptions, Region
from tests.mesh.files.polygons import group_polygons

# A cantilever of quadrilaterals and triangles; surface 2 and curve 3 are each in two groups.
WALL = """
Point(1) = {0, 0, 0, 150}; Point(2) = {1000, 0, 0, 150}; Point(3) = {2000, 0, 0, 150};
Point(4) = {2000, 800, 0, 150}; Point(5) = {1000, 800, 0, 150}; Point(6) = {0, 800, 0, 150};
Point(7) = {50, 700, 0, 150}; Point(8) = {1950, 700, 0, 150};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5}; Line(5) = {5, 6};
Line(6) = {6, 1}; Line(7) = {2, 5}; Line(8) = {7, 8};
Curve Loop(1) = {1, 7, 5, 6}; Plane Surface(1) = {1}; Recombine Surface{1};
Curve Loop(2) = {2, 3, 4, -7}; Plane Surface(2) = {2};
Physical Surface("concrete", 1) = {1, 2}; Physical Surface("thick part", 2) = {2};
Physical Curve("root", 3) = {6}; Physical Curve("loaded", 4) = {3, 4};
Physical Curve("tip", 5) = {3}; Physical Curve("tie", 6) = {8}; Physical Point("corner", 7) = {4};
Mesh 2;
"""


def export(folder, name="wall.msh", after=None, **options):
    (folder / "wall.geo").write_text(WALL)
    with gmsh_model({f"Mesh.{key}": value for key, value in options.items()}) as gmsh:
        gmsh.merge(str(folder / "wall.geo"))
        if after:
            after(gmsh.model.mesh)
        gmsh.write(str(folder / name))
    return MeshFile(str(folder / name), options.get("ScalingFactor", 1) ** -1)


def deflection(file, root="root", loaded="loaded", tie="tie", thick="thick part"):
    concrete = Concrete.with_defaults(30)
    model = AnalysisModel(
        read_geometry(file),
        200,
        concrete,
        (Support(group_contact(file, root, "supports[1]"), (X, Y)),),
        (Load(group_contact(file, loaded, "loads[1]"), 1e5),),
        tuple(Bar("bar", line, 900, Steel.with_defaults(500)) for line in group_lines(file, tie)),
        zones=(Zone(Region("zones[1]", group=thick), 400, concrete),),
        analysis=Analysis("linear"),
    )
    return solve(model).curve.deflection[-1]


@pytest.fixture(scope="module")
def wall(tmp_path_factory):
    return export(tmp_path_factory.mktemp("clean"))


def build(file, regions=(), contacts=()):
    return build_mesh(read_geometry(file), MeshOptions(), regions, contacts)


def add_unused_node(mesh):
    mesh.addNodes(2, 1, [9999], [-500, 40, 70])


@pytest.mark.parametrize(
    "variant",
    [
        dict(Binary=1, SaveAll=1),
        dict(MshFileVersion=2.2),
        dict(MshFileVersion=2.2, Binary=1),
        dict(MshFileVersion=2.2, after=lambda mesh: mesh.setOrder(2)),
        dict(after=lambda mesh: mesh.setOrder(2), SecondOrderIncomplete=1),
        dict(after=lambda mesh: mesh.reverse([(2, 1)])),
        dict(after=add_unused_node, SaveAll=1),
        dict(ScalingFactor=0.001),
        dict(after=lambda mesh: mesh.partition(3)),
    ],
    ids=[
        "SaveAll",
        "2.2",
        "2.2 binary",
        "quad9",
        "quad8",
        "clockwise",
        "unused",
        "m",
        "partitions",
    ],
)
def test_a_dirty_file_gives_the_clean_answer(wall, tmp_path, variant):
    assert deflection(export(tmp_path, **variant)) == pytest.approx(deflection(wall), rel=1e-8)


def test_a_script_saved_on_windows_gives_the_clean_answer(tmp_path):
    (tmp_path / "clean.geo").write_text(WALL)
    (tmp_path / "WALL.GEO").write_text("// Träger\n" + WALL, "utf-16", newline="\r\n")
    saved, clean = (MeshFile(str(tmp_path / name), 1) for name in ("WALL.GEO", "clean.geo"))
    assert deflection(saved) == pytest.approx(deflection(clean))


def test_an_abaqus_file_gives_the_clean_answer(wall, tmp_path):
    file = export(tmp_path, "wall.inp", lambda mesh: mesh.setOrder(2), SecondOrderIncomplete=1)
    assert deflection(file, thick="thick_part") == pytest.approx(deflection(wall))


def test_groups_go_by_number_too(wall):
    assert deflection(wall, 3, "4", 6, "2") == deflection(wall)


def test_groups_give_geometry(wall):
    assert set(read_geometry(wall).outline) == {(0, 0), (2000, 0), (2000, 800), (0, 800)}
    assert group_lines(wall, "tie") == (((50, 700), (1950, 700)),)
    (polygon,) = group_polygons(wall, "thick part")
    assert set(polygon) == {(1000, 0), (2000, 0), (2000, 800), (1000, 800)}


@pytest.mark.parametrize(
    ("group", "plate", "centre"),
    [
        ("corner", False, (2000, 800)),
        ("loaded", False, ((800 * 2000 + 1000 * 1500) / 1800, (800 * 400 + 1000 * 800) / 1800)),
        ("concrete", False, (1000, 400)),
        ("tip", True, (2000 + 800 / 3, 400)),
    ],
)
def test_a_group_is_loaded_through_its_centroid(wall, group, plate, centre):
    mesh = build(wall, contacts=[group_contact(wall, group, "loads[1]", plate)])
    (footprint,) = mesh.footprints
    assert footprint.weights @ mesh.nodes[footprint.nodes] == pytest.approx(centre)


def test_contacts_by_coordinates_get_nodes_without_changing_the_shape(wall):
    for x in np.linspace(30, 1970, 41):
        contacts = [
            Contact("plate", (x - 30, 0), (x + 30, 0), plate=True),
            Contact("point", (x, 800), (x, 800)),
            Contact("inside", (x, 333), (x, 333)),
        ]
        mesh = build(wall, [Region("zones[1]", group="thick part")], contacts)
        found = [mesh.nodes[footprint.nodes[0]] for footprint in mesh.footprints]
        assert np.allclose(found, [(x, -20), (x, 800), (x, 333)], atol=1.5)
        assert corner_sines(mesh.nodes, mesh.cells).min() > 0
        for region in (0, 1):
            assert areas(mesh.nodes, mesh.cells[mesh.region == region]).sum() == pytest.approx(8e5)


def test_a_plate_far_shorter_than_the_elements_is_still_a_plate(wall):
    mesh = build(wall, contacts=[Contact("plate", (0, 0), (9, 0), plate=True)])
    (footprint,) = mesh.footprints
    assert areas(mesh.nodes, mesh.cells[footprint.plate_cells]).sum() == pytest.approx(9 * 3)


def test_a_polygonal_region_takes_cells_by_their_centres(wall):
    mesh = build(wall, [Region("zones[1]", ((0, 0), (620, 0), (620, 900), (0, 900)))])
    assert np.array_equal(mesh.region == 1, centres(mesh.nodes, mesh.cells)[:, 0] < 620)


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (
            lambda file: group_contact(file, "top", "loads[2]"),
            r'\[2\]: group "top".*"tip" \(line 5',
        ),
        (lambda file: group_contact(file, "loaded", "loads[2]", True), "not one straight line"),
        (lambda file: group_lines(file, "concrete"), "is a surface group"),
        (lambda file: read_geometry(MeshFile("absent.msh", 1)), "absent.msh: there is no such"),
    ],
)
def test_a_wrong_request_is_explained(wall, ask, message):
    with pytest.raises(InputError, match=message):
        ask(wall)


def test_groups_lost_to_saveall_are_explained(tmp_path):
    with pytest.raises(InputError, match=r"format 2\.2 with SaveAll"):
        group_lines(export(tmp_path, MshFileVersion=2.2, SaveAll=1), "tie")


def test_a_changed_file_is_read_again(tmp_path):
    for width in (1.0, 2.0):
        meshio.write_points_cells(
            tmp_path / "a.vtu", [(0, 0, 0), (width, 0, 0), (0, 1, 0)], [("triangle", [[0, 1, 2]])]
        )
        assert (width, 0) in read_geometry(MeshFile(str(tmp_path / "a.vtu"), 1)).outline


@pytest.mark.parametrize(
    ("moved", "more", "message"),
    [
        ({4: (2.5, 2.5, 0)}, [], r"element at \(.*\) mm is inverted"),
        ({}, [[9, 10, 11, 11]], r"2 disconnected pieces: one of 1 element\(s\) is at \(6, 6\) mm"),
        ({}, [[8, 10, 11, 11]], "2 disconnected pieces"),
        ({8: (2, 2, 0.5)}, [], r"3D mesh: z is 0.5 mm at \(2, 2\) mm"),
        ({8: (2, 1e300, 0)}, [], "a coordinate that is not a number"),
        ({}, [[0, 1, 12, 12]], "a node that the file does not list"),
        ({9: (2, 2, 0), 10: (3, 1, 0)}, [[5, 10, 9, 9], [2, 10, 5, 5]], "without being joined"),
    ],
)
def test_an_unsound_mesh_says_where(moved, more, message):
    nodes = [(x, y, 0.0) for y in range(3) for x in range(3)] + [(5, 5, 0), (8, 5, 0), (5, 8, 0)]
    nodes = np.array([moved.get(index, node) for index, node in enumerate(nodes)])
    cells = np.array([[0, 1, 4, 3], [1, 2, 5, 4], [3, 4, 7, 6], [4, 5, 8, 7], *more])
    with pytest.raises(InputError, match=message):
        clean(RawMesh(nodes, cells, np.empty((0, 1), int), ()), 1)


RECTANGLE = 'SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 2000, 800};'
TETRAHEDRON = """$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1
$EndNodes\n$Elements\n1\n1 4 2 1 1 1 2 3 4\n$EndElements\n"""


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.geo", "Point(1) = {0, 0, 0};\nLine(1 = ;", "line 2: syntax error"),
        ("a.geo", RECTANGLE + "Mesh.MeshSizeMax = 0.001; Mesh 2;", "limit is 500,000"),
        ("a.geo", RECTANGLE + "Transfinite Curve{:} = 1e5; Transfinite Surface{1};", "limit"),
        ("a.geo", " " * 1_000_001, "over the limit of 1 MB"),
        ("a.msh", TETRAHEDRON, r"3D mesh, with a solid element at \(0, 0\) mm"),
        ("a.msh", TETRAHEDRON[:90], "cut short"),
        ("a.msh", TETRAHEDRON.replace("$Elements\n1", "$Elements\n3000000"), "limit is 500,000"),
        ("a.vtu", "not a mesh", "cannot be read as a mesh"),
        ("a.geo", "// to come", "it draws nothing"),
        ("a.bdf", "BEGIN BULK", "not one of .msh, .geo"),
        ("a.xdmf", "<Xdmf/>", "not one of .msh, .geo"),
    ],
    ids=[
        "syntax",
        "size",
        "transfinite",
        "large",
        "solid",
        "cut",
        "many",
        "garbage",
        "empty",
        "bdf",
        "xdmf",
    ],
)
def test_a_bad_file_gets_one_message(tmp_path, capfd, name, text, message):
    (tmp_path / name).write_text(text)
    with pytest.raises(InputError, match=f"Mesh file {name}: .*{message}"):
        read_geometry(MeshFile(str(tmp_path / name), 1))
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("name", ["a.geo", "a.msh", "wall.msh.opt"])
def test_no_file_gets_a_command_run(tmp_path, name):
    (tmp_path / name).write_text(f'SystemCall "touch {tmp_path / "ran"}";\n')
    if name.endswith(".opt"):
        read_geometry(export(tmp_path))
    else:
        with pytest.raises(InputError):
            read_geometry(MeshFile(str(tmp_path / name), 1))
    assert not (tmp_path / "ran").exists()
