"""Turns a result into scenes: any set of layers, at any step."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from deepbeam.summary import captions
from deepbeam.units import rounded
from deepbeam.views import style
from deepbeam.views.colours import OURS, Colours
from deepbeam.views.layers import damage, force_flow, free_body, steel
from deepbeam.views.layers.contours import FIELDS, compression_wash, field
from deepbeam.views.layers.failure import failure_mark
from deepbeam.views.layers.loads_and_supports import loads_and_supports
from deepbeam.views.layers.pose import Elevation, Pose
from deepbeam.views.layers.strut_and_tie import strut_and_tie
from deepbeam.views.marks import Layer, Scene, Strokes
from deepbeam.views.page.labels import place_labels
from deepbeam.views.page.layout import WIDTH, Heading, Viewport, compose, legend_height
from deepbeam_base.arrays import Floats
from deepbeam_base.errors import NotApplicable
from fem.recovery import Recovery
from fem.solution import Solution

# A layer is one of these, a key of FIELDS, or "deformed".
TITLES = {
    "cracks": "cracks",
    "trajectories": "stress trajectories",
    "arch": "tied arch",
    "strut_and_tie": "strut-and-tie model",
    "free_body": "free body",
    "bars": "steel stress",
    "mesh": "mesh",
}
SHORTEST = 60  # pixels: the member is never squeezed below this


class SceneBuilder:
    """The frame, colour scales and line weights are the same at all of `steps`."""

    def __init__(
        self,
        solution: Solution,
        recovery: Recovery,
        steps: Sequence[int],
        deformed: bool | float = True,
        tallest: float = 620,
        width: float = WIDTH,
        title: bool = True,
        colours: Colours = OURS,
    ) -> None:
        """`deformed` is what the layer of that name magnifies by; True chooses a factor."""
        self.solution, self.recovery, self.steps = solution, recovery, list(steps)
        self.member, self.tallest, self._deformed = Elevation(solution), tallest, deformed
        self.width, self.title, self.colours = width, title, colours
        default = recovery.default_step
        self.reference = default if default in self.steps else self.steps[-1]
        self._viewports: dict[tuple[float, bool], Viewport] = {}

    @cached_property
    def magnification(self) -> float:
        if self._deformed is True:
            return self.member.magnification([self.reference, self.steps[-1]])
        return float(self._deformed)

    def applies(self, view: str) -> bool:
        """Whether this member and this analysis have such a thing to show."""
        if view == "arch":
            try:
                self.recovery.arch(self.reference)
            except NotApplicable:
                return False
        return view != "cracks" or self.solution.model.analysis.type != "linear"

    def scene(self, layers: Collection[str], step: int, legend: int = 0, foot: int = 0) -> Scene:
        return self._compose(layers, step, self._layer(layers, step), legend, foot)

    def within(self, layers: Collection[str], step: int, height: float) -> Scene:
        """With the member made smaller, if the page would otherwise be taller than this."""
        scene, viewport = self.scene(layers, step), self._viewport(layers)
        if (excess := scene.size[1] - height) <= 0:
            return scene
        tall = viewport.zoom * (viewport.high - viewport.low)[1]
        self.tallest, self._viewports = max(tall - excess, min(tall, SHORTEST)), {}
        return self.scene(layers, step)

    def series(self, layers: Collection[str], foot: int = 0) -> list[Scene]:
        """A scene for each step, all of one size."""
        built = {step: self._layer(layers, step) for step in self.steps}
        legend = max(legend_height(layer, self.width) for layer in built.values())
        return [self._compose(layers, step, layer, legend, foot) for step, layer in built.items()]

    def pose(self, layers: Collection[str], step: int) -> Pose:
        return Pose(self.member, step, self._factor(layers))

    def _factor(self, layers: Collection[str]) -> float:
        return self.magnification if "deformed" in layers and "free_body" not in layers else 0.0

    def _viewport(self, layers: Collection[str]) -> Viewport:
        key = factor, is_cut = self._factor(layers), "free_body" in layers
        if key not in self._viewports:
            poses = (Pose(self.member, step, factor) for step in {self.reference, self.steps[-1]})
            points = np.vstack([shown_points(pose, self.recovery, layers) for pose in poses])
            sideways = is_cut or self.member.is_held_sideways
            side = min(190, 0.2 * self.width) if sideways else min(60, 0.06 * self.width)
            self._viewports[key] = Viewport(
                points.min(axis=0), points.max(axis=0), side, self.tallest, self.width
            )
        return self._viewports[key]

    def _load_path(self, layers: Collection[str], pose: Pose, zoom: float) -> Layer:
        """The layers that have no width, which the solid view draws in its middle plane."""
        recovery, reference = self.recovery, self.reference
        subject = Layer()
        if "trajectories" in layers:
            subject += force_flow.trajectories(pose, recovery, reference, zoom)
        if "arch" in layers:
            subject += force_flow.arch(pose, recovery, reference, zoom)
        if "strut_and_tie" in layers:
            subject += strut_and_tie(pose, recovery, zoom)
        return subject

    def _layer(self, layers: Collection[str], step: int) -> Layer:
        factor, recovery, reference = self._factor(layers), self.recovery, self.reference
        pose, zoom = self.pose(layers, step), self._viewport(layers).zoom
        if "free_body" in layers:
            alone = free_body.free_body(pose, recovery, reference, zoom)
            return replace(alone, marks=place_labels(alone.marks, self._viewport(layers)))
        name = next((name for name in layers if name in FIELDS), None)
        if name:
            ground = field(pose, recovery, reference, name, self.colours)
        elif "arch" in layers:
            ground = compression_wash(pose, recovery, reference)
        else:
            ground = pose.concrete()
        if "mesh" in layers:
            cells = pose.nodes[self.member.cells[:, [0, 1, 2, 3, 0]]]
            ground.marks.append(Strokes(list(cells), style.MESH, 0.5))
        if "bars" in layers:
            ground += steel.bar_stress(pose, reference, zoom, self.colours)
        else:
            ground += steel.plain_bars(pose)
        if "cracks" in layers and "bars" not in layers:
            ground += damage.yielding(pose, recovery)
        if "cracks" in layers:
            ground += damage.crushing(pose, recovery)
        subject = self._load_path(layers, pose, zoom)
        if "cracks" in layers:
            subject += damage.cracks(pose, recovery, reference)
        subject += failure_mark(pose, recovery, zoom)
        if self.width < WIDTH:
            ground, subject = (_finer(part, self.width / WIDTH) for part in (ground, subject))
        whole = ground + subject + self._forces(pose, zoom) + Layer([pose.outline()])
        whole.marks = place_labels(whole.marks, self._viewport(layers))
        whole.keys = subject.keys + ground.keys
        if factor and not self.title:
            whole.notes.append(f"Displacements × {rounded(factor)}.")
        if factor:
            at_rest = [self.member.layout.nodes[loop] for loop in self.member.loops]
            whole.marks.insert(0, Strokes(at_rest, style.RULE, 1.4))
        return whole

    def _forces(self, pose: Pose, zoom: float) -> Layer:
        key = "forces", pose.step, pose.magnification, zoom
        return self.member.once(key, lambda: loads_and_supports(pose, zoom))

    def _compose(
        self, layers: Collection[str], step: int, layer: Layer, legend: int, foot: int
    ) -> Scene:
        solution, factor = self.solution, self._factor(layers)
        title = ": ".join(filter(None, [captions.short_name(solution), subject_of(layers)]))
        state = captions.describe_step(solution, step)
        if factor:
            state += f"  ·  displacements × {rounded(factor)}"
        if solution.status == "peak" and step >= solution.peak_step and self.recovery.failure:
            state += f"  ·  failure mode: {self.recovery.failure.mode}"
        warning = captions.STALLED * (solution.status == "stalled")
        heading = Heading(title * self.title, state * self.title, warning)
        return compose(layer, heading, self._viewport(layers), legend, foot)


def shown_points(pose: Pose, recovery: Recovery, layers: Collection[str]) -> Floats:
    """What the frame must hold."""
    if "free_body" in layers:
        return free_body.corners(pose, recovery)
    return np.vstack([pose.member.layout.nodes, pose.nodes])


def subject_of(layers: Collection[str]) -> str:
    """For a heading; nothing if there are too many to name."""
    names = [FIELDS[name].title.lower() for name in layers if name in FIELDS]
    names += [title for name, title in TITLES.items() if name in layers]
    return " and ".join(names) * (len(names) < 3)


def _finer(layer: Layer, size: float) -> Layer:
    """Lines thin with the page, though less than it, or a small picture would be all ink."""
    share, marks = size**0.6, list(layer.marks)
    for index, mark in enumerate(marks):
        if isinstance(mark, Strokes) and isinstance(mark.width, float | int):
            marks[index] = replace(mark, width=share * mark.width)
        elif isinstance(mark, Strokes) and not isinstance(mark.width, float | int):
            marks[index] = replace(mark, width=[share * widths for widths in mark.width])
    keys = [replace(key, width=key.width and share * key.width) for key in layer.keys]
    return replace(layer, marks=marks, keys=keys)
