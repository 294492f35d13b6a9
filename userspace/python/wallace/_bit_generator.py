# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The C library's generator, in the shape that numpy expects of a bit generator."""

from __future__ import annotations

import functools
import inspect
import os
from collections.abc import Callable, Mapping
from typing import Any, Literal

import numpy as np
from numpy.random import SeedSequence
from numpy.random.bit_generator import ISeedSequence, ISpawnableSeedSequence, SeedlessSeedSequence

from . import _arguments, _core, _state
from ._seeds import POOL_SIZE, ReplaySequence, Seed, read_seed
from ._state import State

Source = Literal["auto", "device", "process"]

# In the order of enum wallace_source.
SOURCES: tuple[Source, ...] = ("auto", "device", "process")
# The library starts no more.
THREADS_MAX = 256
SEEDLESS: Any = SeedlessSeedSequence()


class Default(int):
    """A keyword's default, which gives way where the seed has a stream number and version."""


STREAM, VERSION = Default(0), Default(2)


def agreed(name: str, given: Any, default: Any, held: Any) -> Any:
    """Return what the seed holds for a keyword, unless the caller has asked for something else."""
    if given is not default and given != held:
        raise ValueError(f"{name} is {given!r}, but the seed that was passed has {held!r}")
    return held


@functools.lru_cache
def takes_keywords(kind: type) -> bool:
    """Tell a subclass with our constructor from one with numpy's, which has one argument."""
    try:
        inspect.signature(kind.__init__).bind(  # type: ignore[misc]
            None, None, version=None, threads=None, source=None)
    except TypeError:
        return False
    return True


class Wallace(np.random.BitGenerator):
    """The bit generator of a wallace.Generator, whose arguments it takes.

    It holds the saved state, and gives numpy's own methods their uniform words.
    """

    def __init__(self, seed: Seed = None, *, stream: int = STREAM, version: int = VERSION,
                 threads: int = 1, source: Source = "auto") -> None:
        if isinstance(seed, ReplaySequence):
            stream = agreed("stream", stream, STREAM, seed._stream)
            version = agreed("version", version, VERSION, seed._version)
        number, origin = read_seed(seed)
        # To check the defaults too would take a tenth of the time of a new generator.
        if version is not VERSION:
            versions = _state.STREAM_VERSIONS
            version = versions[_arguments.choice("version", version, versions)]
        if stream is not STREAM:
            stream = _arguments.integer("stream", stream, _state.STREAM_MAX)
        if stream and number is None:
            raise ValueError("only a seeded generator has a stream number")
        if type(threads) is not int or threads != 1:
            threads = _arguments.integer("threads", threads, THREADS_MAX)
        place = _arguments.choice("source", source, SOURCES)

        # A numpy.random.Generator keeps a pointer to the core, so that is never replaced.
        if "_core" not in self.__dict__:
            super().__init__(SEEDLESS)
            self._core = _core.Core()
            self._core.bind(self.capsule)
        self._core.start(version, number, stream, threads, place)
        self._threads, self._source, self._origin = threads, SOURCES[place], origin
        # It is made when it is asked for, unless it is of a kind that only spawns for itself.
        self._sequence: Any = None
        if not (origin or type(seed) is int or isinstance(seed, SeedSequence)):
            self._sequence = seed if isinstance(seed, ISeedSequence) else None
        if source == "device":
            # Streams open at their first use, but a missing device is best reported here.
            self._core.source()

    def _save(self) -> State:
        state = State(*self._core.fields())
        if state.seed and isinstance(self._sequence, ReplaySequence):
            return State(*state[:-1], self._sequence.n_children_spawned)
        return state

    @property
    def state(self) -> dict[str, Any]:
        """The saved state: a small dict that resumes exactly, in every later release.

        An unseeded generator's holds no key, and resumes with new samples. Assigning a damaged
        state raises ValueError and changes nothing.
        """
        return _state.encode(self._save())

    @state.setter
    def state(self, saved: Mapping[str, Any]) -> None:
        self.text = _state.as_text(_state.decode(saved))

    @property
    def text(self) -> str:
        """The same state as one line of text, which C, C++ and Fortran read and write too."""
        return _state.as_text(self._save())

    @text.setter
    def text(self, saved: str) -> None:
        with self._core:
            before = self._origin and self._core.fields()[1]
            self._core.restore(saved)
            self._sequence = None
            if self._origin and self._core.fields()[1] != before:
                self._origin = None

    @property
    def lock(self) -> _core.Core:  # type: ignore[override]
        """The lock to hold while using the uniform words."""
        return self._core

    @property
    def seed_seq(self) -> Any:
        """A ReplaySequence, which replays the run or refuses, and seeds the children."""
        with self._core:
            if self._sequence is None:
                state = State(*self._core.fields())
                self._sequence = ReplaySequence(state.seed, state.stream, state.stream_version,
                                                state.spawned, self._origin)
            return self._sequence

    # The name by which scipy and Dask spawn.
    _seed_seq = seed_seq

    def _spawn(self, n_children: int, make: Callable[..., Any]) -> list[Any]:
        """Return what `make` makes of each child's seed and settings."""
        with self._core:
            sequence, version = self.seed_seq, self._core.version
            if not issubclass(type(sequence), ISpawnableSeedSequence):
                raise TypeError("The underlying SeedSequence does not implement spawning.")
            ours = isinstance(sequence, ReplaySequence)
            unseeded = ours and sequence._seed is None
            spawn = sequence._count if unseeded else sequence._spawn if ours else sequence.spawn
            seeds = spawn(n_children)
        children = [make(None if unseeded else seed, version=version, threads=self._threads,
                         source=self._source) for seed in seeds]
        for child, number in zip(children, seeds if unseeded else ()):
            getattr(child, "_bits", child)._origin = None, (*sequence.spawn_key, number), POOL_SIZE
        return children

    def spawn(self, n_children: int) -> list[Wallace]:
        """Return new, independent bit generators, as Generator.spawn() does."""
        kind = type(self)
        return self._spawn(n_children, kind if takes_keywords(kind) else
                           lambda seed, **settings: kind(seed)._adopt(**settings))

    def _adopt(self, version: int, threads: int, source: Source) -> Wallace:
        """Give a new bit generator the settings that its constructor had no keywords for."""
        _, seed, stream, *_ = self._core.fields()
        self._core.start(version, seed, stream, threads, SOURCES.index(source))
        self._threads, self._source, self._sequence = threads, source, None
        return self

    def random_raw(self, size: Any = None, output: Any = True) -> Any:
        """Return 64-bit integers, each made of two uniform words with the low one first."""
        # The base class takes only a lock of its own.
        with self._core:
            return super().random_raw(size, output)

    def __reduce__(self) -> Any:
        # numpy before 2.0 calls the first of these with the first of the second.
        make = functools.partial(Wallace, threads=self._threads, source=self._source)
        if type(self) is not Wallace:
            make = functools.partial(_revive, type(self), **make.keywords)
        return make, (None,), self.__getstate__()

    def __getstate__(self) -> Any:
        saved = self.state
        if self._origin:
            saved["origin"] = self._origin
        if saved["state"]["seed"] is None:
            # Dask and joblib take tasks whose arguments pickle alike for one task.
            saved["nonce"] = os.urandom(16)
        if added := vars(self).keys() - _OURS:
            saved["attributes"] = {name: vars(self)[name] for name in sorted(added)}
        return saved

    def __setstate__(self, saved: Any) -> None:
        self.state = saved
        self._origin = saved.get("origin")
        vars(self).update(saved.get("attributes", {}))


_OURS = frozenset(vars(Wallace(0)))


def _revive(kind: type[Wallace], seed: None, **settings: Any) -> Wallace:
    """Make a subclass's instance without its constructor, whose arguments are not known."""
    bits = kind.__new__(kind)
    Wallace.__init__(bits, seed, **settings)
    return bits
