"""How hard a verified member works: its stress field at the design load, and its crack widths."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from matplotlib.figure import Figure

from deepbeam.design.records import IN_SERVICE, Check, Findings
from deepbeam.design.verdict.wording import KINDS, ratio, worst_of_each_kind
from deepbeam.views import style
from deepbeam.views.charts.verification.elevation import THICK, THIN, Elevation
from deepbeam.views.charts.verification.stress_field import draw_field
from deepbeam.views.page.layout import SYMBOLS, Viewport
from deepbeam.views.paper.panels import Panels
from deepbeam.views.paper.sheet import PLAIN, Sheet
from deepbeam_base.arrays import Floats
from fem.model import AnalysisModel

WIDTH = 7.5  # inches: its type can be read at the width of a page
TALLEST = 250, 520  # pixels of the member, where the panels are stacked and where they share a row
SIDE_BY_SIDE = 1.0  # length over depth, below which they share one
LETTERS = "ABCDE"  # of the places that are ringed


def draw_utilisation(findings: Findings, sheet: Sheet = PLAIN) -> Figure:
    model = findings.basis.model
    length, depth = np.ptp(model.geometry.outline, axis=0)
    across = 2 if length < SIDE_BY_SIDE * depth else 1
    viewport = _viewport(model, sheet, across)
    row = viewport.height / style.PIXELS_PER_INCH + 0.55
    panels = Panels(sheet, (sheet.width or WIDTH, 2 / across * row), 2, across)
    strength, service = (Elevation(axes, model, viewport) for axes in panels.axes)
    titles = draw_field(strength, findings), _service(service, findings)
    for letter, check in zip(LETTERS, _ringed(findings), strict=False):
        elevation = service if check.kind in IN_SERVICE else strength
        size = "fails" if check.utilisation is None else ratio(check.utilisation)
        meaning = f"{KINDS[check.kind]}, {size}" + " (governs)" * (check == findings.governing)
        if elevation is strength and check.combination not in (None, findings.weakest.check.name):
            meaning += ", in another combination"
        if check.place:
            elevation.ring(check.place, letter, meaning)
    for elevation, title in zip((strength, service), titles, strict=True):
        elevation.finish()
        if sheet.title:
            elevation.axes.set_title(title, fontsize=8.5, parse_math=False)
        panels.legend(elevation.axes, place="below")
    service.axes.set_xlim(strength.axes.get_xlim())  # one scale, whatever room the labels took
    return panels.finish()


def _viewport(model: AnalysisModel, sheet: Sheet, across: int) -> Viewport:
    """Of one panel."""
    inches = sheet.width or WIDTH
    pixels = style.PIXELS_PER_INCH * (inches / across - 1.1)
    tallest = TALLEST[across - 1] * inches / WIDTH
    if sheet.axes:
        shares = (1, 1) if len(sheet.axes) > 1 else (across, 2 / across)
        pixels, tallest = style.PIXELS_PER_INCH * sheet.room / shares - [40, 2 * SYMBOLS]
    pixels, tallest = max(pixels, 100), max(tallest, 60)
    sideways = any(abs(load.direction[0]) > 0.3 for load in model.loads)
    low, high = np.min(model.geometry.outline, axis=0), np.max(model.geometry.outline, axis=0)
    side = min(0.35 * pixels, 125) if sideways else 10
    return Viewport(low, high, side, tallest, pixels + side)  # such a load is mostly on one side


def _ringed(findings: Findings) -> list[Check]:
    """The governing check, strength and crack width; and then the worst of those that fail."""
    worst = sorted(worst_of_each_kind(findings), key=lambda check: -check.severity)
    always = [check for check in worst if check.kind in ("strength", "crack_width")]
    failing = [check for check in worst if not check.passed]
    placed = (own for own in (findings.governing, *always, *failing) if own.place and own.is_made)
    return list({(check.kind, check.name): check for check in placed}.values())


def _service(elevation: Elevation, findings: Findings) -> str:
    basis = findings.basis
    elevation.supports(replace(basis.model, loads=()))
    limited = [found.limited for found in findings.service]
    if not all(limited):
        return "A run did not reach its service load, so there are no crack widths"
    pieces: dict[float, list[tuple[Floats, Floats]]] = {}
    for same in zip(*limited, strict=True):
        xy, widest = same[0].xy, np.max([along.width for along in same], axis=0)
        half = np.gradient(xy, axis=0) / 2 if len(xy) > 1 else 0 * xy
        ends, used = np.stack([xy - half, xy + half], axis=1), widest / basis.rules["crack_width"]
        pieces.setdefault(THIN if same[0].is_web else THICK, []).append((ends, used))
    for weight, own in pieces.items():
        ends, used = map(np.concatenate, zip(*own, strict=True))
        elevation.steel(ends, used, weight)
    limit = elevation.units.text(basis.rules["crack_width"], "length")
    return f"Crack width over its limit of {limit}: the widest in any service combination"
