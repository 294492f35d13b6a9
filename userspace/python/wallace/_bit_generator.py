# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The streams of one seed, in the shape that numpy expects of a bit generator."""

from __future__ import annotations

import functools
from collections.abc import Callable, Mapping
from typing import Any, Literal

import numpy as np
from numpy.random import SeedSequence
from numpy.random.bit_generator import SeedlessSeedSequence

from . import _arguments, _core, _state
from ._state import Seed, State

Source = Literal["auto", "device", "process"]

# In the order of enum wallace_source.
SOURCES: tuple[Source, ...] = ("auto", "device", "process")
# The library starts no more.
THREADS_MAX = 256


class Wallace(np.random.BitGenerator):
    """The bit generator of a wallace.Generator, whose arguments it takes.

    It holds the saved state, and gives numpy's own methods their uniform words.
    """

    def __init__(self, seed: Seed = None, *, stream: int = 0, version: int = 2, threads: int = 1,
                 source: Source = "auto") -> None:
        versions = _state.STREAM_VERSIONS
        state = State(versions[_arguments.choice("version", version, versions)],
                      _state.seed_bytes(seed),
                      _arguments.integer("stream", stream, _state.STREAM_MAX))
        if state.stream and state.seed is None:
            raise ValueError("only a seeded generator has a stream number")
        self._threads = _arguments.integer("threads", threads, THREADS_MAX)
        self._source = SOURCES[_arguments.choice("source", source, SOURCES)]

        # A numpy.random.Generator keeps a pointer to the streams, so they are never replaced.
        if not hasattr(self, "_streams"):
            super().__init__(SeedlessSeedSequence())  # type: ignore[arg-type]
            self._streams = _core.Streams()
            self._streams.bind(self.capsule)
        self._restore(state)
        if source == "device":
            # Streams open at their first use, but a missing device is best reported here.
            self._streams.source()

    def _restore(self, state: State) -> None:
        parent = _state.parent_sequence(state)
        self._streams.restore(*state[:-1], SOURCES.index(self._source))
        self._parent = parent

    def _save(self) -> State:
        return State(*self._streams.save(), self.seed_seq.n_children_spawned)

    @property
    def state(self) -> dict[str, Any]:
        """The saved state: a small dict that resumes exactly, in every later release.

        An unseeded generator's holds no key, and resumes with new samples. Assigning a damaged
        state raises ValueError and changes nothing.
        """
        return _state.encode(self._save())

    @state.setter
    def state(self, saved: Mapping[str, Any]) -> None:
        self._restore(_state.decode(saved))

    @property
    def lock(self) -> _core.Streams:  # type: ignore[override]
        """The lock to hold while using the uniform words."""
        return self._streams

    @property
    def seed_seq(self) -> SeedSequence:
        """The SeedSequence whose children seed this generator's.

        Without a seed it is a new one each time, since a forked copy would share one that was kept.
        """
        return self._parent or SeedSequence()

    # The name by which scipy spawns.
    _seed_seq = seed_seq

    def _spawn(self, kind: Callable[..., Any], n_children: int) -> list[Any]:
        with self.lock:
            state = self._save()
            count = _arguments.integer("n_children", n_children, _state.SPAWNED_MAX - state.spawned)
            seeds = self._parent.spawn(count) if self._parent else [None] * count
        return [kind(seed, version=state.stream_version, threads=self._threads, source=self._source)
                for seed in seeds]

    def spawn(self, n_children: int) -> list[Wallace]:
        """Return new, independent bit generators, as Generator.spawn() does."""
        return self._spawn(type(self), n_children)

    def random_raw(self, size: Any = None, output: Any = True) -> Any:
        """Return 64-bit integers, each made of two uniform words with the low one first."""
        # The base class takes only a lock of its own.
        with self.lock:
            return super().random_raw(size, output)

    def _reduce(self, kind: Callable[..., object]) -> Any:
        """The settings are no part of the state, since they change no sample."""
        make = functools.partial(kind, threads=self._threads, source=self._source)
        return make, (None,), self.state

    def __reduce__(self) -> Any:
        return self._reduce(type(self))

    def __getstate__(self) -> Any:
        return self.state

    def __setstate__(self, saved: Any) -> None:
        self.state = saved
