#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Prints the mean squared displacement of random walks, from the seed that a container was given.

Usage: seeded-walk.py [SEED-FILE]
"""

import math
import sys

import wallace

WALKS, STEPS = 1000, 100


def main(seed_file: str = "/run/wallace/seed") -> None:
    rng = wallace.Generator.from_seed_file(seed_file, version=3)
    ends = rng.standard_normal((WALKS, STEPS)).sum(axis=1)
    print(f"{math.fsum(ends * ends) / WALKS:.17g}")


if __name__ == "__main__":
    main(*sys.argv[1:])
