"""The colours and type of every picture. Blue is compression and red is tension throughout."""

from __future__ import annotations

from functools import cache, lru_cache
from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.colors import to_hex, to_rgb
from PIL import ImageFont

INK = "#1d232b"
MUTED = "#5d6773"
RULE = "#dfe2e6"
ALARM = "#b3261e"
CONCRETE = "#f1efea"
ZONES = ("#dbe2e9", "#dde6d8", "#dcd9d2", "#d5e6e5")
PLATE = "#a3acb6"
PAD = "#6b5b4b"
STEEL = "#9aa6b2"
COMPRESSION = "#1f5fa8"
TENSION = "#c8372d"
YIELDED = "#f09a1a"
CRUSHED = "#7b4fa3"
MESH = "#b9bcc0"
THRUST = "#0d2f5c"
RESULTANT = "#c26a00"  # of stirrups or web steel, as a tie
GREEN, MAGENTA = "#0f8b7d", "#c51b7d"
BARS = (TENSION, YIELDED, CRUSHED, PAD, MAGENTA)  # in the drawing of a model, as is WEB
WEB = (COMPRESSION, MUTED, GREEN)
SERIES = (COMPRESSION, YIELDED, GREEN, CRUSHED, TENSION, MUTED)
SHARES = {"compression zone": COMPRESSION, "crack": TENSION, "stirrups": GREEN, "bars": RESULTANT}
EVENTS = {
    "flexural_crack": INK,
    "diagonal_crack": TENSION,
    "arch": GREEN,
    "yield": YIELDED,
    "concrete_yield": MAGENTA,
    "peak": CRUSHED,
}
DOT = "  ·  "  # between the parts of a caption, where it had best be broken
SLACK = 1.06  # type that is fitted to a screen's pixels runs this much wider than in print
PIXELS_PER_INCH = 120  # of a printed scene, whose usual type is then 7.8 points


def font_file(bold: bool = False) -> str:
    """Matplotlib's own font, which unlike VTK's has Greek letters and a minus sign."""
    name = "DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf"
    return str(Path(matplotlib.get_data_path(), "fonts", "ttf", name))


@cache
def _font(bold: bool) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(font_file(bold), 100)


@lru_cache(4096)
def _length(text: str, bold: bool) -> float:
    return _font(bold).getlength(text) / 100


def text_width(text: str, size: float, bold: bool = False) -> float:
    return size * _length(text, bold)


def wrapped(text: str, room: float, size: float, bold: bool = False) -> list[str]:
    """Lines no wider than `room`, which is in the unit of `size`."""
    room = max(room / SLACK, 2 * size)
    if text_width(text, size, bold) <= room:
        return [text] if text else []
    lines: list[str] = []
    gap = DOT if DOT in text else " "
    for word in text.split(gap):
        if lines and text_width(lines[-1] + gap + word, size, bold) <= room:
            lines[-1] += gap + word
            continue
        if gap == DOT:
            lines += wrapped(word, SLACK * room, size, bold)
            continue
        while word:
            ends = range(len(word), 0, -1)
            end = next(
                end for end in ends if text_width(word[:end], size, bold) <= room or end == 1
            )
            lines.append(word[:end])
            word = word[end:]
    return [line.rstrip() for line in lines]


def tint(colour: str, share: float) -> str:
    """So much of this colour over the concrete's."""
    red, green, blue = share * np.array(to_rgb(colour)) + (1 - share) * np.array(to_rgb(CONCRETE))
    return to_hex((red, green, blue))


def round_down(length: float, unit: float) -> float:
    """To 1, 2 or 5 of this unit, times a power of ten."""
    decade = unit * 10 ** np.floor(np.log10(length / unit))
    return float(max(k * decade for k in (1, 2, 5) if k * decade <= length * (1 + 1e-9)))
