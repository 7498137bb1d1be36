"""A user's program, which must run and must pass mypy with the installed stubs.

mypy --strict reports an `ignore` that is not needed, so each one shows that a mistake is caught.
"""

from pathlib import Path

import adversary

lock = adversary.Lock.open("lamport-fast", n=64)
bad: adversary.Result = adversary.construct("rmr", lock, tactics="greedy", timeout=1e3)
assert bad.cost["critical"] == 69 and adversary.verify(bad).outcome == "ok"
assert len(adversary.sweep("metasteps", "burns", "bakery", n=range(2, 4), all=True).rows) == 4
assert adversary.Computation(lock).step(0).op == "try"


def mistakes() -> None:
    adversary.check("mcs", n=2, memroy="tso")  # type: ignore[call-arg]
    adversary.hunt(Path("mine.alg"), n=2, no_exact="yes")  # type: ignore[arg-type]
    adversary.Computation(lock).erase(1)  # type: ignore[arg-type]
