/* SPDX-License-Identifier: ((GPL-2.0 WITH Linux-syscall-note) OR MIT) */
/*
 * The interface of /dev/wallace_uniform, /dev/wallace_normal and
 * /dev/wallace_exponential. wallace(4) describes each call and its errors.
 *
 * Every structure has one layout for 32- and 64-bit callers, and its size is
 * part of the ioctl number. struct wallace_config never grows. The others may,
 * at their end: today's sizes stay valid for ever, and a module accepts a
 * longer structure than it knows so long as the excess is zero.
 */
#ifndef _UAPI_WALLACE_H
#define _UAPI_WALLACE_H

#include <linux/ioctl.h>
#include <linux/types.h>

#define WALLACE_ABI_VERSION	1

/* Ask for a stream format by its own name: the newest changes from release to release. */
#define WALLACE_STREAM_V1		1
#define WALLACE_STREAM_V2		2
#define WALLACE_STREAM_V3		3
#define WALLACE_STREAM_VERSION_MAX	WALLACE_STREAM_V3

#define WALLACE_SEED_BYTES	32
#define WALLACE_ROUNDS_MAX	8
/*
 * A ring's length is any number of pages up to the second. The modules of releases before 1.2
 * take only a power of two between the two.
 */
#define WALLACE_RING_MIN	(1U << 16)
#define WALLACE_RING_MAX	(1U << 26)

enum wallace_distribution {
	WALLACE_UNIFORM		= 1,
	WALLACE_NORMAL		= 2,
	WALLACE_EXPONENTIAL	= 3
};

/* Uniform streams are U32, F32 or F64; the others are anything but U32. */
enum wallace_format {
	WALLACE_U32		= 1,
	WALLACE_F32		= 2,
	WALLACE_F64		= 3,
	WALLACE_S32		= 4,
	WALLACE_S16		= 5
};

#define WALLACE_SEEDED		(1U << 0)

/* For its unions, which have no names. */
__extension__
/**
 * struct wallace_config - what a stream is, for its whole life
 * @flags: %WALLACE_SEEDED or 0
 * @distribution: an &enum wallace_distribution
 * @format: an &enum wallace_format
 * @rounds: transforms for each pool that is shown, 1 to %WALLACE_ROUNDS_MAX; 0 if uniform
 * @stream_version: the format of a seeded stream, such as %WALLACE_STREAM_V3. An
 *	unseeded one names any that exists, and is made in the newest.
 * @pad: zero
 * @mean: zero if uniform, and not negative if exponential
 * @mean_bits: the same, as the kernel sees it, which has no floating-point types
 * @sigma: the standard deviation; zero unless normal
 * @sigma_bits: likewise
 * @stream: which of the seed's independent streams; zero unless seeded
 * @seed: the seed; zero unless seeded
 * @reserved: zero
 *
 * The magnitudes of @mean and @sigma are zero or within [2^-70, 2^70] for
 * %WALLACE_F32, and within [2^-900, 2^900] for the other formats. From version 2
 * on, an exponential %WALLACE_F32 stream's mean is zero or at least 2^-64.
 */
struct wallace_config {
	__u32 flags;
	__u32 distribution;
	__u32 format;
	__u32 rounds;
	__u32 stream_version;
	__u32 pad;
#ifdef __KERNEL__
	__aligned_u64 mean_bits;
	__aligned_u64 sigma_bits;
#else
	union { double mean; __aligned_u64 mean_bits; };
	union { double sigma; __aligned_u64 sigma_bits; };
#endif
	__aligned_u64 stream;
	__u8 seed[WALLACE_SEED_BYTES];
	__aligned_u64 reserved[6];
};

/**
 * struct wallace_info - what the module and one descriptor are
 * @abi_version: the module's %WALLACE_ABI_VERSION
 * @stream_version_max: the module's %WALLACE_STREAM_VERSION_MAX
 * @ring_user_limit: bytes of rings that one user may hold at a time
 * @config: the descriptor's configuration, with zeros in place of its seed
 */
struct wallace_info {
	__u32 abi_version;
	__u32 stream_version_max;
	__aligned_u64 ring_user_limit;
	struct wallace_config config;
};

/**
 * struct wallace_refill - give used bytes back to a ring, and have it filled
 * @consumed: in: bytes used since the ring was mapped. It never goes back,
 *	and never passes @produced.
 * @produced: out: bytes written since the ring was mapped. Byte n of those
 *	lies at n modulo the ring's length, which is a whole number of pages.
 * @flags: zero
 * @pad: zero
 */
struct wallace_refill {
	__aligned_u64 consumed;
	__aligned_u64 produced;
	__u32 flags;
	__u32 pad;
};

/**
 * struct wallace_clone_page - the read-only page at %WALLACE_MMAP_CLONES
 * @clones: changes when the virtual machine has been cloned. What an unseeded
 *	ring held before the change, the other copy holds too.
 */
struct wallace_clone_page {
	__u32 clones;
};

/* Offsets for mmap(). Both mappings must be MAP_SHARED. */
#define WALLACE_MMAP_RING	0x00000000U
#define WALLACE_MMAP_CLONES	0x40000000U

#define WALLACE_IOC_TYPE	0xB9
#define WALLACE_IOC_INFO	_IOR(WALLACE_IOC_TYPE, 0xC0, struct wallace_info)
/* Returns a new close-on-exec descriptor. */
#define WALLACE_IOC_CREATE	_IOW(WALLACE_IOC_TYPE, 0xC1, struct wallace_config)
#define WALLACE_IOC_REFILL	_IOWR(WALLACE_IOC_TYPE, 0xC2, struct wallace_refill)
/* Reads the hardware generator again. Needs CAP_SYS_ADMIN, and an argument of 0. */
#define WALLACE_IOC_RESEED	_IO(WALLACE_IOC_TYPE, 0xC3)

#endif /* _UAPI_WALLACE_H */
