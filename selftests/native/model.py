#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The engine against two slow, obvious models that share no code with it.

One is the mathematics in doubles: a dense orthogonal matrix, and Wilson and
Hilferty's formula. The other follows docs/stream.md to the bit.
"""

import functools
import os
import subprocess
import sys
from collections.abc import Iterator

import numpy as np

N = 4096
WARM_UP, SEGMENT = 8, 256
DISTRIBUTIONS = {"uniform": 1, "normal": 2, "exponential": 3}
TYPES = {"u32": "u4", "f32": "f4", "f64": "f8", "s32": "i4", "s16": "i2"}
SEED, STREAM = bytes(range(32)), 2**40 + 7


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


def stream_key(distribution: str) -> np.ndarray:
    nonce = 1 << 32 | DISTRIBUTIONS[distribution]
    return chacha(np.frombuffer(SEED, "<u4"), np.array([STREAM]), nonce, 20)[:8, 0]


@functools.cache
def hadamard() -> np.ndarray:
    """The matrix H, with both indices in the order slab, row, lane."""
    slab, row, lane = (np.arange(N, dtype=np.uint16) >> shift & 15 for shift in (8, 4, 0))
    overlap = (slab[:, None] & slab) ^ ((row[:, None] ^ row) & (lane[:, None] ^ lane))
    return np.array([(-1.0) ** bin(i).count("1") for i in range(16)])[overlap]


def signs(key: np.ndarray, number: int) -> tuple[np.ndarray, np.ndarray]:
    """A round's input signs in pool order, and its output signs in output order."""
    words = chacha(key, 16 * number + np.arange(16), 0, 8).astype(np.int64)
    bits = 1 - 2 * (words[:, None, :] >> np.arange(32)[None, :, None] & 1)
    return bits[:, :16].ravel(), bits[:, 16:].ravel()


def real_radius(x: float) -> float:
    a = 2 / (9 * N)
    return float((1 - a + x * a**0.5) ** 1.5)


def fixed_radius(x: int) -> int:
    u = (x * 31635422 >> 21) - 233017
    u2 = u * u >> 32
    return 2**32 + (24 * u + 6 * u2 - (u2 * u >> 32) >> 4)


def in_output_order(y: np.ndarray) -> np.ndarray:
    return y.reshape(16, 16, 16).swapaxes(0, 1).ravel()


def real_pools(key: np.ndarray, segment: int, count: int) -> Iterator[np.ndarray]:
    pool = np.ones(N)
    for turn in range(WARM_UP + count):
        before, (flip_in, flip_out) = pool, signs(key, segment * (WARM_UP + SEGMENT) + turn)
        pool = hadamard() @ (flip_in * before) / N**0.5
        if turn == WARM_UP - 1:
            withheld = pool[:SEGMENT] * real_radius(before[0])
        elif turn >= WARM_UP:
            yield flip_out * in_output_order(pool) * real_radius(withheld[turn - WARM_UP])


@functools.cache
def fixed_rounds(distribution: str, segment: int) -> list[tuple[np.ndarray, int]]:
    """The signed values z and the radius of a segment's first few rounds."""
    key, pool, rounds = stream_key(distribution), np.full(N, 2**21), []
    for turn in range(WARM_UP + 6):
        before, (flip_in, flip_out) = pool, signs(key, segment * (WARM_UP + SEGMENT) + turn)
        y = (hadamard() @ (flip_in * before)).astype(np.int64)
        pool = y >> 6
        if turn == WARM_UP - 1:
            withheld = pool[:SEGMENT] * fixed_radius(int(before[0])) >> 32
        elif turn >= WARM_UP:
            radius = fixed_radius(int(withheld[turn - WARM_UP]))
            rounds.append((flip_out * in_output_order(y), radius))
    return rounds


def samples(distribution: str, form: str, z: np.ndarray, radius: int, mean: float,
            sigma: float = 0) -> np.ndarray:
    real = np.float32 if form == "f32" else np.float64
    a, b = (z.reshape(-1, 2, 16)[:, half].ravel() for half in (0, 1))
    unit = radius * 2.0**-59
    if distribution == "exponential":
        x = (a.astype(real) ** 2 + b.astype(real) ** 2) * real(mean * (unit * unit / 2))
    elif form == "f32":
        x = z.astype(real) * real(sigma * unit) + real(mean)
    else:
        x = (a * 2**22 + b).astype(real) * (sigma * (unit * 2.0**-22)) + mean
    if form[0] == "s":
        x = np.clip(np.rint(x), np.iinfo(TYPES[form]).min, np.iinfo(TYPES[form]).max)
    return x.astype(TYPES[form])


def gen(distribution: str, form: str, count: int, **options: float) -> np.ndarray:
    command = [os.environ.get("BUILD", "build") + "/wallace", "gen", distribution,
               "--source=process", f"--seed={SEED.hex()}", f"--stream={STREAM}",
               f"--format={form}", f"--count={count}"]
    command += [f"--{name}={value!r}" for name, value in options.items()]
    return np.frombuffer(subprocess.check_output(command), TYPES[form])


def checks() -> Iterator[tuple[str, bool]]:
    rows = hadamard()[::37]
    yield "the matrix is orthogonal", np.array_equal(rows @ hadamard().T, N * np.eye(N)[::37])

    for segment, count in (0, SEGMENT), (3 * 10**9, 2):
        model = np.concatenate(list(real_pools(stream_key("normal"), segment, count)))
        ours = gen("normal", "f32", count * N, skip=segment * SEGMENT * N)
        # Each round drops a fraction of 2^-21, and the errors add as a random walk.
        yield f"segment {segment} is the real-number model", np.abs(ours - model).max() < 3e-5

    first = 2**36 - 5
    words = chacha(stream_key("uniform"), first + np.arange(64), 0, 20).T.ravel().astype(np.int64)
    for form, model in (("u32", words), ("f32", (words >> 8) * 2.0**-24),
                        ("f64", (words[1::2] << 21 | words[::2] >> 11) * 2.0**-53)):
        ours = gen("uniform", form, len(model), skip=first * len(model) // 64)
        yield f"uniform {form} is as documented", np.array_equal(ours, model)

    for distribution, shape in (("normal", {"mean": 0.0, "sigma": 1.0}),
                                ("normal", {"mean": -1234.56, "sigma": 1.1e4}),
                                ("normal", {"mean": 0.3, "sigma": 9e8}),
                                ("exponential", {"mean": 7654.3})):
        for form in "f32", "f64", "s32", "s16":
            good = True
            for rounds in 1, 3:
                pools = [samples(distribution, form, z, radius, **shape)
                         for z, radius in fixed_rounds(distribution, 5)[rounds - 1::rounds]]
                ours = gen(distribution, form, len(pools) * len(pools[0]), rounds=rounds,
                           skip=5 * (SEGMENT // rounds) * len(pools[0]), **shape)
                good &= ours.tobytes() == np.concatenate(pools).tobytes()
            yield f"{distribution} {form} {shape} is as documented", good


def main() -> int:
    results = list(checks())
    print(f"1..{len(results)}")
    for number, (promise, good) in enumerate(results, 1):
        print(f"{'ok' if good else 'not ok'} {number} - {promise}")
    return not all(good for _, good in results)


if __name__ == "__main__":
    sys.exit(main())
