# `make check-ports`: the systems that this machine is not. Included by tests.mk.
#
# A port is configured and built as a user would, in a folder of links to the sources. Its tools
# and libraries are kept in build/cross. SHORT=1 leaves out what is slow.

PORTS := build/ports
CROSS := $(CURDIR)/build/cross

ZIG_PORTS := aarch64-macos x86_64-macos $(shell uname -m)-linux-musl
PORT_GOALS := $(addprefix port-,aarch64 $(ZIG_PORTS) portable)

.PHONY: check-ports $(PORT_GOALS)
check-ports: $(if $(SHORT),port-aarch64 port-aarch64-macos,$(PORT_GOALS))

# $(call configure_port,ARGUMENTS) is the recipe of a port's config.mk.
configure_port = mkdir -p $(@D) && cd $(@D) && \
	ln -sf $(addprefix "$(CURDIR)"/,Makefile configure.ac configure build-aux data man src tests) . && \
	./configure --quiet PKG_CONFIG=false $1 && touch config.mk
PORT_RECIPE := configure build-aux/config.mk.in tests/ports/ports.mk

# ---- macOS and musl: compiled, linked and installed, but not run

export ZIG_GLOBAL_CACHE_DIR := $(CROSS)/zig-cache
export ZIG_LOCAL_CACHE_DIR := $(CROSS)/zig-cache
ZIG := $(CROSS)/zig

$(ZIG): $(call packages,ports)
	@mkdir -p $(@D) && ln -sf "$$($(PYTHON) -c 'import ziglang; print(*ziglang.__path__)')/zig" $@
	@touch $@

$(ZIG_PORTS:%=$(PORTS)/%/stand-ins): $(PORTS)/%/stand-ins: tests/ports/stand_ins.sh $(ZIG)
	sh $< $@ $(ZIG) $* $(CC) $(DEP_CFLAGS) $(CPPFLAGS)

# zig builds its runtime anew for each way of linking, so all links are alike. Without -O2 it would
# build UBSan's runtime too, and without -dynamic all of musl.
zig_link = -O2 -fPIC $(if $(findstring musl,$1),-dynamic)

# Without optimisation zig would add UBSan's checks.
$(ZIG_PORTS:%=$(PORTS)/%/config.mk): $(PORTS)/%/config.mk: $(PORT_RECIPE) $(PORTS)/%/stand-ins
	$(call configure_port,--host=$* CC='$(ZIG) cc -target $*' AR='$(ZIG) ar' OBJCOPY=$(OBJCOPY) \
		CFLAGS='-O0 -g0 -fno-sanitize=undefined' CPPFLAGS='-isystem stand-ins' \
		LDFLAGS='-Lstand-ins $(call zig_link,$*)' LIBS=-lcpu)

# Unlike clang itself, zig does not take AVX-512 to imply registers of 512 bits.
$(ZIG_PORTS:%=port-%): port-%: $(PORTS)/%/config.mk
	$(MAKE) -C $(<D) --silent install DESTDIR=stage WERROR=1 KERNEL_OPTIMIZE= \
		KERNEL_FLAGS_avx512='$(KERNEL_FLAGS_avx512) -mevex512'
	$(ZIG) cc -target $* -g0 $(call zig_link,$*) tests/install/user.c \
		-I$(<D)/stage/usr/local/include -L$(<D)/stage/usr/local/lib -lhankel -o $(<D)/user
	$(if $(findstring aarch64,$*),grep -q _kernels_neon $(<D)/stage/usr/local/lib/libhankel.a)

# ---- The paths that other systems take, run on this one

port-portable: $(REFERENCE) $(call packages,check)
	$(MAKE) check BUILD=$(PORTS)/portable CPPFLAGS='$(CPPFLAGS) -DHANKEL_PORTABLE' WERROR=1 \
		CFLAGS=-O0 KERNEL_OPTIMIZE=-Og $(PLAIN_ONLY) ONLY=tests/io/ TESTS=tests/formats

# ---- aarch64 Linux: run under qemu

SYSROOT := $(CROSS)/aarch64
SYSROOT_LIBS := $(SYSROOT)/usr/lib/aarch64-linux-gnu
QEMU := qemu-aarch64 -L /usr/aarch64-linux-gnu -E LD_LIBRARY_PATH=$(SYSROOT_LIBS)

$(SYSROOT)/unpacked: tests/ports/sysroot.sh
	sh $< $(@D)
	@touch $@

.PHONY: aarch64-tools
aarch64-tools:
	@sh build-aux/deps.sh ports

$(PORTS)/aarch64/config.mk: $(PORT_RECIPE) $(SYSROOT)/unpacked | aarch64-tools
	$(call configure_port,--host=aarch64-linux-gnu CC=aarch64-linux-gnu-gcc CFLAGS=-O2 \
		CPPFLAGS='-isystem $(SYSROOT)/usr/include' LDFLAGS=-L$(SYSROOT_LIBS) LIBS=-lsubunit)

AARCH64_SUITES := $(if $(SHORT),tests/bessel/ tests/numeric/,\
	tests/api/ tests/bessel/ tests/method/ tests/numeric/ tests/table/ tests/task/)

port-aarch64: $(PORTS)/aarch64/config.mk $(REFERENCE) $(call packages,check)
	$(MAKE) -C $(<D) hankel build/tests/accuracy/often check-c WERROR=1 RUNNER='$(QEMU)' \
		ONLY='$(or $(ONLY),$(AARCH64_SUITES))'
	$(QEMU) $(<D)/hankel --version | grep 'instruction set neon'
	$(RUN_ENV) HANKEL=$(<D)/hankel HANKEL_BUILD=$(<D)/build HANKEL_RUNNER='$(QEMU)' \
		$(PYTHON) -m accuracy $(QUICK_TRIALS)
