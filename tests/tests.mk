# Tests, lint and benchmarks. Included by the Makefile.

.PHONY: check check-c check-python check-sanitized check-threads check-valgrind check-install \
	check-slurm fuzz paper survey accuracy bench calibrate lint lint-format lint-tidy lint-python

# ---- Python

VENV := build/venv
PYTHON := $(VENV)/bin/python
# $(call packages,SET) is a prerequisite that installs tests/requirements/SET.txt.
packages = $(if $(filter $(VENV)/%,$(PYTHON)),$(VENV)/$1.installed)
RUN_ENV = HANKEL="$(abspath $(PROGRAM))" HANKEL_BUILD="$(abspath $(BUILD))" \
	HANKEL_RUNNER="$(RUNNER)" HANKEL_KERNEL_SETS="$(KERNEL_SETS)" \
	$(if $(SANITIZE),HANKEL_SANITIZED=1) PYTHONPATH="$(CURDIR)/tests:$(CURDIR)/build/python" \
	PYTHONPYCACHEPREFIX="$(CURDIR)/build/pycache"

$(VENV)/created:
	python3 -m venv $(VENV)
	@touch $@

# The lock keeps two pips out of one environment under -j.
$(VENV)/%.installed: tests/requirements/%.txt $(VENV)/created
	$$(command -v flock >/dev/null && echo flock $(VENV)) \
		$(PYTHON) -m pip install --quiet --no-compile --requirement $<
	@touch $@

# One run of pip for all that CI uses is quicker than one for each set.
.PHONY: test-tools
TOOL_SETS := check lint wheel ports
test-tools: $(VENV)/created
	$(PYTHON) -m pip install --quiet --no-compile $(TOOL_SETS:%=--requirement tests/requirements/%.txt)
	@touch $(TOOL_SETS:%=$(VENV)/%.installed)

# ---- C programs

TEST_SOURCES := $(call find,tests,*.c)
SUITE_SOURCES := $(call find,tests,test_*.c)
SUITES := $(SUITE_SOURCES:%.c=$(BUILD)/%)
# In these folders each source is a program of its own, linked with the library's internals.
tools = $(patsubst %.c,$(BUILD)/%,$(filter-out $(SUITE_SOURCES),$(wildcard tests/$1/*.c)))
TOOLS := $(foreach folder,accuracy bench paper,$(call tools,$(folder)))
# A suite is linked with the other sources of the folder of tests/ that it lies in, or below.
room = tests/$(word 2,$(subst /, ,$1))
helpers = $(call objects,$(filter-out $(SUITE_SOURCES),$(wildcard $1/*.c)))

$(BUILD)/tests/%.o: tests/%.c $(BUILD)/flags
	$(call say,CC) $(COMPILE) -Itests $(CHECK_CFLAGS) $< -o $@

.SECONDEXPANSION:
$(SUITES): $(BUILD)/%: $(BUILD)/%.o $$(call helpers,$$(call room,$$*)) $(call helpers,tests/support) \
		$$(if $$(filter tests/cli,$$(call room,$$*)),$(BUILD)/cli.a) $(INTERNALS)
	@test -n "$(CHECK_LIBS)" || { echo "configure found no Check: run 'make deps'" >&2; exit 1; }
	$(call say,LINK) $(LINK) $^ $(CHECK_LIBS) \
		$(if $(filter tests/host,$(*D)),$(HOST_TEST_LIBS)) $(IO_LIBS) $(LIBS) -o $@

$(TOOLS): %: %.o $(INTERNALS)
	$(call say,LINK) $(LINK) $^ $(QUADMATH_LIBS) $(LIBS) -o $@

$(BUILD)/calibrate: $(call helpers,tests/calibrate) $(INTERNALS)
	$(call say,LINK) $(LINK) $^ $(LIBS) -o $@

# Python loads this one, so it is never sanitized.
REFERENCE := build/reference/fitted.so
$(REFERENCE): tests/reference/entries.c
	$(call say,CC) $(CC) -std=c11 -D_GNU_SOURCE -O2 -ffp-contract=off -fPIC -shared $(WARNINGS) \
		$< -lm -o $@

# ---- Tests

check: check-c check-python

# $(call holds,SUITE,WORDS) is empty unless one of the words is part of the suite's path.
holds = $(strip $(foreach word,$2,$(findstring $(word),$(1:$(BUILD)/%=%))))
SUITE_RUNS := $(foreach suite,$(SUITES),$(if $(call holds,$(suite),$(or $(ONLY),tests)),$(suite).run))
# What these folders test does not depend on the kernels. SHORT=1 adds those that depend least.
SINGLE_FOLDERS := io cli host support $(if $(SHORT),api numeric task table)
SINGLE_RUNS := $(filter $(foreach folder,$(SINGLE_FOLDERS),$(BUILD)/tests/$(folder)/%),$(SUITE_RUNS))
.PHONY: $(SUITE_RUNS)
check-c: $(SUITE_RUNS)
	@test -n "$^" || { echo "no suite's path holds a word of ONLY='$(ONLY)'" >&2; exit 1; }

$(filter $(BUILD)/tests/host/%,$(SUITE_RUNS)): $(SHARED)
$(SINGLE_RUNS): %.run: %
	@$(RUN_ENV) $(RUNNER) $<

# The library's suites run once for each instruction set that the processor has.
$(filter-out $(SINGLE_RUNS),$(SUITE_RUNS)): %.run: % $(PROGRAM)
	@export $(RUN_ENV); sets=$$(sh tests/support/instruction_sets.sh) || exit; \
	for set in $$sets; do \
		HANKEL_SIMD=$$set $(RUNNER) $< || { echo "$< failed with HANKEL_SIMD=$$set" >&2; exit 1; }; \
	done

# These two folders have goals of their own.
TESTS := tests --ignore=tests/install --ignore=tests/compat
PYTEST = $(RUN_ENV) $(PYTHON) -m pytest
# Python loads the package of the plain build, whatever BUILD is.
check-python: all $(if $(filter build,$(BUILD)),python) $(call tools,accuracy) $(REFERENCE) \
		$(call packages,check)
	$(PYTEST) $(TESTS) $(PYTEST_FLAGS)

# Sanitized kernels are slow to compile, so the short part has the plain ones and the widest that run.
WIDEST_SET = $(firstword $(shell $(RUN_ENV) sh tests/support/instruction_sets.sh))
WIDEST_KERNELS = KERNEL_SETS='$(sort plain $(WIDEST_SET))' \
	KERNEL_DEFINES='$(filter -DHAVE_$(shell echo $(WIDEST_SET) | tr a-z A-Z)_KERNELS,$(KERNEL_DEFINES))'

# Status 99 keeps a sanitizer's report from passing for the program's own refusal. Instrumented
# code draws warnings that the source does not deserve.
check-sanitized: python $(PROGRAM) $(REFERENCE) $(call packages,check)
	ASAN_OPTIONS=exitcode=99:allocator_may_return_null=1 UBSAN_OPTIONS=exitcode=99:print_stacktrace=1 \
	$(MAKE) check BUILD=build/sanitized WERROR= CFLAGS='-O1 -g1' KERNEL_OPTIMIZE=-Og \
		SANITIZE='-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer' \
		$(if $(SHORT),$(WIDEST_KERNELS) \
			TESTS='tests/formats tests/cli/run/test_advice.py tests/cli/run/test_batch.py')

SUPPRESSIONS := $(CURDIR)/tests/threads/suppressions.txt
# Every access to memory is slow here, so the kernels stay wide and keep their values in registers.
check-threads: $(PROGRAM) $(REFERENCE) $(call packages,check)
	TSAN_OPTIONS='exitcode=99:halt_on_error=1:allocator_may_return_null=1:suppressions="$(SUPPRESSIONS)"' \
	$(MAKE) check BUILD=build/threads WERROR= CFLAGS='-O1 -g1' KERNEL_OPTIMIZE=-O2 \
		SANITIZE=-fsanitize=thread ONLY=tests/host/test_threads TESTS=tests/threads \
		$(if $(SHORT),$(WIDEST_KERNELS))

# What runs under Valgrind and qemu. The short part has the lowest and the highest order.
QUICK_TRIALS := --quick $(if $(SHORT),--task dht roots --order 0 200 -N 1013 -e 1e-15)

# Valgrind computes `long double` as a double, so this shows that no result needs more.
check-valgrind: $(PROGRAM) $(REFERENCE) $(call packages,check)
	@sh build-aux/deps.sh valgrind
	$(MAKE) accuracy RUNNER='valgrind --quiet --tool=none' ARGS='$(QUICK_TRIALS) $(ARGS)'

check-install: wheel sdist $(if $(SHORT),,wheel-sources) $(call packages,check)
	$(PYTEST) tests/install $(if $(SHORT),-k 'not other_sources and not collected') $(PYTEST_FLAGS)

check-slurm: $(PROGRAM)
	$(RUN_ENV) bash tests/slurm/run.sh $(ARGS)

fuzz:
	bash tests/fuzz/run.sh $(ARGS)

survey: $(PROGRAM) python $(call packages,check)
	$(RUN_ENV) $(PYTHON) -m table.survey $(ARGS)
	$(RUN_ENV) $(PYTHON) -m task.abel.survey

paper: $(PROGRAM) $(REFERENCE) $(BUILD)/tests/bench/unit $(call tools,paper) $(call packages,check)
	$(RUN_ENV) $(PYTHON) tests/paper/paper.py $(ARGS)

accuracy: $(PROGRAM) $(call tools,accuracy) $(REFERENCE) $(call packages,check)
	$(RUN_ENV) $(PYTHON) -m accuracy $(ARGS)

# The job "loop" needs the release. It runs when it is named, and when no job is.
TIMES_LOOP := $(or $(filter loop,$(ARGS)),$(if $(filter-out -% 1% 2% 3% 4% 5% 6% 7% 8% 9%,$(ARGS)),,all))
bench: $(PROGRAM) python $(REFERENCE) $(call tools,bench) $(call packages,bench) \
		$(if $(filter released order-%,$(ARGS)),optimised-release) $(if $(TIMES_LOOP),released-execution)
	$(RUN_ENV) $(PYTHON) -m bench $(ARGS)

.PHONY: released-execution
released-execution: optimised-release
	tree=$(abspath $(RELEASED)/$(lastword $(RELEASES))); $(MAKE) -C $$tree --silent all WERROR= && \
	$(CC) $(CFLAGS) -I$$tree/src -Itests tests/bench/execution.c -L$$tree/build \
		-Wl,-rpath,$$tree/build -lhankel -lm -o $$tree/execution

calibrate: $(BUILD)/calibrate
	$< $(ARGS)

# Makes a build quicker, where the kernels are not what it is for.
PLAIN_ONLY := KERNEL_SETS=plain KERNEL_DEFINES=

include tests/compat/compat.mk tests/ports/ports.mk tests/ports/versions.mk

# ---- Lint

FILES := $(SOURCES) $(TEST_SOURCES) $(call find,src tests data docs,*.h) \
	$(call find,data docs,*.c) $(call find,build-aux src tests data docs,*.py*)
PYTHON_FILES := $(filter %.py %.pyi,$(FILES))
TYPED_FILES := $(foreach file,$(PYTHON_FILES),$(if $(filter test_%,$(notdir $(file))),,$(file)))
TIDY_RUNS := $(addsuffix .tidy,$(filter %.c,$(FILES)))
.PHONY: $(TIDY_RUNS)

lint: lint-format lint-tidy lint-python

lint-format:
	@$(if $(filter %.c %.h,$(FILES)),clang-format --dry-run --Werror $(filter %.c %.h,$(FILES)))

# With its own limit of 225,000 states a function, the analyser would take most of CI's time.
TIDY_FLAGS = -std=c11 $(ALL_CPPFLAGS) -Itests $(CHECK_CFLAGS) -DKERNEL_SET=plain \
	-Xclang -analyzer-config -Xclang max-nodes=20000
# quadmath.h lies among gcc's own headers.
tests/paper/%.tidy: TIDY_FLAGS += -idirafter "$$($(CC) -print-file-name=include)"
src/python/%.tidy: TIDY_FLAGS += $(PYTHON_CPPFLAGS)
lint-tidy: $(TIDY_RUNS)
$(TIDY_RUNS): %.tidy:
	@echo '  TIDY  $*'; report=$$(clang-tidy --quiet $* -- $(TIDY_FLAGS) 2>&1) || \
		{ printf '%s\n' "$$report"; exit 1; }

lint-python: $(call packages,lint)
ifneq ($(PYTHON_FILES),)
	@$(PYTHON) -m ruff check --config tests/pyproject.toml $(PYTHON_FILES)
	@$(PYTHON) -m ruff format --config tests/pyproject.toml --check $(PYTHON_FILES)
	@$(if $(strip $(TYPED_FILES)),$(PYTHON) -m mypy --config-file tests/pyproject.toml $(TYPED_FILES))
endif
