"""Every load is labelled, on the page, and clear of the other labels."""

import json
from dataclasses import replace
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure

import deepbeam
from deepbeam.batch.batch import Batch
from deepbeam.report.run import INSET_WIDTH
from deepbeam.units import Units
from deepbeam.views import style
from deepbeam.views.catalogue import CHARTS
from deepbeam.views.charts.drawing import draw_model
from deepbeam.views.marks import Label, Scene, Strokes
from deepbeam.views.page.inset_curve import HEIGHT, InsetCurve
from deepbeam.views.page.scenes import TITLES, SceneBuilder
from deepbeam.views.paper.scene import to_figure
from deepbeam.views.paper.sheet import PLAIN
from fem.recovery import Recovery
from tests.deepbeam.views import boxes

CASES = Path(__file__).parents[2] / "cases"
ROOT = CASES.parents[1]
SHARED = ROOT.parent / "shared" / "cases"  # where it is absent, its cases are not tested
# One of each shape: the other cases would give the same pictures again.
SHAPES = ("bentcap", "bentframe", "column_80", "far_block", "soffit_patch", "transfer", "wall")
MODELS = [
    *sorted(ROOT.glob("examples/*.toml")),
    *(file for name in SHAPES for file in SHARED.glob(f"members/{name}.toml")),
    *SHARED.glob("meshes/far-from-origin/model.toml"),
]


def scene_of(result, view):
    return SceneBuilder(result.raw, Recovery(result.raw), [result.peak_step]).scene(
        [view], result.peak_step
    )


@pytest.fixture(scope="module")
def wall():
    model = deepbeam.Model.from_file(CASES / "wall.toml")
    return model.with_values({"mesh.size": 300, "stages": [dict(factor=2)]}).run()


@pytest.fixture(scope="module")
def crowded(model):
    loads = [dict(x=8 + n / 2, force=1.5 + n) for n in range(14)]
    return model.with_values({"loads": loads, "analysis.type": "linear"}).run()


@pytest.mark.parametrize("name", ["wall", "crowded"])
def test_labels_are_whole_and_apart(request, name):
    result = request.getfixturevalue(name)
    scene = scene_of(result, "arch")
    labels = [mark for mark in scene.member if isinstance(mark, Label)]
    assert len(labels) >= len(result.raw.model.contacts)
    centres = scene.origin + scene.zoom * np.array([label.at for label in labels])
    halves = np.array([[style.text_width(label.text, 13) / 2, 7] for label in labels])
    assert (centres - halves > [0, scene.floor]).all() and (centres + halves < scene.size).all()
    for a, b in combinations(range(len(labels)), 2):
        assert (np.abs(centres[a] - centres[b]) > halves[a] + halves[b]).any()


def test_the_top_bars_are_a_tie_over_a_middle_support():
    model = deepbeam.Model.from_file(CASES / "bentcap.toml")
    cap = model.with_values({"analysis.type": "linear"}).run()
    ties = [
        line
        for mark in scene_of(cap, "arch").member
        if isinstance(mark, Strokes) and mark.colour == style.TENSION
        for line in mark.lines
    ]
    assert any(tie[0, 0] < 6096 < tie[-1, 0] and tie[:, 1].min() > 1100 for tie in ties)


def test_loads_that_share_a_plate_share_a_label_in_the_drawing():
    figure = draw_model(deepbeam.Model.from_file(CASES / "transfer.toml").resolve())
    texts = [text.get_text() for text in figure.axes[0].texts if "P" in text.get_text()]
    assert texts == ["1200 kN + 0.545 P", "1000 kN + 0.455 P"]


def test_the_boxes_show_a_label_that_is_cut_off_or_overprinted():
    figure = Figure((2, 2))
    for x, words in ((0.1, "under"), (0.2, "over"), (0.9, "outside")):
        figure.text(x, 0.5, words)
    assert boxes.faults(figure) == ["'outside' is cut off", "'under' overprints 'over'"]


def test_labels_fit_a_journals_column(wall, crowded):
    assert boxes.all_faults(wall, ["column"], names=["arch", "bars", *CHARTS]) == {}
    assert boxes.all_faults(crowded, ["column", "axes"], names=["stress_min"]) == {}


def test_a_long_name_and_a_warning_both_fit(stalled):
    model = replace(stalled.raw.model, name="W" * 60)
    named = deepbeam.Result(replace(stalled.raw, model=model))
    assert boxes.all_faults(named, ["default", "column"], names=["cracks", "curve"]) == {}


@pytest.mark.slow
@pytest.mark.parametrize("file", MODELS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_no_label_of_any_picture_is_cut_off_or_overprinted(file):
    result = deepbeam.Model.from_file(file).run()
    # The fields differ only in their scale, which is tightest in a column.
    assert boxes.all_faults(result, ["column"]) == {}
    wider = [sheet for sheet in boxes.SHEETS if sheet != "column"]
    others = wider[MODELS.index(file) % 2 :: 2]  # the members take turns
    assert boxes.all_faults(result, others, names=[*TITLES, "stress_min", *CHARTS]) == {}
    assert boxes.faults(result.plot_cracks(step=-1, deformed=True, width="90 mm")) == []
    inset = InsetCurve(result.raw, result._recovery, 0, INSET_WIDTH).marks()
    scene = Scene((INSET_WIDTH, HEIGHT), np.zeros(2), 1.0, 0, [], inset)
    assert boxes.faults(to_figure(scene, Units("SI"), PLAIN)) == []


def _stored_outcomes(_batch, tasks):
    for key, task in tasks.items():
        folder = ROOT / "tests/formats/1" / ("dynamic" if task.model.get("pulses") else "static")
        summary = json.loads((folder / "summary.json").read_text())
        yield key, summary | {"load": [0.0, 1e9], "deflection": [0.0, 1.0]}


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["sweep", "compare", "validate"])
def test_no_label_of_a_study_is_cut_off_or_overprinted(kind, model, monkeypatch):
    if kind == "validate":  # its runs are made elsewhere
        monkeypatch.setattr(Batch, "_outcomes", _stored_outcomes)
    beam = dict(depth_mm=250, effective_depth_mm=200, width_mm=150, fc_MPa=30, rho=0.02, fy_MPa=500)
    tests = [beam | dict(shear_span_mm=span, V_test_kN=3e4 / span) for span in (200, 300, 400)]
    arguments = {"sweep": (model, {"concrete.fc": [3000, 4000, 5000]}), "compare": (tests,)}
    study = getattr(deepbeam, kind)(*arguments.get(kind, ()), progress=False)
    assert study.charts
    for name in study.charts:
        for width in (None, 90, 180):
            assert boxes.faults(study.plot(name, width=width)) == [], (name, width)
        assert boxes.faults(study.plot(name, ax=Figure((12, 14)).add_subplot())) == [], name
