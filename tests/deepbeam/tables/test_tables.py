"""Tables as people save them give the clean table's beams, or a message that names the cause."""

import csv
import zipfile

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from deepbeam import InputError
from deepbeam.tables.entries import entries_of
from deepbeam.tables.row_columns import columns_of
from deepbeam.tables.table import from_records, read_table
from deepbeam.tables.writing import write_csv, write_xlsx

HEAD = "name,depth_mm,effective_depth_mm,width_mm,shear_span_mm,fc_MPa,rho,fy_MPa,V_test_kN"
ROW = "Müller,1200,1100,300,1650,31.125,0.015,500,1234.5"
CLEAN = f"{HEAD}\n{ROW}\n"
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
VALUES = dict(depth=1200, effective_depth=1100, width=300, shear_span=1650, fc=31.125, rho=0.015)
VALUES |= dict(fy=500, V_test=1_234_500)


@pytest.fixture
def read(tmp_path):
    def read_(text, encoding="utf-8"):
        (tmp_path / "tests.csv").write_bytes(text.encode(encoding))
        return read_table(tmp_path / "tests.csv")

    return read_


def workbook(path, *rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(path)
    return book


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (CLEAN, "utf-8-sig"),
        (CLEAN.replace("\n", "\r\n"), "cp1252"),
        (CLEAN.replace(",", "\t"), "utf-16"),
        (EUROPEAN, "utf-8"),
        ("sep=;\n" + EUROPEAN.replace("1200", "1.200").replace("1234", "1 234"), "utf-8"),
        (CLEAN.replace("1200", '"1,200"'), "utf-8"),
        (f"Our tests, 2019\n\n{HEAD.upper()}\n,,,\n{ROW}\n\n", "utf-8"),
        (CLEAN.replace("effective_depth_mm", "Effective depth (mm)"), "utf-8"),
        (CLEAN.replace("rho", "rho [%]").replace("0.015", "1.5"), "utf-8"),
        (CLEAN.replace("0.015", "1.5%").replace("1650", "1.65 m"), "utf-8"),
        (f"{HEAD.replace('_mm', '')}\n,mm,mm,mm,mm,MPa,-,MPa,kN\n{ROW}", "utf-8"),
        (f",{HEAD},\n,{ROW},\n", "utf-8"),
    ],
)
def test_saved_forms_read_as_the_clean_table(read, text, encoding):
    (row,) = read(text, encoding).rows
    assert (row.cells[0], row.problem) == ("Müller", "")
    assert row.values == pytest.approx(VALUES)


@pytest.mark.parametrize("heading", ["ρv", "A’s (cm²)"])
def test_a_heading_garbled_by_mixed_encodings_is_not_passed_over(tmp_path, heading):
    pasted = f"{ROW},0.003\n".encode("cp1252")
    (tmp_path / "tests.csv").write_bytes(f"{HEAD},{heading}\n".encode() + pasted)
    with pytest.raises(InputError, match="mixes two encodings"):
        read_table(tmp_path / "tests.csv")


def test_windows_text_that_is_partly_valid_utf8_by_chance(read):
    (row,) = read(CLEAN.replace("Müller", "Müller Ø² à"), "cp1252").rows
    assert row.cells[0] == "Müller Ø² à"


def test_us_units(read):
    head = "depth_ft,effective_depth_in,width_in,shear_span_in,fc_psi,As_in2,fy_ksi,P_test_kip"
    (entry,) = entries_of(read(f"{head}\n1,10,4,10,4000,0.5,60,100"))
    model = entry.model.resolve()
    assert max(y for _, y in model.geometry.outline) == pytest.approx(304.8)
    assert (model.concrete.fc, model.bars[0].steel.fy) == pytest.approx((27.579, 413.69), rel=1e-4)
    assert model.bars[0].area == pytest.approx(322.58)
    assert entry.measured == pytest.approx(222_411, rel=1e-5)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("shear_span_mm", "shear_spam_mm", "Did you mean shear_span_mm"),
        ("V_test_kN", "V_tset_kip", "Did you mean V_test_kip"),
        ("V_test_kN", "V_test", "needs a unit of force"),
        ("fc_MPa", "fc_mm", "needs a unit of stress"),
        ("fc_MPa", "fc_Mpx", "needs a unit of stress"),
        ("width_mm", "thickness_in", "Did you mean width_in"),
        ("width_mm", "b", r'"b" needs a unit of length, as in "b \(mm\)"'),
        ("depth_mm,effective_depth_mm", "year,D_mm", '"D_mm" is not known'),
        ("fc_MPa", "fck_MPa", "Did you mean fc_MPa"),
        ("name,depth_mm", "h_in,h_mm", "both give depth"),
        ("name", "fc_psi", "both give fc"),
        ("fy_MPa", "grade", "no column fy_MPa"),
        ("Müller", '"Müller', "line 2 opens a quotation mark"),
        (ROW, "", "no rows below"),
        (HEAD, "", "no row of headings"),
        (ROW, f",in,in,in,in,psi,,psi,kip\n{ROW}", 'has "in" below it'),
        pytest.param(ROW, f"{ROW}\n" * 10_001, "limit of 10000 rows", id="long"),
        pytest.param(HEAD, HEAD + ",x" * 200, "limit of 200 columns", id="wide"),
    ],
)
def test_a_bad_table_is_refused(read, old, new, words):
    with pytest.raises(InputError, match=rf"tests\.csv: .*{words}"):
        read(CLEAN.replace(old, new))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("31.125", "NaN", "fc_MPa: it must be a number"),
        ("31.125", "-30", "fc_MPa: -30 is negative"),
        ("31.125", "4000", 'fc_MPa: 4000 MPa is outside 5 MPa to 250 MPa. If you meant "4000 psi"'),
        ("31.125", "", "fc_MPa is blank"),
        ("31.125", "31,125", "more cells than there are headings"),
        ("0.015", "1.5", "rho_percent"),
        ("1650", "1.65", "shear_span_mm is 0.00137 times depth_mm"),
        ("1100", "1300", "less than depth"),
        ("Müller", "Average", "not a beam"),
    ],
)
def test_a_bad_row_is_refused_alone(read, old, new, words):
    bad, good = entries_of(read(f"{HEAD}\n{ROW.replace(old, new)}\n{ROW}"))
    assert words in bad.problem
    assert bad.model is None
    assert good.model is not None


def test_an_ambiguous_comma_is_not_guessed(read):
    (row,) = read(f"{HEAD.replace(',', ';')}\nA;1,200;1100;300;1650;31;2%;500;1234").rows
    assert "could mean 1200 or 1.200" in row.problem


@pytest.mark.parametrize(
    "head",
    [
        "name,h (mm),d (mm),b (mm),a (mm),f'c (MPa),rho,fy_MPa,Vu (kN)",
        "name,D_mm,d_mm,bw_mm,a_mm,f\u2032c [MPa],rho,fy_MPa,V_exp_kN",
        "name,H,D,B,A,f\u2019c,rho,fy,Vu\n,mm,mm,mm,mm,MPa,,MPa,kN",
    ],
)
def test_the_fields_symbols_are_read(read, head):
    assert read(f"{head}\n{ROW}").rows[0].values == pytest.approx(VALUES)


def test_our_own_names_come_before_symbols(read):
    table = read(f"{HEAD},h_mm,a_mm,A_mm2,vu_MPa,b\n{ROW},1,2,3,4,5")
    assert table.rows[0].values == pytest.approx(VALUES)


def test_a_symbol_without_its_unit_is_not_passed_over(read):
    with pytest.raises(InputError, match='"Vu" needs a unit of force'):
        read(f"name,h_mm,d_mm,b_mm,a_mm,fc_MPa,rho,fy_MPa,Vu\n{ROW}")


def test_doubtful_headings_are_all_named_in_one_message(read):
    with pytest.raises(InputError) as caught:
        read(f"name,height (mm),d (mm),b (mm),av (mm),fck_MPa,rho,fy_MPa,V (kN)\n{ROW}")
    for meant in ("depth_mm?", 'shear_span_mm for "av', "fc_MPa", "V_test"):
        assert meant in str(caught.value)


def test_a_formula_is_given_every_cell_as_typed(read):
    head, row = (line.replace(",", ";").replace(".", ",") for line in (HEAD, ROW))
    table = read(f"{head};db_in;fibres;Vf (%);e_mm;kind;gap\n{row};0,75;1,5%;1,5%;-1.200;3 legs;")
    (columns,) = columns_of(table)
    own = {"db_in": 0.75, "fibres": 0.015, "Vf (%)": 1.5, "e_mm": -1200, "kind": "3 legs"}
    assert dict(list(columns.items())[-6:]) == own | {"gap": None}
    assert (columns["name"], columns["V_test_kN"], columns.get("absent")) == (
        "Müller",
        1234.5,
        None,
    )


def test_other_columns_are_the_users_own(read):
    table = read(f"{HEAD},a/d,fc_cube_MPa,span_to_depth,year,note spam_mm\n{ROW},1.5,40,4,1999,7")
    assert table.rows[0].values == pytest.approx(VALUES)
    assert table.rows[0].cells[-5:] == ["1.5", "40", "4", "1999", "7"]


def test_records_may_have_gaps():
    record = dict(zip(HEAD.split(","), ["A", *VALUES.values()], strict=True))
    (row,) = from_records([record | {"V_test_kN": float("nan")}]).rows
    assert row.values == {name: value for name, value in VALUES.items() if name != "V_test"}


def test_workbook_with_title_percent_format_merged_cells_and_a_formula(tmp_path):
    path, head = tmp_path / "tests.xlsx", [*HEAD.replace("rho", "rho_%").split(","), "rho_v"]
    row = ["A", 1200, 1100, 300, 1650, 31.125, 0.015, 500, 1234.5, 0.002]
    book = workbook(path, ["Title"], [], head, row, row, [*row[:-1], "=1/500"])
    for line in (4, 5, 6):
        book.active[f"G{line}"].number_format = "0.0%"
    book.active.merge_cells("J4:J5")
    book.create_sheet("Notes", 0).append(["nothing here"])
    book.save(path)
    first, second, third = read_table(path).rows
    assert first.values == second.values == pytest.approx(VALUES | {"rho_v": 0.002})
    assert "never calculated" in third.problem
    with pytest.raises(InputError, match="Choose from Notes, Sheet"):
        read_table(path, "Beams")


def test_damaged_and_oversized_workbooks(tmp_path):
    path = tmp_path / "tests.xlsx"
    for content, words in (
        (b"no", "workbook cannot be read"),
        (b"<v>1</v></row>" * 11_000, "limit"),
    ):
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("xl/worksheets/sheet1.xml", content)
        with pytest.raises(InputError, match=words):
            read_table(path)


def test_user_text_stays_text(tmp_path):
    rows = [{"=A1": "=1+1", "b": "@SUM(A1)", "c": "-2+3", "d": "-2.5", "e": "#N/A", "f": "a\x1bb"}]
    write_csv(tmp_path / "r.csv", rows)
    head, cells = csv.reader((tmp_path / "r.csv").read_text().splitlines())
    assert [head[0], *cells[:4]] == ["'=A1", "'=1+1", "'@SUM(A1)", "'-2+3", "-2.5"]
    write_xlsx(tmp_path / "r.xlsx", rows)
    sheet = openpyxl.load_workbook(tmp_path / "r.xlsx").active
    assert {cell.data_type for row in sheet.iter_rows() for cell in row} == {"s"}
    assert sheet["A2"].value == "=1+1"


@pytest.mark.parametrize(("name", "mark"), [("Altın, Müller", b"\xef\xbb\xbf"), ("Smith", b"")])
def test_excel_is_told_of_accents(tmp_path, name, mark):
    write_csv(tmp_path / "r.csv", [{"name": name}])
    assert (tmp_path / "r.csv").read_bytes().startswith(mark + b"name\r\n")
    rows = csv.DictReader((tmp_path / "r.csv").read_text("utf-8-sig").splitlines())
    assert list(rows) == [{"name": name}]


@settings(max_examples=300, derandomize=True, deadline=None, database=None)
@given(
    st.lists(
        st.tuples(
            st.integers(0, len(CLEAN)),
            st.integers(0, 6),
            st.sampled_from([*',;"\n\t%-0._(é', "", "1e999", "1e-320", "_mm", "rho_v", " ksi"]),
        ),
        max_size=3,
    )
)
def test_a_mangled_table_gives_beams_or_a_message(tmp_path_factory, edits):
    text, path = CLEAN, tmp_path_factory.getbasetemp() / "mangled.csv"
    for place, length, insert in edits:
        text = text[:place] + insert + text[place + length :]
    path.write_text(text, encoding="utf-8")
    try:
        entries = entries_of(read_table(path))
    except InputError as error:
        assert str(error).startswith(str(path))
    else:
        assert all((entry.model is None) == bool(entry.problem) for entry in entries)


def test_every_row_of_the_public_database_makes_a_beam(shared):
    entries = entries_of(read_table(shared / "data" / "deep_beam_database.csv"))
    assert [entry.problem for entry in entries] == [""] * 434
