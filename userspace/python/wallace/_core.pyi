# SPDX-License-Identifier: GPL-2.0 OR MIT
# The extension. Distributions, formats and sources are the numbers of <wallace.h>.

from typing import Any

class Streams:
    """One generator's streams, which are also the lock that numpy takes around uniform words."""

    def restore(
        self, stream_version: int, seed: bytes | None, stream: int, uniform: int, normal: int,
        exponential: int, normal_format: int, source: int, /,
    ) -> None: ...
    def save(self) -> tuple[int, bytes | None, int, int, int, int, int]:
        """Return what restore() takes, but for the source."""

    def seek(self, distribution: int, sample: int, /) -> None: ...
    def source(self) -> int: ...
    def draw(
        self, distribution: int, out: Any, single: bool, mean: float, sigma: float, threads: int, /
    ) -> Any:
        """Fill `out` and return it, or return one sample if it is None.

        `single` means float32. Only a mean of 0 with a sigma of 1 uses `threads`.
        """

    def bind(self, capsule: object, /) -> None:
        """Have a BitGenerator's capsule give the uniform words."""

    def acquire(self) -> bool: ...
    def release(self) -> None: ...
    def __enter__(self) -> bool: ...
    def __exit__(self, *exception: object) -> None: ...

def exp(samples: Any, single: bool, /) -> Any:
    """Return the exponential of a float, or an array with each sample replaced by its own."""

def shortcut(cls: type, distribution: int, method: Any, doc: str, known: tuple[Any, ...], /) -> Any:
    """Return a method of `cls` that does what the standard_ `method` does, often faster.

    `known` has the names and types that shortcut.c lists, in its order.
    """
