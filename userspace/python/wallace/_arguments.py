# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Checks of arguments. They raise what numpy raises, before any sample is drawn."""

from __future__ import annotations

import functools
import math
import operator
from collections.abc import Callable, Sequence
from typing import Any, SupportsIndex, Union

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

Array = NDArray[Any]
Size = Union[SupportsIndex, Sequence[SupportsIndex]]


def integer(name: str, value: SupportsIndex, most: int) -> int:
    """Return an integer from 0 to `most`."""
    if not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}")
    if not 0 <= operator.index(value) <= most:
        raise ValueError(f"{name} must be from 0 to {most}")
    return operator.index(value)


def choice(name: str, value: object, choices: Sequence[object]) -> int:
    """Return which of the choices a value is."""
    if value not in choices:
        raise ValueError(f"{name} must be {' or '.join(map(repr, choices))}, not {value!r}")
    return choices.index(value)


def _is_single(dtype: DTypeLike, single: type = np.float32, double: type = np.float64) -> bool:
    """Tell which of two precisions a dtype has, or raise TypeError."""
    dtype = np.dtype(dtype)
    if dtype not in (single, double):
        raise TypeError(f"Unsupported dtype {dtype!r}: use {single.__name__} or {double.__name__}")
    return bool(dtype == single)


# Resolving a dtype takes longer than drawing a sample.
is_single: Callable[..., bool] = functools.lru_cache(_is_single)


def parameter(value: ArrayLike, out: object, dtype: type = float) -> Array:
    """Return a parameter as a contiguous array that filling `out` reads before it changes."""
    array = np.asarray(value)
    if dtype is not float or array.dtype.char not in "fd" or not array.dtype.isnative:
        if not np.can_cast(array.dtype, dtype, "same_kind"):
            # A cast would drop an imaginary part, and take None for NaN.
            array = np.array([dtype(x) for x in array.ravel().tolist()]).reshape(array.shape)
            if isinstance(value, (str, bytes)):
                raise TypeError(f"must be a number, not {type(value).__name__}")
        array = array.astype(dtype, copy=False)
    flags = array.flags
    if not (flags.forc and flags.aligned) or (
            array is not out and isinstance(out, np.ndarray) and np.may_share_memory(array, out)):
        return array.copy()
    return array


def whole(value: ArrayLike, least: int, most: int, less: int = 0) -> Array:
    """Return a parameter less `less`, in 64-bit integers. As in numpy, a fraction is dropped."""
    dtype = np.int64 if most < 2**63 else np.uint64
    if isinstance(value, (int, np.integer)) and least <= int(value) - less <= most:
        return np.array(int(value) - less, dtype)
    array = np.asarray(value)
    if least == -2**63 and not less and array.dtype == dtype and array.flags.carray:
        return array
    if array.dtype.kind not in "biu" or not array.ndim:
        numbers = [int(x) - less for x in np.asarray(value, object).ravel().tolist()]
        array, less = np.array(numbers, object).reshape(array.shape), 0
    if array.size and not least <= int(array.min()) - less <= int(array.max()) - less <= most:
        raise ValueError(f"an integer parameter must be from {least} to {most}")
    array = array.astype(dtype, order="C")
    array -= dtype(less)
    return array


def laid_out(values: Array, array: Array, parts: int = 1) -> float | tuple[Array, int]:
    """Return a parameter for Core.fill() of an array whose elements have so many `parts`."""
    if values.size == 1 and (values.dtype.kind == "f" or not values.item()):
        return float(values.item().real)
    shape = array.shape
    if parts == 1 and values.shape == shape[len(shape) - values.ndim:] and array.flags.c_contiguous:
        return np.ascontiguousarray(values), 1
    values = values.reshape((1,) * (array.ndim - values.ndim) + values.shape)
    if not array.flags.c_contiguous:
        values, shape = values.T, shape[::-1]
    if parts > 1:
        values, shape = np.ascontiguousarray(values[..., None]).view(float), (*shape, parts)
    # The library cycles through the values, and repeats each. That serves one run of axes.
    axes = [axis for axis, length in enumerate(values.shape) if length != 1] or [0]
    start, end = axes[0], axes[-1] + 1
    if values.shape[start:end] != shape[start:end]:
        values = np.broadcast_to(values, (1,) * start + shape[start:end] + values.shape[end:])
    return np.ascontiguousarray(values), math.prod(shape[end:])


def output(size: Size | None, dtype: DTypeLike, out: Array | None) -> Array:
    """Return a new array, or `out` if it has that size and dtype. Drawing checks its memory."""
    if out is None:
        return np.empty(() if size is None else size, dtype)
    if not (isinstance(out, np.ndarray) and out.dtype.isnative):
        raise ValueError("out must be an array in machine byte order")
    if out.dtype != np.dtype(dtype):
        raise TypeError(f"out holds {out.dtype}, but dtype is {np.dtype(dtype)}")
    if size is not None and np.broadcast_shapes(size) != out.shape:
        raise ValueError("size must match out.shape when used together")
    return out


def broadcast_output(size: Size | None, dtype: DTypeLike, out: Array | None,
                     *parameters: Array) -> Array:
    """Return the same, with a shape that the parameters broadcast to."""
    shape = np.broadcast(*parameters).shape
    array = output(shape if size is None and out is None else size, dtype, out)
    if shape != array.shape and np.broadcast(array, *parameters).shape != array.shape:
        raise ValueError(f"the output's shape {array.shape} does not suit the parameters' {shape}")
    return array
