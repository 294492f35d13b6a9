#!/bin/bash
# SPDX-License-Identifier: GPL-2.0 OR MIT
# The paper's generators and approximations; see paper.c.

exec "${BUILD:-build}/quality/paper"
