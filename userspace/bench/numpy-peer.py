#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0 OR MIT
"""For each line "TYPE BYTES TIMES", fills an array that often and answers with a byte."""

import sys

import numpy as np

generator = np.random.default_rng(1)
for line in sys.stdin:
    kind, size, times = line.split()
    array = np.empty(int(size), np.uint8).view(kind)
    for _ in range(int(times)):
        generator.standard_normal(dtype=array.dtype, out=array)
    print(end=".", flush=True)
