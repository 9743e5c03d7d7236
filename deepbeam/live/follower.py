"""What there is to show of a model file, as it is saved again and again. This needs no window."""

from __future__ import annotations

from dataclasses import replace
from typing import Literal, NamedTuple

from deepbeam.live.watch import Save, Watch
from deepbeam.live.worker import Progress, Worker
from deepbeam.summary.captions import one_line
from deepbeam.summary.cautions import warnings_of
from deepbeam.summary.ending import reason_of
from deepbeam.summary.run import headline
from deepbeam.units import Units
from fem.recovery import Recovery
from fem.solution import Solution


class Notice(NamedTuple):
    kind: Literal["solving", "mistake", "stalled", "solved"]
    text: str
    detail: str = ""

    @property
    def is_outdated(self) -> bool:
        """Whether any result on show is of an earlier save."""
        return self.kind in ("solving", "mistake")


class Run(NamedTuple):
    save: Save
    recovery: Recovery
    before: Solution | None  # the last run before it that did not stall
    notice: Notice


class Follower:
    """`poll` does not wait, and brings `run` and `notice` up to date."""

    def __init__(self, watch: Watch, worker: Worker) -> None:
        self.watch, self.worker = watch, worker
        self.run: Run | None = None
        self.notice: Notice
        self._has_read: bool  # whether the worker is safely past the named files
        self._take(watch.read())

    def poll(self) -> None:
        save = self.watch.poll()
        # An equal save is tried again if a named file may have been read in the middle of it.
        if save and (save != self._save or not self._has_read):
            self._take(save)
        if self.watch.is_saving:  # so any answer may be out of date
            return
        answer = self.worker.poll()
        if answer is None or self.notice.kind != "solving":
            return
        if isinstance(answer, Progress):
            self.notice, self._has_read = self.notice._replace(detail=answer.text), answer.has_read
        elif isinstance(answer, Recovery):
            before = self.run and self.run.before
            if self.run and self.run.notice.kind == "solved":
                before = self.run.recovery.solution
            self.run = Run(self._save, answer, before, outcome(answer.solution, before))
            self.notice, self._has_read = self.run.notice, True
        else:
            self.notice, self._has_read = mistake(answer), False

    def _take(self, save: Save) -> None:
        self._save, self._has_read = save, False
        if save.disguised:
            self.worker.close()
        if save.mistake:
            self.notice = mistake(save.mistake)
        elif self.run and self.run.save == save:  # the change was undone
            self.notice, self._has_read = self.run.notice, True
        else:
            self.notice = Notice("solving", f"Solving {one_line(self.watch.file.name)} …")
        self.worker.ask(save.data if self.notice.kind == "solving" else None)


def mistake(message: object) -> Notice:
    return Notice("mistake", one_line(message), "Correct it, and save again.")


def outcome(solution: Solution, before: Solution | None) -> Notice:
    text = headline(solution)
    text = f"{text[0].upper()}{text[1:]}."
    if solution.status == "stalled":
        return Notice("stalled", text, reason_of(solution))
    cautions = " ".join(f"Caution. {caution}" for caution in warnings_of(solution))
    return Notice("solved", f"{text} {_change(solution, before)}" if before else text, cautions)


def _change(solution: Solution, before: Solution) -> str:
    """In the present units. Only two true capacities are compared."""
    now, then, units = solution.capacity, before.capacity, solution.model.units
    if not (now and then) or solution.is_upper_bound or before.is_upper_bound:
        return f"Before: {headline(replace(before, model=replace(before.model, units=units)))}."
    change, old = now / then - 1, Units(units).text(then, "force")
    if abs(change) < 0.0005:
        return f"That is the same as before ({old})."
    return f"That is {abs(change):.1%} {'more' if change > 0 else 'less'} than before ({old})."
