"""A scene in one renderer of a pyvista plotter. The member is in the model's own length unit."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy.spatial.transform import Rotation
from vtkmodules.vtkCommonCore import vtkCommand

from deepbeam.views.marks import Scene
from deepbeam.views.window import actors
from deepbeam.views.window.bodies import OBLIQUE, SolidScene
from deepbeam_base.arrays import Floats

OURS = "deepbeam"  # how the names of our actors begin


class Stage:
    """It changes nothing in the plotter's other renderers, and removes no actor of the user's."""

    def __init__(self, renderer: Any, unit: float, scene: Scene, fill: float = 1.0) -> None:
        """`unit` is the model's length unit in mm. The page takes the share `fill` of the room."""
        self.renderer, self.unit, self.fill = renderer, unit, fill
        renderer.set_background("white")
        renderer.enable_parallel_projection()
        self.draw(scene)
        self.aim()

    @property
    def size(self) -> Floats:
        return np.maximum(self.renderer.GetSize(), 1.0)

    @property
    def density(self) -> float:
        """Pixels of the window to one of the scene."""
        return self.fill * float(min(self.size / self.scene.size))

    def draw(self, scene: Scene) -> None:
        """Replace the last scene by this one, and leave the camera where it is."""
        self.scene = scene
        for actor in list(self.renderer.GetViewProps()):
            if actor.GetObjectName().startswith(OURS):
                self.renderer.RemoveViewProp(actor)
        density, size = self.density, self.size

        def fraction(points: Floats) -> Floats:
            """The page keeps its shape, in the middle of a window of any shape."""
            return 0.5 + (points - np.divide(scene.size, 2)) * density / size

        bodies = scene.bodies if isinstance(scene, SolidScene) else []
        self._drawn = [
            *(actors.in_space(body, density) for body in bodies),
            *(
                actors.on_member(mark, scene.zoom, self.unit, order, density)
                for order, mark in enumerate(scene.member)
            ),
            *(actors.on_page(mark, fraction, density) for mark in scene.page),
        ]
        for number, actor in enumerate(self._drawn):
            actor.SetObjectName(f"{OURS} {number}")
            self.renderer.AddViewProp(actor)

    def aim(self) -> None:
        """Put the member where the scene's page has room for it."""
        scene, camera = self.scene, self.renderer.camera
        axes, depth = np.eye(3), 0.0
        if isinstance(scene, SolidScene):
            axes, depth = OBLIQUE, scene.box[:, 2].mean()
        middle = np.append((np.array(scene.size) / 2 - scene.origin) / scene.zoom, depth)
        focus = middle @ axes / self.unit
        extent = self.size / self.density / scene.zoom / self.unit
        self.renderer.camera_position = [focus + 3 * extent.max() * axes[2], focus, axes[1]]
        camera.parallel_scale = extent[1] / 2
        camera.clipping_range = (extent.max(), 5 * extent.max())
        self._aimed = self._camera()

    def change_unit(self, unit: float) -> None:
        """The camera goes on looking at the same place on the member."""
        camera, ratio = self.renderer.camera, self.unit / unit
        near, far = camera.clipping_range
        eye, focus = ratio * np.array([camera.position, camera.focal_point])
        camera.position, camera.focal_point = eye, focus
        camera.parallel_scale *= ratio
        camera.clipping_range = ratio * near, ratio * far
        self.unit = unit

    def _camera(self) -> tuple[Any, ...]:
        camera = self.renderer.camera
        return camera.position, camera.focal_point, camera.up, camera.parallel_scale

    def refit_on_resize(self) -> None:
        """A camera that the user has set stays, and a scene that they have cleared stays away."""

        def refit(*_: object) -> None:
            if self.renderer.HasViewProp(self._drawn[0]):
                self.draw(self.scene)
                if self._camera() == self._aimed:
                    self.aim()

        self.renderer.GetRenderWindow().AddObserver(vtkCommand.WindowResizeEvent, refit)

    # The camera, as the mouse moves it. Positions are pixels of the renderer.

    def point_at(self, pixel: Floats) -> Floats:
        """The point that is drawn there, in the plane that the camera is focused on."""
        camera = self.renderer.camera
        right, up = (pixel - self.size / 2) * 2 * camera.parallel_scale / self.size[1]
        return np.array([right, up, 0]) @ self._axes() + camera.focal_point

    def _axes(self) -> Floats:
        matrix = self.renderer.camera.GetViewTransformMatrix()
        return np.array([[matrix.GetElement(i, j) for j in range(3)] for i in range(3)])

    def pan(self, pixels: Floats) -> None:
        camera = self.renderer.camera
        move = self.point_at(np.zeros(2)) - self.point_at(pixels)
        camera.position, camera.focal_point = camera.position + move, camera.focal_point + move

    def zoom(self, factor: float, about: Floats) -> None:
        self.pan((self.size / 2 - about) * (1 - 1 / factor))
        self.renderer.camera.parallel_scale /= factor

    def turn(self, pixels: Floats, about: Floats) -> None:
        """As on a turntable, so that the member stays upright."""
        camera, pivot = self.renderer.camera, self.point_at(about)
        across, up = np.pi * pixels / self.size[0]
        turn = Rotation.from_rotvec([0, -across, 0]) * Rotation.from_rotvec(up * self._axes()[0])
        offsets = np.array([camera.position, camera.focal_point]) - pivot
        camera.position, camera.focal_point = pivot + turn.apply(offsets)
        camera.up = turn.apply(camera.up)
