/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What the driver's files offer each other. */
#ifndef _WALLACE_DRIVER_H
#define _WALLACE_DRIVER_H

#include <linux/cache.h>
#include <linux/fs.h>
#include <linux/mutex.h>
#include <linux/uidgid.h>

#include "engine/engine.h"
#include "health.h"
#include "wallace_kernel.h"

#define WALLACE_KEY_BYTES (WALLACE_KEY_WORDS * sizeof(u32))

/* health.c */

const char *wallace_health_fault(const u8 *bytes);

/* hwrng.c */

int wallace_hwrng_read(u8 *bytes);

/* entropy.c */

struct wallace_hwrng_status {
	const char *state;	/* "ok", "absent", "failed" or "timeout" */
	const char *detail;
	time64_t age;		/* seconds since the last good read, or -1 */
};

extern unsigned long wallace_generation;
extern struct page *wallace_clone_page;

unsigned long wallace_draw_key(u32 *key);
unsigned long wallace_draw_block(u32 *block);
int wallace_reseed(void);
struct wallace_hwrng_status wallace_hwrng_status(void);
int wallace_entropy_init(void);
void wallace_entropy_exit(void);

/* Has the root key been replaced since wallace_draw_key() returned @generation? */
static inline bool wallace_key_is_stale(unsigned long generation)
{
	return generation != READ_ONCE(wallace_generation);
}

/* simd.c */

/* The chosen back end, safe to call in any context but NMI. */
extern struct wallace_backend wallace_simd;

int wallace_simd_init(void);

/* stream.c */

/**
 * struct wallace_stream - what an open file is, or a kernel user holds
 * @lock: guards @engine, @generation and the ring's counts. It is held over
 *	page faults, so it comes before mmap_lock, and mmap() may not take it.
 * @engine: its configuration never changes, nor does a seeded one's key, so
 *	those may be read without the lock
 * @generation: of the root key that an unseeded stream's key came from
 * @ring: set once, by mmap()
 *
 * It has its cache lines to itself, so readers of other files never touch them.
 */
struct wallace_stream {
	struct mutex lock;
	struct wallace_engine engine;
	unsigned long generation;
	struct wallace_ring *ring;
} ____cacheline_aligned;

struct wallace_stream *wallace_stream_twin(const struct wallace_stream *stream, u64 offset);
size_t wallace_stream_prepare(struct wallace_stream *stream, size_t wanted);
size_t wallace_stream_fill(struct wallace_stream *stream, void *out, size_t bytes);
void wallace_stream_mix(struct wallace_stream *stream, struct blake2s_ctx *hash);

/* file.c */

int wallace_file_create(const struct wallace_config *config);
int wallace_devices_init(void);
void wallace_devices_exit(void);

/* ioctl.c */

long wallace_ioctl(struct file *file, unsigned int command, unsigned long argument);

/* ring.c */

int wallace_mmap(struct file *file, struct vm_area_struct *vma);
int wallace_ring_refill(struct file *file, u64 consumed, u64 __user *produced);
void wallace_ring_free(struct wallace_ring *ring);

/* quota.c */

u64 wallace_quota_limit(void);
int wallace_quota_charge(kuid_t *user, size_t bytes);
void wallace_quota_refund(kuid_t user, size_t bytes);

/* percpu.c, crypto.c and sysfs.c */

bool wallace_percpu_try_word(u64 *word);
bool wallace_percpu_try_value(s32 *value);
int wallace_percpu_init(void);
void wallace_percpu_exit(void);
int wallace_crypto_init(void);
void wallace_crypto_exit(void);
int wallace_sysfs_init(void);
void wallace_sysfs_exit(void);

#endif /* _WALLACE_DRIVER_H */
