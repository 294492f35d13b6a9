#!/bin/bash
# SPDX-License-Identifier: GPL-2.0 OR MIT
# Each test catches the defect that it is for; see defects.c.

exec "${BUILD:-build}/quality/defects"
