"""Locks, and other inputs that are given as text."""

from __future__ import annotations

import os
from dataclasses import dataclass
from typing import Any, Callable, Mapping, Union

from . import _core
from ._errors import ArgumentError
from ._values import encoded, natural, path_of, word_of

Params = Mapping[str, Union[int, bool, str]]


@dataclass(frozen=True)
class File:
    """A lock, a witness, an encoding or a script as text, with the name that messages use."""

    name: str
    contents: str | bytes


class Lock:
    """A lock that has been compiled for `n` processes. Make one with `open` or `from_text`.

    A command that is given a Lock takes its n, params and seed, unless keywords give others.
    """

    def __init__(
        self, source: bytes, is_text: bool, n: int, params: Params | None, seed: int
    ) -> None:
        if not isinstance(params or {}, Mapping):
            raise ArgumentError("`params` takes a dictionary, such as {'K': 3}")
        self._source, self._is_text = source, is_text
        self._n, self._seed, self._params = (
            natural("n", n),
            natural("seed", seed, 64),
            dict(params or {}),
        )
        words = {
            encoded(str(name)): encoded(word_of(name, value))
            for name, value in self._params.items()
        }
        compile_lock = _core.Lock.from_text if is_text else _core.Lock.open
        self._compiled = compile_lock(source, self._n, words, self._seed)

    @classmethod
    def open(
        cls,
        name_or_path: str | os.PathLike[str],
        n: int = 2,
        params: Params | None = None,
        seed: int = 0,
    ) -> Lock:
        """Compile a lock of the catalogue, or an .alg file as it is now.

        `params` sets the lock's parameters, as in {"K": 3}. `seed` fixes its coin flips.
        """
        if not isinstance(name_or_path, (str, os.PathLike)):
            raise ArgumentError("`Lock.open` takes a name or a path")
        return cls(path_of(name_or_path), False, n, params, seed)

    @classmethod
    def from_text(cls, text: str, n: int = 2, params: Params | None = None, seed: int = 0) -> Lock:
        """Compile the text of a lock. It may import from the catalogue, but from no file."""
        if not isinstance(text, str):
            raise ArgumentError("`Lock.from_text` takes a string")
        return cls(encoded(text), True, n, params, seed)

    @property
    def name(self) -> str:
        """The name that the lock's text gives it."""
        return self._compiled.name

    @property
    def n(self) -> int:
        """The number of processes."""
        return self._n

    @property
    def params(self) -> Params:
        """The parameters that were set. The others have their defaults."""
        return dict(self._params)

    @property
    def seed(self) -> int:
        """The seed of the lock's coin flips."""
        return self._seed

    def __repr__(self) -> str:
        more = (f", params={self._params}" if self._params else "") + (
            f", seed={self.seed}" if self.seed else ""
        )
        return f"<adversary.Lock {self.name}, n={self.n}{more}>"

    def __reduce__(self) -> tuple[Callable[..., Lock], tuple[Any, ...]]:
        return Lock, (self._source, self._is_text, self._n, self._params, self._seed)
