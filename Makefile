PYTHON ?= python3
BIN = .venv/bin

.PHONY: demo paper test lowest lint docs bench

demo: .venv/.topohub
	$(BIN)/congest sssp topohub:sndlib/germany50 --report demo.html

paper: .venv/.plot
	$(BIN)/python -m congest_actors.scenarios.scripts.paper $(OPTIONS)

test: .venv/.test
	$(BIN)/pytest -n auto

# The tests with the lowest versions that pyproject.toml allows, and today's of what those need.
# The old ones use what the new ones deprecate, and the old pandas warns when it writes a CSV file.
lowest:
	$(PYTHON) -m venv --clear .venv-lowest
	.venv-lowest/bin/pip install --quiet uv
	.venv-lowest/bin/uv pip install --quiet --python .venv-lowest --compile-bytecode \
		--resolution lowest-direct --editable ".[test]"
	.venv-lowest/bin/pytest -n auto -W ignore::DeprecationWarning -W ignore::ImportWarning \
		-W ignore::RuntimeWarning:pandas.core.indexes.base

lint: .venv/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

docs: .venv/.docs
	$(BIN)/python docs/reference.py
	$(BIN)/sphinx-build --quiet --fail-on-warning --fresh-env docs build/docs

bench: .venv/.test
	$(BIN)/python -m benchmarks

$(BIN)/python:
	$(PYTHON) -m venv .venv

# One stamp for each extra in pyproject.toml.
.venv/.%: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --editable ".[$*]"
	touch $@
