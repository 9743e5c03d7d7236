"""`deepbeam design` as a user meets it: its files, its refusals and its messages."""

import csv
import json
import re
from math import pi

import numpy as np
import pytest

import deepbeam
from deepbeam.designed import FILES


def rows_of(folder):
    with open(folder / "schedule.csv", encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def steel_of(model):
    bars = model.resolve().bars
    return sorted((*np.ravel(sorted(bar.points)).round(2), round(bar.area, 2)) for bar in bars)


def test_it_writes_a_model_that_passes_with_its_calculation(
    command, in_process, examples, tmp_path
):
    code, printed = command("design", examples / "design/pile_cap.toml", "--out", tmp_path)
    assert code == 0 and "Trial 1:" in printed and "bottom bars" in printed
    assert {file.name for file in tmp_path.iterdir()} == set(FILES)
    afresh = deepbeam.Model.from_file(tmp_path / "designed.toml").verify()
    assert afresh.adequate
    assert afresh.summary["checks"] == json.loads((tmp_path / "verify.json").read_text())["checks"]


@pytest.fixture(scope="module")
def pierced(lintel, tmp_path_factory):
    """In US units, with an opening and a name that a spreadsheet would take for a formula."""
    bar = dict(name="=1+1", y=29, from_=2, to=78)
    model = lintel.from_dict(
        dict(
            units="US",
            design=dict(code="ACI 318-19", steel="Grade 60", cover=1.5),
            beam=dict(length=80, depth=32, width=12),
            concrete=dict(fck=5000),
            openings=[dict(x=40, y=16, diameter=6)],
            bars=[bar],
            supports=[dict(x=12, pad=8), dict(x=68, pad=8)],
            loads=[dict(case="dead", x=40, pad=12, force=30)],
            mesh=dict(size=5),
        )
    )
    design, folder = model.design(jobs=1), tmp_path_factory.mktemp("pierced")
    design.save(folder, pictures=False)
    return design, folder


def test_the_schedule_weighs_what_the_model_has(pierced):
    design, folder = pierced
    bars = design.model.resolve().bars
    pounds = sum(7.85e-6 * bar.area * np.hypot(*np.subtract(*bar.points)) for bar in bars) / 0.45359
    assert design.mass == pytest.approx(pounds, rel=1e-3)
    assert sum(float(row["mass_lb"]) for row in rows_of(folder)) == pytest.approx(pounds, rel=1e-3)
    assert rows_of(folder)[0]["name"] == "'=1+1"
    assert all(re.fullmatch(r"#\d+", row["size"]) for row in rows_of(folder))


def test_the_drawing_reads_back_as_the_same_steel(pierced):
    design, folder = pierced
    data = design.model.to_dict() | dict(bars=[], stirrups=[], openings=[dict(layer="OPENINGS")])
    data |= dict(
        drawing=dict(file=str(folder / "designed.dxf")), beam=dict(layer="OUTLINE", width=12)
    )
    for row in rows_of(folder):
        kind, count = (
            ("stirrups", {"legs": row["legs"]})
            if row["legs"]
            else ("bars", {"count": row["number"]})
        )
        data[kind].append(dict(layer=row["layer"], size=row["size"], **count))
    assert steel_of(deepbeam.Model.from_dict(data)) == steel_of(design.model)


def test_an_opening_is_trimmed_on_all_four_sides(pierced):
    bars = [bar for bar in pierced[0].model.resolve().bars if "opening" in bar.name]
    boxes = (
        np.array([[*np.min(bar.points, axis=0), *np.max(bar.points, axis=0)] for bar in bars])
        / 25.4
    )
    level = boxes[(boxes[:, 0] < 37 - 12) & (boxes[:, 2] > 43 + 12), 1]  # ACI's least anchorage
    upright = boxes[(boxes[:, 1] < 2) & (boxes[:, 3] > 30), 0]
    for found, edge, way in ((level, 13, -1), (level, 19, 1), (upright, 37, -1), (upright, 43, 1)):
        assert ((way * (found - edge) > 1.5) & (way * (found - edge) < 4)).any()


def test_the_same_model_gives_the_same_design(brief, designed):
    assert brief("pile_cap").design(jobs=1).model == designed("pile_cap").model


def test_one_bar_fewer_fails(designed):
    model = designed("pile_cap").model
    (tie,) = model.to_dict()["bars"]
    assert not model.with_values({"bars.1.count": tie["count"] - 1}).verify(jobs=1).adequate


def test_it_keeps_to_the_diameters_given(brief):
    design = brief("pile_cap").with_values({"design.diameters": ["25 mm"]}).design(jobs=1)
    # By hand, the tie needs 802 kN / 435 MPa = 3.8 such bars.
    assert [(row["number"], row["diameter_mm"]) for row in design.schedule] == [(4, 25)]


def test_the_users_bars_are_kept_and_more_are_added(brief):
    mine = dict(y=70, from_=60, to=2640, count=4, diameter=12, fyk="B500B", ends="hooked")
    model = brief("pile_cap").with_values({"bars": [mine]})
    kept, *added = model.design(jobs=1).model.to_dict()["bars"]
    assert kept == model.to_dict()["bars"][0]
    area = sum(bar["count"] * pi * bar["diameter"] ** 2 / 4 for bar in (kept, *added))
    assert 0.8 < area / (802e3 / 435) < 1.2


def test_a_bar_without_a_size_is_sized_but_cannot_be_run(brief):
    model = brief("pile_cap").with_values({"bars": [dict(y=70, from_=60, to=2640, diameter=20)]})
    for use in (model.run, model.verify, model.resolve, model.plot):
        with pytest.raises(deepbeam.InputError, match=r"pile_cap.toml: bars\[1\] has no size"):
            use()
    (bar,) = model.design(jobs=1).model.to_dict()["bars"]
    assert (bar["y"], bar["diameter"]) == (70, 20) and bar["count"] in (5, 6)  # 5.9 by hand


def test_new_stirrups_lie_between_the_users(lintel):
    mine = dict(name="mine", spacing=400, legs=2, diameter=8, cover=30)
    bars = lintel.with_values({"stirrups": [mine]}).design(jobs=1).model.resolve().bars
    upright = [bar for bar in bars if bar.stirrup and bar.points[0][0] == bar.points[1][0]]
    gaps = np.diff(sorted(bar.points[0][0] for bar in upright))
    assert gaps.min() >= 50 and gaps.max() <= 300  # EN 1992-1-1, 9.7(2)
    assert gaps == pytest.approx(gaps[::-1])


def test_a_thin_web_has_one_layer_of_steel_with_its_tie(lintel):
    thin = lintel.with_values({"beam.width": 125, "loads.1.force": 80})
    rows = {row["name"]: row for row in thin.design(jobs=1).schedule}
    assert rows["stirrups"]["legs"] == rows["bottom bars"]["number"] == 1


def test_a_small_bearing_is_refused_with_a_size_that_will_do(command, in_process, lintel, tmp_path):
    small, out = lintel.with_values({"loads.1.pad": 60}), tmp_path / "out"
    small.save(tmp_path / "small.toml")
    out.mkdir()
    (out / "designed.toml").write_text("of an earlier model")
    code, printed = command("design", tmp_path / "small.toml", "--out", out)
    assert code == 4 and "no steel will do" in printed and not list(out.iterdir())
    length = float(re.search(r"loads\[1\].*\n.*from 60 mm to about (\d+) mm", printed)[1])
    # 405 kN on a width of 250 mm, at 0.88 x 20 MPa. The advice allows for a tie through the node.
    assert 1 <= length / (405e3 / 250 / 17.6) < 1.35


def test_a_web_too_thin_for_its_cover_is_refused(lintel):
    with pytest.raises(deepbeam.NoDesign, match=r"no room .* width of 90 mm. Widen it"):
        lintel.with_values({"beam.width": 90}).design()


def test_it_does_not_replace_its_own_model(command, lintel, tmp_path):
    lintel.save(tmp_path / "designed.toml")
    code, printed = command("design", tmp_path / "designed.toml", "--out", tmp_path)
    assert code == 2 and "Give another --out" in printed
    assert deepbeam.Model.from_file(tmp_path / "designed.toml") == lintel


@pytest.mark.parametrize(
    "change, message",
    [
        ({"design": None}, "design is missing"),
        ({"design.steel": None}, "design.steel is missing"),
        ({"design.cover": None}, "design.cover is missing"),
        ({"design.steel": "Grade 40"}, "design.steel is 275.8 MPa. That is below the least"),
        ({"design.diameters": ["#12"]}, 'design.diameters: "#12" is not one of'),
        ({"design.safety_format": "ecov"}, "design.safety_format is for members that exist"),
        ({"loads.1.case": None}, r"loads\[1\].case is missing"),
    ],
)
def test_bad_input_names_its_key(lintel, change, message):
    with pytest.raises(deepbeam.InputError, match=message):
        lintel.with_values(change).design(jobs=1)
