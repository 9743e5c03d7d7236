"""Headings as papers print them are read, and steel or geometry is never left out in silence."""

import pytest

import deepbeam
from deepbeam import InputError
from deepbeam.tables.member_kinds import WALL
from deepbeam.tables.table import from_records

SLENDER = dict(effective_depth_mm=440, width_mm=150, shear_span_mm=800, fc_MPa=30, rho=0.02)
BEAM = SLENDER | dict(depth_mm=500, fy_MPa=500)
STIRRUPS = dict(rho_v=0.003, fyv_MPa=500)
PLAIN_WALL = {"lw (mm)": 1500, "tw (mm)": 120, "hw (mm)": 1200, "f'c (MPa)": 30}


def values(record):
    return from_records([record]).rows[0].values


@pytest.mark.parametrize(
    ("heading", "name", "size"),
    [
        ("ρv", "rho_v", 1),
        ("ρᵥ (%)", "rho_v", 0.01),
        ("ρₕ [％]", "rho_h", 0.01),
        ("𝜌𝑣 (–)", "rho_v", 1),
        ("ϱ sv*", "rho_v", 1),
        ("ρ<sub>h</sub>", "rho_h", 1),
        (r"$\rho_{\mathrm{v}}$ (\%)", "rho_v", 0.01),
        ("ρ′", "rho_top", 1),
        ("A’s (cm²)", "As_top", 100),
        (r"$A_s^\prime$ (mm$^2$)", "As_top", 1),
        ("f_{y,v}/MPa", "fyv", 1),
        ("fyw\n(N/mm²)", "fyv", 1),
        ("ρv·fyv (MPa)", "rho_v_fy", 1),
        ("Vu K N", "V_test", 1000),
        ("d_g (cm)", "aggregate", 10),
    ],
)
def test_a_symbol_is_read_however_it_is_printed(heading, name, size):
    assert values(BEAM | {heading: 2}) == pytest.approx(values(BEAM) | {name: 2 * size})


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ("depth_mm", "D (mm)"),
        ("depth_mm", "$D$ [mm]"),
        ("shear_span_mm", "Shear span, a (mm)"),
        ("fc_MPa", "f´c (MPa)"),
        ("fc_MPa", "f_c^{'} (MPa)"),
        ("rho", "ρl"),
    ],
)
def test_a_symbol_stands_for_our_name(ours, theirs):
    record = {theirs if heading == ours else heading: cell for heading, cell in BEAM.items()}
    assert values(record) == values(BEAM)


def test_a_lone_capital_d_is_asked_about():
    record = {key.replace("effective_depth_mm", "D (in)"): cell for key, cell in SLENDER.items()}
    with pytest.raises(InputError, match=r"Which depth is it\? Call it effective_depth_in"):
        values(record)


@pytest.mark.parametrize("more", [{}, {"d (mm)": 1200}])
def test_a_wall_is_known_by_its_symbols(more):
    table = from_records([PLAIN_WALL | more])
    assert table.member is WALL
    assert table.rows[0].values == dict(length=1500, width=120, load_height=1200, fc=30)


@pytest.mark.parametrize(
    ("table", "heading", "words"),
    [
        *((BEAM, text, "rho_v") for text in ("Asv (mm2)", "Asw/s (mm2/mm)", "s (mm)", "Stirrups")),
        *((BEAM, text, "rho_v") for text in ("ρw", "ρt", "ρs", "?v", "pv", "100ρv", "ρv (‰)")),
        (BEAM, "Web reinforcement (%)", "rho_v_percent"),
        (BEAM | STIRRUPS, "horizontal_spacing_in", "rho_h"),
        (BEAM | STIRRUPS, "Ah (mm2)", "rho_h"),
        (BEAM, "Asc (in2)", "As_top_in2"),
        (BEAM, "lb1 (mm)", "load_plate_mm or support_plate_mm"),
        (BEAM, "L (m)", "span_m"),
        (BEAM, "column_width_mm", "Corbels have column_mm"),
        *((BEAM, text, "write model files") for text in ("bf (mm)", "opening_mm", "ρd", "N_kN")),
        *((SLENDER, text, "depth_mm") for text in ("h", "D", "Overall height, H (mm)")),
        (SLENDER, "Yield strength (MPa)", "fy_MPa"),
        (PLAIN_WALL, "ρt", "rho_h"),
        (PLAIN_WALL, "ρl", "rho_v"),
        (PLAIN_WALL, "As (mm2)", "As_end_mm2"),
        (PLAIN_WALL, "Height to the load (mm)", "load_height_mm"),
        (PLAIN_WALL, "axial load ratio", "N_kN"),
        (BEAM | dict(fyv_MPa=500), "Bügelgrad", "rho_v"),
    ],
)
def test_unused_steel_or_geometry_stops_the_run_until_it_is_a_note(table, heading, words):
    with pytest.raises(InputError, match=words) as caught:
        values(table | {heading: 0.5})
    assert f'"note {heading}"' in str(caught.value)
    assert values(table | {f"note {heading}": 0.5}) == values(table)


@pytest.mark.parametrize(
    "heading",
    [
        *("s (mm)", "Av (mm2)", "ρv", "av (mm)", "bar diameter (mm)", "cover_mm", "D (mm)"),
        *("a/h", "av/d", "L/d", "avg", "link", "aspect ratio", "ρc (kg/m3)", "steel fibres (%)"),
        *("deflection_mm", "crack_width_mm", "P_yield_kN", "V_fe_kN", "hw (mm)"),
    ],
)
def test_a_column_that_adds_nothing_to_the_member_is_carried_through(heading):
    assert values(BEAM | STIRRUPS | {heading: 0.5}) == values(BEAM | STIRRUPS)


@pytest.mark.parametrize("cell", [0, None, "-"])
def test_an_empty_column_is_harmless(cell):
    assert values(BEAM | {"Av (mm2)": cell}) == values(BEAM)


def test_a_column_that_a_formula_reads_is_used():
    def mine(beam, c=1.0):
        return c * beam.columns["rho_f"]

    rows = [BEAM | {"rho_f": x, "V_test_kN": 100 * x} for x in (1, 2, 3)]
    fit = deepbeam.fit(rows, mine)
    assert fit.parameters["c"] == pytest.approx(1e5)
    assert "Only your formula reads rho_f" in str(fit)
    with pytest.raises(InputError, match='the column "s_mm" looks like'):
        deepbeam.fit([row | {"s_mm": 200} for row in rows], mine)
