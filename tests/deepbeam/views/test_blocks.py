"""`to_multiblock` and the ParaView files, against closed forms and the result's own records."""

import math
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pytest
import pyvista
from pytest import approx

import deepbeam
from deepbeam.output.paraview import write_series
from deepbeam.units import Units
from deepbeam.views.blocks import solids
from deepbeam.views.blocks.block import Block, Data, in_space
from deepbeam.views.blocks.datasets import geometry

NAMES = ["concrete", "bars", "cracks", "trajectories", "thrust line", "truss", "plates"]
TIE = "Zugband ø25 梁"


@pytest.fixture(scope="module")
def girder():
    """A symmetric I girder, of which half is solved. One plate is narrower than its flange."""
    return deepbeam.Model(
        units="SI",
        beam=dict(length=3000, depth=1000, width=150),
        concrete=dict(fc=30),
        zones=[dict(bottom=800, width=600), dict(top=200, width=400)],
        openings=[dict(x=1500, y=500, width=400, height=200)],
        bars=[
            dict(name=TIE, y=80, count=5, diameter=25, fy=500),
            dict(name="crowded", y=650, from_=100, to=2900, area=4000, fy=500, bond="perfect"),
        ],
        stirrups=[dict(name="links", legs=2, diameter=10, spacing=800, fy=500)],
        supports=[dict(x=150, plate=300), dict(x=2850, plate=300)],
        loads=[dict(x=1500, plate=300, bearing_width=200, force=100)],
        mesh=dict(size=100),
        analysis=dict(type="linear", self_weight=False),
    ).run()


@pytest.fixture(scope="module")
def solid(girder):
    return girder.to_multiblock(solid=True)


@pytest.fixture(scope="module")
def flat(result):
    return result.to_multiblock()


def sizes(block, measure):
    return block.compute_cell_sizes()[measure]


def named(block, name):
    return block.extract_cells(block["name"] == name)


def test_the_solid_has_the_real_widths(girder, solid):
    assert girder.raw.mirror is not None and solid.keys() == NAMES
    concrete, plates = solid["concrete"], solid["plates"]
    volume = 3000 * (200 * 600 + 600 * 150 + 200 * 400) - 400 * 200 * 150
    assert sizes(concrete, "Volume").sum() == approx(volume)
    assert concrete.bounds == approx((0, 3000, 0, 1000, -300, 300))
    places = [(700, 500, 70), (700, 500, 80), (1500, 500, 0), (1500, 990, 290), (2000, 50, 210)]
    inside = concrete.find_containing_cell(np.array(places, float)) >= 0
    assert inside.tolist() == [True, False, False, True, False]
    assert sizes(plates, "Volume").sum() == approx(300 * 100 * (400 + 400 + 200))
    assert named(plates, "loads[1]")["force"][0] == approx([0, -100, 0])
    assert named(plates, "supports[2]")["force"][0] == approx([0, 50, 0], abs=1e-3)


def test_the_tubes_are_the_steel(girder, solid):
    tie, crowded, links = (named(solid["bars"], name) for name in (TIE, "crowded", "links"))
    assert sizes(tie, "Volume").sum() == approx(5 * math.pi * 12.5**2 * 3000)
    assert sizes(crowded, "Volume").sum() == approx(4000 * 2800)
    assert sizes(links, "Volume").sum() == approx(4 * 2 * math.pi * 5**2 * 1000)
    assert np.ptp(tie.points[:, 1]) == approx(25, rel=0.03)
    assert 150 < tie.bounds[5] < 200 and 50 < links.bounds[5] < 75 and crowded.bounds[5] < 75
    section = tie.slice("x", origin=(1010, 0, 0)).clean().connectivity()
    tubes, first = np.unique(section.cell_data["RegionId"], return_index=True)
    whole = next(bar.force for bar in girder.cut(x=1010).bars if bar.name == TIE)
    assert len(tubes) == 5 and section["force"][first].sum() == approx(whole)
    layers = crowded.slice("x", origin=(1010, 0, 0)).clean().connectivity()
    assert layers.cell_data["RegionId"].max() + 1 == 8  # of 25 mm, too many for one layer
    assert np.ptp(layers.points[:, 1]) > 50
    assert crowded.cell_centers().points.mean(axis=0)[1:] == approx([650, 0], abs=1e-6)


def test_a_crack_goes_through_the_local_width(girder):
    """From the soffit at 45 degrees, through the flange, the web and the opening."""
    ends = np.array([[1000.0, 0], [1300, 300], [1900, 900]])
    line = Block(in_space(ends), np.array([[0, 1], [1, 2]]), {"width": Data(ends[:, 1])})
    sheets = solids.sheets(line, girder.raw)
    area = math.sqrt(2) * (200 * 400 + (600 - 200) * 150 + 100 * 600)
    assert geometry(sheets, Units("SI")).area == approx(area)
    assert sheets.point_data["width"].values == approx(sheets.points[:, 1])


def test_triangles_become_wedges():
    corners = in_space([[0, 0], [2, 0], [2, 1], [0, 1], [5, 0]])
    cells = np.array([[1, 4, 2, 2], [0, 1, 2, 3]])
    faces = Block(corners, cells, cell_data={"width": Data(np.array([4.0, 4.0]))})
    assert sizes(geometry(faces, Units("SI")), "Area") == approx([1.5, 2])
    assert sizes(geometry(solids.extruded(faces), Units("SI")), "Volume") == approx([6, 8])


def test_what_does_not_apply_is_there_and_empty(solid, tmp_path):
    plain = deepbeam.Model(
        units="SI",
        beam=dict(length=1000, depth=1000, width=200),
        concrete=dict(fc=30),
        supports=[dict(from_=0, to=1000, fix="xy")],
        loads=[dict(from_=0, to=1000, force=50)],
        mesh=dict(size=250),
        analysis=dict(type="linear"),
    ).run()
    for blocks in (plain.to_multiblock(), plain.to_multiblock(0, solid=True)):
        assert blocks.keys() == NAMES
        assert not any(blocks[name].n_cells for name in ("bars", "cracks", "thrust line", "plates"))
    solid.save(tmp_path / "girder.vtm")
    again = pyvista.read(tmp_path / "girder.vtm")
    assert again.keys() == NAMES and TIE in again["bars"]["name"]


def test_the_blocks_agree_with_the_records_in_us_units(result, flat):
    assert all(flat[name].n_cells and not flat[name].points[:, 2].any() for name in NAMES)
    assert flat["concrete"].area == approx(28 * 9) and set(flat["concrete"]["width"].round(9)) == {
        3
    }

    widest = max(result.cracks(), key=lambda crack: crack.width)
    crack = flat["cracks"].extract_cells(flat["cracks"]["number"] == widest.number)
    assert crack.points[:, :2] == approx(widest.points) and crack["width"] == approx(widest.widths)
    assert set(crack["kind"]) == {widest.kind} and crack["load"] == approx(widest.load)
    moved = result.probe(*widest.points[1]).displacement
    assert crack["displacement"][1] == approx([*moved, 0])

    curves = flat["trajectories"]
    compression = curves.extract_cells(curves["family"] == "compression")
    stresses = [curve.stress for curve in result.trajectories() if curve.family == "compression"]
    assert compression["stress"] == approx(np.concatenate(stresses))

    bar = result.cut(x=14.1).bars[0]
    piece = flat["bars"].find_closest_cell((*bar.place, 0))
    assert flat["bars"]["name"][piece] == bar.name
    assert flat["bars"]["stress"][piece] == approx(bar.stress)
    assert flat["bars"]["force"][piece] == approx(bar.force)

    arch, thrust = result.arch(), flat["thrust line"]
    known = np.isfinite(arch.thrust_y)
    assert thrust.points[:, 1] == approx(arch.thrust_y[known])
    assert thrust["tie_force"] == approx(arch.tie_force[known])


def test_each_node_of_the_truss_is_in_balance(result, flat):
    truss = flat["truss"]
    ends = truss.lines.reshape(-1, 3)[:, 1:]
    run = truss.points[ends[:, 1]] - truss.points[ends[:, 0]]
    pull = truss["force"][:, None] * run / np.linalg.norm(run, axis=1, keepdims=True)
    total = truss["load"] + truss["reaction"]
    np.add.at(total, ends[:, 0], pull)
    np.add.at(total, ends[:, 1], -pull)
    assert np.abs(total).max() < 0.01 * result.capacity
    assert truss["reaction"][:, 1].sum() == approx(result.capacity, rel=0.01)


def test_crack_surfaces_are_as_wide_as_the_beam(result, flat):
    cracks = result.to_multiblock(solid=True)["cracks"]
    assert cracks.area == approx(3 * sizes(flat["cracks"], "Length").sum(), rel=1e-6)
    assert cracks["width"].max() == approx(flat["cracks"]["width"].max())


@pytest.mark.parametrize(
    ("arguments", "cure"), [((99,), "from 0 to 1"), ((True,), "solid=True"), ((1, "no"), "True or")]
)
def test_a_mistake_gets_its_cure(girder, arguments, cure):
    with pytest.raises(deepbeam.InputError, match=cure):
        girder.to_multiblock(*arguments)


def test_paraview_gets_the_same_lines_in_si_units(result, flat, tmp_path):
    write_series(result._recovery, tmp_path / "paraview", pictures=True)

    def series(name):
        entries = ElementTree.parse(tmp_path / "paraview" / f"{name}.pvd").findall(".//DataSet")
        return {int(e.get("timestep")): tmp_path / "paraview" / e.get("file") for e in entries}

    assert list(series("cracks")) == list(series("trajectories")) == list(series("concrete"))
    cracks, curves = (pyvista.read(series(name)[result.peak_step]) for name in NAMES[2:4])
    assert cracks.points == approx(25.4 * flat["cracks"].points)
    assert cracks["width_mm"] == approx(25.4 * flat["cracks"]["width"])
    kinds = np.array(["flexural", "diagonal", "splitting"])[cracks["kind"]]
    assert (kinds == flat["cracks"]["kind"]).all()
    assert curves["stress_MPa"] == approx(flat["trajectories"]["stress"] / 145.0377, rel=1e-5)
    assert ((curves["family"] == 1) == (flat["trajectories"]["family"] == "compression")).all()
    assert pyvista.read(series("cracks")[0]).n_cells == 0
    traced = [step for step, file in series("trajectories").items() if pyvista.read(file).n_cells]
    assert traced == [result.peak_step]


@pytest.mark.slow
def test_a_run_without_pictures_loads_no_graphics(result, headless, tmp_path):
    result.save(tmp_path, pictures=False)
    script = (
        "import deepbeam, sys; deepbeam.load('.').save('again', pictures=False)\n"
        "print([name for name in ('pyvista', 'vtkmodules', 'matplotlib') if name in sys.modules])"
    )
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, env=headless)
    assert printed.strip() == b"[]" and (tmp_path / "again/paraview/bars.pvd").exists()
