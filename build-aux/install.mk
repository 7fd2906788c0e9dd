# Installing, and the source tarball. Included by the Makefile.

pkgconfigdir = $(libdir)/pkgconfig
cmakedir = $(libdir)/cmake/hankel
completiondir = $(datadir)/bash-completion/completions
pkgdatadir = $(datadir)/hankel

EXAMPLES := $(filter-out data/hankel.bash,$(call find,data -type f,*))

# $(call put,MODE,FILE,DESTINATION)
put = install -d "$(DESTDIR)$$(dirname "$3")" && install -m $1 $2 "$(DESTDIR)$3"

# $(call fill,NAME,FOLDER) installs build-aux/NAME.in as NAME, with this installation's values.
FILLED := prefix libdir includedir cmakedir VERSION SHARED_NAME LOADER_NAME PRIVATE_LIBS
SHARED_NAME := $(notdir $(SHARED))
PRIVATE_LIBS = $(strip $(LIBS)) -pthread
fill = install -d "$(DESTDIR)$2" && \
	sed $(foreach name,$(FILLED),-e 's|@$(name)@|$($(name))|g') build-aux/$1.in >"$(DESTDIR)$2/$1" && \
	chmod 644 "$(DESTDIR)$2/$1"

install: all
	$(call put,755,$(PROGRAM),$(bindir)/hankel)
	$(call put,644,src/hankel.h,$(includedir)/hankel.h)
	$(call put,644,src/fortran/hankel.f90,$(includedir)/hankel.f90)
	$(call put,644,$(STATIC),$(libdir)/libhankel.a)
	$(call put,755,$(SHARED),$(libdir)/$(SHARED_NAME))
	ln -sf $(SHARED_NAME) "$(DESTDIR)$(libdir)/$(LOADER_NAME)"
	ln -sf $(SHARED_NAME) "$(DESTDIR)$(libdir)/$(LINKER_NAME)"
	$(call fill,hankel.pc,$(pkgconfigdir))
	$(call fill,hankel-config.cmake,$(cmakedir))
	$(call fill,hankel-config-version.cmake,$(cmakedir))
	$(call put,644,man/hankel.1,$(mandir)/man1/hankel.1)
	$(call put,644,man/hankel.3,$(mandir)/man3/hankel.3)
	$(call put,644,data/hankel.bash,$(completiondir)/hankel)
	for file in $(EXAMPLES:data/%=%); do \
		$(call put,644,data/$$file,$(pkgdatadir)/$$file) || exit; done
	$(refresh_loader)

uninstall:
	rm -f "$(DESTDIR)$(bindir)/hankel" $(patsubst %,"$(DESTDIR)$(includedir)/%",hankel.h hankel.f90) \
		$(patsubst %,"$(DESTDIR)$(cmakedir)/%",hankel-config.cmake hankel-config-version.cmake) \
		$(patsubst %,"$(DESTDIR)$(libdir)/%",libhankel.a $(SHARED_NAME) $(LOADER_NAME) $(LINKER_NAME)) \
		"$(DESTDIR)$(pkgconfigdir)/hankel.pc" "$(DESTDIR)$(completiondir)/hankel" \
		"$(DESTDIR)$(mandir)/man1/hankel.1" "$(DESTDIR)$(mandir)/man3/hankel.3" \
		$(EXAMPLES:data/%="$(DESTDIR)$(pkgdatadir)/%")
	for folder in "$(DESTDIR)$(pkgdatadir)" "$(DESTDIR)$(cmakedir)"; do \
		test ! -d "$$folder" || find "$$folder" -type d -empty -delete; done
	$(refresh_loader)

# glibc's loader finds a library in /usr/local/lib only through its cache.
ifeq ($(OBJECT_FORMAT),elf)
refresh_loader = $(if $(DESTDIR),,$(if $(filter /usr/%,$(libdir)),-test "$$(id -u)" != 0 || ldconfig))
endif

DIST := hankel-$(VERSION)
DIST_FILES := Makefile configure.ac pyproject.toml README.md COPYING .clang-format .clang-tidy \
	build-aux data docs man src tests

# `configure` is copied last, so that make does not take it for older than configure.ac.
dist: configure
	rm -rf $(BUILD)/$(DIST) && mkdir -p $(BUILD)/$(DIST)
	cp -R $(DIST_FILES) $(BUILD)/$(DIST) && cp configure $(BUILD)/$(DIST)
	tar -C $(BUILD) --owner=0 --group=0 --exclude=__pycache__ --exclude='.*_cache' \
		-czf $(DIST).tar.gz $(DIST)
	rm -rf $(BUILD)/$(DIST)
