# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Parameters on both sides of each draw's branches and at its limits, with their distributions.

Where scipy loses its digits, a limiting distribution stands in. It is then within 10^-7 of the
true one, and 2^28 samples resolve 3 * 10^-5.
"""

import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import stats

TINIEST = 5e-324
INF = math.inf
PATTERN = 5


@dataclass
class Case:
    draw: str
    parameters: tuple
    law: Any
    # What has that law: its name, and a function of the samples, which have a row for each call.
    view: tuple[str, Callable] = ("", np.ravel)
    dtype: str = "float64"
    # The samples of a call, which holds whole rows of any length up to 8, and of 1680.
    call: int = 840 * 64
    # It sees the draw's own fault in flawed.mk.
    control: bool = False

    def __str__(self) -> str:
        values = ", ".join(str(np.squeeze(x).tolist()) for x in self.parameters)
        return f"{self.draw}({values}) in {self.dtype}{self.view[0]}"


class HeavyT:
    """Student's t for a tiny df. scipy's squares overflow, where the tail is a power law."""

    FAR = 1e100

    def __init__(self, df: float) -> None:
        self.df, self.near = df, stats.t(df)

    def sf(self, x: np.ndarray) -> np.ndarray:
        far = np.maximum(abs(x), self.FAR) / self.FAR
        tail = self.near.sf(np.minimum(abs(x), self.FAR)) * far**-self.df
        return np.where(x < 0, 1 - tail, tail)

    def isf(self, q: np.ndarray) -> np.ndarray:
        ratio = self.near.sf(self.FAR) / q
        return np.where(ratio > 1, np.minimum(self.FAR * ratio ** (1 / self.df), 1e307),
                        self.near.isf(q))

    def cdf(self, x: np.ndarray) -> np.ndarray:
        return self.sf(-x)

    def ppf(self, q: np.ndarray) -> np.ndarray:
        return -self.isf(q)


def constant(x: float) -> Any:
    return stats.uniform(x, TINIEST)


def one(value: int, dtype: str = "int64") -> np.ndarray:
    return np.array([value], dtype)


def residue(modulus: int) -> tuple[Any, tuple[str, Callable]]:
    return stats.randint(0, modulus), (f", mod {modulus}", lambda x: x.ravel() % modulus)


def less(centre: int) -> tuple[str, Callable]:
    return ", less its mean", lambda x: x.ravel() - centre


def patterns(x: np.ndarray, size: int) -> np.ndarray:
    """Numbers the order within each group of that many neighbours, from 0 to size! - 1."""
    columns = x.reshape(-1, size).T
    return sum((columns[j] < columns[i]) * math.factorial(i)
               for j, i in itertools.combinations(range(size), 2))


def uniforms() -> Iterator[Case]:
    yield Case("interval", (-1.5, 2.25), stats.uniform(-1.5, 3.75), control=True)
    yield Case("interval", (-8e307, 8e307), stats.uniform(-8e307, 16e307))
    yield Case("interval", (0, 1e-310), stats.uniform(0, 1e-310))
    yield Case("interval", (0, 0.7), stats.uniform(0, 0.7), dtype="float32")
    for low, high in (1, 6), (-5, 994), (0, 2**32 - 2), (0, 2**32 - 1), (0, 2**32):
        yield Case("integers", (low, high), stats.randint(low, high + 1), dtype="int64")
    for size in 3 * 2**62, 2**63 + 1, 2**64:
        bounds = one(0, "uint64"), one(size - 1, "uint64")
        yield Case("integers", bounds, stats.uniform(0, float(size)),
                   ("", lambda x: x.ravel().astype(float)), "uint64")
        yield Case("integers", bounds, *residue(96), "uint64", control=size == 3 * 2**62)
    yield Case("permutation", (), stats.randint(0, 24), (", of 4", lambda x: patterns(x, 4)),
               "int64", call=4, control=True)
    yield Case("permutation", (), stats.randint(0, math.factorial(PATTERN)),
               (", the order of neighbours", lambda x: patterns(x, PATTERN)), "int64")


def gammas() -> Iterator[Case]:
    for mean, sigma in (0.5, 1.25), (0, 1e-6), (0, 100), (-700, 5):
        yield Case("lognormal", (mean, sigma), stats.lognorm(sigma, scale=math.exp(mean)),
                   control=sigma == 1.25)
    yield Case("lognormal", (0, 1), stats.lognorm(1), dtype="float32")

    for shape in 1e-6, 0.001, 0.1, 0.5, 0.999, 1, 1.001, 2.5, 100, 1e5:
        yield Case("gamma", (shape, 3), stats.gamma(shape, scale=3), control=shape == 1)
    yield Case("gamma", (0.3, 1), stats.gamma(0.3), dtype="float32")
    yield Case("gamma", (1e16, 1), stats.norm(1e16, 1e8))
    yield Case("gamma", (1e300, 1), constant(1e300))
    yield Case("gamma", (TINIEST, 1), constant(0))

    for df in 0.01, 1, 1.99, 2, 7:
        yield Case("chi-squared", (df,), stats.chi2(df), control=df == 1)
    yield Case("chi-squared", (1e300,), constant(1e300))

    for df, shift in (0.1, 0.5), (0.5, 3), (1, 19.9), (1, 20), (1.001, 4), (3, 2), (0.5, 1e4):
        yield Case("noncentral", (df, shift), stats.ncx2(df, shift), control=shift == 0.5)
    yield Case("noncentral", (5, 0), stats.chi2(5))
    for df in 0.5, 5:
        yield Case("noncentral", (df, 1e19), stats.norm(1e19, 2 * 1e19**0.5))

    for df in 1e-300, 0.002, 0.05:
        yield Case("student-t", (df,), HeavyT(df), control=df == 0.05)
    for df in 1, 1.99, 2, 10:
        yield Case("student-t", (df,), stats.t(df))
    yield Case("student-t", (1e300,), stats.norm())

    for a, b in (2, 5), (1, 1), (0.5, 0.5), (0.3, 4), (4, 0.3), (0.001, 0.002), (0.9, 0.2), \
            (1e4, 3e4):
        yield Case("beta", (a, b), stats.beta(a, b), control=a == 0.9)
    yield Case("beta", (0.5, 1e300), stats.gamma(0.5, scale=1e-300))
    yield Case("beta", (1e300, 1e300), constant(0.5))
    yield Case("beta", (TINIEST, 2 * TINIEST), stats.bernoulli(1 / 3))


def dirichlets() -> Iterator[Case]:
    def part(alpha: list[float], law: Any, columns: int, control: bool = False) -> Case:
        name = f", element 0 over the first {columns}" if columns else ", element 0"

        def view(x: np.ndarray) -> np.ndarray:
            rows = x.reshape(-1, len(alpha))
            return rows[:, 0] / (rows[:, :columns].sum(1) if columns else 1)

        return Case("dirichlet", (np.array(alpha, float), len(alpha)), law, (name, view),
                    control=control)

    yield part([1, 2, 3], stats.beta(1, 5), 0)
    yield part([0.5, 4, 0.2], stats.beta(0.5, 4), 2)
    yield part([0.3, 0.6], stats.beta(0.3, 0.6), 0, control=True)
    yield part([0.001, 0, 0.002, 0.003], stats.beta(0.001, 0.005), 0)
    yield part([1e-300, 3e-300], stats.bernoulli(0.25), 0)
    yield part([1e15, 1e15], stats.norm(0.5, 8e15**-0.5), 0)
    yield part([1e300, 1e300], constant(0.5), 0)
    yield Case("dirichlet", (0.7, 1680), stats.beta(0.7, 0.7 * 1679),
               (", one element in 40", lambda x: x.ravel()[::40]))


def counts() -> Iterator[Case]:
    for mean in 1e-5, 0.5, 4, 9.99, 10, 14.04, 33.5, 100, 1e5:
        yield Case("poisson", (mean,), stats.poisson(mean), dtype="int64", control=mean == 4)
    for mean in 1e15, 9e18:
        yield Case("poisson", (mean,), stats.norm(-0.5, mean**0.5), less(int(mean)), "int64")
        yield Case("poisson", (mean,), *residue(96), "int64")

    for n, p in (1, 0.5), (19, 0.5), (20, 0.5), (21, 0.51), (100, 0.0999), (100, 0.1), \
            (100, 0.95), (47, 0.3), (1000, 0.3), (1000, 0.7), (10**6, 0.5):
        yield Case("binomial", (n, p), stats.binom(n, p), dtype="int64", control=n == 20)
    for mean in 5, 14.04:
        yield Case("binomial", (one(10**18), mean / 1e18), stats.poisson(mean), dtype="int64")
    most = 2**63 - 1
    yield Case("binomial", (one(most), 0.5), stats.norm(-1, most**0.5 / 2), less(2**62), "int64")
    yield Case("binomial", (one(most), 0.5), *residue(96), "int64")
    yield Case("binomial", (one(most), 1 - 2**-53), stats.poisson(1024),
               (", the failures", lambda x: most - x.ravel()), "int64")


def truncations() -> Iterator[Case]:
    for low, high in (-INF, INF), (-1, 2), (-0.41, INF), (-0.4, INF), (-1, 1.5), (-1, 1.49), \
            (0, 1.65), (0, 1.64), (-0.3, 0.5), (-INF, -4), (-2.25, -2), (-5, 1), (30, 30.01):
        yield Case("truncated", (0, 1, low, high), stats.truncnorm(low, high), control=low == -0.3)
    yield Case("truncated", (3, 2, 4, 9), stats.truncnorm(0.5, 3, 3, 2), dtype="float32")
    yield Case("truncated", (-1e9, 1, 0, INF), stats.expon(0, 1e-9))
    yield Case("truncated", (-1e9, 1, 0, 5e-10), stats.truncexpon(0.5, 0, 1e-9))
    yield Case("truncated", (-1e200, 1, 0, 1), stats.expon(0, 1e-200))
    yield Case("truncated", (5, 1, 0, 1e-12), stats.uniform(0, 1e-12))
    yield Case("truncated", (0, 1e300, -1e300, 1e300), stats.truncnorm(-1, 1, 0, 1e300))
    yield Case("truncated", (0, 1e300, 1e-300, 2e-300), stats.uniform(1e-300, 1e-300))


CASES = [*uniforms(), *gammas(), *dirichlets(), *counts(), *truncations()]
