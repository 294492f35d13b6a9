# SPDX-License-Identifier: GPL-2.0 OR MIT
# The library, the command and the examples. CC, CFLAGS, CPPFLAGS and LDFLAGS are the user's.

include module/engine/files.inc

CFLAGS ?= -O2 -g
WERROR ?=
override CPPFLAGS += -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -Imodule -Iuserspace -Iuserspace/lib
override CFLAGS += -std=gnu11 -Wall -Wextra -Wno-unused-parameter -Wno-psabi $(WERROR) \
	-ffp-contract=off -pthread
override LDFLAGS += $(if $(STATIC),-static)

MACHINE := $(firstword $(subst -, ,$(shell $(CC) -dumpmachine)))
SONAME := libwallace.so.1
# A few 32-bit CPUs have no 64-bit atomics, and need the compiler's library for them.
LIB_LIBS := $(shell $(CC) -dM -E -x c /dev/null | grep COMPARE_AND_SWAP_8 >/dev/null || \
	echo -latomic)
ENGINE_FLAGS := $(shell $(CC) -E -P -x c module/engine/flags.inc)

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$1)
ENGINE_OBJECTS := $(patsubst %,$(BUILD)/obj/module/engine/%.o,$(engine-common) $(engine-$(MACHINE)))
LIB_OBJECTS := $(call objects,$(wildcard userspace/lib/*.c userspace/draws/*.c))
CLI_OBJECTS := $(call objects,$(wildcard userspace/cli/*.c userspace/battery/*.c userspace/paper/*.c))
CLI_LIBS = $(shell pkg-config --libs gsl jansson libsodium) -lm
EXAMPLES := $(BUILD)/examples/option-price $(BUILD)/examples/noise

# V=1 shows whole commands.
say = $(if $(V)$(SILENT),,@echo '  $1	$@';) mkdir -p $(@D);

.PHONY: userspace library command-packages
userspace: library $(BUILD)/wallace $(EXAMPLES) ## the same without the module: needs no kernel headers
library: $(BUILD)/libwallace.a $(BUILD)/libwallace.so ## only the library, which needs only libc

# The command's libraries. Nothing is installed unless one is missing.
command-packages:
	@pkg-config --exists gsl jansson libsodium 2>/dev/null || \
		scripts/need pkg-config libgsl-dev libjansson-dev libsodium-dev

$(CLI_OBJECTS): | command-packages
$(LIB_OBJECTS) $(ENGINE_OBJECTS): module/engine/flags.inc
$(LIB_OBJECTS) $(ENGINE_OBJECTS): OBJECT_FLAGS += -fPIC -fno-semantic-interposition $(ENGINE_FLAGS)

$(BUILD)/obj/%.o: %.c
	$(call say,CC) $(CC) $(CPPFLAGS) $(CFLAGS) $(OBJECT_FLAGS) -MMD -MP -c $< -o $@

$(BUILD)/libwallace.a: $(LIB_OBJECTS) $(ENGINE_OBJECTS)
	$(call say,AR) rm -f $@ && $(AR) rcs $@ $^

# It is never unloaded, since a producer thread may be running its code.
$(BUILD)/$(SONAME): $(LIB_OBJECTS) $(ENGINE_OBJECTS) userspace/lib/libwallace.map
	$(call say,LD) $(CC) $(CFLAGS) $(filter-out -static,$(LDFLAGS)) -shared -Wl,-soname,$(SONAME) \
		-Wl,--version-script=$(filter %.map,$^) -Wl,-z,defs,-z,nodelete,-z,now $(filter %.o,$^) \
		$(LIB_LIBS) -o $@

$(BUILD)/libwallace.so: $(BUILD)/$(SONAME)
	@ln -sf $(SONAME) $@

link = $(call say,LD) $(CC) $(CFLAGS) $(LDFLAGS) $(filter %.o,$^) $(filter %.a,$^) $(LIB_LIBS) -o $@

$(BUILD)/wallace: $(CLI_OBJECTS) $(BUILD)/libwallace.a
	$(link) $(CLI_LIBS)

$(BUILD)/examples/%: $(BUILD)/obj/userspace/examples/%.o $(BUILD)/libwallace.a
	$(link) -lm

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
