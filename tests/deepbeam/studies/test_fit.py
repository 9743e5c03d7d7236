"""A power law is linear in logs, so ordinary least squares says what its fit must be."""

import csv
import math
import pickle

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import deepbeam
from deepbeam import InputError
from deepbeam.output.csv_file import write_csv
from validation import regression

pytestmark = pytest.mark.usefixtures("in_process")

SECTION = dict(h_mm=400, d_mm=350, b_mm=150, a_mm=350, rho=0.025, fy_MPa=500)


def power(beam, c=1.0, n=1.0):
    return c * beam.fc**n * beam.width * beam.effective_depth


def table(series, each, between=0.0):
    """Tests of 0.8 fc^0.6, with errors of their own and of their series."""
    random = np.random.default_rng(5)
    errors = random.normal(0, between, series).repeat(each) + random.normal(0, 0.05, series * each)
    strengths = random.uniform(20, 70, series).repeat(each) + random.uniform(0, 9, series * each)
    shears = 0.8 * strengths**0.6 * 52.5 * np.exp(errors)
    return [
        SECTION | {"series": f"lab {index // each}", "fc_MPa": fc, "Vu_kN": shear}
        for index, (fc, shear) in enumerate(zip(strengths, shears, strict=True))
    ]


def line(rows):
    logs = np.log([(row["fc_MPa"], row["Vu_kN"] / 52.5) for row in rows])
    return stats.linregress(*logs.T)


def ratio(row, found):
    return row["Vu_kN"] / (52.5 * math.exp(found.intercept) * row["fc_MPa"] ** found.slope)


def test_values_intervals_and_both_scores_are_those_of_a_straight_line():
    rows = table(4, 5, between=0.1)
    fit, whole = deepbeam.fit(rows, power), line(rows)
    c, student = math.exp(whole.intercept), stats.t.ppf(0.975, 18)
    assert fit.parameters == approx({"c": c, "n": whole.slope}, rel=1e-5)
    margins = {"c": student * c * whole.intercept_stderr, "n": student * whole.stderr}
    for name, value in fit.parameters.items():
        assert fit.intervals[name] == approx((value - margins[name], value + margins[name]), 1e-4)
    fitted = [ratio(row, whole) for row in rows]
    unseen = [ratio(row, line([o for o in rows if o["series"] != row["series"]])) for row in rows]
    assert (fit.fitted_mean, fit.mean) == approx((np.mean(fitted), np.mean(unseen)), rel=1e-5)
    scatters = stats.variation([fitted, unseen], axis=1, ddof=1)
    assert (fit.fitted_cov, fit.cov) == approx(scatters, rel=1e-4)
    assert [row["Vu_kN"] / row["V_left_out_kN"] for row in fit.rows] == approx(unseen, rel=1e-4)
    assert str(fit).startswith("With each of 4 series left out in turn, test / power has")
    assert next(row for row in fit.statistics if row["method"] == "power")["cov"] == approx(
        fit.cov, 1e-5
    )
    assert pickle.loads(pickle.dumps(fit)).parameters == fit.parameters


def test_errors_that_a_series_shares_widen_the_interval_to_the_jackknifes():
    rows = table(10, 4, between=0.2)
    slopes = [line([row for row in rows if row["series"] != f"lab {i}"]).slope for i in range(10)]
    low, high = deepbeam.fit(rows, power).intervals["n"]
    margin = stats.t.ppf(0.975, 9) * math.sqrt(9 * np.var(slopes))
    assert (high - low) / 2 == approx(margin, rel=1e-3)
    assert margin > 1.5 * stats.t.ppf(0.975, 38) * line(rows).stderr


def test_many_series_cost_in_proportion_to_the_rows_and_are_still_left_out(monkeypatch):
    monkeypatch.setattr(regression, "SEARCHED_ROWS", 0)
    calls = []
    for series in (100, 400):
        rows = table(series, 3, between=0.1)
        rows[0]["fc_MPa"] = 5000  # its series all but fixes the slope
        fc, shears = np.array([(row["fc_MPa"], row["Vu_kN"]) for row in rows]).T
        calls.append(0)

        def predict(values, places, fc=fc):
            calls[-1] += len(places)
            return 52.5 * values[0] * fc[places] ** values[1]

        found = regression.regress(predict, shears, np.ones(2), [row["series"] for row in rows])
        lines = [line(rows[:first] + rows[first + 3 :]) for first in range(0, len(rows), 3)]
        unseen = [ratio(row, lines[index // 3]) for index, row in enumerate(rows)]
        assert shears / found.left_out == approx(unseen, rel=1e-3)
        slopes = [one.slope for one in lines]
        margin = stats.t.ppf(0.975, series - 1) * math.sqrt((series - 1) * np.var(slopes))
        assert found.margins[1] == approx(margin, rel=1e-3)
    assert calls[1] < 6 * calls[0]


@pytest.mark.parametrize("progress", [True, False])
def test_it_shows_its_progress(progress, monkeypatch, capsys):
    monkeypatch.setattr("deepbeam.batch.progress.BRIEF_SECONDS", 0)
    deepbeam.fit(table(3, 2), power, progress=progress)
    assert ("Fitting: 3 of 3" in capsys.readouterr().err) == progress


def test_a_start_in_the_wrong_units_or_with_no_strength_for_some_beams_does_no_harm():
    def offset(beam, c=1e-3, least=45.0):
        return c * (beam.fc - least)

    rows = [SECTION | {"fc_MPa": fc, "Vu_kN": 5 * (fc + 10)} for fc in range(20, 81, 8)]
    fit = deepbeam.fit(rows, offset)
    assert fit.parameters == approx({"c": 5000, "least": -10}, rel=1e-5)
    assert "all 8 beams" in fit.headline and "8 folds" in fit.headline
    assert "failed" not in str(fit)


@pytest.mark.parametrize("factor", [1e-9, 1e9])
def test_the_size_of_a_coefficient_does_not_matter(factor):
    rows = table(2, 4)
    fit = deepbeam.fit(rows, lambda beam, c=1.0, n=1.0: factor * power(beam, c, n))
    expected = {"c": math.exp(line(rows).intercept) / factor, "n": line(rows).slope}
    assert fit.parameters == approx(expected, rel=1e-4, abs=0)


def test_coefficients_that_the_table_cannot_determine_are_named():
    def twice(beam, c=1.0, n=1.0, again=2.0, stirrups=1.0, label="mine", on=True):
        return again * power(beam, c, n) + stirrups * beam.rho_v

    fit = deepbeam.fit(rows := table(2, 5), twice)
    assert [math.isinf(high) for _, high in fit.intervals.values()] == [True, False, True, True]
    assert fit.parameters["n"] == approx(line(rows).slope, rel=1e-4)
    assert "do not determine c, again, stirrups" in str(fit)


def test_it_fits_a_column_of_the_users_and_passes_over_what_it_declines():
    def fibres(beam, c=1.0, k=0.0):
        dose = beam.columns["Vf (%)"]
        return None if dose is None else 1e3 * (c + k * dose)

    rows = [SECTION | {"fc_MPa": 30, "Vf (%)": x, "Vu_kN": 200 + 40 * x} for x in (0, 0.5, 1, 2)]
    rows += [rows[0] | {"Vf (%)": None}, rows[0] | {"Vf (%)": 3, "Vu_kN": None}]
    fit = deepbeam.fit([*rows, rows[0] | {"fc_MPa": -1}], fibres)
    assert fit.parameters == approx({"c": 200, "k": 40}, rel=1e-5)
    assert [row["V_fitted_kN"] for row in fit.rows[-3:]] == [None, 320, None]
    assert "Row 7: fc_MPa: -1 is negative" in str(fit)


def test_without_tests_it_fits_to_the_fe_model():
    def flat(beam, shear=1.0):
        return shear

    rows = [SECTION | {"fc_MPa": fc} for fc in (20, 30, 40)]
    fit = deepbeam.fit(rows, flat, progress=False)
    solved = [row["V_fe_kN"] for row in fit.rows]
    assert fit.parameters["shear"] == approx(1000 * stats.gmean(solved), rel=1e-5)
    assert "FE / flat" in fit.headline
    mixed = [rows[0], rows[1] | {"Vu_kN": 100}, rows[2] | {"Vu_kN": 900}]
    both = deepbeam.fit(mixed, flat, against="both", progress=False)
    assert both.parameters["shear"] == approx(1000 * stats.gmean([solved[0], 100, 900]), rel=1e-5)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_csv(tmp_path / "tests.csv", table(3, 2))
    (tmp_path / "mine.py").write_text(
        "def power(beam, c=1.0, n=1.0): return 52500 * c * beam.fc**n\n"
        "def plain(beam): return 1e5\n"
        "def unstarted(beam, c): return c\n"
        "def slip(beam, c=1.0): return c * beam.columns['fibres']\n"
        "def many(beam, a=1, b=1, c=1, d=1, e=1): return a\n"
    )
    return tmp_path


def test_the_command_writes_the_coefficients_and_a_report(command, folder):
    code, printed = command("fit", "tests.csv", "--formula", "mine.py:power", "--no-pictures")
    assert code == 0 and printed.startswith("With each of 3 series")
    _, n = csv.DictReader((folder / "out/tests-fit/parameters.csv").read_text().splitlines())
    assert float(n["value"]) == approx(line(table(3, 2)).slope, rel=1e-4)
    assert "lab 2" in (folder / "out/tests-fit/report.html").read_text()


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("mine.py:plain", "no coefficients to fit. Give them as keyword arguments"),
        ("mine.py:unstarted", "c needs a first guess"),
        ("mine.py:slip", "on line 4, there is no column 'fibres'. Choose from h_mm"),
        ("mine.py:many", "tests.csv: your formula many can be scored on 6 of the rows"),
        ("zsutty", "Write it as your own function"),
        ("mine.py:power --series lab", 'tests.csv: --series: there is no column "lab"'),
        ("mine.py:power --against truth", "is not one of test, fe, both"),
    ],
)
def test_bad_input_gets_one_message(command, folder, options, words):
    code, printed = command("fit", "tests.csv", "--formula", *options.split())
    assert (code, printed.count("\n")) == (2, 1)
    assert words in printed


def test_it_will_not_pass_the_fe_model_off_as_tests():
    with pytest.raises(InputError, match="no row has a test"):
        deepbeam.fit([SECTION | {"fc_MPa": 30}], power, against="test")
