# SPDX-License-Identifier: GPL-2.0 OR MIT
# The extension. Distributions, formats and sources are the numbers of <wallace.h>.

from typing import Any

VERSION: str

class Core:
    """The C library's generator, which is also the lock that numpy takes around uniform words."""

    def start(
        self, version: int, seed: bytes | None, stream: int, threads: int, source: int, /
    ) -> None: ...
    def restore(self, text: str, /) -> None: ...
    def fields(self) -> tuple[int, bytes | None, int, int, int, int, int, int]:
        """Return those of _state.State."""

    def seek(self, distribution: int, position: int, /) -> None: ...
    def skip(self, draw: int, format: int, count: int, /) -> None: ...
    def source(self) -> int: ...
    @property
    def version(self) -> int: ...
    @property
    def inherits(self) -> bool:
        """Whether the methods that release 1.1 left to numpy are still numpy's."""

    def quick(self, draw: int, size: Any, dtype: Any, out: Any, /, *parameters: Any) -> Any:
        """Do all of a method's work if its arguments are plain and valid, or else return None.

        Integers are int64 or those of `out`, whatever `dtype` is.
        """

    def fill(self, draw: int, out: Any, /, *parameters: Any) -> Any:
        """Fill `out`, and return it.

        A parameter is a float, or a contiguous array and how often each element is repeated.
        """

    def shuffle(self, array: Any, /) -> None:
        """Shuffle an array's memory along its first axis."""

    def shuffle_items(self, sequence: Any, /) -> None: ...

    def bind(self, capsule: object, /) -> None:
        """Have a BitGenerator's capsule give the uniform words."""

    def acquire(self, blocking: bool = True, timeout: float = -1) -> bool: ...
    def release(self) -> None: ...
    def locked(self) -> bool: ...
    def __enter__(self) -> bool: ...
    def __exit__(self, *exception: object) -> None: ...

def exp(samples: Any, dtype: Any, /) -> Any:
    """Return the exponential of a float, or an array with each sample replaced by its own."""

def read_seed_file(path: bytes, /) -> bytes: ...
def describe_jit() -> dict[str, int]:
    """Return the addresses and offsets that _numba.py needs."""

def has_negative(values: Any, /) -> bool:
    """Tell whether a contiguous array has a negative number, or minus zero."""
