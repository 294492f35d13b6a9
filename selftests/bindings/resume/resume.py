# SPDX-License-Identifier: GPL-2.0 OR MIT
"""With a stream version as its argument, it only writes a state to start from."""

import sys

import wallace

if sys.argv[1:]:
    rng = wallace.Generator([1, 2], stream=2**64 - 1, version=int(sys.argv[1]))
    rng.standard_normal(1001, "f4"), rng.random(3, "f4"), rng.spawn(2)
else:
    rng = wallace.Generator()
    rng.bit_generator.text = input()
    samples = rng.random(), rng.normal(), rng.exponential(dtype="f4")
    print(*(f"{x + 10:.15f}" for x in samples))
print(rng.bit_generator.text)
