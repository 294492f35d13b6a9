// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Uniform, normal and exponential random numbers.
 *
 * Bytes from the hardware generator (hwrng.c) that pass their health tests
 * (health.c) are hashed into a root key, with bytes from the kernel's own
 * generator (entropy.c). Every open file is a stream (stream.c) with a key of
 * its own, drawn from the root key or derived from a seed. The engine (engine/)
 * turns that key into samples in the caller's context, with the CPU's vector
 * unit where it may (simd.c), for read() (file.c) or for a mapped ring (ring.c).
 * Other kernel code makes streams too, or draws single values in any context
 * (percpu.c), also through the crypto API (crypto.c). User space configures
 * streams in ioctl.c, is held to its share of rings by quota.c, and sees the
 * driver's state in sysfs.c. BPF programs call a second module (bpf/), which draws
 * through reentrant.c.
 */
#include <linux/module.h>

#include "driver.h"

/* In the order that they come up. They go down in reverse. */
static const struct part {
	int (*init)(void);
	void (*exit)(void);
} parts[] = {
	{ wallace_simd_init },
	{ wallace_entropy_init, wallace_entropy_exit },
	{ wallace_percpu_init, wallace_percpu_exit },
	{ wallace_sysfs_init, wallace_sysfs_exit },
	/* A failed load would leave their users behind, so nothing after this may fail. */
	{ wallace_devices_init, wallace_devices_exit },
#if IS_ENABLED(CONFIG_CRYPTO_RNG2)
	{ wallace_crypto_init, wallace_crypto_exit },
#endif
};

static void take_down(size_t count)
{
	while (count--)
		if (parts[count].exit)
			parts[count].exit();
}

static int __init wallace_init(void)
{
	size_t i;
	int error;

	for (i = 0; i < ARRAY_SIZE(parts); i++) {
		error = parts[i].init();
		if (error) {
			take_down(i);
			return error;
		}
	}
	return 0;
}

static void __exit wallace_exit(void)
{
	take_down(ARRAY_SIZE(parts));
}

module_init(wallace_init);
module_exit(wallace_exit);
MODULE_DESCRIPTION("Uniform, normal and exponential random numbers, by Wallace's pool method");
MODULE_LICENSE("Dual MIT/GPL");
