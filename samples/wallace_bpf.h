/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* For BPF programs: the kfuncs of wallace_bpf.ko. Include vmlinux.h or <linux/bpf.h> first. */
#ifndef WALLACE_BPF_H
#define WALLACE_BPF_H

#include <bpf/bpf_helpers.h>

__u64 bpf_wallace_u64(void) __ksym;
__u64 bpf_wallace_below(__u64 n) __ksym;
__s64 bpf_wallace_normal(__s64 mean, __u64 sigma) __ksym;
__u64 bpf_wallace_exponential(__u64 mean) __ksym;

#endif
