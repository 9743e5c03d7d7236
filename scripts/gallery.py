"""Remake the pictures in docs/images: `python scripts/gallery.py`, from a checkout."""

from __future__ import annotations

import re
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path

from PIL import Image

import deepbeam
from deepbeam.views.page.scenes import SceneBuilder
from deepbeam.views.paper.scene import to_image
from fem.recovery import Recovery

ROOT = Path(__file__).resolve().parents[1]
IMAGES = ROOT / "docs" / "images"
WIDTH = 1400  # pixels
# picture: (example, method, options)
PICTURES: dict[str, tuple[str, str, dict[str, object]]] = {
    "cracks": ("g33s31", "plot_cracks", {}),
    "trajectories": ("g33s31", "plot_trajectories", {}),
    "arch": ("g33s31", "plot_arch", {}),
    "curve": ("g33s31", "plot_curve", {}),
    "openings": ("openings", "plot_field", {"name": "stress_min"}),
    "continuous": ("continuous", "plot_arch", {}),
    "strut_and_tie": ("dapped_end", "plot_strut_and_tie", {}),
    "pier_cap": ("pier_cap", "plot_strut_and_tie", {}),
    "free_body": ("i_section", "plot_free_body", {"width": "180 mm", "title": False}),
    "solid": ("openings", "plot_solid", {}),
    "girder": ("i_section", "plot_bars", {}),
    "wall": ("squat_wall", "plot_cracks", {"deformed": True}),
}


@cache
def solved(example: str) -> deepbeam.Result:
    return deepbeam.Model.from_file(ROOT / "examples" / f"{example}.toml").run()


def picture(example: str, method: str, options: dict[str, object]) -> Image.Image:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "picture.png")
        getattr(solved(example), method)(file=file, **options)
        with Image.open(file) as image:
            return image.convert("RGB")


def save_small(image: Image.Image, name: str, width: int = WIDTH) -> None:
    image.thumbnail((width, width), Image.Resampling.HAMMING)
    few_colours = image.quantize(128, Image.Quantize.MAXCOVERAGE, 1, dither=Image.Dither.NONE)
    few_colours.save(IMAGES / f"{name}.png", optimize=True)


def cracks_and_arch(result: deepbeam.Result) -> Image.Image:
    """Two of the viewer's layers at once."""
    builder = SceneBuilder(result.raw, Recovery(result.raw), [result.peak_step])
    return to_image(builder.scene(["cracks", "arch"], result.peak_step), 2.0)


def tutorial_map() -> None:
    """By the tutorial's own table and code."""
    page = (ROOT / "docs/how-to/fit-a-formula.md").read_text("utf-8")
    table, formulas, script = re.findall(r"```(?:csv|python)\n(.*?)```", page, re.DOTALL)
    script += f"study.plot('map', {str(IMAGES / 'map.png')!r})"
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "tests.csv").write_text(table)
        Path(folder, "mine.py").write_text(formulas)
        subprocess.run([sys.executable, "-c", script], cwd=folder, check=True)


def kanis_valley() -> None:
    """By the example's own code."""
    script = (ROOT / "examples/kanis_valley.py").read_text("utf-8").replace(".pdf", ".png")
    script = "import matplotlib; matplotlib.rc('savefig', dpi=200)\n" + script
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([sys.executable, "-c", script], cwd=folder, check=True)
        for name, width in (("valley", 560), ("cracks", 1100), ("shares", 1100)):
            with Image.open(Path(folder, "out/kani", f"{name}.png")) as image:
                save_small(image.convert("RGB"), f"kani_{name}", width)


def plotted(thing: deepbeam.Verification | deepbeam.Design) -> Image.Image:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "picture.png")
        thing.plot(file)
        with Image.open(file) as image:
            return image.convert("RGB")


def main() -> None:
    IMAGES.mkdir(exist_ok=True)
    images = {name: picture(*recipe) for name, recipe in PICTURES.items()}
    save_small(cracks_and_arch(solved("g33s31")), "readme", 1600)
    for name, image in images.items():
        save_small(image, name, 900 if name in ("curve", "free_body") else WIDTH)
    solved("g33s31").animate(IMAGES / "growth.gif")
    tutorial_map()
    kanis_valley()
    girder = deepbeam.Model.from_file(ROOT / "examples/verified_girder.toml")
    save_small(plotted(girder.verify()), "utilisation", 1100)
    opening = deepbeam.Model.from_file(ROOT / "examples/design/opening.toml")
    save_small(plotted(opening.design()), "designed")


if __name__ == "__main__":
    main()
