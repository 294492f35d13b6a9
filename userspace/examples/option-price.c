// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Prices a European call by Monte Carlo, reading the ring without a copy, and
 * checks the result against Black and Scholes's formula.
 *
 *   cc option-price.c $(pkg-config --cflags --libs wallace) -lm
 */
#include <math.h>
#include <stdio.h>
#include <wallace.h>

#define PATHS 4000000
/* Chance alone goes this far wrong once in 5 * 10^8 runs. */
#define ERRORS_ALLOWED 6

static const double spot = 100, strike = 105, rate = 0.03, volatility = 0.2, years = 1;

static double black_scholes(void)
{
	double spread = volatility * sqrt(years);
	double d1 = (log(spot / strike) + rate * years) / spread + spread / 2;

	return (spot * erfc(-d1 / M_SQRT2) -
		strike * exp(-rate * years) * erfc((spread - d1) / M_SQRT2)) / 2;
}

int main(void)
{
	double sum = 0, squares = 0, price, error;
	struct wallace_config config;
	struct wallace *returns;

	/* The stream itself is the log of the price's growth. */
	wallace_config_init(&config, WALLACE_NORMAL);
	config.mean = (rate - volatility * volatility / 2) * years;
	config.sigma = volatility * sqrt(years);
	if (wallace_open(&returns, &config, NULL))
		goto failed;

	for (size_t left = PATHS; left;) {
		const void *span;
		ssize_t count = wallace_acquire(returns, &span, left);
		const float *growth = span;

		if (count < 0)
			goto failed;
		for (ssize_t i = 0; i < count; i++) {
			double payoff = fmax(spot * expf(growth[i]) - strike, 0);

			sum += payoff;
			squares += payoff * payoff;
		}
		wallace_release(returns, count);
		left -= count;
	}

	price = exp(-rate * years) * sum / PATHS;
	error = exp(-rate * years) * sqrt(squares - sum * sum / PATHS) / PATHS;
	printf("Monte Carlo %.4f +- %.4f (%s), Black-Scholes %.4f\n", price, error,
	       wallace_source_of(returns) == WALLACE_SOURCE_DEVICE ? "device" : "process",
	       black_scholes());
	wallace_close(returns);
	return fabs(price - black_scholes()) > ERRORS_ALLOWED * error;

failed:
	fprintf(stderr, "%s\n", wallace_error());
	return 1;
}
