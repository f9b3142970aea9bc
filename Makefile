PYTHON ?= python3
BIN = .venv/bin

.PHONY: demo paper test lint bench

demo: .venv/.topohub
	$(BIN)/congest sssp topohub:sndlib/germany50 --report demo.html

paper: .venv/.plot
	$(BIN)/python -m congest_actors.scenarios.scripts.paper $(OPTIONS)

test: .venv/.test
	$(BIN)/pytest -n auto

lint: .venv/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: .venv/.test
	$(BIN)/python -m benchmarks

$(BIN)/python:
	$(PYTHON) -m venv .venv

# One stamp for each extra in pyproject.toml.
.venv/.%: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --editable ".[$*]"
	touch $@
