# SPDX-License-Identifier: GPL-2.0 OR MIT
# The programs of the suite "bpf".

BPF_TESTS := $(BUILD)/selftests/bpf
compile-bpf = $(call say,BPF) clang -O2 -g -target bpf -Wall -Werror -Isamples \
	-I/usr/include/$(MACHINE)-linux-gnu -c $< -o $@
# delay MEAN-US SIGMA-US CORRELATION
delay = -DMEAN_US=$1 -DSIGMA_US=$2 -DCORRELATION=$3

# Each spoils one thing. The last keeps the variance, since 0.99^2 + 0.14^2 is 1.
flaw-mean := x + (__s64)(sigma / 8)
flaw-sigma := x + (x >> 4)
flaw-correlation := (x * 1014 + before * 143) >> 10

$(BPF_TESTS)/%.bpf.o: selftests/bpf/%.bpf.c selftests/bpf/draws.h samples/wallace_bpf.h
	$(compile-bpf) -mcpu=v3
$(BPF_TESTS)/flawed-%.o: selftests/bpf/flawed.bpf.c samples/wallace_delay.bpf.c samples/wallace_bpf.h
	$(compile-bpf) $(call delay,50000,10000,0.5) -DFLAW='$(flaw-$*)'
$(BPF_TESTS)/widest%.o: samples/wallace_delay.bpf.c samples/wallace_bpf.h
	$(compile-bpf) $(call delay,3000000,1000000,$*)

$(BUILD)/obj/selftests/bpf/kfuncs.o: OBJECT_FLAGS += $(KSELFTEST_CFLAGS) -Iselftests -Wno-sign-compare \
	-Wno-missing-field-initializers -Wno-missing-braces -Wno-clobbered
$(BPF_TESTS)/kfuncs $(BPF_TESTS)/delays: TEST_LIBS := -lbpf

.PHONY: bpf-tests
bpf-tests: $(addprefix $(BPF_TESTS)/,kfuncs delays programs.bpf.o congestion.bpf.o \
	$(foreach flaw,mean sigma correlation,flawed-$(flaw).o) widest0.9.o widest-0.5.o)
