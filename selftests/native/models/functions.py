# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The notation and the functions of docs/draws.md, to the bit, on arrays of float64."""

import math
from collections.abc import Sequence
from decimal import Decimal, localcontext

import numpy as np

Array = np.ndarray
Arrays = Sequence[Array]

PI = Decimal("3.14159265358979323846264338327950288419716939937510")
LN2 = float(Decimal(2).ln())
LOG2_E = float(1 / Decimal(2).ln())
LN2_HIGH, LN2_LOW = float.fromhex("0x1.62e42feep-1"), float.fromhex("0x1.a39ef35793c76p-33")


def least(a: Array, b: Array) -> Array:
    return np.where(a < b, a, b)


def greatest(a: Array, b: Array) -> Array:
    return np.where(a > b, a, b)


def unit(w: Array) -> Array:
    return (w >> np.uint64(11)) * 2.0**-53


def poly(x: Array, terms: list) -> Array:
    while len(terms) > 1:
        alone = terms[-1:] if len(terms) % 2 else []
        terms = [even + odd * x for even, odd in zip(terms[::2], terms[1::2])] + alone
        x = x * x
    return terms[0]


def exp(x: Array) -> Array:
    x = least(greatest(x, -746.0), 710.0)
    n = np.rint(x * LOG2_E)
    r = x - n * LN2_HIGH - n * LN2_LOW
    y = r * r * poly(r, [1 / math.factorial(i) for i in range(2, 14)]) + r + 1
    h = np.floor(n / 2)
    return y * np.ldexp(1.0, h.astype(int)) * np.ldexp(1.0, (n - h).astype(int))


def parts(x: Array, y: Array, d: Array) -> Arrays:
    """Returns k, s, tail and sum."""
    x, y = np.asarray(x, float), np.asarray(y, float)
    k = (x.view(np.int64) - y.view(np.int64) + 2**51) >> 52
    y = np.ldexp(y, k)
    s = np.where(k == 0, d, x - y) / (x + y)
    tail = s * (s * s) * poly(s * s, [2 / i for i in range(3, 22, 2)])
    return k, s, tail, k * LN2 + (s + s) + tail


def log(x: Array) -> Array:
    return parts(x, 1, x - 1)[3]


def log1m(x: Array) -> Array:
    return parts(1 - x, 1, -x)[3]


def deviance(x: Array, y: Array, d: Array) -> Array:
    k, s, tail, total = parts(greatest(x, 1.0), y, d)
    return np.where(k == 0, d * s + x * tail, x * total - d)


def sin(x: Array) -> Array:
    terms = [(-1) ** i / math.factorial(2 * i + 1) for i in range(1, 11)]
    return x * (x * x) * poly(x * x, terms) + x


def exact_stirling(k: int) -> float:
    with localcontext() as context:
        context.prec = 50
        one = Decimal(max(k, 1))
        return float(Decimal(math.factorial(k)).ln() - k * one.ln() + k - (2 * PI * one).ln() / 2)


SMALL_STIRLING = np.array([exact_stirling(k) for k in range(16)])


def stirling(k: Array) -> Array:
    i = 1 / k
    series = i * poly(i * i, [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360])
    return np.where(k < 16, SMALL_STIRLING[np.clip(k, 0, 15).astype(int)], series)


def bottom(x: Array, form: str) -> Array:
    if form == "f64":
        return x
    most = np.finfo(np.float32).max
    near = x.astype(np.float32)
    above = np.where(near < x, np.nextafter(near, np.float32("inf")), near)
    return np.clip(above, -most, most).astype(float)


def top(x: Array, form: str) -> Array:
    return -bottom(-x, form)
