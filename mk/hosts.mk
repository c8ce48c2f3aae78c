# The tests of each host, on the oldest and the newest version that we support. docs/install.md lists them.
# The hosts come from conda-forge into $(BUILD)/hosts, but for the oldest Julia and Octave, which are Debian's.

HOSTS := python-oldest python-newest python-free-threaded octave-oldest octave-newest julia-oldest julia-newest
.PHONY: test-hosts $(HOSTS:%=test-%)

test-hosts: $(HOSTS:%=test-%)
	@echo "make test-hosts: done"

CONDA_python-oldest := python=3.10 pip
CONDA_python-newest := python=3.14 pip
CONDA_python-free-threaded := python=3.14 python-freethreading pip
CONDA_octave-newest := octave=10

# What the Python tests import. The oldest NumPy is that of pyproject.toml.
PIP_FOR_TESTS := control 'dask[distributed]' matplotlib mpmath numpy pytest python-flint scipy sympy tqdm
PIP_python-oldest := 'numpy==1.23.*' 'control==0.9.*'

.PRECIOUS: $(BUILD)/hosts/%/ready
$(BUILD)/hosts/%/ready:
	@command -v micromamba >/dev/null || { echo "make test-hosts needs micromamba on the PATH" >&2; exit 1; }
	rm -rf $(@D) && micromamba create --quiet --yes --prefix "$(abspath $(@D))" --override-channels --channel conda-forge $(CONDA_$*)
	$(if $(filter python-%,$*),$(@D)/bin/python -m pip install --quiet $(PIP_FOR_TESTS) $(PIP_$*))
	touch $@

# test_packaging.py builds wheels, which serve every Python alike. The GIL stays off even if a test's import asks for it.
test-python-free-threaded: export PYTHON_GIL = 0
$(filter test-python-%,$(HOSTS:%=test-%)): test-%: $(BUILD)/hosts/%/ready $(SHARED)
	$(<D)/bin/python -m pip install --quiet --force-reinstall --no-deps ./bindings/python
	$(<D)/bin/python -VV
	OPENBLAS_NUM_THREADS=1 $(<D)/bin/python -m pytest -q -p no:cacheprovider --ignore bindings/python/tests/test_packaging.py bindings/python/tests

test-octave-oldest: test-mex

# On a copy, since a MEX file serves one Octave. conda-forge's names compilers that are not there, and has no control
# package. So the tests on models are skipped, even with CI=true, until you install that from within this Octave.
test-octave-newest: $(BUILD)/hosts/octave-newest/ready $(SHARED)
	rm -rf $(<D)/copy && mkdir $(<D)/copy
	tar --exclude '*.mex' -cf - bindings/matlab examples include tests/vectors.txt tests/abi.txt | tar -xf - -C $(<D)/copy
	export OCTAVE_HOME="$(abspath $(<D))" CC="$(CC)" CXX="$(CXX)" CI=; export PATH="$$OCTAVE_HOME/bin:$$PATH"; cd $(<D)/copy && \
		$(OCTAVE) --eval "disp(version); addpath bindings/matlab; uvgcd_build('$(ABSOLUTE_BUILD)')" && \
		$(OCTAVE) bindings/matlab/test/run_tests.m && OCTAVE="$(OCTAVE)" bindings/matlab/test/process.sh && $(OCTAVE) examples/gcd_example.m

test-julia-oldest test-julia-newest: test-julia-%: $(SHARED)
	+julia=$$(scripts/find-julia "$(ABSOLUTE_BUILD)/julia" $*) && scripts/with-tools Julia "$(JULIA_TOOLS)" $(SUBMAKE) run-julia JULIA="$$julia"
