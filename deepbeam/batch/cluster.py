"""Solving tasks on a Dask cluster, which hands a dead worker's beams to the others."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import CancelledError
from dataclasses import asdict
from typing import Any

from deepbeam.batch.task import Task, solver_version, unsolved
from deepbeam_base.errors import InputError
from validation.cases.case import Outcome

CONNECT_SECONDS = 10

Answer = tuple[str, str, Outcome]  # a worker's address, its version of the solver, and the outcome


def solve_on_cluster(
    tasks: Mapping[str, Task], address: str, say: Callable[[str], None]
) -> Iterator[tuple[str, Outcome]]:
    """Outcomes by key, as they finish."""
    with _connect(address) as client:
        from distributed import KilledWorker, as_completed

        if not client.nthreads():
            say(f"Waiting for a worker. Start one with: dask worker {address} --nthreads 1")
        attempt = _attempt(solver_version())
        futures = client.map(attempt, [asdict(task) for task in tasks.values()], pure=False)
        keys = dict(zip(futures, tasks, strict=True))
        for future in as_completed(futures, loop=client.loop):
            try:
                yield keys[future], _accepted(future.result(), address)
            except KilledWorker:
                yield keys[future], unsolved("error", "Each worker that took this beam died.")
            except (CancelledError, OSError):
                raise InputError(
                    f"--scheduler {address}: the connection was lost. Finished beams are kept: "
                    "run the same command again."
                ) from None
            future.release()  # or the workers would hold every answer until the end


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError('--scheduler needs Dask. Run: pip install "deepbeam[cluster]"') from None
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(
            f"--scheduler {address}: no Dask scheduler answers there. Start one with "
            "`dask scheduler`, and give the address that it prints, such as tcp://HOST:8786."
        ) from None


def _attempt(ours: str) -> Callable[[dict[str, Any]], Answer]:
    """Outcomes are stored under this machine's version of the solver, so it must be theirs.

    A worker may join at any time, so every task checks.
    """

    # Sent by value and given plain data, so that it runs where deepbeam is missing or different.
    def attempt(task: dict[str, Any]) -> Answer:
        from distributed import get_worker

        try:
            from deepbeam.batch import task as there

            theirs = there.solver_version()
        except Exception as error:
            theirs = f"no working deepbeam ({error})"
        outcome = there.analyse(there.Task(**task)) if theirs == ours else {}
        return get_worker().address, theirs, outcome

    return attempt


def _accepted(answer: Answer, address: str) -> Outcome:
    worker, theirs, outcome = answer
    if theirs != solver_version():
        raise InputError(
            f"--scheduler {address}: the worker at {worker} has {theirs}, but this machine has "
            f"{solver_version()}. Install the same deepbeam there and restart it. Finished beams "
            "are kept, and none of them is from that worker."
        )
    return outcome
