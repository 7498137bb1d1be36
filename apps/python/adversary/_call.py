"""The one call through which every command goes."""

from __future__ import annotations

import threading
import warnings
from typing import Any, Mapping

from . import _core
from ._arguments import Given, values_of
from ._errors import (
    AdversaryWarning,
    ArgumentError,
    Error,
    InvalidWitness,
    LimitReached,
    bad_input,
    text_of,
)
from ._progress import BackgroundCall, Progress
from ._result import Result, Witness
from ._values import data_of, encoded

COMMANDS = {command.name: command for command in _core.commands()}
_OPTIONS = {name: command.options for name, command in COMMANDS.items()}
_ERRORS: dict[int, type[Error]] = {1: InvalidWitness, 2: Error, 3: LimitReached}


def _file_of(name: str, contents: bytes) -> str | bytes:
    if name.endswith(".bits"):
        return contents
    return Witness(text_of(contents)) if name.endswith(".jsonl") else text_of(contents)


def _result_of(command: str, reply: _core.Reply) -> Result:
    files = {name: _file_of(name, contents) for name, contents in reply.files.items()}
    return Result(command, reply.status, data_of(reply.json), text_of(reply.text), files)


def run_command(
    command: str,
    options: Mapping[str, object],
    progress: Progress = None,
    stop: threading.Event | None = None,
    files: bool = True,
) -> Result:
    """Run a command for a function that the user has called."""
    arguments: list[tuple[bytes, Given]] = []
    has_unknown_option = False
    if stop is not None and not hasattr(stop, "is_set"):
        raise ArgumentError("`stop` takes a threading.Event")
    for name, value in options.items():
        name = "param" if name == "params" else name  # A Lock calls them so.
        option = next(
            (one for one in _OPTIONS.get(command, []) if one.answers_to(encoded(name))), None
        )
        if value is None:
            continue
        if option is None:
            # The library words the refusal, and suggests a near name.
            has_unknown_option = command in COMMANDS
            arguments.insert(0, (encoded(name), b""))
        else:
            arguments += [(encoded(name), given) for given in values_of(option, value)]

    work = BackgroundCall(
        lambda channel: _core.call(encoded(command), arguments, channel, bool(files))
    )
    try:
        reply = work.finish(progress, stop)
    except KeyboardInterrupt as interrupt:
        has_result = (
            work.reply.done() and not work.reply.exception() and work.reply.result().has_result
        )
        setattr(
            interrupt, "result", _result_of(command, work.reply.result()) if has_result else None
        )
        raise interrupt.with_traceback(None)

    for warning in reply.warnings + ([reply.error] if reply.has_result and reply.error else []):
        warnings.warn(text_of(warning), AdversaryWarning, stacklevel=3)
    if reply.has_result:
        return _result_of(command, reply)
    if reply.status not in _ERRORS:
        raise RuntimeError(text_of(reply.error))
    kind: type[Error] = _ERRORS[reply.status]
    if has_unknown_option:
        kind = ArgumentError
    raise bad_input(reply.error, reply.location, kind)


def call(
    command: str,
    /,
    *,
    progress: Progress = None,
    stop: threading.Event | None = None,
    files: bool = True,
    **options: Any,
) -> Result:
    """Run a command by its name, as in call("construct rmr", lock="lamport-fast", n=64).

    The keywords are those of the command's own function.
    """
    return run_command(command, options, progress, stop, files)
