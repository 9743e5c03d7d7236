"""The interactive window."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from deepbeam.summary import captions
from deepbeam.units import Units
from deepbeam.views.marks import Scene, box, polygons
from deepbeam.views.page.layout import SYMBOLS, WIDTH
from deepbeam.views.page.scenes import SceneBuilder
from deepbeam.views.window import readout
from deepbeam.views.window.bodies import SolidScene
from deepbeam.views.window.canvas import GraphicsError, canvas_of
from deepbeam.views.window.controls import FOOT, Controls
from deepbeam.views.window.solid import SolidBuilder
from deepbeam_base.arrays import Floats
from fem.recovery import Recovery
from fem.solution import Solution

TICK_MS = 30
SHAKE = 4  # pixels that the mouse may move in a click
FAR = 4 * WIDTH
TALLEST, SHORTEST_SOLID = 340, 240
LEGEND = 132  # pixels: enough for most sets of layers, so that the member stays still


def open_viewer(solution: Solution, recovery: Recovery) -> None:
    viewer = Viewer(solution, recovery)
    if not viewer.canvas.has_display:
        raise GraphicsError(
            "There is no display to open a window on. The run's report.html has the same views "
            "and slider."
        )
    viewer.run()


class Viewer:
    def __init__(self, solution: Solution, recovery: Recovery) -> None:
        self.solution, self.controls = solution, Controls(solution, recovery)
        self.flat = SceneBuilder(solution, recovery, solution.steps, tallest=TALLEST)
        # As tall as the flat member if that is enough, so that the controls stay where they are.
        room = self.flat.scene([], self.controls.step)
        tallest = max(room.ceiling - room.floor - 2 * SYMBOLS, SHORTEST_SOLID)
        self.solid = SolidBuilder(solution, recovery, solution.steps, tallest=tallest)
        self.place: Floats | None = None  # the point of the concrete that was clicked
        self.scene, self.shown = self._compose(), self._state()
        self.canvas = canvas_of(
            self.scene, Units(solution.model.units).size("length"), notebook=False
        )
        self.stage = self.canvas.stage
        self.window: Any = self.canvas.render_window
        self.held: str | None = None  # what the mouse is dragging
        self.pressed = np.zeros(2)  # where the button went down
        self.stale = self.swung = False  # whether the scene, or only the camera, has changed
        self.moved = False  # whether the user has panned, zoomed or turned

    @property
    def builder(self) -> SceneBuilder:
        return self.solid if "3D" in self.controls.on else self.flat

    def run(self) -> None:
        from vtkmodules.vtkInteractionStyle import vtkInteractorStyleUser

        assert self.canvas.iren is not None
        self.canvas.iren.clear_key_event_callbacks()
        still: Any = vtkInteractorStyleUser()  # the handlers below move the camera
        self.canvas.iren.style = still
        self.mouse: Any = self.canvas.iren.interactor
        handlers = {
            "LeftButtonPressEvent": self._press,
            "LeftButtonReleaseEvent": self._release,
            "MouseMoveEvent": self._move,
            "MouseWheelForwardEvent": lambda: self._zoom(1.2),
            "MouseWheelBackwardEvent": lambda: self._zoom(1 / 1.2),
            "KeyPressEvent": self._key,
            "ConfigureEvent": self._resized,
            "TimerEvent": self._tick,
        }
        for event, handler in handlers.items():
            self.mouse.AddObserver(event, lambda *_, handler=handler: handler())
        still.AddObserver("CharEvent", lambda *_: None)  # no keys of VTK's own
        screen = np.array(self.window.GetScreenSize()) - [0, 80]
        fit = min(1.0, *(screen / self.scene.size)) if screen.min() > 0 else 1.0
        self.canvas.window_size = [round(fit * side) for side in self.scene.size]
        self.stage.draw(self.scene)
        self.stage.aim()
        self.mouse.Initialize()
        self.mouse.CreateRepeatingTimer(TICK_MS)
        self.canvas.show(title=self._title())

    def _state(self) -> tuple[int, list[str]]:
        return self.controls.step, self.controls.layers

    def _title(self) -> str:
        step, layers = self._state()
        stalled = ", stalled: no capacity" * (self.solution.status == "stalled")
        name = captions.short_name(self.solution)
        at = (
            ""
            if self.place is None
            else f" at {self.builder.member.units.point(tuple(self.place), 4)}"
        )
        return f"deepbeam: {name}{stalled}, step {step} [{', '.join(layers)}]{at}"

    def _compose(self) -> Scene:
        (step, layers), texts = self._state(), []
        scene = self.builder.scene(layers, step, LEGEND, FOOT + readout.HEIGHT)
        if self.place is not None:
            pose = self.builder.pose(layers, step)
            texts = readout.lines(pose, self.builder.recovery, self.place, scene.zoom)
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

    def _tick(self) -> None:
        """Input only changes the controls, and the picture follows here, so a drag never lags."""
        if self.shown != self._state():
            self.shown, self.stale = self._state(), True
            self.scene = self._compose()
            self.moved &= type(self.scene) is type(self.stage.scene)  # flat is seen from the front
        if self.stale:
            self.stage.draw(self.scene)
            if not self.moved:
                self.stage.aim()
        if self.stale or self.swung:
            self.stale = self.swung = False
            self.canvas.render()
            self.window.SetWindowName(self._title())

    def _resized(self) -> None:
        self.stale = True

    def _pixel(self) -> Floats:
        return np.array(self.mouse.GetEventPosition(), float)

    def _on_page(self) -> Floats:
        offset = self._pixel() - self.stage.size / 2
        return offset / self.stage.density + np.array(self.stage.scene.size) / 2

    def _press(self) -> None:
        x, y = self.pressed = self._on_page()
        self.held = self.controls.click(x, y) if y < FOOT else "member"

    def _release(self) -> None:
        if self.held == "member" and self.scene.floor < self._on_page()[1] < self.scene.ceiling:
            self._read()
        self.held = None

    def _read(self) -> None:
        (step, layers), hits = self._state(), self.stage.point_at(self._pixel())[None]
        if isinstance(self.scene, SolidScene):
            sight = self.canvas.camera.distance * np.array(self.canvas.camera.direction)
            hits = self.scene.bodies[0].surface.ray_trace(hits[0] - sight, hits[0] + sight)[0]
            hits = hits[np.argsort(hits.reshape(-1, 3) @ sight)]
        pose = self.builder.pose(layers, step)
        self.place = readout.place_under(pose, hits[0, :2] * self.stage.unit) if len(hits) else None
        self.scene, self.stale = self._compose(), True

    def _move(self) -> None:
        if self.held == "member" and np.abs(self._on_page() - self.pressed).max() > SHAKE:
            turns = isinstance(self.scene, SolidScene) and not self.mouse.GetShiftKey()
            self.held = "turn" if turns else "pan"
        pixels = self._pixel() - self.mouse.GetLastEventPosition()
        if self.held == "pan":
            self.stage.pan(pixels)
        elif self.held == "turn":
            rise = (self.scene.floor + self.scene.ceiling - self.scene.size[1]) / 2
            self.stage.turn(pixels, self.stage.size / 2 + [0, rise * self.stage.density])
        elif self.held in ("slider", "curve"):
            self.controls.drag(self.held, *self._on_page())
        if self.held in ("pan", "turn"):
            self.moved = self.swung = True

    def _zoom(self, factor: float) -> None:
        self.stage.zoom(factor, about=self._pixel())
        self.moved = self.swung = True

    def _key(self) -> None:
        key = self.mouse.GetKeySym()
        if key in ("q", "Escape"):
            self.mouse.TerminateApp()
        elif key == "r":
            self.moved, self.stale = False, True
        else:
            self.controls.press_key(key)
