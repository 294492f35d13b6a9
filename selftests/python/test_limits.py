# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Many generators, and a system that refuses what they need."""

import contextlib
import ctypes
import errno
import os
import platform
import resource
import struct
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import pytest
from common import in_child

from wallace import Generator

CROWD = """
import os, resource, wallace

def costs():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, len(os.listdir("/proc/self/fd"))

wallace.Generator().normal()
before = costs()
crowd = [wallace.Generator(1, stream=n) if n % 10 else wallace.Generator() for n in range(200_000)]
for rng in crowd:
    rng.normal(), rng.exponential(), rng.random()
# These come back for more than they hold, and so fill the cache.
for rng in crowd[:3000]:
    rng.normal(size=3000)
print(*((after - first) / len(crowd) for first, after in zip(before, costs())))
"""


def test_200_000_generators_take_8_kib_each_and_no_descriptor() -> None:
    kib, descriptors = map(float, subprocess.check_output([sys.executable, "-c", CROWD]).split())
    assert 4 < kib <= 8 and descriptors < 1e-4


@pytest.mark.parametrize("draw", [Generator.standard_normal, Generator.random])
def test_without_memory_a_draw_raises_and_moves_nothing(draw: Callable) -> None:
    def starve() -> bytes:
        libc = ctypes.CDLL(None)
        libc.malloc.restype = ctypes.c_void_p
        # Each comes back after its engine has gone to another, and so needs a new one.
        generators = [Generator(1, stream=stream) for stream in range(99)]
        for rng in generators:
            draw(rng, 256)
        limits = resource.getrlimit(resource.RLIMIT_AS)
        with pytest.raises(MemoryError, match="no memory"):
            resource.setrlimit(resource.RLIMIT_AS, (0, limits[1]))
            try:
                while libc.malloc(4000):
                    pass
                draw(generators[0])
            finally:
                resource.setrlimit(resource.RLIMIT_AS, limits)
        return draw(generators[0], 1).tobytes()

    # A new thread's cache has no engine that an earlier test abandoned.
    drawn = in_child(lambda: ThreadPoolExecutor(1).submit(starve).result())
    assert drawn == draw(Generator(1), 257)[-1].tobytes()


def deny_getrandom() -> None:
    number = {"x86_64": 318, "aarch64": 278}[platform.machine()]
    load_number, jump_if_equal, give, fail_with, allow = 0x20, 0x15, 6, 0x50000, 0x7fff0000
    no_new_privileges, set_seccomp, by_filter = 38, 22, 2
    code = [(load_number, 0, 0, 0), (jump_if_equal, 0, 1, number),
            (give, 0, 0, fail_with | errno.ENOSYS), (give, 0, 0, allow)]
    program = ctypes.create_string_buffer(b"".join(struct.pack("HBBI", *line) for line in code))
    libc = ctypes.CDLL(None)
    assert not libc.prctl(no_new_privileges, 1, 0, 0, 0)
    assert not libc.prctl(set_seccomp, by_filter,
                          struct.pack("HP", len(code), ctypes.addressof(program)), 0, 0)


def without_the_lock(rng: Generator) -> None:
    """As numba draws. The exception comes as a signal's would."""
    interface = rng.bit_generator.ctypes
    interface.next_double(interface.state)
    for _ in range(10**7):
        with contextlib.nullcontext():
            os.getpid()


@pytest.mark.parametrize("draw", [Generator.normal, Generator.random, without_the_lock,
                                  lambda rng: rng.gamma(0.5, size=10**5),
                                  lambda rng: rng.bit_generator.random_raw()])
def test_where_getrandom_is_denied_a_draw_raises(draw: Callable) -> None:
    def denied() -> bytes:
        deny_getrandom()
        with pytest.raises(OSError, match="getrandom"):
            draw(Generator(source="process"))
        return Generator(1).random(1).tobytes()

    assert in_child(denied) == Generator(1).random(1).tobytes()


def test_unseeded_words_are_not_left_in_the_generator() -> None:
    bits = Generator().bit_generator
    words = bits.random_raw(200)
    left = ctypes.string_at(id(bits.lock), sys.getsizeof(bits.lock))
    assert len(left) > 4000 and not any(word.tobytes() in left for word in words)
