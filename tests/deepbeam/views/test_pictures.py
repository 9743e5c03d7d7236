import io
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from PIL import Image

import deepbeam
from deepbeam.views import animation, style
from deepbeam.views.layers import damage
from deepbeam.views.layers.contours import FIELDS
from deepbeam.views.layers.pose import Elevation, Pose
from deepbeam.views.marks import Contours
from deepbeam.views.page.scenes import SceneBuilder
from deepbeam.views.paper.scene import to_image
from deepbeam.views.window.canvas import canvas_of
from fem.recovery import Recovery

EXAMPLES = sorted((Path(__file__).resolve().parents[3] / "examples").glob("*.toml"))
VIEWS = ("plot_cracks", "plot_trajectories", "plot_arch", "plot_bars", "plot_field")
VIEWS += ("plot_free_body",)


def words(result, method, folder, **options):
    getattr(result, method)(file=folder / "view.svg", **options)
    return " ".join(ElementTree.parse(folder / "view.svg").getroot().itertext())


def near(pixels, colour, tolerance):
    return np.abs(pixels - 255 * np.array(to_rgb(colour))).max(axis=-1) <= tolerance


def test_the_png_shows_each_crack_where_it_is(result, tmp_path):
    result.plot_cracks(tmp_path / "cracks.png").close()
    pixels = np.asarray(Image.open(tmp_path / "cracks.png").convert("RGB"), dtype=float)
    concrete = near(pixels, style.CONCRETE, 0)
    columns, rows = (np.flatnonzero(concrete.sum(axis=axis) > 50) for axis in (0, 1))
    assert np.ptp(columns) / np.ptp(rows) == pytest.approx(28 / 9, rel=0.02)
    cracks = sorted(result.cracks(), key=lambda crack: crack.width)[-4:]
    assert len(cracks) == 4
    for crack in cracks:
        x, y = crack.points[crack.widths.argmax()]
        column, row = (
            round(columns[0] + x / 28 * np.ptp(columns)),
            round(rows[-1] - y / 9 * np.ptp(rows)),
        )
        assert near(
            pixels[row - 4 : row + 5, column - 4 : column + 5], damage.KINDS[crack.kind], 25
        ).any()


@pytest.mark.parametrize("on_screen", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_a_field_has_the_colours_of_its_scale(linear, on_screen, request):
    scene = SceneBuilder(linear.raw, Recovery(linear.raw), [1]).scene(["stress_xx"], 1)
    pixels = np.asarray(to_image(scene), dtype=float)
    if on_screen:
        request.getfixturevalue("opengl")
        pixels = np.asarray(canvas_of(scene, 1.0, off_screen=True).screenshot(), dtype=float)
    scale = next(mark.scale for mark in scene.member if isinstance(mark, Contours))
    points = 25.4 * np.array([[x, y] for x in range(3, 26) for y in (0.4, 2, 4, 6, 7.5)])
    bands = scale.band(linear.probe(*points.T / 25.4).stress[:, 0])
    columns, rows = (scene.origin + scene.zoom * points).astype(int).T
    seen = pixels[scene.size[1] - 1 - rows, columns]
    agree = [near(pixel, scale.colours[band], 2) for pixel, band in zip(seen, bands, strict=True)]
    assert len(set(bands)) > 4 and np.mean(agree) > 0.9


def test_wider_cracks_have_heavier_lines(result):
    recovery, step = Recovery(result.raw), result.peak_step
    layer = damage.cracks(Pose(Elevation(result.raw), step, 0.0), recovery, step)
    weights = np.concatenate([width for mark in layer.marks for width in mark.width])
    found = recovery.cracks(step)
    widths = np.concatenate([c.widths for kind in damage.KINDS for c in found if c.kind == kind])
    assert (np.diff(weights[widths.argsort()]) >= 0).all() and weights.max() > 3 * weights.min()


def test_the_deformed_shape_moves_by_the_stated_factor(linear, tmp_path):
    member, gauge = Elevation(linear.raw), np.array([[14 * 25.4, 0.0]])
    drop = -Pose(member, 1, 300.0).moved(gauge)[0, 1]
    assert drop == pytest.approx(300 * linear.raw.curve.deflection[1])
    assert "displacements × 300" in words(linear, "plot_bars", tmp_path, deformed=300)


@pytest.mark.parametrize("method", VIEWS)
def test_every_view_is_in_the_models_units(result, method, tmp_path):
    text = words(result, method, tmp_path)
    assert f"load {result.capacity:.4g} kip" in text
    assert not any(unit in text for unit in ("kN", "MPa", " mm"))


@pytest.mark.parametrize("method", VIEWS)
def test_every_view_of_a_stalled_run_says_it_has_no_capacity(stalled, method, tmp_path):
    for step in (0, None):
        text = words(stalled, method, tmp_path, step=step, deformed=True)
        assert "no capacity" in text and "peak" not in text


def test_the_free_body_and_its_chart_show_the_shares(result, tmp_path):
    line = [(4, 0), (7, 6)]
    body = result.free_body(line)
    text = words(result, "plot_free_body", tmp_path, crack=line)
    assert f"The shear is {result.capacity / 2:.3g} kip" in text
    assert f"{body.shares['compression zone']:.3g} kip" in text
    lines = {line.get_label(): line for line in result.plot_shares(crack=line).axes[0].lines}
    load, shear = lines["shear, V"].get_data()
    assert shear == pytest.approx(load / 2, abs=0.05) and load[-1] == result.capacity
    shares = [lines[name].get_ydata() for name in ("compression zone", "crack")]
    assert sum(shares) == pytest.approx(shear, abs=1e-3)


def test_the_curve_shows_the_run_and_its_events(result, stalled):
    axes = result.plot_curve().axes[0]
    assert axes.lines[0].get_xydata()[-1] == pytest.approx(
        [result.deflection_at_peak, result.capacity]
    )
    legend = " ".join(text.get_text() for text in axes.get_legend().get_texts())
    assert f"diagonal crack, {result.events['diagonal_crack'].load:.3g} kip" in legend
    assert any("no capacity" in text.get_text() for text in stalled.plot_curve().axes[0].texts)


@pytest.mark.slow
def test_a_dynamic_run_steps_through_time(timed, tmp_path):
    times = 1000 * timed.raw.curve.time
    assert f"Time {times[-1]:.4g} ms" in words(timed, "plot_field", tmp_path, step=-1)
    forces, deflection, *_, last = timed.plot_curve().axes
    assert last.get_xlabel() == "Time (ms)"
    for axes, values in ((forces, timed.curve.load), (deflection, timed.curve.deflection)):
        assert axes.lines[0].get_xydata() == pytest.approx(np.column_stack([times, values]))


def test_what_does_not_apply_says_so(linear, tmp_path):
    assert "A linear analysis has no cracks" in words(linear, "plot_cracks", tmp_path)
    plain = deepbeam.Model(
        units="SI",
        beam=dict(length=2000, depth=1000, width=200),
        concrete=dict(fc=30),
        supports=[dict(x=100, plate=200), dict(x=1900, plate=200)],
        loads=[dict(x=1000, plate=200, force=50)],
        analysis=dict(type="linear"),
    ).run()
    assert "no reinforcement" in words(plain, "plot_bars", tmp_path)
    assert "No tied arch" in words(plain, "plot_arch", tmp_path)


def test_a_name_stays_text(linear, tmp_path):
    name = r"<b>$\frac$ & | " + "\x07梁"
    named = deepbeam.Result(replace(linear.raw, model=replace(linear.raw.model, name=name)))
    assert r"<b>$\frac$ & |" in words(named, "plot_bars", tmp_path)
    assert named.plot_curve(tmp_path / "curve.png").axes[0].get_title("left").startswith("<b>$")


def test_the_mesh_has_every_field_in_the_models_units(linear):
    grid = linear.to_pyvista()
    assert grid.bounds[:4] == pytest.approx((0, 28, 0, 9))
    assert set(grid.point_data) == set(FIELDS)
    midspan = grid.find_closest_point((14, 0, 0))
    assert -grid["displacement"][midspan, 1] == pytest.approx(linear.curve.deflection[-1])


def test_plotters_and_figures_show_themselves_in_a_notebook(linear):
    import pyvista

    plotter = linear.plot_field("stress_xy")
    assert isinstance(plotter, pyvista.Plotter)
    for picture in (plotter, linear.plot_curve()):
        assert len(Image.open(io.BytesIO(picture._repr_png_())).getcolors(10**6)) > 50
    plotter.close()


def test_cracks_grow_in_the_animation(result, tmp_path, monkeypatch):
    monkeypatch.setattr(animation, "FRAMES", 5)
    cracked = []
    with Image.open(result.animate(tmp_path / "growth.gif")) as gif:
        for index in (0, gif.n_frames - 1):
            gif.seek(index)
            cracked.append(near(np.asarray(gif.convert("RGB"), float), style.TENSION, 30).sum())
        assert gif.n_frames >= 4 and cracked[1] > cracked[0] + 500


@pytest.mark.parametrize(
    ("call", "cure"),
    [
        (lambda result: result.plot_field("stres"), "stress_min"),
        (lambda result: result.plot_cracks(step=99), "from 0 to 1"),
        (lambda result: result.plot_cracks(1), "step=1"),
        (lambda result: result.plot_cracks("cracks.doc"), ".png"),
        (lambda result: result.plot_cracks(deformed=-1), "positive factor"),
        (lambda result: result.plot_curve("no/such/folder/curve.png"), "folder exists"),
        (lambda result: result.animate("cracks.mp4"), ".gif"),
        (lambda result: result.animate("cracks.gif", "crack"), "cracks"),
    ],
)
def test_a_mistake_gets_its_cure(linear, call, cure):
    with pytest.raises(deepbeam.InputError, match=cure):
        call(linear)


def test_a_run_leaves_pictures_and_takes_them_away_again(stalled, tmp_path):
    assert stalled.save(tmp_path) == []
    for name in ("cracks", "trajectories", "arch"):
        pixels = np.asarray(Image.open(tmp_path / f"{name}.png").convert("RGB"), dtype=float)
        assert near(pixels[:80], style.ALARM, 10).sum() > 300  # the warning
    assert (tmp_path / "curve.png").exists() and (tmp_path / "report.html").exists()
    stalled.save(tmp_path, pictures=False)
    assert not [*tmp_path.glob("*.png"), *tmp_path.glob("*.html")]


@pytest.mark.slow
@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.stem)
def test_every_example_gets_its_pictures(example, tmp_path, monkeypatch):
    monkeypatch.setattr("deepbeam.report.run.STEPS", 2)
    assert deepbeam.Model.from_file(example).run().save(tmp_path) == []
    assert (tmp_path / "trajectories.png").stat().st_size > 20_000
