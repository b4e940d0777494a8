PYTHON ?= python3
BIN := .venv/bin
# pip would compile all of these to bytecode as well, and on one core.
NEVER_IMPORTED := /(tests|scripts|lexers|mypyc?)/

.PHONY: run test lint setup

run: setup
	$(BIN)/lopviz $(if $(FILE),"$(FILE)")

test: setup
	$(BIN)/pytest -n auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

setup: .venv/installed
	@$(BIN)/python scripts/system_libraries.py

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) scripts/make_venv.py .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --no-compile -c constraints.txt -e ".[dev]"
	$(BIN)/python -m compileall -q -j 0 -x '$(NEVER_IMPORTED)' lopviz .venv/lib
	@touch $@
