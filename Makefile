PYTHON ?= python3
CORES ?= all
BIN := .venv/bin
LOWEST ?= .venv-lowest

.PHONY: all quick test lint bases lowest reference geometries benchmark survey docs site pins

all: .venv/run.stamp
	$(BIN)/mesomer reproduce -c $(CORES)

quick: .venv/run.stamp
	$(BIN)/mesomer reproduce quick -c $(CORES)

# Without bytecode, every process that a test starts would compile the package again.
test: lint
	$(BIN)/python -m compileall -q workflow/mesomer
	$(BIN)/pytest $(PYTEST_FLAGS)

# Check every basis that PySCF and the Basis Set Exchange know. It takes some minutes, so `make test` takes a sample.
bases: .venv/dev.stamp
	$(BIN)/pytest -m exhaustive $(PYTEST_FLAGS) tests/core/basis/test_library.py

# Test with the lowest version of each dependency that pyproject.toml allows, in an environment of its own.
lowest: .venv/run.stamp
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python $(LOWEST)
	$(BIN)/uv pip compile --quiet --resolution lowest-direct --python $(LOWEST) pyproject.toml --extra qmc -o $(LOWEST)/lowest.txt
	$(BIN)/uv pip install --quiet --compile-bytecode --python $(LOWEST) -r $(LOWEST)/lowest.txt -e . $(TEST_TOOLS)
	$(LOWEST)/bin/pytest $(PYTEST_FLAGS)

TEST_TOOLS := hatchling hypothesis jsonschema pytest pytest-xdist
PYTEST_FLAGS ?= -n auto --maxprocesses 4

lint: .venv/dev.stamp
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	PATH="$(CURDIR)/$(BIN):$$PATH" snakefmt --check Snakefile workflow/Snakefile workflow/rules examples/workflow/Snakefile

# Adopt a full run as the scorecard that every later run is compared with.
reference: all
	$(BIN)/python -m mesomer.runner.adopt results

# Optimise the stored geometries again, and renew their thermal corrections. This takes over an hour, so it is not part of `make`.
geometries: .venv/run.stamp
	$(BIN)/mesomer run config/geometries/optimised.yaml -o results/geometries -c $(CORES)
	cp -R results/geometries/optimised/geometries/. config/geometries/
	$(BIN)/mesomer run config/geometries/thermal.yaml -o results/thermal -c $(CORES)
	cp results/thermal/thermal/tables/thermal.csv config/geometries/

benchmark: .venv/run.stamp
	$(BIN)/python benchmarks/run.py
	$(BIN)/python benchmarks/region_errors.py
	$(BIN)/python benchmarks/sheet.py

survey: .venv/dev.stamp
	$(BIN)/pytest -m exhaustive --ignore tests/core/basis
	$(BIN)/python benchmarks/survey.py
	$(BIN)/python benchmarks/resonance_survey.py
	$(BIN)/python benchmarks/resonance_survey.py blw

# Write what the manual takes from the code: its reference pages, the tutorial's outputs, and the pictures.
docs: .venv/run.stamp
	$(BIN)/python scripts/write_reference.py
	$(BIN)/python -m mesomer.reproduce.papers.caveats docs/discrepancies.md
	$(BIN)/python scripts/run_tutorial.py
	$(BIN)/python scripts/draw_ideas.py

# Build the manual as site/index.html. A broken link is an error.
site: .venv/dev.stamp
	$(BIN)/sphinx-build --quiet --fail-on-warning --fresh-env --conf-dir docs --doctree-dir .venv/doctrees . site

pins: .venv/run.stamp
	$(BIN)/uv pip compile $(PIN_FLAGS) pyproject.toml --extra qmc -c envs/constraints.txt -o envs/requirements.txt
	$(BIN)/uv pip compile $(PIN_FLAGS) pyproject.toml --extra qmc --extra dev --extra site -c envs/requirements.txt -o envs/requirements-dev.txt
	$(BIN)/uv pip compile $(MAC_FLAGS) envs/requirements.txt > /dev/null

# This fails unless every pin but those in pure Python has a wheel for macOS on ARM.
MAC_FLAGS := --quiet --python-version 3.11 --python-platform aarch64-apple-darwin --only-binary :all:
MAC_FLAGS += --no-binary geometric --no-binary connection-pool
PIN_FLAGS := --quiet --universal --python-version 3.11 --no-header --no-annotate

# uv installs in seconds what takes pip minutes; pip stands in where only it is configured.
install = $(BIN)/uv pip install --quiet --compile-bytecode --python $(BIN)/python $(1) || $(BIN)/python -m pip install --quiet $(1)

.venv/run.stamp: envs/installer.txt envs/requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit("mesomer needs Python 3.11 or later: make PYTHON=..." if sys.version_info < (3, 11) else 0)'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -r envs/installer.txt
	$(call install,-r envs/requirements.txt)
	$(call install,--no-deps -e .)
	$(BIN)/python -m compileall -q workflow/mesomer
	touch $@

.venv/dev.stamp: .venv/run.stamp envs/requirements-dev.txt
	$(call install,-r envs/requirements-dev.txt)
	touch $@
