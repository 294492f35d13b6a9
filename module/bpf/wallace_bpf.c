// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The kernel API's single values, as kfuncs. They are safe wherever a program can
 * run (../reentrant.c), so they are offered to as many program types as may be.
 */
#include <linux/module.h>

#include "../values.h"
#include "kfuncs.h"

__bpf_kfunc u64 bpf_wallace_u64(void)
{
	return __wallace_reentrant_word();
}

__bpf_kfunc u64 bpf_wallace_below(u64 n)
{
	return wallace_make_below(__wallace_reentrant_word, n);
}

__bpf_kfunc s64 bpf_wallace_normal(s64 mean, u64 sigma)
{
	return wallace_make_normal(__wallace_reentrant_value(), mean, sigma);
}

__bpf_kfunc u64 bpf_wallace_exponential(u64 mean)
{
	return wallace_make_exponential(__wallace_reentrant_value(), __wallace_reentrant_value(), mean);
}

BTF_KFUNCS_START(kfunc_ids)
BTF_ID_FLAGS(func, bpf_wallace_u64)
BTF_ID_FLAGS(func, bpf_wallace_below)
BTF_ID_FLAGS(func, bpf_wallace_normal)
BTF_ID_FLAGS(func, bpf_wallace_exponential)
BTF_KFUNCS_END(kfunc_ids)

static const struct btf_kfunc_id_set kfuncs = { .owner = THIS_MODULE, .set = &kfunc_ids };

static int __init wallace_bpf_init(void)
{
	/* The kernel would let the module load, and offer nothing. */
	if (!THIS_MODULE->btf_data_size) {
		pr_err(KBUILD_MODNAME ": not loading, as it has been stripped of its BTF\n");
		return -ENOEXEC;
	}
	/* This stands for every type, but Linux 6.1 refuses it. */
	if (!register_btf_kfunc_id_set(BPF_PROG_TYPE_UNSPEC, &kfuncs))
		return 0;
	return register_btf_kfunc_id_set(BPF_PROG_TYPE_SCHED_CLS, &kfuncs) ?:
	       register_btf_kfunc_id_set(BPF_PROG_TYPE_XDP, &kfuncs) ?:
	       register_btf_kfunc_id_set(BPF_PROG_TYPE_STRUCT_OPS, &kfuncs) ?:
	       register_btf_kfunc_id_set(BPF_PROG_TYPE_TRACING, &kfuncs);
}

/* A program that calls a kfunc pins the module, and the set goes with the module's BTF. */
static void __exit wallace_bpf_exit(void)
{
}

module_init(wallace_bpf_init);
module_exit(wallace_bpf_exit);
MODULE_DESCRIPTION("Uniform, normal and exponential random numbers for BPF programs");
MODULE_LICENSE("Dual MIT/GPL");
