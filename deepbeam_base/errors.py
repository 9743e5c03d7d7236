"""The errors that a user meets."""

from collections.abc import Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """Raised for bad input. The message names the key or place, and the cure."""


class NotApplicable(ValueError):
    """Raised if a method or formula does not apply to this member. The message says why."""


class NoDesign(Exception):
    """Raised by `Model.design` if no steel will do. The message says what to enlarge."""


@contextmanager
def naming(place: object) -> Iterator[None]:
    """Put this file or key, unless it is None, before the message of an InputError."""
    try:
        yield
    except InputError as error:
        if place is None:
            raise
        raise InputError(f"{place}: {error}") from None
