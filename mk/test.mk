# Tests and benchmarks. They keep their tools under $(BUILD), but for the system
# packages that scripts/with-tools installs.

.PHONY: test lint test-go test-c test-python test-julia test-mex test-cross bench fuzz
.PHONY: run-c run-c-programs run-julia run-mex run-cross python-package
.NOTPARALLEL:

test: lint test-go test-c test-python test-julia test-mex
	@echo "make test: done"

VENV := $(BUILD)/venv
STATICCHECK := $(BUILD)/bin/staticcheck
SUBMAKE = $(MAKE) --no-print-directory

$(VENV)/ready: tests/requirements.txt
	$(PYTHON) -m venv $(VENV)
	$(VENV)/bin/pip install --quiet -r $<
	touch $@

$(STATICCHECK):
	GOBIN=$(abspath $(@D)) $(GO) install honnef.co/go/tools/cmd/staticcheck@v0.7.0

lint: $(VENV)/ready $(STATICCHECK)
	@unformatted=$$(gofmt -l core capi); test -z "$$unformatted" || { echo "gofmt would change $$unformatted"; exit 1; }
	$(GO) vet ./... && $(GO) vet -tags purego ./... && $(GO) vet -C core/internal/kernel/gen .
	$(STATICCHECK) ./... && cd core/internal/kernel/gen && $(abspath $(STATICCHECK)) .
	$(CC) -std=c11 $(WARNINGS) -fsyntax-only capi/*.c bench/*.c
	$(VENV)/bin/ruff check --quiet . && $(VENV)/bin/ruff format --quiet --check .
	$(VENV)/bin/mypy --strict --cache-dir $(BUILD)/mypy bindings/python/src bindings/python/hatch_build.py

test-go:
	$(GO) test ./...
	$(GO) test -short -tags purego ./...
	$(GO) test -short -race ./...

# ---- C and C++ ----

C_TESTS := vectors errors batch process
C_PROGRAMS = $(C_TESTS:%=$(BUILD)/tests/%)

$(BUILD)/tests/%: tests/c/%.c $(wildcard tests/c/*.h) $(SHARED)
	@mkdir -p $(@D)
	$(CC) -std=c11 -g $(WARNINGS) -Iinclude $< $(if $(filter loading,$*),-ldl,$(LINK)) -pthread -lm -o $@

test-c:
	@scripts/with-tools "C and C++" "pkg-config:pkg-config cmake:cmake c++:g++" $(SUBMAKE) run-c

run-c: run-c-programs $(BUILD)/tests/abi $(BUILD)/tests/loading $(BUILD)/tests/memory $(STATIC)
	$(BUILD)/tests/loading $(abspath $(SHARED))
	$(BUILD)/tests/memory
	GOGC=off $(BUILD)/tests/memory
	{ $(BUILD)/tests/abi; nm -D --defined-only $(SHARED) | awk '{ print "symbol", $$3 }' | LC_ALL=C sort; } | diff tests/abi.txt -
	MAKE="$(MAKE)" CC="$(CC)" tests/c/installed.sh

run-c-programs: $(C_PROGRAMS)
	for program in $^; do $(EMULATOR) $$program || exit 1; done

# ---- Python ----

python-package: $(VENV)/ready
	$(VENV)/bin/pip install --quiet --force-reinstall --no-deps ./bindings/python

test-python: python-package $(SHARED)
	$(VENV)/bin/pytest -q -p no:cacheprovider bindings/python/tests

# ---- Julia and MATLAB ----

test-julia: $(SHARED)
	@if julia=$$(scripts/find-julia $(abspath $(BUILD))/julia); then $(SUBMAKE) run-julia JULIA="$$julia"; \
	else scripts/skip-host Julia "apt-get install julia, or juliaup add release"; fi

run-julia:
	JULIA_NUM_THREADS=4 $(JULIA) --startup-file=no --project=bindings/julia bindings/julia/test/runtests.jl
	scripts/readme-snippets julia | $(JULIA) --startup-file=no --project=bindings/julia -e 'include_string(Main, read(stdin, String))'
	$(JULIA) --startup-file=no --project=bindings/julia examples/gcd.jl

test-mex: $(SHARED)
	@scripts/with-tools "MATLAB (through Octave)" "octave:octave mkoctfile:octave-dev" $(SUBMAKE) run-mex

OCTAVE := octave --no-gui --quiet --norc --no-history

run-mex:
	$(MEX_BUILD) -R2018a -o $(MEX)
	$(OCTAVE) bindings/matlab/test/run_tests.m
	$(SUBMAKE) mex
	$(OCTAVE) bindings/matlab/test/run_tests.m
	OCTAVE="$(OCTAVE)" bindings/matlab/test/interrupt.sh
	$(OCTAVE) --eval "$$(scripts/readme-snippets matlab)"
	$(OCTAVE) examples/gcd_example.m

# ---- Other platforms ----

test-cross:
	@scripts/with-tools "linux/arm64 and Windows" \
		"qemu-aarch64:qemu-user aarch64-linux-gnu-gcc:gcc-aarch64-linux-gnu,libc6-dev-arm64-cross x86_64-w64-mingw32-gcc:gcc-mingw-w64-x86-64" \
		$(SUBMAKE) run-cross

QEMU := qemu-aarch64 -L /usr/aarch64-linux-gnu

run-cross:
	GOARCH=arm64 $(GO) test -short -timeout 30m -exec qemu-aarch64 ./core/...
	GOARCH=arm64 $(SUBMAKE) CC=aarch64-linux-gnu-gcc BUILD=$(BUILD)/arm64 EMULATOR="$(QEMU)" run-c-programs
	GOOS=windows GOARCH=amd64 $(SUBMAKE) CC=x86_64-w64-mingw32-gcc BUILD=$(BUILD)/windows $(BUILD)/windows/gcd.exe

# ---- Benchmarks and fuzzing ----

$(BUILD)/bench_small: bench/small.c $(SHARED)
	$(CC) -std=c11 -O2 $(WARNINGS) -Iinclude $< $(LINK) -o $@

bench: python-package $(BUILD)/bench_small
	GO=$(GO) $(VENV)/bin/python bench/run.py $(BUILD)

FUZZTIME ?= 10m

fuzz:
	for target in $$($(GO) test -list '^Fuzz' ./core | grep '^Fuzz'); do \
		$(GO) test -run '^$$' -fuzz "^$$target$$" -fuzztime $(FUZZTIME) ./core || exit 1; done
