"""A pyvista plotter of our own, which shows one scene."""

from __future__ import annotations

import atexit
import io
import weakref
from contextlib import suppress
from ctypes.util import find_library
from typing import Any

import numpy as np
import pyvista
from PIL import Image
from pyvista.plotting.plotter import _ALL_PLOTTERS
from vtkmodules.vtkCommonCore import vtkLogger

from deepbeam.views.marks import Scene
from deepbeam.views.paper.scene import to_image
from deepbeam.views.window.bodies import SolidScene
from deepbeam.views.window.stage import Stage
from deepbeam_base.errors import InputError

# With no display, VTK turns to EGL, and then to OSMesa whether or not that is installed.
EGL, OSMESA = "vtkEGLRenderWindow", "vtkOSOpenGLRenderWindow"


class GraphicsError(InputError, RuntimeError):
    """This machine cannot show a plotter or a window."""


class Canvas(pyvista.Plotter):
    """A plotter that shows scenes, and shows itself when it ends a notebook cell."""

    def __init__(self, scene: Scene, length: float, size: list[int], **options: Any) -> None:
        # VTK warns that there is no X server before it turns, successfully, to EGL.
        vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_ERROR)
        super().__init__(window_size=size, **options)
        vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_WARNING)
        # pyvista lists every open plotter, and so would keep those that the caller has let go.
        _ALL_PLOTTERS.pop(self._id_name, None)
        _in_use.add(self)
        assert self.render_window is not None
        self._backend = self.render_window.GetClassName()
        self.has_display = self._backend not in (EGL, OSMESA)
        self.off_screen = self.off_screen or not self.has_display
        self.enable_anti_aliasing("msaa", multi_samples=8)
        self.stage = Stage(self.renderer, length, scene)
        if isinstance(scene, SolidScene):
            self.enable_trackball_style()
        else:
            self.enable_2d_style()

    def __del__(self) -> None:
        with suppress(Exception):  # its parts are collected with it, and some may go first
            super().__del__()

    def _on_first_render_request(self) -> None:
        """pyvista calls this before it shows or saves anything. Without OpenGL, VTK would crash."""
        if self._backend == OSMESA and not find_library("OSMesa"):
            raise GraphicsError(
                "pyvista needs OpenGL, which this machine lacks. On Debian or Ubuntu, get it with "
                "`sudo apt-get install libegl1 libgl1 libgl1-mesa-dri`. A picture that a plot_ "
                "method saves as a file needs none, except the solid."
            )
        super()._on_first_render_request()

    def _repr_png_(self) -> bytes:
        if self.last_image is not None:
            image = Image.fromarray(self.last_image)
        elif isinstance(self.stage.scene, SolidScene):
            image = Image.fromarray(photograph(self.stage.scene, self.stage.unit))
        else:
            image = to_image(self.stage.scene)
        buffer = io.BytesIO()
        image.save(buffer, "png")
        return buffer.getvalue()


_in_use: weakref.WeakSet[Canvas] = weakref.WeakSet()


@atexit.register
def _close_all() -> None:
    """Before Python takes pyvista apart, after which closing prints tracebacks."""
    for canvas in list(_in_use):
        canvas.__del__()


def canvas_of(scene: Scene, length: float, density: float = 1.0, **options: Any) -> Canvas:
    """`length` is the model's length unit in mm, and `density` the pixels to one of the scene."""
    return Canvas(scene, length, [round(density * side) for side in scene.size], **options)


def photograph(scene: Scene, length: float, density: float = 1.0) -> np.ndarray:
    """The pixels that OpenGL makes of it."""
    canvas = canvas_of(scene, length, density, off_screen=True, notebook=False)
    try:
        return np.asarray(canvas.screenshot(transparent_background=False, scale=1))
    finally:
        canvas.close()
