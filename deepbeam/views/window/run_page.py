"""What the window shows of one run: the member, the controls and the values at a click."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

from deepbeam.summary import captions
from deepbeam.views.marks import Scene, box, polygons
from deepbeam.views.page.layout import SYMBOLS, WIDTH
from deepbeam.views.page.scenes import SceneBuilder
from deepbeam.views.window import readout
from deepbeam.views.window.bodies import SolidScene
from deepbeam.views.window.controls import FOOT, Controls
from deepbeam.views.window.solid import SolidBuilder
from deepbeam_base.arrays import Floats
from fem.recovery import Recovery
from fem.solution import Solution

FAR = 4 * WIDTH
TALLEST, SHORTEST_SOLID = 340, 240
LEGEND = 132  # pixels: enough for most sets of layers, so that the member stays still
HEADING = 74
FULL_HEIGHT = FOOT + readout.HEIGHT + LEGEND + TALLEST + 2 * SYMBOLS + HEADING


class RunPage:
    def __init__(
        self,
        solution: Solution,
        recovery: Recovery,
        before: Solution | None = None,
        full_height: bool = False,
    ) -> None:
        """The curve of `before` is drawn in grey. With `full_height`, any member fits the page."""
        self.solution, self.controls = solution, Controls(solution, recovery, before)
        self.flat = SceneBuilder(solution, recovery, solution.steps, tallest=TALLEST)
        self.units, self.full_height = self.flat.member.units, full_height
        self.place: Floats | None = None  # the point of the concrete that was clicked
        self._shown: object = None

    @cached_property
    def solid(self) -> SolidBuilder:
        # As tall as the flat member if that is enough, so that the controls stay where they are.
        tallest = max(self.flat._viewport([]).height - 2 * SYMBOLS, SHORTEST_SOLID)
        return SolidBuilder(self.solution, self.flat.recovery, self.flat.steps, tallest=tallest)

    @property
    def builder(self) -> SceneBuilder:
        return self.solid if "3D" in self.controls.on else self.flat

    @property
    def title(self) -> str:
        step, layers = self.controls.step, ", ".join(self.controls.layers)
        stalled = ", stalled: no capacity" * (self.solution.status == "stalled")
        at = "" if self.place is None else f" at {self.units.point(tuple(self.place), 4)}"
        return (
            f"deepbeam: {captions.short_name(self.solution)}{stalled}, step {step} [{layers}]{at}"
        )

    def carry_on_from(self, other: RunPage) -> None:
        """Keep what the user chose there, as far as it applies to this member."""
        self.controls.carry_on_from(other.controls)
        if other.place is not None and self.flat.member.locator.locate(other.place[None])[0] >= 0:
            self.place = other.place

    def is_like(self, other: RunPage) -> bool:
        """Whether a camera that suits the one member will do for the other."""
        ours, theirs = (page.flat.member.shape.envelope for page in (self, other))
        return bool((ours & theirs).area > 0.25 * max(ours.area, theirs.area))

    def update(self) -> bool:
        """Bring `scene` up to date with the controls, and say whether it was not."""
        state = self.controls.step, self.controls.layers, str(self.place)
        if state == self._shown:
            return False
        self._shown = state
        self.scene = self._compose(*state[:2])
        return True

    def _compose(self, step: int, layers: list[str]) -> Scene:
        builder, texts = self.builder, []
        spare = TALLEST + 2 * SYMBOLS - builder._viewport(layers).height
        legend = LEGEND + round(spare) * self.full_height
        scene = builder.scene(layers, step, legend, FOOT + readout.HEIGHT)
        if self.place is not None:
            pose = builder.pose(layers, step)
            texts = readout.lines(pose, builder.recovery, self.place, scene.zoom)
            if isinstance(scene, SolidScene):
                scene.bodies.append(readout.pin(pose, self.place, scene.zoom))
            else:
                scene.member.extend(readout.cross(pose, self.place, scene.zoom))
        # Blinds, behind which the member slides when it is panned or zoomed.
        below = box(-FAR, -FAR, FAR, scene.floor)
        above = box(-FAR, scene.ceiling + 6, FAR, FAR)
        blinds = polygons([below, above], "#ffffff")
        return replace(
            scene, page=[blinds, *scene.page, *readout.panel(texts, FOOT), *self.controls.marks()]
        )
