# Tests and benchmarks. They keep their tools under $(BUILD), but for the system
# packages that scripts/with-tools installs.

.PHONY: test lint lint-go test-go test-c test-python test-julia test-mex bench bench-crossing fuzz
.PHONY: run-c run-c-programs run-c-host run-boehm run-julia run-mex python-package
.NOTPARALLEL:

test: lint test-go test-c test-python test-julia test-mex
	@echo "make test: done"

VENV := $(BUILD)/venv
STATICCHECK := $(ABSOLUTE_BUILD)/bin/staticcheck
SUBMAKE = $(MAKE) --no-print-directory

$(VENV)/ready: tests/requirements.txt
	$(PYTHON) -m venv $(VENV)
	$(VENV)/bin/pip install --quiet -r $<
	touch $@

lint: lint-go $(VENV)/ready
	$(CC) -std=c11 $(WARNINGS) -fsyntax-only capi/*.c bench/*.c
	$(VENV)/bin/ruff check --quiet . && $(VENV)/bin/ruff format --quiet --check .
	$(VENV)/bin/mypy --strict --cache-dir $(BUILD)/mypy bindings/python/src bindings/python/hatch_build.py

# staticcheck reads only the Go that built it, and its later releases do not build with 1.24.
GO_VERSION = $(shell $(GO) env GOVERSION)
STATICCHECK_VERSION = $(if $(filter go1.24 go1.24.%,$(GO_VERSION)),v0.6.1,v0.7.0)

lint-go:
	@$(GO) version "$(STATICCHECK)" 2>/dev/null | grep -q ' $(GO_VERSION)$$' || { rm -f "$(STATICCHECK)" && \
		GOBIN="$(ABSOLUTE_BUILD)/bin" $(GO) install honnef.co/go/tools/cmd/staticcheck@$(STATICCHECK_VERSION); }
	@unformatted=$$(gofmt -l core capi tests) && test -z "$$unformatted" || { echo "gofmt would change $$unformatted"; exit 1; }
	$(GO) vet ./... && $(GO) vet -tags purego ./... && $(GO) vet -C core/internal/kernel/gen .
	"$(STATICCHECK)" ./... && cd core/internal/kernel/gen && "$(STATICCHECK)" .

test-go:
	$(GO) test ./...
	$(GO) test -short -tags purego ./...
	$(GO) test -short -race ./...

# ---- C and C++ ----

# Every program in tests/c links the library and runs on every platform, but for three with
# recipes of their own. Those in tests/c/host are for Linux, and load the library themselves.
C_TESTS := $(filter-out abi loading memory,$(basename $(notdir $(wildcard tests/c/*.c))))
C_HEADERS := include/uvgcd.h $(wildcard tests/c/*.h tests/c/host/*.h)
TESTS := $(BUILD)/tests
C_PROGRAMS := $(C_TESTS:%=$(TESTS)/%$(EXE))
LOADING := $(TESTS)/loading$(EXE)
PLUGIN := $(TESTS)/plugin$(if $(EXE),.dll,.so)
COMPILE_TEST = mkdir -p $(@D) && $(CC) -std=c11 -g $(WARNINGS) -Iinclude $< -o $@
TEST_LIBS := -lm $(if $(EXE),-l:libpthread.a,-pthread -ldl)

$(TESTS)/%$(EXE): tests/c/%.c $(C_HEADERS) $(SHARED)
	$(COMPILE_TEST) $(LINK) $(TEST_LIBS)

$(LOADING): tests/c/loading.c $(C_HEADERS)
	$(COMPILE_TEST) $(TEST_LIBS)

$(TESTS)/host-%: tests/c/host/%.c $(C_HEADERS)
	$(COMPILE_TEST) $(TEST_LIBS) $(if $(filter boehm,$*),-lgc)

# What a user makes who links the static library into a module that can be unloaded.
$(PLUGIN): $(STATIC)
	mkdir -p $(@D) && $(CC) -shared -static-libgcc -Wl,--whole-archive $< -Wl,--no-whole-archive $(SYSTEM_LIBS) -o $@

$(TESTS)/neighbour.so: tests/c/host/neighbour/main.go
	$(GO_BUILD) -buildmode=c-shared -o $@ ./$(<D)

test-c:
	@scripts/with-tools "C and C++" "pkg-config:pkg-config cmake:cmake c++:g++ git:git" $(SUBMAKE) run-c
	@scripts/with-tools "Boehm's collector" gc.h:libgc-dev $(SUBMAKE) run-boehm

run-c: run-c-programs run-c-host $(TESTS)/abi $(TESTS)/memory
	$(TESTS)/memory
	GOGC=off $(TESTS)/memory
	{ $(TESTS)/abi; nm -D --defined-only $(SHARED) | awk '{ print "symbol", $$3 }' | LC_ALL=C sort; } | diff tests/abi.txt -
	MAKE="$(MAKE)" CC="$(CC)" tests/c/installed.sh
	MAKE="$(MAKE)" GO="$(GO)" tests/c/checkout.sh

run-c-programs: $(C_PROGRAMS) $(LOADING) $(PLUGIN)
	for program in $(C_PROGRAMS); do $(EMULATOR) $$program || exit 1; done
	$(EMULATOR) $(LOADING) $(SHARED)
	$(EMULATOR) $(LOADING) $(PLUGIN)

# LIBRARY names another build to hold to these tests.
LIBRARY = $(SHARED)

HOST_TESTS := $(addprefix $(TESTS)/host-,signals faults copies limits)

run-c-host: $(HOST_TESTS) $(TESTS)/host-second_go $(TESTS)/neighbour.so $(LIBRARY)
	for program in $(HOST_TESTS); do $$program $(LIBRARY) || exit 1; done
	$(TESTS)/host-second_go $(TESTS)/neighbour.so $(LIBRARY)

run-boehm: $(TESTS)/host-boehm $(LIBRARY)
	$< $(LIBRARY)

# ---- Python ----

python-package: $(VENV)/ready
	$(VENV)/bin/pip install --quiet --force-reinstall --no-deps ./bindings/python

test-python: python-package $(VENV)/packaging-ready $(SHARED)
	$(VENV)/bin/pytest -q -p no:cacheprovider bindings/python/tests

# ---- Julia and MATLAB ----

test-julia: $(SHARED)
	@if julia=$$(scripts/find-julia "$(ABSOLUTE_BUILD)/julia"); then $(SUBMAKE) run-julia JULIA="$$julia"; \
	else scripts/skip-host Julia "apt-get install julia, or juliaup add release"; fi

run-julia:
	JULIA_NUM_THREADS=4 "$(JULIA)" --startup-file=no --project=bindings/julia bindings/julia/test/runtests.jl
	scripts/readme-snippets julia | "$(JULIA)" --startup-file=no --project=bindings/julia -e 'include_string(Main, read(stdin, String))'
	"$(JULIA)" --startup-file=no --project=bindings/julia examples/gcd.jl
	"$(JULIA)" --startup-file=no bindings/julia/test/install.jl

test-mex: $(SHARED) $(VENV)/ready
	@scripts/with-tools "MATLAB (through Octave)" "octave:octave mkoctfile:octave-dev octave/control:octave-control" $(SUBMAKE) run-mex

OCTAVE := octave --no-gui --quiet --norc --no-history

run-mex:
	$(VENV)/bin/python bindings/matlab/test/check_portable.py
	$(MEX_BUILD) -R2018a -o $(MEX)
	$(OCTAVE) bindings/matlab/test/run_tests.m
	$(SUBMAKE) mex
	$(OCTAVE) bindings/matlab/test/run_tests.m
	OCTAVE="$(OCTAVE)" bindings/matlab/test/process.sh
	$(OCTAVE) --eval "pkg load control; $$(scripts/readme-snippets matlab)"
	$(OCTAVE) examples/gcd_example.m

# ---- Benchmarks and fuzzing ----

$(BUILD)/bench_small: bench/small.c $(SHARED)
	$(CC) -std=c11 -O2 $(WARNINGS) -Iinclude $< $(LINK) -o $@

$(BUILD)/bench_crossing: bench/crossing.c $(SHARED)
	$(CC) -std=c11 -O2 $(WARNINGS) -Iinclude $< $(LINK) -pthread -o $@

bench-crossing: $(BUILD)/bench_crossing
	@$<

bench: python-package $(BUILD)/bench_small bench-crossing
	GO=$(GO) $(VENV)/bin/python bench/run.py $(BUILD)

FUZZTIME ?= 10m

fuzz:
	for target in $$($(GO) test -list '^Fuzz' ./core | grep '^Fuzz'); do \
		$(GO) test -run '^$$' -fuzz "^$$target$$" -fuzztime $(FUZZTIME) ./core || exit 1; done
