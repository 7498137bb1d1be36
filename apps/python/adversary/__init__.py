"""Runs the lower-bound proofs of mutual exclusion against a lock.

There is a function for each command, with its options as keywords and its JSON keys as attributes
of the result:

>>> import adversary
>>> bad = adversary.construct("rmr", "lamport-fast", n=64)
>>> bad.outcome, bad.cost["critical"], bad.solo["critical"]
('ok', 69, 5)

A lock is a name from `adversary.list()`, a path, the text of a lock, or a `Lock`. A violation is a
result, and bad input raises `Error`. `Computation` has the moves for an adversary of your own.
"""

from . import _core, _functions
from ._call import call
from ._computation import Action, Computation, Conflicts, Ending, independent_set
from ._errors import AdversaryWarning, ArgumentError, Error, InvalidWitness, LimitReached, Refused
from ._errors import Sighting
from ._lock import File, Lock
from ._result import Result, Witness

__version__ = _core.version()
__all__ = [
    "Action",
    "AdversaryWarning",
    "ArgumentError",
    "Computation",
    "Conflicts",
    "Ending",
    "Error",
    "File",
    "InvalidWitness",
    "LimitReached",
    "Lock",
    "Refused",
    "Result",
    "Sighting",
    "Witness",
    "call",
    "independent_set",
]

for _name in __all__:
    globals()[_name].__module__ = __name__
for _function in _functions.FUNCTIONS:
    globals()[_function.name] = _function.implementation()
    # `from adversary import *` must not hide the built-in `list`.
    if _function.name != "list":
        __all__.append(_function.name)
