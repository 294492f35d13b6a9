# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The methods that only scale a base stream. They are the same in every stream version."""

from __future__ import annotations

import math
import types
from typing import Any, Union, overload

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from . import _arguments, _core
from ._arguments import Array, Size, is_single, laid_out

Real = Union[float, "np.floating[Any]", "np.integer[Any]"]
# numpy's methods. The interpreter finds one in a module far faster than in a class.
NUMPY: Any = types.ModuleType("NUMPY")
vars(NUMPY).update((name, method) for name, method in vars(np.random.Generator).items()
                   if name[0] != "_")

# enum wallace_distribution
UNIFORM, NORMAL, EXPONENTIAL = 1, 2, 3
REALS = (float, int, np.floating, np.integer)
SQRT_HALF = math.sqrt(0.5)


class Streams(np.random.Generator):
    """A part of wallace.Generator."""

    __slots__ = ("_core",)
    _core: _core.Core

    @overload
    def standard_normal(self, size: None = None, dtype: DTypeLike = ...,
                        out: None = None) -> float: ...
    @overload
    def standard_normal(self, size: Size | None = None, dtype: DTypeLike = ...,
                        out: Array | None = None) -> Array: ...
    def standard_normal(self, size: Size | None = None, dtype: DTypeLike = np.float64,
                        out: Array | None = None) -> Any:
        """Draw normal samples with a mean of 0 and a standard deviation of 1.

        Parameters
        ----------
        size : int or tuple of ints, optional
            The shape of the result. With neither this nor `out`, it is one float.
        dtype : float64 or float32
        out : ndarray, optional
            A contiguous, writable array of that dtype, to fill in memory order and return.
        """
        x = self._core.quick(NORMAL, size, dtype, out)
        return scaled(self, NORMAL, size, dtype, out) if x is None else x

    @overload  # type: ignore[override]
    def normal(self, loc: Real = 0.0, scale: Real = 1.0, size: None = None,
               dtype: DTypeLike = ..., out: None = None) -> float: ...
    @overload
    def normal(self, loc: ArrayLike = 0.0, scale: ArrayLike = 1.0, size: Size | None = None,
               dtype: DTypeLike = ..., out: Array | None = None) -> Array: ...
    def normal(self, loc: ArrayLike = 0.0, scale: ArrayLike = 1.0, size: Size | None = None,
               dtype: DTypeLike = np.float64, out: Array | None = None) -> Any:
        """Draw ``loc + scale * standard_normal()``, with each step rounded to `dtype`.

        `loc` and `scale` broadcast, and `scale` may not be negative. For `size`, `dtype` and
        `out`, see standard_normal().
        """
        x = self._core.quick(NORMAL, size, dtype, out, loc, scale)
        return scaled(self, NORMAL, size, dtype, out, loc, scale) if x is None else x

    @overload
    def complex_normal(self, loc: complex = 0.0, scale: Real = 1.0, size: None = None,
                       dtype: DTypeLike = ..., out: None = None) -> complex: ...
    @overload
    def complex_normal(self, loc: ArrayLike = 0.0, scale: ArrayLike = 1.0, size: Size | None = None,
                       dtype: DTypeLike = ..., out: Array | None = None) -> Array: ...
    def complex_normal(self, loc: ArrayLike = 0.0, scale: ArrayLike = 1.0, size: Size | None = None,
                       dtype: DTypeLike = np.complex128, out: Array | None = None) -> Any:
        """Draw circularly symmetric complex normal samples z, with ``E|z - loc|^2 = scale^2``.

        Each takes two normal samples, the real part first, and scales them by
        ``scale * sqrt(0.5)``. `dtype` is complex128 or complex64; the rest is as for normal().
        """
        is_single(dtype, np.complex64, np.complex128)
        if isinstance(loc, REALS) and isinstance(scale, REALS) and loc == 0 and float(scale) > 0.0:
            array = _arguments.output(size, dtype, out)
            self._core.fill(NORMAL, array, 0.0, float(scale) * SQRT_HALF)
        else:
            loc = _arguments.parameter(loc, out, complex)
            scale = np.asarray(_spread("scale", scale, out).astype(float) * SQRT_HALF)
            array = _arguments.broadcast_output(size, dtype, out, loc, scale)
            self._core.fill(NORMAL, array, laid_out(loc, array, 2), laid_out(scale, array, 2))
        return array.item() if size is None and out is None and not array.ndim else array

    @overload
    def standard_exponential(self, size: None = None, dtype: DTypeLike = ..., method: str = ...,
                             out: None = None) -> float: ...
    @overload
    def standard_exponential(self, size: Size | None = None, dtype: DTypeLike = ...,
                             method: str = ..., out: Array | None = None) -> Array: ...
    def standard_exponential(self, size: Size | None = None, dtype: DTypeLike = np.float64,
                             method: str = "zig", out: Array | None = None) -> Any:
        """Draw exponential samples with a mean of 1.

        `method` is taken for numpy's sake, and ignored. For the rest, see standard_normal().
        """
        x = self._core.quick(EXPONENTIAL, size, dtype, out)
        return scaled(self, EXPONENTIAL, size, dtype, out) if x is None else x

    @overload  # type: ignore[override]
    def exponential(self, scale: Real = 1.0, size: None = None, dtype: DTypeLike = ...,
                    out: None = None) -> float: ...
    @overload
    def exponential(self, scale: ArrayLike = 1.0, size: Size | None = None, dtype: DTypeLike = ...,
                    out: Array | None = None) -> Array: ...
    def exponential(self, scale: ArrayLike = 1.0, size: Size | None = None,
                    dtype: DTypeLike = np.float64, out: Array | None = None) -> Any:
        """Draw ``scale * standard_exponential()``. The arguments are as for normal()."""
        x = self._core.quick(EXPONENTIAL, size, dtype, out, 0.0, scale)
        return scaled(self, EXPONENTIAL, size, dtype, out, 0.0, scale) if x is None else x

    def random(self, size: Any = None, dtype: Any = np.float64, out: Any = None) -> Any:
        """Draw uniform samples from 0 up to 1. The arguments are as for standard_normal().

        A float64 has 53 random bits and takes two words, and a float32 has 24 and takes one.
        """
        x = self._core.quick(UNIFORM, size, dtype, out)
        return NUMPY.random(self, size, dtype, out) if x is None else x


def scaled(rng: Streams, draw: int, size: Size | None, dtype: DTypeLike, out: Array | None,
           loc: ArrayLike = 0.0, scale: ArrayLike = 1.0, scale_name: str = "scale") -> Any:
    """Return loc + scale * x, where the arguments are too much for Core.quick()."""
    is_single(dtype)
    if type(loc) is type(scale) is float and scale > 0.0:
        return rng._core.fill(draw, _arguments.output(size, dtype, out), loc, scale)
    loc, scale = _arguments.parameter(loc, out), _spread(scale_name, scale, out)
    array = _arguments.broadcast_output(size, dtype, out, loc, scale)
    rng._core.fill(draw, array, laid_out(loc, array), laid_out(scale, array))
    return array.item() if size is None and out is None and not array.ndim else array


def _spread(name: str, value: ArrayLike, out: object) -> Array:
    """Return a parameter that may not be negative."""
    array = _arguments.parameter(value, out)
    if _core.has_negative(array if array.flags.c_contiguous else array.T):
        raise ValueError(f"{name} < 0")
    return array
