# SPDX-License-Identifier: GPL-2.0 OR MIT
"""What subjects are asked to do. Times of one job can be compared, in nanoseconds a sample."""

from typing import NamedTuple

KIB, MIB = 1 << 10, 1 << 20
# The one stays in the second-level cache, and the other goes to memory.
BUFFER, ARRAY = 64 * KIB, 64 * MIB


class Job(NamedTuple):
    title: str
    call_bytes: int
    sample_bytes: int = 4

    @property
    def samples(self) -> int:
        return self.call_bytes // self.sample_bytes


PROCESS_JOBS = {
    "f32": Job("float32", BUFFER),
    "f64": Job("float64", BUFFER, 8),
    "words": Job("words", BUFFER),
    "f32-array": Job("float32 array", ARRAY),
    "f64-array": Job("float64 array", ARRAY, 8),
    "words-array": Job("words array", ARRAY),
    "open": Job("open", 4),
    "far-seek": Job("far seek", 4),
    "near-seek": Job("near seek", 4),
}
DEVICE_JOBS = {
    "take-4": Job("4 bytes", 4),
    "take-4K": Job("4 KiB", 4 * KIB),
    "take-64K": Job("64 KiB", BUFFER),
    "take-1M": Job("1 MiB", MIB),
    "take-16M": Job("16 MiB", 16 * MIB),
    "take-16M-by-2": Job("16 MiB, 2 threads", 16 * MIB),
}
# One write to the benchmark's module makes this many values, by calls of the kernel API.
KERNEL_JOBS = {"kernel": Job("in the kernel", MIB)}
JOBS = PROCESS_JOBS | DEVICE_JOBS | KERNEL_JOBS
# The subject that only makes as many system calls as another. Its variant says how many.
CALLS_ALONE = ", system calls alone"
# Any other job is a call that its subjects name, as "=GROUP: TITLE". Its time is for one call.
CALL = "="
