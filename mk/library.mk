# The libraries, and what they are called on each platform. To cross-build, set
# GOOS, GOARCH, CC and BUILD.

version_part = $(shell awk '$$2 == "UVGCD_VERSION_$(1)" { print $$3 }' include/uvgcd.h)
MAJOR := $(call version_part,MAJOR)
VERSION := $(MAJOR).$(call version_part,MINOR).$(call version_part,PATCH)

TARGET_OS := $(or $(GOOS),$(shell $(GO) env GOOS))
ifeq ($(TARGET_OS),)
$(error uvgcd is built with Go 1.24 or later, and "$(GO)" does not run)
endif

SHARED_DIR = $(LIBDIR)
LINK = -L$(BUILD) -luvgcd -Wl,-rpath,$(abspath $(BUILD))
ifeq ($(TARGET_OS),windows)
EXE := .exe
SHARED_FILE := uvgcd.dll
SHARED_DIR = $(PREFIX)/bin
IMPORT_FILE := libuvgcd.dll.a
SHARED_FLAGS := -static-libgcc -Wl,--out-implib,$(abspath $(BUILD))/$(IMPORT_FILE)
SYSTEM_LIBS := -lws2_32 -lwinmm -lntdll
LINK = -L$(BUILD) -luvgcd
else ifeq ($(TARGET_OS),darwin)
SHARED_FILE := libuvgcd.$(VERSION).dylib
SHARED_LINKS := libuvgcd.$(MAJOR).dylib libuvgcd.dylib
SHARED_FLAGS := -Wl,-install_name,@rpath/libuvgcd.$(MAJOR).dylib -Wl,-exported_symbol,_uvgcd_*
SYSTEM_LIBS := -lpthread
else
SHARED_FILE := libuvgcd.so.$(VERSION)
SHARED_LINKS := libuvgcd.so.$(MAJOR) libuvgcd.so
SHARED_FLAGS := -Wl,-soname,libuvgcd.so.$(MAJOR) -Wl,--version-script=$(CURDIR)/capi/exports.map
SYSTEM_LIBS := -lpthread -lm
ELF := yes
endif

SHARED := $(BUILD)/$(or $(lastword $(SHARED_LINKS)),$(SHARED_FILE))
STATIC := $(BUILD)/libuvgcd.a
SOURCES := go.mod go.sum include/uvgcd.h mk/library.mk $(shell find core capi -type f ! -name '*_test.go' ! -path '*/testdata/*')

# Go's cache does not look at a header outside the package, but it does at the flags.
GO_BUILD = CGO_ENABLED=1 CC="$(CC)" CGO_CPPFLAGS="-DUVGCD_HEADER_SUM=$(firstword $(shell cksum include/uvgcd.h))" \
	$(GO) build -trimpath

$(SHARED): $(SOURCES)
	@mkdir -p $(BUILD)
	$(GO_BUILD) -buildmode=c-shared -ldflags "-w -extldflags '$(SHARED_FLAGS)'" -o $(BUILD)/cgo/$(SHARED_FILE) ./capi
	cp $(BUILD)/cgo/$(SHARED_FILE) $(BUILD)/$(SHARED_FILE).new && mv $(BUILD)/$(SHARED_FILE).new $(BUILD)/$(SHARED_FILE)
	$(foreach name,$(SHARED_LINKS),ln -sf $(SHARED_FILE) $(BUILD)/$(name);)

# On ELF the archive becomes one object whose only global symbols are uvgcd_*.
$(STATIC): $(SOURCES)
	$(GO_BUILD) -buildmode=c-archive -ldflags -w -o $(BUILD)/cgo/libuvgcd.a ./capi
ifdef ELF
	$(CC) -nostdlib -r -Wl,-d -Wl,--whole-archive $(BUILD)/cgo/libuvgcd.a -o $(BUILD)/cgo/uvgcd.o
	$(shell $(CC) -print-prog-name=objcopy) --wildcard --keep-global-symbol='uvgcd_*' $(BUILD)/cgo/uvgcd.o
	rm -f $@ && $(AR) rcs $@ $(BUILD)/cgo/uvgcd.o
else
	cp $(BUILD)/cgo/libuvgcd.a $@
endif
