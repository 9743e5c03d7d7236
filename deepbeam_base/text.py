"""The one place where the bytes of a user's file become text."""

from __future__ import annotations

import codecs
from contextlib import suppress
from pathlib import Path

from deepbeam_base.errors import InputError, naming

# The encoding that each byte-order mark names. A mark comes before any that it begins with.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
    b"": "utf-8",
}


def decode(data: bytes) -> str:
    """The text, with every line ending in \\n."""
    text = _decoded(data)
    if "\0" in text:
        raise InputError("this is not a text file. Save it as plain text (UTF-8).")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _decoded(data: bytes) -> str:
    """Nothing is left to a statistical guess, which can misread even a valid UTF-8 file."""
    mark = next(mark for mark in _MARKS if data.startswith(mark))
    data = data.removeprefix(mark)
    for encoding in (_MARKS[mark], "utf-8", "windows-1252"):
        with suppress(UnicodeDecodeError):
            return data.decode(encoding)
    return data.decode("latin-1")  # which accepts any byte


def read_text(path: str | Path, max_bytes: int) -> str:
    """The text of a file. Every error names the file."""
    with naming(path):
        try:
            with open(path, "rb") as file:
                data = file.read(max_bytes + 1)
        except FileNotFoundError:
            raise InputError("there is no such file. Check the name and folder.") from None
        except IsADirectoryError:
            raise InputError("this is a folder. Name a file in it.") from None
        except OSError as error:
            raise InputError(f"the file cannot be read ({error.strerror}).") from None
        if len(data) > max_bytes:
            raise InputError(f"the file is over the limit of {max_bytes / 1e6:g} MB.")
        return decode(data)
