# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The generator: its seed, positions and copies. _streams.py and _draws.py have the rest."""

from __future__ import annotations

import copy
import copyreg
import functools
import io
import os
from typing import Any, Literal, overload

import numpy as np
from numpy.random import BitGenerator, RandomState

from . import _arguments, _core, _state
from ._bit_generator import SOURCES, STREAM, VERSION, Source, Wallace, agreed, takes_keywords
from ._draws import Draws
from ._seeds import Seed
from ._streams import UNIFORM

Distribution = Literal["uniform", "normal", "exponential"]

# In the order of enum wallace_distribution.
DISTRIBUTIONS = ("uniform", "normal", "exponential")
# Half of what can be saved, so that no one draws on to that.
SEEK_MAX = _state.POSITION_MAX // 2


class Generator(Draws):
    """A numpy.random.Generator that is faster, and gives the same samples on every CPU.

    Ask for ``version=3``. There, and without a seed, the common methods are wallace's own, and
    choice() and multivariate_normal() gain through them. The rarer ones are numpy's, over wallace's
    uniform stream. A seed with no version means version 2, where only random() and the normal,
    lognormal and exponential methods are wallace's.

    A seed has a normal, an exponential and a uniform stream. Each call takes the next samples of
    those that it needs, whatever its size and dtype, so none is used twice. Threads may share a
    generator. An interrupted call uses up either all of its samples or none.

    Parameters
    ----------
    seed : None, int, sequence of ints, SeedSequence or wallace.Wallace
        An integer below 2^256 means what it does to the wallace command. Without a seed the
        samples are new in each run, and in each forked, copied or unpickled generator. A bit
        generator is used as it is, and the keywords may not contradict it.
    stream : int
        Which of the seed's 2^64 independent sets of streams.
    version : 1, 2 or 3
        The stream version. The default is 2, which cannot change, and 3 is the fastest.
    threads : int
        The most that fill one large array, up to 256; 0 for one for each CPU. It changes no sample.
    source : "auto", "device" or "process"
        Where the samples are made, which changes none. "auto" is the process for a seeded
        generator, and otherwise the kernel module's device if that can be used. "device" raises
        OSError if not.
    """

    __slots__ = ("_bits",)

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

    @classmethod
    def from_seed_file(cls, path: str | bytes | os.PathLike[Any], *, stream: int = STREAM,
                       version: int = VERSION, threads: int = 1,
                       source: Source = "auto") -> Generator:
        """Return a generator with the seed in a file, as ``wallace seed`` or a container gives it.

        The keywords are the constructor's, so ask for ``version=3``. It raises OSError if the file
        cannot be read, and ValueError if it holds anything but 64 hex digits.
        """
        seed = int.from_bytes(_core.read_seed_file(os.fsencode(path)), "big")
        return cls(Wallace(seed, stream=stream, version=version, threads=threads, source=source))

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
