# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Jitted code gets the plain call's samples in stream version 3, and numba's own before that."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numba
import numpy as np
import pytest
from numpy.testing import assert_equal

from wallace import Generator, Wallace


@numba.njit(nogil=True)
def mean_square(rng: Generator, count: int) -> float:
    total = 0.0
    for _ in range(count):
        total += rng.standard_normal()**2
    return total / count


def one_by_one(rng: Generator) -> np.ndarray:
    x = np.empty((400, 12))
    for row in x:
        row[0], row[1], row[2] = rng.standard_normal(), rng.standard_exponential(), rng.random()
        row[3], row[4] = rng.normal(0.1, 3.7), rng.exponential(0.3)
        row[5], row[6] = rng.random(dtype=np.float32), rng.gamma(0.5, 3)
        row[7], row[8] = rng.uniform(-0.3, 7), rng.uniform(1, 1 + 2.0**-51)
        row[9], row[10] = rng.integers(-3, 2**31 - 4), rng.integers(2**40)
        row[11] = rng.integers(-128, 127, None, np.int8, True)
    return x


def in_arrays(rng: Generator) -> tuple:
    return (rng.standard_normal((2, 3), np.float32), rng.normal(1, 3.7, 200), rng.random(300),
            rng.uniform(-1, 2, 3), rng.lognormal(0.1, 2, 3), rng.standard_gamma(2, 3, np.float32),
            rng.chisquare(3, 3), rng.noncentral_chisquare(0.5, 4, 3), rng.standard_t(5, 3),
            rng.beta(0.5, 3, 3), rng.poisson(14.5, 99), rng.binomial(2**62 + 1, 0.7, 3),
            rng.truncated_normal(10, 2, 9, size=3), rng.integers(-3, 9, 9, np.int8, True),
            rng.integers(7), rng.integers(0, 2, 9, np.bool_),
            rng.integers(1, np.uint64(2**64 - 1), 3, np.uint64), rng.weibull(2, 3))


def shuffles(rng: Generator) -> tuple:
    table = np.arange(60).reshape(10, 6)
    rng.shuffle(table)
    rng.shuffle(table, axis=-1)
    rng.shuffle(table[:, 2])
    rng.shuffle(table[3])
    return table, rng.permutation(9), rng.permutation(table, 1)


@pytest.mark.parametrize("function", [one_by_one, in_arrays, shuffles])
def test_version_3_gives_the_plain_calls_samples_even_with_fastmath(function: object) -> None:
    jitted, plain = Generator(1, version=3), Generator(1, version=3)
    assert_equal(numba.njit(fastmath=True)(function)(jitted), function(plain))
    assert jitted.bit_generator.state == plain.bit_generator.state


def test_what_jitted_code_cannot_do_fails_to_compile() -> None:
    for call, words in [(lambda rng: rng.poisson(np.ones(3)), "one float for lam"),
                        (lambda rng: rng.normal((0, 0, 0), 1), "one float for loc"),
                        (lambda rng: rng.normal(scale=1j), "one float for scale"),
                        (lambda rng: rng.integers(-2.5, 3), "one int for low"),
                        (lambda rng: rng.random(3, np.int64), "dtype"),
                        (lambda rng: rng.dirichlet(np.ones(3)), "dirichlet")]:
        with pytest.raises(numba.TypingError, match=words):
            numba.njit(call)(Generator(1, version=3))


def test_a_bad_parameter_raises_and_takes_no_samples() -> None:
    @numba.njit
    def draw(rng: Generator, which: int) -> float:
        return (rng.gamma(np.nan) if which == 0 else rng.normal(0, -1) if which == 1 else
                rng.integers(0, 3, None, np.bool_) if which == 2 else
                rng.integers(-1, 3, None, np.uint64) if which == 3 else
                rng.integers(0, 300, None, np.int8) if which == 4 else
                rng.uniform(2, 1) if which == 5 else rng.integers(5, 5))

    rng = Generator(1, version=3)
    rng.random()
    before = rng.bit_generator.state
    for which in range(7):
        with pytest.raises(ValueError):
            draw(rng, which)
    assert rng.bit_generator.state == before


def test_a_cached_function_serves_a_later_process(tmp_path: Path) -> None:
    script = tmp_path / "cached.py"
    script.write_text("import numba\n"
                      "@numba.njit(cache=True)\n"
                      "def draw(rng): return rng.standard_normal()\n"
                      "import wallace\n"
                      "print(draw(wallace.Generator(1, version=3)), len(draw.stats.cache_hits))\n")
    said = [subprocess.check_output([sys.executable, script], text=True).split() for _ in "12"]
    assert said == [[str(Generator(1, version=3).standard_normal()), hits] for hits in "01"]


def test_version_2_keeps_numbas_methods_over_our_words() -> None:
    expected = np.random.Generator(Wallace(1)).standard_normal(1000)
    mean_square(Generator(1, version=3), 1)
    assert mean_square(Generator(1), 1000) == pytest.approx(np.mean(expected**2), rel=1e-12)


@pytest.mark.parametrize("version", [2, 3])
@pytest.mark.parametrize("seed", [1, None])
def test_threads_may_share_a_generator(seed: object, version: int) -> None:
    rng = Generator(seed, version=version)
    mean_square(rng, 1)
    with ThreadPoolExecutor(4) as pool:
        # They may repeat samples, so this allows 70 standard errors.
        assert all(abs(x - 1) < 0.05 for x in pool.map(mean_square, [rng] * 4, [4 * 10**6] * 4))
