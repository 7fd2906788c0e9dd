# Builds of the released commits, for `make check-compat` and the benchmark. Included by tests.mk.

RELEASES := $(shell sed '/^[0-9a-f]/!d' tests/compat/releases.txt)
RELEASED := build/released

$(RELEASED)/%/unpacked:
	@git cat-file -e '$*^{commit}' 2>/dev/null || { \
		echo "The released commit $* is not here. This goal needs a git clone with its history," \
			"which a tarball lacks; 'git fetch --unshallow' completes a shallow clone." >&2; exit 1; }
	rm -rf $(@D) && mkdir -p $(@D) && git archive $* | tar -C $(@D) -xf -
	@touch $@

$(RELEASED)/%/config.mk: $(RELEASED)/%/unpacked config.mk
	cd $(@D) && autoconf && ./configure --quiet CC='$(CC)' CFLAGS='$(CFLAGS)' \
		CPPFLAGS='$(CPPFLAGS)' LDFLAGS='$(LDFLAGS)' && touch config.mk

.SECONDARY: $(foreach release,$(RELEASES),$(addprefix $(RELEASED)/$(release)/,unpacked config.mk))
QUICK_BUILDS := $(RELEASES:%=quick-%)
.PHONY: check-compat $(QUICK_BUILDS) optimised-release

# The tests' jobs are small, so a build that is quick to make will do.
$(QUICK_BUILDS): quick-%: $(RELEASED)/%/config.mk
	$(MAKE) -C $(<D) --silent all $$(test ! -d $(<D)/src/python || echo python) \
		BUILD=build/quick WERROR= CFLAGS=-O0 KERNEL_OPTIMIZE=-Og $(PLAIN_ONLY)

check-compat: all python $(QUICK_BUILDS) $(call packages,check)
	$(PYTEST) tests/compat $(PYTEST_FLAGS)

# The newest release, with the compiler and flags of this build.
optimised-release: $(RELEASED)/$(lastword $(RELEASES))/config.mk
	$(MAKE) -C $(<D) --silent hankel WERROR=
