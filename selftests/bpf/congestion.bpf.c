// SPDX-License-Identifier: GPL-2.0 OR MIT
/* A struct_ops program: the least that TCP takes for a congestion control. */
#include <linux/bpf.h>

#include "wallace_bpf.h"

SEC("struct_ops/window")
__u32 window(void *context)
{
	return 2 + bpf_wallace_below(8) + bpf_wallace_u64() % 2 + bpf_wallace_exponential(1) +
	       bpf_wallace_normal(10, 1);
}

SEC("struct_ops/avoid")
void avoid(void *context)
{
}

/* libbpf matches the members to the kernel's by their names. */
struct tcp_congestion_ops {
	__u32 (*ssthresh)(void *context);
	__u32 (*undo_cwnd)(void *context);
	void (*cong_avoid)(void *context);
	char name[16];
};

SEC("struct_ops/undo")
__u32 undo(void *context)
{
	return 10;
}

SEC(".struct_ops")
struct tcp_congestion_ops congestion = { window, undo, avoid, "wallace_test" };

char licence[] SEC("license") = "Dual MIT/GPL";
