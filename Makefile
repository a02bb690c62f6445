PYTHON ?= python3
VENV ?= .venv
BIN = $(abspath $(VENV))/bin

# npm, node and the kernels that the tests start all come from the environment.
export PATH := $(BIN):$(PATH)
export UV_SYSTEM_CERTS = 1
# Many containers set this. Every kernel that a test starts would then compile all its imports anew.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo quick test lint test-here test-plain test-oldest test-newest test-released test-prereleases browser system-browsers bundle wheel docs benchmarks images

demo: $(VENV)/.demo
	$(BIN)/python -m mec_widget.course my-course --open -- --ServerApp.allow_root=True $(LAB_OPTIONS)

# Parts run side by side, to keep two cores busy. A part prints its output when it ends.
test:
	$(MAKE) --jobs 2 $(VENV)/.models system-browsers
	$(MAKE) --jobs 2 --output-sync lint test-released
	$(MAKE) test-here
	$(MAKE) --jobs 3 --output-sync test-oldest test-plain test-newest WORKERS=0

lint: $(VENV)/.dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/npm run check

# For daily work: lint, and the tests that need no browser, notebook, new environment or framework.
SLOW = tests/browser tests/course tests/frameworks tests/wasm tests/test_docs.py tests/test_notebooks.py tests/test_packaging.py

quick: lint bundle
	$(BIN)/pytest -n 2 --failed-first $(SLOW:%=--ignore %)

# With numba, torch and jax. The browser tests run apart from the rest, which would slow them down.
# One of them builds the manual, as `docs` does.
test-here: bundle browser $(VENV)/.models
	$(BIN)/pytest -n 2 --dist worksteal --ignore tests/browser $(RELEASED:%=--ignore %)
	$(BIN)/pytest -n 2 --dist loadfile tests/browser

# The wheel, in three new environments. Each runs the tests that its versions could break.
NUMERICS = tests/core tests/solvers tests/proofs tests/sequences tests/teaching tests/applications
SURFACE = tests/display tests/tables tests/charts tests/widget tests/test_magics.py
DRAG = tests/browser/test_editing.py::test_a_drag_recomputes_the_coupling_in_the_same_vega_view
WORKERS = 2
INSTALLED = -n $(WORKERS) --dist worksteal $(SURFACE) $(DRAG)

# Without numba, and with the lowest versions that pyproject.toml allows. The releases
# were recorded under numpy 2, whose pickles and order of ties numpy 1 does not share.
test-plain: wheel browser
	scripts/test-installed 3.11 lowest-direct $(INSTALLED) $(NUMERICS)

# On exactly Colab's versions, none of which installing may replace.
test-oldest: wheel browser
	scripts/test-installed 3.13 colab $(INSTALLED) $(NUMERICS) tests/releases tests/browser/test_frames.py tests/browser/test_charts_offline.py

test-newest: wheel browser
	scripts/test-installed 3.13 highest $(INSTALLED) tests/releases tests/core tests/applications tests/course/test_editions.py

# What each release stored, and notebooks that it saved. The releases are built from git's history.
RELEASED = tests/releases tests/frameworks/test_released_model.py tests/frameworks/test_released_results.py tests/browser/beside_a_release.py

test-released: bundle browser $(VENV)/.models
	$(BIN)/pytest -n 2 --dist worksteal $(RELEASED)

# Run by hand, to see what the next versions of the dependencies will break.
test-prereleases: wheel browser
	scripts/test-installed 3.13 prereleases $(INSTALLED) $(NUMERICS) tests/releases tests/course tests/browser/test_charts_offline.py

wheel: $(VENV)/.dev
	rm -rf dist
	$(BIN)/uv build --quiet --wheel

bundle: $(VENV)/.dev
	$(BIN)/npm run build
	$(BIN)/python scripts/build_specs.py

browser: $(VENV)/.dev
	scripts/install-browser

# If the system has no Chromium to give, this leaves it to `browser`, which can use Playwright's.
system-browsers:
	scripts/install-browser --system-only

docs: bundle
	$(BIN)/python -m scripts.build_docs site

benchmarks: bundle browser $(VENV)/.models
	for name in solvers maximal limits large draws causal tradeoff proofs optima sequences tables latency pages; do $(BIN)/python -m benchmarks.$$name || exit; done

images: bundle browser
	$(BIN)/python -m scripts.make_images

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.demo: pyproject.toml package-lock.json $(shell find js mec_widget/charts -type f -not -name '*.pyc') | $(BIN)/python
	$(BIN)/python -m pip install --editable ".[lab]"
	touch $@

$(VENV)/.dev: pyproject.toml package-lock.json tests/browser/package-lock.json | $(BIN)/python
	$(BIN)/python -m pip install --quiet --no-compile "pip>=25.1" uv
	$(BIN)/uv pip install --quiet --python $(BIN)/python --editable ".[lab,fast]" --group dev
	$(BIN)/npm ci
	cd tests/browser && $(BIN)/npm ci
	touch $@

# uv is far quicker than pip. But torch comes by pip, whose settings may name a build without CUDA.
$(VENV)/.models: $(VENV)/.dev
	$(BIN)/python -m pip install --quiet --no-compile --group torch
	$(BIN)/uv pip install --quiet --python $(BIN)/python --editable ".[lab,fast]" --group dev --group models
	touch $@
