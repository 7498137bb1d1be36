"""Runs a call on its own thread, so that the caller can show progress and take an interrupt."""

from __future__ import annotations

import sys
import threading
import time
from concurrent.futures import Future, wait
from typing import Callable, Optional, Union

from . import _core
from ._errors import text_of

Progress = Optional[Union[bool, Callable[[str], object]]]

_SECONDS_BETWEEN_LOOKS = 0.1
_QUIET_SECONDS = 1.0  # Work that ends sooner shows no progress.


class _StatusLine:
    """Rewrites one line of standard error."""

    def __init__(self) -> None:
        self._first_time = time.monotonic() + _QUIET_SECONDS
        self._shown = ""

    def show(self, line: str) -> None:
        if line != self._shown and time.monotonic() >= self._first_time:
            print(
                "\r" + line.ljust(len(self._shown)),
                end="" if line else "\r",
                file=sys.stderr,
                flush=True,
            )
            self._shown = line


def _has_audience() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())


class BackgroundCall:
    """A call of the library, which runs without the GIL."""

    def __init__(self, work: Callable[[_core.Channel], _core.Reply]) -> None:
        self._work = work
        self._channel = _core.Channel()
        self.reply: Future[_core.Reply] = Future()

    def _run(self) -> None:
        try:
            self.reply.set_result(self._work(self._channel))
        except BaseException as error:
            self.reply.set_exception(error)

    def finish(self, progress: Progress, stop: threading.Event | None) -> _core.Reply:
        """Do the work. On any exception, such as an interrupt, stop it and wait for it first."""
        status_line = _StatusLine()
        is_shown = progress is True or progress is None and _has_audience()
        thread = threading.Thread(target=self._run, name="adversary")
        latest = ""
        try:
            if stop is not None and stop.is_set():
                self._channel.stop()
            thread.start()
            is_done = False
            while not is_done:
                is_done = bool(wait([self.reply], _SECONDS_BETWEEN_LOOKS).done)
                for latest in map(text_of, self._channel.take_lines()):
                    if callable(progress):
                        progress(latest)
                if is_shown and not is_done:
                    status_line.show(latest)
                if stop is not None and stop.is_set():
                    self._channel.stop()
            return self.reply.result()
        finally:
            self._channel.stop()
            if thread.is_alive():
                thread.join()
            status_line.show("")
