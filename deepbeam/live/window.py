"""The viewer, with a follower on its timer."""

from __future__ import annotations

import time
import traceback
from dataclasses import replace

import numpy as np

from deepbeam.live import banner
from deepbeam.live.follower import Follower, Notice, Run
from deepbeam.views.marks import Scene
from deepbeam.views.page.layout import WIDTH
from deepbeam.views.window.run_page import FULL_HEIGHT, RunPage
from deepbeam.views.window.viewer import Viewer

PROGRESS_SECONDS = 1.0  # between two reports of the step: drawing takes time from the solver


class LiveViewer(Viewer):
    def __init__(self, follower: Follower) -> None:
        self.follower, self.notice, self.noticed = follower, follower.notice, time.monotonic()
        self.taken: Run | None = None
        self.room = banner.height()
        super().__init__(None)
        self._print()

    def _tick(self) -> None:
        follower = self.follower
        follower.poll()
        if follower.run and follower.run is not self.taken:
            self._take(follower.run)
        notice, now = follower.notice, time.monotonic()
        is_progress = notice.kind == self.notice.kind == "solving"
        if notice != self.notice and (not is_progress or now > self.noticed + PROGRESS_SECONDS):
            self.notice, self.noticed, self.stale = notice, now, True
            self._print()
        super()._tick()

    def _take(self, run: Run) -> None:
        self.taken = run
        try:
            page = RunPage(run.recovery.solution, run.recovery, run.before, full_height=True)
            if self.page:
                page.carry_on_from(self.page)
            self.turn_to(page)
            self.room = banner.height(run.notice)
        except Exception as error:  # or the old picture would stand under the new capacity
            traceback.print_exc()
            self.follower.run = None
            self.follower.notice = Notice("mistake", f"The result cannot be drawn: {error!r}.")

    def _print(self) -> None:
        """The terminal keeps the history, and a message can be copied from it."""
        kind, text, detail = self.notice
        if kind != "solving":
            print(f"Error: {text}" if kind == "mistake" else f"{text} {detail}".strip(), flush=True)

    def _scene(self) -> Scene:
        blank = Scene((WIDTH, FULL_HEIGHT), np.zeros(2), 1.0, 0, [], [])
        scene = self.page.scene if self.page else blank
        top = scene.size[1] + self.room
        veil = banner.veil(self.notice, scene) if self.page and self.notice.is_outdated else ()
        marks = [*scene.page, *veil, *banner.band(self.notice, top)]
        return replace(scene, size=(WIDTH, top), page=marks)

    def _title(self) -> str:
        if self.page and not self.notice.is_outdated:
            return self.page.title
        return f"deepbeam: {self.follower.watch.file.name}, {self.notice.kind}"
