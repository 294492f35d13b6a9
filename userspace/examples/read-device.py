#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Reads normal samples from the device into numpy arrays, with no library."""

import numpy as np

with open("/dev/wallace_normal", "rb", buffering=0) as device:
    # A new array...
    x = np.fromfile(device, dtype=np.float32, count=1_000_000)
    # ...or one that is used again and again, which is faster.
    y = np.empty_like(x)
    device.readinto(y.data)

print(f"mean {x.mean():.4f} sigma {x.std():.4f} correlation {np.corrcoef(x, y)[0, 1]:.4f}")
