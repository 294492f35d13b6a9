# SPDX-License-Identifier: GPL-2.0 OR MIT
# The module's own engine objects, made fit to run in a process: for the tests and the benchmark.

ifeq ($(MACHINE),x86_64)
KBUILD_ENGINE := $(BUILD)/obj/kbuild-engine.o $(call objects,userspace/kbuild/shim.c)

# BUILT_MODULE may name the directory of another build than the test guest's.
$(BUILD)/obj/kbuild-engine.o: Kbuild $(wildcard module/engine/* module/engine/*/* module/uapi/*)
	$(call say,KBUILD) dir=$(or $(BUILT_MODULE),$$(qemu-test/modules 6.12)) && \
		$(LD) -r -o $@ $$(grep -o 'module/engine/[^ ]*' $$dir/wallace.mod | sed "s|^|$$dir/|")
	@objcopy --prefix-symbols=kbuild_ $@
endif
