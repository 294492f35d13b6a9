#!/bin/bash
# SPDX-License-Identifier: GPL-2.0 OR MIT
# The battery rejects generators with known defects, each for its own, and passes sound ones.

. selftests/quality/common.sh

# judge SAMPLES OPTION...
judge() {
	gen normal "${@:2}" | "$wallace" test --count "$1"
}

flawed() {
	generator=$BUILD/flawed/$1/wallace judge "$2"
}

pool_exponential() {
	gen exponential --method pool | "$wallace" test --distribution exponential --count 2^20
}

# The correlation of kurtosis between fastnorm's pools, each without its withheld value.
fastnorm_kurtosis() {
	gen normal --method fastnorm --count $((1023 * 16384)) | /usr/bin/python3 -c '
import sys
import numpy as np
squares = np.frombuffer(sys.stdin.buffer.read(), np.float32).reshape(-1, 1023) ** 2
kurtosis = (squares ** 2).sum(1) / squares.sum(1) ** 2
r = np.corrcoef(kurtosis[:-1], kurtosis[1:])[0, 1]
print(r)
sys.exit(0 if abs(r - (1 / 4 - 3 / 1024)) < 0.025 else 1)'
}

for method in fastnorm fastnorm2 rann4; do
	check "$method at one round fails on kurtosis" \
		ends 1 '^kurtosis-lag .* lag 1 .*FAIL' judge 2^22 --method $method
done
check "rann4 fails Wallace's test of extreme values" \
	ends 1 '^extreme-lag .*FAIL' judge 2^25 --method rann4
check "the exponential pool fails on rare values" ends 1 '^rare-lag .*FAIL' pool_exponential
check "discarding pools mends fastnorm2" ends 0 ^PASS judge 2^22 --method fastnorm2 --rounds 4
check "fastnorm's kurtosis correlation is 1/4 - 3/1024" fastnorm_kurtosis

for rounds in 1 2; do
	check "stream version 1 at --rounds $rounds fails on its envelope" \
		ends 1 '^envelope-lag .* block 4096 .*FAIL' judge 2^28 --stream-version 1 --rounds $rounds
done
check "stream version 2 with its rows not shuffled fails on its lanes' envelopes" \
	ends 1 '^lane-envelope .* block 256 .*FAIL' flawed unshuffled 2^28
check "stream version 2 with no radius fails on the variance of its lanes' energy" \
	ends 1 '^lane-variance .*FAIL' flawed no-radius 2^20

check "polar passes" ends 0 ^PASS judge 2^28 --method polar
for method in box-muller leva transformed-rejection; do
	check "$method passes" ends 0 ^PASS judge 2^23 --method $method
done
finish
