# SPDX-License-Identifier: GPL-2.0 OR MIT
# The rest of each release, whose library userspace/released.mk builds.

users-1.0 := golden library noise option-price
users-1.1 := $(users-1.0) library-fills library-daemons cxx
# in-releases FILE
in-releases = $(RELEASES:%=$(RELEASED)/%/$1)

$(RELEASED)/%/build/wallace: $(RELEASED)/%/build/libwallace.a
	$(make-released) build/wallace

$(RELEASED)/%/build/module/wallace.ko: $(RELEASED)/%/Makefile
	$(make-released) module KDIR="$$(qemu-test/kernel 6.12)"

# The tests also call the library's insides. This gives them those, and none of its public calls.
$(RELEASED)/%/insides.a: $(RELEASED)/%/build/libwallace.a
	@objcopy $$(grep -o 'wallace_[a-z0-9_]*' $(@D)/userspace/lib/libwallace.map | sed 's/^/-L /') $< $@

# Programs as a user built them then: with that release's headers, against its shared library.
define released-users
$1/users/%: $1/insides.a
	$$(call say,CC) cd $1 && $$(CC) -O1 -w -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 $$(KSELFTEST_CFLAGS) \
		-Imodule -Iuserspace -Iuserspace/lib -Iselftests \
		$$(abspath $$(wildcard $1/selftests/native/$$*.c $1/userspace/examples/$$*.c)) \
		-Lbuild -lwallace insides.a -pthread -lm -o users/$$*

$1/users/cxx: $1/build/libwallace.a
	$$(call say,CXX) $$(CXX) -std=c++11 -I$1/userspace/cxx -I$1/userspace/lib \
		$1/selftests/bindings/samples.cc $1/selftests/bindings/states.cc -L$1/build -lwallace -o $$@
endef
$(foreach release,$(RELEASES),$(eval $(call released-users,$(RELEASED)/$(release))))

.PHONY: released-programs released-modules
released-programs: $(call in-releases,build/wallace) $(RELEASED)/1.1/site \
	$(foreach release,$(RELEASES),$(users-$(release):%=$(RELEASED)/$(release)/users/%))
released-modules: $(call in-releases,build/module/wallace.ko)
