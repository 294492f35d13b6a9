// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Two timers that draw their own intervals, in hardirq context: a clock with
 * Gaussian jitter, and the arrivals of a Poisson process. Their counts are in
 * /sys/module/wallace_jitter/parameters.
 */
#include <linux/hrtimer.h>
#include <linux/module.h>
#include <wallace_kernel.h>

/* Any faster, and the machine would do little but run these timers. */
#define SHORTEST_NS (100 * NSEC_PER_USEC)
/* Periods that a late timer makes up for; beyond that it starts afresh. */
#define MOST_MISSED 100

static unsigned int period_ns = 10 * NSEC_PER_MSEC;
module_param(period_ns, uint, 0444);
MODULE_PARM_DESC(period_ns, "The mean interval of both timers");

static unsigned int jitter_ns = NSEC_PER_MSEC;
module_param(jitter_ns, uint, 0444);
MODULE_PARM_DESC(jitter_ns, "The standard deviation of the clock's ticks");

static unsigned long ticks, arrivals;
module_param(ticks, ulong, 0444);
MODULE_PARM_DESC(ticks, "How often the clock has ticked");
module_param(arrivals, ulong, 0444);
MODULE_PARM_DESC(arrivals, "How many Poisson events have arrived");

static struct hrtimer clock_timer, poisson_timer;
static ktime_t ideal_tick;

/* After a long pause, such as a virtual machine's, one interrupt must not replay every event. */
static ktime_t caught_up(ktime_t time)
{
	ktime_t now = ktime_get();

	return ktime_sub(now, time) > (s64)period_ns * MOST_MISSED ? now : time;
}

/* Each tick strays from its own ideal time, so the errors do not add up. */
static enum hrtimer_restart tick(struct hrtimer *timer)
{
	ticks++;
	ideal_tick = ktime_add_ns(caught_up(ideal_tick), period_ns);
	hrtimer_set_expires(timer, wallace_get_normal(ideal_tick, jitter_ns));
	return HRTIMER_RESTART;
}

static enum hrtimer_restart arrive(struct hrtimer *timer)
{
	ktime_t last = caught_up(hrtimer_get_expires(timer));

	arrivals++;
	hrtimer_set_expires(timer, ktime_add_ns(last, wallace_get_exponential(period_ns)));
	return HRTIMER_RESTART;
}

static int __init jitter_init(void)
{
	if (period_ns < SHORTEST_NS || jitter_ns > period_ns)
		return -EINVAL;
	ideal_tick = ktime_get();
	hrtimer_setup(&clock_timer, tick, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_HARD);
	hrtimer_setup(&poisson_timer, arrive, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_HARD);
	hrtimer_start(&clock_timer, ideal_tick, HRTIMER_MODE_ABS_HARD);
	hrtimer_start(&poisson_timer, ideal_tick, HRTIMER_MODE_ABS_HARD);
	return 0;
}

static void __exit jitter_exit(void)
{
	hrtimer_cancel(&clock_timer);
	hrtimer_cancel(&poisson_timer);
}

module_init(jitter_init);
module_exit(jitter_exit);
MODULE_DESCRIPTION("Sample user of wallace: timer jitter and Poisson arrivals");
MODULE_LICENSE("Dual MIT/GPL");
