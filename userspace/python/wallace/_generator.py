# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The generator, and the methods in which it differs from numpy's."""

from __future__ import annotations

import copy
import inspect
import io
import math
from typing import Any, Literal, Union, overload

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from . import _arguments, _core, _state
from ._arguments import Array, Size, is_single
from ._bit_generator import SOURCES, Source, Wallace
from ._state import Seed

Distribution = Literal["uniform", "normal", "exponential"]
Real = Union[float, "np.floating[Any]", "np.integer[Any]"]

# In the order of enum wallace_distribution.
DISTRIBUTIONS = ("uniform", "normal", "exponential")
UNIFORM, NORMAL, EXPONENTIAL = 1, 2, 3
# Half of what can be saved, so that no one draws on to that.
SEEK_MAX = _state.POSITION_MAX // 2
REALS = (float, int, np.floating, np.integer)
# The library scales only by what is finite in the samples' format.
FLOAT32_MAX = float(np.finfo(np.float32).max)
SQRT_HALF = math.sqrt(0.5)


class Generator(np.random.Generator):
    """A numpy.random.Generator with fast normal and exponential samples.

    Only standard_normal, normal, lognormal, complex_normal, standard_exponential and exponential
    are faster, and what calls them. The other methods are numpy's own over wallace's uniform
    stream. They are no faster than numpy's, and random() is slower.

    A seed has a normal, an exponential and a uniform stream. Each call takes the next samples of
    one, whatever its size and dtype, so none is used twice. Threads may share a generator. An
    interrupted call uses up either all of its samples or none.

    Parameters
    ----------
    seed : None, int, sequence of ints or SeedSequence
        An integer below 2^256 means what it does to the wallace command. Without a seed the
        samples are new in each run, and in each forked, copied or unpickled generator.
    stream : int
        Which of the seed's 2^64 independent sets of streams.
    version : 1 or 2
        The stream version.
    threads : int
        The most that fill one large array, up to 256; 0 for one for each CPU. It changes no sample.
    source : "auto", "device" or "process"
        Where the samples are made, which changes none. "auto" is the kernel module's device if
        that can be used. "device" raises OSError if not.
    """

    __slots__ = ("_bits", "_streams", "_threads")

    def __init__(self, seed: Seed = None, *, stream: int = 0, version: int = 2, threads: int = 1,
                 source: Source = "auto") -> None:
        self._bits = Wallace(seed, stream=stream, version=version, threads=threads, source=source)
        self._streams = self._bits._streams
        self._threads = self._bits._threads
        super().__init__(self._bits)

    def _draw(self, distribution: int, loc: ArrayLike, scale: ArrayLike, size: Size | None,
              dtype: DTypeLike, out: Array | None, scale_name: str = "scale") -> Any:
        """Return loc + scale * x, with the same bits whether the library or numpy computes it."""
        single = is_single(dtype)
        one = size is None and out is None
        if isinstance(loc, REALS) and isinstance(scale, REALS) and (one or self._threads == 1):
            loc, scale = float(loc), float(scale)
            signed = scale or math.copysign(1.0, scale)  # numpy refuses minus zero
            if 0.0 < signed < FLOAT32_MAX and -FLOAT32_MAX < loc < FLOAT32_MAX:
                array = None if one else _arguments.output(size, dtype, out)
                return self._streams.draw(distribution, array, single, loc, scale, 1)

        loc, scale = _arguments.parameter(loc, out), _arguments.spread(scale_name, scale, out)
        array = _arguments.broadcast_output(size, dtype, out, loc, scale)
        self._streams.draw(distribution, array, single, 0.0, 1.0, self._threads)
        _rescale(array, loc, scale)
        return array.item() if one and not array.ndim else array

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
        single = is_single(dtype)
        if size is not None or out is not None:
            out = _arguments.output(size, dtype, out)
        return self._streams.draw(NORMAL, out, single, 0.0, 1.0, self._threads)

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
        return self._draw(NORMAL, loc, scale, size, dtype, out)

    @overload  # type: ignore[override]
    def lognormal(self, mean: Real = 0.0, sigma: Real = 1.0, size: None = None,
                  dtype: DTypeLike = ..., out: None = None) -> float: ...
    @overload
    def lognormal(self, mean: ArrayLike = 0.0, sigma: ArrayLike = 1.0, size: Size | None = None,
                  dtype: DTypeLike = ..., out: Array | None = None) -> Array: ...
    def lognormal(self, mean: ArrayLike = 0.0, sigma: ArrayLike = 1.0, size: Size | None = None,
                  dtype: DTypeLike = np.float64, out: Array | None = None) -> Any:
        """Draw ``exp(normal(mean, sigma))``.

        As in numpy, exp is the C library's, whose last bit may differ between machines.
        """
        normal = self._draw(NORMAL, mean, sigma, size, dtype, out, "sigma")
        return _core.exp(normal, is_single(dtype))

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
        single = is_single(dtype, np.complex64, np.complex128)
        if (isinstance(loc, REALS) and isinstance(scale, REALS) and self._threads == 1
                and loc == 0 and 0.0 < float(scale) < FLOAT32_MAX):
            array = _arguments.output(size, dtype, out)
            self._streams.draw(NORMAL, array, single, 0.0, float(scale) * SQRT_HALF, 1)
        else:
            loc = _arguments.parameter(loc, out, complex)
            scale = _arguments.spread("scale", scale, out) * SQRT_HALF
            array = _arguments.broadcast_output(size, dtype, out, loc, scale)
            self._streams.draw(NORMAL, array, single, 0.0, 1.0, self._threads)
            _rescale(array.real, loc.real, scale)
            _rescale(array.imag, loc.imag, scale)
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
        single = is_single(dtype)
        if size is not None or out is not None:
            out = _arguments.output(size, dtype, out)
        return self._streams.draw(EXPONENTIAL, out, single, 0.0, 1.0, self._threads)

    @overload  # type: ignore[override]
    def exponential(self, scale: Real = 1.0, size: None = None, dtype: DTypeLike = ...,
                    out: None = None) -> float: ...
    @overload
    def exponential(self, scale: ArrayLike = 1.0, size: Size | None = None, dtype: DTypeLike = ...,
                    out: Array | None = None) -> Array: ...
    def exponential(self, scale: ArrayLike = 1.0, size: Size | None = None,
                    dtype: DTypeLike = np.float64, out: Array | None = None) -> Any:
        """Draw ``scale * standard_exponential()``. The arguments are as for normal()."""
        return self._draw(EXPONENTIAL, 0.0, scale, size, dtype, out)

    @property
    def source(self) -> Source:
        """Where the normal samples are made: "device" or "process"."""
        return SOURCES[self._streams.source()]

    def _seekable(self, distribution: Distribution) -> int:
        number = UNIFORM + _arguments.choice("distribution", distribution, DISTRIBUTIONS)
        if self._bits._parent is None:
            raise io.UnsupportedOperation("only a seeded generator has a position")
        return number

    def tell(self, distribution: Distribution = "normal") -> int:
        """Return the number of a seeded stream's next sample; see seek()."""
        self._seekable(distribution)
        return int(getattr(self._bits._save(), distribution))

    def seek(self, sample: int, distribution: Distribution = "normal") -> None:
        """Move a seeded stream to any sample up to 2^58, in constant time.

        The "uniform" stream is counted in 32-bit words, of which a float64 takes two. Version 1
        numbers its float32 and float64 normal samples differently: there, seek() counts in the
        dtype that is drawn next, and tell() in the one that was drawn last.
        """
        number = self._seekable(distribution)
        self._streams.seek(number, _arguments.integer("sample", sample, SEEK_MAX))

    def spawn(self, n_children: int) -> list[Generator]:  # type: ignore[override]
        """Return new generators, independent of this one, of each other and of any `stream`.

        They depend only on the seed, the stream number and how many were spawned before, and keep
        the version, threads and source. Those of an unseeded generator are unseeded.
        """
        return self._bits._spawn(type(self), n_children)

    def copy(self) -> Generator:
        """Return a generator that goes on from here by itself, with the same samples if seeded."""
        return copy.copy(self)

    def __reduce__(self) -> Any:
        return self._bits._reduce(type(self))

    def __getstate__(self) -> Any:
        return self._bits.state

    def __setstate__(self, saved: Any) -> None:
        self._bits.state = saved


def _add_shortcut(distribution: int, method: Any, parameters: str) -> None:
    """Put the extension's shortcut in front of a standard_ method. help() shows `parameters`."""
    doc = f"{method.__name__}($self, {parameters})\n--\n\n{inspect.getdoc(method)}"
    known = ("dtype", "out", "_streams", "_threads", np.ndarray, np.float64, np.float32,
             np.dtype(np.float64), np.dtype(np.float32))
    setattr(Generator, method.__name__, _core.shortcut(Generator, distribution, method, doc, known))


_add_shortcut(NORMAL, Generator.standard_normal, "size=None, dtype='float64', out=None")
_add_shortcut(EXPONENTIAL, Generator.standard_exponential,
              "size=None, dtype='float64', method='zig', out=None")


def _rescale(array: Array, loc: Array, scale: Array) -> None:
    """Do in place what wallace_fill_scaled() does. Like numpy's own draws, it never warns."""
    array = np.asarray(array)
    with np.errstate(all="ignore"):
        array *= scale.astype(array.dtype, copy=False)
        array += loc.astype(array.dtype, copy=False)


def default_rng(seed: Seed | Generator = None) -> Generator:
    """Return ``Generator(seed)``, or `seed` itself if it is a wallace.Generator."""
    return seed if isinstance(seed, Generator) else Generator(seed)
