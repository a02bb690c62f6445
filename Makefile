PYTHON ?= python3
VENV ?= .venv
BIN = $(abspath $(VENV))/bin

# npm, node and the kernels that the tests start all come from the environment.
export PATH := $(BIN):$(PATH)
export UV_SYSTEM_CERTS = 1
# Many containers set this. Every kernel that a test starts would then compile all its imports anew.
unexport PYTHONDONTWRITEBYTECODE

# A build runs `npm install`. If that wrote the lock file, make would install everything again.
UV = npm_config_save=false $(BIN)/uv
INSTALL = $(UV) pip install --quiet --python $(BIN)/python
# Several test processes share the cores, so threads of numpy or torch would only wait in turn.
PYTEST = OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -q

.PHONY: demo quick lint test test-all test-extended test-python test-browser extended-python \
	extended-browser test-versions test-plain test-colab test-newest test-prereleases \
	system-chromium system-browsers chromium browsers bundle wheel docs benchmarks images

demo: $(VENV)/.demo
	$(BIN)/python -m mec_widget.course my-course --open -- --ServerApp.allow_root=True $(LAB_OPTIONS)

# Every part of the product, in one environment and in Chromium.
# The parts run side by side, and each prints its output when it ends.
test:
	$(MAKE) --jobs 2 $(VENV)/.dev system-chromium
	$(MAKE) --jobs 3 --output-sync test-browser test-python lint

test-all: test
	$(MAKE) test-extended

# All that `test` leaves out: the tests that are marked `extended`, and other versions.
test-extended:
	$(MAKE) --jobs 3 $(VENV)/.extended system-browsers wheel
	$(MAKE) --jobs 3 --output-sync --old-file wheel extended-browser extended-python test-versions

lint: $(VENV)/.dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/npm run check

# For daily work: lint, and the tests that need no browser and no notebook.
quick: lint bundle
	$(PYTEST) -m "not extended" -n 2 --dist worksteal --failed-first \
		$(addprefix --ignore tests/,browser course wasm test_docs.py test_notebooks.py)

test-python: bundle
	$(PYTEST) -m "not extended" -n 2 --dist worksteal --ignore tests/browser

# In one process, so that JupyterLab starts once.
test-browser: bundle chromium
	$(PYTEST) -m "not extended" tests/browser

extended-python: bundle $(VENV)/.extended
	$(PYTEST) -m extended --ignore tests/browser

extended-browser: bundle browsers $(VENV)/.extended
	$(PYTEST) -m extended -n 2 --dist loadfile tests/browser

# The wheel, in three new environments. Each runs only what its own versions could break.
NUMERICS = tests/core tests/solvers tests/proofs tests/sequences tests/teaching tests/applications
SURFACE = tests/display tests/charts tests/widget tests/test_magics.py
DRAG = tests/browser/test_editing.py::test_a_drag_recomputes_the_coupling_in_the_same_vega_view
KERNEL = tests/course/test_hand_outs.py::test_a_site_draws_what_jupyter_draws_and_reports_the_rest

test-versions: wheel bundle chromium
	$(MAKE) --jobs 1 --old-file wheel test-plain test-colab test-newest

# The lowest versions that pyproject.toml allows, such as numpy 1 and pandas 2, and no numba. The
# releases were recorded under numpy 2, whose pickles and order of ties numpy 1 does not share.
test-plain: wheel chromium
	scripts/test-installed 3.11 lowest-direct --few-cases $(NUMERICS) tests/tables $(DRAG) \
		tests/wasm/test_fetching.py tests/widget/test_traits.py tests/widget/test_still.py $(KERNEL)

# Exactly Colab's versions, none of which installing may replace. Its Jupyter libraries are as old
# as the lowest ones, and it has Python 3.13 and an old numba.
test-colab: wheel chromium
	scripts/test-installed 3.13 colab --few-cases $(SURFACE) tests/releases $(DRAG) \
		tests/solvers/test_compiled.py tests/tables/test_reader.py tests/browser/test_frames.py \
		tests/course/test_names.py tests/course/test_judging.py $(KERNEL) \
		tests/browser/test_charts_offline.py::test_every_chart_is_drawn_by_jupyterlabs_own_vega

# The newest versions. Python 3.11 cannot have the newest numpy.
test-newest: wheel
	scripts/test-installed 3.13 highest --few-cases tests/core tests/releases tests/applications \
		tests/solvers/test_every_method.py tests/widget/test_stored_labels.py tests/course/test_editions.py

# Run by hand, to see what the next versions of the dependencies will break.
test-prereleases: wheel chromium
	scripts/test-installed 3.13 prereleases -n 2 --dist worksteal $(NUMERICS) $(SURFACE) $(DRAG) \
		tests/tables tests/releases tests/course tests/browser/test_charts_offline.py

wheel: $(VENV)/.dev
	rm -rf dist
	$(UV) build --quiet --wheel

bundle: $(VENV)/.dev
	$(BIN)/npm run build
	$(BIN)/python scripts/build_specs.py

# These two need no environment, so they can run while one is made. If the system has no Chromium
# to give, they leave it to the next two, which can use Playwright's.
system-chromium:
	scripts/install-browsers chromium || true
system-browsers:
	scripts/install-browsers all || true

chromium: $(VENV)/.dev
	scripts/install-browsers chromium || $(BIN)/python -m playwright install chromium
browsers: chromium
	scripts/install-browsers firefox-and-webkit

docs: bundle
	$(BIN)/python -m scripts.build_docs site

benchmarks: bundle chromium $(VENV)/.extended
	for name in solvers small worst maximal limits large draws causal tradeoff proofs optima sequences tables latency sweep slides pages; do $(BIN)/python -m benchmarks.$$name || exit; done

images: bundle chromium
	$(BIN)/python -m scripts.make_images
	$(BIN)/python -m scripts.guarantee_chart

$(BIN)/uv:
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --no-compile --disable-pip-version-check uv

# uv is far quicker than pip. But it does not read pip's settings, which may name the only mirror.
$(VENV)/.demo: pyproject.toml package-lock.json $(shell find js mec_widget/charts -type f -not -name '*.pyc') | $(BIN)/uv
	$(UV) pip install --python $(BIN)/python --reinstall-package mec-widget --editable ".[lab]" \
		|| $(BIN)/python -m pip install --editable ".[lab]"
	touch $@

$(VENV)/.dev: pyproject.toml package-lock.json tests/browser/package-lock.json | $(BIN)/uv
	$(INSTALL) --editable ".[lab,fast]" --group dev
	$(BIN)/npm ci
	cd tests/browser && $(BIN)/npm ci
	touch $@

# torch comes by pip, whose settings may name a build without CUDA.
$(VENV)/.extended: $(VENV)/.dev
	$(BIN)/python -m pip install --quiet --no-compile --group torch
	$(INSTALL) --requirements pyproject.toml --extra lab --extra fast --group dev --group extended
	touch $@
