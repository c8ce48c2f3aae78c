# make            the shared and the static library, in build/
# make example    run examples/gcd.c; P="..." Q="..." TOL=... give it your own data
# make install    the headers, both libraries, and files for pkg-config and CMake (PREFIX, DESTDIR)
# make wheel      the Python sdist and this platform's wheel, in build/dist (DIST)
# make wheels     the same, with the wheels for Linux, Windows and macOS
# make mex        the MEX file, for Octave
# make test       the linters and every host's tests; mk/test.mk has the parts
# make test-hosts, test-bare, test-cross, bench, fuzz, generate, clean

GO ?= go
PYTHON ?= python3
BUILD ?= build
DIST ?= $(BUILD)/dist
PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
WARNINGS := -Wall -Wextra -Werror -pedantic

.PHONY: all example install wheel wheels mex generate clean
.DELETE_ON_ERROR:
all:

include mk/library.mk
include mk/test.mk
include mk/cross.mk
include mk/hosts.mk

# All that `install` needs, so that `sudo make install` compiles nothing.
all: $(SHARED) $(STATIC)

$(BUILD)/gcd$(EXE): examples/gcd.c $(SHARED)
	$(CC) -std=c99 $(WARNINGS) -Iinclude $< $(LINK) -o $@

# The values travel in the environment, so that no quoting can go wrong.
export P Q TOL
example: $(BUILD)/gcd$(EXE)
	@$< "$$P" "$$Q" "$$TOL"

$(foreach name,PREFIX LIBDIR INCLUDEDIR DESTDIR,$(eval install: export $(name) := $$($(name))))
install: all
	BUILD=$(BUILD) VERSION=$(VERSION) SHARED_FILE=$(SHARED_FILE) SHARED_LINKS="$(SHARED_LINKS)" \
		IMPORT_FILE=$(IMPORT_FILE) SYSTEM_LIBS="$(SYSTEM_LIBS)" packaging/install

$(VENV)/packaging-ready: packaging/requirements.txt $(VENV)/ready
	$(VENV)/bin/python -m pip install --quiet -r $<
	touch $@

# bindings/python/hatch_build.py says what UVGCD_TARGET means.
WHEEL_TARGETS := linux/amd64 linux/arm64 windows/amd64 darwin/amd64 darwin/arm64
BUILD_PACKAGE = $(VENV)/bin/python -m build --no-isolation --outdir "$(DIST)" bindings/python

wheel: $(VENV)/packaging-ready
	@$(NEED_GO)
	UVGCD_TARGET=$(if $(filter linux,$(TARGET_OS)),$(filter $(WHEEL_TARGETS),linux/$(shell $(GO) env GOARCH))) $(BUILD_PACKAGE)

wheels: $(VENV)/packaging-ready
	@$(NEED_GO)
	$(BUILD_PACKAGE) --sdist
	for target in $(WHEEL_TARGETS); do UVGCD_TARGET=$$target $(BUILD_PACKAGE) --wheel || exit 1; done

MEX := bindings/matlab/private/uvgcd_mex.mex
MEX_BUILD = mkoctfile --mex $(WARNINGS) -Iinclude bindings/matlab/private/uvgcd_mex.c $(LINK)

mex: $(SHARED)
	$(MEX_BUILD) -o $(MEX)

generate:
	$(GO) generate ./...

clean:
	rm -rf $(BUILD) $(MEX) bindings/julia/deps/*uvgcd.*
