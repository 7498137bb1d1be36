"""The exceptions and the warning of the package."""

from __future__ import annotations

from typing import NamedTuple


class Error(Exception):
    """Bad input: a lock that does not compile, a lock outside a theorem's class, or a bad option.

    If the error lies in a lock, a witness or a script, `file` and `line` say where, and for a lock
    `column` too. Both count from 1. Otherwise they are None.
    """

    file: str | None = None
    line: int | None = None
    column: int | None = None


class ArgumentError(Error, TypeError):
    """A function was given an argument that it does not have, or one of the wrong type."""


class InvalidWitness(Error):
    """A witness or an encoding is malformed, or what it claims is false."""


class LimitReached(Error):
    """The work reached a limit, and has no result to hand back."""


class Sighting(NamedTuple):
    """A read of a value that another process wrote. `step` is its index in the execution."""

    reader: int
    writer: int
    step: int


class Refused(Error):
    """A move is not possible, and the computation is unchanged.

    If a process cannot be erased because another has seen it, `sighting` is that read.
    """

    sighting: Sighting | None = None


class AdversaryWarning(UserWarning):
    """The compiler doubts a line of the lock, or a part of what was asked could not be done."""


def text_of(raw: bytes) -> str:
    return raw.decode(errors="replace")


# The extension module calls the next three functions too.
def bad_input(
    message: bytes, location: tuple[bytes, int, int] | None = None, kind: type[Error] = Error
) -> Error:
    error = kind(text_of(message))
    if location is not None:
        error.file, error.line, error.column = (
            text_of(location[0]),
            location[1],
            location[2] or None,
        )
    return error


def limit(message: bytes) -> Error:
    return LimitReached(text_of(message))


def refusal(message: bytes, sighting: tuple[int, int, int] | None) -> Error:
    error = Refused(text_of(message))
    error.sighting = None if sighting is None else Sighting(*sighting)
    return error
