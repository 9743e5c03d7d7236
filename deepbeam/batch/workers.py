"""Solving tasks in joblib's worker processes, on this machine."""

from __future__ import annotations

import multiprocessing.connection
import os
import signal
import threading
import warnings
from collections import deque
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import contextmanager, suppress
from typing import Any

from joblib.externals.loky import BrokenProcessPool, ProcessPoolExecutor

from deepbeam.batch.task import Task, analyse, prepare_worker, unsolved
from validation.cases.case import Outcome

CRASHED = "The process that was solving this beam died, twice. Did it run out of memory?"
IDLE_SECONDS = 30  # after which a worker leaves, and frees its memory
ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)


class Worker:
    """A pool of one process. A shared pool would lose every beam in it to a single crash."""

    def __init__(self) -> None:
        # Nothing is ever sent. The system closes our end if we die, and the worker sees that.
        self._lifeline, self._our_end = multiprocessing.Pipe(duplex=False)
        self._start()

    def _start(self) -> None:
        self._pool = ProcessPoolExecutor(
            1, timeout=IDLE_SECONDS, env=ONE_THREAD, initializer=_serve, initargs=(self._lifeline,)
        )
        with _interrupts_ignored():  # inherited, so that it holds while the process starts up
            self.notice: Future[str] = self._pool.submit(prepare_worker)

    def submit(self, work: Callable[[Task], Outcome], task: Task) -> Future[Outcome]:
        try:
            return self._pool.submit(work, task)
        except BrokenProcessPool:
            self._pool.shutdown(kill_workers=True)
            self._start()
            return self._pool.submit(work, task)

    def stop(self) -> None:
        self._pool.shutdown(kill_workers=True)
        self._lifeline.close()
        self._our_end.close()


def solve_here(
    tasks: Mapping[str, Task],
    jobs: int,
    say: Callable[[str], None],
    work: Callable[[Task], Outcome] = analyse,
) -> Iterator[tuple[str, Outcome]]:
    """Outcomes by key, as they finish. A beam whose process dies gets a second try."""
    # joblib replaces a worker that has grown, or has just timed out. No beam is lost by that.
    warnings.filterwarnings("ignore", "A worker stopped while some jobs", UserWarning)
    workers: list[Worker] = []
    waiting, retried = deque(tasks), set()
    running: dict[Future[Outcome], tuple[Worker, str]] = {}
    try:
        workers.extend(Worker() for _ in range(min(jobs, len(tasks))))
        idle, at_once = workers[::-1], jobs
        with suppress(BrokenProcessPool):
            if notice := workers[0].notice.result():
                say(notice)
                at_once = 1  # the others will find its work on disk
        while waiting or running:
            while waiting and idle and len(running) < at_once:
                worker, key = idle.pop(), waiting.popleft()
                running[worker.submit(work, tasks[key])] = worker, key
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                worker, key = running.pop(future)
                idle.append(worker)
                if not isinstance(future.exception(), BrokenProcessPool):
                    yield key, future.result()
                elif key in retried:
                    yield key, unsolved("error", CRASHED)
                else:
                    retried.add(key)
                    waiting.appendleft(key)
            at_once = jobs
    finally:
        for worker in workers:
            worker.stop()


def _serve(lifeline: Any) -> None:
    """Leave Ctrl-C to the parent, and do not outlive it if it is killed."""

    def watch() -> None:
        multiprocessing.connection.wait([lifeline])
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def _interrupts_ignored() -> Iterator[None]:
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    previous = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)
