PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet

# The benchmarks need the SNAP files: those of the public test data if it is there, else downloaded.
ifneq ($(wildcard ../shared/data/snap),)
bench bench-app results: export NETBUILD_DATA ?= $(abspath ../shared/data/snap)
endif

.PHONY: run kernels test test-quick lint bench bench-app results pictures lock

run: .venv/app.stamp
	$(BIN)/streamlit run app.py $(OPTIONS)

# Compiled first, or every test process would compile the same kernels.
kernels: .venv/dev.stamp
	$(BIN)/python -m netbuild.warmup

test: kernels
	$(BIN)/pytest --numprocesses 2 --dist worksteal $(OPTIONS)

test-quick: kernels
	$(BIN)/pytest --numprocesses 2 --dist worksteal -m "not slow" $(OPTIONS)

lint: .venv/dev.stamp .venv/eslint.stamp
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/node node_modules/eslint/bin/eslint.js assets

bench: .venv/peers.stamp
	for name in peers scale proofs advice closeness merging rules experiment reading tables contacts; do $(BIN)/python -m benchmarks.$$name || exit 1; done

bench-app: .venv/dev.stamp
	for name in first_picture player situation classroom; do $(BIN)/python -m benchmarks.$$name || exit 1; done

# The Experiments page's stored results. An interrupted run goes on from the files in build/.
results: .venv/app.stamp
	mkdir -p build
	for n in 1 2 3 4 5; do \
	  $(BIN)/netbuild experiment $$n --baseline --out build/experiment-$$n.csv || exit 1; \
	  gzip -9nc build/experiment-$$n.csv > assets/results/experiment-$$n.csv.gz; \
	done
	rm build/experiment-?.csv

pictures: .venv/dev.stamp
	$(BIN)/python -m tests.browser.pictures

lock: $(BIN)/python
	$(PIP) uv
	$(BIN)/uv pip compile pyproject.toml $(LOCK) --output-file requirements.txt
	$(BIN)/uv pip compile pyproject.toml $(LOCK) --extra dev --extra dask --constraint requirements.txt \
	  --output-file requirements-dev.txt
LOCK := --quiet --universal --python-version 3.11 --no-annotate --custom-compile-command "make lock"

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "netbuild needs Python 3.11 or later; try make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/app.stamp: requirements.txt pyproject.toml | $(BIN)/python
	@echo "Installing netbuild's dependencies into .venv"
	$(PIP) --requirement requirements.txt
	$(PIP) --no-deps --editable .
	touch $@

.venv/dev.stamp: requirements-dev.txt .venv/app.stamp
	$(PIP) --requirement requirements-dev.txt
	touch $@

.venv/peers.stamp: .venv/dev.stamp
	$(PIP) --constraint requirements.txt --editable '.[peers]'
	touch $@

.venv/eslint.stamp: package-lock.json .venv/dev.stamp
	$(PIP) --constraint requirements.txt --editable '.[node]'
	PATH="$(abspath $(BIN)):$$PATH" npm ci --silent --ignore-scripts
	touch $@
