# The Python package, and its wheel. Included by the Makefile. No other goal needs Python.

.PHONY: python wheel sdist wheel-sources

PACKAGE := $(BUILD)/python/fasthankel
EXTENSION := _core.abi3.so
EXTENSION_OBJECTS := $(call objects,$(filter src/python/%,$(SOURCES)))
PACKAGE_FILES := $(patsubst src/%,$(BUILD)/%,$(wildcard src/python/fasthankel/*.py*))

# ---- The package, to be used in place with PYTHONPATH=build/python

python: $(PACKAGE)/$(EXTENSION) $(PACKAGE_FILES)

$(PACKAGE_FILES): $(BUILD)/%: src/%
	$(call say,COPY) cp $< $@

# Any Python from 3.10 will do, since the extension keeps to the stable ABI.
PYTHON_INCLUDE = $$(python3 -c 'import sysconfig; print(sysconfig.get_path("include"))')
PYTHON_CPPFLAGS = -isystem "$(PYTHON_INCLUDE)"
$(EXTENSION_OBJECTS): $(BUILD)/%.o: %.c $(BUILD)/flags
	$(call say,CC) $(COMPILE) $(SOURCE_FLAGS) $(PYTHON_CPPFLAGS) $< -o $@

# The extension holds the library, and exports its own entry point alone.
ifeq ($(OBJECT_FORMAT),mach-o)
EXTENSION_FLAGS := -bundle -undefined dynamic_lookup -Wl,-exported_symbol,_PyInit__core
else
EXTENSION_FLAGS := -shared -Wl,--version-script,build-aux/extension.map
endif
EXTENSION_PARTS := $(EXTENSION_OBJECTS) $(BUILD)/library.a

$(PACKAGE)/$(EXTENSION): $(EXTENSION_PARTS)
	$(call say,LINK) $(LINK) $(EXTENSION_FLAGS) $^ $(OWN_FFTW_LIBS) $(LIBS) -o $@

# ---- The wheel, for Linux
#
# The same objects are linked again, with the static FFTW and GSL. So the wheel loads neither, and
# no other copy of them in the process can see its symbols or replace them.

STAGE := $(BUILD)/wheel
DIST_FOLDER := dist

# $(call archive,NAME) is the path of libNAME.a.
archive = $(or $(firstword $(wildcard $(patsubst -L%,%/lib$1.a,$(filter -L%,$(LDFLAGS) $(LIBS))) \
	$(shell $(CC) -print-file-name=lib$1.a))),$(error The wheel needs the static library lib$1.a))
STATIC_LIBS = $(call archive,fftw3) $(call archive,gsl) $(shell $(CC) -print-libgcc-file-name) -lm

# Clusters run old systems, so zig links against the glibc of RHEL 8. From 2.38 on, glibc's headers
# name functions that it lacks: a wheel that is built there needs a system as new.
OLD_GLIBC := 2.28
LINKS_OLD := $(filter 2.29 $(addprefix 2.3,0 1 2 3 4 5 6 7),$(shell getconf GNU_LIBC_VERSION 2>&1))
WHEEL_LINK = $(if $(LINKS_OLD),$(ZIG) cc -O2 -target $(shell uname -m)-linux-gnu.$(OLD_GLIBC),$(LINK)) -s

$(STAGE)/$(EXTENSION): $(EXTENSION_PARTS) | $(if $(LINKS_OLD),$(ZIG))
	$(call say,LINK) $(WHEEL_LINK) $(EXTENSION_FLAGS) $^ $(STATIC_LIBS) -o $@

$(STAGE)/hankel: $(CLI_OBJECTS) $(INTERNALS) | $(if $(LINKS_OLD),$(ZIG))
	$(call say,LINK) $(WHEEL_LINK) -pie $^ $(IO_LIBS) $(STATIC_LIBS) -o $@

# Where Debian and Fedora keep the terms of those two. Debian's files refer to the full texts.
FFTW_LICENSE := $(wildcard /usr/share/doc/libfftw3-dev/copyright /usr/share/common-licenses/GPL-2 \
	/usr/share/licenses/fftw-libs-double/COPY*)
GSL_LICENSE := $(wildcard /usr/share/doc/libgsl-dev/copyright /usr/share/common-licenses/GPL-3 \
	/usr/share/licenses/gsl/COPYING)

$(STAGE)/licenses/%.txt: FORCE
	@test -n "$($*_LICENSE)" || \
		{ echo "The wheel must carry the licence of $*: set $*_LICENSE to its files" >&2; exit 1; }
	$(call say,GEN) cat $($*_LICENSE) >$@

# $(call source_of,NAME,LIBRARY) says where its source is. With a folder after it, it fetches that.
source_of = sh build-aux/library_source.sh $1 $(call archive,$2) '$($1_SOURCE)'
STATEMENT := $(STAGE)/licenses/SOURCES.txt

$(STATEMENT): $(STAGE)/hankel FORCE
	$(call say,GEN) { \
		echo "fasthankel $(VERSION) holds these libraries, under the GNU General Public License." && \
		echo && $< --version | grep '^FFTW ' && $(call source_of,FFTW,fftw3) && \
		echo && $< --version | grep '^GSL ' && $(call source_of,GSL,gsl) && echo && \
		echo "Whoever distributes this wheel must offer their source, and fasthankel's, with it." && \
		echo "Where the wheel is built, 'make wheel-sources' collects all three."; } >$@

BUILD_PACKAGE = $(PYTHON) -m build --no-isolation --quiet

# auditwheel checks what the binaries need of the system, and names the wheel after that.
wheel: $(addprefix $(STAGE)/,$(EXTENSION) hankel licenses/FFTW.txt licenses/GSL.txt) \
		$(STATEMENT) $(call packages,wheel)
	rm -f $(STAGE)/*.whl $(DIST_FOLDER)/fasthankel-*.whl
	HANKEL_WHEEL_STAGE=$(STAGE) $(BUILD_PACKAGE) --wheel --outdir $(STAGE)
	PATH="$(abspath $(VENV))/bin:$$PATH" $(PYTHON) -m auditwheel repair \
		--wheel-dir $(DIST_FOLDER) $(STAGE)/*.whl

sdist: configure $(call packages,wheel)
	$(BUILD_PACKAGE) --sdist --outdir $(DIST_FOLDER)

# All the source of the wheel, to be published beside it.
SOURCES_FOLDER := $(DIST_FOLDER)/sources
wheel-sources: sdist $(STATEMENT)
	rm -rf $(SOURCES_FOLDER)
	$(call source_of,FFTW,fftw3) $(SOURCES_FOLDER)
	$(call source_of,GSL,gsl) $(SOURCES_FOLDER)
	cp $(DIST_FOLDER)/fasthankel-$(VERSION).tar.gz $(STATEMENT) $(SOURCES_FOLDER)
