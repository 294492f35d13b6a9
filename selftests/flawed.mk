# SPDX-License-Identifier: GPL-2.0 OR MIT
# Builds of the command with one of the engine's safeguards cut out, which the battery must reject,
# and one of the library, which the draws' tests of fit must.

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

# The library with a small fault in each draw. That of the gamma spares shapes below 1, at which
# those that are made of gammas are judged, so each draw is rejected for a fault of its own.
edit-interval := s/width = sub(column_at(highs, i), low)/width = mul(sub(column_at(highs, i), low), 0.9999)/
edit-integers := s/range ? -range % range : 0/0/
edit-permutation := s/lane_indices() + (batch->index + i)/(&) * 7 >> 3/
edit-lognormal := s/mul(load(batch->normals + i), /mul(lesser(load(batch->normals + i), splat(4)), /
edit-gamma := s/mul(law.d, 108.)/mul(law.d, 216.)/
edit-chi-squared := s/8 \* i, mul(gamma_at(&g, i), 2.)/8 * i, mul(gamma_at(\&g, i), 2.03)/
edit-noncentral := s/mul(column_at(shifts, i), 0.5)/mul(column_at(shifts, i), 0.51)/
edit-student-t := s/, -0.25)/, -0.248)/
edit-beta := s/ratio = divide(least, /ratio = divide(mul(least, 0.98), /
edit-dirichlet := s/add(x, boost_at(&g, i))/add(x, mul(boost_at(\&g, i), 0.98))/
edit-poisson := s/exponential(negated(law->mean))/exponential(mul(law->mean, -0.9999))/
edit-binomial := s/sub(stirling_error(others), stirling_error(law->trials))/mul(others, 0.005)/
edit-truncated := s/mul(mul(law.a, law.a), 0.5)/splat(0)/
FLAWED_DRAWS := interval integers permutation lognormal gamma chi-squared noncentral student-t beta \
	dirichlet poisson binomial truncated

# One build of the draws stands in for all, to save time. An edit that changes nothing fails.
$(BUILD)/flawed/draws/libwallace.so: $(LIB_OBJECTS) $(ENGINE_OBJECTS) selftests/flawed.mk
	$(call say,FLAW) cp -r userspace/draws $(@D)
	@$(foreach draw,$(FLAWED_DRAWS),before=$$(cat $(@D)/draws/*.h) && \
		sed -i '$(edit-$(draw))' $(@D)/draws/*.h && [ "$$before" != "$$(cat $(@D)/draws/*.h)" ] &&) true
	@$(CC) $(CPPFLAGS) $(CFLAGS) -O1 -g0 -fPIC -shared $(@D)/draws/plain.c \
		$(filter-out $(call objects,$(addprefix userspace/draws/,plain.c avx2.c avx512.c)),$(filter %.o,$^)) \
		$(foreach isa,avx2 avx512,-Wl,--defsym=wallace_kernels_$(isa)=wallace_kernels_plain) \
		-Wl,-Bsymbolic $(LIB_LIBS) -o $@
