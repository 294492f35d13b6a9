# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Normal and exponential samples of version 2, to the bit."""

import itertools
from collections.abc import Iterator

import numpy as np

from .common import Stream, chacha, round_bits, sign_bits, walsh

SIDE = np.arange(16)
H = walsh(SIDE[:, None] & SIDE)
COEFFICIENTS = (4.56565118166e-8, -4.8048897721e-6, 3.26106812091e-4, 0.0441845487861,
                0.998697672881)
POWERS = np.array(list(itertools.accumulate(
    range(254), lambda x, _: 2 * x ^ (0x11d if x >= 128 else 0), initial=1)))


def shape(stream: Stream) -> tuple[int, int]:
    """The samples of a shown round, and the shown rounds of a segment."""
    return 4096 if stream.distribution == "normal" else 2048, 256


def quartic(x: np.ndarray) -> np.ndarray:
    return np.polyval(COEFFICIENTS, x)


def radii(row: np.ndarray, scale: np.ndarray) -> np.ndarray:
    return quartic(row * 2.0**-23 * scale)


def random_inputs(key: np.ndarray, first: int) -> Iterator[tuple[int, np.ndarray]]:
    """The plan and the words of each round of the segment that starts at number first."""
    plans = chacha(key, first // 16 + np.arange(256), 1, 20).T.ravel()
    return zip(plans.tolist(), round_bits(key, first))


def a_round(plan: int, words: np.ndarray, pool: np.ndarray,
            shown: bool) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Returns y, t and the output signs, each indexed [row, lane]."""
    rows = np.append(np.roll(POWERS, -((plan >> 12) * 255 >> 20)), 0) ^ plan % 256
    turn = plan >> 8 & 15 if shown else 0
    halves = np.ascontiguousarray(words, "<u4").view("<u2")

    x = np.roll(pool, -turn)[rows].reshape(16, 16, 16) * sign_bits(halves[:, :16], range(16))
    t = (H @ x).swapaxes(0, 1)
    y = H @ t
    return (y.astype(np.int64).reshape(256, 16), t.astype(np.int64).reshape(256, 16),
            sign_bits(halves[:, 16:], range(16)).reshape(256, 16))


def samples(stream: Stream, y: np.ndarray, t: np.ndarray, signs: np.ndarray,
            radius: np.ndarray) -> np.ndarray:
    real = stream.real()
    if stream.distribution == "exponential":
        scale = radius * radius * (stream.mean * 2.0**-55)
        return (y[::2].astype(real) ** 2 + y[1::2].astype(real) ** 2) * scale.astype(real)
    if stream.form == "f32":
        scale = radius * (stream.sigma * 2.0**-27)
        return (signs * y).astype(real) * scale.astype(real) + real(stream.mean)
    return (signs * y * 2**21 + t) * (radius * (stream.sigma * 2.0**-48)) + stream.mean


def segment(stream: Stream, number: int) -> Iterator[np.ndarray]:
    inputs = random_inputs(stream.key(), 4096 * number)
    pool = np.repeat(2**23 + 2 * np.arange(256) - 255, 16).reshape(256, 16)
    scale = np.ones(16)
    for done in range(1, 9):
        pool = a_round(*next(inputs), pool, False)[0] >> 4
        if done in (2, 4):
            scale = radii(pool[0], scale)
        if done == 6:
            deviates = pool
    for shown in range(256):
        hidden = stream.rounds - 1 if stream.rounds > 1 else shown % 8 == 0
        for _ in range(hidden if shown else 0):
            pool = a_round(*next(inputs), pool, False)[0] >> 4
        values = a_round(*next(inputs), pool, True)
        yield stream.stored(samples(stream, *values, radii(deviates[shown], scale)))
