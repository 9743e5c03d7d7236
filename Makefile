# Every target does its own set-up. Choose an interpreter with `make demo PYTHON=python3.12`.
PYTHON ?= python3
BIN := .venv/bin
PYTEST := OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest

.PHONY: demo test validate lint setup setup-test warm-cache
.NOTPARALLEL:

demo: setup
	$(BIN)/deepbeam run examples/g33s31.toml --out out/g33s31

test: setup-test warm-cache
	$(PYTEST) -n 2 --dist worksteal

validate: setup-test warm-cache
	$(PYTEST) -m slow -n 2 --dist loadfile --no-loadscope-reorder

lint:
	@PYTHON="$(PYTHON)" bash scripts/python-environment.sh test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

setup:
	@bash scripts/system-packages.sh run
	@PYTHON="$(PYTHON)" bash scripts/python-environment.sh run

setup-test:
	@bash scripts/system-packages.sh test
	@PYTHON="$(PYTHON)" bash scripts/python-environment.sh test

# Compile the kernels once, rather than once in every test worker. The tests report any failure.
warm-cache: setup-test
	-$(BIN)/deepbeam run examples/g33s31.toml --out out/warm-cache --no-pictures > /dev/null
