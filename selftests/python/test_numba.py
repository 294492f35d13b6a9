# SPDX-License-Identifier: GPL-2.0 OR MIT
"""numba takes a generator's uniform words, and not its lock."""

from concurrent.futures import ThreadPoolExecutor

import numba
import numpy as np
import pytest

from wallace import Generator, Wallace


@numba.njit(nogil=True)
def mean_square(rng: Generator, count: int) -> float:
    total = 0.0
    for _ in range(count):
        total += rng.standard_normal()**2
    return total / count


def test_jitted_code_gets_numpys_methods_over_our_words() -> None:
    expected = np.random.Generator(Wallace(1)).standard_normal(1000)
    assert mean_square(Generator(1), 1000) == pytest.approx(np.mean(expected**2), rel=1e-12)


@pytest.mark.parametrize("seed", [1, None])
def test_threads_may_share_a_generator(seed: object) -> None:
    rng = Generator(seed)
    mean_square(rng, 1)
    with ThreadPoolExecutor(4) as pool:
        # They may repeat samples, so this allows 70 standard errors.
        assert all(abs(x - 1) < 0.05 for x in pool.map(mean_square, [rng] * 4, [4 * 10**6] * 4))
