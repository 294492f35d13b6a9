// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Usage: delays OBJECT MEAN-US SIGMA-US CORRELATION
 *
 * Gives packets to the example on both CPUs in turn, and prints what is wrong with
 * their delays, or "sound". They are due far ahead, so no clock has a part in it.
 */
#include <bpf/bpf.h>
#include <bpf/libbpf.h>
#include <err.h>
#include <math.h>
#include <sched.h>
#include <stdlib.h>

#define PACKETS		65536
#define DUE_NS		(1ULL << 60)
/* Often enough that a process for each CPU would fail at a correlation of 0.9. */
#define PACKETS_A_CPU	32
/* A false alarm in 10^10, if the estimates were normal. */
#define ERRORS		6.5

static double delay_us(int program, int number)
{
	struct __sk_buff skb = { .tstamp = DUE_NS };
	char packet[64] = {};
	cpu_set_t cpu = {};

	LIBBPF_OPTS(bpf_test_run_opts, run, .data_in = packet, .data_size_in = sizeof(packet),
		    .ctx_in = &skb, .ctx_size_in = sizeof(skb),
		    .ctx_out = &skb, .ctx_size_out = sizeof(skb));

	CPU_SET(number / PACKETS_A_CPU % 2, &cpu);
	if (number % PACKETS_A_CPU == 0 && sched_setaffinity(0, sizeof(cpu), &cpu))
		err(1, "cannot change CPUs");
	if (bpf_prog_test_run_opts(program, &run))
		err(1, "cannot run the program");
	return (__s64)(skb.tstamp - DUE_NS) / 1e3;
}

/* @variance is the estimate's, times the number of packets. */
static bool near(const char *name, double estimate, double expected, double variance)
{
	if (fabs(estimate - expected) < ERRORS * sqrt(variance / PACKETS))
		return true;
	printf("%s: %g, not %g\n", name, estimate, expected);
	return false;
}

int main(int argc, char **argv)
{
	struct bpf_object *object = argc == 5 ? bpf_object__open(argv[1]) : NULL;
	double mean, sigma, rho, z, last = 0, sum = 0, squares = 0, products = 0;
	int program, negative = 0, i;
	bool sound;

	if (!object || bpf_object__load(object))
		errx(1, "cannot load the program");
	program = bpf_program__fd(bpf_object__next_program(object, NULL));
	mean = atof(argv[2]);
	sigma = atof(argv[3]);
	rho = atof(argv[4]);

	for (i = 0; i < PACKETS; i++, last = z) {
		const double delay = delay_us(program, i);

		negative += delay < 0;
		z = (delay - mean) / sigma;
		sum += z;
		squares += z * z;
		products += z * last;
	}
	/* The variances are those of an AR(1) process. */
	sound = near("mean", sum / PACKETS, 0, (1 + rho) / (1 - rho));
	sound &= near("sigma", sqrt(squares / PACKETS), 1, (1 + rho * rho) / (1 - rho * rho) / 2);
	sound &= near("correlation", products / squares, rho, 1 - rho * rho);
	if (negative)
		printf("negative: %d\n", negative);
	else if (sound)
		puts("sound");
	return 0;
}
