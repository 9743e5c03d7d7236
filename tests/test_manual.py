"""The manual's examples guard what is promised to users. They run, and its links lead somewhere."""

import csv
import os
import re
import shlex
import subprocess
import sys
import tomllib
from pathlib import Path

import ezdxf
import pytest
import typer

import deepbeam
from deepbeam.cli import app
from deepbeam.modelfile.keys import tidy
from validation.cases.bounds import families
from validation.specimens.specimen import read_rows

ROOT = Path(__file__).parents[1]
PAGES = [
    page.relative_to(ROOT).as_posix()
    for pattern in ("*.md", "examples/*.md", "docs/**/*.md")
    for page in sorted(ROOT.glob(pattern))
]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL)


def python(*arguments, folder):
    checkout = os.environ | {"PYTHONPATH": str(ROOT)}
    done = subprocess.run(
        [sys.executable, *arguments], cwd=folder, env=checkout, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def commands(page):
    lines = "".join(blocks(page, "sh")).splitlines()
    return [shlex.split(line, comments=True) for line in lines if line.startswith("deepbeam ")]


@pytest.mark.parametrize("page", [page for page in PAGES if commands(page)])
def test_the_commands_of_a_page_have_real_flags_and_examples(page):
    program = typer.main.get_command(app)
    for _, name, *arguments in commands(page):
        program.commands[name].make_context(name, arguments.copy())  # parses, and runs nothing
        assert all((ROOT / word).exists() for word in arguments if word.startswith("examples/"))


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "toml")])
def test_the_toml_of_a_page_has_the_keys_of_a_model_file(page):
    for text in blocks(page, "toml"):
        tables = tomllib.loads(text)
        assert tidy(tables) == tables


def test_the_readmes_example_ships_and_prints_what_the_readme_says(tmp_path):
    (example,) = blocks("README.md", "python")
    assert example == (ROOT / "examples/g33s31.py").read_text("utf-8")
    assert len(example.splitlines()) < 15
    printed = python("-c", example, folder=tmp_path).strip()
    assert f"This prints {printed}," in (ROOT / "README.md").read_text("utf-8")


@pytest.mark.slow
def test_the_tutorial_runs_from_top_to_bottom(tmp_path):
    page = "docs/tutorial.md"
    (tmp_path / "girder.toml").write_text(blocks(page, "toml")[0])
    printed = "".join(python("-m", *words, folder=tmp_path) for words in commands(page))
    script = python("-c", blocks(page, "python")[0], folder=tmp_path)
    capacity, shear, stronger = (float(line.split()[1]) for line in script.splitlines())
    shown = float(blocks(page, "text")[0].split()[2])
    assert f"girder: capacity {capacity:.0f} kN" in printed
    assert capacity == pytest.approx(shown, rel=0.01)
    assert shear == pytest.approx(capacity / 2, rel=0.01)
    assert stronger > capacity
    for file in re.findall(r"`([\w./-]+\.(?:png|html))`", (ROOT / page).read_text("utf-8")):
        assert (tmp_path / file).exists()


@pytest.mark.slow
def test_the_page_on_fitting_runs_and_shows_what_it_says(tmp_path):
    page = "docs/how-to/fit-a-formula.md"
    (formulas, script), (fit, second_map) = blocks(page, "python"), blocks(page, "sh")
    (tmp_path / "tests.csv").write_text(blocks(page, "csv")[0])
    (tmp_path / "mine.py").write_text(formulas)
    assert python("-m", *shlex.split(fit), folder=tmp_path).startswith(blocks(page, "text")[0])
    assert "with the modulus of rupture" in python("-c", script, folder=tmp_path)
    with open(tmp_path / "out/map/results.csv") as file:
        rows = {(float(row["a/d"]), float(row["rho_v"])): row for row in csv.DictReader(file)}
    for red in (rows[4, 0], rows[7, 0.011]):
        assert float(red["V_shear_kN"]) > 1.25 * float(red["V_fe_kN"])
    assert rows[7, 0.011]["mode_fe"] == "flexure"
    journal = (tmp_path / "out/map/finished.jsonl").read_text()
    assert python("-m", *shlex.split(second_map), folder=tmp_path).startswith("2pkt / FE")
    assert (tmp_path / "out/map/finished.jsonl").read_text() == journal
    for figure in ("map.pdf", "bias.pdf", "out/map/map.pdf"):
        assert (tmp_path / figure).stat().st_size > 1000


def test_the_beams_of_the_page_on_fitting_are_the_published_ones():
    rows = [*csv.DictReader(blocks("docs/how-to/fit-a-formula.md", "csv")[0].splitlines())]
    published = {
        row["name"]: row for name in ("de_paiva", "bresler") for row in read_rows(f"{name}.csv")
    }
    sheared = [name for name, row in published.items() if "shear" in families(row["mode"])]
    assert [row["name"] for row in rows] == sheared
    for row in rows:
        source = published[row["name"]]
        assert 2 * float(row["Vu (kip)"]) == source["P_ultimate_kip"]
        assert float(row["d (in)"]) == source["effective_depth_in"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("page", "files"),
    [
        ("how-to/pictures", {}),
        ("how-to/pyvista", {}),
        ("how-to/strut-and-tie", {}),
        ("how-to/studies", {"tests.csv": "csv"}),
        ("reference/criteria", {}),
    ],
)
def test_the_code_of_a_page_runs(page, files, tmp_path):
    """The pages on dynamics, model files and results are run beside the tests of their subjects."""
    page = f"docs/{page}.md"
    for name, language in files.items():
        (tmp_path / name).write_text(blocks(page, language)[0])
    for words in commands(page):
        if words[1] in ("compare", "sweep"):
            assert "peak" in python("-m", *words, folder=tmp_path)
    assert blocks(page, "python")
    for code in blocks(page, "python"):
        printed = python("-c", code, folder=tmp_path)
        assert printed or "print(" not in code
        for picture in re.findall(r'"([\w-]+\.(?:png|svg|pdf))"', code):
            assert (tmp_path / picture).stat().st_size > 1000


@pytest.mark.slow
def test_the_wall_and_the_corbel_of_the_page_of_studies_reach_their_peak(tmp_path):
    _, wall, corbel = blocks("docs/how-to/studies.md", "csv")
    for table in (wall, corbel):
        (tmp_path / "tests.csv").write_text(table)
        (row,) = deepbeam.compare(tmp_path / "tests.csv", jobs=1).rows
        assert row["status"] == "peak"


def test_the_page_of_drawings_reads_the_layers_that_it_names(tmp_path):
    drawing = ezdxf.new(units=ezdxf.units.MM)
    space = drawing.modelspace()
    outline = [(0, 0), (3600, 0), (3600, 1200), (0, 1200)]
    space.add_lwpolyline(outline, close=True, dxfattribs={"layer": "OUTLINE"})
    space.add_circle((1800, 500), 100, dxfattribs={"layer": "DUCTS"})
    space.add_line((50, 60), (3550, 60), dxfattribs={"layer": "TIE"})
    space.add_line((900, 40), (900, 1160), dxfattribs={"layer": "LINKS"})
    drawing.saveas(tmp_path / "girder.dxf")
    rest = """
        units = "SI"
        concrete = { fc = 35 }
        supports = [{ x = 300, plate = 300 }, { x = 3300, plate = 300 }]
        loads = [{ x = 1800, plate = 500 }]
    """
    (tmp_path / "girder.toml").write_text(rest + blocks("docs/how-to/drawings.md", "toml")[0])
    bars = deepbeam.Model.from_file(tmp_path / "girder.toml").resolve().bars
    assert sorted(bar.area for bar in bars) == pytest.approx([2 * 78.54, 4 * 490.9], rel=1e-3)


def test_the_tables_of_the_page_of_laws_go_in_a_model(tmp_path):
    text = "\n".join(
        [blocks("docs/tutorial.md", "toml")[0], *blocks("docs/how-to/laws.md", "toml")]
    )
    (tmp_path / "beam.toml").write_text(text)
    model = deepbeam.Model.from_file(tmp_path / "beam.toml").resolve()
    assert (model.law.tension_softening_law, model.law.tension_stiffening) == ("bilinear", 0.4)
    assert model.scatter.fc == 0.12 and any(bar.steel.is_frp for bar in model.bars)


@pytest.mark.slow
def test_the_code_of_the_page_of_laws_runs(tmp_path):
    (tmp_path / "tests.csv").write_text(blocks("docs/how-to/studies.md", "csv")[0])
    lines = "".join(blocks("docs/how-to/laws.md", "sh")).splitlines()
    swept, compared, drawn = (python("-m", *shlex.split(line), folder=tmp_path) for line in lines)
    assert "3 peak" in swept and "compression_softening = belarbi-hsu, interlock = 0.5" in compared
    assert "The capacity of 10 members" in drawn
    assert (tmp_path / "out/beam/scatter/spread.png").stat().st_size > 1000
    (own,) = blocks("docs/how-to/laws.md", "python")
    assert len(own.splitlines()) < 10 and float(python("-c", own, folder=tmp_path)) > 0


@pytest.mark.slow
def test_the_models_of_the_mesh_page_reach_their_peak(tmp_path):
    options, own = blocks("docs/how-to/meshes.md", "toml")
    (tmp_path / "beam.geo").write_text(blocks("docs/how-to/meshes.md", "geo")[0])
    for model in (own, blocks("docs/tutorial.md", "toml")[0] + options):
        (tmp_path / "beam.toml").write_text(model)
        printed = python("-m", "deepbeam", "run", "beam.toml", "--no-pictures", folder=tmp_path)
        assert printed.startswith("beam: capacity")


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text("utf-8"), flags=re.DOTALL)


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def links(page):
    """The file and the anchor of each link or picture that stays within the project."""
    page = ROOT / page
    text = re.sub(r"`[^`\n]*`|\$\$.*?\$\$", "", prose(page), flags=re.DOTALL)
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
        yield (page.parent / path if path else page).resolve(), anchor


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    broken = [
        f"{target}#{anchor}"
        for target, anchor in links(page)
        if not target.exists() or (anchor and anchor not in anchors(target))
    ]
    assert broken == []


def test_the_readme_leads_to_every_page():
    listed = {target for target, _ in links("README.md")}
    assert [page for page in ROOT.resolve().glob("docs/**/*.md") if page not in listed] == []
