# SPDX-License-Identifier: GPL-2.0 OR MIT
# Builds of the command with one of the engine's safeguards cut out, which the battery must reject.

# Output signs that merely undo the fixed ones by which our matrix differs from Walsh's.
flaw-one-mask := keystream.h
edit-one-mask := s/signs\[word\]\[block\], x\[word\]/signs[word][block], (x[word] \& 0xffff) | \
	-(vec_splat(0x6996) >> ((vec_lane_numbers() + block) \& word) \& 1) << 16/
flaw-no-radius := segment.c
edit-no-radius := s/radius(segment->withheld\[wanted\])/1LL << WALLACE_RADIUS_BITS/
flaw-short-warm-up := segment.c
edit-short-warm-up := s/define WARM_UP_ROUNDS 8/define WARM_UP_ROUNDS 4/

# Only what the flaw touches is compiled again. It comes before the library, so the linker prefers it.
flawed-sources = $(if $(filter %.h,$(flaw-$*)),generic $(engine-$(MACHINE)),$(basename $(flaw-$*)))

$(BUILD)/flawed/%/wallace: $(CLI_OBJECTS) $(BUILD)/libwallace.a selftests/flawed.mk
	$(call say,FLAW) cp -r module/engine module/uapi $(@D)
	@sed -i '$(edit-$*)' $(@D)/engine/$(flaw-$*)
	@! cmp -s module/engine/$(flaw-$*) $(@D)/engine/$(flaw-$*)
	@$(foreach f,$(flawed-sources),$(CC) $(CFLAGS) -g0 $(engine-flags) $(engine-flags-$f) \
		-c $(@D)/engine/$f.c -o $(@D)/$f.o &&) true
	@$(CC) $(CFLAGS) $(LDFLAGS) $(flawed-sources:%=$(@D)/%.o) $(filter %.o %.a,$^) $(CLI_LIBS) -o $@
