"""Writing files so that a reader never finds half of one, and no failure costs a result."""

from __future__ import annotations

import itertools
import os
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path

from deepbeam_base.errors import InputError

PAUSES = (0.02, 0.1, 0.3)  # seconds: a virus scanner or a syncing program soon lets go


class UnwrittenError(InputError):
    """The disk is full, or the folder is gone."""


class FileHeldError(InputError):
    """The file is there and cannot be replaced, as on Windows while Excel has it open."""


@dataclass
class Held:
    """What has become of the files that one set of results replaces."""

    # Those that could be neither replaced nor removed, and where the new contents went.
    spares: dict[Path, Path | None] = field(default_factory=dict)
    # Each that was touched, and where its earlier contents wait, if it had any.
    earlier: dict[Path, Path | None] = field(default_factory=dict)

    @property
    def has_earlier(self) -> bool:
        return any(self.earlier.values())

    def set_aside(self, path: Path) -> None:
        if path not in self.earlier:
            aside = _hidden(path, "old") if path.is_file() else None
            if aside:
                _patiently(lambda: os.replace(path, aside))
            self.earlier[path] = aside

    def put_back(self) -> None:
        """Renaming needs no room on the disk."""
        for path, aside in self.earlier.items():
            with suppress(OSError):
                if aside:
                    os.replace(aside, path)
                else:
                    path.unlink()
        self.earlier.clear()

    def notes(self) -> list[str]:
        return [
            f"{path} is locked or open in another program, so it is still the OLD one."
            + (f" The new one is {spare}." if spare else "")
            for path, spare in self.spares.items()
        ]


_held: ContextVar[Held | None] = ContextVar("held", default=None)


@contextmanager
def sparing() -> Iterator[Held]:
    """Within it, what cannot replace a file is saved beside it. Pass on the notes of that.

    If a file cannot be written at all, the earlier results come back, and none of the new stay.
    """
    held = Held()
    token = _held.set(held)
    try:
        yield held
    except UnwrittenError as error:
        if not held.has_earlier:
            raise
        held.put_back()
        raise UnwrittenError(f"{error} The earlier results are as they were.") from None
    finally:
        _held.reset(token)
        for aside in filter(None, held.earlier.values()):
            with suppress(OSError):
                aside.unlink()


def _hidden(path: Path, mark: str) -> Path:
    return path.parent / f".{path.stem[:100]}.{os.getpid()}.{mark}{path.suffix}"


def spare_name(path: Path) -> Path:
    names = (path.with_stem(f"{path.stem}-{number}") for number in itertools.count(2))
    return next(name for name in names if not os.path.lexists(name))


@contextmanager
def atomic(path: str | Path) -> Iterator[Path]:
    """Yield a scratch path with the same suffix, which replaces `path` if all goes well."""
    target = Path(path)
    scratch = _hidden(target, "part")
    try:
        yield scratch
        _replace(scratch, target)
    except OSError as error:
        raise UnwrittenError(
            f"{target}: the file cannot be written ({error.strerror or error}). Check that its "
            "folder exists and has room."
        ) from None
    finally:
        with suppress(OSError):
            scratch.unlink()


def _replace(scratch: Path, target: Path) -> None:
    held = _held.get()
    try:
        if held:
            held.set_aside(target)
        _patiently(lambda: os.replace(scratch, target))
    except OSError as error:
        if not (target.exists() and scratch.exists()):
            raise
        if held is None:
            raise _held_error(target, error) from None
        spare = spare_name(target)
        os.replace(scratch, spare)
        held.spares[target] = spare
    else:
        if held:  # let go of since it could not be removed
            held.spares.pop(target, None)


def remove(path: Path) -> None:
    """Remove an earlier result, if it is there."""
    held = _held.get()
    try:
        if held:
            held.set_aside(path)
        _patiently(lambda: path.unlink(missing_ok=True))
    except OSError as error:
        if held is None:
            raise _held_error(path, error) from None
        held.spares.setdefault(path, None)


def _patiently(action: Callable[[], None]) -> None:
    for pause in PAUSES:
        with suppress(PermissionError):
            return action()
        time.sleep(pause)
    return action()


def _held_error(path: Path, error: OSError) -> FileHeldError:
    return FileHeldError(
        f"{path}: the file cannot be replaced ({error.strerror or error}). Close it in any "
        "program that has it open, or choose another name."
    )


def write_text(path: str | Path, text: str) -> None:
    with atomic(path) as scratch:
        scratch.write_text(text, encoding="utf-8")


def prepare_folder(path: str | Path) -> Path:
    """Make the folder and prove that it can be written, before any long work."""
    folder = Path(path)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=folder):
            return folder
    except FileExistsError:
        raise InputError(f"{folder}: this is a file. Name a folder for the results.") from None
    except OSError as error:
        raise UnwrittenError(
            f"{folder}: results cannot be written there ({error.strerror}). Choose another folder."
        ) from None
