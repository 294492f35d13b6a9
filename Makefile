# SPDX-License-Identifier: GPL-2.0 OR MIT

VERSION := $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' dkms.conf)
BUILD ?= build

MAKEFLAGS += --no-builtin-rules --no-print-directory
.DELETE_ON_ERROR:
.SECONDARY:
.PHONY: all module clean help

all: module userspace ## build the module, the library and build/wallace

include userspace/build.mk
-include selftests/build.mk userspace/bench/build.mk packaging/build.mk
-include userspace/battery/build.mk selftests/quality/build.mk

clean: ## remove what was built
	rm -rf $(BUILD)

help: ## list these targets
	@sed -n 's/^\([a-z-]*\):.*## /\1\t/p' $(MAKEFILE_LIST) | expand -t 18
