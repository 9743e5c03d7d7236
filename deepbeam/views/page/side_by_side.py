"""Several members, or several steps of one, on one page with one set of scales and one legend."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from string import ascii_lowercase

import numpy as np

from deepbeam.summary import captions
from deepbeam.views import style
from deepbeam.views.colours import Colours
from deepbeam.views.layers import free_body
from deepbeam.views.layers.loads_and_supports import loads_and_supports
from deepbeam.views.layers.pose import Elevation, Pose, Shown
from deepbeam.views.marks import Key, Label, Layer, Scene
from deepbeam.views.page.grid import SIDE, SYMBOLS, Grid
from deepbeam.views.page.layout import WIDTH, Heading, Viewport, frame
from deepbeam.views.page.scenes import SceneBuilder, shown_points, subject_of
from deepbeam_base.arrays import Floats
from fem.recovery import Recovery

SMALL = 0.55  # of the usual size of arrows and supports; less on a tiny member
TYPE, PITCH = 13, 17  # of a caption, in pixels
GAP = 8  # pixels under a row
RULER = 90  # pixels: the longest that the scale of length may be


@dataclass(frozen=True)
class Panel:
    label: str
    recovery: Recovery
    step: int


@dataclass(frozen=True)
class Spread:
    """A page without a member, and each panel as a scene with its lower left corner there."""

    page: Scene
    panels: list[tuple[Floats, Scene]]


class _PanelBuilder(SceneBuilder):
    """Its place is given to it, and its caption states the load."""

    def panel(self, member: Elevation, view: str, place: Viewport) -> Layer:
        self.member, self._place = member, place
        return self._layer([view, "deformed"], self.reference)

    def _viewport(self, layers: Collection[str]) -> Viewport:
        return self._place

    def _forces(self, pose: Pose, zoom: float) -> Layer:
        share = np.clip(zoom * pose.member.extent.max() / 180, SMALL / 3, SMALL)
        marks = loads_and_supports(pose, zoom / float(share)).marks
        return Layer([mark for mark in marks if not isinstance(mark, Label)])


def side_by_side(
    panels: Sequence[Panel],
    view: str,
    deformed: bool | float,
    colours: Colours,
    width: float,
    columns: int | None,
    title: bool,
) -> Spread:
    """All the panels' models have the same units."""
    members = {panel.recovery: Elevation(panel.recovery.solution) for panel in panels}
    shown = [Shown(members[panel.recovery], panel.recovery, panel.step) for panel in panels]
    for member in members.values():
        member.beside = shown
    if deformed is True:
        deformed = min(member.magnification([step]) for member, _, step in shown)
    points = [shown_points(Pose(m, step, deformed), own, [view]) for m, own, step in shown]
    bounds = np.array([[xy.min(axis=0), xy.max(axis=0)] for xy in points])
    sizes = bounds[:, 1] - bounds[:, 0]
    side = SYMBOLS if any(member.is_held_sideways for member in members.values()) else SIDE
    side = free_body.ARROWS if view == "free_body" else side
    grid = Grid.of(sizes, side, width, columns)
    across, zoom = len(grid.widths), grid.zoom

    letters = ascii_lowercase if len(panels) <= 26 else list(map(str, range(1, len(panels) + 1)))
    line_width = min(max(zoom * sizes[:, 0].max() + 2 * side, width / across), WIDTH)
    layers, scenes, words = [], [], []
    for index, (member, recovery, step) in enumerate(shown):
        wide, high = grid.widths[index % across], zoom * sizes[index, 1]
        builder = _PanelBuilder(
            member.solution, recovery, [step], deformed, high, line_width, False, colours
        )
        place = Viewport(
            bounds[index, 0],
            bounds[index, 1],
            0,
            high,
            wide,
            side if view == "free_body" else SYMBOLS,
        )
        layer, size = builder.panel(member, view, place), (wide, place.height)
        origin = np.array(size) / 2 - zoom * bounds[index].mean(axis=0)
        layers.append(layer)
        scenes.append(Scene(size, origin, zoom, 0, layer.marks, []))
        words.append(_caption(letters[index], panels[index], layer, wide))

    legend = _one_legend(layers, letters)
    legend.keys.append(_ruler(shown[0].member, zoom))
    subject = subject_of([view])
    alone = f"{captions.short_name(shown[0].member.solution)}: {subject}"
    heading = alone if len(members) == 1 else subject.capitalize()
    corners, marks, height = _stack(scenes, words, grid)
    page = frame(legend, Heading(heading * title, ""), width, height)
    raised = [replace(mark, at=(mark.at[0], mark.at[1] + page.floor)) for mark in marks]
    placed = list(zip(corners + np.array([0, page.floor]), scenes, strict=True))
    return Spread(replace(page, page=[*page.page, *raised]), placed)


def _caption(letter: str, panel: Panel, layer: Layer, width: float) -> list[Label]:
    """Its lines, which have yet to be placed."""
    solution = panel.recovery.solution
    state = style.DOT.join(filter(None, [panel.label, captions.state_of(solution, panel.step)]))
    parts = [(f"({letter}) {state}", style.INK, TYPE)]
    parts += [
        (f"{scale.extremes} {scale.unit}".strip(), style.MUTED, TYPE - 1) for scale in layer.scales
    ]
    parts.append((captions.STALLED * (solution.status == "stalled"), style.ALARM, TYPE))
    return [
        Label(line, (0, 0), colour, size)
        for text, colour, size in parts
        for line in style.wrapped(text, width - 6, size)
    ]


def _stack(
    scenes: list[Scene], words: list[list[Label]], grid: Grid
) -> tuple[Floats, list[Label], float]:
    """Each scene's corner, the captions in place, and the height of it all.

    The members of a row stand on one level, with their captions under them.
    """
    across, lefts = len(grid.widths), np.cumsum(grid.widths) - grid.widths
    corners, marks, level = np.zeros((len(scenes), 2)), [], 0.0
    for first in reversed(range(0, len(scenes), across)):
        row = range(first, min(first + across, len(scenes)))
        level += GAP + PITCH * max(len(words[index]) for index in row)
        for index, left, wide in zip(row, lefts, grid.widths, strict=False):
            corners[index] = left, level
            for line, label in enumerate(words[index]):
                marks.append(replace(label, at=(left + wide / 2, level - PITCH * (line + 0.5))))
        level += max(scenes[index].size[1] for index in row)
    return corners, marks, level


def _one_legend(layers: list[Layer], letters: Sequence[str]) -> Layer:
    """A note that is not true of all the panels names those of which it is."""
    whole = sum(layers, Layer())
    keys: list[Key] = []
    for layer in layers:  # a new key goes before the one that follows it in its own panel
        place = len(keys)
        for key in reversed(layer.keys):
            if key not in keys:
                keys.insert(place, key)
            place = keys.index(key)
    notes = []
    for note in dict.fromkeys(whole.notes):
        whose = [letters[index] for index, layer in enumerate(layers) if note in layer.notes]
        notes.append(f"({', '.join(whose)})\N{NO-BREAK SPACE}" * (len(whose) < len(layers)) + note)
    scales = {scale.title: replace(scale, extremes="") for scale in whole.scales}
    return Layer(keys=keys, scales=list(scales.values()), notes=notes)


def _ruler(member: Elevation, zoom: float) -> Key:
    length = style.round_down(RULER / zoom, member.units.size("length"))
    return Key(member.units.text(length, "length"), style.INK, 1.0, length=zoom * length)
