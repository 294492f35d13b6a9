# SPDX-License-Identifier: GPL-2.0 OR MIT
"""What a seed means, and which children it has. Neither may ever change.

No message quotes a seed.
"""

from __future__ import annotations

import io
import os
from collections.abc import Sequence
from typing import Any, Union

import numpy as np
from numpy.random import SeedSequence
from numpy.random.bit_generator import ISeedSequence
from numpy.typing import DTypeLike, NDArray

from . import _arguments
from ._state import SEED_BYTES, SPAWNED_MAX

Seed = Union[None, int, "np.integer[Any]", Sequence[int], "NDArray[np.integer[Any]]", ISeedSequence]
# A SeedSequence's entropy, spawn_key and pool_size. The first is None if there is no seed.
Origin = tuple[Any, tuple[int, ...], int]

SEED_WORDS = SEED_BYTES // 4
SEED_LIMIT = 256**SEED_BYTES
# SeedSequence's default.
POOL_SIZE = 4
NO_REPLAY = ("an unseeded generator cannot be replayed; give it a seed, such as "
             "secrets.randbits(128), and log that")


def read_seed(seed: Seed) -> tuple[bytes | None, Origin | None]:
    """Return the library's seed for any of numpy's, and the origin of one that is no plain number.

    An integer below 2^256 is the library's own number. As in numpy, SeedSequence(x) means x.
    """
    if seed is None:
        return None, None
    if type(seed) is int and 0 <= seed < SEED_LIMIT:
        return seed.to_bytes(SEED_BYTES, "big"), None
    if isinstance(seed, ReplaySequence):
        if seed._seed is None:
            raise ValueError(NO_REPLAY)
        return seed._seed, seed._origin
    if not isinstance(seed, ISeedSequence):
        try:
            seed = SeedSequence(seed)
        except (TypeError, ValueError) as error:
            kind = TypeError if isinstance(error, TypeError) else ValueError
            raise kind("a seed is None, a non-negative integer, a sequence of them, "
                       "a SeedSequence, or a wallace.Wallace") from None
    origin = None
    if isinstance(seed, SeedSequence):
        origin = seed.entropy, seed.spawn_key, seed.pool_size
        if (origin[1:] == ((), POOL_SIZE) and isinstance(seed.entropy, (int, np.integer))
                and int(seed.entropy) < SEED_LIMIT):
            return read_seed(int(seed.entropy))
    return seed.generate_state(SEED_WORDS).astype("<u4").tobytes(), origin


class ReplaySequence(SeedSequence):
    """A bit generator's `seed_seq`. As a seed it replays the run, stream and version included.

    Its children seed the generator's. Its `entropy`, `spawn_key` and `pool_size` make a
    SeedSequence that replays the run in the same version. Where none could, because there is no
    seed or there is a stream number, `entropy` raises io.UnsupportedOperation.
    """

    def __init__(self, seed: bytes | None, stream: int, version: int, spawned: int,
                 origin: Origin | None) -> None:
        self._seed, self._stream, self._version, self._spawned = seed, stream, version, spawned
        self._origin = origin
        entropy, key, size = origin or (int.from_bytes(seed or b"", "big"), (), POOL_SIZE)
        super().__init__(entropy if seed else 0, spawn_key=key, pool_size=size)

    @property
    def entropy(self) -> Any:  # type: ignore[override]
        """What to log."""
        if self._seed is None:
            raise io.UnsupportedOperation(NO_REPLAY)
        if self._stream:
            raise io.UnsupportedOperation("entropy alone cannot replay a generator with a stream "
                                          "number; log bit_generator.state")
        return super().entropy

    @property
    def n_children_spawned(self) -> int:  # type: ignore[override]
        """How many children there have been, of this sequence or of its generator."""
        return self._spawned

    def _parent(self, spawned: int) -> SeedSequence:
        """Without a seed it has new entropy each time, which a forked copy cannot share."""
        if self._seed is None:
            return SeedSequence(spawn_key=self.spawn_key, n_children_spawned=spawned)
        return SeedSequence(int.from_bytes(self._seed, "big"), pool_size=SEED_WORDS,
                            spawn_key=divmod(self._stream, 2**32), n_children_spawned=spawned)

    def _count(self, n_children: int) -> range:
        """Return the numbers of the next children."""
        first = self._spawned
        self._spawned += _arguments.integer("n_children", n_children, SPAWNED_MAX - first)
        return range(first, self._spawned)

    def _spawn(self, n_children: int) -> list[SeedSequence]:
        numbers = self._count(n_children)
        return self._parent(numbers.start).spawn(len(numbers))

    def spawn(self, n_children: int) -> list[SeedSequence]:  # type: ignore[override]
        """Return the seeds of the next children. From version 3 on, they keep the version."""
        children = self._spawn(n_children)
        if self._version < 3:
            return children
        return [ReplaySequence(seed, 0, self._version, 0, origin)
                for seed, origin in map(read_seed, children)]

    def generate_state(self, n_words: int, dtype: DTypeLike = np.uint32) -> Any:
        """Return words that depend on the seed and the stream number, for other generators."""
        return self._parent(0).generate_state(n_words, dtype)  # type: ignore[arg-type]

    def __repr__(self) -> str:
        if self._seed and not self._stream:
            return repr(SeedSequence(**self.state))
        return f"<{type(self).__name__} of a generator that no SeedSequence replays>"

    def __reduce__(self) -> Any:
        # As for a generator, no two without a seed pickle alike.
        arguments = self._seed, self._stream, self._version, self._spawned, self._origin
        return type(self), arguments, None if self._seed else {"_nonce": os.urandom(16)}

    def __setstate__(self, nonce: object) -> None:
        pass
