# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Normal and exponential samples of version 1, to the bit."""

from collections.abc import Iterator

import numpy as np

from .common import Stream, round_bits, sign_bits, walsh

SIDE = np.arange(16)
ROW, LANE = np.divmod(np.arange(256), 16)
SLABS = walsh(SIDE[:, None] & SIDE)
WITHIN = walsh((ROW[:, None] ^ ROW) & (LANE[:, None] ^ LANE))


def shape(stream: Stream) -> tuple[int, int]:
    """The samples of a pool, and the pools of a segment."""
    single = stream.distribution == "normal" and stream.form == "f32"
    return 4096 if single else 2048, 256 // stream.rounds


def radius(x: int) -> int:
    u = (x * 31635422 >> 21) - 233017
    u2 = u * u >> 32
    return 2**32 + (24 * u + 6 * u2 - (u2 * u >> 32) >> 4)


def samples(stream: Stream, z: np.ndarray, unit: float) -> np.ndarray:
    real = stream.real()
    a, b = (z.reshape(-1, 2, 16)[:, half].ravel() for half in (0, 1))
    if stream.distribution == "exponential":
        return (a.astype(real) ** 2 + b.astype(real) ** 2) * real(stream.mean * (unit * unit / 2))
    if stream.form == "f32":
        return z.astype(real) * real(stream.sigma * unit) + real(stream.mean)
    return (a * 2**22 + b).astype(real) * (stream.sigma * (unit * 2.0**-22)) + stream.mean


def segment(stream: Stream, number: int) -> Iterator[np.ndarray]:
    pool = np.full((16, 256), 2**21)
    for turn, bits in zip(range(264), round_bits(stream.key(), 264 * number)):
        x = pool * sign_bits(bits, range(16)).reshape(16, 256)
        y = (SLABS @ x @ WITHIN).astype(np.int64)
        before, pool = pool, y >> 6
        if turn == 7:
            withheld = pool[0] * radius(int(before[0, 0])) >> 32
        elif turn > 7 and (turn - 7) % stream.rounds == 0:
            z = y.reshape(16, 16, 16).swapaxes(0, 1) * sign_bits(bits, range(16, 32))
            yield stream.stored(samples(stream, z, radius(int(withheld[turn - 8])) * 2.0**-59))
