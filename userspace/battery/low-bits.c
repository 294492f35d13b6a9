// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Do float64 samples have more bits than float32? Bits 25 to 40 after the
 * point must be uniform, a byte at a time. A widened float has few of them set.
 */
#include <math.h>

#include "probe.h"
#include "pvalue.h"

#define LOW_BYTES 2
#define BYTE_VALUES 256
#define LAST_BIT 40
/* Below this, a magnitude times 2^LAST_BIT fits an integer. */
#define MAGNITUDE_MAX 0x1p20

struct low_bits {
	uint64_t samples;
	uint64_t counts[LOW_BYTES][BYTE_VALUES];
};

static void update_f64(void *state, const struct window *window, const double *samples,
		       size_t count)
{
	struct low_bits *self = state;

	for (size_t i = 0; i < count; i++) {
		double magnitude = fabs(samples[i]);
		int64_t bits = magnitude < MAGNITUDE_MAX ? magnitude * (INT64_C(1) << LAST_BIT) : 0;

		for (int byte = 0; byte < LOW_BYTES; byte++)
			self->counts[byte][(uint8_t)(bits >> 8 * byte)]++;
	}
	self->samples += count;
}

static void report(const void *state, const struct window *window, struct battery_report *report)
{
	const struct low_bits *self = state;
	double expected = (double)self->samples / BYTE_VALUES;

	for (int byte = 0; self->samples && byte < LOW_BYTES; byte++) {
		struct battery_statistic result = { "low-bits", .expected = BYTE_VALUES - 1 };

		for (int value = 0; value < BYTE_VALUES; value++)
			result.value += pow(self->counts[byte][value] - expected, 2) / expected;
		result.p = p_chi2(result.value, result.expected);
		report_add(report, result, "bits %d to %d", LAST_BIT - 8 * byte - 7,
			   LAST_BIT - 8 * byte);
	}
}

const struct probe probe_low_bits = {
	.state_size = sizeof(struct low_bits),
	.cost = COST_HIGH,
	.update_f64 = update_f64,
	.report = report,
};
