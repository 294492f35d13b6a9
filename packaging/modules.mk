# SPDX-License-Identifier: GPL-2.0 OR MIT
# Builds wallace.ko in OUT, which has its sources, and wallace_bpf.ko beside it if that can be done.
# This is a makefile so that the variables that DKMS adds, such as CC, reach both builds.

OUT := $(CURDIR)

.PHONY: modules
modules:
	$(MAKE) -C $(KDIR) M=$(OUT) modules
	+@packaging/build-bpf $(KDIR) $(OUT) || true
