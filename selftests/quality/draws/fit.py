# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Usage: fit.py LOG2-SAMPLES LIBRARY [FLAWED-LIBRARY]

Each draw against its distribution, as docs/quality.md describes.
"""

import ctypes
import sys
from collections.abc import Iterator

import numpy as np
from cases import CASES, Case
from library import DRAWS, Generator
from scipy import stats

THRESHOLD = 1e-6
BINS = 256
# The tails are halved until the chance of a sample beyond is 2^-40.
LEVELS = np.concatenate([2.0 ** np.arange(-40, -8), np.arange(1, BINS // 2 + 1) / BINS])
# Chi-squared's approximation needs this many in a bin.
EXPECTED_MIN = 100
# How far rounding may move a real sample, in units of its last place.
ULPS = 32
# A call through ctypes costs as much as this many samples.
CALL_COST = 64


def edges_for(case: Case, dtype: np.dtype, count: int) -> np.ndarray:
    """Values at which to count, without those where rounding could move a count noticeably."""
    law = case.law
    edges = np.concatenate([law.ppf(LEVELS), law.isf(LEVELS)])
    edges = edges[np.isfinite(edges)]
    if dtype.kind != "f":
        return np.unique(np.floor([edges - 1, edges]))
    edges = edges.astype(dtype)
    ulps = ULPS * np.spacing(abs(edges))
    edges = np.unique([edges - 2 * ulps, edges + 2 * ulps])
    edges, ulps = edges.astype(float), ULPS * np.spacing(abs(edges)).astype(float)
    below, above = law.cdf(edges), law.sf(edges)
    moved = np.where(below < above, law.cdf(edges + ulps) - law.cdf(edges - ulps),
                     law.sf(edges - ulps) - law.sf(edges + ulps))
    return edges[moved <= 0.25 * np.sqrt(np.minimum(below, above) / count)]


def p_value(seen: np.ndarray, count: int, below: np.ndarray, above: np.ndarray) -> float:
    """The samples seen up to each edge: each against its binomial, and together by chi-squared."""
    tail, chance = np.where(below < above, seen, count - seen), np.minimum(below, above)
    each = 2 * np.minimum(stats.binom.cdf(tail, count, chance),
                          stats.binom.sf(tail - 1, count, chance))
    kept, last = [], 0.0
    for i in range(len(seen)):
        if min(below[i] - last, above[i]) * count >= EXPECTED_MIN:
            kept.append(i)
            last = below[i]
    together = stats.chisquare(np.diff([0, *seen[kept], count]),
                               np.diff([0, *below[kept], 1]) * count).pvalue if kept else 1
    return float(np.minimum(2 * np.minimum(each.min() * len(each), together), 1))


def judge(library: ctypes.CDLL, number: int, samples: int) -> float:
    case = CASES[number]
    generator = Generator(library, number, case.draw, case.dtype, case.parameters)
    calls = 1 if case.call > CALL_COST else 1024
    turns = -(-samples // (calls * max(case.call, CALL_COST)))
    seen = 0
    for turn in range(turns):
        values = np.sort(case.view[1](generator.fill(calls, case.call)))
        if np.isnan(values[-1]):
            return 0
        if not turn:
            edges = edges_for(case, values.dtype, turns * len(values))
            marks = edges.astype(np.int64 if values.dtype.kind == "u" else values.dtype)
        seen += np.searchsorted(values.view(marks.dtype), marks, "right")
    return p_value(seen, turns * len(values), case.law.cdf(edges), case.law.sf(edges))


def checks(samples: int, sound: str, flawed: str | None = None) -> Iterator[tuple[str, bool]]:
    library = ctypes.CDLL(sound)
    for number, case in enumerate(CASES):
        p = judge(library, number, samples)
        yield f"{case} fits: p = {p:.2g}", p > THRESHOLD
    for draw in DRAWS if flawed else ():
        number, = (i for i, case in enumerate(CASES) if case.draw == draw and case.control)
        p = judge(ctypes.CDLL(flawed), number, samples)
        yield f"a planted fault in {CASES[number]} is rejected: p = {p:.2g}", p < THRESHOLD


def report(results: Iterator[tuple[str, bool]]) -> bool:
    failed = False
    with np.errstate(all="ignore"):
        for number, (promise, good) in enumerate(results, 1):
            print(f"{'ok' if good else 'not ok'} {number} - {promise}", flush=True)
            failed |= not good
    print(f"1..{number}")
    return failed


if __name__ == "__main__":
    sys.exit(report(checks(2 ** int(sys.argv[1]), *sys.argv[2:])))
