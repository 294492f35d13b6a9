#!/bin/bash
# SPDX-License-Identifier: GPL-2.0 OR MIT
# The battery's p-values are uniform over many seeds. "make quality-calibration" takes more.

exec "${BUILD:-build}/quality/calibration" 200 18
