# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The package's names, where Dask and others expect those of numpy.random."""

from ._generator import Generator, default_rng

__all__ = ["Generator", "default_rng"]
