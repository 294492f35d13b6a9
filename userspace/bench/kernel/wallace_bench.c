// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Write "NAME COUNT" to the parameter "run", and that call of the kernel API is made so many times. */
#include <linux/module.h>
#include <linux/random.h>

#include "wallace_kernel.h"

/* Some tens of milliseconds, in which nothing else runs. */
#define COUNT_MAX (1 << 20)

static u8 page[4096];

/* Leaves the count at zero if this is the function that was named. */
#define TRY(function, ...) do {				\
	if (!strcmp(name, #function))			\
		for (; count; count--)			\
			function(__VA_ARGS__);		\
} while (0)

static int run(const char *text, const struct kernel_param *parameter)
{
	unsigned int count;
	char name[32];

	if (sscanf(text, "%31s %u", name, &count) != 2 || count > COUNT_MAX)
		return -EINVAL;
	TRY(wallace_get_u32);
	TRY(wallace_get_normal, 0, 1000);
	TRY(wallace_get_exponential, 1000);
	TRY(get_random_u32);
	count = DIV_ROUND_UP(count, sizeof(page) / sizeof(u32));
	TRY(wallace_get_bytes, page, sizeof(page));
	TRY(get_random_bytes, page, sizeof(page));
	return count ? -EINVAL : 0;
}
module_param_call(run, run, NULL, NULL, 0200);

MODULE_DESCRIPTION("Calls wallace's kernel API for its benchmark");
MODULE_LICENSE("Dual MIT/GPL");
