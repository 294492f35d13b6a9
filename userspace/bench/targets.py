# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The ratios that we hold ourselves to: a floor to stay above, and a goal to tune for."""

from collections.abc import Iterator
from typing import NamedTuple

from jobs import CALL
from timings import Timings

NORMAL_JOBS = "f32", "f64"
# Floors and goals by back end, for those that have a yardstick.
YARDSTICK = {"f32": {"avx512": (1.6, 2), "avx2": (1.8, 2)},
             "f64": {"avx512": (2.5, 3), "avx2": (2.5, 3)}}
THREADS_FLOOR = 1.6
# By group of calls, the floor against the peer of that name. No released call may lose a tenth.
CALL_FLOORS = {"release": 1 / 1.1, "numpy": 1}
# No method and no whole program may fall below this against numpy.
NEVER_SLOWER = 0.9
# The floor and the goal of the programs' geometric mean.
PROGRAMS_MEAN = 2, 3


class DrawTarget(NamedTuple):
    floor: float  # against numpy, or scipy
    goal: float | None = None  # against the best of MKL and randompack, or else numpy
    samples: int = 8192  # in one call


# By the start of a job's title. The first that matches counts.
DRAW_TARGETS = {
    "uniform(-1, 2)  #": DrawTarget(NEVER_SLOWER, None, 64 * 8192),
    "integers(0, 1000)  #": DrawTarget(NEVER_SLOWER, None, 64 * 8192),
    "random": DrawTarget(3, 1),
    "integers": DrawTarget(2.5, 1),
    "poisson(means": DrawTarget(3, 5),
    "poisson": DrawTarget(4, 2),
    "binomial": DrawTarget(3, 2),
    "truncated_normal": DrawTarget(20),
    "standard_normal": DrawTarget(2, 4, 64 * 8192),
    "": DrawTarget(4, 2),
}
GOALS_AGAINST_NUMPY = "poisson(means", "standard_normal"


class Target(NamedTuple):
    job: str
    ours: str
    peers: list[str]  # the fastest of them counts
    floor: float | None = None
    goal: float | None = None


def targets(timings: Timings) -> Iterator[Target]:
    best = timings.backends[0]
    ours = f"wallace {best}"

    for job in NORMAL_JOBS:
        for backend in timings.backends:
            if limits := YARDSTICK[job].get(backend):
                yield Target(job, f"wallace {backend}", [f"yardstick {backend}"], *limits)
    for job in NORMAL_JOBS:
        yield Target(job, ours, ["MKL", "Julia", "randompack"], 1.8, 2.5)
    for job, floor in ("f32", 1.15), ("f64", 1.5):
        yield Target(job, ours, [f"{ours}, version 1"], floor)

    yield Target("words", ours, ["OpenSSL AES-256-CTR"], 0.9, 1.2)
    yield Target("words", ours, ["/dev/urandom"])

    yield Target("open", ours, ["numpy"], goal=1)

    for job in "f32-array", "f64-array":
        # Two threads cannot gain more than the memory lets them. If memset loses by
        # them, the machine was busy, and that must not pass for a low floor.
        memory = timings.ratio(job, "memset, 2 threads", "memset")
        yield Target(job, "wallace, 2 threads", [ours],
                     memory.median if memory and 1 < memory.median < THREADS_FLOOR
                     else THREADS_FLOOR)
        yield Target(job, "memset, 2 threads", ["memset"])

    for backend in timings.backends:
        for job in *NORMAL_JOBS, "words":
            yield Target(job, f"Kbuild {backend}", [f"wallace {backend}"], 0.95)

    for job in NORMAL_JOBS:
        yield Target(job, "wallace, Python", [ours], 1 / 1.1)  # within 10 % of its time
        yield Target(job, "wallace, Python", ["numpy"], 7)
    yield Target("f64", "wallace, Python, one value a call", ["numpy, one value a call"], 1)
    for job in NORMAL_JOBS:
        yield Target(job, "wallace, C++", ["libstdc++"], 8)


# The module against the engine in the process, less its system calls' own cost.
MODULE_TARGETS = [
    Target("take-16M", "ring", ["in place, in the process"], 0.9),
    Target("take-1M", "wallace_fill from the device", ["wallace_fill in the process"], 0.7),
    Target("take-16M", "wallace_fill from the device", ["wallace_fill in the process"], 0.7),
    Target("take-1M", "/dev/wallace_normal", ["wallace_fill in the process"], 0.6),
    Target("take-1M", "/dev/wallace_uniform", ["/dev/urandom"]),
    Target("kernel", "wallace_get_u32", ["get_random_u32"]),
    Target("kernel", "wallace_get_bytes", ["get_random_bytes"]),
]


def titles(timings: Timings, group: str) -> dict[str, str]:
    """Return the group's jobs that we ran, by their titles."""
    start = f"{CALL}{group}: "
    return {job.removeprefix(start): job for job, name in timings.turns
            if job.startswith(start) and name == "today"}


def call_targets(timings: Timings) -> Iterator[Target]:
    for group, floor in CALL_FLOORS.items():
        for job in titles(timings, group).values():
            yield Target(job, "today", [group], floor)
