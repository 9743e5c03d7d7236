"""Figures that compare: one scale, one legend, and the user's own colours."""

from dataclasses import replace

import matplotlib
import numpy as np
import pytest
from matplotlib.colors import to_hex
from PIL import Image

import deepbeam
from deepbeam import plot_curves, plot_side_by_side
from deepbeam.views import animation, style
from deepbeam.views.catalogue import VIEWS
from deepbeam.views.colours import OURS
from deepbeam.views.marks import Contours, Strokes
from deepbeam.views.page.grid import Grid
from deepbeam.views.page.side_by_side import Panel, side_by_side
from tests.deepbeam.views import boxes


@pytest.fixture(scope="module")
def doubled(model):
    """`linear`, under twice the load."""
    return model.with_values({"analysis.type": "linear", "loads.*.force": 10}).run()


@pytest.fixture(scope="module")
def metric(si_beam):
    return si_beam.with_values({"analysis.type": "linear", "loads.*.force": 300}).run()


def marks_of(view, *shown):
    """Those of each (result, step)."""
    panels = [Panel("", result._recovery, step) for result, step in shown]
    spread = side_by_side(panels, view, False, OURS, 850, None, True)
    return [scene.member for _, scene in spread.panels]


def heaviest(marks, colour):
    lines = [m for m in marks if isinstance(m, Strokes) and m.colour == colour]
    return max(np.hstack(m.width).max() for m in lines)


def words(figure):
    return [text for text, *_ in boxes.drawn_text(figure)]


def test_members_of_two_sizes_and_systems_share_the_first_ones_scale(linear, metric):
    figure = plot_side_by_side({"small": linear, "large": metric}, "stress_xx", width="90 mm")
    assert figure.get_figwidth() == pytest.approx(90 / 25.4) and boxes.faults(figure) == []
    drawn = []
    for axes in figure.axes:
        outline = next(p for p in axes.patches if p.get_linewidth() == pytest.approx(0.6 * 1.4))
        drawn.append(outline.get_path().get_extents(outline.get_transform()).size)
    per_inch = drawn[0][0] / 28
    assert np.array(drawn) / per_inch == pytest.approx(np.array([[28, 9], [118.11, 39.37]]), 1e-3)
    text = words(figure)
    assert text.count("Horizontal stress (psi)") == 1 and not any("kN" in line for line in text)
    assert "(b) large  ·  67.44 kip" in text and metric.units == "SI"
    ruler = next(p for p in figure.axes[-1].patches[::-1] if len(p.get_path().vertices) == 6)
    length = ruler.get_path().get_extents(ruler.get_transform()).width / per_inch
    assert f"{length:.3g} in" in text


def test_the_colours_span_every_panel(linear, doubled):
    for pair in ((linear, doubled), (doubled, linear)):
        first, second = (
            next(mark.scale for mark in marks if isinstance(mark, Contours))
            for marks in marks_of("stress_min", *((result, 1) for result in pair))
        )
        assert first.colours == second.colours and first.edges == pytest.approx(second.edges)
        assert first.edges[0] <= np.percentile(doubled.fields().principal_stress[:, 1], 1)


@pytest.mark.parametrize(
    ("view", "colour"), [("trajectories", style.COMPRESSION), ("arch", style.TENSION)]
)
def test_twice_the_load_draws_heavier_lines(linear, doubled, view, colour):
    light, heavy = (heaviest(marks, colour) for marks in marks_of(view, (linear, 1), (doubled, 1)))
    assert 1.3 < heavy / light < 2  # twice, but for the hairline that zero has


def test_an_early_crack_is_lighter_than_a_late_one(result):
    early, late = result.step_at(0.8 * result.capacity), result.peak_step
    weights = [
        heaviest(m, style.TENSION) for m in marks_of("cracks", (result, early), (result, late))
    ]
    alone = heaviest(marks_of("cracks", (result, early), (result, early))[0], style.TENSION)
    assert weights[0] < 0.9 * weights[1] and weights[0] < alone


def test_captions_tell_the_steps_apart_and_notes_name_their_panels(result, stalled):
    text = " ".join(words(plot_side_by_side(result, steps=[0, None], title=False)))
    assert "(a) 0 kip" in text and f"(b) {result.capacity:.4g} kip, peak" in text
    assert "(a)\xa0No cracks" in text and text.count("diagonal crack") == 1
    assert "no capacity" in " ".join(words(plot_side_by_side([stalled], "mesh", title=False)))


@pytest.mark.parametrize(
    ("size", "count", "millimetres", "columns"),
    [((3000, 500), 3, 90, 1), ((2500, 500), 4, 180, 2), ((1000, 2000), 3, 180, 3)],
)
def test_the_grid_suits_the_members(size, count, millimetres, columns):
    width, sizes = millimetres / 25.4 * 120, np.array([size] * count, float)
    grid = Grid.of(sizes, 10, width, None)
    assert len(grid.widths) == columns and grid.widths.sum() == pytest.approx(width)
    assert 0.7 * width < columns * grid.zoom * size[0] < width
    assert len(Grid.of(sizes, 10, width, 2).widths) == 2


def test_the_grid_has_no_more_columns_than_leave_room_for_arrows():
    width, sizes = 90 / 25.4 * 120, np.full((4, 2), 1000.0)
    grid = Grid.of(sizes, 62, width, None)
    assert grid.widths.sum() == pytest.approx(width) and grid.zoom * 1000 > 40
    with pytest.raises(deepbeam.InputError, match="from 1 to 2 for this width"):
        Grid.of(sizes, 62, width, 4)


def test_curves_overlay_in_the_first_ones_units(result, metric, stalled):
    figure = plot_side_by_side([metric, result, stalled], "curve", width="90 mm")
    axes = figure.axes[0]
    _, curve, peak, *_ = axes.lines
    in_si = [25.4, 4.448222]
    assert curve.get_xydata() == pytest.approx(np.column_stack(result.curve) * in_si)
    assert peak.get_ydata()[0] == pytest.approx(result.capacity * in_si[1])
    legend = " ".join(text.get_text() for text in axes.get_legend().get_texts())
    assert "G33S-31 (2) G33S-31 (3) peak STALLED" in legend
    assert "(kN)" in axes.get_ylabel() and boxes.faults(figure) == []


def test_a_bar_is_drawn_at_each_step_with_its_yield_stress(result):
    steps = [result.step_at(20), result.peak_step]
    figure = result.plot_bar("bars[1]", steps=steps, width="90 mm")
    stress, strain = figure.axes
    for row, step in enumerate(steps):
        bar = result.bar("bars[1]", step)
        assert stress.lines[row].get_xydata() == pytest.approx(
            np.c_[bar.distance, bar.stress / 1e3]
        )
        assert strain.lines[row].get_ydata() == pytest.approx(1e3 * bar.strain)
    assert bar.force == pytest.approx(0.62 * bar.stress / 1e3) and bar.fy == pytest.approx(45_200)
    assert bar.distance[-1] == pytest.approx(28, abs=0.5)
    assert stress.lines[-1].get_ydata() == pytest.approx([45.2, 45.2])
    assert "yield, 45.2 ksi" in words(figure) and boxes.faults(figure) == []


def test_a_field_takes_the_users_colours(linear, command, tmp_path):
    linear.save(tmp_path, pictures=False)
    file, options = tmp_path / "a.svg", ["--cmap", "viridis", "--clim", -700, -100]
    assert command("plot", tmp_path, "stress_min", "--out", file, *options)[0] == 0
    linear.plot_field(file=tmp_path / "b.svg", cmap="viridis", clim=(-700, -100))
    for drawn in (file.read_text("utf-8"), (tmp_path / "b.svg").read_text("utf-8")):
        assert all(to_hex(matplotlib.colormaps["viridis"](end)) in drawn for end in (0.0, 1.0))
        assert ">−700<" in drawn and ">−100<" in drawn and ">−800<" not in drawn


@pytest.mark.parametrize(
    ("call", "cure"),
    [
        (lambda r: plot_side_by_side([]), "empty"),
        (lambda r: plot_side_by_side([r, "run"]), "has a str"),
        (lambda r: plot_side_by_side([r], "crack"), "cracks"),
        (lambda r: plot_side_by_side([r, r], steps=[0]), "each of the 2"),
        (lambda r: plot_side_by_side(r, steps=1), "a list"),
        (lambda r: plot_side_by_side(r, step=1, steps=[1]), "not both"),
        (lambda r: plot_side_by_side({"A": r, "B": r}, step=7), "A: step"),
        (lambda r: plot_side_by_side([r] * 6, columns=6, width="90 mm"), "from 1 to 4"),
        (lambda r: plot_side_by_side([r], columns=0), "from 1"),
        (lambda r: plot_side_by_side([r], "cracks", cmap="jet"), "for a field"),
        (lambda r: plot_side_by_side([r], "curve", steps=[1]), "only file"),
        (lambda r: plot_side_by_side([r], "mesh", "a.doc"), ".pdf"),
        (lambda r: plot_curves([r, in_time(r)]), "of one kind"),
        (lambda r: r.plot_field(cmap="virids"), "viridis"),
        (lambda r: r.plot_field(clim=(0, -30)), "lower first"),
        (lambda r: r.plot_field(clim=30), "two numbers"),
        (lambda r: r.plot_bars(clim=("0", np.inf)), "two numbers"),
        (lambda r: r.animate("a.gif", clim=(0, 1)), "for a field"),
    ],
)
def test_a_mistake_gets_its_cure(linear, call, cure):
    with pytest.raises(deepbeam.InputError, match=cure):
        call(linear)


def in_time(result):
    curve = replace(result.raw.curve, time=np.arange(len(result.curve.load)) / 1e3)
    return deepbeam.Result(replace(result.raw, curve=curve))


@pytest.mark.slow
def test_an_animation_takes_the_users_colours(linear, tmp_path, monkeypatch):
    monkeypatch.setattr(animation, "FRAMES", 2)
    with Image.open(linear.animate(tmp_path / "a.gif", "stress_min", cmap="summer")) as gif:
        pixels = np.asarray(gif.convert("RGB"), float)
    assert (np.abs(pixels - [255, 255, 102]).max(axis=-1) < 12).sum() > 10_000


@pytest.mark.slow
@pytest.mark.parametrize(("width", "deformed"), [("90 mm", False), ("180 mm", True)])
def test_no_label_is_cut_off_or_overprinted(example, result, stalled, width, deformed):
    results = {"a long label " * 5: result, "$x$ <b>": example("corbel"), "stalled": stalled}
    for view in (view for view in VIEWS if not view.startswith(("stress_", "strain_"))):
        figure = plot_side_by_side(results, view, width=width, deformed=deformed)
        assert boxes.faults(figure) == [], view
    figure = plot_side_by_side(result, "stress_min", steps=result.steps[:28], width=width)
    assert boxes.faults(figure) == [] and boxes.faults(plot_curves(results, width=width)) == []
