import re

import ezdxf
import numpy as np
import openpyxl
import pytest
from PIL import Image
from pytest import approx

import deepbeam

CLEAN = "Load [kN],Deflection [mm],SG 1 [µm/m]\n0,0,0\n600.5,1.5,400\n1200,4.25,1100\n"
LOADS, DEFLECTIONS, STRAINS = (0, 600.5e3, 1200e3), (0, 1.5, 4.25), (0, 400e-6, 1100e-6)
TIE = dict(name="tie", bar=1, x=1500)


@pytest.fixture
def read(si_beam, tmp_path):
    def readings(text, gauge=None, encoding="utf-8", **columns):
        (tmp_path / "log.csv").write_text(text, encoding)
        measured = dict(file=tmp_path / "log.csv", **columns)
        return si_beam.with_values({"measured": measured, "gauges": gauge}).resolve().measured

    return readings


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (CLEAN, dict(encoding="utf-16")),
        (CLEAN + "Max,,\nEnd of the test\n", dict(encoding="cp1252")),
        (
            "Beam B1\nLoad;1200\n\nTime;Force;Weg;SG 1\ns;kN;mm;‰\nA;B;C;D\n"
            "0;0;0;0\n5;-600,5;-1,5;0,4\n6;-900;;\n9;-1.200;-4,25;1,1\n",
            dict(deflection="weg"),
        ),
        (
            "V_N\tdeflection / cm\tsg_1 (%)\n0\t0\t0\n300250\t.15\t.04\n6e5\t.425\t.11",
            dict(load="2 * V"),
        ),
        (
            "P  w  SG1\n0  0  0\n600.5  1.5  4e-4\n1200  4.25  0.0011",
            dict(load="P [kN]", deflection="2 [mm]"),
        ),
        (CLEAN.replace("Deflection [mm]", "LVDT_N"), dict(deflection="LVDT_N [mm]")),
        (CLEAN.replace("Deflection", "LVDT (mid)"), dict(deflection="LVDT (mid)")),
    ],
)
def test_a_file_as_a_laboratory_saves_it_reads_as_a_clean_one(read, text, options):
    curve, tie = read(text, TIE | dict(measured=dict(strain="SG 1")), **options)
    assert (curve.at, curve.values) == (approx(LOADS), approx(DEFLECTIONS))
    assert (tie.gauge, tie.at, tie.values) == (0, approx(LOADS), approx(STRAINS))


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("Load,Deflection [mm]\n1,2", {}, r'"Load" has no unit.*load = "Load \[kN\]"'),
        ("Load [V],Deflection [mm]\n1,2", {}, '"V" is not a unit of force'),
        (CLEAN, dict(load="Load [kip]"), 'in "kN" and "kip"'),
        (CLEAN.replace("\n", "\nN,mm,\n", 1), {}, 'has "N" below it'),
        (CLEAN, dict(deflection="LVDT"), 'no column "LVDT".*"Deflection \\[mm\\]"'),
        ("Load kN,LVDT (left)\n,mm\n1,2", dict(deflection="LVDT (right)"), "no column"),
        ("Load kN,LVDT_M\n1,2", dict(deflection="LVDT_M"), "has no unit"),
        ("Load kN,Load kN,Deflection mm\n1,2,3", {}, "could each be load"),
        (CLEAN.replace("1.5", "1,5"), {}, "line 3 has 4 cells under 3 headings"),
        (CLEAN.replace("1.5", "l.5"), {}, 'line 3, "Deflection'),
        (CLEAN.replace("1.5", "-1e6"), {}, "leave a failed reading blank"),
        ("Load kN;Deflection mm\n1,200;3", {}, "could mean 1200 or 1.200"),
        ("Load kN,Deflection mm\n50,-2\n-50,2", {}, "runs against the load"),
        (CLEAN.split("\n")[0], {}, "no readings"),
        (CLEAN, dict(load=[0, 1], deflection="D"), "not both"),
        (
            CLEAN.replace(" [µm/m]", ""),
            dict(gauge=TIE | dict(measured=dict(strain="SG 1"))),
            r'gauges\[1\].measured: .*log.csv: the column "SG 1" has no unit',
        ),
        (
            "Load kN,LVDT mm\n0,0\n50,-2",
            dict(gauge=dict(x=900, y=0, measured=dict(deflection="LVDT"))),
            '"-LVDT" to reverse it',
        ),
    ],
)
def test_a_doubtful_file_is_refused_with_its_cure(read, text, options, message):
    with pytest.raises(deepbeam.InputError, match=message):
        read(text, **options)


def test_a_long_record_keeps_its_peak_and_its_ends(read):
    rows = (f"{900 if row == 12_345 else row / 100},{row / 1000}\n" for row in range(25_001))
    (curve,) = read("Load kN,Deflection mm\n" + "".join(rows))
    assert len(curve.at) <= 20_000 and max(curve.at) == 900e3
    assert (curve.values[0], curve.values[-1]) == (0, 25)


def test_a_workbook_is_found_from_a_saved_model_and_stored_with_the_result(si_beam, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Synthetic readings"])
    for name, factor in (("B1", 1), ("B2", 2)):
        sheet = book.create_sheet(name)
        for row in (["Load (kN)", "tie"], [0, 0], [50, 40 * factor]):
            sheet.append(row)
    book.save(file := tmp_path / "log.xlsx")
    values = {"analysis.type": "linear", "loads.*.force": 50, "mesh.size": 500}
    values["gauges"] = TIE | dict(measured=dict(file=file, microstrain="tie"))
    with pytest.raises(deepbeam.InputError, match=r"which sheet.*B1, B2"):
        si_beam.with_values(values)
    values["gauges"]["measured"]["sheet"] = "B2"
    si_beam.with_values(values).save(tmp_path / "beam.toml")
    assert 'file = "log.xlsx"' in (tmp_path / "beam.toml").read_text()
    deepbeam.Model.from_file(tmp_path / "beam.toml").run().save(tmp_path / "out", pictures=False)
    file.unlink()
    (tie,) = deepbeam.load(tmp_path / "out").raw.model.measured
    assert (tie.at, tie.values) == ((0, 50e3), approx((0, 80e-6)))


def test_readings_are_laid_beside_a_solved_result(prism, tmp_path):
    (tmp_path / "log.csv").write_text(CLEAN, "utf-8")
    tested = prism.with_measured(tmp_path / "log.csv", gauges={"base": "SG 1"})
    tested = tested.with_measured(load=[0, 10], gauges={"tip": [0, -2]})
    tested.save(tmp_path / "out", pictures=False)
    kN, mm = {"SI": (1e3, 1), "US": (4448.2216, 25.4)}[prism.units]
    stored = {own.gauge: own for own in deepbeam.load(tmp_path / "out").raw.model.measured}
    assert (stored[None].values, stored[0].values) == (approx(DEFLECTIONS), approx(STRAINS))
    assert (stored[1].at, stored[1].values) == (approx((0, 10 * kN)), approx((0, -2 * mm)))
    (line,) = (own for own in tested.plot_curve().axes[0].lines if own.get_label() == "measured")
    assert line.get_xydata()[-1] == approx([4.25 / mm, 1200e3 / kN])
    assert prism.raw.model.measured == ()
    for options, message in (
        (dict(load=[0, 1], gauges={"tie": [0, 1]}), 'Choose from "base", "tip"'),
        (dict(load=[0, 1], deflection=[0]), "as many values"),
        (dict(load=[0, 1], gauges={"base": [0, 900]}), "plain strains"),
        (dict(load="Load", deflection=[0, 1]), "give a file"),
        (dict(time=[0, 1], deflection=[0, 1]), "against load"),
    ):
        with pytest.raises(deepbeam.InputError, match=message):
            prism.with_measured(**options)


@pytest.mark.slow
def test_the_page_on_measurements_runs(si_beam, examples, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = (examples.parent / "docs/how-to/measurements.md").read_text("utf-8")
    log = CLEAN.replace("Load", "Jack").replace("Deflection", "LVDT 1")
    (tmp_path / "log.csv").write_text(log, "utf-8")
    si_beam.with_values({"mesh.size": 125, "stages": dict(load=500)}).save("beam.toml")
    with open("beam.toml", "a") as file:
        file.write(re.findall(r"```toml\n(.*?)```", page, re.DOTALL)[0])
    result = deepbeam.Model.from_file("beam.toml").run()
    xy, moves = result.fields().xy, result.fields().displacement
    rows = np.c_[xy * [1, -1] + [0, 1000], moves * [1, -1]]
    np.savetxt("field.csv", rows, delimiter=",", header="x_mm,y_mm,u_mm,v_mm")
    (tmp_path / "traced.csv").write_text("crack,x,y\n1,850,600\n1,850,300")
    Image.new("L", (1700, 700), 200).save("face.jpg")
    drawing = ezdxf.new(units=ezdxf.units.MM)
    drawing.modelspace().add_line((1500, 0), (1500, 600), dxfattribs={"layer": "CRACKS"})
    drawing.saveas("cracks.dxf")
    names = {"result": result}
    exec("".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)), names)
    assert names["tested"].raw.model.measured == result.raw.model.measured
    assert names["field"].relative < 0.5 and names["cracks"].observed_to_computed < 125
    assert all((tmp_path / f"{name}.png").exists() for name in ("curve", "field", "cracks"))
