#!/bin/bash
# SPDX-License-Identifier: GPL-2.0 OR MIT
# A short run of dieharder passes the engine's streams and fails a bad generator.

exec "$(dirname "$0")/suites" short dieharder
