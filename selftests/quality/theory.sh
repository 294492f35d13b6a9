#!/bin/bash
# SPDX-License-Identifier: GPL-2.0 OR MIT
# The battery measures what theory predicts; see theory.c.

exec "${BUILD:-build}/quality/theory"
