# SPDX-License-Identifier: GPL-2.0 OR MIT
# The benchmark: programs of subjects, which measure.py times. docs/speed.md lists the variables.

BENCH := $(BUILD)/benchmark
BENCH_SECONDS ?= 120
BENCH_PYTHON ?= /usr/bin/python3
SUBJECTS := userspace/bench/subjects
LAST := $(RELEASED)/$(LAST_RELEASE)
subjects = $(patsubst %,$(BUILD)/obj/$(SUBJECTS)/%.o,$1)

cpu-has = $(filter $1,$(file </proc/cpuinfo))
python-has = $(shell $(BENCH_PYTHON) -c 'import $1' 2>/dev/null && echo $1)

# The order of the report's rows.
PROGRAMS ?= $(filter-out $(WITHOUT),ours cxx python command $(if $(KBUILD_ENGINE),kbuild) \
	calls-today crowd-today python-today python-numpy draws-wallace draws-numpy \
	$(shell git cat-file -e $(commit-$(LAST_RELEASE)) 2>/dev/null && \
		echo calls-release crowd-release python-release) \
	$(if $(call cpu-has,avx512dq),yardstick-avx512) $(if $(call cpu-has,avx2),yardstick-avx2) \
	$(if $(MKL),mkl) $(if $(JULIA),julia) $(if $(call python-has,randompack),randompack draws-randompack) \
	numpy gsl libstdcxx openssl libc paper devices)

# How each is started, where that takes more than its path.
start-command = $(BENCH)/command $(BUILD)/wallace
start-mkl = $(BENCH)/mkl $(MKL)
start-julia = $(JULIA) --startup-file=no -O3 --threads=1 $(SUBJECTS)/julia.jl
start-numpy = $(BENCH_PYTHON) $(SUBJECTS)/python.py numpy
start-randompack = $(BENCH_PYTHON) $(SUBJECTS)/python.py randompack
start-python = env PYTHONPATH=$(BENCH)/python $(BENCH_PYTHON) $(SUBJECTS)/python.py wallace
start-python-today = env PYTHONPATH=$(BENCH)/python $(BENCH_PYTHON) $(SUBJECTS)/calls.py today
start-python-release = env PYTHONPATH=$(LAST)/site $(BENCH_PYTHON) $(SUBJECTS)/calls.py release
start-python-numpy = $(BENCH_PYTHON) $(SUBJECTS)/calls.py numpy
start-draws-wallace = env PYTHONPATH=$(BENCH)/python $(BENCH_PYTHON) $(SUBJECTS)/draws.py wallace
start-draws-numpy = $(BENCH_PYTHON) $(SUBJECTS)/draws.py numpy
start-draws-randompack = $(BENCH_PYTHON) $(SUBJECTS)/draws.py randompack

# need-PACKAGE installs it, so a program that is left out costs nothing.
need-%:
	@scripts/need $*

$(BUILD)/obj/$(SUBJECTS)/%.o: $(SUBJECTS)/%.cc | need-g++
	$(call say,CXX) $(CXX) $(CPPFLAGS) -Iuserspace/cxx -O3 -march=native -Wall -Wextra $(WERROR) \
		-MMD -MP -c $< -o $@

# As fast as its author could make it.
$(call subjects,yardstick-avx512 yardstick-avx2): $(call subjects,yardstick-%): $(SUBJECTS)/yardstick.c
	$(call say,CC) $(CC) $(CPPFLAGS) $(CFLAGS) -O3 -march=native -ffp-contract=fast \
		$(if $(filter avx2,$*),-mno-avx512f) -MMD -MP -c $< -o $@

$(call subjects,gsl): | command-packages
$(call subjects,openssl): | need-libssl-dev

$(BENCH)/%: $(call subjects,% serve)
	$(link) $(BENCH_LIBS)

$(addprefix $(BENCH)/,ours kbuild paper devices): $(call subjects,streams)
$(addprefix $(BENCH)/,ours cxx paper devices): $(BUILD)/libwallace.a
$(addprefix $(BENCH)/,libc devices): $(call subjects,system)
$(BENCH)/devices: $(call subjects,calls-alone)
$(BENCH)/devices: BENCH_LIBS := $(foreach name,read write pread64 lseek64 ioctl fcntl64,-Xlinker --wrap=$(name))
$(BENCH)/command: | $(BUILD)/wallace
$(BENCH)/paper: $(filter $(BUILD)/obj/userspace/paper/%,$(CLI_OBJECTS))
$(BENCH)/paper $(BENCH)/gsl: BENCH_LIBS = $(CLI_LIBS)
$(BENCH)/cxx $(BENCH)/libstdcxx: BENCH_LIBS := -lstdc++ -lm
$(BENCH)/openssl: BENCH_LIBS := -lcrypto
# -rdynamic lets mkl.c answer MKL's question about the CPU.
$(BENCH)/mkl: BENCH_LIBS := -rdynamic -ldl

# One program, with today's bindings and library or with the last release's. calls CHECKOUT WHO
calls = $(call say,CXX) \
	gfortran -O2 -J$(@D) -c $1/userspace/fortran/wallace.f90 -o $@-module.o && \
	gfortran -O2 -J$(@D) -c $(SUBJECTS)/fortran.f90 -o $@-loops.o && \
	$(CXX) -std=c++17 -O3 -march=native -Wall -Wextra $(WERROR) -DWHO='"$2"' -I$1/userspace/cxx \
		-I$1/userspace/lib $(filter %.cc %.o,$^) $@-*.o $(filter %.a,$^) -lgfortran -pthread -o $@
CALLS := $(SUBJECTS)/calls.cc $(SUBJECTS)/fortran.f90 $(call subjects,serve streams)

$(BENCH)/today/calls: $(CALLS) $(BUILD)/libwallace.a userspace/fortran/wallace.f90 \
		$(wildcard userspace/cxx/*/*.hpp) | need-g++ need-gfortran
	$(call calls,.,today)
$(BENCH)/release/calls: $(CALLS) $(LAST)/build/libwallace.a | need-g++ need-gfortran
	$(call calls,$(LAST),release)
start-calls-today = $(BENCH)/today/calls
start-calls-release = $(BENCH)/release/calls
start-crowd-today = $(start-calls-today) crowd
start-crowd-release = $(start-calls-release) crowd

# A linker script, which has the library call the module's engine in place of its own.
$(BENCH)/kbuild.ld: $(BUILD)/obj/kbuild-engine.o
	$(call say,GEN) nm -gj --defined-only $< | sed 's/^kbuild_\(.*\)/\1 = &;/' >$@
$(BENCH)/kbuild: $(LIB_OBJECTS) $(KBUILD_ENGINE) $(BENCH)/kbuild.ld
$(BENCH)/kbuild: BENCH_LIBS := -no-pie $(BENCH)/kbuild.ld

# These have no file of their own name.
NAMES := $(addprefix $(BENCH)/,julia numpy randompack python-numpy draws-wallace draws-numpy draws-randompack \
	$(foreach who,today release,calls-$(who) crowd-$(who) python-$(who)))
.PHONY: bench bench-guest bench-uml $(NAMES)
$(NAMES):
	@mkdir -p $(@D)
$(BENCH)/numpy $(BENCH)/python-numpy $(BENCH)/draws-numpy: need-python3-numpy
$(BENCH)/calls-today $(BENCH)/crowd-today: $(BENCH)/today/calls
$(BENCH)/calls-release $(BENCH)/crowd-release: $(BENCH)/release/calls
$(BENCH)/python-today $(BENCH)/draws-wallace: $(BENCH)/python
$(BENCH)/python-release: $(LAST)/site

$(BENCH)/python: $(BUILD)/libwallace.a $(wildcard userspace/python/*.[ch] userspace/python/*/*.py) | \
		need-python3-numpy need-python3-pip need-python3-dev
	$(call say,PIP) rm -rf $@ && $(BENCH_PYTHON) -m pip install --quiet --no-deps --target $@ .

measure = /usr/bin/python3 -B userspace/bench/measure.py --seconds $(BENCH_SECONDS) --only '$(value ONLY)'
report = /usr/bin/python3 -B userspace/bench/report.py $(if $(DOCS),--page docs/speed.md)

ifneq ($(and $(DOCS),$(value ONLY)),)
$(error DOCS=1 takes a whole run, so it cannot go with ONLY)
endif

# The programs have a make of their own, so that no other target waits to ask Python what it has.
bench: need-python3 $(if $(DOCS),need-python3-matplotlib) ## time us beside the peers; DOCS=1 rewrites docs/speed.md
	@$(MAKE) $(addprefix $(BENCH)/,$(PROGRAMS))
	@echo 'Timing $(PROGRAMS), in turns for $(BENCH_SECONDS) s.'
	@$(measure) $(foreach name,$(PROGRAMS),'$(or $(start-$(name)),$(BENCH)/$(name))') >$(BENCH)/host.json
	@$(report) $(if $(DOCS),--plot docs/bench.svg) $(BENCH)/host.json

bench-uml: $(BENCH)/devices need-python3 ## time the module natively, in User-mode Linux; takes DOCS=1 too
	@qemu-test/uml
	@$(measure) --wall-clock 'qemu-test/uml $<' >$(BENCH)/uml.json
	@$(report) $(BENCH)/uml.json

bench-guest: DOCS :=
bench-guest: $(BENCH)/devices need-python3 ## the same in QEMU, which is of use only with KVM
	@qemu-test/run -- $(measure) $< >$(BENCH)/guest.json
	@$(report) $(BENCH)/guest.json
