# Tests and benchmarks. They keep their tools under $(BUILD), but for the system
# packages that scripts/with-tools installs.

.PHONY: test lint lint-go test-go test-c test-python test-julia test-mex bench bench-crossing fuzz
.PHONY: run-c run-cpp run-c-programs run-c-host run-boehm run-julia run-mex python-package bench-octave run-bench-octave bench-julia
.PHONY: test-together system-tools go-compiled lint-others test-go-all test-go-portable test-go-race

VENV := $(BUILD)/venv
STATICCHECK := $(ABSOLUTE_BUILD)/bin/staticcheck
SUBMAKE = $(MAKE) --no-print-directory

# One more than the cores, since some parts wait for downloads.
JOBS ?= $(shell expr $$(getconf _NPROCESSORS_ONLN) + 1)

test:
	+@$(SUBMAKE) -j$(JOBS) $(if $(filter output-sync,$(.FEATURES)),--output-sync=target) test-together
	@echo "make test: done"

# The longest parts come first. What several of them need must be a prerequisite here, not in their submakes.
test-together: test-python lint test-julia test-go test-c test-mex

# Only these parts run side by side: each submake, and any other goal, takes its steps in turn.
ifeq ($(MAKECMDGOALS),test-together)
# Two runs of apt may not overlap, and nor may two of pip.
test-c test-julia test-mex: system-tools
python-package: $(VENV)/packaging-ready
# Go commands that start together would each compile what they share.
lint-go test-go-all test-go-portable: go-compiled
else
.NOTPARALLEL:
endif

C_TOOLS := pkg-config:pkg-config cmake:cmake c++:g++ git:git
BOEHM_TOOLS := gc.h:libgc-dev
JULIA_TOOLS := git:git curl:curl
OCTAVE_TOOLS := octave:octave mkoctfile:octave-dev octave/control:octave-control

# If this fails, each host says what it lacks.
system-tools:
	@CI= scripts/with-tools "" "$(C_TOOLS) $(BOEHM_TOOLS) $(JULIA_TOOLS) $(OCTAVE_TOOLS)" true 2>/dev/null

$(VENV)/ready: tests/requirements.txt
	$(PYTHON) -m venv $(VENV)
	$(VENV)/bin/pip install --quiet -r $<
	touch $@

lint: lint-go lint-others

lint-others: $(VENV)/ready
	$(CC) -std=c11 $(WARNINGS) -fsyntax-only capi/*.c bench/*.c
	$(VENV)/bin/ruff check --quiet . && $(VENV)/bin/ruff format --quiet --check .
	$(VENV)/bin/mypy --strict --cache-dir $(BUILD)/mypy bindings/python/src bindings/python/hatch_build.py

# staticcheck reads only the Go that built it, and its later releases do not build with 1.24.
GO_VERSION = $(shell $(GO) env GOVERSION)
STATICCHECK_VERSION = $(if $(filter go1.24 go1.24.%,$(GO_VERSION)),v0.6.1,v0.7.0)

# Not ./..., which would walk through $(BUILD) while other parts write there.
GO_FOLDERS := core capi tests
GO_PACKAGES := $(GO_FOLDERS:%=./%/...)
PUREGO_PACKAGES = $(sort $(dir $(shell grep -rl --exclude-dir=gen '^//go:build.*purego' $(GO_FOLDERS:%=./%))))

# The compiler and the linters otherwise spend much of their time collecting garbage.
go-compiled lint-go test-go-all test-go-portable test-go-race: export GOGC = 400

go-compiled:
	@$(GO) list -export -deps -test $(GO_PACKAGES) >/dev/null

lint-go:
	@$(GO) version "$(STATICCHECK)" 2>/dev/null | grep -q ' $(GO_VERSION)$$' || { rm -f "$(STATICCHECK)" && \
		GOBIN="$(ABSOLUTE_BUILD)/bin" $(GO) install -ldflags=-w honnef.co/go/tools/cmd/staticcheck@$(STATICCHECK_VERSION); }
	@unformatted=$$(gofmt -l $(GO_FOLDERS)) && test -z "$$unformatted" || { echo "gofmt would change $$unformatted"; exit 1; }
	$(GO) vet $(GO_PACKAGES) && $(GO) vet -tags purego $(PUREGO_PACKAGES) && $(GO) vet -C core/internal/kernel/gen ./...
	"$(STATICCHECK)" $(GO_PACKAGES) && cd core/internal/kernel/gen && "$(STATICCHECK)" ./...

test-go: test-go-all test-go-race test-go-portable

GO_TEST = $(GO) test -vet=off

test-go-all:
	$(GO_TEST) $(GO_PACKAGES)

# The tests of core that reach a batch or start goroutines, and all those of any other package that
# uses sync, or unsafe, whose pointers -race checks too.
RACE_PACKAGES = $(filter-out uvgcd/core,$(shell $(GO) list -f '{{.ImportPath}} {{.Imports}}' ./core/... ./capi/... | \
	awk '/[[ ](sync|unsafe)/ { print $$1 }'))

test-go-race:
	$(GO_TEST) -short -race $(RACE_PACKAGES)
	tests=$$(scripts/go-tests-reaching '[Bb]atch|^[ \t]*go |sync[.]|[.]Parallel' core) && $(GO_TEST) -short -race -run "$$tests" ./core

# test-go-all has run the portable kernels, through EachKernelSet. Here the assembly is not even built: the
# packages that differ then run whole, and core runs every operation on the vectors and the fuzz seeds.
test-go-portable:
	$(GO_TEST) -short -tags purego $(PUREGO_PACKAGES)
	tests=$$(scripts/go-tests-reaching 'vectors[.]txt|testing[.]F|EachKernelSet' core) && $(GO_TEST) -short -tags purego -run "$$tests" ./core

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

test-c: $(SHARED) $(STATIC)
	+@scripts/with-tools "C and C++" "$(C_TOOLS)" $(SUBMAKE) run-c
	+@scripts/with-tools "Boehm's collector" "$(BOEHM_TOOLS)" $(SUBMAKE) run-boehm

SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all
CPP_TESTS := $(wildcard tests/cpp/*.cpp)

$(TESTS)/cpp: $(CPP_TESTS) tests/cpp/check.hpp include/uvgcd.hpp $(SHARED)
	mkdir -p $(@D) && $(CXX) -std=c++17 -g1 $(WARNINGS) -Wconversion -Wshadow $(SANITIZERS) -Iinclude $(CPP_TESTS) $(LINK) -pthread -o $@

run-cpp: $(TESTS)/cpp
	$<
	CXX="$(CXX)" tests/cpp/snippets.sh $(WARNINGS) -Wno-unused -Iinclude $(LINK)
	if command -v clang++ >/dev/null; then clang++ -std=c++20 $(WARNINGS) -Iinclude -fsyntax-only $(CPP_TESTS); fi

run-c: run-c-programs run-c-host run-cpp $(TESTS)/abi $(TESTS)/memory
	$(TESTS)/memory
	GOGC=off $(TESTS)/memory
	{ $(TESTS)/abi; nm -D --defined-only $(SHARED) | awk '{ print "symbol", $$3 }' | LC_ALL=C sort; } | diff tests/abi.txt -
	MAKE="$(MAKE)" CC="$(CC)" CXX="$(CXX)" tests/c/installed.sh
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

# pip builds the library too, and after $(SHARED) finds nearly all of it in Go's cache.
python-package: $(VENV)/ready $(SHARED)
	$(VENV)/bin/pip install --quiet --force-reinstall --no-deps ./bindings/python

# OpenBLAS's threads spin while they wait for a core that another part holds.
test-python: python-package $(VENV)/packaging-ready $(SHARED)
	OPENBLAS_NUM_THREADS=1 $(VENV)/bin/pytest -q -p no:cacheprovider bindings/python/tests

# ---- Julia and MATLAB ----

test-julia: $(SHARED)
	+@if julia=$$(scripts/find-julia "$(ABSOLUTE_BUILD)/julia"); then \
		scripts/with-tools Julia "$(JULIA_TOOLS)" $(SUBMAKE) run-julia JULIA="$$julia"; \
	else scripts/skip-host Julia "apt-get install julia, or juliaup add release"; fi

# The tests' time goes to compiling, so -O0 shortens it.
run-julia:
	"$(JULIA)" --startup-file=no --project=bindings/julia examples/gcd.jl
	JULIA_NUM_THREADS=4 "$(JULIA)" --startup-file=no -O0 --project=bindings/julia bindings/julia/test/runtests.jl
	"$(JULIA)" --startup-file=no -O0 --compile=min bindings/julia/test/install.jl

test-mex: $(SHARED) $(STATIC) $(VENV)/ready
	+@scripts/with-tools "MATLAB (through Octave)" "$(OCTAVE_TOOLS)" $(SUBMAKE) run-mex

OCTAVE := octave --no-gui --quiet --norc --no-history

run-mex:
	$(VENV)/bin/python bindings/matlab/test/check_portable.py
	$(MEX_BUILD) -R2018a -o $(MEX)
	$(OCTAVE) bindings/matlab/test/run_tests.m
	+$(SUBMAKE) mex
	$(OCTAVE) bindings/matlab/test/run_tests.m
	OCTAVE="$(OCTAVE)" bindings/matlab/test/process.sh
	OCTAVE="$(OCTAVE)" MAKE="$(MAKE)" bindings/matlab/test/build.sh
	$(OCTAVE) --eval "pkg load control; $$(scripts/readme-snippets matlab)"
	$(OCTAVE) examples/gcd_example.m

# ---- Benchmarks and fuzzing ----

$(BUILD)/bench_small: bench/small.c $(SHARED)
	$(CC) -std=c11 -O2 $(WARNINGS) -Iinclude $< $(LINK) -o $@

$(BUILD)/bench_crossing: bench/crossing.c $(SHARED)
	$(CC) -std=c11 -O2 $(WARNINGS) -Iinclude $< $(LINK) -pthread -o $@

bench-crossing: $(BUILD)/bench_crossing
	@$<

bench-octave: $(SHARED)
	+@scripts/with-tools "Octave's benchmark" "$(OCTAVE_TOOLS)" $(SUBMAKE) run-bench-octave

run-bench-octave: mex
	mkoctfile --mex $(WARNINGS) -Iinclude bench/octave/bare.c $(LINK) -o $(BUILD)/bare.mex
	@GOMAXPROCS=1 $(OCTAVE) bench/octave/run.m $(BUILD)

bench-julia: $(SHARED)
	@if julia=$$(scripts/find-julia "$(ABSOLUTE_BUILD)/julia"); then \
		GOMAXPROCS=1 "$$julia" --startup-file=no --project=bindings/julia bench/wrapper.jl; \
	else scripts/skip-host "Julia's benchmark" "apt-get install julia, or juliaup add release"; fi

bench: python-package $(BUILD)/bench_small bench-crossing bench-octave bench-julia
	GO=$(GO) $(VENV)/bin/python bench/run.py $(BUILD)

FUZZTIME ?= 10m

fuzz:
	for target in $$($(GO) test -list '^Fuzz' ./core | grep '^Fuzz'); do \
		$(GO) test -run '^$$' -fuzz "^$$target$$" -fuzztime $(FUZZTIME) ./core || exit 1; done
