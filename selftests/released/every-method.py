# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Usage: every-method.py save|load FILE

Prints a digest of the seeded samples of every method, numpy's own included, and then of what
follows some states: those that it has saved in FILE, or those that it loads from there.
"""

import hashlib
import json
import pickle
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from scipy import stats

import wallace

ROW, COLUMN = np.array([0.3, 3, 30]), np.array([[0.7], [7]])
# By method, the arguments before `size`. Several reach another branch, or broadcast.
ARGUMENTS = {
    "beta": [(0.3, 0.4), (2, ROW)], "binomial": [(9, 0.3), (1000, ROW / 40)],
    "chisquare": [(0.5,), (ROW,)], "choice": [(99,), (ROW,)], "dirichlet": [(ROW,), (ROW / 999,)],
    "complex_normal": [(), (0, 3), (1 + 2j, 3), (1.0,), (COLUMN * 1j, ROW)],
    "exponential": [(), (3,), (ROW,)], "f": [(3, 5)], "gamma": [(0.3, 3), (ROW, COLUMN)],
    "geometric": [(0.1,), (0.7,)], "gumbel": [(1, 3)], "hypergeometric": [(9, 8, 3), (99, 88, 33)],
    "integers": [(0, 7), (-5, 2**40)], "laplace": [(1, 3)], "logistic": [(1, 3)],
    "lognormal": [(), (0.1, 0.3), (COLUMN, ROW)], "logseries": [(0.6,)],
    "multinomial": [(99, ROW / ROW.sum())], "multivariate_hypergeometric": [([9, 8, 7], 6)],
    "multivariate_normal": [(ROW, np.diag(ROW))], "negative_binomial": [(3, 0.3)],
    "noncentral_chisquare": [(0.5, 3), (3, 3)], "noncentral_f": [(3, 5, 2)],
    "normal": [(), (0.1, 3), (0, 0), (1e39, np.inf), (ROW, 3), (0.1, COLUMN), (COLUMN * ROW, ROW)],
    "pareto": [(3,)], "poisson": [(3,), (ROW,)], "power": [(3,)], "random": [()],
    "rayleigh": [(3,)], "standard_cauchy": [()], "standard_exponential": [()],
    "standard_gamma": [(0.3,), (1,), (ROW,)], "standard_normal": [()], "standard_t": [(3,)],
    "triangular": [(0, 1, 3)], "uniform": [(0.1, 3), (COLUMN, 99)], "vonmises": [(1, 3)],
    "wald": [(1, 3)], "weibull": [(3,)], "zipf": [(3,)],
}
DTYPES = {"integers": ["i8"], "complex_normal": ["c8"], **dict.fromkeys(
    ["exponential", "lognormal", "normal", "random", "standard_exponential", "standard_gamma",
     "standard_normal"], ["f4"])}


def shuffled(rng: np.random.Generator) -> np.ndarray:
    cards = np.arange(52)
    rng.shuffle(cards)
    return cards


# The methods that take no `size`, and other ways to a seed's samples.
OTHERS = {
    "bytes": lambda rng: np.frombuffer(rng.bytes(11), "u1"),
    "permutation": lambda rng: rng.permutation(99),
    "permuted": lambda rng: rng.permuted(COLUMN * ROW, axis=1),
    "shuffle": shuffled,
    "spawn": lambda rng: [child.spawn(1)[0].normal() for child in rng.spawn(2)],
    "narrow integers": lambda rng: [rng.integers(0, 2, 9, dtype) for dtype in "?BhI"],
    "choice without replacement": lambda rng: rng.choice(99, 9, replace=False),
    "random_raw": lambda rng: rng.bit_generator.random_raw(3),
    "seed_seq": lambda rng: [wallace.Generator(*rng.bit_generator.seed_seq.spawn(1)).normal(),
                             np.random.default_rng(rng.bit_generator.seed_seq).normal()],
    "RandomState": lambda rng: np.random.RandomState(rng.bit_generator).randn(4),
    "scipy's spawning": lambda rng: stats.qmc.Sobol(2, seed=rng).random(4),
}


def digest(*results: object) -> str:
    return hashlib.sha256(b"".join(np.asarray(x).tobytes() for x in results)).hexdigest()[:16]


def tour(rng: wallace.Generator) -> Iterator[tuple[str, str]]:
    for name, choices in ARGUMENTS.items():
        dtypes = [{}, *({"dtype": dtype} for dtype in DTYPES.get(name, []))]
        yield name, digest(*(getattr(rng, name)(*arguments, size=size, **dtype)
                             for arguments in choices for dtype in dtypes
                             for size in [None, (2, 3), (777, 2, 3)]))
    for name, draw in OTHERS.items():
        yield name, digest(draw(rng))
    yield "state", json.dumps(rng.bit_generator.state)


def main(action: str, path: str) -> None:
    missing = {name for name in dir(np.random.Generator) if name[0] != "_"} - {
        "bit_generator", *ARGUMENTS, *OTHERS}
    assert not missing, missing

    generators = [wallace.default_rng(42), wallace.Generator([1, 2], stream=2**63, version=1),
                  wallace.Generator(np.random.SeedSequence(2**300), stream=7, threads=2)]
    for number, rng in enumerate(generators):
        for line in tour(rng):
            print(number, *line)
    if action == "save":
        Path(path).write_bytes(pickle.dumps([
            generators, [rng.bit_generator.state for rng in generators],
            np.random.Generator(generators[0].bit_generator), wallace.default_rng()]))

    generators, states, numpys, unseeded = pickle.loads(Path(path).read_bytes())
    for state in states:
        generators.append(wallace.Generator())
        generators[-1].bit_generator.state = state
    print(numpys.normal(), unseeded.bit_generator.state)
    for rng in generators:
        print(digest(*(line for _, line in tour(rng))))


if __name__ == "__main__":
    main(*sys.argv[1:])
