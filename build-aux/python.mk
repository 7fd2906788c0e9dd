# The Python package, and its wheel. Included by the Makefile. No other goal needs Python.

.PHONY: python wheel sdist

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
	$(call say,LINK) $(LINK) $(EXTENSION_FLAGS) $^ $(LIBS) -o $@

# ---- The wheel, for Linux
#
# The same objects are linked again, with the static FFTW and GSL. So the wheel loads neither, and
# no other copy of them in the process can see its symbols or replace them.

STAGE := $(BUILD)/wheel
DIST_FOLDER := dist
STATIC_LIBS = $(foreach flag,$(LIBS),$(if $(filter -lfftw3 -lgsl%,$(flag)),$(flag:-l%=-l:lib%.a),$(flag)))

$(STAGE)/$(EXTENSION): $(EXTENSION_PARTS)
	$(call say,LINK) $(LINK) -s $(EXTENSION_FLAGS) $^ $(STATIC_LIBS) -o $@

$(STAGE)/hankel: $(CLI_OBJECTS) $(INTERNALS)
	$(call say,LINK) $(LINK) -s $^ $(IO_LIBS) $(STATIC_LIBS) -o $@

# Where Debian and Fedora keep the terms of those two. Debian's files refer to the full texts.
FFTW_LICENSE := $(wildcard /usr/share/doc/libfftw3-dev/copyright /usr/share/common-licenses/GPL-2 \
	/usr/share/licenses/fftw-libs-double/COPY*)
GSL_LICENSE := $(wildcard /usr/share/doc/libgsl-dev/copyright /usr/share/common-licenses/GPL-3 \
	/usr/share/licenses/gsl/COPYING)

$(STAGE)/licenses/%.txt: FORCE
	@test -n "$($*_LICENSE)" || \
		{ echo "The wheel must carry the licence of $*: set $*_LICENSE to its files" >&2; exit 1; }
	$(call say,GEN) cat $($*_LICENSE) >$@

BUILD_PACKAGE = $(PYTHON) -m build --no-isolation --quiet

# auditwheel checks what the binaries need of the system, and names the wheel after that.
wheel: $(addprefix $(STAGE)/,$(EXTENSION) hankel licenses/FFTW.txt licenses/GSL.txt) \
		$(call packages,wheel)
	rm -f $(STAGE)/*.whl $(DIST_FOLDER)/fasthankel-*.whl
	HANKEL_WHEEL_STAGE=$(STAGE) $(BUILD_PACKAGE) --wheel --outdir $(STAGE)
	PATH="$(abspath $(VENV))/bin:$$PATH" $(PYTHON) -m auditwheel repair \
		--wheel-dir $(DIST_FOLDER) $(STAGE)/*.whl

sdist: configure $(call packages,wheel)
	$(BUILD_PACKAGE) --sdist --outdir $(DIST_FOLDER)
