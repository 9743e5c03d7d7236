"""One process that solves the model each time, so that the solver is loaded only once.

A thread would not do. It could not be stopped while it meshes, it would share Python's lock with
the window, and a model too large for the memory would take the window with it.
"""

from __future__ import annotations

import _thread
import multiprocessing
import os
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path
from types import FrameType
from typing import Any, NamedTuple

from deepbeam.model import Model
from deepbeam.parallel import DIED, _interrupts_ignored
from deepbeam.units import Units, rounded
from deepbeam_base.errors import InputError
from fem.recovery import Recovery

GLANCE = 0.05  # seconds between two looks for a newer request, within a step
PATIENCE = 1.5  # seconds that an old solve has to stop; a new process takes about as long to start


class Progress(NamedTuple):
    text: str
    has_read: bool = False  # whether it has finished with the files
    is_compiling: bool = False


Answer = Progress | Recovery | InputError


class Worker:
    def __init__(self, file: Path) -> None:
        self.file = file
        self.process: Any = None
        self._number = 0  # of the latest request; answers to earlier ones are dropped
        self._data: dict[str, Any] | None = None
        self._asked: float | None = None  # since when a request has waited to be taken up
        self._is_starting = True  # so a new process would be no quicker

    def ask(self, data: dict[str, Any] | None) -> None:
        """Abandon any solve, and solve this model, if there is one."""
        if self.process is None or not self.process.is_alive():
            self.close()
            self._start()
        self._number, self._data = self._number + 1, data
        self._asked = self._asked or time.monotonic()
        with suppress(OSError):  # `poll` reports its death
            self._pipe.send((self._number, data))

    def poll(self) -> Answer | None:
        """The latest news of the latest request."""
        latest = None
        try:
            while self.process and self._pipe.poll():
                number, answer = self._pipe.recv()
                self._is_starting = isinstance(answer, Progress) and answer.is_compiling
                if number == self._number:
                    latest, self._asked = answer, None
        except (EOFError, OSError):
            self.close()
            if latest is None or isinstance(latest, Progress):
                return InputError(f"{self.file}: {DIED}")
        if self._asked and self._is_starting:
            self._asked = time.monotonic()
        elif self._asked and time.monotonic() - self._asked > PATIENCE:
            self.close()
            self.ask(self._data)
        return latest

    def _start(self) -> None:
        context = multiprocessing.get_context("spawn")  # a fork would copy the window
        self._pipe, theirs = context.Pipe()
        self.process = context.Process(target=_serve, args=(theirs, self.file), daemon=True)
        with theirs, _interrupts_ignored():
            self.process.start()
        self._is_starting = True

    def close(self) -> None:
        """End the process, and any reader of a mesh that it has started."""
        if self.process is not None:
            if sys.platform != "win32":
                with suppress(OSError):  # it has no group yet, or has ended
                    os.killpg(self.process.pid, signal.SIGKILL)
            self.process.kill()
            self.process.join()
            self._pipe.close()
        self.process = self._asked = None


class _Superseded(BaseException):
    """There is a newer request, or the window has gone."""


def _serve(pipe: Connection, file: Path) -> None:
    if sys.platform != "win32":
        os.setsid()  # a group of its own, for `close`

    def tell(answer: Answer | None) -> None:
        if pipe.poll():
            raise _Superseded
        pipe.send((number, answer))

    def glance(_: int, frame: FrameType | None) -> None:
        if frame and _may_stop(frame) and pipe.poll():
            raise _Superseded

    signal.signal(signal.SIGINT, glance)
    threading.Thread(target=_nudge, daemon=True).start()
    with suppress(EOFError, OSError):
        while True:
            number, data = pipe.recv()
            with suppress(_Superseded):
                tell(None if data is None else _answer(data, file, tell))


def _nudge() -> None:
    """One step of a fine mesh takes too long to wait for its end."""
    while True:
        time.sleep(GLANCE)
        _thread.interrupt_main()


def _may_stop(frame: FrameType) -> bool:
    """In the solver, which is made for Ctrl-C. An import or a compilation must finish."""
    stack = [each.f_globals.get("__name__", "") for each, _ in traceback.walk_stack(frame)]
    is_loading = any(name.startswith(("importlib", "numba")) for name in stack)
    return stack[0].startswith("fem.") and not is_loading


def _answer(data: dict[str, Any], file: Path, tell: Callable[[Answer], None]) -> Answer:
    from fem.assembly.kernel import compiling_notice, is_compiled

    def on_step(step: int, load: float, deflection: float) -> None:
        state = f"{rounded(load)} {force} at a deflection of {rounded(deflection, 3)} {length}"
        tell(Progress(f"Step {step}: {state}.", has_read=True))

    try:
        tell(Progress(""))
        model = Model.__new__(Model)._build(data, file.absolute().parent, file, file.stem)
        force, length = map(Units(model.resolve().units).label, ("force", "length"))
        if not is_compiled():
            tell(Progress(compiling_notice(), is_compiling=True))
        recovery = Recovery(model.run(on_step).raw)
        # These are slow on a fine mesh, and are remembered, so the window need not wait for them.
        _ = recovery.failure, recovery.cracks()
        return recovery
    except InputError as error:
        return error
    except Exception as error:  # our own fault, but the next save may avoid it
        traceback.print_exc()
        return InputError(f"{file}: deepbeam failed on this model, with {error!r}.")
