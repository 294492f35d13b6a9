#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0 OR MIT
"""usage: calls.py today|release|numpy

Python statements, timed a call at a time.
"""

import copy
import functools
import importlib
import itertools
import pickle
import sys
import timeit
from collections.abc import Iterator
from typing import Any

sys.dont_write_bytecode = True

import numpy as np  # noqa: E402
from statements import serve  # noqa: E402

EVERY_WAY = ["rng.standard_normal()", "rng.normal(170, 8)", "rng.normal(170, 8, 100)",
             "rng.standard_normal(out=out)", "rng.random()", "rng.random(out=out)",
             "rng.normal(), rng.exponential(), rng.random()"]
# By the way in which `rng` is had.
RELEASED = {
    "": [
        *EVERY_WAY, "rng.standard_normal(10)", "rng.standard_normal(dtype='f4')",
        "rng.standard_normal(dtype=np.float32, out=narrow)", "rng.standard_normal(10**6)",
        "rng.standard_exponential()", "rng.exponential(3, 100)", "rng.normal(170, 8, out=out)",
        "rng.normal(half, half)", "rng.normal(a5, a5)", "rng.normal(a1000000, a1000000)",
        "rng.normal(narrow, 0.5, dtype=np.float32, out=narrow)", "rng.normal(a5, 1, (2000, 5))",
        "rng.normal(a100[:, None], a100)", "rng.lognormal()", "rng.lognormal(0, 1, 1000)",
        "rng.complex_normal()", "rng.complex_normal(1j, 3, 1000)", "rng.integers(1000, size=1000)",
        "rng.gamma(3, size=1000)", "rng.gamma(3)", "rng.poisson(4)", "rng.integers(1000)",
        "rng.tell()", "rng.seek(rng.tell() + 253), rng.normal()",
        "rng.bit_generator.state", "rng.bit_generator.state = state", "rng.spawn(1)",
        "pickle.loads(pickle.dumps(rng))", "copy.copy(rng)", "new(next(seeds)).normal()",
        "new().normal()"],
    ", unseeded": EVERY_WAY,
    ", 500 in turn": EVERY_WAY,
    ", 2 threads": ["rng.normal(170, 8, 2**22)"],
}
AGAINST_NUMPY = ["new(next(seeds)).standard_normal(100)",
                 *(f"rng.normal(a{n}, a{n})" for n in (1, 5, 100, 10**4, 10**6))]


def statements(who: str) -> Iterator[tuple[str, str, str]]:
    """Yield a job's group, its way to have generators, and its statement."""
    if who != "numpy":
        yield from (("release", way, each) for way in RELEASED for each in RELEASED[way])
    if who != "release":
        yield from (("numpy", "", each) for each in AGAINST_NUMPY)


@functools.cache
def crowd(new: Any) -> Iterator[Any]:
    return itertools.cycle(new(1).spawn(500))


def timer(who: str, way: str, statement: str) -> timeit.Timer:
    new: Any = importlib.import_module("numpy.random" if who == "numpy" else "wallace").default_rng
    names = {"np": np, "copy": copy, "pickle": pickle, "new": new, "seeds": iter(range(2**62)),
             "rng": new(None if "unseeded" in way else 1), "half": np.float32(0.5),
             "out": np.empty(8192), "narrow": np.zeros(16384, np.float32),
             **{f"a{n}": np.ones(n) for n in (1, 5, 100, 10**4, 10**6) if f"a{n}" in statement}}
    names["state"] = names["rng"].bit_generator.state
    if "threads" in way:
        names["rng"] = type(names["rng"])(1, threads=2)
    if "in turn" in way:
        names["crowd"] = crowd(new)
        statement = f"rng = next(crowd); {statement}"
        # So that the length of a slice is not decided by the first use of each generator.
        timeit.timeit(statement, globals=names, number=2000 if "out" in statement else 200_000)
    return timeit.Timer(statement, globals=names)


def main() -> None:
    if sys.argv[1:] not in (["today"], ["release"], ["numpy"]):
        sys.exit(__doc__)
    who = sys.argv[1]
    serve((f"{group}: Python, `{statement}`{way}", who,
           functools.partial(timer, who, way, statement))
          for group, way, statement in statements(who))


if __name__ == "__main__":
    main()
