# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The draws' hats and squeezes over their parameters, and the errors of their functions.

A hat that is a little too low would take far more samples to see than a test of fit has. This
judges the models, which the known answers tie to the library bit for bit.
"""

import itertools
import math
import sys
from collections.abc import Callable, Iterator

import mpmath
import numpy as np
from fit import report
from models import draws, functions
from models.functions import Array
from scipy import special, stats

mpmath.mp.dps = 60
POINTS = 1 << 20
# Up to this mean scipy's probabilities have seven digits, and every count is tried.
DENSE_MAX = 1e6
Results = Iterator[tuple[str, bool]]


def worst_ulps(ours: Callable, exact: Callable, *ranges: Array) -> float:
    x = np.concatenate(ranges)
    true = exact(x.astype(np.longdouble))
    return float(np.max(abs(ours(x) - true) / np.spacing(abs(true.astype(float)))))


def function_errors() -> Results:
    rng = np.random.default_rng(1)

    def between(low: float, high: float) -> Array:
        return low + (high - low) * rng.random(POINTS) * (1 - 2.0**-53)

    yield "long doubles are wide enough to judge doubles", np.finfo(np.longdouble).nmant >= 63
    small = np.exp(between(-700, 0))
    for name, exact, most, ranges in (
            ("exp", np.exp, 1.1, (between(-746, 709.7), between(-1, 1), small, -small)),
            ("log", np.log, 2.6, (between(0.25, 4), between(0.6, 0.7), small, 1 / small)),
            ("log1m", lambda x: np.log1p(-x), 4, (between(0, 1), between(0.38, 0.4), small)),
            ("sin", np.sin, 3.3, (between(-math.pi / 2, math.pi / 2), between(1.4, 1.57), small))):
        error = worst_ulps(getattr(functions, name), exact, *ranges)
        yield f"{name} errs by less than {most} units in the last place: {error:.2f}", error < most


def gamma_bounds() -> Results:
    """The squeeze must fail wherever e is below the true h, and the hat holds if h >= 0."""
    leaks, lowest, error = 0, math.inf, 0.0
    for shape in 0, 0.5, 0.999, 1, 1.001, 1.5, 2.5, 10, 1e3, 1e6, 1e12, 1e20, 1e300:
        with mpmath.workdps(60 + 2 * int(math.log10(shape + 1))):
            d = shape + mpmath.mpf(2 if shape < 1 else -1) / 3
            end = min(3 * float(d) ** 0.5, 9)
            z = np.concatenate([np.geomspace(0.1, 9, 150), -end * np.geomspace(0.01, 0.9, 100),
                                -end * (1 - np.geomspace(1e-6, 0.1, 50))])
            v = [(1 + x / (3 * mpmath.sqrt(d))) ** 3 for x in z]
            true = np.array([float(d * (y - 1 - mpmath.log(y)) - mpmath.mpf(x) ** 2 / 2)
                             for x, y in zip(z, v, strict=True)])
        squeezed, _, h, _ = draws.gamma_attempt(np.float64(shape), z, true * (1 - 1e-14))
        leaks += np.count_nonzero(squeezed)
        lowest = min(lowest, true.min())
        error = max(error, np.max(abs(h - true) * np.exp(-true)))
    yield "gamma's hat covers its density", lowest >= 0
    yield "gamma's squeeze accepts nothing that the full test rejects", not leaks
    yield f"rounding hardly moves gamma's chance of acceptance: {error:.1e}", error < 1e-13


def exact_chance(k: int, mean: float, n: float | None) -> float:
    mean, log = mpmath.mpf(mean), mpmath.log
    if n is None:
        return float(mpmath.exp(k * log(mean) - mean - mpmath.loggamma(k + 1)))
    return float(mpmath.binomial(int(n), k) * (mean / n) ** k * (1 - mean / n) ** (int(n) - k))


def count_margins(mean: float, n: float | None) -> tuple[float, float, float]:
    """The most that a chance of acceptance exceeds 1, or the squeeze it; and the relative error."""
    p, whole, reach = mean / n if n else 0, math.floor(mean), int(9 * mean**0.5) + 30
    if mean <= DENSE_MAX:
        j = np.arange(-reach, reach, 1.0)
        chance = stats.binom.pmf(whole + j, n, p) if n else stats.poisson.pmf(whole + j, mean)
    else:
        j = np.rint(np.linspace(-reach, reach, 601))
        chance = np.array([exact_chance(whole + int(x), mean, n) for x in j])
    a, b, height, squeeze = draws.hat(mean, p)

    def abscissa(x: Array) -> Array:
        """The |u| that proposes this distance from the hat's centre."""
        middle = 2 * a + b / 2 + x
        return x / (middle + np.sqrt(middle * middle - 2 * b * x))

    # Within a count's interval, acceptance rises with |u|.
    centre = abs(j - (mean - whole))
    near, far = abscissa(np.maximum(centre - 0.5, 0)), abscissa(centre + 0.5)
    least, most = (chance * (a / (0.5 - u) ** 2 + b) / height for u in (near, far))
    exponent, spread = draws.saddle_point(j, mean, n)
    error = abs(functions.exp(-exponent) / np.sqrt(spread) / chance - 1)[chance > 1e-30]
    return most.max() - 1, np.max(squeeze - least[near <= 0.43]), error.max()


def count_bounds() -> Results:
    means = [*np.arange(10, 60, 0.01), *np.geomspace(60, DENSE_MAX, 500), 1e7 + 0.5, 1e15, 4e18]
    poissons = [(mean, None) for mean in [*means, 9.2e18]]
    binomials = [(mean, float(n)) for n in range(20, 160) for mean in np.linspace(10, n / 2, 101)]
    binomials += [(mean, float(math.ceil(mean / p))) for p in (0.5, 0.4, 0.3, 0.1, 0.01, 1e-6)
                  for mean in means[:-3:11] + means[-3:] if mean / p < 2**63]
    for name, laws in ("Poisson", poissons), ("binomial", binomials):
        over, under, error = np.array([count_margins(*law) for law in laws]).T
        huge = np.array([mean > DENSE_MAX for mean, _ in laws])
        yield (f"the hat covers {len(laws)} {name} distributions, by {-over.max():.5f} at least",
               over.max() < 0)
        yield f"and the squeeze is under them, by {-under.max():.5f}", under.max() < 0
        yield (f"their probabilities are right: to {error[huge].max():.1e} for huge means",
               error.max() < 1e-7 and error[huge].max() < 1e-12)


def truncated_bounds() -> Results:
    """The exponential proposal's test is right if its rate is a + gap.

    The uniform one's is if its exponent is never negative. No hat has less area than the density.
    """
    lowest, error = 1.0, 0.0
    nearer = [*np.linspace(-4, 4, 401), -0.4, np.nextafter(-0.4, -1), *np.geomspace(4, 1e300, 300)]
    for a in map(np.float64, nearer):
        width = np.geomspace(1e-3, 1e3, 600) / max(a, 1)
        width = width[width >= -2 * a]
        normal, exponential, gap = draws.proposals(a, width)
        if exponential.any():
            error = max(error, abs((a + gap) * gap - 1))
        offsets = np.linspace(0, 1, 101)[:, None] * width[~normal & ~exponential]
        error = np.maximum(error, -draws.uniform_exponent(offsets, a).min(initial=0))
        # The integral of the density, where that is 1 at a.
        area = (special.erfcx(a / 2**0.5) - special.erfcx((a + width) / 2**0.5)
                * np.exp(-width * (a + width / 2))) * (math.pi / 2) ** 0.5
        hat = np.select([normal, exponential],
                        [np.exp(a * a / 2) * math.tau**0.5, gap * np.exp(gap * gap / 2)],
                        width * np.exp(min(a, 0) ** 2 / 2))
        lowest = np.minimum(lowest, np.min(area / hat))
        error = np.maximum(error, np.max(area / hat) - 1)
    yield "the truncated normal's hats cover its density", error < 1e-12
    yield f"and accept 60 % of attempts at least: {lowest:.3f}", lowest > 0.6


if __name__ == "__main__":
    sys.exit(report(itertools.chain(function_errors(), gamma_bounds(), count_bounds(),
                                    truncated_bounds())))
