// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Programs of many types that call the kfuncs. kfuncs.c loads a few of them at a time. */
#include <linux/bpf.h>

#include "draws.h"
#include "wallace_bpf.h"

struct record record;

/* It goes on drawing when the record is full, so as to go on disturbing other programs. */
static __always_inline int draw(struct draws *draws)
{
	for (int i = 0; i < DRAWS_AT_ONCE; i++) {
		const __u64 at = __sync_fetch_and_add(&draws->count, 1) % DRAWS;

		draws->word[at] = bpf_wallace_u64();
		draws->below[at] = bpf_wallace_below(LIMIT);
		draws->normal[at] = bpf_wallace_normal(MEAN, SCALE);
		draws->exponential[at] = bpf_wallace_exponential(SCALE);
	}
	return 0;
}

/* Draws the same, but only until the record is full, or its hook might take all the time. */
static __always_inline int draw_in_probe(void)
{
	return record.by_probe.count < DRAWS ? draw(&record.by_probe) : 0;
}

/* A function may not have the name of a section. */
#define PROGRAM(name, section) SEC(section) int as_##name(void *context) { return draw_in_probe(); }

PROGRAM(xdp, "xdp")
PROGRAM(fentry, "fentry")
PROGRAM(fexit, "fexit")
PROGRAM(tp_btf, "tp_btf/nmi_handler")
PROGRAM(iterator, "iter/task")
PROGRAM(lsm, "lsm/file_open")
PROGRAM(action, "action")
PROGRAM(kprobe, "kprobe")
PROGRAM(tracepoint, "tracepoint")
PROGRAM(raw_tracepoint, "raw_tracepoint")
PROGRAM(perf_event, "perf_event")
PROGRAM(socket_filter, "socket")
PROGRAM(cgroup_skb, "cgroup_skb/egress")
PROGRAM(syscall, "syscall")

SEC("tc")
int as_tc(struct __sk_buff *skb)
{
	return draw(&record.by_tc);
}

SEC("freplace")
int as_freplace(struct __sk_buff *skb)
{
	return draw_in_probe();
}

SEC("fentry")
int count_hits(void *context)
{
	if ((__u32)bpf_get_current_pid_tgid() == record.task)
		__sync_fetch_and_add(&record.hits, 1);
	return 0;
}

SEC("fentry")
int one_of_a_crowd(void *context)
{
	__sync_fetch_and_add(&record.hits, 1);
	bpf_wallace_below(LIMIT);
	bpf_wallace_exponential(SCALE);
	return 0;
}

SEC("tc")
int limits_hold(void *context)
{
	return !bpf_wallace_below(0) && !bpf_wallace_below(1) && bpf_wallace_below(-1) != -1 &&
	       bpf_wallace_normal(7, 0) == 7 && !bpf_wallace_exponential(0) &&
	       bpf_wallace_normal(__LONG_LONG_MAX__, -1) >= 0 && (__s64)bpf_wallace_exponential(-1) >= 0;
}

char licence[] SEC("license") = "Dual MIT/GPL";
