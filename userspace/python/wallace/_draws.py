# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The methods that are the C library's draws in stream version 3, and without a seed.

Each first leaves a seeded generator of an earlier version to numpy, with as little delay as can be.
Then Core.quick() serves arguments that are plain numbers, and _draw() all others.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, MutableSequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from . import _arguments, _core
from ._arguments import Array, Size, is_single, laid_out, parameter, whole
from ._streams import EXPONENTIAL, NORMAL, NUMPY, REALS, UNIFORM, Streams, scaled

# enum wallace_draw
(INTERVAL, INTEGERS, PERMUTATION, LOGNORMAL, GAMMA, CHI_SQUARED, NONCENTRAL_CHI_SQUARED, STUDENT_T,
 BETA, DIRICHLET, POISSON, BINOMIAL, TRUNCATED_NORMAL) = range(16, 29)
# The library's formats, by a dtype's kind and size.
FORMATS = {"f4": 2, "f8": 3, "i1": 19, "i2": 5, "i4": 4, "i8": 16,
           "b1": 20, "u1": 20, "u2": 18, "u4": 1, "u8": 17}
F64, I64 = np.float64, np.int64
INT64_MAX = 2**63 - 1
INTEGRAL = (int, np.integer)
# These have nothing but their memory, where a masked array, for one, has more to shuffle.
PLAIN_ARRAYS = (np.ndarray, np.memmap, np.recarray, np.matrix)
# What an argument that is of no use may raise.
BAD = (ValueError, TypeError, OverflowError)

# What skip() can pass over in every version, and then in those that have the draws.
ALWAYS = {"random": UNIFORM, "standard_normal": NORMAL, "normal": NORMAL, "lognormal": NORMAL,
          "standard_exponential": EXPONENTIAL, "exponential": EXPONENTIAL,
          "truncated_normal": TRUNCATED_NORMAL}
DRAWS = {**ALWAYS, "uniform": INTERVAL, "lognormal": LOGNORMAL, "standard_gamma": GAMMA,
         "gamma": GAMMA, "chisquare": CHI_SQUARED, "noncentral_chisquare": NONCENTRAL_CHI_SQUARED,
         "standard_t": STUDENT_T, "beta": BETA, "dirichlet": DIRICHLET, "integers": INTEGERS,
         "permutation": PERMUTATION, "shuffle": PERMUTATION, "poisson": POISSON,
         "binomial": BINOMIAL}
COUNTS = (INTEGERS, PERMUTATION, POISSON, BINOMIAL)


@functools.lru_cache
def integer_type(dtype: Any) -> tuple[Any, int, int]:
    """Return a dtype's scalar type and its limits."""
    kind = np.dtype(dtype)
    if not kind.isnative:
        raise ValueError("the dtype must be in machine byte order")
    if kind.kind == "b":
        return kind.type, 0, 1
    # Of two C types of one size, numpy gives the one that the size names.
    return np.dtype(kind.str).type, np.iinfo(kind).min, np.iinfo(kind).max


def _fill(rng: Streams, draw: int, size: Size | None, dtype: DTypeLike, out: Array | None,
          *parameters: Array) -> Any:
    array = _arguments.broadcast_output(size, dtype, out, *parameters)
    rng._core.fill(draw, array, *[laid_out(values, array) for values in parameters])
    return array.item() if size is None and out is None and not array.ndim else array


def _refuse(rng: Streams, error: Exception, method: Callable[..., Any], *arguments: Any) -> Any:
    """Raise numpy's error for the arguments, or ours if numpy takes them, as it does a NaN.

    An unseeded generator of version 2 has always taken those, and so gives numpy's result.
    """
    if rng._core.version < 3:
        return method(rng, *arguments)
    # numpy must not fill the caller's `out`.
    spared = [x.copy("K") if isinstance(x, np.ndarray) and x.flags.forc and x.flags.behaved
              else x for x in arguments]
    try:
        method(np.random.default_rng(0), *spared)
    except BAD as numpys:
        error = numpys
    raise error from None


def _draw(rng: Streams, draw: int, method: Callable[..., Any], size: Any, *given: Any) -> Any:
    """Serve a method that takes real parameters and a size."""
    try:
        # As in numpy, an array's subclass, such as one with a unit, may refuse to be a number.
        values = [float(x) if isinstance(x, np.ndarray) and not x.ndim else x for x in given]
        return _fill(rng, draw, size, I64 if draw in COUNTS else F64, None,
                     *[parameter(x, None) for x in values])
    except BAD as error:
        return _refuse(rng, error, method, *given, size)


class Draws(Streams):
    """A part of wallace.Generator."""

    __slots__ = ()

    def uniform(self, low: Any = 0.0, high: Any = 1.0, size: Any = None) -> Any:
        """Draw uniform samples from `low` up to `high`, which comes only if it equals `low`."""
        if self._core.inherits:
            return NUMPY.uniform(self, low, high, size)
        x = self._core.quick(INTERVAL, size, F64, None, low, high)
        return _draw(self, INTERVAL, NUMPY.uniform, size, low, high) if x is None else x

    def integers(self, low: Any, high: Any = None, size: Any = None, dtype: Any = I64,
                 endpoint: Any = False) -> Any:
        """Draw integers from `low` up to `high`, or from 0 up to `low` if there is no `high`.

        With `endpoint`, the upper bound may come too. The samples have no bias, and are the same in
        every `dtype` that holds the bounds.
        """
        if self._core.inherits:
            return NUMPY.integers(self, low, high, size, dtype, endpoint)
        first, last = (0, low) if high is None else (low, high)
        less = 0 if endpoint else 1
        try:
            kind, least, most = integer_type(dtype)
            x = None
            if isinstance(first, REALS) and isinstance(last, REALS):
                first, last, less = int(first), int(last) - less, 0
                if least <= first and last <= most:
                    out = None if size is None else np.empty(size, kind)
                    x = self._core.quick(INTEGERS, None, I64, out, first, last)
            if x is None:
                x = _fill(self, INTEGERS, size, kind, None, whole(first, least, most),
                          whole(last, least, most, less))
        except BAD as error:
            if size is not None and np.prod(size) == 0:
                return NUMPY.integers(self, low, high, size, dtype, endpoint)
            return _refuse(self, error, NUMPY.integers, low, high, size, dtype, endpoint)
        # As in numpy, one sample has the dtype's scalar type, or Python's if that was given.
        return x if type(x) is np.ndarray else (dtype if dtype is int or dtype is bool else kind)(x)

    def permutation(self, x: Any, axis: Any = 0) -> Any:
        """Return a shuffled copy of an array, or the integers below `x` in a random order."""
        if self._core.inherits or not isinstance(x, INTEGRAL):
            return NUMPY.permutation(self, x, axis)
        return self._core.fill(PERMUTATION, np.empty(max(int(x), 0), I64))

    def shuffle(self, x: Any, axis: Any = 0) -> None:
        """Put an array, along `axis`, or a sequence in the order that permutation() would give."""
        if self._core.inherits:
            NUMPY.shuffle(self, x, axis)
        elif isinstance(x, np.ndarray) and x.ndim and x.flags.writeable:
            rows = x if type(axis) is int and not axis else x.swapaxes(0, axis)
            if type(x) in PLAIN_ARRAYS:
                self._core.shuffle(rows)
            else:
                rows[...] = rows[Draws.permutation(self, len(rows))]
        elif (type(x) is list or isinstance(x, MutableSequence)) and axis == 0:
            self._core.shuffle_items(x)
        else:
            NUMPY.shuffle(self, x, axis)

    def lognormal(self, mean: Any = 0.0, sigma: Any = 1.0, size: Any = None,
                  dtype: DTypeLike = F64, out: Array | None = None) -> Any:
        """Draw ``exp(normal(mean, sigma))``. The arguments are as for normal().

        With a seed and a version below 3, exp is the C library's, as in numpy, and its last bit may
        differ between machines.
        """
        if not self._core.inherits:
            x = self._core.quick(LOGNORMAL, size, dtype, out, mean, sigma)
            if x is not None:
                return x
            try:
                return _fill(self, LOGNORMAL, size, dtype, out, parameter(mean, out),
                             parameter(sigma, out))
            except BAD as error:
                if self._core.version >= 3:
                    _refuse(self, error, NUMPY.lognormal, mean, sigma, size)
        x = self._core.quick(NORMAL, size, dtype, out, mean, sigma)
        if x is None:
            x = scaled(self, NORMAL, size, dtype, out, mean, sigma, "sigma")
        return _core.exp(x, dtype)

    def standard_gamma(self, shape: Any, size: Any = None, dtype: Any = F64,
                       out: Any = None) -> Any:
        """Draw gamma samples with a scale of 1. For `dtype` and `out`, see standard_normal()."""
        if self._core.inherits:
            return NUMPY.standard_gamma(self, shape, size, dtype, out)
        if isinstance(out, np.ndarray) and not out.flags.c_contiguous:
            return _refuse(self, ValueError("out must be C-contiguous"), NUMPY.standard_gamma,
                           shape, size, dtype, out)
        x = self._core.quick(GAMMA, size, dtype, out, shape)
        try:
            return _fill(self, GAMMA, size, dtype, out, parameter(shape, out)) if x is None else x
        except BAD as error:
            return _refuse(self, error, NUMPY.standard_gamma, shape, size, dtype, out)

    def gamma(self, shape: Any, scale: Any = 1.0, size: Any = None) -> Any:
        """Draw gamma samples, whose mean is ``shape * scale``. `shape` is from 0 to 1e300."""
        if self._core.inherits:
            return NUMPY.gamma(self, shape, scale, size)
        x = self._core.quick(GAMMA, size, F64, None, shape, scale)
        return _draw(self, GAMMA, NUMPY.gamma, size, shape, scale) if x is None else x

    def chisquare(self, df: Any, size: Any = None) -> Any:
        """Draw chi-squared samples with `df` degrees of freedom, above 0 and up to 1e300."""
        if self._core.inherits:
            return NUMPY.chisquare(self, df, size)
        x = self._core.quick(CHI_SQUARED, size, F64, None, df)
        return _draw(self, CHI_SQUARED, NUMPY.chisquare, size, df) if x is None else x

    def noncentral_chisquare(self, df: Any, nonc: Any, size: Any = None) -> Any:
        """Draw chi-squared samples with the noncentrality `nonc`, from 0 to 1e19."""
        if self._core.inherits:
            return NUMPY.noncentral_chisquare(self, df, nonc, size)
        x = self._core.quick(NONCENTRAL_CHI_SQUARED, size, F64, None, df, nonc)
        return x if x is not None else _draw(self, NONCENTRAL_CHI_SQUARED,
                                             NUMPY.noncentral_chisquare, size, df, nonc)

    def standard_t(self, df: Any, size: Any = None) -> Any:
        """Draw samples of Student's t with `df` degrees of freedom, from 1e-300 to 1e300."""
        if self._core.inherits:
            return NUMPY.standard_t(self, df, size)
        x = self._core.quick(STUDENT_T, size, F64, None, df)
        return _draw(self, STUDENT_T, NUMPY.standard_t, size, df) if x is None else x

    def beta(self, a: Any, b: Any, size: Any = None) -> Any:
        """Draw beta samples, whose mean is ``a / (a + b)``. Both are above 0 and up to 1e300."""
        if self._core.inherits:
            return NUMPY.beta(self, a, b, size)
        x = self._core.quick(BETA, size, F64, None, a, b)
        return _draw(self, BETA, NUMPY.beta, size, a, b) if x is None else x

    def dirichlet(self, alpha: Any, size: Any = None) -> Any:
        """Draw rows as long as `alpha` that add up to 1, along a last axis after those of `size`.

        Each alpha is 0, which gives 0, or from 1e-300 to 1e300.
        """
        if self._core.inherits:
            return NUMPY.dirichlet(self, alpha, size)
        try:
            alphas = parameter(alpha, None)
            (length,) = alphas.shape
            rows = () if size is None else size if np.iterable(size) else (size,)
            out = np.empty((*rows, length))
            return self._core.fill(DIRICHLET, out, (alphas, 1), length) if length else out
        except BAD as error:
            return _refuse(self, error, NUMPY.dirichlet, alpha, size)

    def poisson(self, lam: Any = 1.0, size: Any = None) -> Any:
        """Draw Poisson samples with the mean `lam`, from 0 to 9.2e18."""
        if self._core.inherits:
            return NUMPY.poisson(self, lam, size)
        x = self._core.quick(POISSON, size, I64, None, lam)
        return _draw(self, POISSON, NUMPY.poisson, size, lam) if x is None else x

    def binomial(self, n: Any, p: Any, size: Any = None) -> Any:
        """Draw how many of `n` trials succeed, each with the probability `p`."""
        if self._core.inherits:
            return NUMPY.binomial(self, n, p, size)
        x = self._core.quick(BINOMIAL, size, I64, None, n, p)
        if x is not None:
            return x
        try:
            trials = n.astype(I64, "C", "safe") if type(n) is np.ndarray else whole(n, 0, INT64_MAX)
            return _fill(self, BINOMIAL, size, I64, None, trials, parameter(p, None))
        except BAD as error:
            return _refuse(self, error, NUMPY.binomial, n, p, size)

    def truncated_normal(self, loc: ArrayLike = 0.0, scale: ArrayLike = 1.0,
                         low: ArrayLike = -math.inf, high: ArrayLike = math.inf,
                         size: Size | None = None, dtype: DTypeLike = F64,
                         out: Array | None = None) -> Any:
        """Draw samples of ``normal(loc, scale)``, given that they lie from `low` to `high`.

        The bounds are in the samples' own units, unlike those of scipy's truncnorm, and may be
        infinite. `low` is below `high`, `scale` is above 0, and all four broadcast. It is as fast
        and as exact in a far tail as near the mean. For the rest, see standard_normal().
        """
        x = self._core.quick(TRUNCATED_NORMAL, size, dtype, out, loc, scale, low, high)
        if x is not None:
            return x
        return _fill(self, TRUNCATED_NORMAL, size, dtype, out,
                     *[parameter(value, out) for value in (loc, scale, low, high)])

    def skip(self, method: str, count: int, dtype: DTypeLike = F64) -> None:
        """Move on in constant time, as drawing `count` samples by the method of that name would.

        Its parameters make no difference, and `dtype` makes one only to random() and in version 1.
        Each element of a Dirichlet row, a permutation or a shuffle counts as a sample, and a
        complex normal sample counts as two of normal(). numpy's own methods cannot be skipped. An
        unseeded generator stays as it is.
        """
        draws = ALWAYS if self._core.inherits else DRAWS
        if method not in draws:
            raise ValueError(f"this generator can skip only {', '.join(draws)}")
        draw = draws[method]
        form = "i8" if draw in COUNTS else "f4" if is_single(dtype) else "f8"
        self._core.skip(draw, FORMATS[form], _arguments.integer("count", count, 2**64 - 1))
