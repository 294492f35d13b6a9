# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The generator, and the methods in which it differs from numpy's."""

from __future__ import annotations

import copy
import copyreg
import functools
import io
import math
from typing import Any, Literal, Union, overload

import numpy as np
from numpy.random import BitGenerator, RandomState
from numpy.typing import ArrayLike, DTypeLike

from . import _arguments, _core, _state
from ._arguments import Array, Size, is_single, laid_out
from ._bit_generator import SOURCES, STREAM, VERSION, Source, Wallace, agreed, takes_keywords
from ._seeds import Seed

Distribution = Literal["uniform", "normal", "exponential"]
Real = Union[float, "np.floating[Any]", "np.integer[Any]"]

# In the order of enum wallace_distribution.
DISTRIBUTIONS = ("uniform", "normal", "exponential")
UNIFORM, NORMAL, EXPONENTIAL = 1, 2, 3
# Half of what can be saved, so that no one draws on to that.
SEEK_MAX = _state.POSITION_MAX // 2
REALS = (float, int, np.floating, np.integer)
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
    seed : None, int, sequence of ints, SeedSequence or wallace.Wallace
        An integer below 2^256 means what it does to the wallace command. Without a seed the
        samples are new in each run, and in each forked, copied or unpickled generator. A bit
        generator is used as it is, and the keywords may not contradict it.
    stream : int
        Which of the seed's 2^64 independent sets of streams.
    version : 1 or 2
        The stream version.
    threads : int
        The most that fill one large array, up to 256; 0 for one for each CPU. It changes no sample.
    source : "auto", "device" or "process"
        Where the samples are made, which changes none. "auto" is the process for a seeded
        generator, and otherwise the kernel module's device if that can be used. "device" raises
        OSError if not.
    """

    __slots__ = ("_bits", "_core")

    def __init__(self, seed: Seed | Wallace = None, *, stream: int = STREAM, version: int = VERSION,
                 threads: int = 1, source: Source = "auto") -> None:
        if isinstance(seed, Wallace):
            held_version, _, held_stream, *_ = seed._core.fields()
            agreed("stream", stream, STREAM, held_stream)
            agreed("version", version, VERSION, held_version)
            agreed("threads", seed._threads if threads == 1 else threads, None, seed._threads)
            agreed("source", seed._source if source == "auto" else source, None, seed._source)
        else:
            seed = Wallace(seed, stream=stream, version=version, threads=threads, source=source)
        self._bits, self._core = seed, seed._core
        super().__init__(seed)

    def _draw(self, draw: int, size: Size | None, dtype: DTypeLike, out: Array | None,
              loc: ArrayLike = 0.0, scale: ArrayLike = 1.0, scale_name: str = "scale") -> Any:
        """Return loc + scale * x, where the arguments are too much for Core.quick()."""
        single = is_single(dtype)
        if type(loc) is type(scale) is float and scale > 0.0:
            return self._core.fill(draw, _arguments.output(size, dtype, out), single, loc, scale)
        loc, scale = _arguments.parameter(loc, out), _spread(scale_name, scale, out)
        array = _arguments.broadcast_output(size, dtype, out, loc, scale)
        self._core.fill(draw, array, single, laid_out(loc, array), laid_out(scale, array))
        return array.item() if size is None and out is None and not array.ndim else array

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
        return self._draw(NORMAL, size, dtype, out) if x is None else x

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
        return self._draw(NORMAL, size, dtype, out, loc, scale) if x is None else x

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
        x = self._core.quick(NORMAL, size, dtype, out, mean, sigma)
        if x is None:
            x = self._draw(NORMAL, size, dtype, out, mean, sigma, "sigma")
        return _core.exp(x, dtype)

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
        if isinstance(loc, REALS) and isinstance(scale, REALS) and loc == 0 and float(scale) > 0.0:
            array = _arguments.output(size, dtype, out)
            self._core.fill(NORMAL, array, single, 0.0, float(scale) * SQRT_HALF)
        else:
            loc = _arguments.parameter(loc, out, complex)
            scale = np.asarray(_spread("scale", scale, out).astype(float) * SQRT_HALF)
            array = _arguments.broadcast_output(size, dtype, out, loc, scale)
            self._core.fill(NORMAL, array, single, laid_out(loc, array, 2),
                            laid_out(scale, array, 2))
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
        return self._draw(EXPONENTIAL, size, dtype, out) if x is None else x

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
        return self._draw(EXPONENTIAL, size, dtype, out, 0.0, scale) if x is None else x

    @property
    def source(self) -> Source:
        """Where the normal samples are made: "device" or "process"."""
        return SOURCES[self._core.source()]

    def _seekable(self, distribution: Distribution) -> int:
        number = UNIFORM + _arguments.choice("distribution", distribution, DISTRIBUTIONS)
        if self._core.fields()[1] is None:
            raise io.UnsupportedOperation("only a seeded generator has a position")
        return number

    def tell(self, distribution: Distribution = "normal") -> int:
        """Return the number of a seeded stream's next sample; see seek()."""
        self._seekable(distribution)
        return int(getattr(_state.State(*self._core.fields()), distribution))

    def seek(self, sample: int, distribution: Distribution = "normal") -> None:
        """Move a seeded stream to any sample up to 2^58, in constant time.

        The "uniform" stream is counted in 32-bit words, of which a float64 takes two. Version 1
        numbers its float32 and float64 normal samples differently: there, seek() counts in the
        dtype that is drawn next, and tell() in the one that was drawn last.
        """
        number = self._seekable(distribution)
        self._core.seek(number, _arguments.integer("sample", sample, SEEK_MAX))

    def spawn(self, n_children: int) -> list[Generator]:  # type: ignore[override]
        """Return new generators, independent of this one, of each other and of any `stream`.

        They depend only on the seed, the stream number and how many were spawned before, and keep
        the version, threads and source. Those of an unseeded generator are unseeded.
        """
        kind: Any = type(self)
        if takes_keywords(kind) and (kind is not Generator or type(self._bits) is Wallace):
            return self._bits._spawn(n_children, kind)
        return [kind(bits) for bits in self._bits.spawn(n_children)]

    def copy(self) -> Generator:
        """Return a generator that goes on from here by itself, with the same samples if seeded."""
        return copy.copy(self)

    def _reduce(self, bits: Wallace) -> Any:
        """The bit generator is saved as an object, so that others who hold it keep their link."""
        kind: Any = type(self)
        if not takes_keywords(kind):
            state = bits, getattr(self, "__dict__", None)
            return copyreg.__newobj__, (kind,), state  # type: ignore[attr-defined]
        make = functools.partial(kind, threads=bits._threads, source=bits._source)
        return (make, (bits,), None) if kind is Generator else (make, (None,), (bits, None))

    def __copy__(self) -> Generator:
        make, arguments, state = self._reduce(copy.copy(self._bits))
        other: Generator = make(*arguments)
        if state:
            Generator.__setstate__(other, state)
        return other

    def __reduce__(self) -> Any:
        return self._reduce(self._bits)

    def __getstate__(self) -> Any:
        return self._bits.state

    def __setstate__(self, saved: Any) -> None:
        if isinstance(saved, tuple) and saved and isinstance(saved[0], Wallace):
            Generator.__init__(self, saved[0])
            getattr(self, "__dict__", {}).update(saved[1] or ())
        else:
            self._bits.state = saved


def _spread(name: str, value: ArrayLike, out: object) -> Array:
    """Return a parameter that may not be negative."""
    array = _arguments.parameter(value, out)
    if _core.has_negative(array if array.flags.c_contiguous else array.T):
        raise ValueError(f"{name} < 0")
    return array


@overload
def default_rng(seed: Seed | Wallace | Generator = None, *, stream: int = ..., version: int = ...,
                threads: int = ..., source: Source = ...) -> Generator: ...
@overload
def default_rng(seed: BitGenerator | RandomState) -> np.random.Generator: ...
def default_rng(seed: Any = None, **keywords: Any) -> np.random.Generator:
    """Return ``Generator(seed, **keywords)``, or `seed` itself if it is a wallace.Generator.

    As in numpy, a bit generator or a RandomState is wrapped. If its bits are not wallace's, the
    result is a numpy.random.Generator.
    """
    if type(seed) is int:
        return Generator(seed, **keywords)
    if isinstance(seed, Generator) and not keywords:
        return seed
    if isinstance(seed, (np.random.Generator, BitGenerator, RandomState)):
        bits: Any = getattr(seed, "_bit_generator", seed)
        if isinstance(bits, Wallace):
            rng = Generator(bits, **keywords)
            return seed if isinstance(seed, Generator) else rng
        if not keywords and not isinstance(seed, np.random.Generator):
            return np.random.Generator(bits)
    return Generator(seed, **keywords)
