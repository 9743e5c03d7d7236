"""The calculation to sign: its schedule, its tables against statics, and its pictures."""

import html
import math
import re
from dataclasses import replace

import numpy as np
import pytest
import shapely
from matplotlib.collections import LineCollection
from matplotlib.colors import to_hex, to_rgb
from matplotlib.figure import Figure
from pytest import approx

import deepbeam
from deepbeam.design.member.reading import basis_of
from deepbeam.design.steel.schedule import schedule_of
from deepbeam.design.verdict.cautions import cautions_of
from deepbeam.design.verdict.wording import notes
from deepbeam.report.verification import loading, member
from deepbeam.verification import Verification
from deepbeam.views import style
from deepbeam.views.charts.verification.arrangement import draw_arrangement
from deepbeam.views.charts.verification.elevation import COLOURS, Elevation
from deepbeam.views.page.layout import Viewport
from deepbeam.views.paper.sheet import PLAIN

NAME = '</style><b>"G1" $x$'
KG_PER_METRE = {10: 0.617, 20: 2.466}  # from any table of bars


def basis(model):
    return basis_of(model._whole)


def cells(table):
    return [row.cells for row in table.rows]


def words(page):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", page)).split())


def saved(findings, folder):
    Verification(findings).save(folder)
    return (folder / "verify.html").read_text("utf-8")


@pytest.fixture(scope="module")
def findings(deep):
    values = {"name": NAME, "bars.1.name": NAME, "mesh.size": 10}
    return deep.with_values(values).verify(jobs=1)._findings


@pytest.fixture(scope="module")
def page(findings, tmp_path_factory):
    return saved(findings, tmp_path_factory.mktemp("page"))


@pytest.fixture(scope="module")
def wall():
    """Links in two ranges of one name, an opening that cuts one of them, and smeared steel."""
    links = dict(name="links", angle=0, legs=2, diameter=10, spacing=200, fyk="B500C")
    return deepbeam.Model(
        units="SI",
        design=dict(code="EN 1992-1-1"),
        beam=dict(length=2000, depth=4000, width=250),
        openings=[dict(x=1000, y=500, width=400, height=100)],
        concrete=dict(fck=50),
        bars=[dict(x=100, area=900, fyk=460)],
        stirrups=[
            dict(bottom=100, top=900, **links),
            dict(bottom=3100, top=3500, **links),
            dict(ratio=0.004, bottom=2000, top=4000, fyk="B500B"),
        ],
        supports=[dict(face="bottom", from_=0, to=2000, fix="xy")],
        loads=[dict(case="dead", uniform=True, force=500)],
    )


def test_the_schedule_agrees_with_a_table_of_bars(slender):
    tie, links = schedule_of(basis(slender))
    assert (tie.mark, tie.count, tie.diameter, tie.grade) == (1, 4, 20, "B500B")
    assert tie.mass == approx(4 * 5.54 * KG_PER_METRE[20], rel=1e-3)
    # 5540 mm holds 28 at 200 mm, and each leg is 500 - 2 (30 + 5) long.
    assert (len(links.bars), links.count, links.spacing) == (28, 2, 200)
    assert links.lengths == approx((430, 430))
    assert links.mass == approx(56 * 0.43 * KG_PER_METRE[10], rel=1e-3)


def test_a_gap_parts_two_sets_but_an_opening_does_not(wall):
    bar, low, high, smeared = schedule_of(basis(wall))
    assert (bar.count, bar.diameter, bar.area) == (None, None, 900)
    assert (len(low.bars), low.lengths, low.grade) == (6, approx((800, 2000)), "B500C")
    assert (len(high.bars), high.lengths) == (3, approx((2000, 2000)))
    assert smeared.mass == approx(7850 * 0.004 * 0.25 * 2 * 2)


def test_us_bars_go_by_their_size_and_grade(deep):
    tie = cells(member.schedule_table(basis(deep)))[0]
    assert tie[2:9] == ["5", "#8", "3.95", "–", "204", "hooked", "Grade 60"]
    assert float(tie[9].removesuffix(" lb")) == approx(5 * 17 * 2.67, rel=0.01)  # 2.67 lb/ft


def test_the_design_strengths_are_the_codes(wall, deep):
    fcd = 50 / 1.5
    found = map(float, cells(member.concrete_table(basis(wall)))[0][1:5])
    assert list(found) == approx([50, fcd, fcd * 0.8 ** (1 / 3), 0.6 * 0.8 * fcd], rel=1e-3)
    assert cells(member.steel_table(basis(wall), None))[0][2:4] == ["460", "400"]
    assert cells(member.concrete_table(basis(deep)))[0][1:3] == ["5000", "3188"]  # 0.75 x 0.85


@pytest.mark.parametrize(
    ("values", "listed"),
    [({}, False), ({"design.beta": 4.3}, True), ({"design.safety_format": "ecov"}, True)],
)
def test_beta_is_listed_only_where_it_acts(slender, values, listed):
    keys = [row[0] for row in cells(member.factors_table(basis(slender.with_values(values))))]
    assert ("beta" in keys) == listed and "gamma_c" in keys and "psi_0" not in keys


def test_the_reactions_balance_the_loads_in_the_table(findings):
    weight = 0.150 * 208 * 60 * 16 / 12**3
    loads = cells(loading.loads_table(findings.basis, findings.weakest.field))
    assert [float(row[-1]) for row in loads] == approx([-90, -60, -weight], rel=2e-3)
    (table,) = loading.reaction_tables(findings)
    halves = 1.4 * (90 + weight) / 2, (1.2 * (90 + weight) + 1.6 * 60) / 2
    found = [[float(cell) for cell in row[2:]] for row in cells(table)]
    assert found == [approx([0, half, half], rel=2e-3) for half in halves]


def test_the_first_page_says_what_was_not_checked(findings, page):
    front = words(page[page.index('class="front"') : page.index("</section>")])
    for text in (
        "ACI 318-19, as a deep beam",
        "Checked by",
        *notes(findings),
        *cautions_of(findings),
    ):
        assert text in front


def test_every_check_is_printed_with_its_clause(findings, page):
    rows = re.findall(r"<tbody.*?</tbody>", page[page.index("scroll checks") :], re.DOTALL)
    assert len(rows) == len(findings.checks)
    for check in findings.checks:
        assert any(check.clause in row and check.note[:8] in row for row in map(words, rows))
    assert "<details" not in page and 'class="screen-only' not in page


def test_the_page_is_one_file_in_which_names_stay_text(page):
    assert "<b>" not in page and page.count("</style>") == 1 and NAME in words(page)
    assert "<img" in page and "Table 21.2.1" in page and "not design values" not in page
    assert all(link.startswith("data:") for link in re.findall(r'(?:src|href)="([^"]*)', page))


def test_the_drawing_has_the_sizes_that_a_checker_needs(wall, deep):
    def texts(model):
        return {text.get_text() for text in draw_arrangement(basis(model), PLAIN).axes[0].texts}

    assert {"208", "60", "24", "80", "d = 57", "(1) 5 #8", "dead 90, live 60 kip"} <= texts(deep)
    assert {"2000", "4000", "800", "400", "450", "d = 1900", "(4) 0.40%"} <= texts(wall)


@pytest.mark.parametrize(("used", "colour"), [(0.5, COLOURS[3]), (1.3, style.ALARM)])
def test_a_tie_has_the_colour_of_its_utilisation(findings, used, colour):
    """The tie yields at the limit load, so its utilisation is the design load over that."""
    found = findings.weakest
    found = replace(found, field=replace(found.field, multiple=1 / used))
    axes = Verification(replace(findings, strength=[found])).plot().axes[0]
    crossing = [
        lines
        for lines in axes.collections
        if isinstance(lines, LineCollection)
        and any(math.dist(xy, (104, 3)) < 6 for path in lines.get_paths() for xy in path.vertices)
    ]
    assert to_hex(max(crossing, key=lambda lines: lines.zorder).get_color()[0]) == colour
    assert ("over 1" in axes.get_legend_handles_labels()[1]) == (used > 1)


def test_a_reaction_is_not_written_on_a_dapped_end(slender):
    outline = [(200, 0), (5600, 0), (5600, 900), (0, 900), (0, 600), (200, 600)]
    values = {"beam": dict(outline=outline, width=300), "supports.1": dict(x=100, pad=100)}
    model = basis(slender.with_values(values | {"bars.1.from": 230})).model
    axes = Figure(figsize=(7.5, 3)).subplots()
    elevation = Elevation(axes, model, Viewport(np.zeros(2), np.array([5600, 900]), 10, 250, 650))
    elevation.supports(model, ["↑ 1234 kN", ""])
    elevation.finish()
    axes.figure.draw_without_rendering()
    (label,) = axes.texts
    box = label.get_window_extent().transformed(axes.transData.inverted())
    assert box.x0 < 100 < box.x1 and not shapely.Polygon(outline).intersects(
        shapely.box(*box.extents)
    )


def test_the_colours_keep_their_order_in_black_and_white():
    grey = np.array([to_rgb(colour) for colour in COLOURS]) @ [0.299, 0.587, 0.114]
    assert (np.diff(grey) < -0.07).all()


@pytest.mark.slow
def test_a_stalled_run_still_has_a_page(findings, tmp_path):
    check = replace(findings.weakest.check, limit=None, place=None)
    stalled = replace(findings.weakest, field=None, resistance=None, check=check)
    text = words(saved(replace(findings, strength=[stalled], checks=[check]), tmp_path))
    assert "NOT SHOWN" in text and "NOT MADE" in text and "self-weight" in text


@pytest.mark.slow
def test_a_fib_format_keeps_its_capacities_and_formulas(verified, tmp_path):
    found = verified("ecov")
    text, strength = words(saved(found._findings, tmp_path)), found.summary["strength"][0]
    for value in strength["capacities_kN"].values():
        assert f"{value:.4g}" in text
    for part in (f"{strength['gamma_R']:.3f}", f"{strength['gamma_Rd']:.3f}", "exp(0.8 β V_R)"):
        assert part in text
    assert "Concrete takes no tension" not in text
