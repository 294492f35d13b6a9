#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The known answers and the command, against models that follow docs/stream.md and draws.md.

They share no code with the library.
"""

import functools
import itertools
import math
import os
import subprocess
import sys
from collections.abc import Iterator

sys.dont_write_bytecode = True

import numpy as np  # noqa: E402
from models import draws, version1, version2  # noqa: E402
from models.common import TYPES, Stream  # noqa: E402

SAMPLES = 10000
SEED = int.from_bytes(bytes(range(32)), "big")
SHAPES = [("normal", 0.0, 1e3), ("normal", -1234.56, 1.1e4), ("normal", 0.3, 9e8),
          ("exponential", 7654.3, 0.0)]


@functools.cache
def model(stream: Stream, skip: int, count: int) -> np.ndarray:
    if stream.distribution == "uniform":
        return stream.uniform(skip, count)
    version = {1: version1, 2: version2, 3: version2}[stream.version]
    size, per_segment = version.shape(stream)
    first, within = divmod(skip, size * per_segment)
    pools = itertools.chain.from_iterable(
        version.segment(stream, number) for number in itertools.count(first))
    wanted = itertools.islice(pools, (within + count) // size + 1)
    return np.concatenate(list(wanted))[within:][:count]


def fnv(samples: np.ndarray) -> int:
    value = 0xcbf29ce484222325
    for byte in samples.astype(samples.dtype.newbyteorder("<")).tobytes():
        value = (value ^ byte) * 0x100000001b3 % 2**64
    return value


def drawn(words: list[str]) -> tuple[np.ndarray, int]:
    """The samples of a line of known-draws.txt, and how many attempts their spares made."""
    version, name, form, *numbers = words[:9]
    seed, stream, *positions, count = map(int, numbers)
    draw, takes, wholes = draws.DRAWS[name]
    base = draws.Base(model, int(version), form, seed, stream, positions, takes, count)
    parameters = [np.resize(np.array([int(x) for x in text.split(",")], object) if i < wholes else
                            np.array([float(x) for x in text.split(",")]), count)
                  for i, text in enumerate(words[10:])]
    with np.errstate(all="ignore"):
        return draw(base, *parameters).astype(TYPES[form]), base.retries


def gen(stream: Stream, skip: int, count: int) -> np.ndarray:
    options = {"stream-version": stream.version, "format": stream.form, "rounds": stream.rounds,
               "mean": stream.mean, "sigma": stream.sigma, "seed": f"{stream.seed:064x}",
               "stream": stream.stream, "skip": skip, "count": count}
    command = [os.environ.get("BUILD", "build") + "/wallace", "gen", stream.distribution]
    command += [f"--{name}={value}" for name, value in options.items() if value or name == "mean"]
    return np.frombuffer(subprocess.check_output(command), TYPES[stream.form])


def chi_squared_256(x: float) -> float:
    """The distribution function, by its series for an even number of degrees of freedom."""
    return 1 - sum(math.exp(k * math.log(x / 2) - x / 2 - math.lgamma(k + 1)) for k in range(128))


def checks() -> Iterator[tuple[str, bool]]:
    with open("selftests/known-answers.txt") as answers:
        for words in (line.split() for line in answers if line[0].isdigit()):
            version, distribution, form, rounds, mean, sigma, seed, number, skip, answer = words
            stream = Stream(int(version), distribution, form, int(rounds), float(mean),
                            float(sigma), int(seed), int(number))
            yield (f"the known answer of {' '.join(words[:6])} is the model's",
                   fnv(model(stream, int(skip), SAMPLES)) == int(answer, 16))

    retried = set()
    with open("selftests/known-draws.txt") as answers:
        for words in (line.split() for line in answers if line[0].isdigit()):
            samples, retries = drawn(words)
            retried |= {words[1]} if retries else set()
            yield (f"the known answer of {' '.join(words[:3] + words[10:])} is the model's",
                   fnv(samples) == int(words[9], 16))
    yield "the known answers use the spares of each draw that is likely to reject", \
        retried == set(draws.DRAWS) - {"interval", "permutation", "lognormal"}

    for version, form, rounds in itertools.product((1, 2), ("f32", "f64", "s32", "s16"), (1, 3)):
        streams = [Stream(version, distribution, form, rounds, mean, sigma, SEED, 2**40 + 7)
                   for distribution, mean, sigma in SHAPES]
        yield (f"version {version} in {form}, --rounds {rounds}, is as documented",
               all(gen(s, 5, 40000).tobytes() == model(s, 5, 40000).tobytes() for s in streams))

    yield "version 2's rows are read in an order that has each once", \
        sorted(version2.POWERS) == list(range(1, 256))
    errors = [chi_squared_256(256 * float(version2.quartic(x)) ** 2) - math.erfc(-x / 2**0.5) / 2
              for x in np.linspace(-6, 6, 241)]
    yield "version 2's radius is distributed as the root of chi-squared", max(np.abs(errors)) < 2e-8
    narrow, wide = (gen(Stream(2, "normal", form, 1, 0, 1, 42, 0), 0, 10**6)
                    for form in ("f32", "f64"))
    yield "version 2's float32 and float64 agree", np.abs(narrow - wide).max() < 2e-6


def main() -> int:
    results = list(checks())
    print(f"1..{len(results)}")
    for number, (promise, good) in enumerate(results, 1):
        print(f"{'ok' if good else 'not ok'} {number} - {promise}")
    return not all(good for _, good in results)


if __name__ == "__main__":
    sys.exit(main())
