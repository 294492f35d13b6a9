# SPDX-License-Identifier: GPL-2.0 OR MIT
# The rest of the last release, whose library userspace/released.mk builds.

RELEASED_USERS := $(addprefix $(RELEASED)/users/,golden library noise option-price)

$(RELEASED)/build/wallace: $(RELEASED)/build/libwallace.a
	$(make-released) build/wallace

$(RELEASED)/build/module/wallace.ko: $(RELEASED)/Makefile
	$(make-released) module KDIR="$$(qemu-test/kernel 6.12)"

# The tests also call the library's insides. This gives them those, and none of its public calls.
$(RELEASED)/insides.a: $(RELEASED)/build/libwallace.a
	@objcopy $$(grep -o 'wallace_[a-z_]*' $(RELEASED)/userspace/lib/libwallace.map | sed 's/^/-L /') $< $@

# Programs as a user built them then: with that header, against that shared library.
$(RELEASED)/users/%: $(RELEASED)/insides.a
	$(call say,CC) $(CC) -O1 -w -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 $(KSELFTEST_CFLAGS) \
		$(addprefix -I$(RELEASED)/,module userspace userspace/lib selftests) \
		$(wildcard $(addprefix $(RELEASED)/,selftests/native/$*.c userspace/examples/$*.c)) \
		-L$(RELEASED)/build -lwallace $< -pthread -lm -o $@

.PHONY: released-programs released-module
released-programs: $(RELEASED)/build/wallace $(RELEASED_USERS)
released-module: $(RELEASED)/build/module/wallace.ko
