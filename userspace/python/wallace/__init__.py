# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Fast normal and exponential samples for numpy, the same on every CPU.

>>> import wallace
>>> rng = wallace.default_rng(42)
>>> rng.standard_normal((2, 3)).shape
(2, 3)

The samples come from the wallace kernel module where it is loaded, and otherwise from the same
engine within the process. They are not fit for secrets.
"""

from ._bit_generator import Wallace
from ._generator import Generator, default_rng

__all__ = ["Generator", "Wallace", "default_rng"]

# A pickle names its class, and has to outlive the names of the private modules.
Generator.__module__ = Wallace.__module__ = __name__
