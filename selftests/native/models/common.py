# SPDX-License-Identifier: GPL-2.0 OR MIT
"""What docs/stream.md says of every version: the key, uniform samples and formats."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

DISTRIBUTIONS = {"uniform": 1, "normal": 2, "exponential": 3}
TYPES = {"u32": "u4", "f32": "f4", "f64": "f8", "s32": "i4", "s16": "i2",
         "s64": "i8", "u64": "u8", "u16": "u2", "s8": "i1", "u8": "u1"}


def chacha(key: np.ndarray, counters: np.ndarray, nonce: int, rounds: int) -> np.ndarray:
    """Returns the blocks with these counters, indexed [word, block]."""
    start = np.empty((16, len(counters)), np.uint32)
    start[:4] = np.frombuffer(b"expand 32-byte k", "<u4")[:, None]
    start[4:12] = key[:, None]
    start[12], start[13] = counters % 2**32, counters >> 32
    start[14], start[15] = nonce % 2**32, nonce >> 32
    x = start.copy()
    for turn in range(rounds):
        for a in range(4):
            b, c, d = (4 * row + (a + row * (turn % 2)) % 4 for row in (1, 2, 3))
            for p, q, r, bits in (a, b, d, 16), (c, d, b, 12), (a, b, d, 8), (c, d, b, 7):
                x[p] += x[q]
                x[r] ^= x[p]
                x[r] = x[r] << bits | x[r] >> (32 - bits)
    return x + start


def round_bits(key: np.ndarray, first: int) -> Iterator[np.ndarray]:
    """The words of each round from number first on, indexed [word, block]."""
    for number in itertools.count(first, 64):
        yield from np.split(chacha(key, 16 * number + np.arange(16 * 64), 0, 8), 64, axis=1)


def sign_bits(words: np.ndarray, bits: range) -> np.ndarray:
    """Returns -1 where a bit is set and 1 elsewhere, indexed [word, bit, lane]."""
    return 1 - 2 * (words.astype(np.int64)[:, None, :] >> np.array(bits)[None, :, None] & 1)


def walsh(overlap: np.ndarray) -> np.ndarray:
    """Returns -1 where overlap has an odd number of set bits, and 1 elsewhere."""
    return np.array([(-1.0) ** bin(i).count("1") for i in range(256)])[overlap]


@dataclass(frozen=True)
class Stream:
    version: int
    distribution: str
    form: str
    rounds: int
    mean: float
    sigma: float
    seed: int
    stream: int

    def key(self) -> np.ndarray:
        words = np.frombuffer(self.seed.to_bytes(32, "big"), "<u4")
        version = self.version if self.distribution == "uniform" else min(self.version, 2)
        nonce = version << 32 | DISTRIBUTIONS[self.distribution]
        return chacha(words, np.array([self.stream], np.uint64), nonce, 20)[:8, 0]

    def real(self) -> type:
        return np.float32 if self.form == "f32" else np.float64

    def stored(self, x: np.ndarray) -> np.ndarray:
        if self.form[0] == "s":
            limits = np.iinfo(TYPES[self.form])
            x = np.clip(np.rint(x), limits.min, limits.max)
        return x.astype(TYPES[self.form]).ravel()

    def rows(self, first: int, count: int) -> np.ndarray:
        """Returns the uniform words, indexed [row, lane]."""
        if self.version < 3:
            return chacha(self.key(), first + np.arange(count), 0, 20).T
        rows = []
        for run in range(first // 1024, (first + count - 1) // 1024 + 1):
            a, b, c, counter = chacha(self.key(), 16 * run + np.arange(16), 0, 8)[:4]
            for _ in range(1024):
                rows.append(a + b + counter)
                a, b, c, counter = b ^ b >> 9, c * 9, (c << 21 | c >> 11) + rows[-1], counter + 1
        return np.array(rows[first % 1024:][:count])

    def uniform(self, skip: int, count: int) -> np.ndarray:
        width = 2 if self.form == "f64" else 1
        first, within = divmod(skip * width, 16)
        rows = self.rows(first, count * width // 16 + 2)
        w = rows.ravel()[within:within + count * width].astype(np.int64)
        if self.form == "f64":
            return (w[1::2] << 21 | w[::2] >> 11) * 2.0**-53
        return self.stored(w if self.form == "u32" else (w >> 8) * 2.0**-24)
