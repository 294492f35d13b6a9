# SPDX-License-Identifier: GPL-2.0 OR MIT
# The tests of <wallace.hpp>, in the oldest C++ that it serves. The guest runs them too.

CXX_WARNINGS := -Wall -Wextra -Wpedantic -Wconversion -Wshadow

$(BUILD)/obj/selftests/bindings/%.o: selftests/bindings/%.cc
	$(call say,CXX) $(CXX) -std=c++11 $(CXX_WARNINGS) $(WERROR) -Iuserspace/cxx -Iuserspace/lib \
		-MMD -MP -c $< -o $@

$(BUILD)/selftests/bindings/cxx: $(BUILD)/obj/selftests/bindings/samples.o \
		$(BUILD)/obj/selftests/bindings/states.o $(BUILD)/obj/selftests/bindings/draws.o \
		$(BUILD)/libwallace.a
	$(call say,LD) $(CXX) $^ -pthread $(LIB_LIBS) -o $@

stage: $(BUILD)/selftests/bindings/cxx
