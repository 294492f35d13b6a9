# SPDX-License-Identifier: GPL-2.0 OR MIT
# Builds of the command with one of the engine's safeguards cut out, which the battery must reject.

flaw-unshuffled := v2/version2.c
edit-unshuffled := s/= power \* V2_LANES/= (i + 1) % V2_ROWS * V2_LANES/; \
	s/row_mask = plan .*/row_mask = 0;/; s/first_power = (plan .*/first_power = 0;/
# Every deviate is zero.
flaw-no-radius := v2/version2.c
edit-no-radius := s/? state->deviate\[shown\]/? __builtin_memset(state->deviate, 0, 64)/
# Not for rejection: this one lets a test measure what an epoch's rounds share.
flaw-long-epoch := v2/version2.c
edit-long-epoch := s/define EPOCH_ROUNDS.*/define EPOCH_ROUNDS V2_SEGMENT_SHOWN/; s/state->turn = .*/state->turn = 0;/

# What is compiled again comes before the library, so the linker prefers it. The known answers
# would refuse a flawed engine.
$(BUILD)/flawed/%/wallace: $(CLI_OBJECTS) $(BUILD)/libwallace.a selftests/flawed.mk
	$(call say,FLAW) cp -r module/engine module/uapi $(@D)
	@sed -i '$(edit-$*)' $(@D)/engine/$(flaw-$*)
	@! cmp -s module/engine/$(flaw-$*) $(@D)/engine/$(flaw-$*)
	@sed -i 's/WALLACE_STREAM_VERSION_MAX; version++/WALLACE_STREAM_V1; version++/' $(@D)/engine/selftest.c
	@$(CC) $(CFLAGS) $(LDFLAGS) $(addprefix $(@D)/engine/,$(flaw-$*) selftest.c) \
		$(filter %.o %.a,$^) $(CLI_LIBS) -o $@
