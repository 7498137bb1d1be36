"""Converts single values between Python and the text of options and of JSON."""

from __future__ import annotations

import datetime
import decimal
import json
import numbers
import operator
import os
import re
from typing import Any

from ._errors import ArgumentError, Error

# JSON has an integer beyond 2^53 as a string of digits. Under these keys, digits are text.
_LARGE_INTEGER = re.compile(r"-?[1-9][0-9]{15,}")
_TEXT_KEYS = {"bits", "file", "text"}


def encoded(text: str) -> bytes:
    try:
        return text.encode(errors="surrogateescape")
    except UnicodeEncodeError:
        return text.encode(errors="replace")


def path_of(path: str | os.PathLike[str]) -> bytes:
    return encoded(os.path.expanduser(path))


def word_of(name: str, value: object) -> str:
    """Write a number, a truth value or a string as the command line does."""
    if isinstance(value, str):
        return value
    # NumPy's truth values are no bools.
    if isinstance(value, bool) or type(value).__name__ in ("bool", "bool_"):
        return "true" if value else "false"
    if isinstance(value, datetime.timedelta):
        value = value.total_seconds()
    if isinstance(value, float) and value.is_integer():
        value = int(
            decimal.Decimal(repr(float(value)))
        )  # So 1e23 is 10^23, and not the nearest float.
    if isinstance(value, numbers.Integral):
        # Unlike str(), Decimal has no limit on the number of digits.
        return format(decimal.Decimal(int(value)), "f")
    if isinstance(value, numbers.Real):
        return repr(float(value))
    raise ArgumentError(f"`{name}` does not take a value of the type {type(value).__name__}")


def natural(name: str, value: Any, bits: int = 32) -> int:
    """Return the value, if it fits an unsigned integer of the library."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    try:
        number = operator.index(value)
    except TypeError:
        raise ArgumentError(f"`{name}` takes a whole number, not {value!r}") from None
    if number < 0:
        raise Error(f"`{name}` cannot be negative")
    if number >> bits:
        raise Error(f"`{name}` is too large")
    return number


def _with_integers(value: Any) -> Any:
    if isinstance(value, str) and _LARGE_INTEGER.fullmatch(value):
        return int(decimal.Decimal(value))
    return [_with_integers(item) for item in value] if isinstance(value, list) else value


def data_of(text: bytes) -> dict[str, Any]:
    """Parse a command's JSON, with its large integers as integers."""

    def object_of(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        return {key: value if key in _TEXT_KEYS else _with_integers(value) for key, value in pairs}

    data: dict[str, Any] = json.loads(text, object_pairs_hook=object_of)
    return data
