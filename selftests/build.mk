# SPDX-License-Identifier: GPL-2.0 OR MIT
# The test programs. selftests/run decides where each of them runs.

include selftests/flawed.mk selftests/released/build.mk

TESTS := $(BUILD)/selftests
# test-programs GROUP
test-programs = $(addprefix $(BUILD)/,$(shell selftests/programs $1))
GUEST_TESTS := $(call test-programs,portable) \
	$(patsubst %.c,$(BUILD)/%,$(wildcard selftests/guest/*.c))
NATIVE_TESTS := $(call test-programs,native)
TEST_OBJECTS := $(patsubst $(BUILD)/%,$(BUILD)/obj/%.o,$(sort $(GUEST_TESTS) $(NATIVE_TESTS)) \
	$(TESTS)/avx512/registers)

# The kselftest harness is fetched when the first test is compiled. It mixes signs freely.
KSELFTEST_CFLAGS = -isystem $(shell qemu-test/kernel-tools)
$(TEST_OBJECTS): OBJECT_FLAGS += $(KSELFTEST_CFLAGS) -Iselftests -Wno-sign-compare \
	-Wno-missing-field-initializers -Wno-missing-braces -Wno-clobbered

$(TESTS)/%: $(BUILD)/obj/selftests/%.o $(BUILD)/libwallace.a
	$(link) $(TEST_LIBS) -lm

$(TESTS)/native/engine $(TESTS)/native/keystream: $(KBUILD_ENGINE)
$(TESTS)/native/engine $(TESTS)/native/keystream: TEST_LIBS := -no-pie -lcrypto
$(BUILD)/obj/selftests/native/golden.o: selftests/known-answers.txt selftests/known-draws.txt
$(TESTS)/native/errors: TEST_LIBS := -Wl,--wrap=open64,--wrap=ioctl,--wrap=madvise

# The library under a sanitizer. The engine takes minutes to compile so, and has no threads; only
# its files that handle offsets and buffers are included.
sanitize-address := -fsanitize=address,undefined -fno-sanitize-recover=all
sanitize-thread := -fsanitize=thread
SANITIZED := $(wildcard userspace/lib/*.[ch]) module/engine/engine.c \
	$(wildcard module/engine/v*/*.c) $(BUILD)/libwallace.a
sanitize = $(call say,CC) $(CC) $(CPPFLAGS) $(CFLAGS) -O1 -w $(sanitize-$*) $(KSELFTEST_CFLAGS) \
	-Iselftests $(filter %.c %.a,$^) -lm -o $@
$(TESTS)/native/library-%-sanitizer: selftests/native/library.c $(SANITIZED)
	$(sanitize)
$(TESTS)/native/generator-%-sanitizer: selftests/native/generator.c $(SANITIZED)
	$(sanitize)
$(TESTS)/native/draws-%-sanitizer: selftests/native/draws.c $(wildcard userspace/draws/*.[ch]) $(SANITIZED)
	$(sanitize)

PARSER_SOURCES := userspace/lib/seed.c userspace/lib/state.c userspace/cli/count.c \
	userspace/cli/oci.c module/engine/config.c $(wildcard userspace/cli/read*.c)
$(TESTS)/native/fuzz-parsers: selftests/native/fuzz-parsers.c $(PARSER_SOURCES) $(BUILD)/libwallace.a
	$(call say,CC) clang $(CPPFLAGS) -O1 -g -w -fsanitize=fuzzer $(sanitize-address) $^ \
		-ljansson -lm -o $@

# Static, as it is all that the test image holds.
$(BUILD)/containers/tenant: $(call objects,selftests/containers/tenant.c) $(BUILD)/libwallace.a
	$(link) -static

# An install that a guest can copy to /tmp/prefix.
stage: userspace
	@rm -rf $(BUILD)/stage
	@$(MAKE) -s install PREFIX=/tmp/prefix DESTDIR=$(BUILD)/stage >/dev/null

.PHONY: stage guest-tests native-tests test test-all test-backports test-fuzz
guest-tests: $(GUEST_TESTS)
native-tests: $(NATIVE_TESTS) $(TESTS)/native/fuzz-parsers \
	$(foreach test,library generator draws,$(TESTS)/native/$(test)-address-sanitizer \
		$(TESTS)/native/$(test)-thread-sanitizer)

run-suites = @BUILD='$(BUILD)' selftests/run

test: ## run the native tests, and the kselftests on 6.12 in QEMU; MORE='6.1 ...' adds suites
	$(run-suites) $(MORE) 6.12 quality native python bindings released-native bad-hwrng

test-all: ## run the other kernels, containers and packages too; takes over an hour without KVM
	$(run-suites) deb manual debug debug-events containers docker avx512 6.12 6.1 5.10 6.12-rt arm64 i386 \
		wraps loads quality native python python-all pythons bindings released install \
		cross bad-hwrng slow-hwrng odd-kernel probes old-tools bpf 'bpf 6.1'

test-backports: ## run the kselftests on the newest kernel in Debian's backports, for x86 and arm64
	$(run-suites) backports arm64-backports 'bpf backports'

FUZZ_SECONDS ?= 600
FUZZ_SEED ?= 1
test-fuzz: ## fuzz the ABI on the debug kernel, for FUZZ_SECONDS from FUZZ_SEED
	$(run-suites) 'fuzz $(FUZZ_SECONDS) $(FUZZ_SEED)'
