# `make check-versions`: the package's tests on the newest Python and libraries, and on the oldest
# that pyproject.toml declares. Included by tests.mk.
#
# Each run makes its environments anew, so that the newest stays so. Interpreters come from
# conda-forge, unless OLDEST_PYTHON and NEWEST_PYTHON name them.

VERSIONS := build/versions
VERSION_GOALS := versions-newest versions-oldest versions-oldest-jax

.PHONY: check-versions $(VERSION_GOALS)
check-versions: $(if $(SHORT),versions-newest versions-oldest,$(VERSION_GOALS))

CONDA = $(firstword $(foreach tool,micromamba mamba conda,$(shell command -v $(tool))))

# $(call floor,NAME) is the oldest version that pyproject.toml allows of a package, or of Python.
floor = $(or $(shell sed -n 's/.*$1>=\([0-9.]*\)".*/\1/p' pyproject.toml),\
	$(error pyproject.toml declares no oldest version of $1))

versions-newest: INTERPRETER = $(NEWEST_PYTHON)
versions-newest: FROM_CONDA = python
versions-oldest versions-oldest-jax: INTERPRETER = $(OLDEST_PYTHON)
versions-oldest versions-oldest-jax: FROM_CONDA = python=$(call floor,requires-python = ")

# The oldest JAX needs a later NumPy and SciPy than the oldest, so it has an environment of its own.
versions-newest: LIBRARIES = numpy scipy jax
versions-oldest: LIBRARIES = numpy==$(call floor,numpy) scipy==$(call floor,scipy)
versions-oldest-jax: LIBRARIES = numpy scipy jax==$(call floor,jax)

# The short part has the tests that lean most on the three libraries.
VERSION_TESTS := $(wildcard $(patsubst %,tests/python/test_%.py,$(if $(SHORT),arrays derivatives transposes,*)))
versions-oldest: NEED_JAX = $(shell grep -l '^import jax' $(VERSION_TESTS))
# These need the peers, which do not keep to the same versions.
WITHOUT_PEERS := -k 'not test_the_page and not its_neighbours'

$(VERSION_GOALS): versions-%: all python
	@test -n "$(INTERPRETER)$(CONDA)" || { echo "$@ needs micromamba, mamba or conda," \
		"or else interpreters named by OLDEST_PYTHON and NEWEST_PYTHON" >&2; exit 1; }
	rm -rf $(VERSIONS)/$*
	$(if $(INTERPRETER),$(INTERPRETER) -m venv,$(CONDA) create --quiet --yes --override-channels \
		--channel conda-forge $(FROM_CONDA) pip --prefix) "$(CURDIR)/$(VERSIONS)/$*"
	$(VERSIONS)/$*/bin/python -m pip install --quiet --no-compile --only-binary :all: \
		$(LIBRARIES) mpmath pytest
	@$(VERSIONS)/$*/bin/python --version
	@$(VERSIONS)/$*/bin/python -m pip list | grep -E '^(numpy|scipy|jax) '
	$(RUN_ENV) $(VERSIONS)/$*/bin/python -m pytest $(filter-out $(NEED_JAX),$(VERSION_TESTS)) \
		$(WITHOUT_PEERS) $(PYTEST_FLAGS)
