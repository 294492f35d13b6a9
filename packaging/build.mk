# SPDX-License-Identifier: GPL-2.0 OR MIT
# Installing and packaging. docs/install.md lists the variables.

MPICC ?= mpicc

.PHONY: install uninstall deb mpi-example

ifneq ($(filter install,$(MAKECMDGOALS)),)
COMMAND_LACKS := $(shell packaging/command-lacks)
endif

# Variables from the command line and the environment reach the script by themselves.
install: library $(if $(COMMAND_LACKS),,$(BUILD)/wallace) ## install under PREFIX; as root, load the module too
	@BUILD='$(BUILD)' VERSION=$(VERSION) COMMAND_LACKS='$(COMMAND_LACKS)' packaging/install install

uninstall: ## undo that
	@BUILD='$(BUILD)' VERSION=$(VERSION) packaging/install uninstall

deb: ## build the Debian packages, in build/deb
	@packaging/deb '$(BUILD)/deb'

mpi-example: $(BUILD)/examples/mpi-walk ## build build/examples/mpi-walk, which needs MPI

$(BUILD)/examples/mpi-walk: userspace/examples/mpi-walk.c $(BUILD)/libwallace.a
	@command -v $(MPICC) >/dev/null || scripts/need libopenmpi-dev openmpi-bin
	$(call say,MPICC) $(MPICC) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) $^ -o $@ -lm
