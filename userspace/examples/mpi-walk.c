// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * How far does a Gaussian random walk rise? A Monte Carlo answer that is the
 * same to the bit on any number of ranks, checked against Spitzer's formula.
 *
 * Two things make it so. The work is cut into jobs that know nothing of ranks:
 * job j takes its own stretch of one seeded stream. And the jobs' sums are added
 * in the jobs' order, never rank by rank.
 *
 *   mpicc mpi-walk.c $(pkg-config --cflags --libs wallace) -lm
 *   mpirun -n 5 ./a.out [SEED [STREAM]]
 */
#include <math.h>
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <wallace.h>

#define JOBS		48
#define WALKS_PER_JOB	2000
#define STEPS		250
/* Chance alone goes this far wrong once in 5 * 10^8 runs. */
#define ERRORS_ALLOWED	6

struct sums {
	double peaks, squares;
};

static void must(int error)
{
	if (error) {
		fprintf(stderr, "%s\n", wallace_error());
		MPI_Abort(MPI_COMM_WORLD, 1);
	}
}

static struct sums run_job(struct wallace *steps, uint64_t job)
{
	struct sums sums = { 0, 0 };

	must(wallace_seek(steps, job * WALKS_PER_JOB * STEPS));
	for (int walk = 0; walk < WALKS_PER_JOB; walk++) {
		double height = 0, peak = 0;

		for (int step = 0; step < STEPS; step++) {
			height += wallace_float(steps);
			peak = height > peak ? height : peak;
		}
		sums.peaks += peak;
		sums.squares += peak * peak;
	}
	return sums;
}

static int report(const struct sums *jobs)
{
	const double walks = JOBS * WALKS_PER_JOB;
	double mean = 0, square = 0, exact = 0, error;

	for (int job = 0; job < JOBS; job++) {
		mean += jobs[job].peaks / walks;
		square += jobs[job].squares / walks;
	}
	for (int step = 1; step <= STEPS; step++)
		exact += 1 / sqrt(2 * M_PI * step);
	error = sqrt((square - mean * mean) / walks);
	printf("Monte Carlo %.4f +- %.4f (%a, %a), Spitzer %.4f\n", mean, error, mean, square,
	       exact);
	return fabs(mean - exact) > ERRORS_ALLOWED * error;
}

int main(int argc, char **argv)
{
	static struct sums mine[JOBS], all[JOBS];
	struct wallace_config config;
	struct wallace *steps;
	int rank, ranks;

	MPI_Init(&argc, &argv);
	MPI_Comm_rank(MPI_COMM_WORLD, &rank);
	MPI_Comm_size(MPI_COMM_WORLD, &ranks);

	/* Each stream number is an independent repeat of the whole experiment. */
	wallace_config_init(&config, WALLACE_NORMAL);
	config.stream_version = WALLACE_STREAM_V3;
	must(wallace_seed_text(&config, argc > 1 ? argv[1] : "1"));
	config.stream = argc > 2 ? strtoull(argv[2], NULL, 10) : 0;
	must(wallace_open(&steps, &config, NULL));
	for (int job = rank; job < JOBS; job += ranks)
		mine[job] = run_job(steps, job);
	wallace_close(steps);

	/* This only gathers: all ranks but one hold zeros for a job, so nothing is rounded. */
	MPI_Reduce(mine, all, 2 * JOBS, MPI_DOUBLE, MPI_SUM, 0, MPI_COMM_WORLD);
	MPI_Finalize();
	return rank ? 0 : report(all);
}
