# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The draws of docs/draws.md, to the bit.

Each takes its base samples, and then an array for each parameter with a value for every sample.
Every attempt is made for all the samples, and each keeps the first that it accepts.
"""

import itertools
import math
import sys
from collections.abc import Callable

import numpy as np

from .common import Stream, chacha
from .functions import Array, Arrays, bottom, greatest, least, top, unit
from .functions import deviance, exp, log, log1m, sin, stirling

STREAMS = ("uniform", "normal", "exponential")


def pairs(words: Array) -> Array:
    return words[1::2].astype(np.uint64) << np.uint64(32) | words[::2]


class Base:
    """The base samples of a call. z[0] is every sample's z0, and so on."""

    def __init__(self, model: Callable, version: int, form: str, seed: int, stream: int,
                 positions: list[int], takes: tuple[int, int, int], count: int) -> None:
        self.form, self.positions, self.takes, self.count = form, positions, takes, count
        words, self.z, self.e = (
            model(Stream(version, name, kind, 1, name == "exponential", 1, seed, stream),
                  position, each * count).reshape(count, each).T
            for name, kind, position, each in zip(STREAMS, ("u32", "f64", "f64"), positions, takes))
        self.w = pairs(words)
        seed_words = np.frombuffer(seed.to_bytes(32, "big"), "<u4")
        self.key = chacha(seed_words, np.array([stream], np.uint64), 3 << 32 | 4, 20)[:8, 0]
        self.retries = 0

    def until_accepted(self, base: int, which: int, first: tuple, later: Callable,
                       attempt: Callable) -> Arrays:
        """later(s0, s1, s2) replaces first, from the spares of that base stream's sample."""
        positions = self.positions[base - 1] + which + self.takes[base - 1] * np.arange(self.count)
        done, *results = attempt(*first)
        for number in itertools.count(1):
            if done.all():
                break
            self.retries += np.count_nonzero(~done)
            s = pairs(chacha(self.key, positions, base << 32 | number, 8))
            accepted, *new = attempt(*later(*s[:3]))
            results = [np.where(done, old, value) for old, value in zip(results, new)]
            done = done | accepted
        return results


def spare_exponential(s: Array) -> Array:
    return -log1m(unit(s))


def spare_normal(s0: Array, s1: Array) -> Array:
    return np.sqrt(2 * abs(spare_exponential(s0))) * sin((unit(s1) - 0.5) * math.pi)


def interval(base: Base, low: Array, high: Array) -> Array:
    below = high - greatest(abs(high) * float.fromhex("0x1.0000000000001p-53"), 2.0**-1074)
    x = low + (high - low) * unit(base.w[0])
    return greatest(least(x, top(below, base.form)), bottom(low, base.form))


def integers(base: Base, low: Array, high: Array) -> Array:
    size = high - low + 1

    def attempt(w: Array) -> Arrays:
        product = w.astype(object) * size
        return product % 2**64 >= 2**64 % size, low + product // 2**64

    return base.until_accepted(1, 0, (base.w[0],), lambda s0, s1, s2: (s0,), attempt)[0]


def permutation(base: Base) -> Array:
    order = list(range(base.count))
    for i, j in enumerate(integers(base, 0, np.array(order, object))):
        order[i], order[j] = order[j], order[i]
    return np.array(order)


def lognormal(base: Base, mean: Array, sigma: Array) -> Array:
    return exp(base.z[0] * sigma + mean)


def gamma_attempt(shape: Array, z: Array, e: Array) -> Arrays:
    """Returns whether the squeeze holds, s, h and v."""
    d = shape + np.where(shape < 1, 2 / 3, -1 / 3)
    t = z * ((1 / 3) / np.sqrt(d))
    s = t + 1
    h = d * 3 * (deviance(1.0, s, -t) + t * t * (t * (1 / 3) - 0.5))
    return z * z * (z * z) < e * (d * 108) * least(s, 1.0), s, h, d * s * (s * s)


def value_and_excess(base: Base, shape: Array, which: int = 0) -> Arrays:
    small = shape < 1

    def attempt(z: Array, e: Array) -> Arrays:
        squeezed, s, h, v = gamma_attempt(shape, z, e)
        return ~small & squeezed | (0 < s) & (h < e), v, np.where(small, e - h, 0.0)

    return base.until_accepted(2, which, (base.z[which], base.e[which]),
                               lambda s0, s1, s2: (spare_normal(s0, s1), spare_exponential(s2)),
                               attempt)


def value_and_boost(base: Base, shape: Array) -> Arrays:
    v, x = value_and_excess(base, shape)
    return v, -(x / abs(shape))


def gamma(base: Base, shape: Array, scale: Array) -> Array:
    v, boost = value_and_boost(base, shape)
    return v * exp(boost) * scale


def chi_squared(base: Base, df: Array) -> Array:
    return gamma(base, df * 0.5, 2)


def noncentral_chi_squared(base: Base, df: Array, noncentrality: Array) -> Array:
    k = poisson(base, noncentrality * 0.5).astype(float)
    y = base.z[1] + np.sqrt(noncentrality)
    central = gamma(base, np.where(df > 1, (df - 1) * 0.5, df * 0.5 + k), 2)
    return np.where(df > 1, central + y * y, central)


def student_t(base: Base, df: Array) -> Array:
    v, boost = value_and_boost(base, df * 0.5)
    r = exp(least(boost * -0.25, 700.0))
    return base.z[1] * np.sqrt(df * 0.5 / v) * r * r


def beta(base: Base, a: Array, b: Array) -> Array:
    (v, x), (v2, x2) = value_and_excess(base, a), value_and_excess(base, b, 1)
    ratio = least(a, b) / greatest(a, b)
    lead = np.where(a < b, x2 * ratio - x, x2 - x * ratio)
    weight = exp(-(abs(lead) / least(a, b)))
    v, v2 = np.where(lead < 0, v * weight, v), np.where(lead < 0, v2, v2 * weight)
    return v / (v + v2)


def dirichlet(base: Base, alpha: Array, length: Array) -> Array:
    v, boost = value_and_boost(base, alpha)
    logs = (log(v) + boost).reshape(-1, int(length[0]))
    weights = exp(logs - greatest(logs.max(1, keepdims=True), -sys.float_info.max))
    return (weights / greatest(weights.cumsum(1)[:, -1:], 1.0)).ravel()


def inverted(w0: Array, mean: Array, n: Array | None, p: Array) -> Arrays:
    chance = total = exp(-mean) if n is None else exp(n * log1m(p))
    found = np.full(len(w0), -1)
    for k in range(64):
        found[(found < 0) & (unit(w0) < total)] = k
        rate = mean if n is None else (n - k) * (p / (1 - p))
        chance = chance * (rate * (1 / (k + 1)))
        total = total + chance
    return found >= 0, found


def hat(mean: Array, p: Array) -> Arrays:
    """Returns a, b, height and squeeze."""
    b = np.sqrt(mean * (1 - p)) * 2.53 + 1.15
    return b * 0.0248 - 0.0873 + p * 0.01, b, 1 / b * 1.8 + 1.127, 0.925 - 1 / b * 4.2


def saddle_point(j: Array, mean: Array, n: Array | None) -> Arrays:
    """Returns exponent and spread."""
    k, part = np.floor(mean) + j, mean - np.floor(mean)
    exponent = deviance(k, mean, j - part) + stirling(k)
    spread = greatest(k, 1.0) * (2 * math.pi)
    if n is None:
        return exponent, spread
    return (exponent + (deviance(n - k, n - mean, -(j - part)) + (stirling(n - k) - stirling(n))),
            spread * (greatest(n - k, 1.0) / n))


def transformed(w0: Array, w1: Array, mean: Array, n: Array | None, p: Array) -> Arrays:
    a, b, height, squeeze = hat(mean, p)
    whole = np.floor(mean)
    u = unit(w0) - 0.5 + 2.0**-54
    v = unit(w1) + 2.0**-53
    edge = 0.5 - abs(u)
    j = np.floor(((a + a) / edge + b) * u + (mean - whole + 0.5))
    possible = (whole + j >= 0) & (n is None or n - (whole + j) >= 0)
    exponent, spread = saddle_point(j, mean, n)
    left = v * height * (edge * edge)
    right = b * (edge * edge) + a
    under = left * left * spread <= right * right * exp(exponent * -2)
    return ((0.07 <= edge) & (v <= squeeze) | possible & under,
            whole.astype(np.int64) + j.astype(np.int64))


def count_of(base: Base, mean: Array, n: Array | None, p: Array) -> Array:
    def attempt(w0: Array, w1: Array) -> Arrays:
        return [np.where(mean < 10, *both)
                for both in zip(inverted(w0, mean, n, p), transformed(w0, w1, mean, n, p))]

    return base.until_accepted(1, 0, base.w, lambda s0, s1, s2: (s0, s1), attempt)[0]


def poisson(base: Base, mean: Array) -> Array:
    return count_of(base, mean, None, 0.0)


def binomial(base: Base, trials: Array, p: Array) -> Array:
    n, chance = trials.astype(float), np.where(p > 0.5, 1 - p, p)
    count = count_of(base, n * chance, n, chance)
    return np.where(p > 0.5, trials - count, count)


def proposals(a: Array, width: Array) -> Arrays:
    """Returns where the normal one is used, where the exponential one is, and gap."""
    tame = least(greatest(a, -0.4), 1e150)
    rate = greatest((tame + np.sqrt(tame * tame + 4)) * 0.5, a)
    gap = 1 / rate
    return (a < -0.4) & (2.5 <= width), (a >= -0.4) & (gap * gap * 0.65 + 1 <= width * rate), gap


def uniform_exponent(y: Array, a: Array) -> Array:
    return y * (y * 0.5 + a) + np.where(a < 0, a * a * 0.5, 0)


def truncated_normal(base: Base, loc: Array, scale: Array, low: Array, high: Array) -> Array:
    lower, upper, width = (low - loc) / scale, (high - loc) / scale, (high - low) / scale
    mirrored = upper < -lower
    a = least(np.where(mirrored, -upper, lower), 1e300)
    normal, exponential, gap = proposals(a, width)

    def attempt(z: Array, u: Array, e: Array) -> Arrays:
        far = abs(log1m(u)) * gap
        return [np.where(normal, first, np.where(exponential, second, third))
                for first, second, third in zip(
                    ((lower <= z) & (z <= upper), z),
                    ((far <= width) & ((far - gap) * (far - gap) * 0.5 < e), far),
                    (uniform_exponent(u * width, a) < e, u))]

    x, = base.until_accepted(
        2, 0, (base.z[0], unit(base.w[0]), base.e[0]),
        lambda s0, s1, s2: (spare_normal(s0, s1), unit(s1), spare_exponential(s2)), attempt)
    origin = np.where(normal, loc, np.where(mirrored, high, low))
    step = np.where(normal | exponential, scale, high - low) * np.where(mirrored & ~normal, -1, 1)
    return greatest(least(x * step + origin, top(high, base.form)), bottom(low, base.form))


# With what a sample takes, and how many of the first parameters are integers.
DRAWS = {
    "interval": (interval, (2, 0, 0), 0),
    "integers": (integers, (2, 0, 0), 2),
    "permutation": (permutation, (2, 0, 0), 0),
    "lognormal": (lognormal, (0, 1, 0), 0),
    "gamma": (gamma, (0, 1, 1), 0),
    "chi-squared": (chi_squared, (0, 1, 1), 0),
    "noncentral": (noncentral_chi_squared, (4, 2, 1), 0),
    "student-t": (student_t, (0, 2, 1), 0),
    "beta": (beta, (0, 2, 2), 0),
    "dirichlet": (dirichlet, (0, 1, 1), 0),
    "poisson": (poisson, (4, 0, 0), 0),
    "binomial": (binomial, (4, 0, 0), 1),
    "truncated": (truncated_normal, (2, 1, 1), 0),
}
