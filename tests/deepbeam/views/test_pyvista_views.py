"""Views in the user's own plotter, and the solid view."""

from xml.etree import ElementTree

import numpy as np
import pytest
import pyvista
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from PIL import Image
from pytest import approx

import deepbeam
from deepbeam.views import style
from deepbeam.views.window.solid import SolidBuilder
from fem.recovery import Recovery


@pytest.fixture
def plotter():
    """The user's sphere is on the left, and the right subplot is the active one."""
    theirs = pyvista.Plotter(shape=(1, 2), off_screen=True, window_size=[1200, 500])
    theirs.set_background("black")
    theirs.add_mesh(pyvista.Sphere(), color="red")
    theirs.subplot(0, 1)
    yield theirs
    theirs.close()


def texts(renderer):
    return [prop.GetInput() for prop in renderer.GetViewProps() if prop.IsA("vtkTextActor")]


def state(renderer):
    camera = renderer.camera
    looks = renderer.background_color, camera.parallel_projection, camera.position
    return *looks, list(renderer.GetViewProps())


def pixel_of(renderer, point):
    renderer.SetWorldPoint(*point, 1)
    renderer.WorldToDisplay()
    return np.array(renderer.GetDisplayPoint()[:2])


@pytest.mark.parametrize(
    ("view", "legend"),
    [
        ("cracks", "diagonal crack"),
        ("trajectories", "psi"),
        ("arch", "thrust line"),
        ("strut_and_tie", "Forces in kip"),
        ("bars", "Steel stress (ksi)"),
        ("field", "Least principal stress (psi)"),
        ("solid", "Crack opening (in)"),
    ],
)
def test_a_view_fills_the_active_subplot_and_no_other(result, plotter, view, legend):
    left, right = plotter.renderers
    before = state(left)
    assert getattr(result, f"plot_{view}")(plotter=plotter) is plotter
    assert state(left) == before and plotter.renderer is right
    assert legend in " ".join(texts(right))
    assert right.bounds[:2] == approx((0, 28), abs=0.5)
    for corner in ((0, 0, 0), (28, 9, 0)):
        assert pixel_of(right, corner) == approx([900, 250], abs=290)


def test_a_second_view_replaces_the_first_and_keeps_the_users_meshes(linear, plotter):
    own = plotter.add_mesh(pyvista.Sphere())
    linear.plot_bars(plotter=plotter)
    linear.plot_field("stress_xy", plotter=plotter)
    shown = " ".join(texts(plotter.renderer))
    assert "Shear stress" in shown and "Steel stress" not in shown
    assert plotter.renderer.HasViewProp(own)


def test_resizing_keeps_the_users_camera_and_brings_nothing_back(linear, plotter):
    linear.plot_bars(plotter=plotter)
    plotter.window_size = [800, 900]
    assert pixel_of(plotter.renderer, (14, 4.5, 0))[0] == approx(600, abs=1)
    assert 400 < pixel_of(plotter.renderer, (0, 0, 0))[0] < 450
    plotter.camera.zoom(2)
    scale = plotter.camera.parallel_scale
    plotter.window_size = [900, 700]
    assert plotter.camera.parallel_scale == scale
    plotter.clear()
    plotter.window_size = [1000, 700]
    assert not texts(plotter.renderer)


def test_a_wrong_plotter_gets_its_cure(linear, plotter):
    with pytest.raises(deepbeam.InputError, match="pyvista Plotter, not Axes"):
        linear.plot_bars(plotter=Figure().add_subplot())
    with pytest.raises(deepbeam.InputError, match="without width or ax"):
        linear.plot_bars(plotter=plotter, width="90 mm")
    plotter.close()
    with pytest.raises(deepbeam.InputError, match="Make a new Plotter"):
        linear.plot_bars(plotter=plotter)


def test_the_solid_deforms_and_takes_a_field(linear):
    builder = SolidBuilder(linear.raw, Recovery(linear.raw), [1], 300)
    skin = builder.scene(["stress_xx", "deformed"], 1).bodies[0].surface
    beneath = builder.scene(["stress_xx", "trajectories"], 1)
    assert beneath.bodies[0].opacity < 1
    assert style.COMPRESSION in {mark.colour for mark in beneath.member}
    under = linear.probe(14, 0)
    sag = 300 * under.displacement
    point = skin.find_closest_point((14 + sag[0], sag[1], 1.5))
    assert skin.points[point] == approx([14 + sag[0], sag[1], 1.5])
    assert skin.active_scalars[point] == approx(under.stress[0])


def test_turning_keeps_the_pivot_in_place_and_the_member_upright(linear):
    stage = linear.plot_solid().stage
    about = np.array([500.0, 400.0])
    pivot, before = stage.point_at(about), stage.renderer.camera.direction
    stage.turn(np.array([stage.size[0] / 2, 0]), about)  # a quarter of a turn
    assert stage.renderer.camera.direction == approx([-before[2], before[1], before[0]])
    stage.turn(np.array([30, -70]), about)
    stage.zoom(1.5, about)
    assert pixel_of(stage.renderer, pivot) == approx(about, abs=0.01)
    assert pixel_of(stage.renderer, pivot + np.array([0, 3, 0]))[0] == approx(about[0], abs=0.01)


@pytest.mark.slow
@pytest.mark.usefixtures("opengl")
def test_the_other_subplot_keeps_its_pixels(result, plotter):
    before = plotter.screenshot()
    result.plot_solid(plotter=plotter)
    after = plotter.screenshot()
    assert (after[:, :595] == before[:, :595]).all() and after[:, :595].any()
    assert not before[5:-5, 610:-5].any() and (after[:, 610:] == 255).mean() > 0.5


@pytest.mark.slow
@pytest.mark.usefixtures("opengl")
def test_the_solid_as_a_file(result, command, tmp_path):
    result.save(tmp_path, pictures=False)
    code, _ = command("plot", tmp_path, "solid", "--out", tmp_path / "a.svg", "--width", "90mm")
    words = " ".join(ElementTree.parse(tmp_path / "a.svg").getroot().itertext())
    assert code == 0 and "Crack opening (in)" in words and "kN" not in words

    def purple(step):
        """The widest cracks, above the colour bar."""
        result.plot_solid(tmp_path / "a.png", step=step, width="90 mm", title=False)
        with Image.open(tmp_path / "a.png") as image:
            assert image.width == approx(90 / 25.4 * 300, abs=2)
            pixels = np.asarray(image.convert("RGB"), float)[:600]
        assert (np.abs(pixels - 255 * np.array(to_rgb(style.INK))).max(axis=-1) < 9).any()
        return (pixels[..., 2] > pixels[..., 1] + 40).sum()

    assert purple(0) == 0 and purple(None) > 1000
