# SPDX-License-Identifier: GPL-2.0 OR MIT
# The benchmark. MKL=/path/to/libmkl_rt.so adds Intel's library to the peers.

BENCH_SOURCES := $(filter-out $(if $(filter x86_64,$(MACHINE)),,%/yardstick.c), \
	$(wildcard userspace/bench/*.c))
BENCH_OBJECTS := $(call objects,$(BENCH_SOURCES)) $(BUILD)/obj/userspace/bench/libstdcxx.o

.PHONY: bench bench-guest bench-packages
bench-packages:
	@scripts/need g++ libssl-dev python3-numpy python3-matplotlib

$(BENCH_OBJECTS): | command-packages bench-packages
$(BENCH_OBJECTS): OBJECT_FLAGS += -Wno-missing-field-initializers
# As fast as its author could make it.
$(call objects,userspace/bench/yardstick.c): OBJECT_FLAGS += -O3 -mavx512f -mavx512dq \
	-ffp-contract=fast

$(BUILD)/obj/%.o: %.cc
	$(call say,CXX) $(CXX) -O3 -Wall -Wextra $(WERROR) -c $< -o $@

# -rdynamic lets mkl.c answer MKL's question about the CPU.
$(BUILD)/bench: $(BENCH_OBJECTS) $(call objects,$(wildcard userspace/paper/*.c)) \
		$(KBUILD_ENGINE) $(BUILD)/libwallace.a
	$(link) -no-pie -rdynamic $(CLI_LIBS) -lcrypto -lstdc++ -ldl

bench: $(BUILD)/bench $(BUILD)/wallace ## time us beside the peers; MKL=.../libmkl_rt.so adds that
	$(BUILD)/bench all $(BUILD)/wallace userspace/bench/numpy-peer.py $(MKL) >$(BUILD)/bench.tsv
	@userspace/bench/report.py $(BUILD)/bench.tsv $(BUILD)/bench.svg
	@echo; echo "The plot is $(BUILD)/bench.svg."

bench-guest: $(BUILD)/bench ## time the devices and the ring in QEMU
	qemu-test/run -- $(BUILD)/bench devices >$(BUILD)/bench-guest.tsv
	@userspace/bench/report.py $(BUILD)/bench-guest.tsv
