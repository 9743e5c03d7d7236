"""The interactive window."""

from __future__ import annotations

from typing import Any

import numpy as np

from deepbeam.views.marks import Scene
from deepbeam.views.window import readout
from deepbeam.views.window.bodies import SolidScene
from deepbeam.views.window.canvas import GraphicsError, canvas_of
from deepbeam.views.window.controls import FOOT
from deepbeam.views.window.run_page import RunPage
from deepbeam_base.arrays import Floats
from fem.recovery import Recovery
from fem.solution import Solution

TICK_MS = 30
SHAKE = 4  # pixels that the mouse may move in a click


def open_viewer(solution: Solution, recovery: Recovery) -> None:
    viewer = Viewer(RunPage(solution, recovery))
    viewer.need_display("The run's report.html has the same views and slider.")
    viewer.run()


class Viewer:
    def __init__(self, page: RunPage | None) -> None:
        """A subclass that has no page yet gives its own `_scene` and `_title`."""
        self.page = page
        if page:
            page.update()
        length = page.units.size("length") if page else 1.0
        self.canvas = canvas_of(self._scene(), length, notebook=False)
        self.stage = self.canvas.stage
        self.window: Any = self.canvas.render_window
        self.held: str | None = None  # what the mouse is dragging
        self.pressed = np.zeros(2)  # where the button went down
        self.stale = self.swung = False  # whether the scene, or only the camera, has changed
        self.moved = False  # whether the user has panned, zoomed or turned
        self.interrupted = False

    @property
    def scene(self) -> Scene:
        return self.stage.scene

    def need_display(self, otherwise: str) -> None:
        if not self.canvas.has_display:
            raise GraphicsError(f"There is no display to open a window on. {otherwise}")

    def interrupt(self) -> None:
        """Close at the next tick."""
        self.interrupted = True

    def turn_to(self, page: RunPage) -> None:
        """Show another run, through the same camera unless it would lose the member."""
        page.update()
        self.moved &= self.page is not None and page.is_like(self.page)
        self.stage.change_unit(page.units.size("length"))
        self.page, self.stale = page, True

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

    def _scene(self) -> Scene:
        assert self.page
        return self.page.scene

    def _title(self) -> str:
        assert self.page
        return self.page.title

    def _tick(self) -> None:
        """Input only changes the controls, and the picture follows here, so a drag never lags."""
        if self.interrupted:
            self.mouse.TerminateApp()
        if self.page and self.page.update():
            self.stale = True
        if self.stale:
            scene = self._scene()
            self.moved &= type(scene) is type(self.scene)  # flat is seen from the front
            self.stage.draw(scene)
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
        if self.page:
            self.held = self.page.controls.click(x, y) if y < FOOT else "member"

    def _release(self) -> None:
        if self.held == "member" and self.scene.floor < self._on_page()[1] < self.scene.ceiling:
            self._read()
        self.held = None

    def _read(self) -> None:
        assert self.page
        page, hits = self.page, self.stage.point_at(self._pixel())[None]
        if isinstance(self.scene, SolidScene):
            sight = self.canvas.camera.distance * np.array(self.canvas.camera.direction)
            hits = self.scene.bodies[0].surface.ray_trace(hits[0] - sight, hits[0] + sight)[0]
            hits = hits[np.argsort(hits.reshape(-1, 3) @ sight)]
        pose = page.builder.pose(page.controls.layers, page.controls.step)
        page.place = readout.place_under(pose, hits[0, :2] * self.stage.unit) if len(hits) else None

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
        elif self.page and self.held in ("slider", "curve"):
            self.page.controls.drag(self.held, *self._on_page())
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
        elif self.page:
            self.page.controls.press_key(key)
