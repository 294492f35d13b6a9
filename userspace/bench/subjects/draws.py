#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0 OR MIT
"""usage: draws.py wallace|numpy|randompack

Stream version 3 and its peers in Python: arrays of each draw, every method, and whole programs.
"""

import functools
import importlib
import importlib.util
import sys
import timeit
from collections.abc import Iterator
from typing import Any

sys.dont_write_bytecode = True

import numpy as np  # noqa: E402
from programs import PROGRAMS  # noqa: E402
from statements import Subject, serve  # noqa: E402

# 64 KiB of samples. mkl.c has some of these jobs too, and targets.py their floors.
N = 8192
ARRAYS = {
    "random()": "random(N)",
    "integers(1000)": "integers(1000, size=N)",
    "permutation(8192)": "permutation(N)",
    "lognormal(0, 1)": "lognormal(0, 1, N)",
    "gamma(2.5)": "gamma(2.5, 1, N)",
    "gamma(0.5)": "gamma(0.5, 1, N)",
    "chisquare(5)": "chisquare(5, N)",
    "standard_t(10)": "standard_t(10, N)",
    "beta(2, 5)": "beta(2, 5, N)",
    "poisson(4)": "poisson(4, N)",
    "poisson(100)": "poisson(100, N)",
    "binomial(10, 0.3)": "binomial(10, 0.3, N)",
    "binomial(1000, 0.3)": "binomial(1000, 0.3, N)",
    "poisson(means)": "poisson(means)",
}
RANDOMPACK = {
    "random()": "unif(N)",
    "integers(1000)": "int(0, 999, size=N)",
    "permutation(8192)": "perm(N)",
    "lognormal(0, 1)": "lognormal(N)",
    "gamma(2.5)": "gamma(N, shape=2.5)",
    "gamma(0.5)": "gamma(N, shape=0.5)",
    "chisquare(5)": "chi2(N, nu=5)",
    "standard_t(10)": "t(N, nu=10)",
    "beta(2, 5)": "beta(N, a=2, b=5)",
}
TRUNCATED = "draw: truncated_normal(0, 1, -1, 2)"
JITTED = ["standard_normal()", "uniform(-1, 2)", "integers(0, 1000)"]

# Every method of numpy's generator. `n` is the size, and `x` an array of that length.
METHODS = """
    beta(2,5,n) binomial(100,0.3,n) bytes(len(x)) chisquare(5,n) choice(1000,n) dirichlet(three,n)
    exponential(2,n) f(5,9,n) gamma(2.5,1,n) geometric(0.3,n) gumbel(0,1,n)
    hypergeometric(20,30,15,n) integers(1000,size=n) laplace(0,1,n) logistic(0,1,n) lognormal(0,1,n)
    logseries(0.6,n) multinomial(20,three,n) multivariate_hypergeometric([9,7,5],6,n)
    multivariate_normal(three,unit,n) negative_binomial(5,0.4,n) noncentral_chisquare(3,5,n)
    noncentral_f(5,9,2,n) normal(0,1,n) pareto(3,n) permutation(len(x)) permuted(x[None],axis=1)
    poisson(20,n) power(3,n) random(n) rayleigh(1,n) shuffle(x) standard_cauchy(n)
    standard_exponential(n) standard_gamma(2.5,n) standard_normal(n) standard_t(10,n)
    triangular(0,1,3,n) uniform(-1,2,n) vonmises(0,2,n) wald(1,2,n) weibull(2,n) zipf(3,n)
""".split()
SIZES = {"none": None, "10": 10, "10^6": 10**6}


def timer(statement: str, rng: Any, n: int | None = None, **more: Any) -> timeit.Timer:
    names = {"rng": rng, "N": N, "n": n, "x": np.arange(n or 1), "unit": np.eye(3),
             "three": np.array([0.2, 0.3, 0.5]),
             "means": np.random.default_rng(0).uniform(0, 100, N)}
    return timeit.Timer(statement, globals=names | more)


def subject(job: str, name: str, statement: str, rng: Any, **more: Any) -> Subject:
    return job, name, functools.partial(timer, statement, rng, **more)


def jitted_sum(call: str) -> Any:
    names: dict[str, Any] = {}
    exec("def loop(rng, count):\n"
         "    total = 0.0\n"
         f"    for _ in range(count): total += rng.{call}\n"
         "    return total", names)
    return importlib.import_module("numba").njit(names["loop"])


def arrays(name: str, rng: Any) -> Iterator[Subject]:
    for title, call in ARRAYS.items():
        yield subject(f"draw: {title}", name, f"rng.{call}", rng)
    for call in JITTED if importlib.util.find_spec("numba") else []:
        # Long enough that handing numba the generator does not count.
        yield subject(f"draw: {call}  # jitted", name, "loop(rng, 64 * N)", rng,
                      loop=jitted_sum(call))


def as_users_do(name: str, rng: Any) -> Iterator[Subject]:
    for title, program in PROGRAMS.items():
        yield subject(f"program: {title}", name, "run(rng)", rng, run=program)
    for call in METHODS:
        for title, size in SIZES.items():
            job = f"method: {call.partition('(')[0]}, {title}"
            yield subject(job, name, f"rng.{call}", rng, n=size)


def wallace_subjects(wallace: Any) -> Iterator[Subject]:
    rng = wallace.default_rng(1, version=3)
    yield from arrays("today", rng)
    yield subject(TRUNCATED, "today", "rng.truncated_normal(0, 1, -1, 2, N)", rng)
    yield from as_users_do("today", rng)


def numpy_subjects(numpy: Any) -> Iterator[Subject]:
    for bits in numpy.random.PCG64, numpy.random.SFC64:
        yield from arrays(f"numpy ({bits.__name__})", numpy.random.Generator(bits(1)))
    rng = numpy.random.default_rng(1)
    if importlib.util.find_spec("scipy"):
        yield subject(TRUNCATED, "scipy", "law.rvs(-1, 2, size=N, random_state=rng)", rng,
                      law=importlib.import_module("scipy.stats").truncnorm)
    yield from as_users_do("numpy", rng)


def randompack_subjects(randompack: Any) -> Iterator[Subject]:
    for engine in "x256++simd", "x256**simd", "sfc64simd":
        for title, call in RANDOMPACK.items():
            yield subject(f"draw: {title}", f"randompack ({engine})", f"rng.{call}",
                          randompack.Rng(engine))


PACKAGES = {"numpy": numpy_subjects, "randompack": randompack_subjects, "wallace": wallace_subjects}

if __name__ == "__main__":
    if len(sys.argv) != 2 or sys.argv[1] not in PACKAGES:
        sys.exit(__doc__)
    serve(PACKAGES[sys.argv[1]](importlib.import_module(sys.argv[1])))
