// SPDX-License-Identifier: GPL-2.0 OR MIT
/* A hardware generator that serves a script of bytes, round and round, to wallace alone. */
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/hw_random.h>
#include <linux/module.h>
#include <linux/sched/signal.h>

static u8 bytes[2000];
static unsigned int length;

static unsigned int served;
module_param(served, uint, 0444);
MODULE_PARM_DESC(served, "Bytes read since the script was set");

static int most = INT_MAX;
module_param(most, int, 0644);
MODULE_PARM_DESC(most, "Bytes a read at most; 0 stalls, and a negative errno fails");

static unsigned int delay_ms;
module_param(delay_ms, uint, 0644);
MODULE_PARM_DESC(delay_ms, "How long each read takes");

static int set_script(const char *hex, const struct kernel_param *parameter)
{
	length = min(strlen(hex) / 2, sizeof(bytes));
	served = 0;
	return hex2bin(bytes, hex, length);
}

static const struct kernel_param_ops script_ops = { .set = set_script };
module_param_cb(script, &script_ops, NULL, 0200);
MODULE_PARM_DESC(script, "The bytes, in hex");

static int serve(struct hwrng *rng, void *out, size_t room, bool wait)
{
	int i, count = min_t(int, room, READ_ONCE(most));

	/* The core's own thread would take a share of the script. */
	if (!length || strcmp(current->comm, "wallace-hwrng"))
		return 0;
	if (delay_ms)
		msleep(delay_ms);
	while (!count && !signal_pending(current))
		msleep_interruptible(1000);
	for (i = 0; i < count; i++)
		((u8 *)out)[i] = bytes[served++ % length];
	return count;
}

static struct hwrng scripted = { .name = "scripted", .read = serve };

module_driver(scripted, hwrng_register, hwrng_unregister);
MODULE_DESCRIPTION("A scripted hardware generator, for wallace's tests");
MODULE_LICENSE("Dual MIT/GPL");
