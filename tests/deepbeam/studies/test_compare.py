import csv
import statistics

import openpyxl
import pytest

import deepbeam
from deepbeam.batch.task import Task
from deepbeam.studies import tested
from deepbeam.tables.members.default_beam import default_beam

pytestmark = pytest.mark.usefixtures("in_process")

HEAD = "name,depth_mm,effective_depth_mm,width_mm,shear_span_mm,fc_MPa,rho,fy_MPa,V_test_kN,status"
TABLE = f"""{HEAD}
=1+1,400,350,150,350,30.0,0.025,500,300,old
<script>alert(1)</script>,400,350,150,350,-30,0.025,500,300,
C,400,350,200,350,20,0.025,500,260,
"""
FIRST = dict(depth=400, effective_depth=350, width=150, shear_span=350, fc=30, rho=0.025, fy=500)


@pytest.fixture
def table(tmp_path):
    (tmp_path / "tests.csv").write_text(TABLE)
    return tmp_path / "tests.csv"


def read(path):
    return list(csv.DictReader(path.read_text().splitlines()))


def test_the_command_writes_results_ranking_and_report(command, table, tmp_path):
    (tmp_path / "mine.py").write_text("def flat(b):\n    return 5 * b.width * b.effective_depth\n")
    out = tmp_path / "out"
    code, printed = command("compare", table, "--out", out, "--formula", f"{tmp_path}/mine.py:flat")
    first, bad, last = rows = read(out / "results.csv")
    assert code == 0
    assert list(first)[:12] == [*f"{HEAD}_input".split(","), "V_fe_kN", "status"]
    assert (first["name"], first["fc_MPa"], first["status_input"]) == ("'=1+1", "30.0", "old")
    assert [row["status"] for row in rows] == ["peak", "invalid", "peak"]
    assert (bad["V_fe_kN"], bad["V_zsutty_kN"]) == ("", "")
    assert bad["message"].startswith("Row 3: fc_MPa: -30 is negative")
    assert bad["message"] in printed

    total = deepbeam.Model.from_dict(default_beam(FIRST)).run().capacity
    assert float(first["V_fe_kN"]) == pytest.approx(total / 2, rel=1e-4)
    zsutty = 2.5 * 2.175 * (30 * 0.025) ** (1 / 3) * 150 * 350 / 1000
    assert float(first["V_zsutty_kN"]) == pytest.approx(zsutty, rel=0.02)
    assert (first["V_flat_kN"], last["V_flat_kN"]) == ("262.5", "350")

    ratios = [300 / 262.5, 260 / 350]
    flat = next(row for row in read(out / "statistics.csv") if row["method"] == "flat")
    expected = statistics.mean(ratios), statistics.stdev(ratios) / statistics.mean(ratios), 0.5
    found = [float(flat[key]) for key in ("mean", "cov", "unsafe_fraction")]
    assert found == pytest.approx(expected, rel=1e-4)
    report = (out / "report.html").read_text()
    assert "<script>alert" not in report
    assert "&lt;script&gt;alert" in report
    assert report.count("data:image/png") == 2


def test_failing_formulas_spoil_nothing_else(table):
    formulas = {
        "raises": lambda beam: 1 / (beam.fc - 30) ** 2 * 1e7,
        "words": lambda beam: "high",
        "nan": lambda beam: float("nan"),
        "imaginary": lambda beam: (-1) ** 0.5,
        "declines": lambda beam: None,
        "in kN": lambda beam: 300,
        "zsutty": lambda beam: 1e5,
    }
    study = deepbeam.compare(table, formulas=formulas, progress=False)
    first, _, last = study.rows
    assert (first["V_raises_kN"], last["V_raises_kN"]) == (None, 100)
    assert [first[f"V_{key}_kN"] for key in ("words", "nan", "imaginary", "declines")] == [None] * 4
    assert first["V_my_zsutty_kN"] == 100 != first["V_zsutty_kN"]
    notes = "\n".join(study.notes)
    assert "ZeroDivisionError" in notes
    assert "in_kN is far off" in notes
    assert "declines" not in notes


def test_a_formula_reads_the_users_own_columns(table):
    head, first, _, last = TABLE.splitlines()
    table.write_text(f"{head},fibres,year\n{first},0.5,1990\n{last},2,1991\n")
    formulas = {
        "fibre": lambda beam: 1e5 * beam.columns["fibres"],
        "slip": lambda beam: beam.columns["fibers"],
    }
    study = deepbeam.compare(table, formulas=formulas, progress=False)
    assert [row["V_fibre_kN"] for row in study.rows] == [50, 200]
    assert "Carried through but not used: status, year." in study.notes
    assert "no column 'fibers'. Choose from name, depth_mm" in study.notes[-1]


def test_a_stalled_row_has_no_capacity_but_keeps_its_criteria(table, monkeypatch):
    def starved(model):
        limit = {"analysis": {"max_iterations": 1}} if model["concrete"]["fc"] == 30 else {}
        return Task(model | limit)

    monkeypatch.setattr(tested, "Task", starved)
    study = deepbeam.compare(table, progress=False)
    first, _, last = study.rows
    assert (first["status"], first["V_fe_kN"], last["status"]) == ("stalled", None, "peak")
    counts = {row["method"]: row["count"] for row in study.statistics}
    assert (counts["fe"], counts["zsutty"]) == (1, 2)


def test_a_workbook_without_measurements_is_set_against_the_fe_model(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(HEAD.split(",")[1:8])
    book.active.append(list(FIRST.values()))
    book.save(tmp_path / "beams.xlsx")
    study = deepbeam.compare(tmp_path / "beams.xlsx", tmp_path, pictures=False, progress=False)
    (row,), zsutty = study.rows, next(s for s in study.statistics if s["method"] == "zsutty")
    assert zsutty["ratio"] == "FE / predicted"
    assert zsutty["mean"] == pytest.approx(row["V_fe_kN"] / row["V_zsutty_kN"], rel=1e-4)
    assert openpyxl.load_workbook(tmp_path / "results.xlsx").active["H2"].value == row["V_fe_kN"]


@pytest.mark.parametrize(
    ("source", "reference", "words"),
    [
        ("def f(beam): pass", "mine.py", "give a file and a function"),
        ("def f(beam): pass", "mine.py:g", "no function g. It has: f"),
        ("def f(beam) pass", "mine.py:f", "SyntaxError"),
        ("\nraise SystemExit(0)", "mine.py:f", "SystemExit on line 2"),
        ("", "absent.py:f", "no such file"),
    ],
)
def test_a_formula_that_cannot_be_loaded(command, table, monkeypatch, source, reference, words):
    monkeypatch.chdir(table.parent)
    table.with_name("mine.py").write_text(source)
    code, printed = command("compare", table, "--formula", reference)
    assert code == 2
    assert words in printed


def test_the_table_is_never_overwritten(command, table):
    source = table.rename(table.with_name("results.csv"))
    assert command("compare", source, "--out", source.parent)[0] == 2
    assert source.read_text() == TABLE
