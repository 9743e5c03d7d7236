"""The band at the top of the window, which says what the picture below it is worth."""

from __future__ import annotations

from collections.abc import Iterator

from deepbeam.live.follower import Notice
from deepbeam.views import style
from deepbeam.views.marks import Label, Mark, Scene, box, polygons
from deepbeam.views.page.layout import EDGE, WIDTH
from deepbeam.views.window.run_page import FAR

PITCH, MARGIN = 21, 6  # pixels
MOST_LINES = 4  # of the text, and of the detail
GROUNDS = {"solving": "#fdf0cf", "mistake": style.ALARM, "stalled": style.ALARM}
OUTDATED = "OUT OF DATE: this is the result of an earlier save"


def height(notice: Notice | None = None) -> int:
    """At least two lines, so that the picture seldom moves."""
    return 2 * MARGIN + PITCH * max(2, len(_lines(notice)) if notice else 0)


def band(notice: Notice, top: float) -> Iterator[Mark]:
    ground, lines = GROUNDS.get(notice.kind, "#edf2f8"), _lines(notice)
    yield polygons([box(-FAR, top - height(notice), FAR, FAR)], ground)
    first = top - (height(notice) - PITCH * (len(lines) - 1)) / 2
    for row, (text, size, bold) in enumerate(lines):
        is_caution = notice.kind == "solved" and not bold
        ink = "#ffffff" if ground == style.ALARM else style.ALARM if is_caution else style.INK
        yield Label(text, (EDGE, first - PITCH * row), ink, size, "start", bold)


def veil(notice: Notice, scene: Scene) -> Iterator[Mark]:
    """Over the whole of an earlier result, since its curve and its numbers are old too."""
    is_mistake = notice.kind == "mistake"
    yield polygons([box(-FAR, -FAR, FAR, FAR)], "#ffffff", 0.6 if is_mistake else 0.35)
    at, ink = (WIDTH / 2, scene.ceiling - 24), style.ALARM if is_mistake else style.INK
    half = style.SLACK * style.text_width(OUTDATED, 17, True) / 2 + 12
    for grown, colour in ((2, ink), (0, "#ffffff")):
        x, y = half + grown, 16 + grown
        yield polygons([box(at[0] - x, at[1] - y, at[0] + x, at[1] + y)], colour)
    yield Label(OUTDATED, at, ink, 17, bold=True)


def _lines(notice: Notice) -> list[tuple[str, int, bool]]:
    found = []
    for text, size, bold in ((notice.text, 15, True), (notice.detail, 13, False)):
        lines = style.wrapped(text, WIDTH - 2 * EDGE, size, bold)
        if len(lines) > MOST_LINES:
            lines[MOST_LINES - 1 :] = ["… The terminal has the rest."]
        found += [(line, size, bold) for line in lines]
    return found
