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
    def source(self) -> int: ...
    def quick(self, draw: int, size: Any, dtype: Any, out: Any, /, *loc_and_scale: Any) -> Any:
        """Do all of a method's work if its arguments are plain, or else return None."""

    def fill(self, draw: int, out: Any, single: bool, /, *parameters: Any) -> Any:
        """Fill `out` with float32 if `single`, else with float64, and return it.

        A parameter is a float, or a contiguous array and how often each element is repeated.
        """

    def bind(self, capsule: object, /) -> None:
        """Have a BitGenerator's capsule give the uniform words."""

    def acquire(self, blocking: bool = True, timeout: float = -1) -> bool: ...
    def release(self) -> None: ...
    def locked(self) -> bool: ...
    def __enter__(self) -> bool: ...
    def __exit__(self, *exception: object) -> None: ...

def exp(samples: Any, dtype: Any, /) -> Any:
    """Return the exponential of a float, or an array with each sample replaced by its own."""

def has_negative(values: Any, /) -> bool:
    """Tell whether a contiguous array has a negative number, or minus zero."""
