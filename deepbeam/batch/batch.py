"""Solving many beams, with progress, and without redoing those that a folder already holds."""

from __future__ import annotations

import json
import sys
from collections import defaultdict
from collections.abc import Callable, Generator, Mapping, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from constitutive.concrete.law import ConcreteLaw
from deepbeam.batch.cluster import solve_on_cluster
from deepbeam.batch.progress import progress_bar, tell_if_compiling, tracked
from deepbeam.batch.task import SOLUTION, SOLVED, Task, analyse, unsolved
from deepbeam.files import atomic, prepare_folder
from deepbeam.parallel import DIED, as_finished
from deepbeam_base.errors import InputError
from fem.solution import Solution
from validation.cases.case import Case, Outcome

JOURNAL = "finished.jsonl"
SOLUTIONS = "finished"  # the folder of those that were wanted whole, by their keys
MAX_BEAMS = 10_000

Receive = Callable[[int, Solution], None]


@dataclass(frozen=True)
class Batch:
    folder: Path | None = None  # None: nothing is kept
    jobs: int | None = None  # None: every core
    scheduler: str | None = None
    progress: bool = True
    law: ConcreteLaw = field(default_factory=ConcreteLaw)  # its changes are made to every beam's

    def __post_init__(self) -> None:
        if self.jobs is not None and (not isinstance(self.jobs, int) or self.jobs < 1):
            raise InputError(
                f"--jobs is {self.jobs}. Give 1 or more, or omit it to use every core."
            )

    def solve(
        self, tasks: Sequence[Case | Outcome], receive: Receive | None = None
    ) -> list[Outcome]:
        """An outcome for each task. One that is an outcome already, a refusal, is passed on.

        `receive` is given the index and the solution of each task that has one, in any order.
        """
        keyed = {
            index: replace(Task(**vars(task)), whole=bool(receive)).under(self.law)
            for index, task in enumerate(tasks)
            if isinstance(task, Case)
        }
        keys = {index: task.key() for index, task in keyed.items()}
        sharing = defaultdict(list)
        for index, key in keys.items():
            sharing[key].append(index)

        def hand_over(key: str, solution: Solution | None) -> None:
            for index in sharing[key]:
                if receive and solution:
                    receive(index, solution)

        known = {key: one for key, one in self._read_journal().items() if key in sharing}
        for key in tracked(list(known), "Reading", self.progress) if receive and known else ():
            hand_over(key, solution := self._read_solution(key))
            if solution is None:
                del known[key]
        wanted = {key: keyed[index] for index, key in keys.items() if key not in known}
        if reused := sum(key in known for key in keys.values()):
            self._say(f"{reused} of {len(keys)} beams were finished earlier, and are not redone.")
        if wanted:
            shown = progress_bar("Solving", "Solved", self.progress, len(wanted))
            with closing(self._outcomes(wanted)) as outcomes, shown as show:
                for finished, (key, outcome) in enumerate(outcomes, 1):
                    known[key], solution = outcome, outcome.pop(SOLUTION, None)
                    self._write_journal(key, outcome)
                    self._write_solution(key, solution)
                    hand_over(key, solution)
                    show(finished, len(wanted))
        return [
            known[keys[index]] if isinstance(task, Case) else task
            for index, task in enumerate(tasks)
        ]

    def _outcomes(self, tasks: Mapping[str, Task]) -> Generator[tuple[str, Outcome], None, None]:
        """Outcomes by key, as they finish."""
        if self.scheduler:
            yield from solve_on_cluster(tasks, self.scheduler, self._say)
            return
        if self.progress:
            tell_if_compiling()
        keys = list(tasks)
        for index, answer in as_finished([(analyse, (tasks[key],)) for key in keys], self.jobs):
            yield keys[index], unsolved("error", DIED) if isinstance(answer, Exception) else answer

    def _read_journal(self) -> dict[str, Outcome]:
        known: dict[str, Outcome] = {}
        if self.folder and (self.folder / JOURNAL).is_file():
            for line in (self.folder / JOURNAL).read_bytes().splitlines():
                with suppress(ValueError, TypeError, KeyError):  # cut short by a kill: redo it
                    entry = json.loads(line)
                    known[entry["key"]] = entry["outcome"]
        return known

    def _write_journal(self, key: str, outcome: Outcome) -> None:
        if self.folder is None or outcome["status"] not in SOLVED:
            return
        try:
            with open(self.folder / JOURNAL, "a", encoding="utf-8") as journal:
                # The line break comes first, to part this entry from one that was cut short.
                journal.write("\n" + json.dumps({"key": key, "outcome": outcome}))
        except OSError as error:
            raise InputError(
                f"{self.folder / JOURNAL}: the file cannot be written ({error.strerror}). "
                "Make room, and run the same command again."
            ) from None

    def _read_solution(self, key: str) -> Solution | None:
        """None if it was not kept or is damaged, and so must be solved again."""
        from fem.storage.result_file import read_result

        if self.folder and (file := self.folder / SOLUTIONS / f"{key}.h5").is_file():
            with suppress(InputError):
                return read_result(file)
        return None

    def _write_solution(self, key: str, solution: Solution | None) -> None:
        if self.folder and solution:
            from fem.storage.result_file import write_result

            with atomic(prepare_folder(self.folder / SOLUTIONS) / f"{key}.h5") as scratch:
                write_result(solution, scratch)

    def _say(self, text: str) -> None:
        if self.progress:
            print(text, file=sys.stderr, flush=True)
