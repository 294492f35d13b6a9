# SPDX-License-Identifier: GPL-2.0 OR MIT

include $(src)/module/engine/files.inc

simd-$(CONFIG_X86_64) := $(engine-x86_64)
ifndef CONFIG_CPU_BIG_ENDIAN
simd-$(CONFIG_ARM64) := $(if $(CONFIG_KERNEL_MODE_NEON),$(engine-aarch64))
endif

driver := main hwrng health entropy simd stream file ioctl ring quota percpu reentrant sysfs \
	$(if $(CONFIG_CRYPTO_RNG2),crypto)

obj-m := wallace.o
wallace-y := $(driver:%=module/%.o) $(patsubst %,module/engine/%.o,$(engine-common) $(simd-y))

ccflags-y := -D'pr_fmt(fmt)=KBUILD_MODNAME ": " fmt'
# The engine is freestanding, and knows of no kernel versions.
$(foreach file,$(driver),$(eval CFLAGS_module/$(file).o := -include $(src)/module/compat.h))

# The inner loops write each of their arrays before they read it; zeroing those
# first would double the stores.
loop-flags := $(call cc-option,-ftrivial-auto-var-init=uninitialized)
# KASAN's guard zones make room for themselves around each vector.
loop-flags += $(if $(CONFIG_KASAN),-Wframe-larger-than=4096)
CFLAGS_module/engine/generic.o := $(loop-flags)
# module/reentrant.c gives the reason.
CFLAGS_REMOVE_module/engine/generic.o := $(CC_FLAGS_FTRACE)
CFLAGS_REMOVE_module/reentrant.o := $(CC_FLAGS_FTRACE)

# The kernel's flags turn the vector unit off.
isa-avx2 := -mavx2 -mfma
isa-avx512 := -mavx512f -mavx512dq
isa-aesni := -msse2 -maes
isa-vaes256 := -mavx2 -maes -mvaes
isa-vaes512 := -mavx512f -maes -mvaes
# <arm_neon.h> makes int64_t of these, and must agree with <linux/types.h>.
isa-neon := -ffreestanding -U__INT64_TYPE__ -D'__INT64_TYPE__=long long' \
	-U__UINT64_TYPE__ -D'__UINT64_TYPE__=unsigned long long'
isa-armv8 := $(isa-neon)

# module/engine/x86.h gives the reason.
loop-flags += $(if $(CONFIG_X86_64),$(call cc-option,-fno-schedule-insns2))
intrinsics := -isystem $(shell $(CC) -print-file-name=include)
$(foreach file,$(simd-y),$(eval CFLAGS_REMOVE_module/engine/$(file).o := -mgeneral-regs-only) \
	$(eval CFLAGS_module/engine/$(file).o := $(loop-flags) $(intrinsics) $(isa-$(file))))

obj-$(if $(WALLACE_TESTS),m) += samples/ selftests/modules/
