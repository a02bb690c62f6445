PYTHON ?= python3
VENV ?= .venv
BIN = $(abspath $(VENV))/bin

# npm, node and the kernels that the tests start all come from the environment.
export PATH := $(BIN):$(PATH)

.PHONY: demo test lint test-here test-plain test-oldest test-newest browser bundle benchmarks images

demo: $(VENV)/.demo
	$(BIN)/jupyter lab --ServerApp.allow_root=True $(LAB_OPTIONS) notebooks/1-tour.ipynb

test: lint test-here test-plain test-oldest test-newest

lint: $(VENV)/.dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/npm run check

# Everything, with numba. The browser tests run alone: they need the processor to themselves.
test-here: bundle browser
	$(BIN)/pytest -n 2 --ignore tests/browser
	$(BIN)/pytest tests/browser

# The wheel, in a new environment without numba: as it resolves today, with the oldest versions
# that pyproject.toml allows, and on the newest Python. The last two each make one browser run.
MODEL = tests/core tests/display tests/solvers tests/teaching tests/releases tests/applications tests/tables tests/charts tests/widget
SMOKE = tests/browser/test_editing.py::test_a_drag_recomputes_the_coupling_in_the_same_vega_view

test-plain: $(VENV)/.dev
	scripts/test-installed $(BIN)/python highest -n 2 tests/core tests/solvers

test-oldest: $(VENV)/.dev browser
	scripts/test-installed 3.11 lowest-direct -n 2 $(MODEL) tests/test_magics.py $(SMOKE)

test-newest: $(VENV)/.dev browser
	scripts/test-installed 3.13 highest -n 2 $(MODEL) tests/test_magics.py $(SMOKE)

bundle: $(VENV)/.dev
	$(BIN)/npm run build
	$(BIN)/python scripts/build_specs.py

browser: $(VENV)/.dev
	scripts/install-browser

benchmarks: bundle browser
	for name in solvers large causal latency; do $(BIN)/python -m benchmarks.$$name || exit; done

images: bundle browser
	$(BIN)/python -m scripts.make_images

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.demo: pyproject.toml package-lock.json $(shell find js mec_widget/charts -type f -not -name '*.pyc') | $(BIN)/python
	$(BIN)/python -m pip install --editable ".[lab]"
	touch $@

$(VENV)/.dev: pyproject.toml package-lock.json tests/browser/package-lock.json | $(BIN)/python
	$(BIN)/python -m pip install --quiet "pip>=25.1"
	$(BIN)/python -m pip install --quiet --editable ".[lab,fast]" --group dev
	$(BIN)/npm ci
	cd tests/browser && $(BIN)/npm ci
	touch $@
