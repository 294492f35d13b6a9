#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0 OR MIT
"""In the guest: the package on the device, after `selftests/python/run prepare`."""

import os
import sys

sys.path.insert(0, os.path.join(os.environ.get("BUILD", "build"), "python/site"))

from common import in_child, mixture  # noqa: E402

from wallace import Generator  # noqa: E402


def check(promise: str, kept: bool) -> None:
    print("ok -" if kept else "not ok -", promise, flush=True)


def rings() -> int:
    with open("/proc/self/maps") as maps:
        return sum("wallace" in line and "rw-s" in line for line in maps)


def streams() -> int:
    return sum(os.readlink(fd) == "anon_inode:[wallace]" for fd in os.scandir("/proc/self/fd"))


def tour(rng: Generator) -> bytes:
    drawn = mixture(rng) + rng.normal(1, 2, 200_000).tobytes()
    rng.seek(10**12)
    return drawn + rng.standard_normal(2**20, "f4").tobytes() + mixture(rng.copy())


rng = Generator()
mixture(rng)
check("Python takes the device by default", rng.source == "device")
check("it opens a stream for each distribution and dtype that it has used", streams() == 5)
rng.standard_normal(2**20)
check("a large fill comes through a ring", rings() == 1)
check("a forked child gets other samples from the device",
      in_child(lambda: mixture(rng)) != mixture(rng))
crowd = rng.spawn(400) + Generator(1).spawn(400)
for each in crowd:
    mixture(each)
check("more generators open no more streams", streams() == 5 and crowd[-1].source == "process")
check("the device gives the process's samples, on two threads",
      tour(Generator(42, source="device", threads=2)) == tour(Generator(42, source="process")))
