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
# Kernels before 5.18 ask for C89.
subdir-ccflags-y := -I$(obj) $(if $(filter -std=gnu89,$(KBUILD_CFLAGS)),-std=gnu11)
# The engine is freestanding, and knows of no kernel versions.
$(foreach file,$(driver),$(eval CFLAGS_module/$(file).o := -include $(src)/module/compat.h))

# The inner loops write each of their arrays before they read it; zeroing those
# first would double the stores.
loop-flags := $(call cc-option,-ftrivial-auto-var-init=uninitialized)
# KASAN's guard zones make room for themselves around each vector.
loop-flags += $(if $(CONFIG_KASAN),-Wframe-larger-than=4096)
loop-flags += $(shell $(CC) -E -P -x c $(src)/module/engine/flags.inc)
CFLAGS_module/engine/generic.o := $(loop-flags)
# module/reentrant.c gives the reason.
CFLAGS_REMOVE_module/engine/generic.o := $(CC_FLAGS_FTRACE)
CFLAGS_REMOVE_module/reentrant.o := $(CC_FLAGS_FTRACE)

# The kernel's flags turn the vector unit off.
isa-avx2 := -mavx2 -mfma
isa-avx512 := -mavx512f -mavx512dq
isa-aesni := -msse2 -maes
isa-vaes256 := -mavx2 -maes $(call cc-option,-mvaes)
isa-vaes512 := -mavx512f -maes $(call cc-option,-mvaes)
# <arm_neon.h> makes int64_t of these, and must agree with <linux/types.h>.
isa-neon := -ffreestanding -U__INT64_TYPE__ -D'__INT64_TYPE__=long long' \
	-U__UINT64_TYPE__ -D'__UINT64_TYPE__=unsigned long long'
isa-armv8 := $(isa-neon)

# module/engine/x86.h gives the reason.
loop-flags += $(if $(CONFIG_X86_64),$(call cc-option,-fno-schedule-insns2))
intrinsics := -isystem $(shell $(CC) -print-file-name=include)
$(foreach file,$(simd-y),$(eval CFLAGS_REMOVE_module/engine/$(file).o := -mgeneral-regs-only) \
	$(eval CFLAGS_module/engine/$(file).o := $(loop-flags) $(intrinsics) $(isa-$(file))))

# Not through obj-, as "make clean" would enter them, and the installed sources lack them.
obj-m += $(if $(WALLACE_TESTS),samples/ selftests/modules/)

# module/probes.h explains these. Like objects, they are made again when a header or a flag changes.
probes := $(shell sed -n 's|^.ifdef PROBE_\(.*\)|probed/\1.h|p' $(src)/module/probes.h)
targets += $(probes) probed/features.h
clean-files := probed

try-probe = $(CC) $(c_flags) -DPROBE_$* -DPRESENT=$1 -c -x c $< -o $(@:.h=.o) 2>>$@.log && \
	echo '$(pound)define HAVE_$* $1' >$@
quiet_cmd_probe = PROBE   $*
      cmd_probe = mkdir -p $(@D); echo "The probe $* fits $(KERNELRELEASE) neither way:" >$@.log; \
	{ $(call try-probe,1); } || { $(call try-probe,0); } || { cat $@.log >&2; exit 1; }

$(addprefix $(obj)/,$(probes)): $(obj)/probed/%.h: $(src)/module/probes.h FORCE
	$(call if_changed_dep,probe)

quiet_cmd_features = GEN     $@
      cmd_features = cat $(real-prereqs) >$@

$(obj)/probed/features.h: $(addprefix $(obj)/,$(probes)) FORCE
	$(call if_changed,features)

# Whatever includes compat.h waits for them. This comes last, to see every subdirectory.
$(addprefix $(obj)/,$(driver:%=module/%.o) $(patsubst %/,%,$(filter %/,$(obj-m)))): \
	$(obj)/probed/features.h
