"""Keeping compiled kernels on disk, for as long as all the code in them stays the same.

Numba's own cache watches one file and not what is inlined from others, and it raises where it
cannot read or write. Here a cache only ever saves time.
"""

from __future__ import annotations

import ast
import functools
import hashlib
import inspect
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import chain
from pathlib import Path
from typing import Any

from numba import njit
from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.core.runtime import rtsys

ROOT = Path(__file__).parents[1]
PACKAGES = ("deepbeam_base", "constitutive", "fem", "mesh")
_DEFINITION = re.compile(rb"\n\n\n(@|def |class )")


def cached(**options: Any) -> Callable[[Callable[..., Any]], Any]:
    """As `njit(cache=True)`. A kernel that allocates nothing loads sooner with `_nrt=False`."""
    options["no_cfunc_wrapper"] = True  # C never calls it

    def decorate(function: Callable[..., Any]) -> Any:
        kernel: Any = njit(**options)(function)
        with suppress(RuntimeError, OSError):  # no folder can be written, or there is no source
            kernel._cache = _Cache(function, allocates=options.get("_nrt", True))
        return kernel

    return decorate


def is_kept(kernel: Any) -> bool:
    """Whether compiling it once serves later processes too."""
    return isinstance(kernel._cache, _Cache)


def is_ready(kernel: Any) -> bool:
    """Whether a call will find it in memory or on disk."""
    return bool(kernel.signatures) or (is_kept(kernel) and kernel._cache.is_filled())


class _Cache(FunctionCache):
    def __init__(self, function: Callable[..., Any], allocates: bool) -> None:
        super().__init__(function)
        self._allocates = allocates
        digest = _digest(Path(inspect.getfile(function)))
        # In the files' names, so that no index can ever lead to the machine code of other sources.
        self._family = self._impl.filename_base
        self._stem = f"{self._family}.{digest}"
        self._cache_file = IndexDataCacheFile(self.cache_path, self._stem, digest)

    def is_filled(self) -> bool:
        with suppress(Exception):
            return bool(self._cache_file._load_index())
        return False

    def load_overload(self, signature: Any, context: Any) -> Any:
        # Numba's own method first sets up the whole compiler, of which this is all that is needed.
        if self._allocates:
            rtsys.initialize(context)
        try:
            return self._load_overload(signature, context)
        except Exception:  # unpickling a damaged file may raise anything
            self._remove(lambda name: name.startswith(self._stem))
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        self._remove(lambda name: not name.startswith(self._stem))
        with suppress(Exception):  # a full disk, or a damaged index that is not ours to remove
            super().save_overload(signature, compiled)

    def _remove(self, chosen: Callable[[str], bool]) -> None:
        for file in Path(self.cache_path).glob(f"{self._family}.*.nb[ic]"):
            if chosen(file.name):
                with suppress(OSError):
                    file.unlink()


@functools.cache
def _digest(file: Path) -> str:
    contents = sorted(source.read_bytes() for source in sources_of(file))
    return hashlib.sha256(b"".join(contents)).hexdigest()[:12]


def sources_of(file: Path) -> set[Path]:
    """The file and all of ours that it imports, however indirectly: any may be compiled in."""
    found, waiting = set(), [file]
    while waiting:
        if (source := waiting.pop()) not in found:
            found.add(source)
            waiting += _imported_by(source)
    return found


@functools.cache
def _imported_by(file: Path) -> list[Path]:
    ours = (name for name in _names(file) if name.partition(".")[0] in PACKAGES)
    return list(chain.from_iterable(map(_files_of, ours)))


@functools.cache
def _files_of(name: str) -> list[Path]:
    paths = (ROOT / (name.replace(".", "/") + ending) for ending in ("/__init__.py", ".py"))
    return [path for path in paths if path.is_file()]


def _names(file: Path) -> Iterator[str]:
    """The full name of each thing that the file imports, which may be a module."""
    source = file.read_bytes()
    # Parsing is slow, so it stops at the first definition after the last import.
    rest = _DEFINITION.search(source, source.rfind(b"import"))
    body = ast.parse(source[: rest and rest.start()]).body
    # Compiled code cannot import, so what is within functions and classes does not matter.
    skipped = ast.FunctionDef | ast.ClassDef | ast.Assign
    outermost = (node for node in body if not isinstance(node, skipped))
    for node in chain.from_iterable(map(ast.walk, outermost)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            start = file.parents[node.level - 1].relative_to(ROOT).parts if node.level else ()
            module = ".".join(filter(None, (*start, node.module)))
            yield from (module, *(f"{module}.{alias.name}" for alias in node.names))
