"""A virtual display, and a window on it that is worked with the mouse and keyboard."""

import os
import shutil
import subprocess
import time
from contextlib import contextmanager

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from PIL import ImageGrab

PATIENCE = 90  # seconds; only a failing test waits this long


@contextmanager
def xvfb():
    if not (shutil.which("Xvfb") and shutil.which("xdotool")):
        pytest.skip("needs Xvfb and xdotool")
    reader, writer = os.pipe()
    command = ["Xvfb", "-displayfd", str(writer), "-screen", "0", "1280x1100x24", "-noreset"]
    with subprocess.Popen(command, pass_fds=[writer], stderr=subprocess.DEVNULL) as server:
        os.close(writer)
        try:
            with open(reader) as number:
                yield ":" + number.readline().strip()
        finally:
            server.terminate()


class Window:
    def __init__(self, environment):
        self.environment = environment
        self.id = self.xdotool("search", "--sync", "--name", "deepbeam:")

    def xdotool(self, *arguments):
        command = ["xdotool", *map(str, arguments)]
        return subprocess.check_output(
            command, env=self.environment, text=True, timeout=PATIENCE
        ).strip()

    def point_at(self, x, y):
        height = int(self.xdotool("getwindowgeometry", self.id).rpartition("x")[2])
        self.xdotool("mousemove", "--window", self.id, round(x), round(height - y))

    def click(self, x, y):
        self.point_at(x, y)
        self.xdotool("click", 1)

    def wait_for(self, ending, holding=""):
        deadline = time.monotonic() + PATIENCE
        while not (
            (title := self.xdotool("getwindowname", self.id)).endswith(ending) and holding in title
        ):
            assert time.monotonic() < deadline, title
            time.sleep(0.1)

    def place(self):
        place = self.xdotool("getwindowname", self.id).rpartition("(")[2].removesuffix(") in")
        return [float(along) for along in place.split(",")]

    def grab(self):
        return ImageGrab.grab(xdisplay=self.environment["DISPLAY"])

    def where(self, colour):
        """The rows and columns of the screen's pixels that have this colour."""
        pixels = np.asarray(self.grab(), dtype=float)
        return np.argwhere(np.abs(pixels - 255 * np.array(to_rgb(colour))).max(axis=-1) < 3)

    def count(self, colour):
        return len(self.where(colour))
