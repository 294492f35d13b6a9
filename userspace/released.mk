# SPDX-License-Identifier: GPL-2.0 OR MIT
# The releases, from git history, each built by its own rules: for the tests and the benchmark.

RELEASES := 1.0 1.1
commit-1.0 := 4c09116c65c8cdac435729e2c848a244f64ab3e3
commit-1.1 := 5ccc23df74c70f14e0b300c746f2f98ff37e6c0c
RELEASED := $(BUILD)/released
LAST_RELEASE := $(lastword $(RELEASES))

$(RELEASED)/%/Makefile:
	@git cat-file -e $(commit-$*) || { echo "Release $* is not here: git fetch --unshallow"; false; }
	$(call say,GIT) git archive $(commit-$*) | tar -xm -C $(@D)

# Whatever flags today's code has, a release has its own.
without-flags := env -u CFLAGS -u CPPFLAGS -u LDFLAGS
make-released = +@$(without-flags) $(MAKE) -s -C $(RELEASED)/$* BUILD=build

# Optimised as ever, since the benchmark races it.
$(RELEASED)/%/build/libwallace.a: $(RELEASED)/%/Makefile
	$(make-released) library

# Its Python package, to put in PYTHONPATH.
$(RELEASED)/%/site: $(RELEASED)/%/Makefile
	@scripts/need python3-dev python3-pip
	$(call say,PIP) $(without-flags) /usr/bin/python3 -m pip install --quiet --no-deps \
		--root-user-action=ignore --target $@ $(abspath $(@D))
