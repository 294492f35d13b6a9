# SPDX-License-Identifier: GPL-2.0 OR MIT

include $(src)/module/engine/flags.inc

simd-$(CONFIG_X86_64) := $(engine-x86_64)
ifndef CONFIG_CPU_BIG_ENDIAN
simd-$(CONFIG_ARM64) := $(if $(CONFIG_KERNEL_MODE_NEON),$(engine-aarch64))
endif

driver := main hwrng health entropy simd stream file ioctl ring quota percpu sysfs \
	$(if $(CONFIG_CRYPTO_RNG2),crypto)

obj-m := wallace.o
wallace-y := $(driver:%=module/%.o) $(patsubst %,module/engine/%.o,$(engine-common) $(simd-y))

ccflags-y := -D'pr_fmt(fmt)=KBUILD_MODNAME ": " fmt'
# The engine is freestanding, and knows of no kernel versions.
$(foreach file,$(driver),$(eval CFLAGS_module/$(file).o := -include $(src)/module/compat.h))

# The inner loops write each of their arrays before they read it; zeroing those
# first would double the stores.
loop-flags := $(engine-flags) $(call cc-option,-ftrivial-auto-var-init=uninitialized)
# KASAN's guard zones make room for themselves around each vector.
loop-flags += $(if $(CONFIG_KASAN),-Wframe-larger-than=4096)
intrinsics := -isystem $(shell $(CC) -print-file-name=include)

CFLAGS_module/engine/generic.o := $(loop-flags)
CFLAGS_module/engine/avx2.o := $(loop-flags) $(intrinsics) $(engine-flags-avx2)
CFLAGS_module/engine/avx512.o := $(loop-flags) $(intrinsics) $(engine-flags-avx512)
CFLAGS_module/engine/neon.o := $(loop-flags) $(intrinsics) -ffreestanding
# <arm_neon.h> makes int64_t of these, and must agree with <linux/types.h>.
CFLAGS_module/engine/neon.o += -U__INT64_TYPE__ -D'__INT64_TYPE__=long long' \
	-U__UINT64_TYPE__ -D'__UINT64_TYPE__=unsigned long long'
CFLAGS_REMOVE_module/engine/neon.o := -mgeneral-regs-only

obj-$(if $(WALLACE_TESTS),m) += samples/ selftests/modules/
