"""Doing a part of the work in a copy of this process, where that is safe and saves time."""

from __future__ import annotations

import mmap
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from typing import Any, TypeVar

Answer = TypeVar("Answer")


def on_two_cores(jobs: Mapping[str, Callable[[], Any]]) -> Callable[[str], Any]:
    """This process works from the first job and its copy from the last, until they meet.

    Returns what gives a job's answer by its name, or raises that job's fault.
    """
    names = list(jobs)

    def take(order: range) -> dict[str, Any]:
        answers = {}
        for index in order:
            if not taken[index]:  # at worst, both do the same job
                taken[index] = 1
                with suppress(Exception):  # it spoils only what needs this answer
                    answers[names[index]] = jobs[names[index]]()
        return answers

    forward = range(len(names))
    with mmap.mmap(-1, len(names)) as taken, on_second_core(lambda: take(forward[::-1])) as rest:
        done = take(forward) | rest()
    return lambda name: done[name] if name in done else jobs[name]()


@contextmanager
def on_second_core(work: Callable[[], Answer]) -> Iterator[Callable[[], Answer]]:
    """Yields what waits for the answer. If the copy gives none, the work is done here."""
    if not _can_fork():
        yield work
        return
    reader, writer = multiprocessing.Pipe(duplex=False)
    copy = multiprocessing.get_context("fork").Process(target=_send, args=(work, reader, writer))

    def answer() -> Answer:
        with suppress(EOFError, OSError):
            return reader.recv()
        return work()

    with writer, suppress(OSError):  # no memory for another process
        copy.start()
    try:
        yield answer
    finally:
        reader.close()
        if copy.pid is not None:
            copy.kill()
            copy.join()


def _can_fork() -> bool:
    """A fresh process would spend longer on its imports than it saves."""
    if sys.platform != "linux":
        return False
    alone = threading.active_count() == 1 and multiprocessing.parent_process() is None
    return alone and len(os.sched_getaffinity(0)) > 1


def _send(work: Callable[[], object], reader: Connection, writer: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C means
    reader.close()
    with suppress(Exception):  # the parent meets the same fault, and tells of it
        writer.send(work())
