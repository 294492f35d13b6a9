// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Five seconds of white Gaussian noise at -20 dBFS. A producer thread keeps the
 * ring full, so that render() could be a real-time audio callback.
 *
 *   noise | sox -t s16 -r 48000 -c 1 - noise.wav
 */
#include <stdio.h>
#include <wallace.h>

#define RATE	48000
#define SECONDS	5
#define PERIOD	480

/* Makes no system call, so long as the producer keeps up. */
static int render(struct wallace *noise, int16_t *period)
{
	return wallace_fill(noise, period, PERIOD);
}

int main(void)
{
	struct wallace_options options = { .flags = WALLACE_PRODUCER };
	struct wallace_config config;
	int16_t period[PERIOD];
	struct wallace *noise;

	wallace_config_init(&config, WALLACE_NORMAL);
	config.format = WALLACE_S16;
	config.sigma = 32768 / 10.0;
	if (wallace_open(&noise, &config, &options))
		goto failed;
	for (int i = 0; i < SECONDS * RATE / PERIOD; i++) {
		if (render(noise, period))
			goto failed;
		if (!fwrite(period, sizeof(period), 1, stdout))
			break;
	}
	wallace_close(noise);
	return fflush(stdout) || ferror(stdout);

failed:
	fprintf(stderr, "%s\n", wallace_error());
	return 1;
}
