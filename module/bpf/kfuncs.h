/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The kfuncs, and what older kernels lack for defining them. Programs use samples/wallace_bpf.h. */
#ifndef _WALLACE_KFUNCS_H
#define _WALLACE_KFUNCS_H

#include <linux/bpf.h>
#include <linux/btf.h>
#include <linux/btf_ids.h>

#ifndef BTF_KFUNCS_START
#define BTF_KFUNCS_START BTF_SET8_START
#define BTF_KFUNCS_END BTF_SET8_END
#endif

#ifndef __bpf_kfunc
#define __bpf_kfunc __used
#endif

u64 bpf_wallace_u64(void);
u64 bpf_wallace_below(u64 n);
s64 bpf_wallace_normal(s64 mean, u64 sigma);
u64 bpf_wallace_exponential(u64 mean);

#endif /* _WALLACE_KFUNCS_H */
