# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Fast random samples for numpy, the same on every CPU.

>>> import wallace
>>> rng = wallace.default_rng(42, version=3)
>>> rng.standard_normal((2, 3)).shape
(2, 3)

Unseeded samples come from the wallace kernel module where it is loaded, and all others from the
same engine within the process. They are not fit for secrets.
"""

# Dask takes a bit generator's package for an array library, and looks there for these two.
from numpy import arange  # noqa: F401

from . import random  # noqa: F401
from ._bit_generator import Wallace, _revive
from ._core import VERSION as __version__  # noqa: F401
from ._generator import Generator, default_rng
from ._seeds import ReplaySequence

__all__ = ["Generator", "ReplaySequence", "Wallace", "default_rng"]

# A pickle has these names, and has to outlive those of the private modules.
Generator.__module__ = ReplaySequence.__module__ = __name__
Wallace.__module__ = _revive.__module__ = __name__
