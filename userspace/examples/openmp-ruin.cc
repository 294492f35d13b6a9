// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * How likely is an insurer's ruin? A Monte Carlo answer that is the same to the bit
 * on any number of threads, checked against Cramér and Lundberg's formula.
 *
 * Job j takes stream j of one seed, whichever thread runs it, so it may use any
 * number of samples. The jobs' sums are added in the jobs' order, which an OpenMP
 * reduction would not do.
 *
 *   c++ -O2 -fopenmp openmp-ruin.cc $(pkg-config --cflags --libs wallace)
 */
#include <cmath>
#include <cstdio>
#include <vector>
#include <wallace.hpp>

namespace {

const std::uint64_t seed = 42;
const int jobs = 32, lives_per_job = 2000;
/* Claims come once a year and cost 1, on average. */
const double capital = 5, premium = 1.25;
/* From this much capital, ruin has a chance of 5 * 10^-6. */
const double safety = 60;
/* Chance alone goes this far wrong once in 5 * 10^8 runs. */
const double errors_allowed = 6;

struct sums {
	double ruins, debts;
};

sums run_job(int job)
{
	wallace_rng::generator g(wallace_rng::stream_version::v3, seed, job);
	wallace_rng::exponential_distribution<double> years, claim;
	sums result = { 0, 0 };

	for (int life = 0; life < lives_per_job; life++) {
		double money = capital;

		while (money >= 0 && money < safety) {
			money += premium * years(g);
			money -= claim(g);
		}
		if (money < 0) {
			result.ruins++;
			result.debts -= money;
		}
	}
	return result;
}

} // namespace

int main()
{
	const double lives = jobs * lives_per_job;
	const double exact = std::exp((1 / premium - 1) * capital) / premium;
	const double error = std::sqrt(exact * (1 - exact) / lives);
	std::vector<sums> results(jobs);
	sums total = { 0, 0 };

#pragma omp parallel for schedule(dynamic)
	for (int job = 0; job < jobs; job++)
		results[job] = run_job(job);
	for (const sums &result : results) {
		total.ruins += result.ruins;
		total.debts += result.debts;
	}
	std::printf("Monte Carlo %.4f +- %.4f (mean debt %a), Cramér-Lundberg %.4f\n",
		    total.ruins / lives, error, total.debts / total.ruins, exact);
	return std::fabs(total.ruins / lives - exact) > errors_allowed * error;
}
