# The libraries, and what they are called on each platform. To cross-build, set
# GOOS, GOARCH, CC and BUILD. Only the recipes run Go, so that installing needs none.

ROOT := $(CURDIR)
include capi/flags.mk

version_part = $(shell awk '$$2 == "UVGCD_VERSION_$(1)" { print $$3 }' include/uvgcd.h)
MAJOR := $(call version_part,MAJOR)
VERSION := $(MAJOR).$(call version_part,MINOR).$(call version_part,PATCH)

TARGET_OS := $(or $(GOOS),$(if $(filter Windows_NT,$(OS)),windows,$(shell uname -s | tr A-Z a-z)))

# The checkout's path may hold spaces, so this is always quoted and never names a target.
ABSOLUTE_BUILD := $(abspath $(BUILD))

LINK = -L$(BUILD) -luvgcd -Wl,-rpath,"$(ABSOLUTE_BUILD)"
ifeq ($(TARGET_OS),windows)
EXE := .exe
SHARED_FILE := uvgcd.dll
IMPORT_FILE := libuvgcd.dll.a
NAME_FLAGS := "-Wl,--out-implib,$(ABSOLUTE_BUILD)/$(IMPORT_FILE)"
SYSTEM_LIBS := -lws2_32 -lwinmm -lntdll
LINK = -L$(BUILD) -luvgcd
else ifeq ($(TARGET_OS),darwin)
SHARED_FILE := libuvgcd.$(VERSION).dylib
SHARED_LINKS := libuvgcd.$(MAJOR).dylib libuvgcd.dylib
NAME_FLAGS := -Wl,-install_name,@rpath/libuvgcd.$(MAJOR).dylib
SYSTEM_LIBS := -lpthread
else
SHARED_FILE := libuvgcd.so.$(VERSION)
SHARED_LINKS := libuvgcd.so.$(MAJOR) libuvgcd.so
NAME_FLAGS := -Wl,-soname,libuvgcd.so.$(MAJOR)
SYSTEM_LIBS := -lpthread -lm
ELF := yes
endif

SHARED := $(BUILD)/$(or $(lastword $(SHARED_LINKS)),$(SHARED_FILE))
SHARED_FLAGS := $(LINK_FLAGS_$(if $(ELF),linux,$(TARGET_OS))) $(NAME_FLAGS)
STATIC := $(BUILD)/libuvgcd.a
SOURCES := go.mod go.sum include/uvgcd.h mk/library.mk $(shell find core capi -type f ! -name '*_test.go' ! -path '*/testdata/*')

NEED_GO = $(GO) version >/dev/null 2>&1 || { \
	echo 'uvgcd is built with Go 1.24 or later, and "$(GO)" does not run. Before `sudo make install`, run `make` as yourself.' >&2; exit 1; }

# Go's cache does not look at a header outside the package, but it does at the flags.
GO_BUILD = CGO_ENABLED=1 GOWORK=off CC="$(CC)" CGO_CPPFLAGS="-DUVGCD_HEADER_SUM=$(firstword $(shell cksum include/uvgcd.h))" \
	$(GO) build $(GO_FLAGS)

$(SHARED): $(SOURCES)
	@$(NEED_GO)
	@mkdir -p $(BUILD)/cgo
	$(GO_BUILD) -buildmode=c-shared -ldflags "$(GO_LDFLAGS) -extldflags '$(subst ",\",$(SHARED_FLAGS))'" \
		-o $(BUILD)/cgo/$(SHARED_FILE) ./capi
	cp $(BUILD)/cgo/$(SHARED_FILE) $(BUILD)/$(SHARED_FILE).new && mv $(BUILD)/$(SHARED_FILE).new $(BUILD)/$(SHARED_FILE)
	$(foreach name,$(SHARED_LINKS),ln -sf $(SHARED_FILE) $(BUILD)/$(name);)

# Go's threads are wrapped here, as capi/host.go has them wrapped in the shared library, and the
# host's are not. On arm64, GNU ld 2.40 later crashes on a section that merges Go's code with C's.
MERGE_FLAGS = $(if $(filter linux,$(TARGET_OS)),-Xlinker --wrap=pthread_create -Xlinker --wrap=pthread_key_create) \
	$(if $(filter aarch64-%,$(shell $(CC) -dumpmachine)),-Xlinker --unique=.text)

# On ELF the archive becomes one object whose only global symbols are uvgcd_*.
$(STATIC): $(SOURCES)
	@$(NEED_GO)
	$(GO_BUILD) -buildmode=c-archive -ldflags "$(GO_LDFLAGS)" -o $(BUILD)/cgo/libuvgcd.a ./capi
ifdef ELF
	$(CC) -nostdlib -r -Wl,-d $(MERGE_FLAGS) -Wl,--whole-archive $(BUILD)/cgo/libuvgcd.a -o $(BUILD)/cgo/uvgcd.o
	$(shell $(CC) -print-prog-name=objcopy) --wildcard --keep-global-symbol='uvgcd_*' $(BUILD)/cgo/uvgcd.o
	rm -f $@ && $(AR) rcs $@ $(BUILD)/cgo/uvgcd.o
else
	cp $(BUILD)/cgo/libuvgcd.a $@
endif
