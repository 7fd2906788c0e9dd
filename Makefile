# Builds hankel and libhankel. Needs GNU make; runs autoconf and configure itself when it has to.
#
#   make                        ./hankel, and the libraries in build/
#   make hankel                 the program alone
#   make deps                   installs the system packages that are missing
#   make demo                   the main job on data/in.dat, with its error report
#   make install, uninstall     they honour prefix and DESTDIR
#   make dist                   hankel-VERSION.tar.gz
#   make python                 the package fasthankel, in build/python
#   make wheel, sdist           its wheel and its source distribution, in dist/
#   make wheel-sources          the source of all that the wheel holds, in dist/sources
#   make clean, distclean
#
#   make check                  check-c and check-python
#   make check-c                the Check suites; ONLY=io runs those whose path holds "io"
#   make build/tests/io/test_x  builds one suite
#   make check-python           pytest; TESTS='tests/cli -k shard' chooses
#   make check-sanitized        both, built in build/sanitized with ASan and UBSan
#   make check-threads          threaded work, built in build/threads with ThreadSanitizer
#   make check-valgrind         the quick accuracy trials under Valgrind; SHORT=1 for a few
#   make check-ports            macOS, musl, aarch64 and the portable paths; SHORT=1 for CI's part
#   make check-versions         the package on the newest and oldest Python, NumPy, SciPy and JAX
#   make check-compat           what worked with the released versions still does
#   make lint                   lint-format, lint-tidy, lint-python; FILES='...' chooses
#   make accuracy, bench        ARGS=--help says how to choose cases
#   make check-install, check-slurm, fuzz, paper, calibrate
#
# WERROR=1 makes warnings errors. PYTHON=python3 uses that interpreter and its packages in place of
# the virtual environment in build/venv. V=1 shows the commands. RUNNER='valgrind -q' goes before
# each program that a test runs. docs/internals/testing.md has more.

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SUFFIXES:
MAKEFLAGS += --no-print-directory

# These goals change what the others start from, and need no configuration themselves.
SETUP_GOALS := deps clean distclean

ifneq ($(and $(filter $(SETUP_GOALS),$(MAKECMDGOALS)),$(word 2,$(MAKECMDGOALS))),)

# One make for each goal keeps their order under -j.
.PHONY: $(MAKECMDGOALS) goals-in-order
$(MAKECMDGOALS): goals-in-order ; @:
goals-in-order:
	@for goal in $(MAKECMDGOALS); do $(MAKE) $$goal || exit; done

else ifneq ($(filter $(SETUP_GOALS),$(MAKECMDGOALS)),)

.PHONY: $(SETUP_GOALS)
deps:
	@sh build-aux/deps.sh $(EXTRA_DEPS)

# These are slow to make, and do not go stale.
KEPT := build/venv build/reference build/released build/cross
clean:
	rm -rf hankel $(filter-out $(KEPT),$(wildcard build/*))

distclean:
	rm -rf hankel build dist config.mk config.log config.status autom4te.cache hankel-*.tar.gz

else

-include config.mk

configure: configure.ac
	@command -v autoconf >/dev/null || { echo "autoconf is missing: run 'make deps'" >&2; exit 1; }
	autoconf --force
	@rm -rf autom4te.cache configure~

config.mk: configure build-aux/config.mk.in
	if test -x config.status; then ./config.status --recheck && ./config.status; \
	else ./configure; fi
	@touch $@

VERSION := $(shell sed -n 's/^.define HANKEL_VERSION "\(.*\)"/\1/p' src/hankel.h)
# Raised only when a program linked with the old library would no longer run.
ABI_VERSION := 0

BUILD := build
PROGRAM := $(if $(filter build,$(BUILD)),hankel,$(BUILD)/hankel)
STATIC := $(BUILD)/libhankel.a

# What the two kinds of linker do differently. The shared library has three names: its file's, the
# one that a program asks the loader for, and the one that -lhankel finds. merge_objects makes the
# static library's one object, in which only the public functions are global.
ifeq ($(OBJECT_FORMAT),mach-o)
SHARED := $(BUILD)/libhankel.$(VERSION).dylib
LOADER_NAME := libhankel.$(ABI_VERSION).dylib
LINKER_NAME := libhankel.dylib
VISIBILITY := -fvisibility=hidden -include build-aux/visible.h
SHARED_FLAGS = -dynamiclib -Wl,-install_name,"$(libdir)/$(LOADER_NAME)" \
	-Wl,-current_version,$(VERSION)
merge_objects = $(CC) -r -nostdlib $1 -o $2
else
SHARED := $(BUILD)/libhankel.so.$(VERSION)
LOADER_NAME := libhankel.so.$(ABI_VERSION)
LINKER_NAME := libhankel.so
EXPORTS := $(BUILD)/exports.map
SHARED_FLAGS = -shared -Wl,-soname,$(LOADER_NAME) -Wl,--version-script,$(EXPORTS)
merge_objects = $(CC) -r -nostdlib $1 -o $2 && $(OBJCOPY) --keep-global-symbols=$(BUILD)/exports $2
endif

# $(call say,WHAT) starts a recipe line.
say = @mkdir -p $(@D); $(if $(V),set -x;,printf '  %-5s %s\n' $1 $@;)

# ---- Sources

find = $(sort $(shell find -H $1 -name '$2' 2>/dev/null))
objects = $(patsubst %.c,$(BUILD)/%.o,$1)

SOURCES := $(call find,src,*.c)
KERNEL_SOURCES := $(filter src/simd/kernels/%,$(SOURCES))
CLI_OBJECTS := $(call objects,$(filter src/cli/%,$(SOURCES)))
IO_OBJECTS := $(call objects,$(filter src/io/%,$(SOURCES)))
LIB_SOURCES := $(filter-out src/cli/% src/io/% src/python/% $(KERNEL_SOURCES),$(SOURCES))
LIB_OBJECTS := $(call objects,$(LIB_SOURCES)) \
	$(foreach set,$(KERNEL_SETS),$(KERNEL_SOURCES:%.c=$(BUILD)/%.$(set).o))

# ---- Compiling

WARNINGS := -Wall -Wextra $(if $(WERROR),-Werror)
ALL_CPPFLAGS = -Isrc -D_GNU_SOURCE $(KERNEL_DEFINES) $(THREAD_DEFINES) $(DEP_CFLAGS) $(CPPFLAGS)
# Double-double arithmetic needs every rounding where the source has it, so -ffp-contract is last.
ALL_CFLAGS = -std=c11 -pthread -fPIC -fno-common $(TUNING_CFLAGS) $(WARNINGS) $(CFLAGS) \
	$(SANITIZE) -ffp-contract=off
COMPILE = $(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) -MMD -MP -c
LINK = $(CC) $(ALL_CFLAGS) $(AS_NEEDED) $(LDFLAGS)
SOURCE_FLAGS = -Wconversion $(UNWANTED_WARNINGS) $(VISIBILITY)
KERNEL_OPTIMIZE := -O3

.PHONY: all demo install uninstall dist FORCE
all: $(PROGRAM) $(SHARED) $(STATIC)

# Each of these files changes only when its text does, and what depends on it is then remade.
record = @mkdir -p $(@D); text='$(subst ','\'',$1)'; \
	test "$$text" = "$$(cat $@ 2>/dev/null)" || printf '%s\n' "$$text" >$@
$(BUILD)/flags: config.mk FORCE
	$(call record,$(filter-out -Werror,$(COMPILE) $(SOURCE_FLAGS) $(LINK) $(LIBS)))
$(BUILD)/sources: FORCE
	$(call record,$(SOURCES))
$(BUILD)/shared-flags: FORCE
	$(call record,$(SHARED_FLAGS))

$(BUILD)/src/%.o: src/%.c $(BUILD)/flags
	$(call say,CC) $(COMPILE) $(SOURCE_FLAGS) $< -o $@

define kernel_rule
$(BUILD)/src/%.$1.o: src/%.c $(BUILD)/flags
	$$(call say,CC) $$(COMPILE) $$(SOURCE_FLAGS) $$(KERNEL_OPTIMIZE) -DKERNEL_SET=$1 \
		$$(KERNEL_FLAGS_$1) $$< -o $$@
endef
$(foreach set,$(KERNEL_SETS),$(eval $(call kernel_rule,$(set))))

-include $(call find,$(BUILD)/src $(BUILD)/tests,*.d)

# ---- Linking

# Archives with every symbol visible, for the program and the tests.
INTERNALS := $(BUILD)/io.a $(BUILD)/library.a
$(BUILD)/cli.a: $(CLI_OBJECTS)
$(BUILD)/io.a: $(IO_OBJECTS)
$(BUILD)/library.a: $(LIB_OBJECTS)
$(BUILD)/cli.a $(INTERNALS): $(BUILD)/sources
	$(call say,AR) rm -f $@ && $(AR) qcs $@ $(filter %.o,$^)

$(PROGRAM): $(CLI_OBJECTS) $(INTERNALS)
	$(call say,LINK) $(LINK) $^ $(IO_LIBS) $(LIBS) -o $@

# The installed libraries export the functions that hankel.h declares, and nothing else.
$(BUILD)/exports: src/hankel.h
	$(call say,GEN) sed -n '/^typedef/d; s/^[a-z].*[ *]\(hankel_[a-z0-9_]*\)(.*/\1/p' $< >$@

$(BUILD)/exports.map: $(BUILD)/exports
	$(call say,GEN) { echo '{ global:'; sed 's/$$/;/' $<; echo 'local: *; };'; } >$@

$(SHARED): $(LIB_OBJECTS) $(EXPORTS) $(BUILD)/sources $(BUILD)/shared-flags
	$(call say,LINK) $(LINK) $(SHARED_FLAGS) $(LIB_OBJECTS) $(LIBS) -o $@
	@ln -sf $(@F) $(BUILD)/$(LOADER_NAME) && ln -sf $(@F) $(BUILD)/$(LINKER_NAME)

$(BUILD)/hankel.o: $(LIB_OBJECTS) $(EXPORTS) $(BUILD)/sources
	$(call say,LINK) $(call merge_objects,$(LIB_OBJECTS),$@)

$(STATIC): $(BUILD)/hankel.o
	$(call say,AR) rm -f $@ && $(AR) qcs $@ $<

demo: $(PROGRAM)
	./$(PROGRAM) dht -e 1e-12 --check -o $(BUILD)/demo.dat data/in.dat
	@echo "The transform is in $(BUILD)/demo.dat. It begins:" && head -n 5 $(BUILD)/demo.dat

include build-aux/install.mk tests/tests.mk build-aux/python.mk

endif
