"""The one place where the bytes of a user's file become text."""

from __future__ import annotations

import logging
from pathlib import Path

from deepbeam_base.errors import InputError, naming

# These are tried in turn, unless a byte-order mark names the encoding. Latin-1 accepts any byte,
# so nothing is left to a statistical guess, which can misread even a valid UTF-8 file.
_ENCODINGS = ["utf-8", "windows-1252", "latin-1"]
logging.getLogger("bs4.dammit").setLevel(logging.ERROR)  # It warns, wrongly, of an empty file.


def decode(data: bytes) -> str:
    """The text, with every line ending in \\n."""
    from bs4.dammit import UnicodeDammit  # It is slow to import, and many programs read no file.

    text = UnicodeDammit(data, user_encodings=_ENCODINGS).unicode_markup or ""
    if "\0" in text:
        raise InputError("this is not a text file. Save it as plain text (UTF-8).")
    return text.replace("\r\n", "\n").replace("\r", "\n")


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
