"""Noticing that a model file, or a file that it names, has been saved."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from deepbeam.model import MAX_FILE_BYTES
from deepbeam.modelfile import keys, source_record, syntax
from deepbeam.modelfile.validate import check_format
from deepbeam_base.errors import InputError, naming
from deepbeam_base.text import read_text

QUIET = 0.02  # seconds without a write, after which a save is taken to be complete
GONE = 0.6  # seconds that an editor may leave a file absent or empty, in the course of a save
LONGEST = 2.0  # seconds of writing, after which the old result must no longer pass for current
COARSEST = 2.0  # seconds: some disks give one timestamp to all the saves within this time


@dataclass(frozen=True)
class Save:
    """Two are equal if they mean the same, whatever their comments and their dates."""

    meaning: str
    data: dict[str, Any] | None = field(default=None, compare=False)
    mistake: str = ""  # why there are no data
    # A named file changed but kept its date and size, by which its reader remembers it.
    disguised: bool = field(default=False, compare=False)


class Stamp(NamedTuple):
    modified: int
    size: int
    inode: int
    changed: int


class Look(NamedTuple):
    stamp: Stamp | None
    digest: str
    since: float  # when it was first seen like this
    read: float  # when it was last read


class Watch:
    """It looks files up by name each time, so it does not matter how an editor replaces them."""

    def __init__(self, file: Path, clock: Callable[[], float] = time.monotonic) -> None:
        self.file, self._clock = file, clock
        self._looks: dict[Path, Look] = {}
        self._named: list[Path] = []
        self._digests: dict[tuple[Path, int, int], str] = {}
        self.is_saving, self._began = False, 0.0

    def poll(self) -> Save | None:
        """Each save, once it is complete."""
        paths = self.file, *self._named
        if not self.is_saving:
            self._began = self._clock()
        for path in paths:
            self.is_saving |= self._has_changed(path)
        is_overdue = self._clock() - self._began > LONGEST
        if self.is_saving and (is_overdue or all(map(self._is_quiet, paths))):
            return self.read()
        return None

    def read(self) -> Save:
        """The files as they are now."""
        self.is_saving, self._named = False, []
        self._has_changed(self.file)
        try:
            text = read_text(self.file, MAX_FILE_BYTES)
            with naming(self.file):
                check_format(data := syntax.parse(text))
                data = keys.tidy(data)
        except InputError as error:
            return Save("", mistake=str(error))
        digests, disguised = [], False
        for table in keys.tables_with_files(data):
            self._named.append(path := self.file.parent / str(table["file"]))
            self._has_changed(path)
            stamp, digest, *_ = self._looks[path]
            digests.append(digest)
            if stamp:
                key = path, stamp.modified, stamp.size
                disguised |= self._digests.get(key, digest) != digest
                self._digests[key] = digest
        return Save(repr((data, digests)), data, disguised=disguised)

    def _has_changed(self, path: Path) -> bool:
        now, stamp, last = self._clock(), _stamp(path), self._looks.get(path)
        if last and last.stamp == stamp and last.read > last.since + COARSEST:
            return False
        digest = source_record._digest(path)
        if last and (last.stamp, last.digest) == (stamp, digest):
            self._looks[path] = last._replace(read=now)
            return False
        self._looks[path] = Look(stamp, digest, now, now)
        return True

    def _is_quiet(self, path: Path) -> bool:
        stamp, digest, since, _ = self._looks[path]
        return self._clock() - since >= (QUIET if stamp and stamp.size and digest else GONE)


def _stamp(path: Path) -> Stamp | None:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return Stamp(status.st_mtime_ns, status.st_size, status.st_ino, status.st_ctime_ns)
