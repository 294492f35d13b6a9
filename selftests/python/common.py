# SPDX-License-Identifier: GPL-2.0 OR MIT
"""What several of the tests use."""

import os
import signal
import subprocess
import traceback
import warnings
from collections.abc import Callable

import numpy as np

import wallace

# Only a deadlock takes this long.
PATIENCE_S = 120


def command(distribution: str, count: int, *options: object, dtype: type = np.float64,
            seed: int = 42, version: int = 2) -> np.ndarray:
    """Return the samples that the wallace command gives."""
    form = f"{np.dtype(dtype).kind}{np.dtype(dtype).itemsize * 8}"
    words = ["wallace", "gen", distribution, "--seed", seed, "--stream-version", version,
             "--format", form, "--count", count, *options]
    done = subprocess.run(list(map(str, words)), capture_output=True, check=True)
    return np.frombuffer(done.stdout, dtype)


def mixture(rng: wallace.Generator) -> bytes:
    """Draw an odd number of samples from each stream in each dtype."""
    return b"".join(draw(size, dtype=dtype).tobytes()
                    for size, dtype in [(7, np.float32), (5, np.float64), (3, np.float32)]
                    for draw in (rng.standard_normal, rng.standard_exponential, rng.random))


def in_child(work: Callable[[], bytes]) -> bytes:
    """Return what a function returns in a forked child."""
    reader, writer = os.pipe()
    with warnings.catch_warnings():
        # Python warns of a fork beside threads, which is the very case to test.
        warnings.simplefilter("ignore", DeprecationWarning)
        child = os.fork()
    if not child:
        try:
            signal.alarm(PATIENCE_S)
            os.write(writer, work())
            os._exit(0)
        finally:
            traceback.print_exc()
            os._exit(1)
    os.close(writer)
    with open(reader, "rb") as pipe:
        result = pipe.read()
    assert os.waitpid(child, 0)[1] == 0
    return result
