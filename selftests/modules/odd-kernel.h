/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Stands in for compat.h, to give the driver two traits of kernels that we cannot
 * boot: data caches that alias, and the hotplug core from before 6.1.97, which
 * never calls a dynamic prepare state for the CPUs that are up.
 */
#include <linux/cacheinfo.h>
#include <linux/cpuhotplug.h>

#include "../../module/compat.h"

#undef cpu_dcache_is_aliasing
#define cpu_dcache_is_aliasing() true

#define cpuhp_setup_state cpuhp_setup_state_nocalls
#define cpuhp_setup_state_cpuslocked cpuhp_setup_state_nocalls_cpuslocked
