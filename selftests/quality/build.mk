# SPDX-License-Identifier: GPL-2.0 OR MIT
# The programs behind the quality tests, and the measurements of docs/quality.md.

QUALITY := $(BUILD)/quality
QUALITY_PROGRAMS := $(addprefix $(QUALITY)/,calibration defects interleave paper residue \
	rounding survey theory words)
QUALITY_SHARED := $(call objects,selftests/quality/source.c selftests/quality/cdf.c \
	$(wildcard userspace/battery/*.c userspace/paper/*.c))
QUALITY_FLAWED := $(patsubst %,$(BUILD)/flawed/%/wallace,unshuffled no-radius)

# Fused multiply-adds halve the time of its polynomial.
$(call objects,selftests/quality/cdf.c): OBJECT_FLAGS += -ffp-contract=fast
$(call objects,$(wildcard selftests/quality/*.c)): | command-packages

$(QUALITY_PROGRAMS): $(QUALITY)/%: $(BUILD)/obj/selftests/quality/%.o $(QUALITY_SHARED) \
		$(BUILD)/libwallace.a
	$(link) $(CLI_LIBS)

# For a TestU01 outside the compiler's own paths.
TESTU01_FLAGS ?=
$(QUALITY)/crush: selftests/quality/crush.c
	$(call say,CC) $(CC) $(CFLAGS) $(LDFLAGS) $(TESTU01_FLAGS) $< -o $@ \
		-ltestu01 -ltestu01probdist -ltestu01mylib -lm
has-testu01 = $(CC) $(TESTU01_FLAGS) -E -include testu01/bbattery.h -x c /dev/null >/dev/null 2>&1

.PHONY: quality-tests suites quality-calibration quality-survey quality-long quality-residue \
	quality-draws
quality-tests: $(BUILD)/wallace $(QUALITY_PROGRAMS) $(QUALITY_FLAWED) $(BUILD)/libwallace.so \
	$(BUILD)/flawed/draws/libwallace.so

LENGTH ?= short
suites: $(QUALITY)/words ## run dieharder, TestU01 and PractRand; LENGTH=full takes hours
	@if $(has-testu01); then $(MAKE) $(QUALITY)/crush; fi
	@BUILD=$(BUILD) selftests/quality/suites $(LENGTH)

quality-calibration: $(QUALITY)/calibration ## check the battery's p-values over many seeds
	$< 2000 18
	$< 200 22

quality-survey: quality-tests ## find where each generator first fails, and plot it, up to LOG2_SAMPLES
	BUILD=$(BUILD) selftests/quality/survey-all $(LOG2_SAMPLES) > $(QUALITY)/survey.tsv
	selftests/quality/plot-survey $(QUALITY)/first-defect.svg < $(QUALITY)/survey.tsv

quality-long: $(QUALITY)/survey ## run the battery to 2^38 samples, and to 2^34 in the other formats
	$< wallace normal f64 1 1 34
	$< wallace exponential f32 1 1 34
	$< wallace exponential f64 1 1 34
	$< wallace normal f32 1 1 38

quality-draws: $(BUILD)/libwallace.so ## fit each draw to its distribution, at 2^28 samples
	selftests/quality/draws/run fit 28 $<

quality-residue: $(BUILD)/flawed/long-epoch/wallace $(QUALITY)/residue ## measure what an epoch shares
	$< gen normal --source process --seed 1 --stream-version 2 | $(QUALITY)/residue 36
