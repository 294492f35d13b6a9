# SPDX-License-Identifier: GPL-2.0 OR MIT
"""A seeded generator of any build of the shared library."""

import ctypes
from ctypes import byref, c_double, c_size_t, c_uint32, c_uint64, c_void_p

import numpy as np

VERSION = 3
DRAWS = {name: number for number, name in enumerate(
    ("interval", "integers", "permutation", "lognormal", "gamma", "chi-squared", "noncentral",
     "student-t", "beta", "dirichlet", "poisson", "binomial", "truncated"), 16)}
FORMATS = {"float32": 2, "float64": 3, "int64": 16, "uint64": 17}
# More than a struct wallace_generator has.
GENERATOR_WORDS = 1024


class Parameter(ctypes.Structure):
    _fields_ = [("value", c_double), ("values", c_void_p), ("count", c_size_t),
                ("repeat", c_size_t), ("format", c_size_t)]


class Request(ctypes.Structure):
    _fields_ = [("draw", c_uint32), ("format", c_uint32), ("flags", c_uint32),
                ("threads", c_uint32), ("parameters", Parameter * 4), ("pause", c_void_p),
                ("context", c_void_p)]


class Generator:
    """A parameter is a number or an array."""

    def __init__(self, library: ctypes.CDLL, stream: int, draw: str, dtype: str,
                 parameters: tuple) -> None:
        self.library, self.dtype, self.parameters = library, dtype, parameters
        self.state = (c_uint64 * GENERATOR_WORDS)()
        self.request = Request(DRAWS[draw], FORMATS[dtype], threads=1)
        for i, x in enumerate(parameters):
            self.request.parameters[i] = (
                Parameter(0, x.ctypes.data, len(x), 1, FORMATS[x.dtype.name])
                if isinstance(x, np.ndarray) else Parameter(x))
        self.check(library.wallace_generator_seed(self.state, VERSION, c_uint64(1),
                                                  c_uint64(stream)))

    def check(self, error: int) -> None:
        if error:
            self.library.wallace_error.restype = ctypes.c_char_p
            raise ValueError(self.library.wallace_error())

    def fill(self, calls: int, count: int) -> np.ndarray:
        """Returns a row for each call."""
        out = np.empty((calls, count), self.dtype)
        for address in range(out.ctypes.data, out.ctypes.data + out.nbytes, out.strides[0]):
            self.check(self.library.wallace_generator_fill(
                self.state, None, byref(self.request), c_void_p(address), c_size_t(count)))
        return out
