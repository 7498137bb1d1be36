"""Turns the values of keywords into the arguments of the library's call."""

from __future__ import annotations

import io
import os
from typing import Iterable, Iterator, Mapping, Tuple, Union

from . import _core
from ._errors import ArgumentError, Error
from ._lock import File, Lock
from ._result import Result
from ._values import encoded, path_of, word_of

Given = Union[bytes, Tuple[bytes, bytes], _core.Lock]

# Messages call an input that is given as text by one of these names.
_FILE_NAMES = {"lock": "lock.alg", "module": "module.alg"}


def _is_text(keyword: str, value: str) -> bool:
    """Tell the text of a file from a path. Only an encoding's bits or table fit on one line."""
    if keyword == "encoding" and (value.strip("01 ") == "" or value.endswith("$")):
        return not os.path.isfile(value)
    return "\n" in value


def _file_in(result: Result, keyword: str) -> object:
    """Pick the part of a result that an option can mean."""
    names = {"lock": ["fenced.alg", "encoding.bits"], "encoding": ["encoding.bits"]}
    for name in names.get(keyword, ["witness.jsonl"]):
        if name in result.files:
            return result.files[name]
    if keyword in ("lock", "module") and result.command == "show":
        return result.source
    raise Error(
        f"this result of `{result.command}`, with the outcome `{result.outcome}`, has no {keyword}"
    )


def input_of(keyword: str, value: object) -> Given:
    """Convert a lock, a witness, an encoding or a script."""
    if isinstance(value, Result):
        value = _file_in(value, keyword)
    if isinstance(value, io.IOBase):
        value = File(str(getattr(value, "name", keyword)), value.read())
    if isinstance(value, (bytes, bytearray)):
        value = File(_FILE_NAMES.get(keyword, keyword), bytes(value))
    if isinstance(value, str) and _is_text(keyword, value):
        value = File(_FILE_NAMES.get(keyword, keyword), value)
    if isinstance(value, File):
        contents = value.contents
        return encoded(os.fspath(value.name)), contents if isinstance(contents, bytes) else encoded(
            contents
        )
    if isinstance(value, Lock):
        return value._compiled
    if isinstance(value, (str, os.PathLike)):
        return path_of(value)
    raise ArgumentError(f"`{keyword}` takes a name, a path or a text, not {type(value).__name__}")


def _items_of(option: _core.Option, value: object) -> list[object]:
    keyword = option.keyword
    if isinstance(value, Mapping) and option.type == _core.Type.param:
        return [f"{name}={word_of(name, item)}" for name, item in value.items()]
    if isinstance(value, (str, bytes, bytearray, io.IOBase, Mapping)) or not isinstance(
        value, Iterable
    ):
        return [value]
    if option.type == _core.Type.input:
        return ["".join(word_of(keyword, line) + "\n" for line in value).encode()]
    if isinstance(value, range) and value.step == 1 and value and option.type == _core.Type.range:
        return [f"{value[0]}..{value[-1]}"]
    items = list(value)
    if not items and option.type != _core.Type.param:
        raise Error(f"`{keyword}` is an empty list")
    return items


def values_of(option: _core.Option, value: object) -> Iterator[Given]:
    """Yield a value for each item of a list, or else just one."""
    for item in _items_of(option, value):
        if option.type in (_core.Type.lock, _core.Type.input):
            yield input_of(option.keyword, item)
        elif option.type == _core.Type.output and isinstance(item, (str, os.PathLike)):
            yield path_of(item)
        elif option.type == _core.Type.output:
            raise ArgumentError(f"`{option.keyword}` takes a path, not {type(item).__name__}")
        else:
            yield encoded(word_of(option.keyword, item))
