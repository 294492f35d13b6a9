#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0 OR MIT
"""usage: python.py numpy|randompack|wallace

The subjects of one Python package. measure.py describes the protocol.
"""

import functools
import importlib
import itertools
import mmap
import platform
import sys
import time
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

# Given an array to fill and a number of calls, a subject makes those calls.
Run = Callable[[np.ndarray, int], None]
Subject = tuple[str, str, type, Run]

FORMATS = {"f32": np.float32, "f64": np.float64}


def bulk(name: str, fill: Callable[..., object], takes_dtype: bool = True) -> Iterator[Subject]:
    def run(out: np.ndarray, calls: int) -> None:
        dtype = out.dtype if takes_dtype else None
        for _ in range(calls):
            fill(out=out, dtype=dtype)

    for job, dtype in FORMATS.items():
        yield f"{job} {job}-array", name, dtype, run


def like_numpy(name: str, variant: str, seeded: Callable[[int], Any]) -> Iterator[Subject]:
    def one_by_one(out: np.ndarray, calls: int) -> None:
        for _ in itertools.repeat(None, calls * len(out)):
            standard_normal()

    def open_for_one(out: np.ndarray, calls: int) -> None:
        for seed in range(calls):
            seeded(seed).standard_normal()

    standard_normal = seeded(1).standard_normal
    yield from bulk(name + variant, standard_normal)
    yield "f64", f"{name}, one value a call{variant}", np.float64, one_by_one
    yield "open", name + variant, np.float32, open_for_one


def numpy_subjects(numpy: Any) -> Iterator[Subject]:
    def seeded(bits: type, seed: int) -> Any:
        return numpy.random.Generator(bits(seed))

    for bits in numpy.random.PCG64, numpy.random.SFC64:
        yield from like_numpy("numpy", f" ({bits.__name__})", functools.partial(seeded, bits))


def randompack_subjects(randompack: Any) -> Iterator[Subject]:
    for engine in "x256++simd", "x256**simd", "sfc64simd":
        yield from bulk(f"randompack ({engine})", randompack.Rng(engine).normal, takes_dtype=False)


def wallace_subjects(wallace: Any) -> Iterator[Subject]:
    return like_numpy("wallace, Python", "", lambda seed: wallace.Generator(seed, version=3))


PACKAGES = {"numpy": numpy_subjects, "randompack": randompack_subjects, "wallace": wallace_subjects}


@functools.cache
def room_for(size: int) -> mmap.mmap:
    room = mmap.mmap(-1, size, mmap.MAP_PRIVATE)
    room.madvise(mmap.MADV_HUGEPAGE)
    return room


def main() -> None:
    if len(sys.argv) != 2 or sys.argv[1] not in PACKAGES:
        sys.exit(__doc__)
    package = importlib.import_module(sys.argv[1])
    subjects = list(PACKAGES[sys.argv[1]](package))
    for jobs, name, _, _ in subjects:
        print(jobs, name, sep="\t")
    about = (f"Python {platform.python_version()}" if sys.argv[1] == "wallace" else
             f"{sys.argv[1]} {package.__version__}")
    print(f"\n{about}", flush=True)

    for request in sys.stdin:
        index, size, count, calls, clock = map(int, request.split())
        _, _, dtype, run = subjects[index]
        out: np.ndarray = np.frombuffer(room_for(size), dtype, count)
        start = time.clock_gettime_ns(clock)
        run(out, calls)
        print(time.clock_gettime_ns(clock) - start, flush=True)


if __name__ == "__main__":
    main()
