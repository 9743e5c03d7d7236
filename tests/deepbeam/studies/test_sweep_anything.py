"""Sweeps of functions and of lists, whole results and the user's columns. Statics checks them."""

import csv
import pickle

import numpy as np
import pytest

import deepbeam
import fem.solve
from deepbeam.batch.batch import SOLUTIONS

pytestmark = pytest.mark.usefixtures("in_process")
QUIET = dict(progress=False, pictures=False)


def beam(a_d, force=100, **tables):
    """Elastic, with d = 500 mm, so the moment at a quarter of the span is force x a_d / 8 kN m."""
    a = 500 * a_d
    given = dict(
        units="SI",
        beam=dict(length=2 * a + 200, depth=550, width=200),
        concrete=dict(fc=30),
        bars=[dict(name="tie", y=50, area=1000, fy=500)],
        supports=[dict(x=100, plate=100), dict(x=100 + 2 * a, plate=100)],
        loads=[dict(x=100 + a, plate=100, force=force)],
        mesh=dict(size=200),
        analysis=dict(type="linear"),
    )
    return deepbeam.Model(**given | tables)


def moment(result):
    return result.cut(x=(100 + result.model.to_dict()["loads"][0]["x"]) / 2).M


def column(study, name):
    return [row[name] for row in study.rows]


@pytest.fixture
def solves(monkeypatch):
    """The models that were solved."""
    models, solve = [], fem.solve.solve
    monkeypatch.setattr(fem.solve, "solve", lambda model: models.append(model) or solve(model))
    return models


def test_a_function_is_swept_measured_kept_and_charted():
    vary = {"a_d": np.array([2, -1, 1]), "force": [80, 160]}
    study = deepbeam.sweep(beam, vary, measure={"M": moment}, keep=True, **QUIET)
    assert column(study, "status") == ["limit", "invalid", "limit"] * 2
    assert [M and round(M, 2) for M in column(study, "M")] == [20, None, 10, 40, None, 20]
    models = [result and result.model for result in pickle.loads(pickle.dumps(study)).results]
    assert models == [beam(2, 80), None, beam(1, 80), beam(2, 160), None, beam(1, 160)]
    (axes,) = study.plot("M").axes
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("a_d", "M")
    assert {line.get_label(): line.get_xydata().round().tolist() for line in axes.lines} == {
        "force = 80": [[1, 10], [2, 20]],
        "force = 160": [[1, 20], [2, 40]],
    }


def test_models_in_a_list_or_by_name(solves):
    twins = deepbeam.sweep([beam(1, name="A"), beam(1, name="B")], keep=True, **QUIET)
    assert column(twins, "model") == [result.model.name for result in twins.results] == ["A", "B"]
    assert len(solves) == 1
    unnamed = deepbeam.sweep([beam(1), beam(2)], **QUIET)
    assert column(unnamed, "model") == ["1: beam", "2: beam"]
    with pytest.raises(deepbeam.InputError, match="keep=True"):
        _ = unnamed.results
    models, vary = {"short": beam(1), "long": beam(3)}, {"loads.1.force": [8, 16]}
    study = deepbeam.sweep(models, vary, measure=lambda r: {"M": moment(r)}, **QUIET)
    assert column(study, "model") == ["short", "short", "long", "long"]
    assert column(study, "M") == pytest.approx([1, 2, 3, 6], rel=1e-3)
    assert study.plot("M").axes[0].get_xlabel() == "loads.1.force (kN)"


def test_a_resumed_study_measures_afresh_and_solves_only_what_it_lacks(tmp_path, solves):
    def again(**options):
        return deepbeam.sweep(beam, {"a_d": [1, 2]}, tmp_path, **options, **QUIET)

    faulty = again(measure={"M": lambda r: 1 / 0})
    assert column(faulty, "M") == [None, None]
    assert '"M" is blank in 2 of the runs. With a_d = 1: ZeroDivisionError' in str(faulty)
    min((tmp_path / SOLUTIONS).iterdir()).write_bytes(b"cut short")
    assert again(measure={"M": moment}, keep=True).results[1].model == beam(2)
    assert len(solves) == 3
    rows = csv.DictReader((tmp_path / "results.csv").read_text().splitlines())
    assert [float(row["M"]) for row in rows] == pytest.approx([12.5, 25], rel=1e-3)
    (tmp_path / "measures.png").touch()
    assert "M" not in again().rows[0]
    assert len(solves) == 3
    assert not (tmp_path / "measures.png").exists()


def test_a_faulty_measure_costs_neither_its_run_nor_the_other_columns():
    def picky(result):
        return {"status": 1} if moment(result) > 20 else {"word": "low", "nan": np.nan}

    measure = {"M": moment, "all": lambda r: r.curve.load if moment(r) > 20 else 0, "p": picky}
    study = deepbeam.sweep(beam, {"a_d": [1, 2]}, measure=measure, **QUIET)
    assert column(study, "M") == pytest.approx([12.5, 25], rel=1e-3)
    names = ("all", "p_word", "p_nan", "p_status")
    assert [[row[name] for name in names] for row in study.rows] == [
        [0, "low", None, None],
        [None, None, None, 1],
    ]
    assert "With a_d = 2: it gave a value of type ndarray" in str(study)
    assert [result and result.model for result in study.results] == [None, beam(2)]


def test_a_stalled_run_is_kept_but_not_measured():
    vary = {"analysis.max_iterations": [1]}
    study = deepbeam.sweep("G33S-31", vary, measure={"n": lambda r: 1}, keep=True, **QUIET)
    assert (study.results[0].status, study.rows[0]["n"]) == ("stalled", None)


@pytest.mark.parametrize(
    ("arguments", "options", "words"),
    [
        ((beam, {"ad": [1]}), {}, r"beam\(ad = 1\) raised TypeError"),
        ((lambda a: None, {"a": [1]}), {}, "returned None"),
        ((beam, {"a_d": [-1]}), {}, "none of these values"),
        ((beam,), {}, "nothing is varied"),
        (([],), {}, "no models"),
        ((["G33S-31", 5],), {}, "model 2: give a Model"),
        ((["G33S-31"], "folder"), {}, "write out="),
        ((lambda status: beam(1), {"status": [1]}), {}, 'column "status" already'),
        ((beam, {"a_d": [1]}), {"measure": {"a_d": moment}}, 'column "a_d" already'),
        ((beam, {"a_d": [1]}), {"measure": ["capacity"]}, "functions by name"),
    ],
)
def test_bad_requests_are_refused_before_any_work(arguments, options, words, solves):
    with pytest.raises(deepbeam.InputError, match=words):
        deepbeam.sweep(*arguments, **options)
    assert solves == []


@pytest.mark.slow
def test_workers_hand_back_whole_results_in_order(monkeypatch):
    monkeypatch.setattr("joblib.cpu_count", lambda: 2)
    study = deepbeam.sweep(beam, {"a_d": [4, 1, 2]}, keep=True, jobs=2, **QUIET)
    assert [*map(moment, study.results)] == pytest.approx([50, 12.5, 25], rel=1e-3)
