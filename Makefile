# SPDX-License-Identifier: GPL-2.0 OR MIT

VERSION := $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' dkms.conf)
BUILD ?= build
# The kernel that `make module` builds for: the running one, or else the test guest's.
KDIR ?= $(wildcard /lib/modules/$(shell uname -r)/build)

SILENT := $(findstring s,$(firstword -$(MAKEFLAGS)))
MAKEFLAGS += --no-builtin-rules --no-print-directory
.DELETE_ON_ERROR:
.SECONDARY:
.PHONY: all module demo lint clean help

all: module userspace ## build the module, the library and build/wallace

# Kbuild puts objects beside their sources, so it gets a tree of links to those.
module: ## build only the modules; KDIR names a kernel's build directory
ifeq ($(KDIR),)
	@echo "The running kernel has no headers here, so the module is for the test guest's."
	@dir=$$(qemu-test/modules 6.12) && echo "The module is $$dir/wallace.ko."
else
	@mkdir -p $(BUILD)/module && cp -rsf "$$PWD"/Kbuild "$$PWD"/module $(BUILD)/module
	@$(MAKE) -f packaging/modules.mk KDIR=$(KDIR) OUT=$(abspath $(BUILD)/module)
endif

demo: ## boot the module in QEMU, and show what the devices give
	@echo "Fetching a kernel, building the module for it, and booting it in QEMU. The first run takes minutes."
	@qemu-test/run -- qemu-test/demo

include userspace/build.mk userspace/kbuild/build.mk userspace/released.mk packaging/build.mk
# Absent from the copy of the sources that the packages are built from.
-include selftests/build.mk selftests/quality/build.mk selftests/bindings/build.mk \
	selftests/bpf/build.mk
include userspace/bench/build.mk

lint: ## checkpatch, shellcheck, sparse, mypy, and warnings as errors
	@BUILD='$(BUILD)' scripts/lint

clean: ## remove what was built
	rm -rf $(BUILD)

help: ## list these targets
	@sed -n 's/^\([a-z-]*\):.*## /\1\t/p' $(MAKEFILE_LIST) | expand -t 22
