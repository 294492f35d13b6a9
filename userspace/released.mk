# SPDX-License-Identifier: GPL-2.0 OR MIT
# The last release's library, from git history, by its own Makefile: for the tests and the benchmark.

RELEASE := 4c09116c65c8cdac435729e2c848a244f64ab3e3
RELEASED := $(BUILD)/released

$(RELEASED)/Makefile:
	@git cat-file -e $(RELEASE) || { echo "The release is not here: git fetch --unshallow"; false; }
	$(call say,GIT) git archive $(RELEASE) | tar -xm -C $(@D)

# Whatever flags today's code has, the release has its own.
make-released = +@env -u CFLAGS -u CPPFLAGS -u LDFLAGS $(MAKE) -s -C $(RELEASED) BUILD=build

# Optimised as ever, since the benchmark races it.
$(RELEASED)/build/libwallace.a: $(RELEASED)/Makefile
	$(make-released) library
