# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Serves measure.py, which describes the protocol, with Python statements to time."""

import functools
import sys
import time
import timeit
from collections.abc import Callable, Iterable

# A job, a name, and what makes its timer when that is first needed.
Subject = tuple[str, str, Callable[[], timeit.Timer]]


def serve(offered: Iterable[Subject], about: str = "") -> None:
    subjects = [(job, name, functools.cache(make)) for job, name, make in offered]
    for job, name, _ in subjects:
        print(f"={job}\t{name}")
    print(f"\n{about}", flush=True)
    for request in sys.stdin:
        index, _, calls, _, clock = map(int, request.split())
        timer = subjects[index][2]()
        timer.timer = functools.partial(time.clock_gettime_ns, clock)  # type: ignore[attr-defined]
        print(timer.timeit(calls), flush=True)
