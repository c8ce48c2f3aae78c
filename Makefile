# make            the shared library, in build/
# make example    run examples/gcd.c; P="..." Q="..." TOL=... give it your own data
# make install    the header, both libraries, and files for pkg-config and CMake (PREFIX, DESTDIR)
# make wheel      the Python sdist and wheel, in build/dist
# make mex        the MEX file, for Octave
# make test       the linters and every host's tests; mk/test.mk has the parts
# make test-cross, bench, fuzz, generate, clean

GO ?= go
PYTHON ?= python3
BUILD ?= build
PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
WARNINGS := -Wall -Wextra -Werror -pedantic

.PHONY: all example install wheel mex generate clean
.DELETE_ON_ERROR:
all:

include mk/library.mk
include mk/test.mk

all: $(SHARED)

$(BUILD)/gcd$(EXE): examples/gcd.c $(SHARED)
	$(CC) -std=c99 $(WARNINGS) -Iinclude $< $(LINK) -o $@

# The values travel in the environment, so that no quoting can go wrong.
export P Q TOL
example: $(BUILD)/gcd$(EXE)
	@$< "$$P" "$$Q" "$$TOL"

FILL_IN = sed -e 's|@VERSION@|$(VERSION)|' -e 's|@MAJOR@|$(MAJOR)|' -e 's|@PREFIX@|$(PREFIX)|' \
	-e 's|@LIBDIR@|$(LIBDIR)|' -e 's|@INCLUDEDIR@|$(INCLUDEDIR)|' -e 's|@SYSTEM_LIBS@|$(SYSTEM_LIBS)|' \
	-e 's|@SHARED_FILE@|$(SHARED_DIR)/$(SHARED_FILE)|' -e 's|@IMPORT_FILE@|$(IMPORT_FILE)|'

install: $(SHARED) $(STATIC)
	install -d "$(DESTDIR)$(INCLUDEDIR)" "$(DESTDIR)$(SHARED_DIR)" "$(DESTDIR)$(LIBDIR)/pkgconfig" "$(DESTDIR)$(LIBDIR)/cmake/uvgcd"
	install -m 644 include/uvgcd.h "$(DESTDIR)$(INCLUDEDIR)"
	install -m 644 $(STATIC) $(IMPORT_FILE:%=$(BUILD)/%) "$(DESTDIR)$(LIBDIR)"
	install -m 755 $(BUILD)/$(SHARED_FILE) "$(DESTDIR)$(SHARED_DIR)"
	$(foreach name,$(SHARED_LINKS),ln -sf $(SHARED_FILE) "$(DESTDIR)$(LIBDIR)/$(name)";)
	$(FILL_IN) packaging/uvgcd.pc.in > "$(DESTDIR)$(LIBDIR)/pkgconfig/uvgcd.pc"
	$(FILL_IN) packaging/uvgcd-config.cmake.in > "$(DESTDIR)$(LIBDIR)/cmake/uvgcd/uvgcd-config.cmake"
	$(FILL_IN) packaging/uvgcd-config-version.cmake.in > "$(DESTDIR)$(LIBDIR)/cmake/uvgcd/uvgcd-config-version.cmake"

wheel: $(VENV)/ready
	$(VENV)/bin/python -m build --outdir $(BUILD)/dist bindings/python

MEX := bindings/matlab/private/uvgcd_mex.mex
MEX_BUILD = mkoctfile --mex $(WARNINGS) -Iinclude bindings/matlab/private/uvgcd_mex.c $(LINK)

mex: $(SHARED)
	$(MEX_BUILD) -o $(MEX)

generate:
	$(GO) generate ./...

clean:
	rm -rf $(BUILD) $(MEX)
