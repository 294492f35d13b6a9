/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Random numbers for other kernel code.
 *
 * The wallace_get_*() calls need no FPU and never sleep or fail. They work in
 * process, softirq and hardirq context, on PREEMPT_RT too; not in an NMI. With
 * interrupts off they make at most 1 KiB of keystream for uniform values, or do
 * two rounds of the pool for the others.
 *
 * Only uniform values without a seed are fit for secrets.
 */
#ifndef _WALLACE_KERNEL_H
#define _WALLACE_KERNEL_H

#include <linux/types.h>

#include "uapi/wallace.h"

struct wallace_stream;

/**
 * wallace_get_u32() - an unpredictable word
 *
 * Return: 32 uniform bits.
 */
u32 wallace_get_u32(void);

/**
 * wallace_get_u64() - an unpredictable double word
 *
 * Return: 64 uniform bits.
 */
u64 wallace_get_u64(void);

/**
 * wallace_get_below() - an unpredictable integer below a limit
 * @n: the limit
 *
 * Return: one of 0 to @n - 1, each exactly as likely; or 0 if @n is 0.
 */
u64 wallace_get_below(u64 n);

/**
 * wallace_get_bytes() - unpredictable bytes
 * @out: where to put them
 * @bytes: how many. The caller is never rescheduled, so use a stream for bulk.
 */
void wallace_get_bytes(void *out, size_t bytes);

/**
 * wallace_get_normal() - a normal value, rounded to an integer
 * @mean: its mean
 * @sigma: its standard deviation; values lie about @sigma / 2^26 apart
 *
 * Return: the value. It saturates at the ends of an s64, as does its distance from @mean.
 */
s64 wallace_get_normal(s64 mean, u64 sigma);

/**
 * wallace_get_exponential() - an exponential value, rounded to an integer
 * @mean: its mean
 *
 * Return: the value, such as the time to the next event of a Poisson process.
 * It saturates at S64_MAX.
 */
u64 wallace_get_exponential(u64 mean);

/**
 * wallace_config_integers() - describe an unseeded stream of 32-bit integers
 * @config: filled in; for a seeded stream, then set its flags, seed,
 *	stream and stream_version
 * @distribution: uniform samples are u32, and the others s32
 * @mean: zero if uniform
 * @sigma: zero unless normal
 */
void wallace_config_integers(struct wallace_config *config, enum wallace_distribution distribution,
			     s32 mean, u32 sigma);

/**
 * wallace_stream_create() - start a stream, the same as user space can have
 * @config: what it is
 *
 * Context: may sleep, as may every call on a stream.
 * Return: the stream, ERR_PTR(-EINVAL) or ERR_PTR(-ENOMEM).
 */
struct wallace_stream *wallace_stream_create(const struct wallace_config *config);

/**
 * wallace_stream_read() - the next bytes of a stream
 * @stream: may be shared; each byte goes to one caller
 * @out: where to put them
 * @bytes: how many
 */
void wallace_stream_read(struct wallace_stream *stream, void *out, size_t bytes);

/**
 * wallace_stream_seek() - move within a seeded stream
 * @stream: the stream
 * @offset: in bytes, below 2^63
 *
 * Return: 0, -ESPIPE if the stream has no seed, or -EINVAL.
 */
int wallace_stream_seek(struct wallace_stream *stream, u64 offset);

/**
 * wallace_stream_destroy() - wipe and free a stream
 * @stream: may be NULL
 */
void wallace_stream_destroy(struct wallace_stream *stream);

#endif /* _WALLACE_KERNEL_H */
