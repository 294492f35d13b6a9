// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * A tc program that delays each packet by a normal amount. It sets the packet's
 * departure time, and the fq qdisc holds it until then. Compile it with MEAN_US,
 * SIGMA_US, and the CORRELATION between one packet's delay and the next's.
 *
 * The delay's offset from its mean is an AR(1) process. With z standard normal,
 *
 *	offset' = rho offset + sqrt(1 - rho^2) sigma z
 *
 * has the same normal distribution as offset, and a correlation of rho with it.
 */
#include <linux/bpf.h>
#include <linux/pkt_cls.h>

#include "wallace_bpf.h"

#define MEAN_NS		(MEAN_US * 1000LL)
#define SIGMA_NS	(SIGMA_US * 1000LL)
#define AF_INET		2
#define AF_INET6	10
/* BPF has no floating point, so the compiler makes fractions with this many binary places. */
#define PLACES		24
#define ONE		(1LL << PLACES)

enum { RHO = (int)(CORRELATION * ONE) };

/* Cutting more of the distribution off at zero would change its mean, sigma and correlation. */
_Static_assert(SIGMA_NS >= 0 && MEAN_NS >= 3 * SIGMA_NS, "MEAN_US is at least three times SIGMA_US");
_Static_assert(MEAN_NS + 7 * SIGMA_NS <= 10000000000, "fq drops what is due in more than 10 s");
_Static_assert(RHO > -ONE && RHO < ONE, "CORRELATION is between -1 and 1");

/* One for all CPUs, or packets would be correlated only with others on the same CPU. */
struct process {
	struct bpf_spin_lock lock;
	__u32 started;
	__s64 offset;
	__u64 packets;
};

struct {
	__uint(type, BPF_MAP_TYPE_ARRAY);
	__uint(max_entries, 1);
	__type(key, __u32);
	__type(value, struct process);
} processes SEC(".maps");

static __s64 next_offset(struct process *process)
{
	const __u64 step = SIGMA_NS * __builtin_sqrt(1 - (double)RHO * RHO / ONE / ONE);
	/* The first offset has the whole of sigma. No kfunc may be called under the lock. */
	__s64 offset = bpf_wallace_normal(0, process->started ? step : SIGMA_NS);

	bpf_spin_lock(&process->lock);
	offset += (RHO * process->offset + ONE / 2) >> PLACES;
	process->offset = offset;
	process->started = 1;
	bpf_spin_unlock(&process->lock);
	return offset;
}

SEC("tc")
int wallace_delay(struct __sk_buff *skb)
{
	const __u32 key = 0;
	struct process *process = bpf_map_lookup_elem(&processes, &key);
	const __u64 now = bpf_ktime_get_ns();
	const struct bpf_sock *socket = skb->sk;
	__s64 delay;

	if (!process)
		return TC_ACT_UNSPEC;
	/*
	 * TCP lets a socket have only a few packets in the qdisc, and fq keeps a socket's
	 * packets in one flow. A clone has no socket, and comes through here in its turn.
	 */
	if (socket && (socket->family == AF_INET || socket->family == AF_INET6)) {
		bpf_clone_redirect(skb, skb->ifindex, 0);
		return TC_ACT_STOLEN;
	}
	/* fq does not wake a flow early for a packet that is due sooner, so each gets its own. */
	__sync_fetch_and_add(&process->packets, 1);
	bpf_set_hash(skb, process->packets);
	/* Only the delay stops at zero. The process goes on below, so its later values are true. */
	delay = MEAN_NS + next_offset(process);
	/* A departure time that is set already, as for pacing, is put off. */
	skb->tstamp = (skb->tstamp > now ? skb->tstamp : now) + (delay > 0 ? delay : 0);
	return TC_ACT_UNSPEC;
}

char licence[] SEC("license") = "Dual MIT/GPL";
