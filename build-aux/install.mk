# Installing, and the source tarball. Included by the Makefile.

pkgconfigdir = $(libdir)/pkgconfig
completiondir = $(datadir)/bash-completion/completions
pkgdatadir = $(datadir)/hankel

EXAMPLES := $(filter-out data/hankel.bash,$(call find,data -type f,*))

# $(call put,MODE,FILE,DESTINATION)
put = install -d "$(DESTDIR)$$(dirname "$3")" && install -m $1 $2 "$(DESTDIR)$3"

install: all
	$(call put,755,$(PROGRAM),$(bindir)/hankel)
	$(call put,644,src/hankel.h,$(includedir)/hankel.h)
	$(call put,644,$(STATIC),$(libdir)/libhankel.a)
	$(call put,755,$(SHARED),$(libdir)/$(notdir $(SHARED)))
	ln -sf $(notdir $(SHARED)) "$(DESTDIR)$(libdir)/$(LOADER_NAME)"
	ln -sf $(notdir $(SHARED)) "$(DESTDIR)$(libdir)/$(LINKER_NAME)"
	install -d "$(DESTDIR)$(pkgconfigdir)"
	sed -e 's|@prefix@|$(prefix)|; s|@libdir@|$(libdir)|; s|@includedir@|$(includedir)|' \
		-e 's|@VERSION@|$(VERSION)|; s|@LIBS@|$(strip $(LIBS)) -pthread|' \
		build-aux/hankel.pc.in >"$(DESTDIR)$(pkgconfigdir)/hankel.pc"
	chmod 644 "$(DESTDIR)$(pkgconfigdir)/hankel.pc"
	$(call put,644,man/hankel.1,$(mandir)/man1/hankel.1)
	$(call put,644,man/hankel.3,$(mandir)/man3/hankel.3)
	$(call put,644,data/hankel.bash,$(completiondir)/hankel)
	for file in $(EXAMPLES:data/%=%); do \
		$(call put,644,data/$$file,$(pkgdatadir)/$$file) || exit; done
	$(refresh_loader)

uninstall:
	rm -f "$(DESTDIR)$(bindir)/hankel" "$(DESTDIR)$(includedir)/hankel.h" \
		$(patsubst %,"$(DESTDIR)$(libdir)/%",$(notdir $(STATIC) $(SHARED)) $(LOADER_NAME) $(LINKER_NAME)) \
		"$(DESTDIR)$(pkgconfigdir)/hankel.pc" "$(DESTDIR)$(completiondir)/hankel" \
		"$(DESTDIR)$(mandir)/man1/hankel.1" "$(DESTDIR)$(mandir)/man3/hankel.3" \
		$(EXAMPLES:data/%="$(DESTDIR)$(pkgdatadir)/%")
	test ! -d "$(DESTDIR)$(pkgdatadir)" || find "$(DESTDIR)$(pkgdatadir)" -type d -empty -delete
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
