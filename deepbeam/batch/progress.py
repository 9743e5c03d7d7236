"""Showing how far a long job has come."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from typing import TypeVar

Item = TypeVar("Item")

QUIET_SECONDS = 15  # the least time between two lines of progress in a log
BRIEF_SECONDS = 3  # a step that is over so soon needs no line


@contextmanager
def counter(
    doing: str, done: str, total: int, shown: bool, brief: float = 0
) -> Iterator[Callable[[], None]]:
    """A bar on a terminal. In a log, a line now and then, and one at the end unless `brief`."""
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    console = Console(stderr=True)
    live = shown and console.is_terminal
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(*columns, console=console, transient=True, disable=not live) as bar:
        task = bar.add_task(doing, total=total)
        started = spoken = time.monotonic()
        so_far = 0

        def count() -> None:
            nonlocal spoken, so_far
            bar.advance(task)
            so_far, now = so_far + 1, time.monotonic()
            due = now - started >= brief if so_far == total else now - spoken > QUIET_SECONDS
            if shown and not live and due:
                spoken = now
                print(f"{done} {so_far} of {total}", file=sys.stderr, flush=True)

        yield count


def tracked(items: Collection[Item], doing: str, shown: bool) -> Iterator[Item]:
    """The items, counted off as each is dealt with."""
    with counter(doing, f"{doing}:", len(items), shown, BRIEF_SECONDS) as count:
        for item in items:
            yield item
            count()
