/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What programs.bpf.c records, and kfuncs.c reads. */
#ifndef BPF_DRAWS_H
#define BPF_DRAWS_H

#define DRAWS		32768
#define DRAWS_AT_ONCE	128
#define SCALE		(1LL << 30)
#define MEAN		(-5000000000LL)
/* Four words for each three results, so a method that rejects none is far from uniform. */
#define LIMIT		(3ULL << 62)
/* If each ran inside each other one, they would take this many factorial turns. */
#define CROWD		16

struct draws {
	__u64 count;
	__u64 word[DRAWS], below[DRAWS], exponential[DRAWS];
	__s64 normal[DRAWS];
};

struct record {
	struct draws by_tc, by_probe;
	__u64 task, hits;
};

#endif
