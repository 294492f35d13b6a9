# SPDX-License-Identifier: GPL-2.0 OR MIT
# Installing and packaging, and the tests of both. docs/install.md lists the variables.

MPICC ?= mpicc

.PHONY: install uninstall deb mpi-example test-install test-containers test-deb

# Variables from the command line and the environment reach the script by themselves.
install: library $(BUILD)/wallace ## install under PREFIX; as root, load the module too
	@BUILD='$(BUILD)' VERSION=$(VERSION) packaging/install install

uninstall: ## undo that
	@BUILD='$(BUILD)' VERSION=$(VERSION) packaging/install uninstall

deb: ## build the Debian packages, in build/deb
	@packaging/deb '$(BUILD)/deb'

mpi-example: $(BUILD)/examples/mpi-walk ## build build/examples/mpi-walk, which needs MPI

$(BUILD)/examples/mpi-walk: userspace/examples/mpi-walk.c $(BUILD)/libwallace.a
	@command -v $(MPICC) >/dev/null || scripts/need libopenmpi-dev openmpi-bin
	$(call say,MPICC) $(MPICC) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) $^ -o $@ -lm

# Static, as it is all that the test image holds.
$(BUILD)/containers/tenant: $(call objects,selftests/containers/tenant.c) $(BUILD)/libwallace.a
	$(link) -static

test-install: ## test make install from a clone, pkg-config, the man pages and the completion
	@BUILD='$(BUILD)' selftests/install/prefix.sh

test-containers: ## test seed files, the hook and MPI; then crun, runc and podman in a guest
	@BUILD='$(BUILD)' selftests/containers/seed.sh
	@BUILD='$(BUILD)' selftests/containers/hook.sh
	@BUILD='$(BUILD)' selftests/containers/mpi.sh
	@BUILD='$(BUILD)' selftests/containers/runtimes.sh

test-deb: ## test the packages, DKMS, udev and systemd in a guest (slow)
	@BUILD='$(BUILD)' selftests/install/deb.sh
